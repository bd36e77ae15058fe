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
dm-cache            134,483   328,021    23,149     13,471  15,408    3,014   2,983      536
bcache              129,093   298,155    24,829     10,334  16,645    3,006   5,570    1,988
page cache          104,496   243,348    18,956      9,049  13,393    4,996   2,747    1,201
dm-ramcache          73,952   197,344    16,774      8,552  12,400    2,837   2,079      934
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Milliseconds, by origin and number of readers, for 32,000 requests of arc_p3**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-linear           135,849   311,377    25,038     10,567  15,746    2,599   3,000      417
dm-ramcache, older  121,045   271,816    18,562      9,736  13,058    3,277   2,472      776
dm-cache            132,879   326,040    24,843     12,884  15,818    2,712   3,038      528
bcache              132,985   308,589    26,088     10,527  17,099    2,754   5,645    1,968
page cache          112,192   250,229    19,901      9,156  13,596    4,082   2,810    1,037
dm-ramcache          82,473   199,193    17,791      8,686  12,741    2,597   2,226      890
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Milliseconds, by origin and number of readers, for 32,000 requests of cloudphysics**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-linear           133,095   309,105    32,657     10,589  24,380   11,050   3,487      586
dm-ramcache, older  105,096   269,328    28,415     11,203  22,452   12,475   3,538    1,355
dm-cache            146,683   340,688    32,664     14,740  24,486   11,433   3,869      832
bcache              133,520   305,198    33,744     10,570  26,266   11,038   8,452    1,891
page cache          119,133   274,418    34,046     10,988  27,970   12,089   9,709    7,560
dm-ramcache          96,115   253,006    28,765     10,355  22,679   11,278   3,485    1,384
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Cases in which a cache can be worse than none**

==================================================  =========  ==================  ===========
Case                                                dm-linear  dm-ramcache, older  dm-ramcache
==================================================  =========  ==================  ===========
Backup over scattered 16K pages, ms                       525               3,302          575
Backup over scattered 16K pages, origin requests          256               1,640          264
Backup with sequential_cutoff, ms                         526               3,318          549
Backup with sequential_cutoff, origin requests            256               1,640          264
1M reads over scattered 4K blocks, ms                      70               4,030          110
1M reads over scattered 4K blocks, origin requests         64               3,990           64
Runs of 4 reads, ms                                     2,296               2,234        1,569
Runs of 4 reads, % of the bytes                           100                 150          102
Runs of 8 reads, ms                                     2,295               1,814        1,002
Runs of 8 reads, % of the bytes                           100                 150          106
Runs of 16 reads, ms                                    2,295               1,500        1,017
Runs of 16 reads, % of the bytes                          100                 150          104
Runs of 64 reads, ms                                    2,295               1,308          888
Runs of 64 reads, % of the bytes                          100                 174          108
Runs of 4 to 64 reads, ms                               2,296               1,487        1,266
Runs of 4 to 64 reads, % of the bytes                     100                 176          116
Files of 1 MiB, ms                                      1,653               2,241        1,531
Files of 1 MiB, % of the bytes                            100                 174          103
16 readers on lan, ms                                   2,599               3,283        2,600
Reads under io.max, ms                                 23,927              18,894        7,446
Reads under io.max with prefetch 0, ms                    n/a              14,702       15,836
Read of a block that an idle reader awaits, ms             95               9,803           95
Write of a block that an idle reader awaits, ms           138               9,851          139
Slowest read during warming, ms                           126               9,996          126
Suspend during warming, ms                                 42              40,052           79
Neighbour of warming caches, serial origin, IOPS          991                 243          734
Warming of those caches, serial origin, ms                n/a               5,483       15,778
Neighbour of warming caches, deep queue, IOPS             991                   8          626
Warming of those caches, deep queue, ms                   n/a               4,050       10,019
Cached of a scan in order with an 8M cutoff, MiB          n/a                 8.0          8.0
Cached of a reordered scan with an 8M cutoff, MiB         n/a                58.9          8.1
==================================================  =========  ==================  ===========

**Time relative to dm-linear in 300 draws without writes, seed 1**

===========  ======  ==============  =====  =========  =========  ======  ======================
Device       Median  Geometric mean  Worst  Over 1.05  Over 1.15  Over 2  Slowest request over 4
===========  ======  ==============  =====  =========  =========  ======  ======================
dm-ramcache    0.55            0.38   4.38         52         38      15                      20
===========  ======  ==============  =====  =========  =========  ======  ======================

**Worst times of dm-ramcache in 300 draws without writes, seed 1**

====  =====  =============  ===============  ===================================================================================================================
Draw  Ratio  dm-linear, ms  dm-ramcache, ms                                                                                                           Parameters
====  =====  =============  ===============  ===================================================================================================================
9      4.38           29.2            127.8                      limited-500, none, 64M writearound, scattered 50% in 64K, reordered, 1M unaligned, 1 x depth 16
166    3.42           29.2             99.7  limited-500, none, 4M writeback, alternate 50% in 64K, strided backward/2, 1M unaligned, 4 x depth 4, one real-time
153    2.98           24.7             73.8                                                       ssd, kyber, 16M writearound, empty, runs/64, 64K, 1 x depth 16
56     2.86           21.4             61.3                                  ssd, none, 16M writethrough, other data, backward, 16K, 2 x depth 16, one real-time
89     2.78           31.4             87.4       ssd, mq-deadline, 4M writethrough, alternate 50% in 64K, strided/8, 64K unaligned, 4 x depth 32, one real-time
293    2.61           22.6             59.1                                 ssd, none, 16M writeback, scattered 90% in 16K, strided/3, 1M unaligned, 1 x depth 4
97     2.60           22.6             58.7                                              ssd, bfq, 4M writeback, other data, runs/8, 512K unaligned, 1 x depth 4
274    2.59           22.6             58.5                         ssd, kyber, 16M writeback, alternate 50% in 16K, reordered, up to 1M unaligned, 1 x depth 16
94     2.59           22.6             58.5                                                ssd, bfq, 4M writeback, empty, reordered, 512K unaligned, 1 x depth 4
244    2.56           26.1             67.0                            ssd, bfq, 16M writethrough, scattered 90% in 16K, runs/3, up to 1M unaligned, 2 x depth 1
====  =====  =============  ===============  ===================================================================================================================

**Worst slowest requests of dm-ramcache in 300 draws without writes, seed 1**

====  =====  =============  ===============  ========================================================================================================
Draw  Ratio  dm-linear, ms  dm-ramcache, ms                                                                                                Parameters
====  =====  =============  ===============  ========================================================================================================
73    35.61            0.1              3.6      ssd, mq-deadline, 64M writethrough, start 50% in 64K, random/64, 4K unaligned, 2 x depth 1, one idle
63    26.91            0.6             17.3                                        lan, mq-deadline, 16M writearound, empty, looping, 8K, 4 x depth 1
164   10.92            0.5              4.9                                   lan, none, 64M writethrough, start 50% in 16K, looping, 4K, 1 x depth 1
187   10.28           54.2            557.6         disk, mq-deadline, 4M writeback, start 50% in 16K, strided/64, up to 128K unaligned, 1 x depth 16
102   10.05            0.5              4.6  lan, mq-deadline, 4M writeback, start 50% in 64K, reordered, 512 unaligned, 4 x depth 4 shared, one idle
53     9.68            0.4              4.2             lan, mq-deadline, 64M writearound, scattered 50% in 64K, strided backward/8, 512, 1 x depth 4
182    9.19            0.4              3.9                 lan, mq-deadline, 64M writethrough, start 50% in 64K, forward, 512 unaligned, 1 x depth 1
74     9.16            0.6              5.5                                   lan, bfq, 4M writethrough, other data, backward, 4K, 4 x depth 1 shared
101    8.04            0.2              1.3                ssd, kyber, 64M writeback, scattered 10% in 16K, reordered, 8K, 2 x depth 1, one real-time
217    6.49            1.8             11.6   lan, mq-deadline, 64M writearound, scattered 50% in 64K, backward, 4K unaligned, 4 x depth 16, one idle
====  =====  =============  ===============  ========================================================================================================

**Time relative to dm-linear in 300 draws with writes, seed 1**

===========  ======  ==============  =====  =========  =========  ======  ======================
Device       Median  Geometric mean  Worst  Over 1.05  Over 1.15  Over 2  Slowest request over 4
===========  ======  ==============  =====  =========  =========  ======  ======================
dm-ramcache    0.98            0.71  29.68         66         46      17                      43
===========  ======  ==============  =====  =========  =========  ======  ======================

**Worst times of dm-ramcache in 300 draws with writes, seed 1**

====  =====  =============  ===============  =================================================================================================================================
Draw  Ratio  dm-linear, ms  dm-ramcache, ms                                                                                                                         Parameters
====  =====  =============  ===============  =================================================================================================================================
157   29.68          164.2          4,872.2                            disk, mq-deadline, 4M writeback, scattered 10% in 16K, strided/4, 512, 50% writes, sync/64, 1 x depth 1
77    14.07          329.3          4,631.6  disk, bfq, 16M writethrough, scattered 90% in 64K, runs/64, up to 8K unaligned, 100% writes, sync/64, 2 x depth 16, one real-time
90     9.44          243.2          2,294.8                          disk, mq-deadline, 4M writethrough, scattered 50% in 4K, looping, 512 unaligned, 50% writes, 1 x depth 16
32     3.94           26.9            106.0                                ssd, bfq, 4M writeback, scattered 25% in 64K dirty, looping, 64K, 10% writes, sync/64, 1 x depth 32
223    3.12        1,521.3          4,752.3                              disk, bfq, 16M writethrough, empty, strided/2, up to 128K unaligned, 50% writes, sync/1, 16 x depth 4
43     2.96          429.7          1,273.6                        disk, mq-deadline, 64M writethrough, alternate 50% in 16K, forward, 64K unaligned, 10% writes, 1 x depth 32
188    2.92        4,241.2         12,385.8                                            disk, bfq, 64M writethrough, other data, looping, 512, 100% writes, sync/8, 2 x depth 4
64     2.76           34.0             93.8                                  ssd, kyber, 64M writeback, start 50% in 16K dirty, forward, 1M, 100% writes, sync/1, 1 x depth 16
100    2.70           22.6             61.0                                  ssd, mq-deadline, 4M writethrough, start 50% in 16K, forward, up to 512K, 10% writes, 1 x depth 4
47     2.62           23.4             61.4                              ssd, none, 16M writearound, alternate 50% in 16K, strided/3, 128K unaligned, 10% writes, 16 x depth 1
====  =====  =============  ===============  =================================================================================================================================

**Worst slowest requests of dm-ramcache in 300 draws with writes, seed 1**

====  =====  =============  ===============  ============================================================================================================================
Draw  Ratio  dm-linear, ms  dm-ramcache, ms                                                                                                                    Parameters
====  =====  =============  ===============  ============================================================================================================================
229   82.72            1.0             84.3               lan, none, 64M writeback, scattered 25% in 4K dirty, strided backward/4, 64K, 100% writes, sync/64, 1 x depth 1
265   43.05           32.0          1,377.7      limited-500, none, 16M writeback, start 50% in 64K, strided backward/3, 8K unaligned, 100% writes, sync/64, 16 x depth 1
157   29.14            5.7            165.5                       disk, mq-deadline, 4M writeback, scattered 10% in 16K, strided/4, 512, 50% writes, sync/64, 1 x depth 1
151   27.96            0.8             23.8     cloud, kyber, 16M writeback, alternate 50% in 16K dirty, reordered, up to 16K unaligned, 50% writes, sync/64, 1 x depth 1
33    27.90           83.7          2,335.9  disk, none, 64M writethrough, scattered 10% in 16K, strided/8, 512, 100% writes, sync/1, 16 x depth 16 shared, one real-time
43    27.86           18.3            510.2                   disk, mq-deadline, 64M writethrough, alternate 50% in 16K, forward, 64K unaligned, 10% writes, 1 x depth 32
148   26.74            0.5             12.3                   lan, mq-deadline, 4M writeback, scattered 25% in 16K dirty, runs/16, 4K, 100% writes, 2 x depth 1, one idle
32    25.69            0.8             21.0                           ssd, bfq, 4M writeback, scattered 25% in 64K dirty, looping, 64K, 10% writes, sync/64, 1 x depth 32
120   23.85            1.1             26.7                                    serial-1000, bfq, 16M writeback, other data, random/2, 1M, 50% writes, sync/8, 1 x depth 1
141   23.08           22.7            524.5                      disk, none, 4M writethrough, start 50% in 64K, strided/4, 64K unaligned, 100% writes, 4 x depth 1 shared
====  =====  =============  ===============  ============================================================================================================================

**Native time of 16 readers on ssd relative to dm-linear, paired**

===========  ==============  ==============  ====================
Device       arc_p2, 32,000  arc_p3, 32,000  cloudphysics, 32,000
===========  ==============  ==============  ====================
dm-ramcache            1.10            1.16                  1.13
===========  ==============  ==============  ====================

**Native time of reads that cannot hit a cache of 1 GiB, relative to dm-linear on dm-zero, paired**

===========  =======  =========
Device       4K read  128K read
===========  =======  =========
dm-ramcache     2.47       1.83
===========  =======  =========

**Time relative to dm-linear, by origin and number of readers, mean of arc_p2, arc_p3, cloudphysics**

==================  =======  ========  ========  =========  ======  =======  ======  =======
Device              disk, 1  disk, 16  cloud, 1  cloud, 16  lan, 1  lan, 16  ssd, 1  ssd, 16
==================  =======  ========  ========  =========  ======  =======  ======  =======
dm-ramcache, older     0.82      0.87      0.77       0.96    0.84     1.21    0.87     2.05
dm-ramcache            0.61      0.70      0.75       0.87    0.84     1.00    0.81     2.25
dm-cache               1.01      1.07      0.97       1.30    0.99     1.04    1.04     1.33
bcache                 0.96      0.98      1.02       0.99    1.07     1.03    2.05     4.25
page cache             0.82      0.83      0.86       0.92    0.95     1.46    1.54     6.10
==================  =======  ========  ========  =========  ======  =======  ======  =======

**Other figures of dm-ramcache**

=====================================================================  ===================
Figure                                                                            Measured
=====================================================================  ===================
4K read on dm-linear, instructions                                                   6,668
4K read miss with eviction, prefetch 0, instructions                                 9,509
4K read miss with eviction, prefetch 1, instructions                                10,679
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
4K hit on lz4 blocks in 2 GiB, native us                                               4.9
128K hit on lz4 blocks in 2 GiB, native us                                           124.8
=====================================================================  ===================

**Runs when each part was last measured**

=============  ====
Part           Runs
=============  ====
requests          3
miss              1
policies          3
size              3
estimates         3
origins           1
cases             1
cliffs            1
decompression     1
misses            1
ssd               1
=============  ====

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
4K read miss with eviction, prefetch 0, relative to dm-linear                               1.426    at most 1.4   MISSED
4K read miss with eviction, prefetch 1, relative to dm-linear                               1.602    at most 1.6   MISSED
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
Native 4K hit on an lz4 block in 2 GiB, relative to a plain one                              2.38      at most 4      met
Native 4K read hit in 2 GiB, relative to the best peer (dm-cache)                            0.64        under 1      met
Native 128K read hit in 2 GiB, relative to the best peer (dm-cache)                          0.82        under 1      met
Native 4K read hit in 12 GiB, relative to the best peer (bcache)                             0.59        under 1      met
Native 128K read hit in 12 GiB, relative to the best peer (dm-cache)                         0.80        under 1      met
Backup over scattered 16K pages, time relative to dm-linear                                 1.094   at most 1.15      met
Backup with sequential_cutoff, time relative to dm-linear                                   1.044   at most 1.15      met
1M reads over scattered 4K blocks, time relative to dm-linear                               1.567   at most 1.15   MISSED
Runs of 4 reads, time relative to dm-linear                                                 0.683   at most 1.15      met
Runs of 4 reads, bytes relative to dm-linear                                                1.017   at most 1.15      met
Runs of 8 reads, time relative to dm-linear                                                 0.437   at most 1.15      met
Runs of 8 reads, bytes relative to dm-linear                                                1.062   at most 1.15      met
Runs of 16 reads, time relative to dm-linear                                                0.443   at most 1.15      met
Runs of 16 reads, bytes relative to dm-linear                                               1.042   at most 1.15      met
Runs of 64 reads, time relative to dm-linear                                                0.387   at most 1.15      met
Runs of 64 reads, bytes relative to dm-linear                                               1.082   at most 1.15      met
Runs of 4 to 64 reads, time relative to dm-linear                                           0.551   at most 1.15      met
Runs of 4 to 64 reads, bytes relative to dm-linear                                          1.165   at most 1.15   MISSED
Files of 1 MiB, time relative to dm-linear                                                  0.926   at most 1.15      met
Files of 1 MiB, bytes relative to dm-linear                                                 1.028   at most 1.15      met
16 readers on lan, time relative to dm-linear                                               1.000   at most 1.15      met
Reads under io.max, time relative to dm-linear                                              0.311   at most 1.15      met
Reads under io.max, time relative to prefetch 0                                             0.470   at most 1.05      met
Read of a block that an idle reader awaits, ms                                                 95    at most 500      met
Write of a block that an idle reader awaits, ms                                               139    at most 500      met
Slowest read during warming, ms                                                               126    at most 500      met
Suspend during warming, ms                                                                     79    at most 500      met
Neighbour of warming caches, serial origin, IOPS relative to its own                         0.74   at least 0.5      met
Neighbour of warming caches, deep queue, IOPS relative to its own                            0.63   at least 0.5      met
Cached of a reordered scan with an 8M cutoff, MiB                                             8.1     at most 10      met
Replay on disk, 1 reader, worst trace, relative to dm-linear                                0.722   at most 1.05      met
Replay on disk, 1 reader, worst trace, relative to the older version                        0.915   at most 1.03      met
Replay on disk, 1 reader, mean, relative to the older version                               0.750    at most 0.7   MISSED
Replay on disk, 1 reader, mean, relative to the best peer (page cache)                      0.753        under 1      met
Replay on disk, 16 readers, worst trace, relative to dm-linear                              0.819   at most 1.05      met
Replay on disk, 16 readers, worst trace, relative to the older version                      0.939   at most 1.03      met
Replay on disk, 16 readers, mean, relative to the older version                             0.806   at most 0.85      met
Replay on disk, 16 readers, mean, relative to the best peer (page cache)                    0.846        under 1      met
Replay on cloud, 1 reader, worst trace, relative to dm-linear                               0.881   at most 1.05      met
Replay on cloud, 1 reader, worst trace, relative to the older version                       1.012   at most 1.03      met
Replay on cloud, 1 reader, mean, relative to the best peer (page cache)                     0.872        under 1      met
Replay on cloud, 16 readers, worst trace, relative to dm-linear                             0.978   at most 1.05      met
Replay on cloud, 16 readers, worst trace, relative to the older version                     0.924   at most 1.03      met
Replay on cloud, 16 readers, mean, relative to the older version                            0.903   at most 0.85   MISSED
Replay on cloud, 16 readers, mean, relative to the best peer (page cache)                   0.945        under 1      met
Replay on lan, 1 reader, worst trace, relative to dm-linear                                 0.930   at most 1.05      met
Replay on lan, 1 reader, worst trace, relative to the older version                         1.010   at most 1.03      met
Replay on lan, 1 reader, mean, relative to the best peer (page cache)                       0.883        under 1      met
Replay on lan, 16 readers, worst trace, relative to dm-linear                               1.021   at most 1.05      met
Replay on lan, 16 readers, worst trace, relative to the older version                       0.904   at most 1.03      met
Replay on lan, 16 readers, mean, relative to the best peer (bcache)                         0.969        under 1      met
Replay on ssd, 1 reader, worst trace, relative to dm-linear                                 0.999   at most 1.05      met
Replay on ssd, 1 reader, worst trace, relative to the older version                         0.985   at most 1.03      met
Replay on ssd, 1 reader, mean, relative to the best peer (dm-cache)                         0.781        under 1      met
Replay on ssd, 16 readers, mean, relative to the best peer (dm-cache)                       1.696        under 1   MISSED
Native 4K read that cannot hit 1 GiB, relative to dm-linear on dm-zero                       2.47    at most 2.5      met
Native 128K read that cannot hit 1 GiB, relative to dm-linear on dm-zero                     1.83    at most 2.5      met
Native 4K hit on lz4 blocks, relative to an origin's 100 us                                  0.05        under 1      met
Native 128K hit on lz4 blocks, relative to an origin's 100 us                                1.25        under 1   MISSED
Native replay on ssd, 16 readers, worst trace, relative to dm-linear                        1.160   at most 1.05   MISSED
============================================================================  ===================  =============  =======
