"""Decides claims about every size."""
