# SPDX-License-Identifier: GPL-2.0
# ramcachectl. CC, CFLAGS, CPPFLAGS, LDFLAGS and LDLIBS are the packager's.

BUILD ?= ../../build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

libraries := devmapper blkid smartcols zlib
kmod := ../../kmod
# The module's table of settings, and the policies whose names it lists.
shared := $(kmod)/parse.c $(kmod)/settings.c $(wildcard $(kmod)/policy/*.c $(kmod)/policy/*/*.c)
changelog := ../packaging/debian/changelog
version := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(changelog))
object_dir := $(BUILD)/ctl
objects := $(patsubst %.c,$(object_dir)/%.o,$(wildcard *.c */*.c */*/*.c)) \
	$(patsubst ../%.c,$(object_dir)/%.o,$(wildcard ../common/*.c)) \
	$(patsubst $(kmod)/%.c,$(object_dir)/kmod/%.o,$(shared))
has_libraries = $(PKG_CONFIG) --exists $(libraries) 2>/dev/null

vpath common/%.c ..

$(BUILD)/ramcachectl: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$($(PKG_CONFIG) --libs $(libraries)) $(LDLIBS)

# Messages are cut short on purpose, hence no warning of that.
compile = $(CC) -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-format-truncation \
	-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -iquote . -iquote ../common $(CPPFLAGS) $(CFLAGS) -MMD -MP

$(object_dir)/%.o: %.c Makefile $(changelog) | prepare
	@mkdir -p $(@D)
	$(compile) -DVERSION='"$(version)"' $$($(PKG_CONFIG) --cflags $(libraries)) -c -o $@ $<

# The kernel's dialect has no strict aliasing.
$(object_dir)/kmod/%.o: $(kmod)/%.c Makefile | prepare
	@mkdir -p $(@D)
	$(compile) -fno-strict-aliasing -Wno-sign-compare -c -o $@ $<

.PHONY: prepare
prepare:
	@$(has_libraries) || { ../vm/install-deps tools && $(has_libraries); } || { \
		echo "ramcachectl needs pkg-config, and the development files of" \
			"libdevmapper, libblkid, libsmartcols and zlib." >&2; \
		exit 1; }

-include $(objects:.o=.d)
