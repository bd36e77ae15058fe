# SPDX-License-Identifier: GPL-2.0
# ramcache-sim. CC, CFLAGS, CPPFLAGS, LDFLAGS and LDLIBS are the packager's.

BUILD ?= ../../build
CFLAGS ?= -O2 -g

kmod := ../../kmod
shared := $(wildcard $(patsubst %,$(kmod)/%/*.c,policy policy/containers estimate prefetch))
changelog := ../packaging/debian/changelog
version := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(changelog))
object_dir := $(BUILD)/sim
objects := $(patsubst %.c,$(object_dir)/%.o,$(wildcard *.c */*.c */*/*.c)) \
	$(patsubst ../%.c,$(object_dir)/%.o,$(wildcard ../common/*.c)) \
	$(patsubst $(kmod)/%.c,$(object_dir)/kmod/%.o,$(shared))

# The policies are written for the kernel's dialect, which has no strict aliasing.
compile = $(CC) -std=gnu11 -fno-strict-aliasing -Wall -Wextra -Wno-unused-parameter \
	-Wno-sign-compare -Wno-missing-field-initializers -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-iquote . -iquote ../common -iquote $(kmod) $(CPPFLAGS) $(CFLAGS)
has_libarchive = $(compile) -E -include archive.h -x c /dev/null >/dev/null 2>&1

vpath common/%.c ..

$(BUILD)/ramcache-sim: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -larchive -lm $(LDLIBS)

$(object_dir)/%.o: %.c Makefile | prepare
	@mkdir -p $(@D)
	$(compile) -MMD -MP -c -o $@ $<

$(object_dir)/main.o: compile += -DVERSION='"$(version)"'
$(object_dir)/main.o: $(changelog)

$(object_dir)/kmod/%.o: $(kmod)/%.c Makefile | prepare
	@mkdir -p $(@D)
	$(compile) -MMD -MP -c -o $@ $<

.PHONY: prepare
prepare:
	@$(has_libarchive) || { ../vm/install-deps tools && $(has_libarchive); } || { \
		echo "ramcache-sim needs a C compiler and libarchive:" \
			"install gcc and libarchive-dev (libarchive-devel on Fedora)." >&2; \
		exit 1; }

-include $(objects:.o=.d)
