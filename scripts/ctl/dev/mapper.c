// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <syslog.h>
#include <unistd.h>

#include "dev/mapper.h"
#include "dev/sysfs.h"

#define NO_UEVENT (-1)

/* Fixed, so that opening it can load the driver. */
#define CONTROL_NUMBER makedev(10, 236)

/* Device-mapper gives its reason for refusing only to the kernel's log. Returns its end, or -1. */
static int kmsg_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (log >= 0)
		lseek(log, 0, SEEK_END);
	return log;
}

/* The text of the next record, which has the form "HEADER;TEXT\nDETAILS". */
static const char *next_message(int log, char *record, size_t size)
{
	ssize_t length;

	do
		length = read(log, record, size - 1);
	while (length < 0 && errno == EPIPE);
	if (length <= 0)
		return NULL;

	record[length] = '\0';
	*strchrnul(record, '\n') = '\0';
	return strchrnul(record, ';');
}

/* Leaves @reason alone if nothing has been logged about @dev since kmsg_open(). */
static void kmsg_find_reason(int log, const struct blockdev *dev, struct text *reason)
{
	char record[8192], sources[3][128];
	size_t best = ARRAY_SIZE(sources);
	const char *message, *rest;

	/* The most precise first. */
	sprintf(sources[0], ";device-mapper: ramcache: %s: ", dev->node);
	sprintf(sources[1], ";device-mapper: table: %u:%u: ", major(dev->number),
		minor(dev->number));
	sprintf(sources[2], ";device-mapper: ioctl: ");

	while ((message = next_message(log, record, sizeof(record)))) {
		for (size_t i = 0; i < ARRAY_SIZE(sources) && i <= best; i++) {
			rest = after_prefix(message, sources[i]);
			if (rest) {
				*reason = printable(rest);
				best = i;
			}
		}
	}
}

static struct text reason;

const char *mapper_reason(void)
{
	return *reason.text ? reason.text : "device-mapper is not available";
}

/* The library's chatter is dropped, since at the lower levels it can quote a table. */
static void keep_first_error(int level, const char *file, int line, int code, const char *format,
			     ...)
{
	va_list args;

	if ((level & LOG_PRIMASK) > LOG_ERR || *reason.text)
		return;
	va_start(args, format);
	vsnprintf(reason.text, sizeof(reason.text), format, args);
	va_end(args);
}

void mapper_make_control_node(void)
{
	mkdir("/dev/mapper", 0755);
	mknod("/dev/mapper/control", S_IFCHR | 0600, CONTROL_NUMBER);
}

/* NULL on failure, which run() accepts. */
static struct dm_task *new_task(int type, const struct blockdev *dev)
{
	struct dm_task *task;

	*reason.text = '\0';
	dm_log_with_errno_init(keep_first_error);
	/* Names come from sysfs, just as the kernel has them. */
	dm_set_name_mangling_mode(DM_STRING_MANGLING_NONE);
	task = dm_task_create(type);
	if (task && !(dm_task_set_name(task, dev->dm_name) && dm_task_secure_data(task))) {
		dm_task_destroy(task);
		return NULL;
	}
	return task;
}

/* Unless @udev_flags is NO_UEVENT, this waits until udev has dealt with the change. */
static int run(struct dm_task *task, const struct blockdev *dev, int udev_flags)
{
	uint_least32_t cookie = 0;
	int log, error = 0;

	if (!task || (udev_flags != NO_UEVENT && !dm_task_set_cookie(task, &cookie, udev_flags)))
		return -EIO;

	log = kmsg_open();
	if (!dm_task_run(task)) {
		error = dm_task_get_errno(task);
		if (error)
			reason = printable(strerror(error));
		kmsg_find_reason(log, dev, &reason);
		error = error ?: EIO;
	}
	if (log >= 0)
		close(log);
	if (udev_flags != NO_UEVENT)
		dm_udev_wait(cookie);
	return -error;
}

/* Run @task if it was @prepared, and free it. */
static int finish(struct dm_task *task, bool prepared, const struct blockdev *dev, int udev_flags)
{
	int error = prepared ? run(task, dev, udev_flags) : -EIO;

	if (task)
		dm_task_destroy(task);
	return error;
}

int table_fetch(struct table *table, const struct blockdev *dev)
{
	int error;

	table->task = new_task(DM_DEVICE_TABLE, dev);
	error = run(table->task, dev, NO_UEVENT);
	if (!error && !(dm_task_get_info(table->task, &table->info) && table->info.exists)) {
		reason = printable(strerror(ENXIO));
		error = -ENXIO;
	}
	if (error)
		table_free(table);
	return error;
}

void table_free(struct table *table)
{
	if (table->task)
		dm_task_destroy(table->task);
	table->task = NULL;
}

bool table_next(const struct table *table, struct segment *segment)
{
	if (segment->type && !segment->next)
		return false;
	segment->next = dm_get_next_target(table->task, segment->next, &segment->start,
					   &segment->length, &segment->type, &segment->arguments);
	return segment->type;
}

bool table_equal(const struct table *a, const struct table *b)
{
	struct segment in_a = {}, in_b = {};

	while (table_next(a, &in_a))
		if (!table_next(b, &in_b) || in_a.length != in_b.length ||
		    strcmp(in_a.type, in_b.type) || strcmp(in_a.arguments, in_b.arguments))
			return false;
	return !table_next(b, &in_b) && a->info.read_only == b->info.read_only;
}

int mapper_create(struct blockdev *dev, const char *name, const char *uuid)
{
	struct dm_task *task;
	struct dm_info info;
	int error;

	*dev = (struct blockdev) {};
	blockdev_set_dm_name(dev, name);
	task = new_task(DM_DEVICE_CREATE, dev);
	if (!task)
		return -EIO;

	error = dm_task_set_uuid(task, uuid) ? run(task, dev, NO_UEVENT) : -EIO;
	if (!error && dm_task_get_info(task, &info)) {
		dev->number = makedev(info.major, info.minor);
		sprintf(dev->node, "dm-%u", info.minor);
	}
	if (error == -EBUSY)
		reason = printable("the name or its UUID is taken; \"dmsetup info -c\" lists them");
	dm_task_destroy(task);
	return error;
}

static void report_refusal(const struct blockdev *dev)
{
	alert("the kernel refused the table of %s: %s", dev->shown, mapper_reason());
}

int mapper_load_copy(const struct blockdev *dev, const struct table *table)
{
	struct dm_task *task = new_task(DM_DEVICE_RELOAD, dev);
	bool prepared = task && (!table->info.read_only || dm_task_set_ro(task));
	struct segment segment = {};
	int error;

	while (prepared && table_next(table, &segment))
		prepared = dm_task_add_target(task, segment.start, segment.length, segment.type,
					      segment.arguments);
	error = finish(task, prepared, dev, NO_UEVENT);
	if (error)
		report_refusal(dev);
	return error;
}

int mapper_load_line(const struct blockdev *dev, __u64 sectors, const char *arguments,
		     bool read_only)
{
	struct dm_task *task = new_task(DM_DEVICE_RELOAD, dev);
	bool prepared = task && (!read_only || dm_task_set_ro(task)) &&
			dm_task_add_target(task, 0, sectors, "ramcache", arguments);
	int error = finish(task, prepared, dev, NO_UEVENT);

	if (error && access("/sys/module/dm_ramcache", F_OK))
		fail_on(dev,
			"cannot be cached: the module dm-ramcache is missing; install dm-ramcache-dkms and this kernel's headers, or see what \"modprobe dm-ramcache\" says");
	else if (error)
		report_refusal(dev);
	return error;
}

int mapper_load_cache(const struct blockdev *dev, const struct blockdev *origin,
		      const struct cache_spec *spec)
{
	const struct settings *settings = &spec->settings;
	char line[sizeof(settings->item) + 128], *end = line;

	/* By number: a path may hold spaces, and may lead elsewhere by now. */
	end += sprintf(end, "%u:%u 0 %llu %u", major(origin->number), minor(origin->number),
		       spec->size, 2 * settings->count);
	for (unsigned int i = 0; i < settings->count; i++)
		end += sprintf(end, " %s %s", settings->item[i].key, settings->item[i].value);
	return mapper_load_line(dev, sysfs_number(origin->node, "size"), line, spec->read_only);
}

int mapper_clear(const struct blockdev *dev)
{
	return finish(new_task(DM_DEVICE_CLEAR, dev), true, dev, NO_UEVENT);
}

int mapper_resume(const struct blockdev *dev, unsigned int udev_flags)
{
	struct dm_task *task = new_task(DM_DEVICE_RESUME, dev);

	/* The content stays the same, so a filesystem need not be frozen. */
	return finish(task, task && dm_task_skip_lockfs(task), dev, udev_flags);
}

int mapper_remove(const struct blockdev *dev)
{
	struct dm_task *task = new_task(DM_DEVICE_REMOVE, dev);

	/* udev may have it open for a moment. */
	return finish(task, task && dm_task_retry_remove(task), dev, 0);
}

void mapper_discard(const struct blockdev *dev)
{
	struct blockdev still;

	if (mapper_remove(dev) && blockdev_by_dm_name(&still, dev->dm_name))
		alert("%s is left over (%s); run \"dmsetup remove\" on it",
		      dev->shown, mapper_reason());
}

int mapper_remove_when_closed(const struct blockdev *dev)
{
	struct dm_task *task = new_task(DM_DEVICE_REMOVE, dev);

	return finish(task, task && dm_task_deferred_remove(task), dev,
		      DM_UDEV_DISABLE_LIBRARY_FALLBACK);
}

int mapper_ask(const struct blockdev *dev, const char *message, char **answer)
{
	struct dm_task *task = new_task(DM_DEVICE_TARGET_MSG, dev);
	bool prepared = task && dm_task_set_sector(task, 0) && dm_task_set_message(task, message);
	int error = prepared ? run(task, dev, NO_UEVENT) : -EIO;

	if (!error && answer) {
		*answer = strdup(dm_task_get_message_response(task) ?: "");
		need_memory(*answer);
	}
	if (task)
		dm_task_destroy(task);
	return error;
}

int mapper_message(const struct blockdev *dev, const char *message)
{
	return mapper_ask(dev, message, NULL);
}
