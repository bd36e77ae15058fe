// SPDX-License-Identifier: GPL-2.0
/*
 * Random overlapping requests and changes of settings, checked against a model.
 *
 * A write supersedes the writes that ended before it began.  A read may return
 * any write that was not superseded, by one that had ended, when the read began.
 * After a flush the same goes for the origin, as of when the flush began.
 *
 * Each thread numbers its writes, and does one at a time.  So what is superseded
 * in a sector is one number for each thread, and a long run needs no more memory
 * than a short one.  The seed fixes what each thread asks for, not their timing.
 *
 * The whole device is overwritten.  Its origin must read as zeroes after a discard.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/aio_abi.h>
#include <linux/fs.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define SECTOR		512
#define BLOCK		4096
#define BLOCK_SECTORS	(BLOCK / SECTOR)
#define WORDS		(SECTOR / sizeof(uint64_t))
#define MAX_THREADS	16
#define MAX_REQUEST	256	/* sectors */
#define HOT_SECTORS	256
#define MIN_CACHE	64	/* blocks */
#define MAX_CHOICES	64
#define NUMBERS		9	/* settings that change_a_number() knows */

/* One write number for each thread. */
struct front {
	uint32_t of[MAX_THREADS];
};

struct range {
	size_t first, count;
};

/* The rest of a sector follows from these three words. */
enum { WORD_SECTOR, WORD_THREAD, WORD_WRITE, HEADER_WORDS };

enum kind { READ, WRITE, FUA, DISCARD, ZEROES, FLUSH, KINDS };

static const struct {
	const char *name;
	unsigned int per_mille;
} kinds[KINDS] = {
	[READ] = { "reads", 450 },
	[WRITE] = { "writes", 470 },
	[FUA] = { "fua", 30 },
	[DISCARD] = { "discards", 20 },
	[ZEROES] = { "zeroes", 20 },
	[FLUSH] = { "flushes", 10 },
};

struct worker {
	pthread_t thread;
	unsigned int index;
	uint64_t random;
	aio_context_t aio;
	uint64_t *data;
	struct front *limits;	/* for each sector of the read being checked */
};

static struct {
	pthread_mutex_t lock;	/* over all of this */
	struct front ended;
	struct front *superseded;	/* for each sector */
	struct front *zeroed;		/* for each sector: the last zeroing begun */
} model = { .lock = PTHREAD_MUTEX_INITIALIZER };

static unsigned long seed, seconds = 10, max_requests = ULONG_MAX, threads = 8;
static bool spare_origin, switch_compression;
static int device, origin, sysfs;
static size_t sectors;
static atomic_ulong requests, done[KINDS], blocks_begun, blocks_ended;
static atomic_bool stop;

/* The first thread to fail keeps the lock, so there is one report. */
#define violation(format, ...) do {					\
	pthread_mutex_lock(&model.lock);				\
	errx(1, "seed %lu: " format, seed, __VA_ARGS__);		\
} while (0)

/* SplitMix64. */
static uint64_t mix(uint64_t value)
{
	value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
	value = (value ^ value >> 27) * 0x94d049bb133111eb;
	return value ^ value >> 31;
}

static size_t below(uint64_t *random, size_t bound)
{
	*random += 0x9e3779b97f4a7c15;
	return mix(*random) % bound;
}

static void *allocate(size_t bytes)
{
	void *memory;

	if (posix_memalign(&memory, BLOCK, bytes))
		errx(2, "out of memory");
	return memset(memory, 0, bytes);
}

static void stamp(uint64_t *words, size_t sector, uint64_t thread, uint64_t write)
{
	uint64_t body = mix(sector ^ mix(write * MAX_THREADS + thread));

	words[WORD_SECTOR] = sector;
	words[WORD_THREAD] = thread;
	words[WORD_WRITE] = write;
	for (size_t i = HEADER_WORDS; i < WORDS; i++)
		words[i] = body + i;
}

static bool may_be_zero(size_t sector, const struct front *limit)
{
	bool may = false;

	pthread_mutex_lock(&model.lock);
	for (size_t i = 0; i < threads; i++)
		may |= model.zeroed[sector].of[i] > limit->of[i];
	pthread_mutex_unlock(&model.lock);
	return may;
}

static void check_sector(const char *what, const uint64_t *words, size_t sector,
			 const struct front *limit)
{
	uint64_t thread = words[WORD_THREAD], write = words[WORD_WRITE];
	static const uint64_t zeroes[WORDS];
	uint64_t whole[WORDS];

	if (!memcmp(words, zeroes, SECTOR)) {
		if (!may_be_zero(sector, limit))
			violation("%s: sector %zu is stale: it holds zeroes", what, sector);
		return;
	}

	stamp(whole, sector, thread, write);
	if (thread >= threads || memcmp(words, whole, SECTOR))
		violation("%s: sector %zu is torn or foreign: it begins as %lu, write %lu.%lu",
			  what, sector, words[WORD_SECTOR], thread, write);
	if (write <= limit->of[thread])
		violation("%s: sector %zu is stale: it holds write %lu.%lu, superseded up to %u",
			  what, sector, thread, write, limit->of[thread]);
}

static void read_range(int fd, uint64_t *data, struct range range)
{
	ssize_t bytes = range.count * SECTOR;

	/* A read that copies nothing must not pass. */
	memset(data, 0xa5, bytes);
	if (pread(fd, data, bytes, range.first * SECTOR) != bytes)
		violation("read of %zu sectors at %zu: %m", range.count, range.first);
}

static void check_range(struct worker *worker, const char *what, int fd, struct range range)
{
	if (fd == origin && spare_origin)
		return;

	read_range(fd, worker->data, range);
	for (size_t i = 0; i < range.count; i++)
		check_sector(what, worker->data + i * WORDS, range.first + i, &worker->limits[i]);
}

static void take_limits(struct worker *worker, struct range range)
{
	pthread_mutex_lock(&model.lock);
	memcpy(worker->limits, model.superseded + range.first, range.count * sizeof(struct front));
	pthread_mutex_unlock(&model.lock);
}

/* Asynchronous, because a synchronous write would be followed by a flush. */
static bool write_fua(struct worker *worker, off_t offset, ssize_t bytes)
{
	struct iocb request = {
		.aio_fildes = device,
		.aio_lio_opcode = IOCB_CMD_PWRITE,
		.aio_rw_flags = RWF_DSYNC,
		.aio_buf = (uintptr_t)worker->data,
		.aio_offset = offset,
		.aio_nbytes = bytes,
	}, *list = &request;
	struct io_event event;

	if (syscall(SYS_io_submit, worker->aio, 1, &list) != 1 ||
	    syscall(SYS_io_getevents, worker->aio, 1, 1, &event, NULL) != 1)
		return false;
	errno = -event.res;
	return event.res == bytes;
}

static bool send_write(struct worker *worker, enum kind kind, struct range range, uint32_t write)
{
	off_t bytes[] = { range.first * SECTOR, range.count * SECTOR };

	if (kind == DISCARD || kind == ZEROES)
		return !ioctl(device, kind == DISCARD ? BLKDISCARD : BLKZEROOUT, bytes);

	for (size_t i = 0; i < range.count; i++)
		stamp(worker->data + i * WORDS, range.first + i, worker->index, write);
	if (kind == FUA)
		return write_fua(worker, bytes[0], bytes[1]);
	return pwrite(device, worker->data, bytes[1], bytes[0]) == bytes[1];
}

static void do_write(struct worker *worker, enum kind kind, struct range range)
{
	size_t end = range.first + range.count;
	size_t blocks = (end - 1) / BLOCK_SECTORS - range.first / BLOCK_SECTORS + 1;
	struct front before;
	uint32_t write;

	pthread_mutex_lock(&model.lock);
	before = model.ended;
	write = before.of[worker->index] + 1;
	if (kind == DISCARD || kind == ZEROES)
		for (size_t sector = range.first; sector < end; sector++)
			model.zeroed[sector].of[worker->index] = write;
	pthread_mutex_unlock(&model.lock);

	blocks_begun += blocks;
	if (!send_write(worker, kind, range, write))
		violation("%s: %zu sectors at %zu: %m", kinds[kind].name, range.count, range.first);
	blocks_ended += blocks;

	pthread_mutex_lock(&model.lock);
	model.ended.of[worker->index] = write;
	for (size_t sector = range.first; sector < end; sector++)
		for (size_t i = 0; i < threads; i++)
			if (model.superseded[sector].of[i] < before.of[i])
				model.superseded[sector].of[i] = before.of[i];
	pthread_mutex_unlock(&model.lock);

	if (kind != FUA)
		return;
	/* Only this write is promised, not others that have ended since. */
	for (size_t i = 0; i < range.count; i++)
		worker->limits[i] = before;
	check_range(worker, "origin after FUA", origin, range);
}

static void do_read(struct worker *worker, struct range range)
{
	take_limits(worker, range);
	check_range(worker, "read", device, range);
}

static void put(const char *file, const char *value)
{
	int fd = openat(sysfs, file, O_WRONLY);

	if (fd < 0 || write(fd, value, strlen(value)) < 0)
		violation("writing %s to %s: %m", value, file);
	close(fd);
}

static void do_flush(struct worker *worker, bool by_sysfs)
{
	struct range all = { 0, sectors };

	take_limits(worker, all);
	if (by_sysfs)
		put("flush", "1");
	else if (fsync(device))
		violation("%s: %m", "flush");
	check_range(worker, "origin after flush", origin, all);
}

/* Half of the requests crowd one spot, to overlap; the rest force evictions. */
static struct range random_range(uint64_t *random)
{
	struct range range;

	range.first = below(random, below(random, 2) ? HOT_SECTORS : sectors);
	range.count = 1 + below(random, below(random, 6) ? 3 * BLOCK_SECTORS : MAX_REQUEST);
	if (!below(random, 3)) {
		range.first -= range.first % BLOCK_SECTORS;
		range.count += -range.count % BLOCK_SECTORS;
	}
	if (range.count > sectors - range.first)
		range.count = sectors - range.first;
	return range;
}

static void *work(void *argument)
{
	struct worker *worker = argument;
	struct range range = { 0, 0 };
	enum kind kind = READ;

	while (!stop && requests++ < max_requests) {
		size_t draw = below(&worker->random, 1000);

		/* Streams set off read-ahead and the sequential cutoff. */
		if (range.count && kind <= WRITE && range.first + 2 * range.count <= sectors &&
		    worker->index % 4 == 0 && below(&worker->random, 8)) {
			range.first += range.count;
		} else {
			range = random_range(&worker->random);
			for (kind = 0; draw >= kinds[kind].per_mille; kind++)
				draw -= kinds[kind].per_mille;
		}

		if (kind == READ)
			do_read(worker, range);
		else if (kind == FLUSH)
			do_flush(worker, !below(&worker->random, 4));
		else
			do_write(worker, kind, range);
		done[kind]++;
	}
	return NULL;
}

static void get(const char *file, char *text, size_t size)
{
	int fd = openat(sysfs, file, O_RDONLY);
	ssize_t length = fd < 0 ? -1 : read(fd, text, size - 1);

	if (length <= 0)
		err(2, "%s", file);
	text[length] = '\0';
	close(fd);
}

static double get_number(const char *file)
{
	char text[32];

	get(file, text, sizeof(text));
	return atof(text);
}

static void put_number(const char *file, size_t value)
{
	char text[32];

	sprintf(text, "%zu", value);
	put(file, text);
}

static void put_any_choice(const char *file, uint64_t *random)
{
	char text[BLOCK], *choices[MAX_CHOICES];
	size_t count = 0;

	get(file, text, sizeof(text));
	for (char *word = strtok(text, " []\n"); word && count < MAX_CHOICES;
	     word = strtok(NULL, " []\n"))
		choices[count++] = word;
	put(file, choices[below(random, count)]);
}

/* Half the time a setting goes back to its usual value. */
static void change_a_number(uint64_t *random)
{
	static const struct {
		const char *file;
		size_t usual, limit;
	} numbers[NUMBERS] = {
		{ "dirty_expire_ms", 30000, 50 },
		{ "readahead_kb", 512, 64 },
		{ "sequential_cutoff", 0, 64 * 1024 },
		{ "max_age_ms", 0, 100 },
		{ "aging_interval_ms", 1000, 20 },
		{ "min_size", 0, MIN_CACHE * BLOCK },
		{ "lru_k_period", 8, 100 },
		{ "dirty_limit_ms", 1000, 100 },
		{ "prefetch", 1, 2 },
	};
	size_t i = below(random, NUMBERS);

	put_number(numbers[i].file,
		   below(random, 2) ? numbers[i].usual : below(random, numbers[i].limit));
}

static void change_something(uint64_t *random)
{
	struct range range = random_range(random);
	char text[48];

	if (switch_compression && !below(random, 16))
		put_any_choice("compress", random);

	switch (below(random, 13)) {
	case 0:
		put("drop", "1");
		break;
	case 1:
		sprintf(text, "%zu %zu", range.first, range.count);
		put("drop", text);
		break;
	case 2:
	case 3:
		put_number("cache_size",
			   (MIN_CACHE + below(random, sectors / BLOCK_SECTORS / 2)) * BLOCK);
		break;
	case 4:
		put_any_choice("policy", random);
		break;
	case 5:
	case 6:
		/* Write-back has the most to go wrong, so it gets most of the time. */
		if (below(random, 2))
			put("mode", "writeback");
		else
			put_any_choice("mode", random);
		break;
	case 7:
		put_number("dirty_ratio", below(random, 101));
		break;
	case 8:
		put_number("dirty_background_ratio", below(random, 101));
		break;
	case 9:
		/* The origin refuses nothing, so nothing may be lost. */
		if (!below(random, 4))
			put("abandon", "1");
		break;
	default:
		change_a_number(random);
	}
}

/* Blocks are compressed and evicted between two readings, so one good pair of them will do. */
static long plain_blocks(long capacity)
{
	long plain = LONG_MAX;

	for (int try = 0; try < 100 && plain > capacity; try++)
		plain = get_number("stats/cached_blocks") - get_number("stats/compressed_blocks");
	return plain;
}

/* Called by the thread that resizes, so no resize is under way. */
static void check_counters(void)
{
	unsigned long capacity = get_number("cache_size") / BLOCK;
	unsigned long ended = blocks_ended;
	unsigned long cached = get_number("stats/cached_blocks");
	unsigned long dirty = get_number("stats/dirty_blocks");
	/* Only these can have become dirty between the two readings. */
	unsigned long written = blocks_begun - ended;
	double ratio = get_number("stats/hit_ratio");

	if (switch_compression && plain_blocks(capacity) > (long)capacity)
		violation("more blocks are plain than the %lu that there is room for", capacity);
	if (switch_compression)
		return;

	if (dirty > cached + written)
		violation("%lu blocks are dirty, of %lu cached and %lu being written",
			  dirty, cached, written);
	if (cached > capacity)
		violation("%lu blocks are cached, with room for %lu", cached, capacity);
	if (ratio < 0 || ratio > 100)
		violation("hit_ratio is %.2f", ratio);
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

/* A slow machine needs longer than -t to draw the rare ones. */
static bool every_kind_done(void)
{
	for (int kind = 0; kind < KINDS; kind++)
		if (!done[kind])
			return false;
	return true;
}

/* Returns the number of changes made. */
static unsigned long steer(void)
{
	uint64_t random = mix(mix(seed) + MAX_THREADS);
	double deadline = now() + seconds;
	unsigned long changes = 0;

	while (requests < max_requests && (!seconds || now() < deadline || !every_kind_done())) {
		usleep(below(&random, 30000));
		check_counters();
		change_something(&random);
		check_counters();
		changes++;
	}
	stop = true;
	return changes;
}

static void check_at_rest(struct worker *worker)
{
	uint64_t *stored = allocate(sectors * SECTOR);
	struct range all = { 0, sectors };

	do_flush(worker, false);
	if (get_number("stats/dirty_blocks"))
		violation("%s is not 0 after the last flush", "dirty_blocks");

	/* Of two writes that raced, the cache and the origin must have kept the same. */
	do_read(worker, all);
	read_range(origin, stored, all);
	for (size_t i = 0; i < sectors; i++)
		if (memcmp(worker->data + i * WORDS, stored + i * WORDS, SECTOR))
			violation("at the end: cache and origin differ in sector %zu", i);
	free(stored);
}

static void explain(void)
{
	errx(2, "usage: model [OPTION...] DEVICE SYSFS_FOLDER ORIGIN\n"
	     "  -s SEED      default: random\n"
	     "  -t SECONDS   default 10; 0 is no limit\n"
	     "  -n REQUESTS  default: no limit\n"
	     "  -j THREADS   default 8, at most %d\n"
	     "  -r           look at the origin only at the end\n"
	     "  -z           switch compression too", MAX_THREADS);
}

static unsigned long number(const char *word)
{
	char *end;
	unsigned long value = strtoul(word, &end, 10);

	if (*word < '0' || *word > '9' || *end)
		explain();
	return value;
}

static int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(2, "%s", path);
	return fd;
}

static void parse_arguments(int argc, char **argv)
{
	int option;

	seed = mix(time(NULL) ^ (uint64_t)(now() * 1e9)) % 1000000000;
	while ((option = getopt(argc, argv, "s:t:n:j:rz")) != -1) {
		if (option == 's')
			seed = number(optarg);
		else if (option == 't')
			seconds = number(optarg);
		else if (option == 'n')
			max_requests = number(optarg);
		else if (option == 'j')
			threads = number(optarg);
		else if (option == 'r')
			spare_origin = true;
		else if (option == 'z')
			switch_compression = true;
		else
			explain();
	}
	if (argc - optind != 3 || !threads || threads > MAX_THREADS)
		explain();

	device = open_or_die(argv[optind], O_RDWR | O_DIRECT | O_EXCL);
	sysfs = open_or_die(argv[optind + 1], O_DIRECTORY);
	origin = open_or_die(argv[optind + 2], O_RDONLY | O_DIRECT);
	sectors = lseek(device, 0, SEEK_END) / SECTOR;
	if (sectors < 2048 || sectors > 131072)
		errx(2, "the device must have 1 to 64 MiB: each flush is checked on all of it");
}

int main(int argc, char **argv)
{
	static struct worker workers[MAX_THREADS];
	unsigned long changes;

	parse_arguments(argc, argv);
	printf("seed %lu\n", seed);
	fflush(stdout);

	model.superseded = allocate(sectors * sizeof(struct front));
	model.zeroed = allocate(sectors * sizeof(struct front));
	for (size_t i = 0; i < threads; i++) {
		workers[i].index = i;
		workers[i].random = mix(mix(seed) + i);
		workers[i].data = allocate(sectors * SECTOR);
		workers[i].limits = allocate(sectors * sizeof(struct front));
		if (syscall(SYS_io_setup, 1, &workers[i].aio))
			err(2, "io_setup");
	}
	do_write(workers, WRITE, (struct range){ 0, sectors });
	do_flush(workers, true);

	for (size_t i = 0; i < threads; i++)
		if (pthread_create(&workers[i].thread, NULL, work, &workers[i]))
			errx(2, "cannot start a thread");
	changes = steer();
	for (size_t i = 0; i < threads; i++)
		pthread_join(workers[i].thread, NULL);
	check_at_rest(workers);

	for (enum kind kind = 0; kind < KINDS; kind++)
		printf("%s %lu\n", kinds[kind].name, (unsigned long)done[kind]);
	printf("changes %lu\n", changes);
	return 0;
}
