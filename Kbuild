# SPDX-License-Identifier: GPL-2.0

ramcache-dir := $(if $(filter /%,$(src)),$(src),$(abspath $(src)))
ramcache-objects = $(patsubst $(ramcache-dir)/%.c,%.o,$(sort $(wildcard $(addprefix $(ramcache-dir)/,$(1)))))
ramcache-core := $(call ramcache-objects,kmod/*.c kmod/*/*.c kmod/*/*/*.c)

obj-m += dm-ramcache.o
dm-ramcache-y := $(ramcache-core)

# The suites link the code they test, less the part that registers the target.
ifeq ($(RAMCACHE_KUNIT),y)
obj-m += dm-ramcache-test.o
dm-ramcache-test-y := $(filter-out kmod/target.o,$(ramcache-core)) \
		      $(call ramcache-objects,kunit_tests/*.c)
endif

# The project's one record of its version. This file may be a link into the source tree.
ramcache-version := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' \
	"$$(dirname "$$(readlink -f $(ramcache-dir)/Kbuild)")/scripts/packaging/debian/changelog")
CFLAGS_kmod/target.o += -DRC_VERSION='"$(or $(ramcache-version),unknown)"'

# The feature probes listed in kmod/compat.h.
ramcache-probes := $(shell sed -n 's|^/. probe: \(.*\) ./$$|\1|p' $(ramcache-dir)/kmod/compat.h | \
	while read -r header word; do \
		grep -qsw "$$word" $(srctree)/include/"$$header" && echo "-DHAVE_$$word"; \
	done)
ccflags-y += $(ramcache-probes)
