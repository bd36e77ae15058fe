// SPDX-License-Identifier: GPL-2.0
#include "fields.h"
#include "head.h"

static int keep(struct line *line, struct span text, struct input *input, struct error *error)
{
	char *copy = strndup(text.start, span_length(text));

	*line = (struct line) {
		.text = { copy, copy ? copy + span_length(text) : NULL },
		.number = input_line_number(input),
		.unterminated = input_line_is_unterminated(input),
	};
	return copy ? 0 : fail(error, "out of memory");
}

static int keep_comment(struct head *head, struct span text, struct input *input,
			struct error *error)
{
	if (head->nr_comments == HEAD_COMMENTS) {
		free((char *)head->comments[0].text.start);
		memmove(head->comments, head->comments + 1,
			--head->nr_comments * sizeof(*head->comments));
	}
	while (text.start < text.end && *text.start == '#')
		text.start++;
	return keep(&head->comments[head->nr_comments++], text, input, error);
}

int head_read(struct head *head, struct input *input, struct error *error)
{
	while (head->nr_lines < HEAD_LINES) {
		struct span text;
		int status = input_next_line(input, &text, error);

		if (status <= 0)
			return status;
		if (!is_filler(text))
			status = keep(&head->lines[head->nr_lines++], text, input, error);
		else if (!starts_with_one_of(trim(text), "#"))
			continue;
		else if (!head->nr_lines)
			status = keep_comment(head, trim(text), input, error);
		else if (head->nr_later < HEAD_LINES)
			status = keep(&head->later[head->nr_later++], text, input, error);
		if (status < 0)
			return -1;
	}
	return 0;
}

void head_free(struct head *head)
{
	for (unsigned int i = 0; i < head->nr_lines; i++)
		free((char *)head->lines[i].text.start);
	for (unsigned int i = 0; i < head->nr_comments; i++)
		free((char *)head->comments[i].text.start);
	for (unsigned int i = 0; i < head->nr_later; i++)
		free((char *)head->later[i].text.start);
}
