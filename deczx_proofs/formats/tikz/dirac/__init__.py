"""Reads linear algebra that is written as text: gates, kets and bras, matrices, complex factors, and their sums."""

from .gates import controlled
from .operators import factor_diagram
from .reading import Unbound, Written, read_written
from .textbook import as_in_textbooks, excess, reversed_wires

__all__ = [
    "Unbound",
    "Written",
    "as_in_textbooks",
    "controlled",
    "excess",
    "factor_diagram",
    "read_written",
    "reversed_wires",
]
