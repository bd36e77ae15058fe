// SPDX-License-Identifier: GPL-2.0
#include <crypto/acompress.h>
#include <linux/mutex.h>
#include <linux/scatterlist.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>
#include <linux/wait_bit.h>

#include "../compat.h"
#include "compressor.h"

/* A decoder can take megabytes, so beyond this number they are shared. */
#define RC_UNSHARED_DECODERS	16U
#define RC_CPUS_PER_DECODER	4

#define RC_MODPROBE_TIMEOUT	(15 * HZ)

/* The mask rules out accelerators, which a read would have to sleep for. */
#define RC_SYNCHRONOUS		CRYPTO_ALG_ASYNC

/* A smaller saving is not worth the time that it takes to decompress. */
#define RC_MAX_COMPRESSED	(PAGE_SIZE - PAGE_SIZE / 16)

#define RC_PAGE_WORDS		(PAGE_SIZE / sizeof(unsigned long))

/* As a module of its own it would have to be loaded before this one. */
#define RC_HAVE_ACOMP		IS_BUILTIN(CONFIG_CRYPTO_ACOMP2)

struct rc_compressor {
	struct crypto_acomp *transform;
	struct rc_codec *decoders;
	unsigned int nr_decoders;
	unsigned int users;
};

static DEFINE_MUTEX(compressors_lock);
static struct rc_compressor compressors[RC_NR_ALGORITHMS];

/* A bit for each algorithm. */
static unsigned long sought, found;

static void seek_algorithms(struct work_struct *work)
{
	enum rc_algorithm algorithm;

	for (algorithm = 0; algorithm < RC_NR_ALGORITHMS; algorithm++) {
		if (!test_bit(algorithm, &sought))
			continue;
		assign_bit(algorithm, &found, RC_HAVE_ACOMP &&
			   crypto_has_acomp(rc_algorithm_name(algorithm), 0, RC_SYNCHRONOUS));
		clear_and_wake_up_bit(algorithm, &sought);
	}
}

static DECLARE_WORK(seeker, seek_algorithms);

/*
 * modprobe may be reading a device whose suspend or resume waits for the caller's
 * message to end.  So a worker waits for modprobe, and the caller can give up.
 */
static int load_algorithm(enum rc_algorithm algorithm)
{
	set_bit(algorithm, &sought);
	queue_work(system_dfl_wq, &seeker);
	if (wait_on_bit_timeout(&sought, algorithm, TASK_KILLABLE, RC_MODPROBE_TIMEOUT))
		return -ETIMEDOUT;
	return test_bit(algorithm, &found) ? 0 : -ENOENT;
}

void rc_compressors_exit(void)
{
	flush_work(&seeker);
}

int rc_codec_init(struct rc_codec *codec, struct rc_compressor *compressor)
{
	spin_lock_init(&codec->lock);
	codec->plain = (void *)__get_free_page(GFP_KERNEL);
	codec->encoded = (void *)__get_free_page(GFP_KERNEL);
	if (RC_HAVE_ACOMP)
		codec->request = acomp_request_alloc(compressor->transform);
	return codec->plain && codec->encoded && codec->request ? 0 : -ENOMEM;
}

void rc_codec_exit(struct rc_codec *codec)
{
	if (RC_HAVE_ACOMP && codec->request)
		acomp_request_free(codec->request);
	free_page((unsigned long)codec->plain);
	free_page((unsigned long)codec->encoded);
}

static void close_compressor(struct rc_compressor *compressor)
{
	unsigned int i;

	lockdep_assert_held(&compressors_lock);
	for (i = 0; compressor->decoders && i < compressor->nr_decoders; i++)
		rc_codec_exit(&compressor->decoders[i]);
	kfree(compressor->decoders);
	if (RC_HAVE_ACOMP)
		crypto_free_acomp(compressor->transform);
}

/* Takes over @transform. */
static int open_compressor(struct rc_compressor *compressor, struct crypto_acomp *transform)
{
	unsigned int i;
	int err;

	lockdep_assert_held(&compressors_lock);
	compressor->transform = transform;
	compressor->nr_decoders = max(min(nr_cpu_ids, RC_UNSHARED_DECODERS),
				      num_online_cpus() / RC_CPUS_PER_DECODER);
	compressor->decoders = kcalloc(compressor->nr_decoders, sizeof(struct rc_codec),
				       GFP_KERNEL);
	err = compressor->decoders ? 0 : -ENOMEM;
	for (i = 0; !err && i < compressor->nr_decoders; i++)
		err = rc_codec_init(&compressor->decoders[i], compressor);
	if (err)
		close_compressor(compressor);
	return err;
}

static bool get_if_open(struct rc_compressor *compressor)
{
	bool is_open;

	mutex_lock(&compressors_lock);
	is_open = compressor->users;
	compressor->users += is_open;
	mutex_unlock(&compressors_lock);
	return is_open;
}

static struct rc_compressor *get_compressor(enum rc_algorithm algorithm)
{
	struct rc_compressor *compressor = &compressors[algorithm];
	struct crypto_acomp *transform;
	int err;

	if (!RC_HAVE_ACOMP)
		return ERR_PTR(-ENOENT);
	if (RC_ZSTD_IS_UNSAFE && algorithm == RC_ZSTD)
		return ERR_PTR(-EOPNOTSUPP);
	if (get_if_open(compressor))
		return compressor;

	err = load_algorithm(algorithm);
	if (err)
		return ERR_PTR(err);

	transform = crypto_alloc_acomp(rc_algorithm_name(algorithm), 0, RC_SYNCHRONOUS);
	if (IS_ERR(transform))
		return ERR_PTR(PTR_ERR(transform) == -ENOMEM ? -ENOMEM : -ENOENT);

	mutex_lock(&compressors_lock);
	if (compressor->users)
		crypto_free_acomp(transform);
	else
		err = open_compressor(compressor, transform);
	compressor->users += !err;
	mutex_unlock(&compressors_lock);
	return err ? ERR_PTR(err) : compressor;
}

struct rc_compressor *rc_compressor_get(enum rc_algorithm algorithm)
{
	might_sleep();
	/* Reclaim must not wait for a suspended device, whose resume may need the lock. */
	unsigned int noio = memalloc_noio_save();
	struct rc_compressor *compressor = get_compressor(algorithm);

	memalloc_noio_restore(noio);
	return compressor;
}

const char *rc_compressor_error(int err)
{
	switch (err) {
	case -ENOENT:
		return "the kernel has no such compressor";
	case -EOPNOTSUPP:
		return "this kernel's zstd can crash it (CVE-2025-68262); use lz4, or update it";
	case -ETIMEDOUT:
		return "the compressor's module did not load in time";
	default:
		return "out of memory";
	}
}

void rc_compressor_put(struct rc_compressor *compressor)
{
	might_sleep();
	if (!compressor)
		return;

	mutex_lock(&compressors_lock);
	if (!--compressor->users)
		close_compressor(compressor);
	mutex_unlock(&compressors_lock);
}

struct rc_codec *rc_compressor_decoder(struct rc_compressor *compressor)
{
	return &compressor->decoders[raw_smp_processor_id() % compressor->nr_decoders];
}

/* Returns the length of the output, which has a page of room, or 0 after an error. */
static unsigned int run(struct rc_codec *codec, bool compress, void *from, unsigned int length,
			void *to)
{
	struct acomp_req *request = codec->request;
	struct scatterlist input, output;

	sg_init_one(&input, from, length);
	sg_init_one(&output, to, PAGE_SIZE);
	acomp_request_set_params(request, &input, &output, length, PAGE_SIZE);
	if (!RC_HAVE_ACOMP ||
	    (compress ? crypto_acomp_compress(request) : crypto_acomp_decompress(request)))
		return 0;
	return request->dlen;
}

void rc_encode(struct rc_codec *codec)
{
	const unsigned long *words = codec->plain;

	lockdep_assert_irqs_enabled();
	if (!memcmp(words, words + 1, PAGE_SIZE - sizeof(*words))) {
		codec->encoding = RC_SAME_FILLED;
		codec->length = sizeof(*words);
		memcpy(codec->encoded, words, sizeof(*words));
		return;
	}

	codec->encoding = RC_COMPRESSED;
	codec->length = run(codec, true, codec->plain, PAGE_SIZE, codec->encoded);
	if (!codec->length || codec->length > RC_MAX_COMPRESSED) {
		codec->encoding = RC_RAW;
		codec->length = PAGE_SIZE;
		copy_page(codec->encoded, codec->plain);
	}
}

bool rc_decode(struct rc_codec *codec, void *page)
{
	lockdep_assert_held(&codec->lock);
	lockdep_assert_irqs_enabled();
	if (codec->encoding == RC_COMPRESSED)
		return run(codec, false, codec->encoded, codec->length, page) == PAGE_SIZE;

	if (codec->encoding == RC_SAME_FILLED)
		memset_l(page, *(unsigned long *)codec->encoded, RC_PAGE_WORDS);
	else
		copy_page(page, codec->encoded);
	return true;
}
