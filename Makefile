# SPDX-License-Identifier: GPL-2.0
#
#   make [KDIR=headers]                 dm-ramcache.ko
#   make tools                          build/ramcache-sim
#   make demo                           cache a slow disk in a throwaway VM
#   make shell                          a shell in that VM
#   make test [T=name] [KERNELS=debug]  lint, KUnit and the VM tests
#   make bench [ONLY=part] [DEVICES=a]  the benchmark, beside other caches

KDIR ?= /lib/modules/$(shell uname -r)/build

.PHONY: module tools demo shell test bench clean

module:
	@test -d "$(KDIR)" || { \
		echo "No kernel headers in $(KDIR): install them or set KDIR." >&2; \
		exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

tools:
	@$(MAKE) --no-print-directory -C scripts/sim

demo:
	@scripts/vm/demo

shell:
	@scripts/vm/demo --shell

test:
	@scripts/tests/run $(T)

bench:
	@scripts/bench/run

# Not kbuild's clean, which needs headers that the host may not have.
clean:
	rm -rf build Module.symvers modules.order
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' \
		-o -name '*.mod' -o -name '*.mod.c' -o -name '.*.cmd' \) \
		-exec rm -f {} +
