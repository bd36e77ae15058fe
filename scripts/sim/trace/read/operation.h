/* SPDX-License-Identifier: GPL-2.0 */
/* The ways in which traces say "read" and "write". */
#ifndef SIM_OPERATION_H
#define SIM_OPERATION_H

#include "lib/span.h"

enum operation { OP_INVALID, OP_READ, OP_WRITE, OP_OTHER };

/* What a number means.  Words and blktrace's letters are understood under each of these. */
enum coding { NO_NUMBERS, SCSI_HEX, SCSI_DECIMAL, ONE_IS_READ, ONE_IS_WRITE };

enum operation parse_operation(struct span field, enum coding coding);
enum operation scsi_operation(u8 opcode);

/* Strict enough for a column without a name: "08" and "2a", but not "8". */
bool is_scsi_transfer(struct span field);

static inline bool is_transfer(enum operation operation)
{
	return operation == OP_READ || operation == OP_WRITE;
}

#endif
