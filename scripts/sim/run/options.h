/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. */
#ifndef SIM_OPTIONS_H
#define SIM_OPTIONS_H

#include "lib/error.h"
#include "model/replay.h"

#define MAX_POLICIES	32
#define MAX_SIZES	64
#define MAX_CACHE_BLOCKS BIT_ULL(30)

enum action { SIMULATE, SHOW_HELP, SHOW_VERSION };
enum output { OUTPUT_TABLE, OUTPUT_CSV, OUTPUT_JSON };

struct options {
	enum action action;
	char *const *traces;	/* several only if they are blktrace's */
	unsigned int nr_traces;
	u64 offset_unit, length_unit;	/* 0 unless given */
	const char *columns;	/* or NULL */
	const char *plot;	/* or NULL */
	enum output output;
	bool gap;
	bool requests;
	bool times;		/* of the requests, on the origin that was named */
	bool quiet;
	bool default_sizes;
	double hit_ns, miss_ns;	/* negative unless given */
	u32 block_bytes;
	struct cache_config cache;	/* what all the caches have in common */
	struct replay_config replay;

	unsigned int nr_policies, nr_sizes;
	const struct rc_policy_ops *policies[MAX_POLICIES];
	u64 blocks[MAX_SIZES];
};

/* Stands for opt in a list of policies, and has only a name. */
extern const struct rc_policy_ops opt_ops;

int options_parse(struct options *options, int argc, char **argv, struct error *error);
void options_print_help(void);

#endif
