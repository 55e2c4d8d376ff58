"""Checks the endings that rest on evaluation. It believes nothing in them, and evaluates again."""

from __future__ import annotations

from collections.abc import Sequence

from ..diagram.graph import Graph
from ..exact.budget import Budget
from ..exact.errors import Undecided
from ..exact.expr import num
from ..exact.points import require_interior
from ..kernel import ending as endings
from ..kernel import records, theory
from ..kernel.claim import Claim
from ..kernel.untrusted import Json, fields, require, typed
from .network import STATES
from .number import Complex
from .relation import AnglePoint, Sides, entry_at, show_a_difference
from .spelling import read_value, spell
from .values import Values

EQUAL, PROPORTIONAL = "equal", "proportional"


def require_evaluation(claim: Claim, ending: Json) -> None:
    require_interior(claim.domain)
    if ending.get("kind") == endings.ENTRIES:
        parameters, angles = records.read_point(
            fields(ending, "kind point entries")["point"], claim.domain, claim.angles
        )
        endings.numbers_for(endings.ENTRIES, parameters, claim.domain)
        entries = endings.read_entries(ending["entries"], claim.relation, claim.lhs.inputs, claim.lhs.outputs)
        _require_entries(claim, {name: num(value) for name, value in parameters.items()} | angles, entries)
        return
    kind = PROPORTIONAL if claim.relation == "~" else EQUAL
    fields(ending, "kind factor" if claim.relation == "~" else "kind")
    require(ending["kind"] == kind, f"a claim with {claim.relation} ends in `{kind}` or in `{endings.ENTRIES}`")
    sides = Sides(claim, Budget())
    if claim.relation == "~":
        require(sides.are_positive_multiples(), "evaluation does not show the sides to be positive multiples")
        factor = typed(ending["factor"], str)
        require(sides.factor is not None and _says(factor, sides.factor, sides.values), "the factor is wrong")
    else:
        require(sides.are_equal, "evaluation does not show the sides to be equal")


def require_difference(left: Graph, right: Graph, entries: Sequence[theory.Entry], relation: str) -> None:
    """For the graphs in which a derivation ends, at a point."""
    claim = Claim("", left.to_diagram(), relation, right.to_diagram())
    require(not claim.variables(), "a name is left in the final diagrams")
    _require_entries(claim, {}, entries)


def _require_entries(claim: Claim, point: AnglePoint, stated: Sequence[theory.Entry]) -> None:
    allowed = "01" if claim.is_classical else "".join(STATES)
    entries = []
    for states, left, right in stated:
        require(set(states) <= set(allowed), f"an entry needs one of {', '.join(allowed)} for each wire")
        entries.append(entry_at(claim, point, states, Budget()))
        require(_says(left, entries[-1].left, Values()), "the left entry is misstated")
        require(_says(right, entries[-1].right, Values()), "the right entry is misstated")
    require(show_a_difference(entries, claim.relation), "these entries show no difference between the sides")


def _says(text: str, value: Complex, values: Values) -> bool:
    """Any spelling that is provably the value will do."""
    try:
        return text == spell(value) or (read_value(text, values) - value).is_zero()
    except Undecided:
        return False
