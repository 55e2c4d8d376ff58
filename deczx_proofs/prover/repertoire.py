"""The moves that a search may make: all the built-in ones, or only those that an author cites."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations

from ..calculi import decohered as rules
from ..diagram.graph import Graph
from ..diagram.table import GREEN, RED
from ..exact.errors import InputError
from ..exact.number import Number
from ..kernel.forms import Rule
from ..kernel.lemma import LEMMA
from ..kernel.rewrite import Step
from .derivation import Derivation
from .lemma_matches import find_lemma
from .matches import Move, find
from .moves import FUSION, NEUTRAL, coin_to_weight, is_bit, is_neutral, unfuse, unfuse_parameter
from .shrink import SHRINKING

Action = Callable[[Derivation], object]

_MAX_RANK = 4
_MAX_BICLIQUE = 12


@dataclass(frozen=True)
class Repertoire:
    """`cited` is None when the author cites nothing."""

    rules: tuple[Rule, ...] = tuple(rules.RULES.values())
    cited: frozenset[str] | None = None
    namesakes: Mapping[str, Number] = field(default_factory=dict)

    @staticmethod
    def citing(cites: Sequence[str], lemmas: Mapping[str, Rule], namesakes: Mapping[str, Number]) -> Repertoire:
        known = {**rules.RULES, **dict.fromkeys(rules.BIALGEBRA_NAMES.values(), rules.B), **lemmas}
        if unknown := [name for name in cites if name not in known and not name.startswith(LEMMA)]:
            raise InputError(f"there is no rule {unknown[0]}. The rules are {', '.join(rules.RULES)}.")
        return Repertoire(tuple(dict.fromkeys(known[n] for n in cites if n in known)), frozenset(cites), namesakes)

    def permits(self, step: Step) -> bool:
        """Citing B1 does not allow B at another shape."""
        return self.cited is None or step.rule.name in self.cited or shown_name(step) in self.cited

    def single_steps(self, graph: Graph, everything: bool = True) -> Iterator[Move]:
        """Without `everything`, the moves that shrinking would make, and the costly ones, are left out."""
        for rule in self.rules:
            if not everything and rule in (*SHRINKING, rules.ADD, rules.Z):
                continue
            for backward in (False, True):
                if rule.name.startswith(LEMMA):
                    yield from find_lemma(graph, rule, backward, self.namesakes)
                elif not (backward and rule in (rules.V1, rules.V2) and self.cited is None):
                    yield from (move for move in find(graph, rule, backward) if _is_affordable(graph, move, everything))

    def actions(self, graph: Graph, everything: bool) -> Iterator[Action]:
        for move in self.single_steps(graph, everything):
            yield partial(_make, move)
        if rules.B in self.rules and (rules.F1 in self.rules or rules.F2 in self.rules):
            yield from _bialgebras_after_unfusing(graph)
        for spider, colour in graph.colour.items() if rules.M in self.rules else ():
            if FUSION[colour] in self.rules and graph.degree(spider) > 1 and not is_neutral(graph, spider):
                yield partial(_recolour_parameter, spider)


def shown_name(step: Step) -> str:
    if step.rule is rules.B:
        return rules.BIALGEBRA_NAMES.get((step.sizes["m"], step.sizes["n"]), "B")
    return step.rule.name


def _make(move: Move, derivation: Derivation) -> None:
    derivation.apply(*move)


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
