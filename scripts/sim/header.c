// SPDX-License-Identifier: GPL-2.0
#include "fields.h"
#include "header.h"

#define SECTOR_NAMES	"lba|lbn|sect|nsect"
#define OFFSET_NAMES	"off|addr|lba|lbn|sector|start|pos"
#define LENGTH_NAMES	"len|size|bytes|nbytes|count|nsect"
#define OTHER_NAMES	"block|blk|page|key|obj|time"

static bool starts_like_number(struct span field)
{
	while (field.start < field.end && strchr("+-.\"'", *field.start))
		field.start++;
	return field.start < field.end && is_digit(*field.start);
}

/* One letter is not enough: "l23" is a slip of the finger. */
static bool has_word(struct span field)
{
	for (const char *at = field.start; at + 1 < field.end; at++)
		if (is_letter(at[0]) && is_letter(at[1]))
			return true;
	return false;
}

enum header classify_header(struct span line)
{
	bool word = false, known = false, offset = false, length = false, reversed = false;
	bool sectors = false;
	struct fields fields;

	split_fields(line, &fields);
	for (unsigned int i = 0; i < fields.count && i < MAX_FIELDS; i++) {
		struct span field = fields.at[i];

		if (starts_like_number(field) || is_one_of(field, "r|w|read|write"))
			return HEADER_NONE;
		if (!offset && starts_with_one_of(field, OFFSET_NAMES)) {
			offset = true;
			reversed = length;
		}
		length |= starts_with_one_of(field, LENGTH_NAMES);
		sectors |= starts_with_one_of(field, SECTOR_NAMES);
		known |= starts_with_one_of(field, OTHER_NAMES);
		word |= has_word(field);
	}
	if (reversed)
		return HEADER_REVERSED;
	if (sectors && fields.count > 1)
		return HEADER_SECTORS;
	if (known || offset || length)
		return HEADER_CERTAIN;
	return word ? HEADER_LIKELY : HEADER_NONE;
}
