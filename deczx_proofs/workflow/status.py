"""What each way of stopping short means."""

from __future__ import annotations

import sys

from ..exact.errors import Undecided
from ..exact.expr import brief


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
