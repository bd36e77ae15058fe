// SPDX-License-Identifier: GPL-2.0
/*
 * Before the machine sleeps, reboots or powers off, dirty data is written out.
 *
 * Writes that come later go through to the origin.  So the order in which
 * stacked caches are told does not matter.
 */
#include <linux/reboot.h>
#include <linux/suspend.h>

#include "ramcache.h"

static void set_held(struct ramcache *rc, bool held)
{
	if (xchg(&rc->power.held, held) != held)
		atomic_add(held ? 1 : -1, &rc->io.flusher.holds);
}

static void prepare(struct ramcache *rc)
{
	set_held(rc, true);
	if (rc_io_drain(&rc->io))
		DMERR("%s: the origin failed; %lu blocks are still dirty", rc->io.name,
		      rc_dirty_count(&rc->io.cache));
}

static int on_sleep(struct notifier_block *notifier, unsigned long event, void *unused)
{
	struct ramcache *rc = container_of(notifier, struct ramcache, power.sleep);

	switch (event) {
	case PM_SUSPEND_PREPARE:
	case PM_HIBERNATION_PREPARE:
	case PM_RESTORE_PREPARE:
		prepare(rc);
		break;
	case PM_POST_HIBERNATION:
		/* This copy of the cache predates the writing of the image, and the boot. */
		rc_cache_drop(&rc->io.cache, 0, rc->io.origin.length);
		fallthrough;
	case PM_POST_SUSPEND:
	case PM_POST_RESTORE:
		set_held(rc, false);
		break;
	}
	return NOTIFY_OK;
}

static int on_reboot(struct notifier_block *notifier, unsigned long event, void *unused)
{
	prepare(container_of(notifier, struct ramcache, power.reboot));
	return NOTIFY_OK;
}

void rc_power_watch(struct ramcache *rc)
{
	/* Ahead of the drivers below, which use the same notifiers to stop. */
	rc->power.sleep = (struct notifier_block) { on_sleep, .priority = INT_MAX };
	rc->power.reboot = (struct notifier_block) { on_reboot, .priority = INT_MAX };
	register_pm_notifier(&rc->power.sleep);
	register_reboot_notifier(&rc->power.reboot);
}

/* Harmless if @rc is not being watched. */
void rc_power_unwatch(struct ramcache *rc)
{
	unregister_reboot_notifier(&rc->power.reboot);
	unregister_pm_notifier(&rc->power.sleep);
	set_held(rc, false);
}
