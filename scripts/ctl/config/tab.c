// SPDX-License-Identifier: GPL-2.0
/* The parser of ramcachetab. */
#include <string.h>

#include "config/settings.h"
#include "config/tab.h"
#include "lib/spelling.h"

#define BLANKS		" \t"
#define UTF8_MARK	"\xef\xbb\xbf"

#define MEMBER(name)	offsetof(struct tab_entry, name)

enum { NAME, DEVICE, SIZE, OPTIONS, NR_FIELDS };

/* Each sets a member of the entry. Check prints the first of those that mean the same. */
static const struct {
	const char *name;
	size_t member;
	bool value;
} flags[] = {
	{ "read-only", MEMBER(spec.read_only), true },
	{ "readonly", MEMBER(spec.read_only), true },
	{ "ro", MEMBER(spec.read_only), true },
	{ "rw", MEMBER(spec.read_only), false },
	{ "_netdev", MEMBER(netdev), true },
	{ "noauto", MEMBER(noauto), true },
	{ "auto", MEMBER(noauto), false },
	{ "nofail", MEMBER(nofail), true },
	{ "warm", MEMBER(warm), true },
	{ "attach", MEMBER(attach), true },
	{ "initramfs", MEMBER(initramfs), true },
};

/* The byte that \ooo at @text stands for, or 0. */
static char octal_escape(const char *text)
{
	if (text[0] != '\\' || strspn(text + 1, "01234567") < 3 || text[1] > '3')
		return 0;
	return (text[1] - '0') << 6 | (text[2] - '0') << 3 | (text[3] - '0');
}

/* The bytes in the character at @text, or 0 if it does not have the shape of UTF-8. */
static size_t character_length(const char *text)
{
	unsigned char first = *text;
	size_t length = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc2 ? 2 : first < 0x80;

	for (size_t i = 1; i < length; i++)
		if ((text[i] & 0xc0) != 0x80)
			return 0;
	return first > 0xf4 ? 0 : length;
}

/*
 * End the field at *@line in place, undoing its quotes and escapes, and move past it.
 * With @single_quotes, one of those opens a quotation at the start or after an =.
 */
static int take_field(char **line, bool single_quotes, struct text *reason)
{
	char *from = *line, *to = *line, quoted = '\0';

	while (*from && (quoted || !strchr(BLANKS, *from))) {
		bool may_open = single_quotes && (to == *line || to[-1] == '=');
		size_t length = character_length(from);

		/* A label in some code page would never match, and nobody would see why. */
		if (!length)
			return refuse(reason, "%s is not UTF-8; save the file as that",
				      quote(from).text);
		if (*from == quoted) {
			quoted = '\0';
			from++;
		} else if (!quoted && (*from == '"' || (*from == '\'' && may_open))) {
			quoted = *from++;
		} else if (octal_escape(from)) {
			*to++ = octal_escape(from);
			from += strlen("\\ooo");
		} else {
			while (length--)
				*to++ = *from++;
		}
	}
	*line = from + strspn(from, BLANKS);
	*to = '\0';
	return quoted ? refuse(reason, "a quotation mark is not closed") : 0;
}

/* Returns the number of fields, or -1. */
static int split_fields(char *line, char *fields[NR_FIELDS], bool single_quotes,
			struct text *reason)
{
	int count = 0;

	line += strspn(line, BLANKS);
	while (*line && *line != '#') {
		if (count == NR_FIELDS)
			return refuse(reason,
				      "%s is a field too many; join options with commas and no spaces",
				      quote(line).text);
		fields[count++] = line;
		if (take_field(&line, single_quotes, reason))
			return -1;
	}
	return count;
}

const char *tab_flag_name(unsigned int index)
{
	return index < ARRAY_SIZE(flags) ? flags[index].name : NULL;
}

const char *tab_options_text(const struct tab_entry *entry)
{
	const struct settings *settings = &entry->spec.settings;
	static char joined[sizeof(settings->item) + TAB_MAX_LINE];
	char *end = stpcpy(joined, "");

	for (unsigned int i = 0; i < settings->count; i++)
		end += sprintf(end, ",%s=%s", settings->item[i].key, settings->item[i].value);
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if ((!i || flags[i].member != flags[i - 1].member) &&
		    *(const bool *)((const char *)entry + flags[i].member))
			end += sprintf(end, ",%s", flags[i].name);
	return joined + (*joined == ',');
}

/* Placeholders, notes for other programs, and discard, which a cache always passes on. */
static bool is_ignored(const char *key, const char *value)
{
	if (!strncasecmp(key, "x-", 2) || !strcmp(key, "comment"))
		return true;
	return !value && (!*key || !strcmp(key, "-") || !strcmp(key, "none") ||
			  !strcmp(key, "defaults") || !strcmp(key, "discard"));
}

static int parse_option(struct tab_entry *entry, char *value, struct text *reason)
{
	const char *key = strsep(&value, "=");
	struct text hint;

	if (!strcmp(key, "size") || !strcasecmp(key, "cache_size"))
		return refuse(reason, "%s is not an option; the size is the third field", key);
	if (is_ignored(key, value))
		return 0;
	if (value || setting_known_as(key))
		return settings_add(&entry->spec.settings, key, value, reason);

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		if (!strcmp(key, flags[i].name)) {
			*(bool *)((char *)entry + flags[i].member) = flags[i].value;
			return 0;
		}
	}
	hint = suggest_setting(key);
	if (!*hint.text)
		hint = suggest(key, tab_flag_name);
	return refuse(reason, "%s is not an option%s", quote(key).text,
		      *hint.text ? hint.text : "; \"ramcachectl check --help\" lists them");
}

/* What depends on the options. */
static int finish_entry(struct tab_entry *entry, struct text *reason)
{
	struct device_spec *device = &entry->spec.device;
	char path[sizeof("/dev/") + MAX_DEVICE];

	if (entry->attach && entry->spec.read_only)
		return refuse(reason,
			      "read-only does not go with attach; the cache is read-only if the volume is");
	if (entry->attach && entry->initramfs)
		return refuse(reason,
			      "initramfs does not go with attach, which works on a mounted root too");
	if (device->tag || *device->value == '/')
		return 0;

	if (!entry->attach || !strchr(device->value, '/'))
		return refuse(reason,
			      "%s is not a device; write %sa whole path, UUID=, LABEL=, PARTUUID= or PARTLABEL=",
			      quote(device->value).text, entry->attach ? "VG/LV, " : "");
	sprintf(path, "/dev/%s", device->value);
	return device_spec_parse(device, path, reason);
}

static int parse_entry(struct tab_entry *entry, char *fields[NR_FIELDS], struct text *reason)
{
	struct cache_spec *spec = &entry->spec;

	if (spec_check_name(fields[NAME], reason))
		return -1;
	if (!fields[SIZE])
		return refuse(reason, "the %s is missing; write NAME DEVICE SIZE [OPTIONS]",
			      fields[DEVICE] ? "size" : "device");
	if (device_spec_parse(&spec->device, fields[DEVICE], reason))
		return -1;
	if (spec_parse_size(fields[SIZE], &spec->size, reason))
		return -1;

	copy_text(spec->name, sizeof(spec->name), fields[NAME]);
	while (fields[OPTIONS])
		if (parse_option(entry, strsep(&fields[OPTIONS], ","), reason))
			return -1;
	return finish_entry(entry, reason);
}

const struct tab_entry *tab_find(const struct tab *tab, const char *name)
{
	for (unsigned int i = 0; i < tab->count; i++)
		if (!strcmp(tab->entry[i].spec.name, name))
			return &tab->entry[i];
	return NULL;
}

static int add_entry(struct tab *tab, const struct tab_entry *entry, struct text *reason)
{
	const struct device_spec *device = &entry->spec.device;
	const struct tab_entry *other;

	for (other = tab->entry; other < tab->entry + tab->count; other++) {
		if (!strcmp(other->spec.name, entry->spec.name))
			return refuse(reason, "line %u has the name %s already", other->line,
				      entry->spec.name);
		if (!strcmp(other->spec.device.tag ?: "", device->tag ?: "") &&
		    device_spec_accepts(device, other->spec.device.value))
			return refuse(reason, "line %u has this device already", other->line);
	}
	if (tab->count == TAB_MAX_ENTRIES)
		return refuse(reason, "too many caches; the limit is %d", TAB_MAX_ENTRIES);
	tab->entry[tab->count++] = *entry;
	return 0;
}

/* Returns 1 for an entry, 0 for a line without one, or -1. */
static int read_entry(struct tab_entry *entry, const char *text, size_t length, bool single_quotes,
		      struct text *reason)
{
	char line[TAB_MAX_LINE + 1], *fields[NR_FIELDS] = {};
	int count;

	memcpy(line, text, length);
	line[length] = '\0';

	/* On any line, since files get joined. */
	count = split_fields(line + (after_prefix(line, UTF8_MARK) ? strlen(UTF8_MARK) : 0),
			     fields, single_quotes, reason);
	if (count <= 0)
		return count;

	*entry = (struct tab_entry) {};
	return parse_entry(entry, fields, reason) ?: 1;
}

static int parse_line(struct tab *tab, unsigned int number, const char *text, size_t length,
		      struct text *reason)
{
	struct tab_entry entry;
	int found;

	if (length > TAB_MAX_LINE)
		return refuse(reason, "the line is too long; the limit is %d bytes", TAB_MAX_LINE);
	if (memchr(text, '\0', length))
		return refuse(reason, "the line holds a NUL byte; save the file as UTF-8 text");

	/* Version 1 had no single quotes, and a line that is valid there keeps its meaning. */
	found = read_entry(&entry, text, length, false, reason);
	if (found < 0)
		found = read_entry(&entry, text, length, true, reason);
	if (found <= 0)
		return found;

	entry.line = number;
	return add_entry(tab, &entry, reason);
}

static int check_file(const char *text, size_t length, struct text *reason)
{
	if (length > TAB_MAX_BYTES)
		return refuse(reason, "the file is too long; the limit is %d bytes", TAB_MAX_BYTES);
	if (length >= 2 && (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2) ||
			    !text[0] != !text[1]))
		return refuse(reason, "the file is in UTF-16 or UTF-32; save it as UTF-8");
	return 0;
}

void tab_parse(struct tab *tab, const char *text, size_t length, tab_report_fn report,
	       const void *context)
{
	unsigned int number = 0;
	struct text reason;
	size_t start, end;

	tab->count = 0;
	tab->nr_problems = 0;
	if (check_file(text, length, &reason)) {
		tab->nr_problems++;
		report(context, 0, reason.text);
		return;
	}

	for (start = 0; start < length; start = end + 1) {
		end = start;
		while (end < length && text[end] != '\n' && text[end] != '\r')
			end++;
		if (parse_line(tab, ++number, text + start, end - start, &reason)) {
			tab->nr_problems++;
			report(context, number, reason.text);
		}
		if (end + 1 < length && text[end] == '\r' && text[end + 1] == '\n')
			end++;
	}
}
