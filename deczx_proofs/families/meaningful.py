"""Whether every instance of a family is a claim."""

from __future__ import annotations

from ..exact.errors import InputError
from .claim import FamilyClaim
from .integers import constraints_of, implies, solve
from .ranges import require_in_range_throughout
from .shapes import demands


def require_well_shaped(claim: FamilyClaim) -> None:
    if solve(constraints_of(claim.assumptions)) is None:
        raise InputError("no size meets the assumptions, so anything would follow.", claim.where)
    for demand in demands(claim):
        if not implies(claim.assumptions, demand.gap, demand.op):
            raise InputError(f"{demand.fault}.", demand.where)


def require_meaningful(claim: FamilyClaim) -> None:
    """Raises InputError, or Undecided."""
    require_well_shaped(claim)
    require_in_range_throughout(claim)
