"""Checks a diagram's parameters against a domain."""

from __future__ import annotations

from ..exact.domain import Domain
from ..exact.ranges import require_in_range
from .diagram import GREEN, RED, Diagram

_COMPLAINTS = {
    GREEN: "green needs a weight that is not negative",
    RED: "red needs a probability",
    "scalar": "a scalar must not be negative",
}


def require_parameters_in_range(diagram: Diagram, domain: Domain) -> None:
    wiring = diagram.wiring
    for role, expr in dict.fromkeys([*wiring.spiders, *(("scalar", expr) for expr in wiring.scalars)]):
        require_in_range(expr, domain, _COMPLAINTS[role], at_most_one=role == RED)
