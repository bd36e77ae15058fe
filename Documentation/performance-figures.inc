.. SPDX-License-Identifier: GPL-2.0
.. Written by make bench UPDATE_DOCS=1.

Measured on Linux 6.1.0-59-amd64, in an emulated machine.

**Instructions for a request that hits (times dm-zero)**

===============  ============  ==============  =============  =================
Device                4K read       128K read       4K write  4K read, io_uring
===============  ============  ==============  =============  =================
dm-zero          5,823 (1.00)   33,355 (1.00)   5,696 (1.00)      16,689 (1.00)
bare origin      4,868 (0.84)   38,200 (1.15)   5,432 (0.95)       6,671 (0.40)
dm-linear        6,593 (1.13)   39,878 (1.20)   7,179 (1.26)       8,390 (0.50)
dm-ramcache      5,972 (1.03)   36,195 (1.09)   6,707 (1.18)       7,778 (0.47)
dm-cache         7,906 (1.36)   51,496 (1.54)   9,076 (1.59)      18,675 (1.12)
dm-writecache    6,925 (1.19)  116,617 (3.50)   7,501 (1.32)      17,693 (1.06)
bcache           8,239 (1.41)   52,641 (1.58)  31,367 (5.51)      18,976 (1.14)
RapidDisk-Cache  8,571 (1.47)  170,582 (5.11)            n/a      19,287 (1.16)
dm-writeboost    6,945 (1.19)  118,545 (3.55)  12,845 (2.26)      17,693 (1.06)
page cache       3,454 (0.59)   28,343 (0.85)   4,116 (0.72)       4,714 (0.28)
===============  ============  ==============  =============  =================

**Instructions for a 4K read hit under each policy (times dm-zero)**

=============  ============
Policy         Instructions
=============  ============
lru            6,185 (1.06)
clock          5,979 (1.03)
fifo           5,979 (1.03)
second_chance  5,979 (1.03)
nru            5,979 (1.03)
aging          5,979 (1.03)
lfu            6,284 (1.08)
mru            6,185 (1.06)
filo           5,979 (1.03)
random         5,995 (1.03)
lru_k          6,251 (1.07)
2q             6,120 (1.05)
mq             6,301 (1.08)
arc            6,185 (1.06)
lirs           6,251 (1.07)
s3fifo         5,979 (1.03)
=============  ============

**Rate of cold sequential 4K reads, times that of the bare 1 ms origin**

===============  =======
Device           Counted
===============  =======
dm-ramcache         59.4
dm-cache             3.7
dm-writecache        1.0
bcache               1.0
RapidDisk-Cache      1.0
dm-writeboost        1.0
page cache          51.0
===============  =======

**Other figures of dm-ramcache**

=================================================  ========
Figure                                             Measured
=================================================  ========
4K read on dm-linear, instructions                    6,659
4K read miss with eviction, instructions              9,376
4K read hit in the small full cache, instructions     5,995
4K read hit in the large full cache, instructions     5,995
Hit ratio of the hot set alone, %                     98.51
Hit ratio of the hot set in a scan, %                 95.82
Hit ratio of the hot set in a scan under lru, %       80.11
aging_expired() in the small cache, instructions      1,124
run_flusher() in the small cache, instructions        2,822
aging_expired() in the large cache, instructions      1,124
run_flusher() in the large cache, instructions       12,035
=================================================  ========

**Targets**

====================================================  ========  ============  =======
Figure                                                Measured        Target  Verdict
====================================================  ========  ============  =======
4K read hit, times dm-zero                               1.025  at most 1.05      met
128K read hit, times dm-zero                             1.085   at most 1.1      met
4K write in write-back, times dm-zero                    1.177   at most 1.2      met
4K read hit, dearest policy (mq), times dm-zero          1.081  at most 1.15      met
4K read miss with eviction, times dm-linear              1.408   at most 1.4   MISSED
Change in hit cost at ten times the size, %                0.0     at most 3      met
Cold sequential 4K reads, times the origin (counted)      59.4   at least 30      met
Traffic added by read-ahead to random reads, %            0.00       under 1      met
Fall of the hot set's hit ratio in a scan, points         2.70       under 5      met
Mean origin request in a drain, KiB                        512  at least 128      met
Timer work at ten times the size, times                   3.33   at most 1.1   MISSED
Wake-ups in 60 s, idle and clean                             0     at most 0      met
Metadata with ghosts, bytes a cached block               111.5   at most 128      met
====================================================  ========  ============  =======
