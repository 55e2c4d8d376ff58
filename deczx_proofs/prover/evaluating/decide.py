"""Decides a claim about discard ZX diagrams by exact evaluation."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ...diagram.table import Calculus
from ...evaluation.endings import EQUAL, PROPORTIONAL
from ...evaluation.limits import LargePrime
from ...evaluation.relation import AnglePoint, Sides, entry_at, show_a_difference
from ...evaluation.spelling import spell
from ...exact.budget import Budget, Options
from ...exact.errors import InputError, OutOfTime, TooLarge, Undecided
from ...exact.points import require_interior
from ...kernel.claim import Claim, require_meaningful
from ...kernel.ending import ENTRIES
from ...kernel.records import EVALUATION
from ...kernel.theory import Entry
from ...kernel.untrusted import Json
from .. import certify
from ..outcome import Outcome
from .search import differing_states, generic_points, special_points

_NO_WITNESS = "the sides were not shown to be {}, and no point was found at which they are not"


def decide(claim: Claim, options: Options = Options()) -> Outcome:
    return evaluate(claim, Budget(options))


def evaluate(claim: Claim, budget: Budget) -> Outcome:
    """Raises InputError if the claim is not meaningful."""
    if claim.calculus is Calculus.DECOHERED:
        claim = replace(claim, lhs=claim.lhs.read_in(Calculus.MEASURED))
    try:
        require_meaningful(claim)
        require_interior(claim.domain)
        return _decide(claim, budget)
    except InputError as error:
        raise error.at(claim.where) from None
    except TooLarge as error:
        return Outcome("undecided", reason=f"{error}. Split the claim into smaller ones", method=EVALUATION)
    except Undecided as error:
        return Outcome("undecided", reason=str(error), method=EVALUATION)


def _decide(claim: Claim, budget: Budget) -> Outcome:
    obstacle = Undecided(_NO_WITNESS.format("positive multiples" if claim.relation == "~" else "equal"))
    sides = None
    try:
        sides = Sides(claim, budget)
        if outcome := _sameness(claim, sides):
            return outcome
    except Undecided as error:
        if isinstance(error, OutOfTime) or not claim.variables():
            raise
        # What is too large with symbols may still be refuted with numbers.
        obstacle = error
    suspects = sides.suspects if sides else []
    found = _difference(claim, generic_points(claim, suspects), budget)
    if found is None and sides and claim.relation == "~":
        found = _difference(claim, special_points(claim, suspects, sides.weights), budget)
    if found is None:
        raise obstacle
    if sides and claim.relation != "~":
        with suppress(Undecided):
            if sides.factor is not None and not sides.factor.is_zero():
                return replace(found, factor=spell(sides.factor))
    return found


def _sameness(claim: Claim, sides: Sides) -> Outcome | None:
    if claim.relation != "~":
        return _outcome(claim, {"kind": EQUAL}) if sides.are_equal else None
    if sides.factor is None or not sides.are_positive_multiples():
        return None
    return _outcome(claim, {"kind": PROPORTIONAL, "factor": "1" if sides.are_equal else spell(sides.factor)})


def _difference(claim: Claim, points: Iterable[AnglePoint], budget: Budget) -> Outcome | None:
    for point in points:
        try:
            entries = [entry_at(claim, point, states, budget) for states in differing_states(claim, point, budget)]
        except LargePrime:
            continue
        if entries and show_a_difference(entries, claim.relation):
            at = {name: str(value) for name, value in point.items()}
            stated = [Entry(states, spell(left), spell(right)) for states, left, right in entries]
            return _outcome(
                claim, {"kind": ENTRIES, "point": at, "entries": certify.entry_records(stated, claim.lhs.inputs)}
            )
    return None


def _outcome(claim: Claim, ending: Json) -> Outcome:
    return Outcome.of(certify.of_evaluation(claim, ending))
