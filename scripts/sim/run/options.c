// SPDX-License-Identifier: GPL-2.0
#include <getopt.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

#include "lib/units.h"
#include "options.h"
#include "policy/sharding.h"
#include "trace/cpu_files.h"
#include "trace/read/accesses.h"
#include "trace/table/header.h"

#define DEFAULT_POLICIES	"lru,arc,lirs,s3fifo,auto"
#define DEFAULT_SIZES		"16M,64M,256M,1G"
#define DEFAULT_BLOCK_BYTES	4096
#define DEFAULT_READAHEAD_KB	512
#define MAX_READAHEAD_KB	16384
#define MAX_BLOCK_BYTES		BIT(20)

const struct rc_policy_ops opt_ops = { .name = "opt" };

/* Sizes wait for --block-size, which may come after them. */
struct parse {
	struct options *options;
	struct error *error;
	bool needs_requests;
	unsigned int nr_sizes;
	struct {
		struct span text;
		bool in_bytes;
	} sizes[MAX_SIZES];
};

enum {
	POLICY = 256, BLOCKS, SIZE, BLOCK_SIZE, SHARDS, AGING_INTERVAL, LRU_K_DEPTH, LRU_K_PERIOD,
	GAP, HIT_TIME, MISS_TIME, CSV, JSON, PLOT, QUIET, VERSION, ESTIMATES, REQUESTS, PREFETCH,
	READAHEAD, UNIT, COLUMNS, ORIGIN, READERS,
};

static const struct option long_options[] = {
	{ "policy", required_argument, NULL, POLICY },
	{ "blocks", required_argument, NULL, BLOCKS },
	{ "size", required_argument, NULL, SIZE },
	{ "block-size", required_argument, NULL, BLOCK_SIZE },
	{ "shards", required_argument, NULL, SHARDS },
	{ "aging-interval", required_argument, NULL, AGING_INTERVAL },
	{ "lru-k-depth", required_argument, NULL, LRU_K_DEPTH },
	{ "lru-k-period", required_argument, NULL, LRU_K_PERIOD },
	{ "gap", no_argument, NULL, GAP },
	{ "hit-time", required_argument, NULL, HIT_TIME },
	{ "miss-time", required_argument, NULL, MISS_TIME },
	{ "csv", no_argument, NULL, CSV },
	{ "c", no_argument, NULL, CSV },	/* was short for it before --columns */
	{ "json", no_argument, NULL, JSON },
	{ "estimates", no_argument, NULL, ESTIMATES },
	{ "requests", no_argument, NULL, REQUESTS },
	{ "prefetch", required_argument, NULL, PREFETCH },
	{ "readahead-kb", required_argument, NULL, READAHEAD },
	{ "origin", required_argument, NULL, ORIGIN },
	{ "readers", required_argument, NULL, READERS },
	{ "unit", required_argument, NULL, UNIT },
	{ "columns", required_argument, NULL, COLUMNS },
	{ "plot", required_argument, NULL, PLOT },
	{ "quiet", no_argument, NULL, QUIET },
	{ "version", no_argument, NULL, VERSION },
	{ "help", no_argument, NULL, 'h' },
	{}
};

static const char help[] =
	"Usage: ramcache-sim [OPTION]... TRACE\n"
	"Replay a block trace through the eviction policies of dm-ramcache.\n"
	"\n"
	"TRACE is a file, or - for standard input, plain or compressed: block numbers,\n"
	"\"R|W offset length\" lines, any columns with a header, blktrace's files, blkparse\n"
	"text, a fio iolog, or an MSR, Alibaba, Tencent, SPC, CloudPhysics or DiskSim trace.\n"
	"\n"
	"  --unit UNIT[,UNIT]  of the trace's offsets and lengths: byte, sector, KiB, block\n"
	"                      or a size like 4K; give two if the lengths have another\n"
	"  --columns LIST      the trace's columns in order, like time,disk,op,offset,length;\n"
	"                      also sector, sectors, is_read, is_write, and - to skip one\n"
	"  --policy LIST       policies, or all (default " DEFAULT_POLICIES ")\n"
	"  --size LIST         cache sizes in bytes (default " DEFAULT_SIZES ")\n"
	"  --blocks LIST       cache sizes in blocks\n"
	"  --block-size SIZE   the page size of the machine (default 4K)\n"
	"  --shards N          policy instances in a cache (default as in the module)\n"
	"  --aging-interval N  accesses between ticks; 0 is off (default as in the module)\n"
	"  --lru-k-depth N     the K of lru_k\n"
	"  --lru-k-period N    accesses within which lru_k counts uses as one\n"
	"  --gap               add lru and opt, and the share closed of the gap between them\n"
	"  --hit-time TIME     with --miss-time, add the mean latency; like 800ns or 5ms\n"
	"  --miss-time TIME\n"
	"  --csv, --json       print that instead of a table\n"
	"  --estimates         print, as CSV, what the module would estimate in each cache\n"
	"  --requests          replay whole requests, and count the reads that wait\n"
	"  --prefetch 0|1      with --requests, the module's settings (default 1 and 512)\n"
	"  --readahead-kb N\n"
	"  --origin KIND       with --requests, give the time on disk, cloud, lan, ssd or ideal\n"
	"  --readers N         and share the trace among N readers (default 1)\n"
	"  --plot FILE.svg     draw the hit ratio against the cache size\n"
	"  --quiet             show no progress and no summary of the trace\n"
	"  --help, --version\n"
	"\n"
	"Example: ramcache-sim --size 64M,1G --gap --hit-time 2us --miss-time 5ms trace.xz\n"
	"\n"
	"Policies:";

void options_print_help(void)
{
	fputs(help, stdout);
	for (unsigned int i = 0; rc_policy_by_index(i); i++)
		printf("%s%s", i % 10 ? " " : "\n  ", rc_policy_by_index(i)->name);
	puts(" auto opt");
}

static void add_policy(struct options *options, const struct rc_policy_ops *ops)
{
	for (unsigned int i = 0; i < options->nr_policies; i++)
		if (options->policies[i] == ops)
			return;
	if (options->nr_policies < MAX_POLICIES)
		options->policies[options->nr_policies++] = ops;
}

static int take_policy(struct parse *parse, struct span name)
{
	bool all = is_one_of(name, "all");

	for (unsigned int i = 0;; i++) {
		const struct rc_policy_ops *ops = rc_policy_by_index(i) ?:
						  i == RC_AUTO_POLICY ? &auto_ops : &opt_ops;
		bool named = is_one_of(name, ops->name);

		if (all || named)
			add_policy(parse->options, ops);
		if (named || (all && ops == &opt_ops))
			return 0;
		if (ops == &opt_ops)
			return fail(parse->error, "there is no policy \"%s\"", excerpt(name).text);
	}
}

static int take_size(struct parse *parse, struct span text, bool in_bytes)
{
	if (parse->nr_sizes == MAX_SIZES)
		return fail(parse->error, "more than %d cache sizes", MAX_SIZES);

	parse->sizes[parse->nr_sizes].text = text;
	parse->sizes[parse->nr_sizes++].in_bytes = in_bytes;
	return 0;
}

static int take_list(struct parse *parse, int option, const char *list)
{
	do {
		struct span item = { list, strchrnul(list, ',') };

		if (option == POLICY ? take_policy(parse, trim(item)) :
				       take_size(parse, trim(item), option == SIZE))
			return -1;
		list = item.end;
	} while (*list++);
	return 0;
}

static int take_number(struct parse *parse, const char *what, u32 least, u32 most, u32 *value)
{
	u64 number;

	if (parse_number(span_of(optarg), what, &number, parse->error))
		return -1;
	if (number < least || number > most)
		return fail(parse->error, "the %s must be from %u to %u", what, least, most);
	*value = number;
	return 0;
}

static int take_block_size(struct parse *parse)
{
	u64 bytes;

	if (parse_bytes(span_of(optarg), "block size", &bytes, parse->error))
		return -1;
	if (bytes < MIN_BLOCK_BYTES || bytes > MAX_BLOCK_BYTES || bytes & (bytes - 1))
		return fail(parse->error, "the block size must be a power of two from 512 to 1M");
	parse->options->block_bytes = bytes;
	return 0;
}

static int take_output(struct parse *parse, enum output output)
{
	if (parse->options->output != OUTPUT_TABLE && parse->options->output != output)
		return fail(parse->error, "--csv and --json exclude each other");
	parse->options->output = output;
	return 0;
}

/* The suffix also keeps "--plot TRACE" from overwriting the trace. */
static int take_plot(struct parse *parse)
{
	if (strcasecmp(strrchr(optarg, '.') ?: "", ".svg"))
		return fail(parse->error, "the name after --plot must end in .svg");
	parse->options->plot = optarg;
	return 0;
}

static int take_units(struct parse *parse)
{
	struct span offsets = { optarg, strchrnul(optarg, ',') };
	struct options *options = parse->options;
	const char *lengths = *offsets.end ? offsets.end + 1 : NULL;

	options->offset_unit = parse_unit(offsets);
	options->length_unit = lengths ? parse_unit(span_of(lengths)) : 0;
	if (options->offset_unit && !strchr(optarg, '.') && !strchr(optarg, '-') &&
	    (!lengths || (options->length_unit && !strchr(lengths, ','))))
		return 0;
	return fail(parse->error, "the unit \"%s\" is not byte, sector, KiB, MiB, block or %s",
		    excerpt(span_of(optarg)).text, "a size up to 1G, or two of those");
}

static int take_columns(struct parse *parse)
{
	struct header header;

	parse_header(span_of(optarg), &header);
	if (strpbrk(optarg, "=:") || find_role(&header, ROLE_OFFSET) < 0)
		return fail(parse->error, "--columns needs %s, such as time,op,offset,length",
			    "the names in order, with offset, sector or block among them");
	parse->options->columns = optarg;
	return 0;
}

static int take_origin(struct parse *parse)
{
	struct options *options = parse->options;

	options->times = true;
	for (unsigned int i = 0; (options->replay.origin = origin_kind(i)); i++)
		if (!strcasecmp(optarg, origin_kind(i)->name))
			return 0;
	return fail(parse->error, "--origin takes disk, cloud, lan, ssd or ideal");
}

static int take_option(struct parse *parse, int option, const char *argument)
{
	struct options *options = parse->options;
	struct cache_config *cache = &options->cache;

	switch (option) {
	case POLICY:
	case BLOCKS:
	case SIZE:
		return take_list(parse, option, optarg);
	case BLOCK_SIZE:
		return take_block_size(parse);
	case SHARDS:
		return take_number(parse, "number of shards", 1, RC_MAX_SHARDS, &cache->shards);
	case AGING_INTERVAL:
		return parse_number(span_of(optarg), "aging interval", &cache->aging_interval,
				    parse->error);
	case LRU_K_DEPTH:
		return take_number(parse, "depth of lru_k", 1, RC_MAX_LRU_K_DEPTH,
				   &cache->tuning.lru_k_depth);
	case LRU_K_PERIOD:
		return take_number(parse, "period of lru_k", 0, RC_MAX_LRU_K_PERIOD,
				   &cache->tuning.lru_k_period);
	case HIT_TIME:
		return parse_time(optarg, "hit time", &options->hit_ns, parse->error);
	case MISS_TIME:
		return parse_time(optarg, "miss time", &options->miss_ns, parse->error);
	case CSV:
		return take_output(parse, OUTPUT_CSV);
	case JSON:
		return take_output(parse, OUTPUT_JSON);
	case ESTIMATES:
		cache->estimates = true;
		return 0;
	case REQUESTS:
		options->requests = true;
		return 0;
	case PREFETCH:
		parse->needs_requests = true;
		return take_number(parse, "value of --prefetch", 0, 1, &cache->prefetch);
	case ORIGIN:
		return take_origin(parse);
	case READERS:
		options->times = true;
		return take_number(parse, "number of readers", 1, MAX_READERS,
				   &options->replay.readers);
	case READAHEAD:
		parse->needs_requests = true;
		return take_number(parse, "value of --readahead-kb", 0, MAX_READAHEAD_KB,
				   &cache->readahead_kb);
	case UNIT:
		return take_units(parse);
	case COLUMNS:
		return take_columns(parse);
	case PLOT:
		return take_plot(parse);
	case GAP:
		options->gap = true;
		return 0;
	case QUIET:
		options->quiet = true;
		return 0;
	case VERSION:
		options->action = SHOW_VERSION;
		return 0;
	case 'h':
		options->action = SHOW_HELP;
		return 0;
	case ':':
		return fail(parse->error, "%s needs a value", argument);
	}
	if (optopt > 0 && optopt <= '~' && optopt != 'h')
		return fail(parse->error, "there is no option -%c", optopt);
	if (optopt)
		return fail(parse->error, "%s takes no value", argument);
	return fail(parse->error, "there is no option %s, or more than one begins so", argument);
}

static int add_size(struct parse *parse, struct span text, bool in_bytes)
{
	struct options *options = parse->options;
	u32 shards = options->cache.shards;
	const char *problem = NULL;
	u64 blocks;

	if (in_bytes ? parse_bytes(text, "cache size", &blocks, parse->error) :
		       parse_number(text, "number of blocks", &blocks, parse->error))
		return -1;
	if (in_bytes)
		blocks /= options->block_bytes;

	if (!blocks)
		problem = "is less than one block";
	else if (blocks > MAX_CACHE_BLOCKS)
		problem = "is too large: the limit is 2^30 blocks";
	else if (blocks < shards)
		problem = "has fewer blocks than shards";
	else if (shards && blocks > (u64)shards * RC_POLICY_MAX_CAPACITY)
		problem = "needs more shards: each holds at most 2^25 blocks";
	if (problem)
		return fail(parse->error, "the cache size \"%s\" %s", excerpt(text).text, problem);

	for (unsigned int i = 0; i < options->nr_sizes; i++)
		if (options->blocks[i] == blocks)
			return 0;
	options->blocks[options->nr_sizes++] = blocks;
	return 0;
}

static int complete(struct parse *parse)
{
	struct options *options = parse->options;
	bool has_hit_time = options->hit_ns >= 0, has_miss_time = options->miss_ns >= 0;

	if (has_hit_time != has_miss_time)
		return fail(parse->error, "--hit-time and --miss-time go together");
	if (options->cache.estimates &&
	    (options->output == OUTPUT_JSON || options->gap || has_hit_time))
		return fail(parse->error,
			    "--estimates goes with none of --json, --gap and --hit-time");
	if (options->cache.estimates && options->nr_policies == 1 && *options->policies == &opt_ops)
		return fail(parse->error, "opt is not in the module, and so has no estimates");
	if (parse->needs_requests && !options->requests)
		return fail(parse->error, "--prefetch and --readahead-kb need --requests");
	if (options->times && !options->requests)
		return fail(parse->error, "--origin and --readers need --requests");
	if (options->requests &&
	    (options->cache.estimates || options->gap || has_hit_time || options->plot))
		return fail(parse->error,
			    "--requests goes with none of --estimates, --gap, --hit-time and --plot");
	if (!options->nr_policies && take_list(parse, POLICY, DEFAULT_POLICIES))
		return -1;
	if (options->gap && take_list(parse, POLICY, "lru,opt"))
		return -1;
	options->default_sizes = !parse->nr_sizes;
	if (!parse->nr_sizes && take_list(parse, SIZE, DEFAULT_SIZES))
		return -1;

	for (unsigned int i = 0; i < parse->nr_sizes; i++)
		if (add_size(parse, parse->sizes[i].text, parse->sizes[i].in_bytes))
			return -1;
	return 0;
}

int options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	struct parse parse = { .options = options, .error = error };
	int option;

	*options = (struct options) {
		.hit_ns = -1,
		.miss_ns = -1,
		.block_bytes = DEFAULT_BLOCK_BYTES,
		.cache.tuning = RC_DEFAULT_TUNING,
		.cache.shards = DEFAULT_SHARDS,
		.cache.aging_interval = DEFAULT_AGING_INTERVAL,
		.cache.readahead_kb = DEFAULT_READAHEAD_KB,
		.cache.prefetch = 1,
		.replay = { origin_kind(0), 1 },
	};
	while ((option = getopt_long(argc, argv, ":h", long_options, NULL)) != -1) {
		if (take_option(&parse, option, argv[optind - 1]))
			return -1;
		if (options->action != SIMULATE)
			return 0;
	}
	if (optind == argc)
		return fail(error, "name a trace, or - for standard input");
	options->traces = argv + optind;
	options->nr_traces = argc - optind;
	for (int i = optind; options->nr_traces > 1 && i < argc; i++)
		if (!strstr(argv[i], CPU_FILE_INFIX))
			return fail(error, "one trace at a time, but got \"%s\" and \"%s\"",
				    argv[optind], argv[optind + 1]);
	return complete(&parse);
}
