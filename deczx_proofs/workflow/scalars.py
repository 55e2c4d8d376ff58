"""What PyZX's normalisation adds to the verdict on an equation in ordinary ZX. Nothing here imports the prover."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING

from ..evaluation.comparison import Comparison, compare
from ..exact.budget import Budget
from ..exact.errors import OutOfTime, TooLarge, Undecided, Undefined
from ..families.claim import FamilyClaim, Statement
from ..formats.scope import Usual
from ..kernel.claim import verdict_of
from ..verdicts import PROVED, REFUTED, UNDECIDED

if TYPE_CHECKING:
    from ..prover.outcome import Outcome

MAX_BITS = 6
MAX_UNASKED_WORK = 1 << 23


class _Modest(Budget):
    """A remark that nobody asked for is not worth a wait."""

    total = 0

    def spend(self, words: int = 0) -> None:
        self.total += words + 1000
        if self.total > MAX_UNASKED_WORK:
            raise TooLarge("the factor takes too long to find")
        super().spend(words)


def compared(claim: Statement, usual: Usual, budget: Budget) -> Comparison:
    if len(usual.bits) > MAX_BITS:
        raise TooLarge(f"there are more than {MAX_BITS} bits")
    points = [dict(zip(usual.bits, bits, strict=True)) for bits in product((0, 1), repeat=len(usual.bits))]
    if isinstance(claim, FamilyClaim):
        points = [point for point in points if claim.instance(point)] or points
    return compare((usual.lhs, usual.rhs), points, usual.angles, budget)


def rests_on_phase(claim: Statement, usual: Usual, verdict: str) -> bool:
    """A claim is about completely positive maps. If they are equal, a global phase that is demanded is still open."""
    return usual.demands_phase and claim.relation != "~" and verdict == verdict_of(claim.relation, sides_differ=False)


def with_comparison(outcome: Outcome, claim: Statement, usual: Usual, budget: Budget) -> Outcome:
    if not rests_on_phase(claim, usual, outcome.verdict):
        is_open = usual.lhs.inputs + usual.lhs.outputs > 0
        if outcome.verdict == PROVED or (outcome.verdict == REFUTED and not (is_open and claim.relation == "~")):
            with suppress(Undecided, Undefined):
                return replace(outcome, usual=compared(claim, usual, _Modest(budget.options, budget.started)))
        return outcome
    try:
        comparison = compared(claim, usual, budget)
        if not (comparison.is_exact or comparison.is_phase):
            raise Undecided("it depends on a parameter")
    except (Undecided, Undefined) as error:
        advice = "" if isinstance(error, OutOfTime) else ". Write `scalars are exact up to a phase` to leave it open"
        reason = f"the sides agree up to a global phase, which was not found: {error}{advice}"
        return type(outcome)(UNDECIDED, reason=reason)
    if comparison.is_phase:
        return type(outcome)(verdict_of(claim.relation, sides_differ=True), usual=comparison)
    return replace(outcome, usual=comparison)
