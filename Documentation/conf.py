# SPDX-License-Identifier: GPL-2.0
"""Sphinx's settings for the manual and the man pages."""

from pathlib import Path

_changelog = Path(__file__).parent.parent / "scripts/packaging/debian/changelog"

project = "dm-ramcache"
release = version = _changelog.read_text(encoding="utf-8").split()[1].strip("()")
copyright = "2026, dm-ramcache project"

highlight_language = "none"
# Or --size would be typeset with a dash that no shell accepts.
smartquotes = False
html_show_sourcelink = False

man_pages = [
    ("ramcachectl", "ramcachectl", "manage RAM caches in front of block devices", "", 8),
    ("settings", "dm-ramcache", "device-mapper target that caches a device in RAM", "", 4),
    ("ramcachetab", "ramcachetab", "RAM caches to start at boot", "", 5),
    ("ramcache-sim", "ramcache-sim", "replay a block trace through eviction policies", "", 1),
]
