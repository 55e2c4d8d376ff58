"""Each tactic proposes steps for a goal."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import TYPE_CHECKING

from ...families.claim import FamilyClaim
from ...families.meaning import Meaning
from ...families.terms import BINARY, BIT
from ...kernel.untrusted import Json

if TYPE_CHECKING:
    from .search import Search

_MOST_BITS = 10


def cases(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    fixed = [name for name in goal.of_kind(BIT, BINARY) if name.names == {name}]
    if fixed and sum(prod(map(Meaning().whole, name.args)) for name in fixed) <= _MOST_BITS:
        yield {"method": "cases", "name": fixed[0].name}
