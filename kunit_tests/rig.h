/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A cache over a disk in memory whose bios a test can hold back, carry out and
 * answer one by one, so that a race happens in a fixed order.
 *
 * Every sector holds one byte value throughout; sector N starts out as N.
 */
#ifndef RC_TEST_RIG_H
#define RC_TEST_RIG_H

#include <kunit/test.h>

#include "../kmod/cache/compressed/compression.h"
#include "../kmod/cache/range.h"
#include "../kmod/cache/reclaim.h"
#include "../kmod/cache/reshape.h"
#include "../kmod/io/device.h"
#include "../kmod/io/submit.h"

#define RIG_BLOCKS	1024
#define RIG_CAPACITY	64
#define BLOCK(n)	((n) * PAGE_SECTORS)

struct rig {
	struct kunit *test;
	struct rc_io io;
	struct gendisk *disk;
	u8 *data;
	struct list_head ops;
	unsigned short ioprio;		/* of the ops */
	u32 request_ns, block_ns;	/* the prices that each op finds, whatever was measured */

	spinlock_t lock;	/* protects the rest */
	struct bio_list held;
	bool holding;
	blk_status_t status;	/* of the bios that are not held */
	blk_status_t flush_status;	/* of flushes, if that is OK */
	sector_t bad_start, bad_end;	/* writes that touch these fail */
	bool fails_slowly;		/* as if each of those had taken a minute */
	unsigned int reads, writes, flushes;
};

/* A caller's bio. */
struct op {
	struct list_head list;
	struct rc_request request;
	struct completion done;
	struct bio *bio;
	u8 *buffer;
	unsigned int sectors;
};

/* For struct kunit_suite; test->priv is the rig. */
int rig_suite_init(struct kunit_suite *suite);
void rig_suite_exit(struct kunit_suite *suite);
int rig_init(struct kunit *test);
void rig_exit(struct kunit *test);

#define RIG_SUITE(suite_name, cases)					\
	{ .name = suite_name, .test_cases = cases,			\
	  .suite_init = rig_suite_init, .suite_exit = rig_suite_exit,	\
	  .init = rig_init, .exit = rig_exit }

void origin_hold(struct rig *rig);
void origin_release(struct rig *rig);
struct bio *origin_next(struct rig *rig, enum req_op op);
bool origin_quiet(struct rig *rig);
void origin_execute(struct rig *rig, struct bio *bio);
void origin_finish(struct rig *rig, struct bio *bio);
u8 origin_byte(struct rig *rig, sector_t sector);

struct op *op_start(struct rig *rig, blk_opf_t opf, sector_t sector, unsigned int sectors, u8 byte);
bool op_done(struct op *op);
blk_status_t op_wait(struct rig *rig, struct op *op);
int op_byte(struct op *op, unsigned int sector);

/* For a test that makes thousands.  Others leave that to rig_exit(). */
void op_free(struct rig *rig, struct op *op);

/* These wait, and expect success.  rig_read() returns op_byte() of one sector. */
int rig_read(struct rig *rig, sector_t sector);
void rig_write(struct rig *rig, sector_t sector, unsigned int sectors, u8 byte);

static inline u64 rig_counter(struct rig *rig, enum rc_counter counter)
{
	return rc_counters_read(&rig->io.cache.counters, counter);
}

static inline struct rig *writeback_rig(struct kunit *test)
{
	struct rig *rig = test->priv;

	/* Nothing is written unless a test asks for it. */
	rc_writeback_set_limits(&rig->io.writeback, 2 * RIG_CAPACITY, 2 * RIG_CAPACITY);
	rc_writeback_set_expiry(&rig->io.writeback, 3600 * MSEC_PER_SEC);
	rc_io_set_mode(&rig->io, RC_WRITEBACK);
	return rig;
}

static inline struct op *start_flush(struct rig *rig)
{
	return op_start(rig, REQ_OP_WRITE | REQ_PREFLUSH, 0, 0, 0);
}

static inline unsigned long dirty(struct rig *rig)
{
	return rc_dirty_count(&rig->io.cache);
}

static inline void ignore_outcome(struct rc_flush *flush, blk_status_t status)
{
}

#endif
