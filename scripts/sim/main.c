// SPDX-License-Identifier: GPL-2.0
/* ramcache-sim: which policy, and how much RAM?  See Documentation/simulator.rst. */
#include <errno.h>
#include <locale.h>
#include <stdio.h>

#include "report/plot.h"
#include "report/report.h"
#include "run/curves.h"
#include "run/recording.h"

#define EXIT_USAGE	2

/* File names and arguments can hold anything, and must not steer the terminal. */
static void print_clean(const char *text)
{
	char *clean = replace_unprintable(text);

	fputs(clean ?: "out of memory", stderr);
	free(clean);
}

/* @file may be NULL. */
static void start_message(const char *file)
{
	fputs("ramcache-sim: ", stderr);
	if (file) {
		print_clean(file);
		fputs(": ", stderr);
	}
}

static int complain(const char *file, const struct error *error)
{
	start_message(file);
	if (error->line)
		fprintf(stderr, "line %llu: ", error->line);
	print_clean(error->text);
	fputc('\n', stderr);
	return EXIT_FAILURE;
}

static void print_warnings(const char *file, const struct trace_summary *trace)
{
	for (unsigned int i = 0; i < trace->nr_warnings; i++)
		complain(file, &trace->warnings[i]);
}

static void print_results(const char *file, const struct options *options,
			  const struct results *results)
{
	if (options->cache.estimates)
		report_estimates(options, results);
	else
		report(options, results);

	/* Below the results, where a long table cannot push a warning off the screen. */
	fflush(stdout);
	if (!options->quiet) {
		start_message(file);
		report_trace(stderr, options, results);
	}
	print_warnings(file, &results->trace);
}

/* @recording is for the sizes that only the plot has, and NULL if there are none. */
static int simulate(struct options *options, FILE *recording)
{
	const char *name = strcmp(*options->traces, "-") ? *options->traces : "standard input";
	static struct results results;
	struct simulation *simulation;
	struct error error = {};
	int status;

	simulation = simulation_create(options, &results, &error);
	if (!simulation)
		return complain(NULL, &error);

	status = simulation_run(simulation, recording, &error);
	simulation_destroy(simulation);
	if (status) {
		print_warnings(name, &results.trace);
		return complain(name, &error);
	}

	print_results(name, options, &results);
	if (recording && extend_curves(options, &results, recording, &error))
		return complain(options->plot, &error);
	if (options->plot && plot(options, &results, basename(name), &error))
		return complain(options->plot, &error);
	return EXIT_SUCCESS;
}

static int run(struct options *options)
{
	struct error error = {};
	FILE *recording;
	int status;

	if (!options->plot || !options->default_sizes)
		return simulate(options, NULL);

	recording = recording_create(&error);
	if (!recording)
		return complain(NULL, &error);
	status = simulate(options, recording);
	fclose(recording);
	return status;
}

int main(int argc, char **argv)
{
	int status = EXIT_SUCCESS;
	struct error error = {};
	struct options options;

	/* For replace_unprintable(), whatever the user's locale: the SVG has to be UTF-8. */
	setlocale(LC_CTYPE, "C.UTF-8");

	if (options_parse(&options, argc, argv, &error)) {
		complain(NULL, &error);
		fputs("See ramcache-sim --help.\n", stderr);
		return EXIT_USAGE;
	}
	if (options.action == SHOW_HELP)
		options_print_help();
	else if (options.action == SHOW_VERSION)
		puts("ramcache-sim " VERSION);
	else
		status = run(&options);

	if (ferror(stdout) || fclose(stdout)) {
		fail(&error, "cannot write: %s", strerror(errno));
		error.line = 0;
		return complain("standard output", &error);
	}
	return status;
}
