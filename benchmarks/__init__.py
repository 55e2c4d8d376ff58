"""Seeded workloads, each timed beside its peer. Run `python -m benchmarks`."""
