// SPDX-License-Identifier: GPL-2.0
/* Each problem in a ramcachetab is one printable line, and what is kept is safe to pass on. */
#include <ctype.h>
#include <string.h>

#include "../../ctl/config/tab.h"
#include "fuzz.h"

static unsigned int reports;

static void check_report(const void *context, unsigned int line, const char *problem)
{
	reports++;
	assert(*problem);
	for (; *problem; problem++)
		assert(isprint(*problem));
}

/* It goes into a table line, a path or the name of a unit. */
static void check_word(const char *word)
{
	assert(*word);
	for (; *word; word++)
		assert(isgraph(*word) && !strchr("/\\\"'", *word));
}

int fuzz_one(const char *data, size_t size)
{
	static struct tab tab;

	reports = 0;
	tab_parse(&tab, data, size, check_report, NULL);
	assert(reports == tab.nr_problems);

	for (unsigned int i = 0; i < tab.count; i++) {
		const struct cache_spec *spec = &tab.entry[i].spec;

		check_word(spec->name);
		assert(*spec->device.value && spec->size >= MIN_CACHE_SIZE);
		for (unsigned int j = 0; j < spec->settings.count; j++) {
			check_word(spec->settings.item[j].key);
			check_word(spec->settings.item[j].value);
		}
	}
	return 0;
}
