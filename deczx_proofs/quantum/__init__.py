"""Discard ZX diagrams, completely positive maps, and claims that are decided by evaluating them."""
