// SPDX-License-Identifier: GPL-2.0
#include <sys/utsname.h>
#include <unistd.h>

#include "dev/module.h"
#include "lib/options.h"

static bool is_loaded(void)
{
	return !access("/sys/module/dm_ramcache", F_OK);
}

void warn_if_module_is_missing(void)
{
	struct utsname kernel;
	struct text index;

	if (is_loaded() || uname(&kernel))
		return;
	index = formatted("/lib/modules/%s/modules.dep", kernel.release);
	if (!file_mentions(index.text, "/dm-ramcache.ko"))
		warning("",
			"the module dm-ramcache is missing for kernel %s; install dm-ramcache-dkms and that kernel's headers",
			kernel.release);
}

void note_if_module_is_not_loaded(void)
{
	if (!options.sysroot && !is_loaded())
		alert("there are no caches, as the module dm-ramcache is not loaded");
}
