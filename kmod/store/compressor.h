/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Compressing one page at a time, with the kernel's crypto API.  That finds the
 * compressor at run time, so the module loads on a kernel that has none.
 */
#ifndef RC_STORE_COMPRESSOR_H
#define RC_STORE_COMPRESSOR_H

#include <linux/cache.h>
#include <linux/spinlock.h>

#include "algorithm.h"

/* How a page is stored. */
enum rc_encoding {
	RC_COMPRESSED,
	RC_SAME_FILLED,		/* the one word that it repeats */
	RC_RAW,			/* it does not compress */
};

/* What it takes to work on one page. */
struct rc_codec {
	struct acomp_req *request;
	void *plain;		/* a page */
	void *encoded;		/* another, of which length bytes count */
	unsigned int length;
	enum rc_encoding encoding;
	spinlock_t lock;	/* held by the user of a decoder; a shard's lock nests inside */
} ____cacheline_aligned_in_smp;

/* All caches share one for each algorithm, since its working memory can be megabytes. */
struct rc_compressor;

/*
 * May block, and load a module, unless someone has got it already.  Returns an error
 * pointer on failure, which rc_compressor_error() puts into words.
 */
struct rc_compressor *rc_compressor_get(enum rc_algorithm algorithm);
const char *rc_compressor_error(int err);

/* @compressor may be NULL.  May block. */
void rc_compressor_put(struct rc_compressor *compressor);

/* Before this module is unloaded.  May block. */
void rc_compressors_exit(void);

/* @codec is zeroed.  May block.  Returns 0 or -ENOMEM; call rc_codec_exit() either way. */
int rc_codec_init(struct rc_codec *codec, struct rc_compressor *compressor);
void rc_codec_exit(struct rc_codec *codec);

/* The codec with which this CPU is to decode.  Others may have the same. */
struct rc_codec *rc_compressor_decoder(struct rc_compressor *compressor);

/* From plain to encoded.  Neither blocks, but both need interrupts on. */
void rc_encode(struct rc_codec *codec);

/* From encoded to @page.  Returns false if that does not give exactly one page. */
bool rc_decode(struct rc_codec *codec, void *page);

#endif
