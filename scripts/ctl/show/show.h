/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that report. */
#ifndef CTL_SHOW_H
#define CTL_SHOW_H

#include "dev/blockdev.h"

int run_list(char **args);
int run_status(char **args);
int run_stat(char **args);
int run_advise(char **args);

/* prometheus.c */
void prometheus_print(const struct blockdev_list *caches);

#endif
