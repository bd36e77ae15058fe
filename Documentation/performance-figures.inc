.. SPDX-License-Identifier: GPL-2.0
.. Written by make bench UPDATE_DOCS=1.

Measured on Linux 6.1.0-59-amd64, in an emulated machine.

**Instructions for a request that hits (times dm-zero)**

===============  ============  ==============  =============  =================
Device                4K read       128K read       4K write  4K read, io_uring
===============  ============  ==============  =============  =================
dm-zero          5,823 (1.00)   33,609 (1.00)   5,696 (1.00)      16,689 (1.00)
bare origin      4,878 (0.84)   38,200 (1.14)   5,432 (0.95)       6,671 (0.40)
dm-linear        6,593 (1.13)   39,878 (1.19)   7,157 (1.26)       8,390 (0.50)
dm-ramcache      6,049 (1.04)   35,883 (1.07)   6,765 (1.19)       7,804 (0.47)
dm-cache         7,906 (1.36)   51,496 (1.53)   9,196 (1.61)      18,675 (1.12)
dm-writecache    6,884 (1.18)  116,617 (3.47)   7,501 (1.32)      17,693 (1.06)
bcache           8,239 (1.41)   52,641 (1.57)  31,367 (5.51)      18,976 (1.14)
RapidDisk-Cache  8,539 (1.47)  170,582 (5.08)            n/a      19,287 (1.16)
dm-writeboost    6,966 (1.20)  119,327 (3.55)  12,845 (2.26)      17,693 (1.06)
page cache       3,454 (0.59)   28,343 (0.84)   4,116 (0.72)       4,714 (0.28)
===============  ============  ==============  =============  =================

**Wall-clock time for a request that hits, times dm-zero: median (range)**

===============  ================  ================  ================
Device                    4K read         128K read          4K write
===============  ================  ================  ================
bare origin      0.84 (0.68-1.49)  1.34 (0.90-1.67)  1.12 (0.68-1.34)
dm-linear        1.44 (1.30-1.61)  1.62 (1.58-1.74)  1.58 (0.94-2.77)
dm-ramcache      1.12 (0.96-1.38)  1.52 (1.29-2.06)  1.08 (0.92-1.73)
dm-cache         2.28 (1.45-2.58)  2.29 (1.98-2.52)  2.06 (1.36-2.67)
dm-writecache    1.34 (1.28-1.88)  4.31 (3.46-6.45)  1.34 (0.83-1.64)
bcache           1.54 (1.34-2.39)  1.98 (1.66-2.21)  5.99 (3.88-7.52)
RapidDisk-Cache  1.82 (1.45-2.36)  6.13 (4.18-6.66)               n/a
dm-writeboost    1.37 (1.00-1.98)  4.00 (3.65-5.62)  3.92 (2.17-5.76)
page cache       0.62 (0.43-1.21)  1.05 (0.91-1.61)  0.75 (0.53-0.92)
===============  ================  ================  ================

**Instructions for a 4K read hit under each policy (times dm-zero)**

=============  ============
Policy         Instructions
=============  ============
lru            6,209 (1.06)
clock          6,002 (1.03)
fifo           6,002 (1.03)
second_chance  6,002 (1.03)
nru            6,002 (1.03)
aging          6,002 (1.03)
lfu            6,309 (1.08)
mru            6,209 (1.06)
filo           6,002 (1.03)
random         6,002 (1.03)
lru_k          6,276 (1.07)
2q             6,128 (1.05)
mq             6,309 (1.08)
arc            6,209 (1.06)
lirs           6,259 (1.07)
s3fifo         6,002 (1.03)
predictive     6,049 (1.04)
auto           6,049 (1.04)
=============  ============

**Rate of two jobs on two CPUs, times that of one: median (range)**

==============  ================  ================  ================
Job                      dm-zero       dm-ramcache             Ratio
==============  ================  ================  ================
read-4k         2.08 (1.55-2.47)  2.11 (1.22-3.30)  1.04 (0.63-1.42)
read-one-block  1.83 (1.12-2.23)  2.03 (1.65-2.22)  1.07 (0.79-1.82)
==============  ================  ================  ================

**Rate of cold sequential 4K reads, times that of the bare 1 ms origin**

===============  =======
Device           Counted
===============  =======
dm-ramcache         67.6
dm-cache             3.7
dm-writecache        1.0
bcache               1.0
RapidDisk-Cache      1.0
dm-writeboost        1.0
page cache          51.0
===============  =======

**Reads that reach the origin in a replay of arc_p3**

===========  ========  =====
Device       Requests    MiB
===========  ========  =====
bare origin   238,578  1,910
dm-ramcache   158,129  1,453
page cache    180,874  2,704
===========  ========  =====

**Reads that reach the origin in a replay of cloudphysics**

===========  ========  =====
Device       Requests    MiB
===========  ========  =====
bare origin    41,189  1,386
dm-ramcache    31,431  1,514
page cache     34,857  1,600
===========  ========  =====

**Other figures of dm-ramcache**

============================================================  ===================
Figure                                                                   Measured
============================================================  ===================
4K read on dm-linear, instructions                                          6,668
4K read miss with eviction, instructions                                    9,395
4K read hit in the small full cache, instructions                           6,112
4K read hit in the large full cache, instructions                           6,049
4K read hit with estimates off, instructions                                6,002
4K read hit with estimates on, instructions                                 6,049
Cold sequential 4K reads by the wall clock, times the origin  16.19 (13.78-19.15)
Hit ratio of the hot set alone, %                                           98.95
Hit ratio of the hot set in a scan, %                                       98.95
Hit ratio of the hot set in a scan under lru, %                             80.84
aging_expired() in the small cache, instructions                            1,132
run_flusher() in the small cache, instructions                              1,516
aging_expired() in the large cache, instructions                            1,128
run_flusher() in the large cache, instructions                              1,516
============================================================  ===================

**Targets**

==============================================================  ========  ============  =======
Figure                                                          Measured        Target  Verdict
==============================================================  ========  ============  =======
4K read hit, times dm-zero                                         1.039  at most 1.05      met
128K read hit, times dm-zero                                       1.068   at most 1.1      met
4K write in write-back, times dm-zero                              1.188   at most 1.2      met
4K read hit, dearest policy (mq), times dm-zero                    1.081  at most 1.15      met
4K read miss with eviction, times dm-linear                        1.409   at most 1.4   MISSED
Change in hit cost at ten times the size, %                          1.0     at most 3      met
Hit cost added by estimates, %                                       0.8     at most 2      met
Memory added by estimates, % of the cache                           0.20     at most 1      met
Two CPUs, gain over dm-zero's gain                                  1.04  at least 0.9      met
Two CPUs on one block, gain over dm-zero's gain                     1.07  at least 0.9      met
Cold sequential 4K reads, times the origin (counted)                67.6   at least 30      met
Cold sequential 4K reads, times the origin (wall clock)             16.2   at least 30   MISSED
Traffic added by read-ahead to random reads, %                      0.00       under 1      met
Fall of the hot set's hit ratio in a scan, points                   0.00       under 5      met
Origin reads on arc_p3, times the best peer (page cache)           0.874       under 1      met
Origin reads on cloudphysics, times the best peer (page cache)     0.902       under 1      met
Mean origin request in a drain, KiB                                  512  at least 128      met
Timer work at ten times the size, times                             1.00   at most 1.1      met
Wake-ups in 60 s, idle and clean                                       0     at most 0      met
Metadata with ghosts, bytes a cached block                         124.3   at most 128      met
==============================================================  ========  ============  =======
