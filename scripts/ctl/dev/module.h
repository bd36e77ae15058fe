/* SPDX-License-Identifier: GPL-2.0 */
/* Naming the kernel module as the cause, when it is. */
#ifndef CTL_MODULE_H
#define CTL_MODULE_H

/* If it is neither loaded nor installed for the running kernel. */
void warn_if_module_is_missing(void);

/* After finding no cache. */
void note_if_module_is_not_loaded(void);

#endif
