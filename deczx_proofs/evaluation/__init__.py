"""Exact completely positive maps, for `matrix` and for claims that no rule reaches."""
