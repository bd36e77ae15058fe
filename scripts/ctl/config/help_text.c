// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "config/help_text.h"

struct topic {
	const char *name, *text;
};

#define ON_SIZES \
	"SIZE is a number with K, M, G or T, such as 512M or 1.5G, or a percentage of\n" \
	"RAM. Settings may be joined by commas: mode=writeback,policy=arc.\n"

static const struct topic command_topics[] = {
	{ "create",
	  "Make /dev/mapper/NAME, a cache of DEVICE (the origin), and use that in place of\n"
	  "DEVICE from then on. DEVICE is a path, UUID=, LABEL=, PARTUUID= or PARTLABEL=,\n"
	  "and must not be in use. Its contents are left as they are. A disk with\n"
	  "partitions needs --force, and they are withdrawn while it is cached. So does a\n"
	  "device under /boot, which GRUB could then no longer be installed on.\n\n" ON_SIZES },
	{ "remove",
	  "Write the cache's dirty data to the origin, and remove the cache. If the origin\n"
	  "refuses some of that data, the cache stays, unless --force is given.\n" },
	{ "attach",
	  "Add a cache to an LVM or LUKS volume, which may be mounted and busy. VOLUME is\n"
	  "a device-mapper name, VG/LV or a path, and keeps its name.\n\n" ON_SIZES },
	{ "detach",
	  "Write the dirty data to the origin, and take an attached cache out of its\n"
	  "volume. The volume may stay mounted.\n" },
	{ "grow",
	  "Extend the cached device to the end of an origin that has grown, keeping the\n"
	  "cached data. To give the cache more RAM, use \"ramcachectl set NAME --size\".\n" },
	{ "set",
	  "Change settings of a running cache. If one is refused, none is changed.\n\n" ON_SIZES },
	{ "flush",
	  "Write all dirty data to the origin, and wait until it is stored durably.\n" },
	{ "abandon",
	  "Flush the cache. If the origin refuses some of the dirty data, print its\n"
	  "sectors and discard it, so that flushes succeed again. That data is lost.\n" },
	{ "drop",
	  "Remove the clean data of the whole device, or of a range, from the cache.\n"
	  "Dirty data stays.\n" },
	{ "reset",
	  "Set the counters of events to zero, and start the estimates afresh. The cached\n"
	  "data and the settings stay.\n" },
	{ "warm",
	  "Read the device, a range of it, or the blocks listed by \"ramcachectl save\" into\n"
	  "the cache, up to the cache's size.\n" },
	{ "save",
	  "Write the numbers of the cached blocks, but not their data, to FILE.\n"
	  "\"ramcachectl warm NAME --from FILE\" reads those blocks in again.\n" },
	{ "list",
	  "Print a row for each cache, or for those named. --output takes columns joined\n"
	  "by commas; with a + in front, they follow the first eight.\n\n"
	  "Columns:\n"
	  " NAME       the cache's name in /dev/mapper\n"
	  " ORIGIN     the device that it caches\n"
	  " SIZE       the most data that it may hold\n"
	  " USED       the data that it holds\n"
	  " DIRTY      the data not yet written to the origin\n"
	  " MODE       what happens to writes\n"
	  " POLICY     the eviction policy\n"
	  " HIT_RATIO  the percentage of blocks read that were in the cache\n"
	  " STATE      of the origin: ok, failing, gone or changed; or waiting, for a\n"
	  "            line with the option attach whose volume has no cache now\n"
	  " WARNINGS   risky settings; shown when a cache has any\n"
	  " REASON     why a cache is waiting; shown when one is\n"
	  " KNAME      the kernel's name for the device; only with --output\n"
	  " ATTACHED   whether attach made it; only with --output\n"
	  "Any setting or counter is a column too, such as min_size or read_hits.\n" },
	{ "status",
	  "Describe one cache: its state, settings, counters and memory, its hit ratio\n"
	  "overall and lately, the time that it has saved, and anything that is wrong.\n"
	  "Scripts should use list or stat.\n" },
	{ "stat",
	  "Print the totals since the counters were reset. With INTERVAL, go on to print\n"
	  "the rates of every INTERVAL seconds, for COUNT reports in all.\n\n"
	  "Columns:\n"
	  " NAME       the cache's name\n"
	  " READ       data read from the cached device\n"
	  " HIT%       the percentage of it that was in the cache\n"
	  " WRITE      data written to the cached device\n"
	  " WRITEBACK  dirty data written to the origin\n"
	  " EVICT      data evicted to make room\n"
	  " USED       the data in the cache\n"
	  " DIRTY      the data not yet written to the origin\n"
	  " ERRORS     requests that the origin failed\n"
	  " WAIT%      the percentage of read requests that waited for the origin\n"
	  " PREFETCH   data prefetched\n"
	  " UNUSED     prefetched data that has not been read\n"
	  "With --time:\n"
	  " TIME       the local time of the report\n"
	  "With --extended, from the block layer's statistics, which reset does not clear:\n"
	  " READS      read requests\n"
	  " WRITES     write requests\n"
	  " READ_MS    the mean time of a read request, in milliseconds\n"
	  " WRITE_MS   the mean time of a write request\n"
	  " ORIGIN_MS  the mean time of a read request to the origin\n\n"
	  "With --json, each report has the totals of all counters, and a timestamp.\n" },
	{ "advise",
	  "Say what hit ratio another size or policy would give on recent traffic, and\n"
	  "print the command for a change that is worth making. Nothing is changed.\n"
	  "Run as root, it also says what compression would bring.\n\n"
	  "Keys of --json: name, setting, value, hit_ratio, current, advised.\n" },
	{ "check",
	  "Show what each line of ramcachetab asks for, and report every line or setting\n"
	  "that would be refused at boot. The module need not be loaded. For root, it also\n"
	  "checks that fstab, crypttab and LVM will use the caches, not their origins.\n\n"
	  "A line is NAME DEVICE SIZE [OPTIONS]. The options are joined by commas:\n"
	  "KEY=VALUE, read-only (or ro), noauto, nofail, _netdev, warm, attach, initramfs\n"
	  "and x-*. See ramcachetab(5).\n\n"
	  "Columns: LINE, NAME, DEVICE, SIZE, OPTIONS.\n" },
	{ "start",
	  "Create the caches of ramcachetab, or the one named. A line with the option\n"
	  "noauto starts only when named. A running cache is left as it is. A line with\n"
	  "the option attach leaves a process that brings the cache back after LVM.\n" },
	{ "stop",
	  "Remove the caches of ramcachetab, or the one named, after writing their dirty\n"
	  "data to the origin. A cache that is in use is flushed, and leaves writeback\n"
	  "until the next start. That of a line with the option attach is detached.\n" },
	{}
};

static const struct topic setting_topics[] = {
	{ "policy", "which block to evict" },
	{ "mode", "what happens to writes" },
	{ "cache_size", "the most data to cache" },
	{ "min_size", "how much is kept when memory is short" },
	{ "shards", "independent parts, each with its own lock" },
	{ "aging_interval_ms", "how often reference bits are aged; 0 is never" },
	{ "readahead_kb", "the largest read-ahead; 0 also stops prefetching" },
	{ "sequential_cutoff", "longer streams bypass the cache; 0 is off" },
	{ "max_age_ms", "older clean data is read again; 0 is never" },
	{ "dirty_background_ratio", "the dirty share at which write-back starts" },
	{ "dirty_ratio", "the largest share that may be dirty" },
	{ "dirty_expire_ms", "how long data may stay dirty" },
	{ "unsafe_ignore_flush", "1 ignores flushes: a crash corrupts the volume" },
	{ "lru_k_depth", "the K of the policy lru_k" },
	{ "lru_k_period", "the correlated-reference period of lru_k" },
	{ "keep_estimates", "1 keeps the estimates for advise and policy=auto" },
	{ "dirty_limit_ms", "the longest that a flush should take; 0 is no limit" },
	{ "prefetch", "1 prefetches by history and by nearby reads" },
	{ "compress", "how to compress clean blocks that would be evicted" },
	{}
};

static const char *text_of(const struct topic *topic, const char *name)
{
	while (topic->name && strcmp(topic->name, name))
		topic++;
	return topic->text ?: "";
}

const char *help_on_command(const char *name)
{
	return text_of(command_topics, name);
}

const char *help_on_setting(const char *name)
{
	return text_of(setting_topics, name);
}
