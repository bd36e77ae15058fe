.. SPDX-License-Identifier: GPL-2.0
.. Written by make bench UPDATE_DOCS=1.

Measured on Linux 6.1.0-59-amd64, in an emulated machine, unless native.

**Instructions for a request that hits, and their ratio to dm-zero's**

======================  =========================  ============================  =========================  ============================
Device                                    4K read                     128K read                   4K write             4K read, io_uring
======================  =========================  ============================  =========================  ============================
dm-zero                               5,823 1.00x                  33,609 1.00x                5,696 1.00x                  16,689 1.00x
bare origin (RAM disk)                4,868 0.84x                  38,200 1.14x                5,432 0.95x                   6,671 0.40x
dm-linear                             6,593 1.13x                  39,878 1.19x  7,179 (7,157-7,179) 1.26x                   8,390 0.50x
dm-ramcache                           6,033 1.04x  36,761 (36,761-37,005) 1.09x  6,784 (6,784-6,884) 1.19x                   7,804 0.47x
dm-cache                              7,906 1.36x                  51,496 1.53x  8,539 (8,539-9,056) 1.50x                  18,675 1.12x
dm-writecache           6,925 (6,884-6,925) 1.19x                 116,617 3.47x                7,501 1.32x                  17,693 1.06x
bcache                                8,239 1.41x                  52,641 1.57x               31,367 5.51x                  18,976 1.14x
RapidDisk-Cache         8,539 (8,539-8,571) 1.47x                 170,582 5.08x                        n/a                  19,287 1.16x
dm-writeboost                         6,945 1.19x                 119,327 3.55x               12,845 2.26x  17,693 (17,693-17,761) 1.06x
page cache              3,454 (3,454-3,460) 0.59x                  28,343 0.84x  4,116 (4,116-4,152) 0.72x                   4,714 0.28x
======================  =========================  ============================  =========================  ============================

**Wall-clock time for a request that hits, relative to dm-zero: median (range)**

======================  ================  ================  ================
Device                           4K read         128K read          4K write
======================  ================  ================  ================
bare origin (RAM disk)  0.95 (0.74-1.31)  1.48 (1.46-1.54)  1.05 (1.00-1.14)
dm-linear               1.25 (1.15-1.33)  1.58 (1.44-1.65)  1.38 (1.33-1.41)
dm-ramcache             1.24 (0.86-1.30)  1.70 (1.62-1.79)  1.33 (1.26-1.37)
dm-cache                1.62 (1.46-1.67)  2.20 (2.15-2.33)  1.69 (1.68-1.94)
dm-writecache           1.39 (1.01-1.61)  4.55 (4.42-4.85)  1.50 (1.45-1.70)
bcache                  1.61 (1.31-2.36)  1.88 (1.80-1.95)  6.21 (5.12-6.94)
RapidDisk-Cache         1.74 (1.58-1.85)  6.74 (6.60-7.05)               n/a
dm-writeboost           1.40 (1.06-1.44)  4.91 (4.57-5.00)  6.03 (5.88-6.15)
page cache              0.69 (0.46-0.98)  1.20 (1.14-1.29)  0.89 (0.83-1.04)
======================  ================  ================  ================

**Instructions for a 4K read hit under each policy, and their ratio to dm-zero's**

=============  =========================
Policy                      Instructions
=============  =========================
dm-zero                      5,838 1.00x
lru                          6,209 1.06x
clock                        6,002 1.03x
fifo           6,002 (6,002-6,018) 1.03x
second_chance                6,002 1.03x
nru                          6,002 1.03x
aging                        6,002 1.03x
lfu                          6,309 1.08x
mru                          6,209 1.06x
filo                         6,002 1.03x
random                       6,002 1.03x
lru_k                        6,276 1.08x
2q                           6,128 1.05x
mq             6,326 (6,309-6,326) 1.08x
arc                          6,209 1.06x
lirs           6,276 (6,259-6,276) 1.08x
s3fifo                       6,002 1.03x
predictive     6,033 (6,033-6,049) 1.03x
auto           6,033 (6,033-6,049) 1.03x
=============  =========================

**Rate of two jobs on two CPUs, relative to one job: median (range)**

==============  ================  ================
Job                      dm-zero       dm-ramcache
==============  ================  ================
read-4k         1.91 (1.54-2.46)  1.98 (1.57-2.31)
read-one-block  1.93 (1.57-2.38)  2.12 (1.57-2.38)
==============  ================  ================

**Speed of sequential 4K reads with an empty cache, relative to the bare 1 ms origin**

===============  ========
Device           Speed-up
===============  ========
dm-ramcache          69.8
dm-cache              3.7
dm-writecache         1.0
bcache                1.0
RapidDisk-Cache       1.0
dm-writeboost         1.0
page cache           51.0
===============  ========

**Longest wait during a 200 MiB copy to a 20 MB/s origin, in seconds**

=======================  ==================  =======================
Device and copy          4K write and fsync  1 MiB write of the copy
=======================  ==================  =======================
bare origin, direct                   0.040                    0.060
bare origin, buffered                 0.300                    0.003
32 MiB cache, direct                  0.798                    0.200
32 MiB cache, buffered                0.780                    0.012
512 MiB cache, direct                 0.799                    0.100
512 MiB cache, buffered               0.820                    0.011
4 MiB cache, direct                   0.200                    0.119
4 MiB cache, buffered                 0.620                    0.006
=======================  ==================  =======================

**Sustained random 4K writes at depth 64 to a 2 ms origin, and their ratio to its own**

============  =================
Mode          Writes per second
============  =================
bare origin       31,721 1.000x
writeback         31,089 0.980x
writethrough      31,599 0.996x
writearound       31,660 0.998x
passthrough       31,629 0.997x
============  =================

**Under memory pressure**

========================================  ================================================
Event                                                                             Measured
========================================  ================================================
3 GiB of buffered reads, MGLRU                                  256 of 256 MiB stay cached
4 GiB of buffered reads, classic LRU                            256 of 256 MiB stay cached
New cache, RAM full of unused page cache                         256 of 256 MiB are filled
512 MiB of clean cache                                        MemAvailable falls by 66 MiB
Cache shrunk from 640 MiB to 64 MiB                        66 MiB of huge pages are pinned
115 MiB dirty over a loop device          0 of 20 allocations of 376 MiB cause an OOM kill
Dirty data over a suspended origin                                   reclaim waits 0 times
========================================  ================================================

**Native time relative to dm-linear, paired, for a request in 8 MiB**

=============  ===========  =============  ========  =======
Device         4K read hit  128K read hit  4K write  4K miss
=============  ===========  =============  ========  =======
memory copy           0.28           0.77      0.25     0.28
dm-linear             1.00           1.00      1.00     1.00
dm-ramcache           0.95           1.09      0.95     3.44
dm-cache              1.30           1.33      1.36     1.19
dm-writecache         1.30           3.31      1.21     0.94
bcache                1.35           1.50      8.87     9.62
=============  ===========  =============  ========  =======

**Native nanoseconds, not comparable between rows, for a request in 8 MiB**

=============  ===========  =============  ========  =======
Device         4K read hit  128K read hit  4K write  4K miss
=============  ===========  =============  ========  =======
memory copy            365          8,778       279      350
dm-linear            1,299         11,539     1,164    1,291
dm-ramcache          1,327         12,753       780    3,735
dm-cache             1,519         17,226     1,611    1,611
dm-writecache        1,839         37,831     1,414    1,184
bcache               1,749         16,274     7,432   11,401
=============  ===========  =============  ========  =======

**Native time relative to dm-linear, paired, for a request in 2 GiB**

=============  ===========  =============  ========  =======
Device         4K read hit  128K read hit  4K write  4K miss
=============  ===========  =============  ========  =======
memory copy           0.39           0.83      0.41     0.40
dm-linear             1.00           1.00      1.00     1.00
dm-ramcache           0.88           1.11      1.05     2.19
dm-cache              1.37           1.35      1.35     0.74
dm-writecache         2.55           2.94      2.16     0.68
bcache                1.50           1.78      3.50     5.01
=============  ===========  =============  ========  =======

**Native nanoseconds, not comparable between rows, for a request in 2 GiB**

=============  ===========  =============  ========  =======
Device         4K read hit  128K read hit  4K write  4K miss
=============  ===========  =============  ========  =======
memory copy            792         11,977       747      765
dm-linear            2,042         13,966     1,854    1,997
dm-ramcache          1,768         14,240     1,286    4,543
dm-cache             2,806         21,987     2,649    1,154
dm-writecache        5,379         39,421     3,695      996
bcache               3,077         27,361     6,308   10,954
=============  ===========  =============  ========  =======

**Native time relative to dm-linear, paired, for a request in 12 GiB**

=============  ===========  =============  ========  =======
Device         4K read hit  128K read hit  4K write  4K miss
=============  ===========  =============  ========  =======
memory copy           0.42           0.83      0.45     0.42
dm-linear             1.00           1.00      1.00     1.00
dm-ramcache           0.86           1.13      0.99     1.88
dm-cache              1.66           1.41      1.57     1.54
dm-writecache         3.67           3.11      2.72     0.92
bcache                1.47           1.69      3.12     4.01
=============  ===========  =============  ========  =======

**Native nanoseconds, not comparable between rows, for a request in 12 GiB**

=============  ===========  =============  ========  =======
Device         4K read hit  128K read hit  4K write  4K miss
=============  ===========  =============  ========  =======
memory copy            619          9,588       607      616
dm-linear            1,476         11,525     1,332    1,471
dm-ramcache          1,333         14,298     1,388    2,996
dm-cache             2,524         17,279     2,285    2,530
dm-writecache        6,255         42,027     4,205    1,846
bcache               2,246         20,963     4,566    6,223
=============  ===========  =============  ========  =======

**Milliseconds, by origin and number of readers, for 32,000 requests of arc_p2**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-linear           143,474   307,857    25,327     10,567  16,075    2,924   3,015      414
dm-ramcache, older  113,314   265,129    17,376      9,569  12,397    3,642   2,330      821
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Milliseconds, by origin and number of readers, for 32,000 requests of arc_p3**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-linear           135,849   311,377    25,038     10,567  15,746    2,599   3,000      417
dm-ramcache, older  121,045   271,816    18,562      9,736  13,058    3,277   2,472      776
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Milliseconds, by origin and number of readers, for 32,000 requests of cloudphysics**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-linear           133,095   309,105    32,657     10,589  24,380   11,050   3,487      586
dm-ramcache, older  105,096   269,328    28,415     11,203  22,452   12,475   3,538    1,355
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Cases in which a cache can be worse than none**

==================================================  =========  ==================
Case                                                dm-linear  dm-ramcache, older
==================================================  =========  ==================
Backup over scattered 16K pages, ms                       525               3,302
Backup over scattered 16K pages, origin requests          256               1,640
Backup with sequential_cutoff, ms                         526               3,318
Backup with sequential_cutoff, origin requests            256               1,640
1M reads over scattered 4K blocks, ms                      70               4,030
1M reads over scattered 4K blocks, origin requests         64               3,990
Runs of 4 reads, ms                                     2,296               2,234
Runs of 4 reads, % of the bytes                           100                 150
Runs of 8 reads, ms                                     2,295               1,814
Runs of 8 reads, % of the bytes                           100                 150
Runs of 16 reads, ms                                    2,295               1,500
Runs of 16 reads, % of the bytes                          100                 150
Runs of 64 reads, ms                                    2,295               1,308
Runs of 64 reads, % of the bytes                          100                 174
Runs of 4 to 64 reads, ms                               2,296               1,487
Runs of 4 to 64 reads, % of the bytes                     100                 176
Files of 1 MiB, ms                                      1,653               2,241
Files of 1 MiB, % of the bytes                            100                 174
16 readers on lan, ms                                   2,599               3,283
Reads under io.max, ms                                 23,919              18,894
Reads under io.max with prefetch 0, ms                    n/a              14,702
Read of a block that an idle reader awaits, ms             95               9,803
Write of a block that an idle reader awaits, ms           138               9,851
Slowest read during warming, ms                           126               9,996
Suspend during warming, ms                                 39              40,052
Neighbour of warming caches, serial origin, IOPS          991                 243
Warming of those caches, serial origin, ms                n/a               5,483
Neighbour of warming caches, deep queue, IOPS             991                   8
Warming of those caches, deep queue, ms                   n/a               4,050
Cached of a scan in order with an 8M cutoff, MiB          n/a                 8.0
Cached of a reordered scan with an 8M cutoff, MiB         n/a                58.9
==================================================  =========  ==================

**Time relative to dm-linear, by origin and number of readers, mean of arc_p2, arc_p3, cloudphysics**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-ramcache, older     0.82      0.87      0.77       0.96    0.84     1.21    0.87     2.05
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Other figures of dm-ramcache**

=====================================================================  ===================
Figure                                                                            Measured
=====================================================================  ===================
4K read on dm-linear, instructions                                                   6,668
4K read miss with eviction, prefetch 0, instructions                                 9,320
4K read miss with eviction, prefetch 1, instructions                                10,441
4K read hit in the small full cache, instructions                      6,128 (6,112-6,128)
4K read hit in the large full cache, instructions                      6,049 (6,033-6,049)
4K read hit with estimates off, instructions                           6,002 (6,002-6,033)
4K read hit with estimates on, instructions                            6,018 (6,018-6,049)
Sequential 4K reads, empty cache, wall clock, relative to the origin   49.36 (44.85-50.59)
Hit ratio of the hot set without a scan, %                                           98.94
Hit ratio of the hot set during a scan, %                                            98.92
Hit ratio of the hot set during a scan under lru, %                                  79.38
aging_expired() in the small cache, instructions                                     1,132
run_flusher() in the small cache, instructions                                       1,762
aging_expired() in the large cache, instructions                                     1,132
run_flusher() in the large cache, instructions                                       1,762
Idle hot set left after a scan, %                                                   100.00
Idle hot set left after a scan under lru, %                                           0.00
Native test memory in huge pages for 8 MiB, lowest %                                    99
dirty_limit_ms for the native writes in 8 MiB                                      default
Native test memory in huge pages for 2 GiB, lowest %                                   100
dirty_limit_ms for the native writes in 2 GiB                                            0
Native test memory in huge pages for 12 GiB, lowest %                                  100
dirty_limit_ms for the native writes in 12 GiB                                           0
Discard of 1 TiB with 1,336 MiB of cache, native ms                                    0.5
Discard of 1 TiB with 13,352 MiB of cache, native ms                                   0.7
Blocks held with lz4 right after the first pass, relative to none                     1.24
Blocks held with zstd right after the first pass, relative to none                    1.27
Speed-up of read-4k on two CPUs, relative to dm-zero's, paired            0.99 (0.82-1.39)
Speed-up of read-one-block on two CPUs, relative to dm-zero's, paired     0.99 (0.82-1.35)
=====================================================================  ===================

**Runs when each part was last measured**

=========  ====
Part       Runs
=========  ====
requests      3
miss          3
policies      3
size          3
estimates     3
origins       1
cases         1
=========  ====

**Targets**

============================================================================  ===================  =============  =======
Figure                                                                                   Measured         Target  Verdict
============================================================================  ===================  =============  =======
4K read hit, relative to dm-zero                                                            1.036   at most 1.05      met
128K read hit, relative to dm-zero                                            1.094 (1.094-1.101)    at most 1.1      met
4K write in write-back, relative to dm-zero                                   1.191 (1.191-1.209)    at most 1.2      met
4K read hit, slowest policy (mq), relative to dm-zero                         1.084 (1.081-1.084)   at most 1.15      met
Change in hit cost at ten times the size, %                                         1.3 (1.0-1.6)      at most 3      met
Hit cost added by estimates, %                                                                0.3      at most 2      met
Memory added by estimates, % of the cache                                                    0.15      at most 1      met
Two CPUs, speed-up relative to dm-zero's, paired                                             0.99   at least 0.9      met
Two CPUs on one block, speed-up relative to dm-zero's, paired                                0.99   at least 0.9      met
Sequential 4K reads, empty cache, relative to the origin (instruction clock)                 69.8    at least 30      met
Sequential 4K reads, empty cache, relative to the origin (wall clock)                        49.4    at least 30      met
Traffic added by read-ahead to random reads, %                                               0.02        under 1      met
Fall of the hot set's hit ratio during a scan, points                                        0.02        under 5      met
Mean size of origin writes in a flush, KiB                                                    136   at least 128      met
Growth factor of timer work at ten times the size                                            1.00    at most 1.1      met
Wake-ups in 60 s, idle and clean                                                                0      at most 0      met
Metadata with default policy, bytes per cached block                                         95.9     at most 96      met
Metadata of clock without estimates, bytes per cached block                                  74.1     at most 96      met
4K read miss with eviction, prefetch 0, relative to dm-linear                               1.398    at most 1.4      met
4K read miss with eviction, prefetch 1, relative to dm-linear                               1.566    at most 1.6      met
Idle hot set lost in a scan, %                                                               0.00     at most 10      met
Longest fsync during a copy, s                                                               0.82    at most 1.5      met
Sustained writes in the slowest mode, % of the origin                                        98.0    at least 97      met
Cache left after a backup under MGLRU, %                                                      100    at least 90      met
Cache left after a backup under the classic LRU, %                                            100    at least 90      met
Filled with RAM full of unused page cache, MiB of 256                                         256   at least 256      met
Fall of MemAvailable, % of the clean cache                                                     13     at most 15      met
Huge pages pinned after a shrink, relative to the new size                                   1.03      at most 2      met
OOM kills with dirty data over a loop device                                                    0      at most 0      met
Waits of reclaim for a suspended origin                                                         0      at most 0      met
Native 4K read hit in 2 GiB, relative to dm-linear, paired                                   0.88    at most 1.1      met
Native 128K read hit in 2 GiB, relative to dm-linear, paired                                 1.11    at most 1.1   MISSED
Native 4K read hit in 12 GiB, relative to dm-linear, paired                                  0.86    at most 1.1      met
Native 128K read hit in 12 GiB, relative to dm-linear, paired                                1.13    at most 1.1   MISSED
Discard of 1 TiB, relative to copying the 1,336 MiB cached                                  0.002      under 0.1      met
Discard of 1 TiB, relative to copying the 13,352 MiB cached                                 0.000      under 0.1      met
Blocks of programs held with lz4, relative to none                                           1.59  at least 1.45      met
Blocks of programs held with zstd, relative to none                                          2.00  at least 1.85      met
Cost added by compression to hits on a set that fits, %                                       0.3      at most 2      met
Blocks of random data lost to compression, %                                                  0.6      at most 2      met
Cost added by compression to a miss on random data, %                                         1.8      at most 5      met
Native 4K hit on an lz4 block in 2 GiB, relative to a plain one                              2.33      at most 4      met
Native 4K read hit in 2 GiB, relative to the best peer (dm-cache)                            0.64        under 1      met
Native 128K read hit in 2 GiB, relative to the best peer (dm-cache)                          0.82        under 1      met
Native 4K read hit in 12 GiB, relative to the best peer (bcache)                             0.59        under 1      met
Native 128K read hit in 12 GiB, relative to the best peer (dm-cache)                         0.80        under 1      met
============================================================================  ===================  =============  =======
