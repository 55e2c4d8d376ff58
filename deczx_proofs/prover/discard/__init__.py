"""The strategy for discard ZX."""
