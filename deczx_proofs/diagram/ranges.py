"""Checks a diagram's parameters against a domain."""

from __future__ import annotations

from ..exact.domain import Domain
from ..exact.ranges import require_defined, require_in_range
from .diagram import Diagram
from .table import GENERATORS, PROBABILITY, REAL, WEIGHT


def require_parameters_in_range(diagram: Diagram, domain: Domain) -> None:
    """All but its angles, which have no range."""
    for colour, expr in dict.fromkeys(diagram.wiring.spiders):
        takes = GENERATORS[colour].takes
        if takes == WEIGHT:
            require_in_range(expr, domain, f"{colour} needs a weight that is not negative")
        elif takes == PROBABILITY:
            require_in_range(expr, domain, f"{colour} needs a probability", at_most_one=True)
        elif takes == REAL:
            require_defined(expr, domain)
    for expr in dict.fromkeys(diagram.wiring.scalars):
        require_in_range(expr, domain, "a scalar must not be negative")
