# SPDX-License-Identifier: GPL-2.0
# Jobs give an amount of I/O, not a run time: enough for half a second of the
# guest's clock, as fio reports whole milliseconds.
filename=${DEV}
ioengine=psync
direct=1
size=8M
norandommap
# fio's own work is in every figure, and would flatter the ratios.
gtod_reduce=1
