// SPDX-License-Identifier: GPL-2.0
#include "replay.h"

#define READER_DISTANCE	BIT_ULL(36)

/* The CPU's time, in nanoseconds, to send a request and to wake up after it. */
#define REQUEST_NS	8000
#define WAKE_NS		5000
/* Kernels differ by this many microseconds, and a fixed time would judge all close calls alike. */
#define WAKE_SPREAD	8

struct job {
	struct reader reader;
	const struct extent *next, *end;
};

struct replay {
	struct origin origin;
	struct device *device;	/* or NULL */
	struct traffic *traffic;
	u32 nr_jobs;
	struct job jobs[];
};

struct replay *replay_create(const struct replay_config *config, const struct cache_config *cache,
			     u32 block_bytes, struct traffic *traffic)
{
	struct replay *replay = calloc(1, sizeof(*replay) + config->readers * sizeof(struct job));

	if (!replay)
		return NULL;

	origin_init(&replay->origin, config->origin, block_bytes);
	replay->traffic = traffic;
	replay->nr_jobs = config->readers;
	if (cache)
		replay->device = device_create(cache, &replay->origin, traffic);
	if (!cache || replay->device)
		return replay;
	free(replay);
	return NULL;
}

void replay_destroy(struct replay *replay)
{
	if (!replay)
		return;

	while (replay->origin.in_flight)
		origin_end_next(&replay->origin);
	device_destroy(replay->device);
	free(replay);
}

static void end_next_request(struct replay *replay)
{
	u64 time = origin_next_end(&replay->origin), number = origin_end_next(&replay->origin);

	for (struct job *job = replay->jobs; job < replay->jobs + replay->nr_jobs; job++) {
		struct reader *reader = &job->reader;

		for (u32 i = 0; i < reader->nr_awaited; i++) {
			if (reader->awaited[i] != number)
				continue;
			reader->awaited[i] = reader->awaited[--reader->nr_awaited];
			reader->now =
				max(reader->now, time + WAKE_NS + number % WAKE_SPREAD * 1000);
		}
	}
}

static void submit_next(struct replay *replay, struct job *job)
{
	struct extent request = *job->next++;
	struct reader *reader = &job->reader;

	reader->id = job - replay->jobs;
	request.first += reader->id * READER_DISTANCE / replay->origin.block_bytes;
	if (replay->device)
		device_submit(replay->device, reader, &request);
	else
		reader_send(reader, &replay->origin, &request);
	reader->now += REQUEST_NS;
}

/* Returns false when every reader has finished. */
static bool step(struct replay *replay)
{
	struct job *ready = NULL;
	bool waiting = false;

	for (struct job *job = replay->jobs; job < replay->jobs + replay->nr_jobs; job++) {
		waiting |= job->reader.nr_awaited;
		if (!job->reader.nr_awaited && job->next != job->end &&
		    (!ready || job->reader.now < ready->reader.now))
			ready = job;
	}
	if (ready && ready->reader.now < origin_next_end(&replay->origin))
		submit_next(replay, ready);
	else if (ready || waiting)
		end_next_request(replay);
	return ready || waiting;
}

void replay_run(struct replay *replay, const struct extent *requests, size_t count)
{
	for (u32 i = 0; i < replay->nr_jobs; i++) {
		replay->jobs[i].next = requests + count * i / replay->nr_jobs;
		replay->jobs[i].end = requests + count * (i + 1) / replay->nr_jobs;
	}
	while (step(replay))
		;
	for (u32 i = 0; i < replay->nr_jobs; i++)
		replay->traffic->time_ns = max_t(double, replay->traffic->time_ns,
						 replay->jobs[i].reader.now);
}
