// SPDX-License-Identifier: GPL-2.0
/* Commands to a running cache.  A message and a write to a sysfs file are the same thing. */
#include <linux/sched/mm.h>

#include "actions.h"
#include "apply.h"
#include "store/compressor.h"

static const char *why_not_set(struct ramcache *rc, enum rc_setting_id id, int err)
{
	return id == RC_SET_COMPRESS ? rc_compressor_error(err) : rc_cause_of(rc, err);
}

static int change_setting(struct ramcache *rc, enum rc_setting_id id, unsigned int argc,
			  char **argv, struct rc_error *error)
{
	const struct rc_setting *setting = &rc_settings[id];
	struct rc_config config;
	int err;

	if (argc != 1)
		return rc_refuse_word(error, setting->name, argc ? argv[1] : "",
				      "%s; allowed: exactly one value",
				      argc ? "is a word too many" : "is empty");

	/* Killable, because the change ahead of this one may be waiting for the origin. */
	if (mutex_lock_killable(&rc->config_lock))
		return -EINTR;

	config = rc->config;
	err = rc_config_set(&config, id, argv[0], error) ?: rc_config_check(&config, error);
	if (err || config.value[id] == rc->config.value[id])
		goto unlock;

	if (setting->is_fixed) {
		err = rc_refuse_word(error, setting->name, argv[0],
				     "cannot be set on a live device; allowed: in a new table");
		goto unlock;
	}

	err = rc_setting_apply(&rc->io, &config, id);
	if (err)
		rc_refuse_word(error, setting->name, argv[0], "did not take effect: %s",
			       why_not_set(rc, id, err));
	else
		WRITE_ONCE(rc->config.value[id], config.value[id]);
unlock:
	mutex_unlock(&rc->config_lock);
	return err;
}

void rc_apply_config(struct ramcache *rc, const struct rc_config *config)
{
	unsigned int id;
	int err;

	mutex_lock(&rc->config_lock);
	for (id = 0; id < RC_NR_SETTINGS; id++) {
		struct rc_config next = rc->config;

		if (next.value[id] == config->value[id])
			continue;
		next.value[id] = config->value[id];
		/* cache_size comes first, and may have failed to grow. */
		if (id == RC_SET_MIN_SIZE)
			next.value[id] = min(next.value[id], next.value[RC_SET_CACHE_SIZE]);
		err = rc_setting_apply(&rc->io, &next, id);
		if (err)
			DMERR("%s: the new table's %s did not take effect: %s", rc->io.name,
			      rc_settings[id].name, why_not_set(rc, id, err));
		else
			WRITE_ONCE(rc->config.value[id], next.value[id]);
	}
	mutex_unlock(&rc->config_lock);
}

/* The settings, then the actions that have a sysfs file, then the other actions, then NULL. */
static const char *message_name(unsigned int index)
{
	return index < RC_NR_SETTINGS ? rc_setting_name(index) :
					rc_actions[index - RC_NR_SETTINGS].name;
}

const char *rc_command_name(unsigned int index)
{
	if (index >= RC_NR_SETTINGS && !rc_actions[index - RC_NR_SETTINGS].has_file)
		return NULL;
	return message_name(index);
}

int rc_command(struct ramcache *rc, unsigned int argc, char **argv, char *result, size_t size)
{
	/* Reclaim must not write to this device, which may be suspended. */
	unsigned int noio = memalloc_noio_save();
	struct rc_reply reply = { result, size };
	struct rc_error error = {};
	u64 index;
	int err;

	might_sleep();
	err = rc_parse_choice("message", argv[0], message_name, &index, &error);
	if (!err && index < RC_NR_SETTINGS)
		err = change_setting(rc, index, argc - 1, argv + 1, &error);
	else if (!err)
		err = rc_actions[index - RC_NR_SETTINGS].run(rc, argc - 1, argv + 1, &reply,
							     &error);
	memalloc_noio_restore(noio);

	if (err < 0 && error.text[0])
		DMERR("%s: %s", rc->io.name, error.text);
	return err;
}
