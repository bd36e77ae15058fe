// SPDX-License-Identifier: GPL-2.0
/*
 * run-workload DEVICE FILE direct|buffered [CGROUP_PROCS]: send the requests of a workload, with
 * a process for each stream.  It DESTROYS DATA if there are writes.  fio would take longer to
 * start than most workloads take under emulation.
 *
 * It prints "started", and at the end a line for each stream: its requests and bytes, the time
 * from the common start to its end, and its slowest request, in nanoseconds.  If all streams are
 * in the background, the end of the standard input ends them.  Buffered writes are synchronous.
 */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/aio_abi.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "workload_file.h"

#define IOPRIO_WHO_PROCESS 1

struct outcome {
	__u64 requests, bytes, ended_at, slowest;
};

struct shared {
	__u64 started_at;
	int foreground;		/* streams that have not ended */
	struct outcome outcomes[WORKLOAD_MAX_STREAMS];
};

struct worker {
	const struct workload_stream *stream;
	struct outcome *outcome;
	void *buffer;
	aio_context_t context;
	unsigned int in_flight;
	struct iocb iocbs[WORKLOAD_MAX_DEPTH];	/* aio_data is when each was sent */
	struct iocb *unused[WORKLOAD_MAX_DEPTH];	/* from in_flight on */
};

static struct shared *shared;
static int device;

static __u64 now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000000000ULL + time.tv_nsec;
}

static void *allocate(size_t size, int sharing)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    sharing | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);

	if (memory == MAP_FAILED)
		err(1, "mmap");
	return memory;
}

static void count(struct outcome *outcome, __u64 sent_at, long result, __u64 bytes)
{
	if (result < 0 || (__u64)result != bytes)
		errx(1, "a request of %llu bytes: %s", bytes,
		     result < 0 ? strerror(-result) : "it was cut short");
	outcome->ended_at = now();
	outcome->requests++;
	outcome->bytes += bytes;
	if (outcome->ended_at - sent_at > outcome->slowest)
		outcome->slowest = outcome->ended_at - sent_at;
}

static void reap_down_to(struct worker *worker, unsigned int in_flight)
{
	struct io_event events[WORKLOAD_MAX_DEPTH];

	while (worker->in_flight > in_flight) {
		long ended = syscall(SYS_io_getevents, worker->context, 1L,
				     (long)WORKLOAD_MAX_DEPTH, events, NULL);

		if (ended < 0)
			err(1, "io_getevents");
		for (long i = 0; i < ended; i++) {
			struct iocb *iocb = (struct iocb *)events[i].obj;

			count(worker->outcome, iocb->aio_data, events[i].res, iocb->aio_nbytes);
			worker->unused[--worker->in_flight] = iocb;
		}
	}
}

static void send_queued(struct worker *worker, const struct workload_request *request)
{
	struct iocb *iocb = worker->unused[worker->in_flight++];

	*iocb = (struct iocb) {
		.aio_data = now(),
		.aio_lio_opcode = request->op == WORKLOAD_READ ? IOCB_CMD_PREAD : IOCB_CMD_PWRITE,
		.aio_fildes = device,
		.aio_buf = (__u64)worker->buffer,
		.aio_nbytes = request->bytes,
		.aio_offset = request->offset,
	};
	if (syscall(SYS_io_submit, worker->context, 1L, &iocb) != 1)
		err(1, "io_submit");
	reap_down_to(worker, worker->stream->depth - 1);
}

static void send_alone(struct worker *worker, const struct workload_request *request)
{
	__u64 sent_at;
	long result;

	reap_down_to(worker, 0);
	sent_at = now();
	if (request->op == WORKLOAD_READ)
		result = pread(device, worker->buffer, request->bytes, request->offset);
	else if (request->op == WORKLOAD_WRITE)
		result = pwrite(device, worker->buffer, request->bytes, request->offset);
	else
		result = fdatasync(device);
	count(worker->outcome, sent_at, result < 0 ? -errno : result, request->bytes);
}

static void prepare(struct worker *worker, const char *cgroup)
{
	const struct workload_stream *stream = worker->stream;

	worker->buffer = allocate(stream->largest, MAP_PRIVATE);
	for (unsigned int i = 0; i < stream->depth; i++)
		worker->unused[i] = &worker->iocbs[i];
	if (stream->depth > 1 && syscall(SYS_io_setup, stream->depth, &worker->context))
		err(1, "io_setup");
	if (stream->ioprio && syscall(SYS_ioprio_set, IOPRIO_WHO_PROCESS, 0, stream->ioprio))
		err(1, "ioprio_set");
	/* Last, so that a limit on memory is not charged for the above. */
	if (cgroup && write(open(cgroup, O_WRONLY), "0", 1) != 1)
		err(1, "%s", cgroup);
}

static bool goes_on(const struct workload_stream *stream, __u64 sent)
{
	return stream->background ? __atomic_load_n(&shared->foreground, __ATOMIC_RELAXED) > 0 :
				    sent < stream->count;
}

static void end_foreground(void)
{
	__atomic_fetch_sub(&shared->foreground, 1, __ATOMIC_RELAXED);
}

static void work(struct worker *worker)
{
	const struct workload_stream *stream = worker->stream;

	if (stream->delay_ms)
		usleep(stream->delay_ms * 1000);
	for (__u64 sent = 0; goes_on(stream, sent); sent++) {
		const struct workload_request *request = &stream->requests[sent % stream->count];

		if (request->bytes > stream->largest || request->op > WORKLOAD_SYNC)
			errx(1, "the workload has a bad request");
		if (stream->depth > 1 && request->op != WORKLOAD_SYNC)
			send_queued(worker, request);
		else
			send_alone(worker, request);
	}
	reap_down_to(worker, 0);
	if (!stream->background)
		end_foreground();
}

static void await_end(int fd)
{
	char byte;

	while (read(fd, &byte, 1) > 0)
		;
}

/* All of it, since a wait for the host's files would make the instruction clock leap. */
static void *read_file(const char *path, size_t *size)
{
	FILE *file = fopen(path, "r");
	struct stat status;
	void *data;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	*size = status.st_size;
	data = allocate(*size + 1, MAP_PRIVATE);
	if (!*size || fread(data, *size, 1, file) != 1)
		errx(1, "cannot read a workload from %s", path);
	fclose(file);
	return data;
}

static int open_flags(const char *how)
{
	if (strcmp(how, "direct") && strcmp(how, "buffered"))
		errx(2, "\"%s\" is neither direct nor buffered", how);
	return O_RDWR | (strcmp(how, "direct") ? O_DSYNC : O_DIRECT);
}

int main(int argc, char **argv)
{
	int ready[2], go[2], streams = 0, status;
	bool endless, failed = false;
	size_t size, offset = 0;
	void *file;

	if (argc != 4 && argc != 5)
		errx(2, "usage: run-workload DEVICE FILE direct|buffered [CGROUP_PROCS]");
	file = read_file(argv[2], &size);
	shared = allocate(sizeof(*shared), MAP_SHARED);
	if (pipe(ready) || pipe(go))
		err(1, "pipe");

	for (; offset < size; streams++) {
		struct worker worker = {
			.stream = workload_next(file, size, &offset),
			.outcome = &shared->outcomes[streams],
		};
		pid_t pid;

		if (!worker.stream || streams == WORKLOAD_MAX_STREAMS)
			errx(1, "%s is not a workload", argv[2]);
		shared->foreground += !worker.stream->background;
		/* Each has a file of its own, as the page cache's read-ahead goes by the file. */
		device = open(argv[1], open_flags(argv[3]));
		if (device < 0)
			err(1, "%s", argv[1]);
		pid = fork();
		if (pid < 0)
			err(1, "fork");
		if (pid)
			continue;
		close(go[1]);
		prepare(&worker, argv[4]);
		close(ready[1]);
		await_end(go[0]);
		/* Or the parent has given up. */
		if (shared->started_at)
			work(&worker);
		_exit(0);
	}

	endless = !shared->foreground;
	shared->foreground += endless;
	close(ready[1]);
	await_end(ready[0]);
	puts("started");
	fflush(stdout);
	shared->started_at = now();
	close(go[1]);
	if (endless) {
		await_end(STDIN_FILENO);
		end_foreground();
	}
	while (wait(&status) > 0) {
		failed |= status;
		if (failed)
			__atomic_store_n(&shared->foreground, 0, __ATOMIC_RELAXED);
	}
	for (struct outcome *each = shared->outcomes; each < shared->outcomes + streams; each++)
		printf("%llu %llu %llu %llu\n", each->requests, each->bytes,
		       each->requests ? each->ended_at - shared->started_at : 0, each->slowest);
	return failed;
}
