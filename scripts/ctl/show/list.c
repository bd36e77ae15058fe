// SPDX-License-Identifier: GPL-2.0
/* ramcachectl list: a row for each cache. Any setting or counter can be a column. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cache/cache.h"
#include "cache/review.h"
#include "cache/watch_state.h"
#include "config/settings.h"
#include "lib/extents.h"
#include "show/metrics.h"
#include "show/report.h"
#include "show/show.h"

/* Scripts count on the places of these, and of those that "+LIST" adds to them. */
#define BASIC_COLUMNS	"name,origin,size,used,dirty,mode,policy,hit_ratio"
#define DEFAULT_COLUMNS	BASIC_COLUMNS ",state"

#define MAX_COLUMNS_TEXT 4096

enum column {
	NAME, KNAME, ORIGIN, ATTACHED, SIZE, USED, DIRTY, STATE, WARNINGS, REASON, FROM_SYSFS
};

static const char *const column_names[FROM_SYSFS] = {
	[NAME] = "name", [KNAME] = "kname", [ORIGIN] = "origin", [ATTACHED] = "attached",
	[SIZE] = "size", [USED] = "used", [DIRTY] = "dirty", [STATE] = "state",
	[WARNINGS] = "warnings", [REASON] = "reason",
};

static enum column column_id(const char *name)
{
	enum column id = 0;

	while (id < FROM_SYSFS && strcmp(name, column_names[id]))
		id++;
	return id;
}

/* Empty if it is neither a setting nor a counter. */
static struct text read_column(const struct blockdev *cache, const char *column)
{
	struct text value;

	if (strpbrk(column, "./"))
		return (struct text) {};
	value = cache_read(cache, ".", column);
	return *value.text ? value : cache_read(cache, "stats", column);
}

static bool add_file(struct report *report, const struct blockdev *cache, const char *column)
{
	struct text value = read_column(cache, column);

	if (!*value.text)
		return false;

	if (has_suffix(column, "_size") || has_suffix(column, "_bytes"))
		report_size(report, column, strtoull(value.text, NULL, 10));
	else if (is_number(value.text))
		report_number(report, column, value.text);
	else
		report_text(report, column, value.text);
	return true;
}

/* The names of the settings that put data or the machine at risk. */
static struct text warnings_of(const struct blockdev *cache)
{
	bool unsafe = cache_number(cache, ".", "unsafe_ignore_flush");
	bool greedy = min_size_is_risky(cache);

	return formatted("%s%s%s", unsafe ? "unsafe_ignore_flush" : "", unsafe && greedy ? "," : "",
			 greedy ? "min_size" : "");
}

/* A running cache, or the attach line of one that is @waiting. Its volume may be inactive. */
struct row {
	struct blockdev device;
	bool waiting;
	struct watch_state line;
};

struct rows {
	struct row *item;
	size_t count, allocated;
};

static void rows_add(struct rows *rows, const struct row *row)
{
	rows->item = array_grow(rows->item, rows->count, &rows->allocated, sizeof(*row));
	rows->item[rows->count++] = *row;
}

static struct rows waiting_rows(void)
{
	struct rows rows = {};
	size_t count;
	struct watch_state *lines = watch_states(&count);

	for (size_t i = 0; i < count; i++) {
		struct row row = { .waiting = true, .line = lines[i] };

		if (!blockdev_by_dm_id(&row.device, lines[i].volume_id.text) ||
		    !is_cache(&row.device))
			rows_add(&rows, &row);
	}
	free(lines);
	return rows;
}

/* Take the words that name @row out of @words, and say whether there were any. */
static bool take_names(char **words, const struct row *row)
{
	char **from, **to = words;

	for (from = words; *from; from++)
		if (!watch_is_called(&row->line, *from))
			*to++ = *from;
	*to = NULL;
	return to != from;
}

/* Those named in @words, or all if there are none. The running ones come first. */
static int select_rows(struct rows *rows, char **words)
{
	struct rows waiting = waiting_rows();
	struct blockdev_list caches = {};
	bool all = !*words;
	size_t kept = 0;
	int result = 0;

	for (size_t i = 0; i < waiting.count; i++)
		if (all || take_names(words, &waiting.item[i]))
			waiting.item[kept++] = waiting.item[i];
	if (all || *words)
		result = cache_select(&caches, words);
	if (!result) {
		for (int i = 0; i < caches.count; i++)
			rows_add(rows, &(struct row) { .device = caches.item[i] });
		for (size_t i = 0; i < kept; i++)
			rows_add(rows, &waiting.item[i]);
		free(caches.item);
	}
	free(waiting.item);
	return result;
}

static struct text default_columns(const struct rows *rows)
{
	bool with_warnings = options.json, with_reason = false;

	for (const struct row *row = rows->item; row < rows->item + rows->count; row++) {
		with_warnings |= !row->waiting && *warnings_of(&row->device).text;
		with_reason |= row->waiting;
	}
	return formatted(DEFAULT_COLUMNS "%s%s", with_warnings ? ",warnings" : "",
			 with_reason ? ",reason" : "");
}

static int fail_no_column(const struct blockdev *cache, const char *column)
{
	struct text names = {};

	for (int id = 0; id < FROM_SYSFS; id++)
		names = formatted("%s%s, ", names.text, column_names[id]);
	return fail_on(cache, "has no column %s; there are %sand the settings and counters in %s",
		       quote(column).text, names.text, sysfs_path(cache->node, "ramcache").text);
}

static int add_cell(struct report *report, const struct row *row, const char *column)
{
	const struct watch_state *line = row->waiting ? &row->line : NULL;
	const struct blockdev *dev = &row->device;

	switch (column_id(column)) {
	case NAME:
		report_text(report, column, line && !dev->number ? line->name : dev->dm_name);
		break;
	case KNAME:
		report_text(report, column, dev->node);
		break;
	case ORIGIN:
		report_text(report, column, line ? line->device.text : cache_origin(dev).text);
		break;
	case ATTACHED:
		report_flag(report, column, !line && cache_is_attached(dev));
		break;
	case SIZE:
		report_size(report, column,
			    line ? line->size : cache_number(dev, ".", "cache_size"));
		break;
	case USED:
		report_size(report, column, line ? 0 : cache_bytes(dev, "cached_blocks"));
		break;
	case DIRTY:
		report_size(report, column, line ? 0 : cache_bytes(dev, "dirty_blocks"));
		break;
	case STATE:
		report_text(report, column, line ? "waiting" : cache_origin_state(dev).text);
		break;
	case WARNINGS:
		report_text(report, column, line ? "" : warnings_of(dev).text);
		break;
	case REASON:
		report_text(report, column, line ? watch_reason(line) : "");
		break;
	case FROM_SYSFS:
		if (line)
			report_text(report, column, "");
		else if (!add_file(report, dev, column))
			return fail_no_column(dev, column);
	}
	return 0;
}

static int expand_columns(char columns[MAX_COLUMNS_TEXT], const char *asked)
{
	if (snprintf(columns, MAX_COLUMNS_TEXT, "%s%s", *asked == '+' ? BASIC_COLUMNS "," : "",
		     asked + (*asked == '+')) >= MAX_COLUMNS_TEXT)
		return fail("the list of columns is too long");
	for (char *letter = columns; *letter; letter++)
		*letter = tolower((unsigned char)*letter);
	return 0;
}

static bool is_column(const char *column)
{
	struct blockdev_list caches;
	bool found;

	if (column_id(column) != FROM_SYSFS || setting_known_as(column) ||
	    counter_is_known(column) || !strcmp(column, "active_policy") ||
	    !strcmp(column, "origin_state"))
		return true;

	/* A newer module may have more. */
	caches = cache_list_all();
	found = caches.count && *read_column(caches.item, column).text;
	free(caches.item);
	return found;
}

/* For when there is no row of a running cache to find fault with them. */
static int check_columns(const char *columns)
{
	char *rest = strdupa(columns);

	while (rest) {
		const char *column = strsep(&rest, ",");

		if (!is_column(column))
			return fail("there is no column %s; \"ramcachectl list --help\" lists them",
				    quote(column).text);
	}
	return 0;
}

static int add_row(struct report *report, const struct row *row, const char *columns)
{
	char *rest = strdupa(columns);

	report_row(report);
	while (rest)
		if (add_cell(report, row, strsep(&rest, ",")))
			return -1;
	return 0;
}

int run_list(char **args)
{
	char columns[MAX_COLUMNS_TEXT];
	struct rows rows = {};
	struct report report;
	int result;

	if (select_rows(&rows, args))
		return -1;
	result = expand_columns(columns, options.output ?: default_columns(&rows).text);
	if (!result && (!rows.count || rows.item->waiting))
		result = check_columns(columns);
	report_begin(&report, "caches");
	for (size_t i = 0; !result && i < rows.count; i++)
		result = add_row(&report, &rows.item[i], columns);
	free(rows.item);
	if (!result)
		return report_end(&report);
	scols_unref_table(report.table);
	return -1;
}
