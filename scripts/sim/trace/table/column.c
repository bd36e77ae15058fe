// SPDX-License-Identifier: GPL-2.0
/*
 * A name is cut into known words, so that neither letter case nor punctuation
 * matters: "size_kb", "Size (KB)" and "SIZEKB" are alike.  What kinds of word
 * it has then decides its role.
 */
#include <ctype.h>

#include "column.h"

#define MAX_UNIT	BIT_ULL(30)
/* Bounds the search for a way to cut it. */
#define MAX_PIECE	32

enum kind {
	FILLER, UNKNOWN, OTHER, OFFSET, START, END, LENGTH, COUNT, NUMBER, OPERATION, READ, WRITE,
	VOLUME, LOGICAL, HEX, BYTES, PLACE, PLACES,
};

static const struct word {
	const char *spellings;
	enum kind kind;
	u64 unit;
} words[] = {
	{ "io|req|request|in|of|is|id|no|idx|index|name|code|unit|units|x", FILLER },
	{ "hex|hexadecimal", HEX },
	{ "transfer|transferred|xfer|data|scsi|access|physical", FILLER },
	{ "time|timestamp|ts|date|latency|lat|duration|response|elapsed|delay", OTHER },
	{ "ns|us|ms|usec|msec|nsec|seconds|queue|depth|pid|tid|cpu|process|comm|thread", OTHER },
	{ "seq|sequence|version|flags|skip|ignore|cache|total", OTHER },
	{ "offset|offsets|off|offs|ofs|address|addresses|addr|position|pos|location", OFFSET },
	{ "start|starting|first|begin", START },
	{ "end|ending|last|stop", END },
	{ "length|lengths|len|size|sizes|sz|bs", LENGTH },
	{ "count|cnt", COUNT },
	{ "n|nr|num|number|numbers", NUMBER },
	{ "op|opcode|operation|rw|rwbs|direction|dir|ddir|type|cmd|command|mode|action|event|kind",
	  OPERATION },
	{ "r|read", READ },
	{ "w|write", WRITE },
	{ "volume|vol|device|dev|devno|disk|drive|lun|asu|namespace|nsid|major|minor", VOLUME },
	{ "host|server|vm|file|path|partition|inode", VOLUME },
	{ "logical", LOGICAL },
	{ "b|byte|bytes|octets", BYTES, 1 },
	{ "k|kb|kib|kbyte|kbytes|kilobyte|kilobytes|kibibyte|kibibytes", BYTES, BIT(10) },
	{ "m|mb|mib|mbyte|mbytes|megabyte|megabytes|mebibyte|mebibytes", BYTES, BIT(20) },
	{ "g|gb|gib|gbyte|gbytes|gigabyte|gigabytes|gibibyte|gibibytes", BYTES, BIT(30) },
	{ "sector|sect|sec|lba|slba|lbn", PLACE, SECTOR_BYTES },
	{ "sectors|sects|lbas|lbns", PLACES, SECTOR_BYTES },
	{ "block|blk|page|pg", PLACE, UNIT_BLOCK },
	{ "blocks|blks|pages", PLACES, UNIT_BLOCK },
	{}
};

struct name {
	u32 kinds;
	u64 factor, bytes, place;	/* 4, KiB and blocks in "4 KiB blocks" */
	bool number_of_places;		/* "nr_sector", unlike "sector_nr" */
	bool size_of_place;		/* "block_size", unlike "size_block" */
};

static bool has(const struct name *name, enum kind kind)
{
	return name->kinds & BIT(kind);
}

static void add_word(struct name *name, const struct word *word)
{
	if (word->kind == BYTES)
		name->bytes = word->unit;
	else if (word->unit && name->place != SECTOR_BYTES)
		name->place = word->unit;
	name->number_of_places |= word->kind == PLACE && has(name, NUMBER);
	name->size_of_place |= word->kind == LENGTH && has(name, PLACE);
	name->kinds |= BIT(word->kind);
}

/* Adds the words of @piece only if it has nothing else.  Else "min" could be "m in". */
static bool add_words(struct name *name, struct span piece)
{
	if (!span_length(piece))
		return true;

	for (struct span part = piece; part.end > part.start; part.end--) {
		const struct word *word = words;
		struct name longer = *name;

		if (span_length(part) == 1 && part.end < piece.end && !is_one_of(part, "n"))
			break;
		while (word->spellings && !is_one_of(part, word->spellings))
			word++;
		if (!word->spellings)
			continue;
		add_word(&longer, word);
		if (add_words(&longer, (struct span) { part.end, piece.end })) {
			*name = longer;
			return true;
		}
	}
	return false;
}

/* Capitals help only past an unknown word, as they would cut "KiB" in two. */
static void add_letters(struct name *name, struct span piece)
{
	while (span_length(piece) > MAX_PIECE || !add_words(name, piece)) {
		struct span hump = { piece.start, piece.start + 1 };

		while (hump.end < piece.end && !(islower(hump.end[-1]) && isupper(*hump.end)))
			hump.end++;
		if (span_length(hump) > MAX_PIECE || !add_words(name, hump))
			name->kinds |= BIT(UNKNOWN);
		piece.start = hump.end;
	}
}

static struct name parse_name(struct span text)
{
	struct name name = {};
	struct error ignored;

	while (text.start < text.end) {
		struct span piece = { text.start, text.start + 1 };

		if (is_letter(*piece.start)) {
			while (piece.end < text.end && is_letter(*piece.end))
				piece.end++;
			add_letters(&name, piece);
		} else if (is_digit(*piece.start)) {
			while (piece.end < text.end && is_digit(*piece.end))
				piece.end++;
			if (name.factor || parse_number(piece, "", &name.factor, &ignored) ||
			    !name.factor || name.factor > MAX_UNIT)
				name.kinds |= BIT(UNKNOWN);
		} else if (!isascii(*piece.start)) {
			name.kinds |= BIT(UNKNOWN);
		}
		text.start = piece.end;
	}
	return name;
}

static u64 unit_of(const struct name *name)
{
	if (name->bytes)
		return min(name->factor ?: 1, MAX_UNIT) * name->bytes;
	if (name->factor >= SECTOR_BYTES && name->factor <= MAX_UNIT)
		return name->factor;
	if (name->size_of_place)
		return 0;
	/* A "logical block" is the disk's, not the cache's. */
	return name->place && has(name, LOGICAL) ? SECTOR_BYTES : name->place;
}

static enum role role_of(const struct name *name)
{
	if (has(name, OTHER))
		return ROLE_IGNORED;
	if (has(name, END))
		return ROLE_END;
	if (has(name, OFFSET) || has(name, START))
		return ROLE_OFFSET;
	if (has(name, LENGTH))
		return has(name, VOLUME) ? ROLE_IGNORED : ROLE_LENGTH;
	if (has(name, OPERATION))
		return ROLE_OPERATION;
	if (has(name, COUNT) || has(name, PLACES) || name->number_of_places)
		return ROLE_LENGTH;
	if (has(name, PLACE))
		return has(name, VOLUME) && name->place == UNIT_BLOCK ? ROLE_VOLUME : ROLE_OFFSET;
	if (has(name, BYTES))
		return ROLE_LENGTH;
	if (has(name, READ) || has(name, WRITE))
		return ROLE_OPERATION;
	if (has(name, VOLUME))
		return ROLE_VOLUME;
	return has(name, UNKNOWN) || has(name, NUMBER) ? ROLE_UNKNOWN : ROLE_IGNORED;
}

struct column parse_column(struct span text)
{
	struct name name = parse_name(text);
	struct column column = {
		.name = text,
		.role = role_of(&name),
		.unit = unit_of(&name),
		.place = name.bytes && !name.factor ? 0 : name.place,
		.hex = has(&name, HEX),
		.doubtful = has(&name, UNKNOWN),
	};

	/* Too short to tell: a letter, or seconds against sectors. */
	if ((span_length(text) == 1 && is_letter(*text.start)) || is_one_of(text, "sec"))
		return (struct column) { .name = text, .doubtful = true };

	if (has(&name, READ) != has(&name, WRITE))
		column.coding = has(&name, READ) ? ONE_IS_READ : ONE_IS_WRITE;
	column.counts = has(&name, COUNT) && !column.unit;
	column.weak = column.counts || name.size_of_place;
	column.vague = column.doubtful && column.role == ROLE_LENGTH && !has(&name, LENGTH) &&
		       !has(&name, COUNT);
	return column;
}

u64 parse_unit(struct span text)
{
	struct name name = parse_name(text);
	u64 unit = name.kinds ? unit_of(&name) : name.factor;

	if (name.kinds & ~(BIT(FILLER) | BIT(LOGICAL) | BIT(HEX) | BIT(BYTES) | BIT(PLACE) |
			   BIT(PLACES)))
		return 0;
	return unit <= MAX_UNIT || unit == UNIT_BLOCK ? unit : 0;
}
