"""Every verdict that the package gives, and the exit status that each leads to."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum

# What a certificate can hold.
PROVED, REFUTED = "proved", "refuted"

CHECKED = "checked"  # some instances hold, and nothing more is known
DEFINED = "defined"  # the equation gives a meaning to a name, so there is nothing to prove
UNDECIDED = "undecided"
SKIPPED = "skipped"
UNCHECKED = "unchecked"  # a sign that states no equation, such as an arrow; or, to `check`, a claim `by instances`

# What `check` finds in place of a certificate's own verdict.
INVALID, STALE, MISSING, EXTRA = "invalid", "stale", "missing", "extra"


class Status(IntEnum):
    HOLDS = 0
    FAILS = 1
    BAD_INPUT = 2
    UNDECIDED = 3


STATUS_OF = {
    PROVED: Status.HOLDS,
    DEFINED: Status.HOLDS,
    UNCHECKED: Status.HOLDS,
    REFUTED: Status.FAILS,
    INVALID: Status.FAILS,
    STALE: Status.FAILS,
    MISSING: Status.FAILS,
    EXTRA: Status.FAILS,
    CHECKED: Status.UNDECIDED,
    UNDECIDED: Status.UNDECIDED,
    SKIPPED: Status.UNDECIDED,
}


def worst(statuses: Iterable[Status]) -> Status:
    seen = set(statuses)
    worst_first = (Status.BAD_INPUT, Status.FAILS, Status.UNDECIDED)
    return next((status for status in worst_first if status in seen), Status.HOLDS)
