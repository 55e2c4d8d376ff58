"""Finds where a user's lemma applies, and at which of its parameters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import islice, permutations, product
from typing import Any

from ..diagram.graph import Graph
from ..diagram.table import GENERATORS
from ..exact.angles import Angle, as_angle, evaluate_angle
from ..exact.errors import SpecialPoint, Undefined
from ..exact.expr import Expr
from ..exact.field import formula
from ..exact.names import PI
from ..exact.number import ONE, ZERO, Number, rational
from ..exact.sorts import ANGLES, NUMBERS, Sort, Value
from ..kernel.forms import WIRE, Node, Rule, Side
from ..kernel.rewrite import Match
from .matches import Move

_MAX_MOVES = 400
_MAX_PLACEMENTS = 50_000
_MAX_GUESSES = 8
_SAMPLES = [rational(Fraction(n, 23)) for n in (3, 7, 10)]


def find_lemma(graph: Graph, rule: Rule, backward: bool, namesakes: Mapping[str, Value]) -> list[Move]:
    """`namesakes` are the claim's own parameters: the first guess for a lemma's parameter of the same name."""
    old, new = (rule.right, rule.left) if backward else (rule.left, rule.right)
    owners = [(b.name, *((b.right, b.left) if backward else (b.left, b.right))) for b in rule.bundles]
    moves = (
        Move(rule, match, backward, given)
        for placed in _placements(graph, old, Counter(giver for _, giver, _ in owners))
        for given in _parameters(graph, rule, old, placed, namesakes)
        for match in _wirings(graph, old, new, owners, placed)
    )
    return list(islice(moves, _MAX_MOVES))


def _placements(graph: Graph, side: Side, ports: Counter[str]) -> Iterator[dict[str, int]]:
    """Each way to lay the side's spiders on the graph, with the right colours, degrees and constant parameters."""
    nodes = {node.name: node for node in side.nodes if node.colour != WIRE}
    ends: dict[str, Counter[str]] = {name: Counter() for name in nodes}
    for edge in side.edges:
        ends[edge.first][edge.second] += 1
        ends[edge.second][edge.first] += 1
    constants = {
        node.name: GENERATORS[node.colour].sort.formula(node.parameter)({})
        for node in nodes.values()
        if node.parameter and node.parameter.variables() <= _constants(GENERATORS[node.colour].sort)
    }
    order: dict[str, None] = {}
    for root in nodes:
        reached = [root]
        for name in reached:
            if name not in order:
                order[name] = None
                reached += ends[name]
    names = list(order)
    stack: list[dict[str, int]] = [{}]
    for _ in range(_MAX_PLACEMENTS):
        if not stack:
            return
        placed = stack.pop()
        if len(placed) == len(names):
            yield placed
            continue
        name = names[len(placed)]
        anchor = next((placed[far] for far in ends[name] if far in placed), None)
        for vertex in reversed(graph.colour if anchor is None else graph.links[anchor]):
            if graph.colour.get(vertex) != nodes[name].colour or vertex in placed.values():
                continue
            extended = {**placed, name: vertex}
            if (
                graph.degree(vertex) == ends[name].total() + ports[name]
                and all(graph.links[vertex].get(extended[f], 0) >= n for f, n in ends[name].items() if f in extended)
                and (name not in constants or constants[name] == graph.value[vertex])
            ):
                stack.append(extended)


def _parameters(
    graph: Graph, rule: Rule, side: Side, placed: dict[str, int], namesakes: Mapping[str, Value]
) -> Iterator[dict[str, Value]]:
    sorts = {parameter.name: parameter.sort for parameter in rule.parameters}
    equations = [(n.parameter, graph.value[placed[n.name]]) for n in side.nodes if n.parameter]
    equations.sort(key=lambda equation: equation[0].size)
    guesses: list[Value] = []
    for spider in (*placed.values(), *islice(graph.value, 100)):
        value = graph.value[spider]
        if len(guesses) < _MAX_GUESSES and GENERATORS[graph.colour[spider]].takes and value not in guesses:
            guesses.append(value)
    stack: list[dict[str, Value]] = [{}]
    for _ in range(_MAX_MOVES):
        if not stack:
            return
        known = stack.pop()
        for expr, value in equations * 2:
            unknown = expr.variables() & (sorts.keys() - known.keys())
            if len(unknown) == 1 and sorts[name := min(unknown)] is _sort_of(value):
                given = {other: x for other, x in known.items() if other in expr.variables()}
                if (root := _root(expr, name, value, given)) is not None:
                    known[name] = root
        if missing := next((name for name in sorts if name not in known), None):
            options = [namesakes[missing]] if missing in namesakes else []
            stack += [{**known, missing: x} for x in reversed(options + guesses) if _sort_of(x) is sorts[missing]]
        elif all(_evaluates_to(expr, known, value) for expr, value in equations):
            yield known


def _constants(sort: Sort) -> set[str]:
    return {PI} if sort is ANGLES else set()


def _sort_of(value: Value) -> Sort:
    return ANGLES if isinstance(value, Angle) else NUMBERS


def _evaluates_to(expr: Expr, known: Mapping[str, Value], value: Value) -> bool:
    try:
        return _sort_of(value).formula(expr)(known) == value
    except (Undefined, SpecialPoint):
        return False


def _root(expr: Expr, name: str, value: Value, known: Mapping[str, Any]) -> Value | None:
    if not isinstance(value, Angle):
        return _solved(expr, name, _Written(value), tuple((other, _Written(x)) for other, x in known.items()))
    # An angle is solved for as if it stood in a linear term.
    try:
        angles = {other: as_angle(x) for other, x in known.items()}
        at_zero, at_one = (evaluate_angle(expr, angles | {name: as_angle(x)}) for x in (ZERO, ONE))
        return (value - at_zero) / (at_one - at_zero)
    except Undefined:
        return None


class _Written:
    """A number as a key: two are the same if they are the same product of bases."""

    def __init__(self, value: Number) -> None:
        self.value, self._key = value, (value.sign, value.denominator, frozenset(value.powers.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Written) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


@lru_cache(maxsize=4096)
def _solved(expr: Expr, name: str, value: _Written, known: tuple[tuple[str, _Written], ...]) -> Number | None:
    """A search meets the same few values in diagram after diagram."""
    return _solve(expr, name, value.value, {other: written.value for other, written in known})


def _solve(expr: Expr, name: str, value: Number, known: Mapping[str, Number]) -> Number | None:
    """Peels off powers, and then solves as if what is left were (ax + b)/(cx + d), which keeps cross-ratios."""
    try:
        while expr.op == "^" and expr.value:
            expr, value = expr.args[0], value ** (1 / expr.value)
        if expr.op == "var":
            return value
        x0, x1, x2 = _SAMPLES
        y0, y1, y2 = (formula(expr)({**known, name: x}) for x in _SAMPLES)
        top, bottom = (value - y0) * (y1 - y2) * (x1 - x0), (value - y2) * (y1 - y0) * (x1 - x2)
        root = (x0 * bottom - x2 * top) / (bottom - top)
    except (Undefined, SpecialPoint):
        return None
    return root if _evaluates_to(expr, {**known, name: root}, value) else None


def _wirings(
    graph: Graph, old: Side, new: Side, owners: list[tuple[str, str, str]], placed: dict[str, int]
) -> Iterator[Match]:
    """Each way to give the lemma's bare wires an edge, and its boundary wires a leg."""
    wires = [node for node in old.nodes if node.colour == WIRE]
    matched = set(placed.values())
    apart = [edge for edge in graph.edges() if matched.isdisjoint(edge)] if wires else []
    legs = {name: graph.legs(vertex) for name, vertex in placed.items()}
    for edge in old.edges:
        legs[edge.first].remove(placed[edge.second])
        legs[edge.second].remove(placed[edge.first])
    # Where all the legs of a spider pass to one node, their order changes nothing.
    takers = Counter(giver for giver, _ in {owner[1:] for owner in owners})
    orders = [
        list(dict.fromkeys(islice(permutations(free), _MAX_MOVES if takers[name] > 1 else 1)))
        for name, free in legs.items()
    ]
    made = {node.name: graph.next_vertex + len(wires) + k for k, node in enumerate(new.nodes)}
    for edges in permutations(apart + [edge[::-1] for edge in apart], len(wires)):
        for chosen in product(*orders):
            yield _match(wires, edges, owners, placed, dict(zip(legs, map(iter, chosen), strict=True)), made)


def _match(
    wires: list[Node],
    edges: tuple[tuple[int, ...], ...],
    owners: list[tuple[str, str, str]],
    placed: dict[str, int],
    far_ends: dict[str, Iterator[int]],
    made: dict[str, int],
) -> Match:
    legs = {}
    moved: dict[tuple[int, int], list[int]] = {}  # for edges between matched spiders, where the other end has gone
    for bundle, giver, taker in owners:
        if giver in placed:
            near, far = placed[giver], next(far_ends[giver])
            if moved.get((near, far)):
                far = moved[near, far].pop()
            else:
                moved.setdefault((far, near), []).append(made[taker])
            legs[bundle] = [far]
    return Match({**placed, **{wire.name: list(edge) for wire, edge in zip(wires, edges, strict=True)}}, legs)
