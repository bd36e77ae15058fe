# SPDX-License-Identifier: GPL-2.0
filename=${DEV}
ioengine=psync
direct=1
# fio's own work is in every figure, and would flatter the ratios.
gtod_reduce=1
