"""Finds where the built-in rules apply. Each finder lists the matches that are anchored at one spider."""

from __future__ import annotations

from collections.abc import Iterator

from ...calculi import decohered as rules
from ...diagram.graph import Graph
from ...diagram.table import GREEN, RED
from ...kernel.forms import Rule
from ...kernel.plan import Values
from ...kernel.rewrite import NOTHING, Match
from ..bialgebra import Bialgebra
from ..matches import Finder, Move, fusions, is_leaf, legless, neighbours
from ..moves import identities
from .moves import is_bit, odds

BIALGEBRA = Bialgebra(rules.B, is_bit)


def _simply_joined(graph: Graph, spider: int, colour: str) -> bool:
    return all(count == 1 and graph.colour.get(far) == colour for far, count in graph.links[spider].items())


def _loops(graph: Graph, spider: int) -> Iterator[Match]:
    if spider in graph.links[spider]:
        yield Match({graph.colour[spider]: spider})


def _double_edges(graph: Graph, red: int) -> Iterator[Match]:
    for far, count in graph.links[red].items():
        if count > 1 and graph.colour.get(far) == GREEN:
            yield Match({"green": far, "red": red})


def _leaves(graph: Graph, spider: int) -> Iterator[Match]:
    colour = graph.colour[spider]
    if is_leaf(graph, spider, colour) and (colour == GREEN or not graph.value[spider].is_one):
        yield Match({colour: spider})


def _copies(graph: Graph, red: int) -> Iterator[Match]:
    if is_leaf(graph, red, RED) and is_bit(graph.value[red]):
        yield from (Match({"red": red, "green": green}) for green in neighbours(graph, red, GREEN))


def _green_leaves(graph: Graph, red: int) -> list[int]:
    return [far for far in graph.links[red] if is_leaf(graph, far, GREEN)]


def _flips(bit: bool) -> Finder:
    def find(graph: Graph, red: int) -> Iterator[Match]:
        if graph.value[red].is_one if bit else graph.value[red].is_zero:
            leaves = _green_leaves(graph, red)
            yield from (Match({"red": red, "leaf": leaf}) for leaf in leaves if not graph.value[leaf].is_zero)

    return find


def _gadgets(graph: Graph, red: int) -> Iterator[tuple[int, list[int]]]:
    """Each way to read a spider as a gadget: its leaf, and the greens that it is on."""
    if graph.colour.get(red) == RED and graph.value[red].is_zero and _simply_joined(graph, red, GREEN):
        for leaf in _green_leaves(graph, red):
            yield leaf, [far for far in graph.links[red] if far != leaf]


def _units(graph: Graph, red: int) -> Iterator[Match]:
    for leaf, bits in _gadgets(graph, red):
        if graph.value[leaf].is_one:
            yield Match({"bits": bits, "red": red, "leaf": leaf})


def _peers(graph: Graph, spider: int, shared: list[int]) -> list[int]:
    """Later spiders of the same colour that might be joined to all of `shared`."""
    nearby = graph.links[shared[0]] if shared else graph.colour
    return [other for other in nearby if other > spider and graph.colour.get(other) == graph.colour[spider]]


def _twin_gadgets(graph: Graph, red: int) -> Iterator[Match]:
    for leaf, bits in _gadgets(graph, red):
        for other in _peers(graph, red, bits):
            for other_leaf, other_bits in _gadgets(graph, other):
                if set(bits) == set(other_bits):
                    yield Match({"bits": bits, "red": red, "leaf": leaf, "other_red": other, "other_leaf": other_leaf})


def _twin_reds(graph: Graph, red: int) -> Iterator[Match]:
    bits = list(graph.links[red])
    for other in _peers(graph, red, bits) if _simply_joined(graph, red, GREEN) else ():
        if graph.links[other] == graph.links[red] and not graph.value[red].xor(graph.value[other]).is_one:
            yield Match({"bits": bits, "red": red, "other_red": other})


def _coins(graph: Graph, green: int) -> Iterator[tuple[int, list[int]]]:
    if graph.value[green].is_one and _simply_joined(graph, green, RED):
        for coin in graph.links[green]:
            if is_leaf(graph, coin, RED):
                yield coin, [far for far in graph.links[green] if far != coin]


def _twin_coins(graph: Graph, green: int) -> Iterator[Match]:
    for coin, sums in _coins(graph, green):
        for other in _peers(graph, green, sums):
            for other_coin, other_sums in _coins(graph, other):
                if set(sums) == set(other_sums):
                    yield noise_match(sums, (coin, green), (other_coin, other))


def noise_match(sums: list[int], kept: tuple[int, int], other: tuple[int, int]) -> Match:
    return Match({"sums": sums, "coin": kept[0], "copier": kept[1], "other_coin": other[0], "other_copier": other[1]})


def addition_match(graph: Graph, constraint: int, red: int) -> Match:
    reads = graph.links[red]
    shared = [green for green in graph.links[constraint] if green in reads]
    rest = [green for green in graph.links[constraint] if green not in reads]
    return Match({"shared": shared, "rest": rest, "constraint": constraint, "red": red})


def _additions(graph: Graph, constraint: int) -> Iterator[Match]:
    if is_bit(graph.value[constraint]) and _simply_joined(graph, constraint, GREEN):
        reds = dict.fromkeys(red for green in graph.links[constraint] for red in neighbours(graph, green, RED))
        yield from (addition_match(graph, constraint, red) for red in reds if red != constraint)


def summing_move(graph: Graph, hidden: int, leaves: dict[int, int]) -> Move:
    """Rule L on a hidden green whose reds have these leaves, or LA where plain L does not fit."""
    column: dict[int, int] = {}
    rows = []
    for red, leaf in leaves.items():
        bits = [green for green in graph.links[red] if green != hidden and green != leaf]
        rows.append(sum(1 << column.setdefault(green, len(column)) for green in bits))
    spiders: dict[str, int | list[int]] = {"bits": list(column), "hidden": hidden}
    spiders |= {"reds": list(leaves), "leaves": list(leaves.values())}
    if rows == [1 << k for k in range(len(rows))]:
        return Move(rules.L, Match(spiders))
    return Move(rules.LA, Match(spiders, rows=rows))


def _sums(rule: Rule) -> Finder:
    def find(graph: Graph, hidden: int) -> Iterator[Match]:
        if graph.value[hidden].is_zero or not _simply_joined(graph, hidden, RED):
            return
        leaves = {}
        for red in graph.links[hidden]:
            usable = [leaf for leaf, _ in _gadgets(graph, red) if leaf != hidden and not graph.value[leaf].is_zero]
            if not usable:
                return
            leaves[red] = usable[-1]
        move = summing_move(graph, hidden, leaves)
        if move.rule is rule:
            yield move.match
        elif rule is rules.LA:
            yield move.match._replace(rows=[1 << k for k in range(len(leaves))])

    return find


# For each rule and direction: the colour of the spider that anchors a match, and the finder.
FINDERS: dict[tuple[Rule, bool], tuple[str, Finder]] = {
    (rules.F1, False): (GREEN, fusions),
    (rules.F2, False): (RED, fusions),
    (rules.O1, False): (GREEN, _loops),
    (rules.O2, False): (RED, _loops),
    (rules.HOPF, False): (RED, _double_edges),
    (rules.V1, False): (GREEN, identities),
    (rules.V2, False): (RED, identities),
    (rules.S1, False): (GREEN, legless),
    (rules.S2, False): (RED, legless),
    (rules.B, False): (RED, BIALGEBRA.pairs),
    (rules.B, True): (RED, BIALGEBRA.bicliques),
    (rules.M, False): (GREEN, _leaves),
    (rules.M, True): (RED, _leaves),
    (rules.COPY, False): (RED, _copies),
    (rules.FLIP, False): (RED, _flips(True)),
    (rules.FLIP, True): (RED, _flips(False)),
    (rules.UNIT, False): (RED, _units),
    (rules.MERGE, False): (RED, _twin_gadgets),
    (rules.MERGE_RED, False): (RED, _twin_reds),
    (rules.MERGE_NOISE, False): (GREEN, _twin_coins),
    (rules.ADD, False): (RED, _additions),
    (rules.L, False): (GREEN, _sums(rules.L)),
    (rules.LA, False): (GREEN, _sums(rules.LA)),
}


def implied_parameters(graph: Graph, rule: Rule, match: Match, backward: bool) -> Values:
    """The parameters that a match determines but that are not written on one of its spiders."""
    if backward and rule is rules.M:
        return {"mu": odds(graph.value[match.vertex("red")])}
    if backward and rule is rules.FLIP:
        return {"mu": graph.value[match.vertex("leaf")] ** -1}
    return NOTHING
