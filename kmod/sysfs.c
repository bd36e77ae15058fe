// SPDX-License-Identifier: GPL-2.0
/*
 * /sys/block/dm-N/ramcache/.  The files are made from the tables of settings,
 * actions, figures and policies.
 *
 * Removing a folder waits for the reads and writes in progress there, and turns
 * later ones away.  That is all that keeps them from a dead instance.
 */
#include <linux/kobject.h>
#include <linux/slab.h>

#include "ramcache.h"

/* sysfs cuts a long write into pages, each of which would pass for a command. */
#define RC_MAX_WRITE 256

/* A kind of folder: a file for each name, all read by one function. */
struct folder_kind {
	const char *name;
	int parent;		/* index in folder_kinds[]; the first has the disk's */
	const char *(*file_name)(unsigned int index);
	int (*print)(struct ramcache *rc, unsigned int index, char *buffer, size_t size);
};

struct folder {
	struct kobject kobj;
	struct ramcache *rc;
	const struct folder_kind *kind;
	struct attribute files[];
};

static int print_setting(struct ramcache *rc, unsigned int id, char *buffer, size_t size)
{
	const char *(*choice)(unsigned int index) = rc_settings[id].choice;
	u64 chosen = READ_ONCE(rc->config.value[id]);
	unsigned int i;
	int used = 0;

	if (!choice)
		return rc_setting_print(&rc->config, id, buffer, size);

	for (i = 0; choice(i); i++)
		used += scnprintf(buffer + used, size - used, i == chosen ? "%s[%s]" : "%s%s",
				  i ? " " : "", choice(i));
	return used;
}

/* The top folder has these files that are only read, and then the commands. */
static const struct {
	const char *name;
	int (*print)(struct ramcache *rc, char *buffer, size_t size);
} states[] = {
	{ "active_policy", rc_active_policy_print },
	{ "origin_state", rc_origin_state_print },
};

static const char *top_file_name(unsigned int index)
{
	if (index < ARRAY_SIZE(states))
		return states[index].name;
	return rc_command_name(index - ARRAY_SIZE(states));
}

static int print_top_file(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	if (index < ARRAY_SIZE(states))
		return states[index].print(rc, buffer, size);
	return print_setting(rc, index - ARRAY_SIZE(states), buffer, size);
}

static int print_by_policy(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	return rc_estimate_print(rc_estimator_read(&rc->io.cache.estimator, index), buffer, size);
}

static int print_by_size(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	return print_by_policy(rc, RC_ESTIMATE_OF_SIZE(index), buffer, size);
}

static const char *recent_file_name(unsigned int index)
{
	return index ? NULL : "hit_ratio";
}

static int print_recent(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	return rc_estimate_print(rc_estimator_recent_hit_ratio(&rc->io.cache.estimator), buffer,
				 size);
}

static int print_recent_policy(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	return rc_estimate_print(rc_estimator_read_recent(&rc->io.cache.estimator, index), buffer,
				 size);
}

static int print_recent_size(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	return print_recent_policy(rc, RC_ESTIMATE_OF_SIZE(index), buffer, size);
}

enum { TOP, STATS, ESTIMATES, BY_SIZE, BY_POLICY, RECENT, RECENT_BY_SIZE, RECENT_BY_POLICY };

static const struct folder_kind folder_kinds[] = {
	[TOP] = { "ramcache", TOP, top_file_name, print_top_file },
	[STATS] = { "stats", TOP, rc_stat_name, rc_stat_print },
	[ESTIMATES] = { "estimates", TOP },
	[BY_SIZE] = { "by_size", ESTIMATES, rc_shadow_size_name, print_by_size },
	[BY_POLICY] = { "by_policy", ESTIMATES, rc_policy_name, print_by_policy },
	[RECENT] = { "recent", TOP, recent_file_name, print_recent },
	[RECENT_BY_SIZE] = { "by_size", RECENT, rc_shadow_size_name, print_recent_size },
	[RECENT_BY_POLICY] = { "by_policy", RECENT, rc_policy_name, print_recent_policy },
};

struct rc_sysfs {
	struct folder *folders[ARRAY_SIZE(folder_kinds)];
};

static umode_t file_mode(const struct folder_kind *kind, unsigned int index)
{
	if (kind != &folder_kinds[TOP] || index < ARRAY_SIZE(states))
		return 0444;
	return index - ARRAY_SIZE(states) < RC_NR_SETTINGS ? 0644 : 0200;
}

static ssize_t show_file(struct kobject *kobj, struct attribute *file, char *buffer)
{
	struct folder *folder = container_of(kobj, struct folder, kobj);
	int used = folder->kind->print(folder->rc, file - folder->files, buffer, PAGE_SIZE - 1);

	buffer[used] = '\n';
	return used + 1;
}

static ssize_t store_file(struct kobject *kobj, struct attribute *file, const char *buffer,
			  size_t length)
{
	struct folder *folder = container_of(kobj, struct folder, kobj);
	char *line, **argv;
	int argc, err;

	if (length > RC_MAX_WRITE) {
		DMERR("%s: %s: the value is too long; allowed: up to %d bytes", folder->rc->io.name,
		      file->name, RC_MAX_WRITE);
		return -EINVAL;
	}

	line = kasprintf(GFP_NOIO, "%s %s", file->name, buffer);
	argv = line ? argv_split(GFP_NOIO, line, &argc) : NULL;
	kfree(line);
	if (!argv)
		return -ENOMEM;

	/* A message may name an action alone, but an unset variable must not cost data. */
	if (argc == 1 && !strcmp(file->name, "abandon")) {
		DMERR("%s: abandon: the value is empty; allowed: 1", folder->rc->io.name);
		err = -EINVAL;
	} else {
		err = rc_command(folder->rc, argc, argv, NULL, 0);
	}
	argv_free(argv);
	return err ?: length;
}

static void release_folder(struct kobject *kobj)
{
	kfree(container_of(kobj, struct folder, kobj));
}

static const struct sysfs_ops folder_ops = {
	.show = show_file,
	.store = store_file,
};

static const struct kobj_type folder_type = {
	.sysfs_ops = &folder_ops,
	.release = release_folder,
};

static int add_folder(struct ramcache *rc, unsigned int index, struct kobject *parent)
{
	const struct folder_kind *kind = &folder_kinds[index];
	unsigned int count = 0, i;
	struct folder *folder;
	int err;

	while (kind->file_name && kind->file_name(count))
		count++;

	folder = kzalloc(struct_size(folder, files, count), GFP_KERNEL);
	if (!folder)
		return -ENOMEM;
	folder->rc = rc;
	folder->kind = kind;
	rc->sysfs->folders[index] = folder;

	err = kobject_init_and_add(&folder->kobj, &folder_type, parent, "%s", kind->name);
	for (i = 0; !err && i < count; i++) {
		sysfs_attr_init(&folder->files[i]);
		folder->files[i].name = kind->file_name(i);
		folder->files[i].mode = file_mode(kind, i);
		err = sysfs_create_file(&folder->kobj, &folder->files[i]);
	}
	return err;
}

int rc_sysfs_add(struct ramcache *rc)
{
	struct kobject *disk = &disk_to_dev(dm_disk(rc->md))->kobj;
	unsigned int i;
	int err = 0;

	rc->sysfs = kzalloc(sizeof(*rc->sysfs), GFP_KERNEL);
	if (!rc->sysfs)
		return -ENOMEM;

	for (i = 0; !err && i < ARRAY_SIZE(folder_kinds); i++)
		err = add_folder(rc, i, i ? &rc->sysfs->folders[folder_kinds[i].parent]->kobj :
					    disk);
	if (err)
		rc_sysfs_remove(rc);
	return err;
}

void rc_sysfs_remove(struct ramcache *rc)
{
	int i;

	if (!rc->sysfs)
		return;

	for (i = ARRAY_SIZE(folder_kinds) - 1; i >= 0; i--) {
		struct folder *folder = rc->sysfs->folders[i];

		if (folder) {
			kobject_del(&folder->kobj);
			kobject_put(&folder->kobj);
		}
	}
	kfree(rc->sysfs);
	rc->sysfs = NULL;
}
