"""Rewrites two decohered graphs until they are the same, or until both are in normal form."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...diagram.graph import Graph
from ...diagram.table import RED
from ...exact.budget import Budget
from ...kernel.forms import Rule
from ...kernel.plan import Values
from ...kernel.rewrite import NOTHING, Match, Step
from .. import meet
from ..derivation import Derivation, TooWide
from ..detours import without_detours
from ..locality import Difference
from ..meet import SMALL, if_isomorphic
from ..search import Meeting, ScalarTest
from ..shrink import shrink
from .coins import to_coin_form
from .moves import is_bit
from .noise import Test, telling_test
from .normal_form import NormalForm, to_normal_form

_NARROW, _LONG = 8, 300  # a circuit this narrow, with this many coins, is cheaper by rule L
_HURRIED_WIDTH = 8
_COSTLY = "the sides differ near one point, but an entry there costs too much"
_LEAST_ALLOWANCE, _STEP_COST = 50_000, 15  # in matched spiders


class Testable(TooWide):
    """No entry is in reach, but this test may tell the sides apart."""

    def __init__(self, reason: str, test: Test) -> None:
        super().__init__(reason)
        self.test = test


class Normalised(NamedTuple):
    derivation: Derivation
    form: NormalForm


Apart = tuple[Normalised, Normalised]


def normalised(start: Graph, budget: Budget) -> Normalised:
    derivation = Derivation(start.copy(), budget)
    form = to_normal_form(derivation)
    derivation, renaming = without_detours(start, derivation)
    return Normalised(derivation, replace(form, spiders=tuple(renaming[spider] for spider in form.spiders)))


def by_normal_forms(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    return _compared((normalised(left, budget), normalised(right, budget)), scalars_fit)


def by_any_rules(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    return meet.by_any_rules(left, right, budget, scalars_fit, by_reduction)


def by_reduction(sides: Difference, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    left, right = (shrink(Derivation(graph.copy(), budget)) for graph in sides)
    if shrunk := if_isomorphic(left, right, scalars_fit):
        return shrunk
    sure = hunch = None
    if _suits_coins(left.graph, right.graph):
        forks = left.fork(), right.fork()
        forms = [to_coin_form(fork) for fork in forks]
        if sides.size <= SMALL:
            forks = without_detours(sides.left, forks[0])[0], without_detours(sides.right, forks[1])[0]
        if met := if_isomorphic(*forks, scalars_fit):
            return met
        sure = telling_test(*forms) if sides.size > SMALL else None
        if sure and len(forms[0].coins) - len(left.graph.outputs) > _LONG:
            raise Testable(_COSTLY, sure)
        if not scalars_fit(*(fork.graph.scalar for fork in forks)):
            hunch = Test("0" * len(left.graph.inputs), [], set())
    if sides.size <= SMALL:
        return by_normal_forms(*sides, budget, scalars_fit)
    if sure:
        left, right = (_Hurried(side, sides.size) for side in (left, right))
    try:
        ends = Normalised(left, to_normal_form(left)), Normalised(right, to_normal_form(right))
    except TooWide as error:
        if test := sure or hunch:
            raise Testable(str(error), test) from None
        raise
    return _compared(ends, scalars_fit)


def by_coins_and_normal_forms(left: Graph, right: Graph, budget: Budget, fit: ScalarTest) -> Meeting | Apart:
    """For sides that are closed by a test, where nearly every coin is discarded."""
    one, other = Derivation(left, budget), Derivation(right, budget)
    to_coin_form(one)
    to_coin_form(other)
    return _compared((Normalised(one, to_normal_form(one)), Normalised(other, to_normal_form(other))), fit)


class _Hurried(Derivation):
    """Gives up unless it is cheap. An entry is better than a test, but not at any price."""

    __slots__ = ("allowance",)

    def __init__(self, start: Derivation, spiders: int) -> None:
        super().__init__(start.graph, start.budget.narrowed(_HURRIED_WIDTH), start.steps)
        self.allowance = _LEAST_ALLOWANCE + 2 * spiders

    def apply(self, rule: Rule, match: Match, backward: bool = False, given: Values = NOTHING) -> Step:
        self.allowance -= _STEP_COST + sum(len(match.members(name)) for name in match.spiders)
        if self.allowance < 0:
            raise TooWide(_COSTLY)
        return super().apply(rule, match, backward, given)


def _suits_coins(left: Graph, right: Graph) -> bool:
    coins = sum(colour == RED and not is_bit(g.value[v]) for g in (left, right) for v, colour in g.colour.items())
    wires = len(left.boundary)
    return coins > 0 and wires > 0 and (wires > _NARROW or coins <= _LONG)


def _compared(ends: Apart, scalars_fit: ScalarTest) -> Meeting | Apart:
    (left, ours), (right, theirs) = ends
    if not (ours.is_proportional_to(theirs) and scalars_fit(ours.scalar, theirs.scalar)):
        return ends
    pairs = zip(left.graph.boundary + ours.spiders, right.graph.boundary + theirs.spiders, strict=True)
    return Meeting(left, right, dict(pairs))
