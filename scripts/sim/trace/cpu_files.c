// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <stdio.h>
#include <unistd.h>

#include "cpu_files.h"

/* Takes over @path, which may be NULL. */
static bool add_path(struct cpu_files *files, char *path)
{
	char **paths = path ? reallocarray(files->paths, files->count + 1, sizeof(*paths)) : NULL;

	if (!paths) {
		free(path);
		return false;
	}
	files->paths = paths;
	paths[files->count++] = path;
	return true;
}

/* What follows the CPU's number, such as ".gz", if @name is @stem's file; else NULL. */
static const char *suffix_of(const char *name, const char *stem, size_t stem_length)
{
	size_t digits;

	if (strncmp(name, stem, stem_length) ||
	    strncmp(name + stem_length, CPU_FILE_INFIX, strlen(CPU_FILE_INFIX)))
		return NULL;
	name += stem_length + strlen(CPU_FILE_INFIX);
	digits = strspn(name, "0123456789");
	return digits ? name + digits : NULL;
}

/* Only files with one suffix, so that a compressed copy does not count as another CPU. */
static bool add_matches(struct cpu_files *files, const char *path, size_t stem_length,
			const char *suffix)
{
	const char *name = basename(path);
	char *folder = strndup(path, name - path);
	struct dirent **entries = NULL;
	int count = folder ? scandir(*folder ? folder : ".", &entries, NULL, versionsort) : 0;
	bool good = folder;

	for (int i = 0; good && i < count; i++) {
		const char *entry = entries[i]->d_name;
		const char *found = suffix_of(entry, name, stem_length);
		char *match;

		suffix = suffix ?: found;
		if (found && !strcmp(found, suffix) && strcmp(entry, name))
			good = asprintf(&match, "%s%s", folder, entry) >= 0 &&
			       add_path(files, match);
	}
	for (int i = 0; i < count; i++)
		free(entries[i]);
	free(entries);
	free(folder);
	return good;
}

int find_cpu_files(const char *path, struct cpu_files *files, struct error *error)
{
	const char *name = basename(path), *infix = strstr(name, ".blktrace");
	size_t stem_length = infix ? infix - name : strlen(name);
	const char *suffix = suffix_of(name, name, stem_length);
	bool good = true;

	*files = (struct cpu_files) {};
	if (suffix)
		good = add_path(files, strdup(path)) &&
		       add_matches(files, path, stem_length, suffix);
	else if (strcmp(path, "-") && access(path, F_OK) && (!infix || !strcmp(infix, ".blktrace")))
		good = add_matches(files, path, stem_length, NULL);
	if (good && (files->count || add_path(files, strdup(path))))
		return 0;

	free_cpu_files(files);
	return fail(error, "out of memory");
}

void free_cpu_files(struct cpu_files *files)
{
	while (files->count)
		free(files->paths[--files->count]);
	free(files->paths);
	files->paths = NULL;
}
