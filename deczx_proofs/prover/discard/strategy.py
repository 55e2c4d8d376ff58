"""The moves of a search among diagrams of discard ZX."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial

from ...calculi import discard as rules
from ...diagram.graph import Graph
from ...diagram.table import X_SPIDER, Z_SPIDER
from ...exact.angles import HALF_TURN
from ...exact.number import ONE
from ...kernel.forms import Rule
from ...kernel.rewrite import Match
from ..bialgebra import is_small
from ..derivation import Derivation
from ..matches import Move, neighbours
from ..moves import unfuse
from ..strategy import Action, Strategy
from .matches import BIALGEBRA, FINDERS, FREE_BIT, OTHER, implied_parameters

_MAX_NEW_GATES = 2  # that one change of colour may add, deep in a search
FUSION = {Z_SPIDER: rules.FUSE_Z, X_SPIDER: rules.FUSE_X}
_PI_COPY = {Z_SPIDER: rules.PI_Z, X_SPIDER: rules.PI_X}

SHRINKING = (
    *(rules.FUSE_Z, rules.FUSE_X, rules.HH, rules.LOOP_Z, rules.LOOP_X, rules.LOOP_H, rules.HOPF_ZX, rules.HOPF_H),
    *(rules.DISCARD_CNOT, rules.DISCARD_HADAMARD, rules.DISCARD_PHASE, rules.DISCARD_STATE, rules.DISCARD_PLUS),
    *(rules.DISCARD_PAIR, rules.DISCARD_TWICE, rules.DISCARD_EDGE, rules.DISCARD_LINK),
    *(rules.DISCARD_Z, rules.DISCARD_X, rules.ID_Z, rules.ID_X, rules.SCALAR_Z, rules.SCALAR_X),
)


def _is_affordable(graph: Graph, move: Move, generous: bool) -> bool:
    match = move.match
    if generous:
        return True
    if move.rule is rules.BIALGEBRA and not move.backward:
        return is_small(graph, match.vertex("x"), match.vertex("z"))
    if move.rule is rules.RECOLOUR:
        spider, gates = ("z", "added") if move.backward else ("x", "removed")
        return graph.degree(match.vertex(spider)) - 2 * len(match.members(gates)) <= _MAX_NEW_GATES
    return True


def _combinations(graph: Graph, allowed: Collection[Rule]) -> Iterator[Action]:
    for rule in FREE_BIT:
        for move in STRATEGY.find(graph, rule) if rule in allowed else ():
            yield partial(_with_other_bit, move)
    if rules.BIALGEBRA in allowed and (rules.FUSE_Z in allowed or rules.FUSE_X in allowed):
        yield from BIALGEBRA.after_unfusing(graph)
    for spider, colour in graph.colour.items():
        has_flip = colour in FUSION and graph.value[spider] == HALF_TURN and graph.degree(spider) > 2
        if has_flip and FUSION[colour] in allowed and _PI_COPY[OTHER[colour]] in allowed:
            yield from (partial(_push_half_turn, spider, far) for far in neighbours(graph, spider, OTHER[colour]))


def _with_other_bit(move: Move, derivation: Derivation) -> None:
    derivation.apply(move.rule, move.match, given={"b": ONE})


def _push_half_turn(source: int, through: int, derivation: Derivation) -> None:
    flip = unfuse(derivation, source, derivation.graph.value[source] - HALF_TURN, HALF_TURN, [through])
    derivation.apply(_PI_COPY[derivation.graph.colour[through]], Match({"flips": [flip], "spider": through}))


STRATEGY = Strategy(
    rules=rules.RULES,
    finders=FINDERS,
    implied_parameters=implied_parameters,
    fusions=FUSION,
    identities={Z_SPIDER: rules.ID_Z, X_SPIDER: rules.ID_X},
    shrinking=SHRINKING,
    costly=(rules.COLOUR, rules.EULER, rules.ZERO),
    is_affordable=_is_affordable,
    combinations=_combinations,
)
