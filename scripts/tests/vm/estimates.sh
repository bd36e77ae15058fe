# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# The shadows in the module: estimates/, and auto.

test_agree_with_the_simulator() {
	local name expected compared=0

	exact_counts
	null_origin 16 memory_backed=0
	create_cache 2M policy lru aging_interval_ms 0
	assert_settings "estimates/by_size/400=not enough samples"
	busybox awk 'BEGIN { for (i = 0; i < 8400; i++) print i % 3 ? i * i % 997 : 1000 + i % 401 }' \
		>"$TMP/trace"
	blkio "$DEV" replay "$TMP/trace"
	while IFS=, read -r _ _ name expected; do
		[[ $name == by_* ]] || continue
		assert_settings "estimates/$name=$expected"
		assert_contains "$expected" . "the estimate $name"
		compared=$((compared + 1))
	done < <("$ROOT/build/ramcache-sim" --estimates --policy lru --blocks 512 --aging-interval 0 \
		"$TMP/trace")
	choices policy
	assert_eq $compared $((${#CHOICES[@]} + 5)) "the number of estimates"

	put reset_stats 1
	assert_settings {estimates,recent}"/by_policy/lru=not enough samples"
}

# read_laps COUNT KIB: in pieces, since a read larger than the cache would partly bypass it.
read_laps() {
	local steps=() lap=() i

	for ((i = 0; i < $2; i += 256)); do
		lap+=(read "${i}K" 256K)
	done
	for ((i = 0; i < $1; i++)); do
		steps+=("${lap[@]}")
	done
	blkio "$DEV" "${steps[@]}"
}

# assert_percent FILE CONDITION: on the whole number of percent.
assert_percent() {
	get "$1"
	assert_contains "$VALUE" . "$1"
	assert_that "${VALUE%.*} $2" "$1"
}

# With 256 blocks a period is 32,768 reads. A loop of 384 blocks defeats lru, but not mru.
test_follow_the_policy_and_the_traffic() {
	exact_counts
	null_origin 16 memory_backed=0
	create_cache 1M policy lru
	read_laps 24 1536
	assert_percent estimates/by_size/100 '< 10'

	put policy mru
	assert_settings {estimates,recent}"/by_size/100=not enough samples"
	assert_percent estimates/by_policy/mru '> 50'
	read_laps 24 1536
	assert_percent estimates/by_size/100 '> 50'
	assert_percent recent/by_size/100 '> 50'
	assert_settings "recent/by_policy/mru=$VALUE"
	assert_percent recent/hit_ratio '> 50'

	# Over two periods of reads that fit.
	put policy lru
	read_laps 24 1536
	read_laps 560 512
	assert_settings recent/{hit_ratio,by_size/100,by_policy/lru}=100.00
	assert_percent estimates/by_size/100 '< 95'
	assert_percent stats/hit_ratio '< 95'
}

test_can_be_turned_off() {
	local with

	null_origin 4
	create_cache 256M
	get stats/memory_bytes
	with=$VALUE
	put keep_estimates 0
	assert_settings {estimates/by_size/100,recent/hit_ratio}=off active_policy=predictive
	assert_stat_is memory_bytes "< $with"
	put keep_estimates 1
	assert_stats memory_bytes="$with"
}

# A loop of ten times the cache is too long for predictive to see; others keep a part of it.
test_auto_switches_and_keeps_the_data() {
	local steps=()

	exact_counts
	null_origin 16
	blkio "$ORIGIN" write 0 10M 1
	create_cache 1M
	assert_settings policy=auto active_policy=predictive stats/policy_switches=0
	for _ in {1..32}; do
		steps+=(read 0 512K read 512K 512K read 1M 9M)
	done
	blkio "$DEV" "${steps[@]}"
	await_stat policy_switches 1
	get active_policy
	assert test "$VALUE" != predictive
	assert_settings policy=auto stats/cached_blocks=256
	assert_contains "$(dm table cache)" "policy auto" "the table"
	assert blkio "$DEV" check 0 10M 1

	put policy fifo
	assert_settings active_policy=fifo stats/policy_switches=1
}
