"""Exact numbers, parameters and their domains."""
