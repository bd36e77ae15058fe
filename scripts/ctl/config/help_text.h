/* SPDX-License-Identifier: GPL-2.0 */
/* What the help says of each command and setting: nothing, for a name that has no text. */
#ifndef CTL_HELP_TEXT_H
#define CTL_HELP_TEXT_H

const char *help_on_command(const char *name);
const char *help_on_setting(const char *name);

#endif
