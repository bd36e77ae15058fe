/* SPDX-License-Identifier: GPL-2.0 */
/* The list operations that the code shared with the module uses, for user space. */
#ifndef COMMON_LIST_SHIM_H
#define COMMON_LIST_SHIM_H

#include "kernel_shim.h"

struct list_head {
	struct list_head *next, *prev;
};

static inline void list_join(struct list_head *left, struct list_head *right)
{
	left->next = right;
	right->prev = left;
}

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	list_join(head, head);
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline void list_add(struct list_head *item, struct list_head *after)
{
	list_join(item, after->next);
	list_join(after, item);
}

static inline void list_add_tail(struct list_head *item, struct list_head *head)
{
	list_add(item, head->prev);
}

static inline void list_del(struct list_head *item)
{
	list_join(item->prev, item->next);
}

static inline void list_replace(struct list_head *old, struct list_head *item)
{
	list_add(item, old);
	list_del(old);
}

static inline void list_move(struct list_head *item, struct list_head *after)
{
	list_del(item);
	list_add(item, after);
}

static inline void list_move_tail(struct list_head *item, struct list_head *head)
{
	list_del(item);
	list_add_tail(item, head);
}

static inline void list_rotate_to_front(struct list_head *item, struct list_head *head)
{
	list_move_tail(head, item);
}

static inline void list_splice_tail_init(struct list_head *from, struct list_head *to)
{
	if (list_empty(from))
		return;
	list_join(to->prev, from->next);
	list_join(from->prev, to);
	INIT_LIST_HEAD(from);
}

#define list_entry(link, type, member)		container_of(link, type, member)
#define list_first_entry(head, type, member)	container_of((head)->next, type, member)
#define list_first_entry_or_null(head, type, member) \
	({ struct list_head *h__ = (head); \
	   list_empty(h__) ? NULL : list_entry(h__->next, type, member); })
#define list_last_entry(head, type, member)	container_of((head)->prev, type, member)

/* Point *@to at the entry that holds the link @at.  Always true. */
#define take_entry(to, at, member) \
	({ __auto_type to_ = (to); *to_ = container_of(at, typeof(**to_), member); true; })

#define list_for_each_entry(item, head, member)				\
	for (struct list_head *end_ = (head), *at_ = end_->next;	\
	     at_ != end_ && take_entry(&(item), at_, member); at_ = at_->next)

#endif
