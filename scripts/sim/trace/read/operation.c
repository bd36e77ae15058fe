// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "operation.h"

#define OTHER_WORDS "discard|trim|unmap|flush|sync|fsync|datasync|fdatasync"

/* READ and WRITE of 6, 10, 12 and 16 bytes, and WRITE AND VERIFY. */
enum operation scsi_operation(u8 opcode)
{
	switch (opcode) {
	case 0x08: case 0x28: case 0xa8: case 0x88:
		return OP_READ;
	case 0x0a: case 0x2a: case 0xaa: case 0x8a:
	case 0x2e: case 0xae: case 0x8e:
		return OP_WRITE;
	}
	return OP_OTHER;
}

static enum operation parse_scsi(struct span field, enum coding coding)
{
	struct error ignored;
	u64 opcode;

	if (coding == SCSI_DECIMAL) {
		if (parse_number(field, "", &opcode, &ignored))
			return OP_INVALID;
	} else {
		if (starts_with_one_of(field, "0x"))
			field.start += 2;
		else if (span_length(field) && tolower((u8)field.end[-1]) == 'h')
			field.end--;
		if (!parse_hex(field, &opcode))
			return OP_INVALID;
	}
	return opcode > UINT8_MAX ? OP_INVALID : scsi_operation(opcode);
}

bool is_scsi_transfer(struct span field)
{
	return span_length(field) > 1 && is_transfer(parse_scsi(field, SCSI_HEX));
}

static bool take_letter(struct span *rest, char lower)
{
	bool found = rest->start < rest->end && (*rest->start | 0x20) == lower;

	rest->start += found;
	return found;
}

/* A flush before, the operation, then flags.  Any mix of the letters would let "Reed" pass. */
static enum operation parse_rwbs(struct span rest)
{
	enum operation operation = take_letter(&rest, 'f') ? OP_OTHER : OP_INVALID;

	if (take_letter(&rest, 'r')) {
		operation = OP_READ;
	} else if (take_letter(&rest, 'w')) {
		operation = OP_WRITE;
	} else if (take_letter(&rest, 'd')) {
		operation = OP_OTHER;
		take_letter(&rest, 'e');
	} else if (take_letter(&rest, 'n')) {
		operation = OP_OTHER;
	}
	return !span_length(rest) || consists_of(rest, "FASMBUfasmbu") ? operation : OP_INVALID;
}

/* Accepts SCSI's names too, as in READ(10) and write_16. */
static enum operation parse_word(struct span field)
{
	struct span word = { field.start, field.start };

	while (word.end < field.end && is_letter(*word.end))
		word.end++;
	field.start = word.end;
	if (span_length(field) && !consists_of(field, "0126_() "))
		return OP_INVALID;
	if (is_one_of(word, "read|rd"))
		return OP_READ;
	if (is_one_of(word, "write|wr"))
		return OP_WRITE;
	return is_one_of(word, OTHER_WORDS) ? OP_OTHER : OP_INVALID;
}

enum operation parse_operation(struct span field, enum coding coding)
{
	enum operation operation = OP_INVALID;

	if (span_length(field) == 1 && (*field.start == 'R' || *field.start == 'W'))
		return *field.start == 'R' ? OP_READ : OP_WRITE;

	if (coding == SCSI_HEX || coding == SCSI_DECIMAL)
		operation = parse_scsi(field, coding);
	else if (coding != NO_NUMBERS && is_one_of(field, "0|1|0.0|1.0|false|true|no|yes"))
		operation = starts_with_one_of(field, "1|t|y") == (coding == ONE_IS_READ) ?
			    OP_READ : OP_WRITE;
	return operation ?: parse_rwbs(field) ?: parse_word(field);
}
