// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>

#include "format.h"

void add_warning(struct trace_summary *summary, u64 line, const char *format, ...)
{
	struct error *warning = summary->warnings + summary->nr_warnings;
	va_list arguments;
	char *text;

	if (summary->nr_warnings == MAX_WARNINGS)
		return;

	summary->nr_warnings++;
	warning->line = line;
	text = stpcpy(warning->text, "warning: ");
	va_start(arguments, format);
	vsnprintf(text, warning->text + sizeof(warning->text) - text, format, arguments);
	va_end(arguments);
}

int set_fixed_format(struct parser *parser, const char *name, u32 offset_unit, u32 length_unit)
{
	if (parser->options->offset_unit || parser->options->columns)
		return fail(parser->error, "the units and columns of %s are fixed: %s",
			    name, "leave out --unit and --columns");

	parser->summary->format = name;
	parser->summary->offset_unit = offset_unit;
	parser->summary->length_unit = length_unit;
	parser->summary->has_operations = true;
	return 0;
}
