// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "lib/options.h"
#include "show/report.h"

void report_begin(struct report *report, const char *name)
{
	report->table = scols_new_table();
	need_memory(report->table && !scols_table_set_name(report->table, name));
	scols_table_enable_json(report->table, options.json);
	scols_table_enable_noheadings(report->table, options.noheadings);
	/* Every cell is printable ASCII already. */
	scols_table_enable_noencoding(report->table, true);
}

void report_row(struct report *report)
{
	report->row = scols_table_new_line(report->table, NULL);
	report->column = 0;
	need_memory(report->row);
}

static void add_column(struct report *report, const char *heading, int json_type)
{
	struct text upper = printable(heading);
	struct libscols_column *column;

	for (char *letter = upper.text; *letter; letter++)
		*letter = toupper(*letter);
	column = scols_table_new_column(report->table, upper.text, 0,
					json_type == SCOLS_JSON_NUMBER ? SCOLS_FL_RIGHT : 0);
	need_memory(column);
	scols_column_set_json_type(column, json_type);
}

static void add_cell(struct report *report, const char *heading, const char *value, int json_type)
{
	if (report->column == scols_table_get_ncols(report->table))
		add_column(report, heading, json_type);
	if (*value || !options.json)
		need_memory(!scols_line_set_data(report->row, report->column,
						 *value ? printable(value).text : "-"));
	report->column++;
}

void report_text(struct report *report, const char *heading, const char *value)
{
	add_cell(report, heading, value, SCOLS_JSON_STRING);
}

void report_number(struct report *report, const char *heading, const char *value)
{
	add_cell(report, heading, is_number(value) ? value : "", SCOLS_JSON_NUMBER);
}

void report_count(struct report *report, const char *heading, __u64 value)
{
	report_number(report, heading, formatted("%llu", value).text);
}

void report_size(struct report *report, const char *heading, __u64 bytes)
{
	if (options.json || options.bytes)
		report_count(report, heading, bytes);
	else
		add_cell(report, heading, size_rounded(bytes).text, SCOLS_JSON_NUMBER);
}

void report_flag(struct report *report, const char *heading, bool value)
{
	add_cell(report, heading, value ? "yes" : "no", SCOLS_JSON_BOOLEAN);
}

int report_end(struct report *report)
{
	int error = 0;

	if (scols_table_get_nlines(report->table))
		error = scols_print_table(report->table);
	else if (options.json)
		printf("{\n   \"%s\": []\n}\n", scols_table_get_name(report->table));
	scols_unref_table(report->table);
	return error ? fail("cannot print the table") : 0;
}
