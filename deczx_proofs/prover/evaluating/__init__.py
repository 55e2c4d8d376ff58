"""Decides claims of discard ZX by evaluating them."""
