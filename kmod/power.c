// SPDX-License-Identifier: GPL-2.0
/*
 * Before the machine sleeps, reboots or powers off, dirty data is written out.
 *
 * Writes that come later go through to the origin.  So the order in which
 * stacked caches are told does not matter.
 */
#include <linux/reboot.h>
#include <linux/suspend.h>

#include "cache/range.h"
#include "ramcache.h"

static void prepare(enum rc_system_state state)
{
	struct ramcache *rc = NULL;

	WRITE_ONCE(rc_system_state, state);
	while ((rc = rc_next_live(rc))) {
		if (rc_writeback_drain(&rc->io.writeback))
			DMERR("%s: the origin failed; %lu blocks are still dirty", rc->io.name,
			      rc_dirty_count(&rc->io.cache));
		if (state == RC_HIBERNATING)
			rc_cache_drop(&rc->io.cache, 0, rc->io.origin.length);
	}
}

static int on_sleep(struct notifier_block *notifier, unsigned long event, void *unused)
{
	switch (event) {
	case PM_SUSPEND_PREPARE:
	case PM_RESTORE_PREPARE:
		prepare(RC_GOING_DOWN);
		break;
	case PM_HIBERNATION_PREPARE:
		prepare(RC_HIBERNATING);
		break;
	case PM_POST_SUSPEND:
	case PM_POST_RESTORE:
	case PM_POST_HIBERNATION:
		WRITE_ONCE(rc_system_state, RC_RUNNING);
		break;
	}
	return NOTIFY_OK;
}

static int on_reboot(struct notifier_block *notifier, unsigned long event, void *unused)
{
	prepare(RC_GOING_DOWN);
	return NOTIFY_OK;
}

/* Ahead of the drivers below, which use the same notifiers to stop. */
static struct notifier_block sleep_notifier = { on_sleep, .priority = INT_MAX };
static struct notifier_block reboot_notifier = { on_reboot, .priority = INT_MAX };

/*
 * Once for the module.  Registering waits for a running notifier, and so must
 * never be done by a suspended device that the notifier may be draining into.
 */
void rc_power_watch(void)
{
	register_pm_notifier(&sleep_notifier);
	register_reboot_notifier(&reboot_notifier);
}

void rc_power_unwatch(void)
{
	unregister_reboot_notifier(&reboot_notifier);
	unregister_pm_notifier(&sleep_notifier);
}
