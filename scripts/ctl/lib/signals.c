// SPDX-License-Identifier: GPL-2.0
#include <signal.h>

#include "lib/diagnostic.h"
#include "lib/signals.h"

void signals_hold(void)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
}

void signals_release(void)
{
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
}

bool signals_pending(void)
{
	static const int requests[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	sigset_t pending;

	sigpending(&pending);
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		if (sigismember(&pending, requests[i]))
			return true;
	return false;
}

bool signals_interrupted(void)
{
	if (!signals_pending())
		return false;
	alert("interrupted; the device is left as it was");
	return true;
}
