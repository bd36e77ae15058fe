// SPDX-License-Identifier: GPL-2.0
/*
 * A log's frame keeps the form of a block, with its gate closed, since a lockless
 * search may still come by.  Its node links it into the log, and holds the offsets
 * between which entries begin.  The end is past the page if the last one spills over.
 */
#include <linux/rculist.h>

#include "log.h"

static struct rc_entry *entry_at(struct rc_block *frame, unsigned int offset)
{
	return rc_frame_data(frame) + offset;
}

static unsigned int data_in_first_frame(const struct rc_entry *entry)
{
	return min_t(unsigned int, entry->length,
		     PAGE_SIZE - offset_in_page(entry) - sizeof(*entry));
}

void rc_entry_load(struct rc_entry *entry, struct rc_codec *codec)
{
	unsigned int part = data_in_first_frame(entry);
	struct rc_block *frame;

	codec->encoding = entry->encoding;
	codec->length = entry->length;
	memcpy(codec->encoded, entry->data, part);
	if (part == entry->length)
		return;

	frame = list_next_entry(rc_block_of_page(virt_to_page(entry)), node.list);
	memcpy(codec->encoded + part, rc_frame_data(frame), entry->length - part);
}

/* The frame in which the next entry can begin, or NULL if that takes a new one. */
static struct rc_block *head_with_room(struct rc_entry_log *log)
{
	struct rc_block *head = list_last_entry(&log->frames, struct rc_block, node.list);

	if (!log->nr_frames || head->node.entries_end + sizeof(struct rc_entry) > PAGE_SIZE)
		return NULL;
	return head;
}

unsigned int rc_entry_log_frames_needed(struct rc_entry_log *log, unsigned int length)
{
	struct rc_block *head = head_with_room(log);

	return !head + ((head ? head->node.entries_end : 0) + rc_entry_size(length) > PAGE_SIZE);
}

static struct rc_block *add_frame(struct rc_entry_log *log, struct rc_block *frame, u32 offset)
{
	WRITE_ONCE(frame->node.first_entry, offset);
	frame->node.entries_end = offset;
	list_add_tail(&frame->node.list, &log->frames);
	log->nr_frames++;
	return frame;
}

struct rc_entry *rc_entry_log_append(struct rc_entry_log *log, const struct rc_codec *codec,
				     struct rc_block **frames)
{
	struct rc_block *head = head_with_room(log) ?: add_frame(log, *frames++, 0);
	struct rc_entry *entry = entry_at(head, head->node.entries_end);
	unsigned int part;

	*entry = (struct rc_entry) { .length = codec->length, .encoding = codec->encoding };
	part = data_in_first_frame(entry);
	memcpy(entry->data, codec->encoded, part);

	log->bytes += rc_entry_size(codec->length);
	head->node.entries_end += rc_entry_size(codec->length);
	if (head->node.entries_end > PAGE_SIZE)
		memcpy(rc_frame_data(add_frame(log, *frames, head->node.entries_end - PAGE_SIZE)),
		       codec->encoded + part, codec->length - part);
	return entry;
}

static struct rc_block *tail_frame(struct rc_entry_log *log)
{
	return list_first_entry_or_null(&log->frames, struct rc_block, node.list);
}

struct rc_entry *rc_entry_log_tail(struct rc_entry_log *log)
{
	struct rc_block *tail = tail_frame(log);

	return tail ? entry_at(tail, tail->node.first_entry) : NULL;
}

unsigned int rc_entry_log_pop(struct rc_entry_log *log, struct rc_block *frames[RC_MAX_NEW_FRAMES])
{
	unsigned int size = rc_entry_size(rc_entry_log_tail(log)->length), count = 0;
	struct rc_block *tail = tail_frame(log);

	log->bytes -= size;
	log->garbage -= size;
	WRITE_ONCE(tail->node.first_entry, tail->node.first_entry + size);

	/* The second may have held nothing but the end of this entry. */
	for (; tail && tail->node.first_entry == tail->node.entries_end; tail = tail_frame(log)) {
		list_del(&tail->node.list);
		log->nr_frames--;
		frames[count++] = tail;
	}
	return count;
}

void rc_entry_log_move_frame(struct rc_block *from, struct rc_block *to)
{
	struct rc_entry *entry;
	unsigned int offset;

	copy_page(rc_frame_data(to), rc_frame_data(from));
	WRITE_ONCE(to->node.first_entry, from->node.first_entry);
	to->node.entries_end = from->node.entries_end;
	list_replace(&from->node.list, &to->node.list);

	for (offset = from->node.first_entry; offset < from->node.entries_end;
	     offset += rc_entry_size(entry->length)) {
		entry = entry_at(from, offset);
		if (!rc_entry_is_garbage(entry))
			hlist_replace_rcu(&entry->link, &entry_at(to, offset)->link);
	}
}
