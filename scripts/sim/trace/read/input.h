/* SPDX-License-Identifier: GPL-2.0 */
/* Lines or bytes from a file, a pipe or memory, whatever the packing, encoding and line ends. */
#ifndef SIM_INPUT_H
#define SIM_INPUT_H

#include <sys/types.h>

#include "lib/span.h"

#define MAX_LINE_BYTES 4096

struct input;

/* Opening returns NULL on failure.  @path may be "-"; @data must outlive the input. */
struct input *input_open(const char *path, struct error *error);
struct input *input_open_memory(const void *data, size_t size, struct error *error);
void input_close(struct input *input);

/* Returns 1, 0 at the end, or -1.  @line has no NUL in it, and lasts until the next call. */
int input_next_line(struct input *input, struct span *line, struct error *error);

/*
 * A short cut for lists of numbers.  Takes up to @most lines that are nothing
 * but digits, and returns how many.  All else is left to input_next_line().
 */
size_t input_next_numbers(struct input *input, u64 *numbers, size_t most);

/* Of the line last returned. */
u64 input_line_number(const struct input *input);
bool input_line_is_unterminated(const struct input *input);

/* Shows @least unread bytes or more, or all that are left.  @least is up to MAX_LINE_BYTES. */
int input_peek(struct input *input, size_t least, struct span *bytes, struct error *error);

/* Returns how many bytes it passed, which is fewer than @size only at the end, or -1. */
ssize_t input_skip(struct input *input, size_t size, struct error *error);

/* The share of the file that has been read; negative if its size is unknown. */
double input_share_read(const struct input *input);

#endif
