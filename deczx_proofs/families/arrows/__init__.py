"""Scalable notation as a calculus: the part that checks. docs/internals/families.md has the arguments."""
