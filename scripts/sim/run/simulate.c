// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "lib/units.h"
#include "meter.h"
#include "model/distinct.h"
#include "model/opt.h"
#include "recording.h"
#include "simulate.h"
#include "trace/cpu_files.h"

#define ERASE_LINE "\r\033[K"

static const struct meter_style progress_style = {
	.first_ms = 2000, .terminal_ms = 250, .log_ms = 10000,
	.before = ERASE_LINE, .after = "", .erase = ERASE_LINE,
};

struct model {
	struct point *point;
	/* A replay with --requests, or else a cache.  opt has neither. */
	struct cache *cache;
	struct replay *replay;
};

struct simulation {
	const struct options *options;
	struct results *results;
	struct input *input;	/* NULL in a replay */
	u64 recorded_accesses;	/* in a replay */
	FILE *recording;	/* to add to, or NULL */
	struct distinct *distinct;	/* NULL unless needed */
	char task[48];
	struct meter progress;
	u64 accesses;
	struct opt *opt;	/* NULL unless asked for */
	struct replay *bare;	/* NULL unless the times are asked for */
	struct extent *requests;	/* that are yet to be replayed */
	size_t nr_requests, max_requests;
	unsigned int nr_models;
	struct model models[MAX_POLICIES * MAX_SIZES];
};

/* Fills in @config, and returns the memory that such a cache will take. */
static u64 configure(struct cache_config *config, const struct options *options,
		     unsigned int policy, u64 blocks)
{
	*config = options->cache;
	config->ops = options->policies[policy];
	config->blocks = blocks;
	if (config->ops == &opt_ops) {
		/* Undivided, it bounds any sharding. */
		config->shards = 1;
		config->aging_interval = 0;
		return 0;
	}
	cache_apply_defaults(config);
	return cache_memory(config);
}

/* Returns the memory that the caches will take. */
static u64 plan(struct simulation *simulation)
{
	const struct options *options = simulation->options;
	u64 memory = 0;

	for (unsigned int policy = 0; policy < options->nr_policies; policy++) {
		for (unsigned int size = 0; size < options->nr_sizes; size++) {
			struct point *point = &simulation->results->points[policy][size];

			simulation->models[simulation->nr_models++].point = point;
			memory += configure(&point->config, options, policy, options->blocks[size]);
		}
	}
	return memory;
}

static u64 machine_memory(void)
{
	return (u64)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
}

bool simulation_fits(const struct options *options, u64 blocks)
{
	struct cache_config config;
	u64 memory = 0;

	for (unsigned int policy = 0; policy < options->nr_policies; policy++)
		memory += configure(&config, options, policy, blocks);
	return memory <= machine_memory() / 2;
}

static int allocate(struct simulation *simulation, struct error *error)
{
	const struct options *options = simulation->options;
	u64 present = machine_memory();
	u64 needed = plan(simulation);

	/* Under overcommit the allocations would succeed, and the run be killed later. */
	if (needed > present)
		return fail(error, "these caches need %s of memory, and there is %s: %s",
			    format_bytes(needed).text, format_bytes(present).text,
			    "ask for fewer or smaller ones");

	for (unsigned int i = 0; i < simulation->nr_models; i++) {
		struct model *model = &simulation->models[i];
		bool is_opt = model->point->config.ops == &opt_ops;

		if (!is_opt && options->requests)
			model->replay = replay_create(&options->replay, &model->point->config,
						      options->block_bytes, &model->point->traffic);
		else if (!is_opt)
			model->cache = cache_create(&model->point->config, &key_shards);
		else if (!simulation->opt)
			simulation->opt = opt_create(present - needed);
		if (is_opt ? !simulation->opt : !model->cache && !model->replay)
			return fail(error, "out of memory: ask for fewer or smaller caches");
	}
	if (options->times)
		simulation->bare = replay_create(&options->replay, NULL, options->block_bytes,
						 &simulation->results->bare);
	return options->times && !simulation->bare ? fail(error, "out of memory") : 0;
}

struct simulation *simulation_create(const struct options *options, struct results *results,
				     struct error *error)
{
	struct simulation *simulation = calloc(1, sizeof(*simulation));

	if (!simulation) {
		fail(error, "out of memory");
		return NULL;
	}
	simulation->options = options;
	simulation->results = results;
	if (allocate(simulation, error)) {
		simulation_destroy(simulation);
		return NULL;
	}
	return simulation;
}

void simulation_destroy(struct simulation *simulation)
{
	for (unsigned int i = 0; i < simulation->nr_models; i++) {
		cache_destroy(simulation->models[i].cache);
		replay_destroy(simulation->models[i].replay);
	}
	replay_destroy(simulation->bare);
	free(simulation->requests);
	opt_destroy(simulation->opt);
	free(simulation->distinct);
	free(simulation);
}

/* @share is how much of @task is done, or negative if that is unknown. */
static void show_progress(struct simulation *simulation, const char *task, double share)
{
	char percent[32] = "";

	if (simulation->options->quiet || meter_wait_ms(&simulation->progress))
		return;
	if (share >= 0)
		snprintf(percent, sizeof(percent), ", %.0f%%", 100 * share);
	meter_print(&simulation->progress, "ramcache-sim: %s, %.1f million accesses%s", task,
		    simulation->accesses / 1e6, percent);
}

/* Negative if the length of the trace is unknown. */
static double share_done(const struct simulation *simulation)
{
	if (!simulation->input)
		return (double)simulation->accesses / simulation->recorded_accesses;
	if (simulation->results->trace.read_in_advance)
		return -1;
	return input_share_read(simulation->input);
}

static int consume(void *context, const u64 *blocks, size_t count, struct error *error)
{
	struct simulation *simulation = context;

	for (unsigned int i = 0; i < simulation->nr_models; i++) {
		struct model *model = &simulation->models[i];

		if (model->cache)
			model->point->misses += cache_access(model->cache, blocks, count);
	}
	simulation->accesses += count;
	show_progress(simulation, simulation->task, share_done(simulation));
	if (simulation->distinct)
		distinct_add(simulation->distinct, blocks, count);
	if (simulation->recording && recording_add(simulation->recording, blocks, count, error))
		return -1;
	return simulation->opt ? opt_record(simulation->opt, blocks, count, error) : 0;
}

static void replay_requests(struct simulation *simulation)
{
	for (unsigned int i = 0; i < simulation->nr_models; i++)
		if (simulation->models[i].replay)
			replay_run(simulation->models[i].replay, simulation->requests,
				   simulation->nr_requests);
	if (simulation->bare)
		replay_run(simulation->bare, simulation->requests, simulation->nr_requests);
	simulation->nr_requests = 0;
}

/* Several readers need the whole trace before they can share it out. */
static int submit(void *context, const struct extent *request, struct error *error)
{
	struct simulation *simulation = context;

	if (simulation->nr_requests == simulation->max_requests) {
		size_t more = 2 * simulation->max_requests + 1;
		struct extent *requests =
			reallocarray(simulation->requests, more, sizeof(*request));

		if (!requests)
			return fail(error, "out of memory: --readers keeps the whole trace");
		simulation->requests = requests;
		simulation->max_requests = more;
	}
	simulation->requests[simulation->nr_requests++] = *request;
	if (simulation->options->replay.readers == 1)
		replay_requests(simulation);
	return simulation->opt ? opt_record_request(simulation->opt, request, error) : 0;
}

static int run_opt(struct simulation *simulation, struct error *error)
{
	unsigned int done = 0;

	for (unsigned int i = 0; i < simulation->nr_models; i++) {
		struct point *point = simulation->models[i].point;

		if (point->config.ops != &opt_ops)
			continue;
		show_progress(simulation, "computing opt",
			      (double)done++ / simulation->options->nr_sizes);
		if (opt_misses(simulation->opt, point->config.blocks, &point->misses,
			       &point->traffic, error))
			return -1;
		point->traffic.origin_bytes *= simulation->options->block_bytes;
	}
	return 0;
}

/* @paths are the files of one trace. */
static int read_files(struct simulation *simulation, char *const *paths, size_t count,
		      struct error *error)
{
	const struct options *options = simulation->options;
	struct sink sink = { consume, simulation, options->requests ? submit : NULL };
	struct trace_options trace = {
		.block_bytes = options->block_bytes,
		.offset_unit = options->offset_unit,
		.length_unit = options->length_unit,
		.columns = options->columns,
		.needs_operations = options->requests,
		.other_files = paths + 1,
		.nr_other_files = count - 1,
		.must_be_blktrace = options->nr_traces > 1 || strcmp(*paths, *options->traces),
	};
	int status;

	simulation->input = input_open(*paths, error);
	if (!simulation->input)
		return -1;
	status = trace_read(simulation->input, &trace, sink, &simulation->results->trace, error);
	input_close(simulation->input);
	return status;
}

static int read_trace(struct simulation *simulation, struct error *error)
{
	const struct options *options = simulation->options;
	struct cpu_files files;
	int status;

	if (options->nr_traces > 1)
		return read_files(simulation, options->traces, options->nr_traces, error);

	if (find_cpu_files(*options->traces, &files, error))
		return -1;
	status = read_files(simulation, files.paths, files.count, error);
	free_cpu_files(&files);
	return status;
}

int simulation_replay(struct simulation *simulation, FILE *recording, u64 accesses,
		      struct error *error)
{
	const struct options *options = simulation->options;
	int status;

	snprintf(simulation->task, sizeof(simulation->task), "plotting %s",
		 format_bytes(options->blocks[0] * options->block_bytes).text);
	simulation->recorded_accesses = accesses;
	simulation->progress = meter_start(&progress_style);
	status = recording_replay(recording, (struct sink) { consume, simulation }, error) ?:
		 run_opt(simulation, error);
	meter_clear(&simulation->progress);
	return status;
}

int simulation_run(struct simulation *simulation, FILE *recording, struct error *error)
{
	const struct options *options = simulation->options;
	struct results *results = simulation->results;
	int status;

	if (!options->quiet || options->output == OUTPUT_JSON || recording) {
		simulation->distinct = distinct_create();
		if (!simulation->distinct)
			return fail(error, "out of memory");
	}
	simulation->recording = recording;
	snprintf(simulation->task, sizeof(simulation->task), "replaying");
	simulation->progress = meter_start(&progress_style);

	status = read_trace(simulation, error);
	if (!status && simulation->nr_requests)
		replay_requests(simulation);
	if (simulation->distinct) {
		results->distinct_blocks = distinct_count(simulation->distinct);
		results->distinct_is_exact = distinct_is_exact(simulation->distinct);
	}
	if (!status)
		status = run_opt(simulation, error);
	for (unsigned int i = 0; i < simulation->nr_models; i++) {
		struct model *model = &simulation->models[i];

		if (model->cache)
			cache_estimates(model->cache, model->point->estimates);
	}
	meter_clear(&simulation->progress);
	return status;
}
