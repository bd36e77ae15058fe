// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "lib/units.h"
#include "plot.h"

/* In pixels. */
#define WIDTH		860
#define HEIGHT		520
#define LEFT		70
#define RIGHT		680
#define TOP		64
#define BOTTOM		460
#define INSET		16
#define LABEL_WIDTH	52
#define LEGEND_STEP	20

#define NR_COLOURS	7

struct chart {
	FILE *file;
	const struct options *options;
	const struct results *results;
	unsigned int order[MAX_SIZES];	/* the sizes, smallest first */
	double ceiling, step;		/* of the hit ratio, in percent */
};

static double hit_percent(const struct chart *chart, unsigned int policy, unsigned int size)
{
	double misses = chart->results->points[policy][size].misses;

	return 100 * (1 - misses / chart->results->trace.accesses);
}

static void sort_sizes(struct chart *chart)
{
	const struct options *options = chart->options;

	for (unsigned int i = 0; i < options->nr_sizes; i++) {
		unsigned int smaller = 0;

		for (unsigned int j = 0; j < options->nr_sizes; j++)
			smaller += options->blocks[j] < options->blocks[i];
		chart->order[smaller] = i;
	}
}

static void choose_scale(struct chart *chart)
{
	double highest = 1, decade;	/* a scale is needed even if nothing hits */

	for (unsigned int policy = 0; policy < chart->options->nr_policies; policy++)
		for (unsigned int size = 0; size < chart->options->nr_sizes; size++)
			highest = fmax(highest, hit_percent(chart, policy, size));

	decade = pow(10, ceil(log10(highest)));
	chart->step = decade / (highest > decade / 2 ? 10 : highest > decade / 5 ? 20 : 50);
	chart->ceiling = ceil(highest / chart->step) * chart->step;
}

static double x_of(const struct chart *chart, unsigned int size)
{
	const u64 *blocks = chart->options->blocks;
	double least = blocks[chart->order[0]];
	double range = log(blocks[chart->order[chart->options->nr_sizes - 1]] / least);
	double share = range > 0 ? log(blocks[size] / least) / range : 0.5;

	return LEFT + INSET + share * (RIGHT - LEFT - 2 * INSET);
}

static double y_of(const struct chart *chart, double percent)
{
	return BOTTOM - percent / chart->ceiling * (BOTTOM - TOP);
}

static void draw_text(FILE *file, double x, double y, const char *attributes, const char *text)
{
	fprintf(file, "<text x='%.1f' y='%.1f' %s>", x, y, attributes);
	for (; *text; text++)
		fprintf(file, strchr("<>&", *text) ? "&#%d;" : "%c", *text);
	fputs("</text>\n", file);
}

static void draw_axes(const struct chart *chart)
{
	double labelled = -LABEL_WIDTH;
	FILE *file = chart->file;
	char label[32];

	for (int i = 0; i <= lround(chart->ceiling / chart->step); i++) {
		double y = y_of(chart, i * chart->step);

		fprintf(file, "<path d='M%d %.1fH%d' stroke='%s'/>\n", LEFT, y, RIGHT,
			i ? "#e4e4e4" : "#444");
		snprintf(label, sizeof(label), "%g%%", i * chart->step);
		draw_text(file, LEFT - 8, y + 4, "text-anchor='end'", label);
	}
	for (unsigned int i = 0; i < chart->options->nr_sizes; i++) {
		u64 bytes = chart->options->blocks[chart->order[i]] * chart->options->block_bytes;
		double x = x_of(chart, chart->order[i]);

		if (x - labelled < LABEL_WIDTH)
			continue;
		labelled = x;
		fprintf(file, "<path d='M%.1f %dV%d' stroke='#e4e4e4'/>\n", x, TOP, BOTTOM - 1);
		draw_text(file, x, BOTTOM + 20, "text-anchor='middle'", format_bytes(bytes).text);
	}
	draw_text(file, (LEFT + RIGHT) / 2, BOTTOM + 44, "text-anchor='middle'",
		  "Cache size (logarithmic)");
	draw_text(file, -(TOP + BOTTOM) / 2, 18, "text-anchor='middle' transform='rotate(-90)'",
		  "Hit ratio");
}

/* Once the colours run out, they come again with dashes. */
static void draw_curve(const struct chart *chart, unsigned int policy)
{
	static const char *const colours[NR_COLOURS] = {
		"#1565c0", "#e66100", "#1b8a5a", "#c2185b", "#7b4fc9", "#b59a00", "#29b0d9",
	};
	static const char *const dashes[] = { "none", "8 4", "2 3" };
	const struct rc_policy_ops *ops = chart->options->policies[policy];
	const char *colour = ops == &opt_ops ? "#000" : colours[policy % NR_COLOURS];
	int legend_y = TOP + policy * LEGEND_STEP;
	FILE *file = chart->file;

	fprintf(file, "<g stroke='%s' stroke-width='2' stroke-dasharray='%s' fill='none'>\n",
		colour, dashes[ops == &opt_ops ? 0 : policy / NR_COLOURS % 3]);
	fprintf(file, "<path d='M%d %dh32'/>\n<polyline points='", RIGHT + 20, legend_y);
	for (unsigned int i = 0; i < chart->options->nr_sizes; i++)
		fprintf(file, "%s%.1f,%.1f", i ? " " : "", x_of(chart, chart->order[i]),
			y_of(chart, hit_percent(chart, policy, chart->order[i])));
	fputs("'/>\n</g>\n", file);

	for (unsigned int size = 0; size < chart->options->nr_sizes; size++) {
		u64 bytes = chart->options->blocks[size] * chart->options->block_bytes;
		double percent = hit_percent(chart, policy, size);

		fprintf(file, "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'>", x_of(chart, size),
			y_of(chart, percent), colour);
		fprintf(file, "<title>%s at %s: %.2f%%</title></circle>\n", ops->name,
			format_bytes(bytes).text, percent);
	}
	draw_text(file, RIGHT + 60, legend_y + 4, "", ops->name);
}

static void draw(struct chart *chart, const char *title)
{
	FILE *file = chart->file;
	char subtitle[64];

	fprintf(file, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'", WIDTH,
		HEIGHT);
	fprintf(file, " viewBox='0 0 %d %d' font-family='sans-serif' font-size='13'>\n", WIDTH,
		HEIGHT);
	fputs("<rect width='100%' height='100%' fill='#fff'/>\n", file);
	draw_text(file, LEFT, 26, "font-size='16' font-weight='bold'", title);
	snprintf(subtitle, sizeof(subtitle), "%llu accesses; higher is better",
		 chart->results->trace.accesses);
	draw_text(file, LEFT, 45, "fill='#555'", subtitle);
	draw_axes(chart);
	for (unsigned int policy = 0; policy < chart->options->nr_policies; policy++)
		draw_curve(chart, policy);
	fputs("</svg>\n", file);
}

int plot(const struct options *options, const struct results *results, const char *title,
	 struct error *error)
{
	struct chart chart = { .options = options, .results = results };
	char *clean_title = replace_unprintable(title);
	bool written = false;

	sort_sizes(&chart);
	choose_scale(&chart);
	chart.file = fopen(options->plot, "w");
	if (chart.file) {
		draw(&chart, clean_title ?: "");
		written = !ferror(chart.file);
		written &= !fclose(chart.file);
	}
	if (!written)
		fail(error, "cannot write: %s", strerror(errno));
	free(clean_title);
	return written ? 0 : -1;
}
