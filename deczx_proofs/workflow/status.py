"""Exit statuses, and what each way of stopping short means."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from enum import IntEnum

from ..exact.errors import Undecided
from ..exact.expr import brief


class Status(IntEnum):
    HOLDS = 0
    FAILS = 1
    BAD_INPUT = 2
    UNDECIDED = 3


_WORST_FIRST = (Status.BAD_INPUT, Status.FAILS, Status.UNDECIDED)
_OF_VERDICT = {"proved": Status.HOLDS, "refuted": Status.FAILS}


def worst(statuses: Iterable[Status]) -> Status:
    seen = set(statuses)
    return next((status for status in _WORST_FIRST if status in seen), Status.HOLDS)


def of_verdict(verdict: str) -> Status:
    return _OF_VERDICT.get(verdict, Status.UNDECIDED)


def why_stopped(error: Exception) -> str:
    """The reason to give for an exception that says nothing about the claim. Python's dev mode lets bugs through."""
    if isinstance(error, Undecided):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    if sys.flags.dev_mode:
        raise error
    return (
        f"internal error ({type(error).__name__}: {brief(error, 200)}). This is a bug in deczx: please report it, "
        "with the traceback that PYTHONDEVMODE=1 shows"
    )
