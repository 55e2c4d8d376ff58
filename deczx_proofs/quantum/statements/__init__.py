"""The quantum statements of the paper (Carette, Cojocaru and Vilmart, arXiv:2508.04296), each one computed."""

from . import generators, mixed_states, rules
from .result import Result

__all__ = ["Result", "verify"]

STATEMENTS = (*mixed_states.STATEMENTS, *rules.STATEMENTS, *generators.STATEMENTS)


def verify() -> list[Result]:
    """One result for each statement, in the order of the paper."""
    return [statement.settle() for statement in STATEMENTS]
