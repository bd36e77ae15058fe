// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>

#include "summary.h"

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
