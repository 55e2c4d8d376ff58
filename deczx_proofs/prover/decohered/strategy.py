"""The moves of a search among decohered diagrams."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial
from itertools import combinations

from ...calculi import decohered as rules
from ...diagram.graph import Graph
from ...diagram.table import GREEN, RED
from ...kernel.forms import Rule
from ...kernel.rewrite import Step
from ..derivation import Derivation
from ..matches import Move
from ..strategy import Action, Strategy
from .matches import FINDERS, implied_parameters
from .moves import FUSION, NEUTRAL, coin_to_weight, is_bit, is_neutral, unfuse, unfuse_parameter

_MAX_RANK = 4
_MAX_BICLIQUE = 12


def shown_name(step: Step) -> str:
    if step.rule is rules.B:
        return rules.BIALGEBRA_NAMES.get((step.sizes["m"], step.sizes["n"]), "B")
    return step.rule.name


def _combinations(graph: Graph, allowed: Collection[Rule]) -> Iterator[Action]:
    if rules.B in allowed and (rules.F1 in allowed or rules.F2 in allowed):
        yield from _bialgebras_after_unfusing(graph)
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
        return generous or _biclique_size(graph, match.vertex("red"), match.vertex("green")) <= _MAX_BICLIQUE
    return True


def _biclique_size(graph: Graph, red: int, green: int) -> int:
    return (graph.degree(red) - 1) * (graph.degree(green) - 1)


def _bialgebras_after_unfusing(graph: Graph) -> Iterator[Action]:
    reds = [spider for spider, colour in graph.colour.items() if colour == RED]
    greens_of = {red: [far for far in graph.links[red] if graph.colour.get(far) == GREEN] for red in reds}
    for red in reds:
        for green in greens_of[red]:
            blocked = not (is_bit(graph.value[red]) and graph.value[green].is_one)
            if blocked and _biclique_size(graph, red, green) <= _MAX_BICLIQUE:
                yield partial(_push_through, red, green)
    for pair in combinations(reds, 2):
        for greens in combinations([green for green in greens_of[pair[0]] if green in greens_of[pair[1]]], 2):
            if not all(_is_corner(graph, spider) for spider in (*pair, *greens)):
                yield partial(_collapse_square, list(greens), list(pair))


def _is_corner(graph: Graph, spider: int) -> bool:
    return graph.degree(spider) == 3 and is_neutral(graph, spider)


def _push_through(red: int, green: int, derivation: Derivation) -> None:
    if not is_bit(derivation.graph.value[red]):
        unfuse_parameter(derivation, red)
    if not derivation.graph.value[green].is_one:
        unfuse_parameter(derivation, green)
    derivation.forward(rules.B, red=red, green=green)


def _collapse_square(greens: list[int], reds: list[int], derivation: Derivation) -> None:
    graph = derivation.graph
    for corners, opposite in ((greens, reds), (reds, greens)):
        for k, spider in enumerate(corners):
            if not _is_corner(graph, spider):
                corners[k] = unfuse(derivation, spider, graph.value[spider], NEUTRAL[graph.colour[spider]], opposite)
    derivation.backward(rules.B, greens=greens, reds=reds)


STRATEGY = Strategy(
    rules=rules.RULES,
    finders=FINDERS,
    implied_parameters=implied_parameters,
    fusions=FUSION,
    shrinking=(rules.F1, rules.F2, rules.O1, rules.O2, rules.HOPF, rules.V1, rules.V2, rules.S1, rules.S2),
    costly=(rules.ADD, rules.Z),
    is_affordable=_is_affordable,
    combinations=_combinations,
    shown_name=shown_name,
    other_names=dict.fromkeys(rules.BIALGEBRA_NAMES.values(), rules.B),
)
