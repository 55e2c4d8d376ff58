"""Scalable notation as a calculus: the part that checks. docs/internals/arrows.md has the arguments."""
