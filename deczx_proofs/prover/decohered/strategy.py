"""The moves of a search among decohered diagrams."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial

from ...calculi import decohered as rules
from ...diagram.graph import Graph
from ...diagram.table import GREEN, RED
from ...kernel.forms import Rule
from ...kernel.rewrite import Step
from ..bialgebra import is_small
from ..derivation import Derivation
from ..matches import Move
from ..moves import is_neutral, unfuse_parameter
from ..strategy import Action, Strategy
from .matches import BIALGEBRA, FINDERS, implied_parameters
from .moves import coin_to_weight

_MAX_RANK = 4
FUSION = {GREEN: rules.F1, RED: rules.F2}


def shown_name(step: Step) -> str:
    if step.rule is rules.B:
        return rules.BIALGEBRA_NAMES.get((step.sizes["m"], step.sizes["n"]), "B")
    return step.rule.name


def _combinations(graph: Graph, allowed: Collection[Rule]) -> Iterator[Action]:
    if rules.B in allowed and (rules.F1 in allowed or rules.F2 in allowed):
        yield from BIALGEBRA.after_unfusing(graph)
    for spider, colour in graph.colour.items() if rules.M in allowed else ():
        if FUSION[colour] in allowed and graph.degree(spider) > 1 and not is_neutral(graph, spider):
            yield partial(_recolour_parameter, spider)


def _recolour_parameter(spider: int, derivation: Derivation) -> None:
    if derivation.graph.colour[spider] == GREEN:
        derivation.forward(rules.M, green=unfuse_parameter(derivation, spider))
    elif not derivation.graph.value[spider].is_one:
        coin_to_weight(derivation, unfuse_parameter(derivation, spider))


def _is_affordable(graph: Graph, move: Move, generous: bool) -> bool:
    match = move.match
    if move.rule.spectrum:
        return min(len(match.members("bits")), len(match.members("reds"))) <= _MAX_RANK * (1 + generous)
    if move.rule is rules.B and not move.backward:
        return generous or is_small(graph, match.vertex("red"), match.vertex("green"))
    return True


STRATEGY = Strategy(
    rules=rules.RULES,
    finders=FINDERS,
    implied_parameters=implied_parameters,
    fusions=FUSION,
    identities={GREEN: rules.V1, RED: rules.V2},
    shrinking=(rules.F1, rules.F2, rules.O1, rules.O2, rules.HOPF, rules.V1, rules.V2, rules.S1, rules.S2),
    costly=(rules.ADD, rules.Z),
    is_affordable=_is_affordable,
    combinations=_combinations,
    shown_name=shown_name,
)
