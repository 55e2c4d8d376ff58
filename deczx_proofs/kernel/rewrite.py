"""Applies any rule at a match, in either direction, in time proportional to the match."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product
from types import MappingProxyType
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ..diagram.graph import Graph
from ..exact.domain import SIGNS
from ..exact.errors import TooLarge, Undefined
from ..exact.field import formula
from ..exact.limits import MAX_EDGES
from ..exact.number import ONE, TWO, Number, rational
from . import spectrum
from .forms import BIT, POSITIVE, PROBABILITY, ROWS, SUBSETS, WEIGHT, WIRE, Edge, Node, Rule, Side

Values = Mapping[str, Any]  # a Number for each parameter, or a list of them for a family
Members = dict[str, Sequence[int]]
NOTHING: Mapping[str, Any] = MappingProxyType({})

_IN_RANGE = {
    WEIGHT: lambda x: x.sign >= 0,
    POSITIVE: lambda x: x.sign > 0,
    PROBABILITY: lambda x: x.sign >= 0 and x.complement().sign >= 0,
    BIT: lambda x: x.is_zero or x.is_one,
}


class RuleError(ValueError):
    """The rule does not apply at this match."""


class Match(NamedTuple):
    """Where a rule applies.

    `spiders` gives each node of the side to be replaced a vertex, each family a list, and each wire the two ends of an
    edge. `legs` gives each bundle the far ends of its legs, as they are when that leg's turn comes; a bundle that is
    left out takes the legs that remain. `rows` is the matrix A of rule LA, a bit mask for each gadget.
    """

    spiders: Mapping[str, Any]
    legs: Mapping[str, Sequence[int]] = NOTHING
    rows: Sequence[int] = ()


class Step(NamedTuple):
    """One application, complete enough to repeat. The diagram's scalar was multiplied by `scalar`."""

    rule: Rule
    backward: bool
    match: Match
    parameters: Values
    scalar: Number
    result: Members  # the vertices of each node of the new side
    sizes: dict[str, int]
    new_edges: int  # edges added less edges removed


class _Plan:
    """One direction of a rule, with its expressions compiled."""

    def __init__(self, rule: Rule, backward: bool) -> None:
        self.old, self.new = (rule.right, rule.left) if backward else (rule.left, rule.right)
        self.old_nodes, self.new_nodes = ({node.name: node for node in side.nodes} for side in (self.old, self.new))
        self.moves = [(b, *((b.right, b.left) if backward else (b.left, b.right))) for b in rule.bundles]
        self.bundles = {bundle.name for bundle in rule.bundles}
        self.declared = {parameter.name: parameter for parameter in rule.parameters}
        self.read_from = {
            node.parameter.name: node
            for node in self.old.nodes
            if node.parameter and node.parameter.op == "var" and node.parameter.name in self.declared
        }
        self.expected = [(node.name, formula(node.parameter)) for node in self.old.nodes if node.parameter]
        self.produced = [(node.name, formula(node.parameter)) for node in self.new.nodes if node.parameter]
        self.old_scalar, self.new_scalar = formula(self.old.scalar), formula(self.new.scalar)
        self.conditions = [(c, formula(c.left - c.right)) for c in rule.conditions]
        written = [n.parameter for n in self.old.nodes + self.new.nodes if n.parameter]
        written += [self.old.scalar, self.new.scalar, *(c.left - c.right for c in rule.conditions)]
        self.other_names = {name for expr in written for name in expr.variables()} - self.declared.keys()
        self.closed = [node.name for node in self.old.nodes if not node.open]
        self._require_well_formed(rule)

    def _require_well_formed(self, rule: Rule) -> None:
        def shape(node: Node | None) -> object:
            return node and (node.colour, node.over, node.open, node.parameter is None)

        for node in self.old.nodes + self.new.nodes:
            pair = self.old_nodes.get(node.name), self.new_nodes.get(node.name)
            must_stay = node.open or (node.parameter is None and node.colour != WIRE)
            if (must_stay or None not in pair) and shape(pair[0]) != shape(pair[1]):
                raise ValueError(f"rule {rule.name}: {node.name} must be alike on both sides")
        # Otherwise one leg could be moved twice.
        if {giver for _, giver, _ in self.moves} & {taker for _, _, taker in self.moves}:
            raise ValueError(f"rule {rule.name}: a node both gives and takes legs")


_plans: WeakKeyDictionary[Rule, tuple[_Plan, _Plan]] = WeakKeyDictionary()


def _plan(rule: Rule, backward: bool) -> _Plan:
    plans = _plans.get(rule)
    if plans is None:
        plans = _plans[rule] = _Plan(rule, False), _Plan(rule, True)
    return plans[backward]


def readable_parameters(rule: Rule, backward: bool) -> Mapping[str, Node]:
    """The parameters that are read off a matched spider. The caller of `apply` supplies the others."""
    return _plan(rule, backward).read_from


def apply(graph: Graph, rule: Rule, match: Match, backward: bool = False, given: Values = NOTHING) -> Step:
    """Rewrite `graph` in place. If this raises, the graph may be half rewritten and must be dropped."""
    plan = _plan(rule, backward)
    if match.spiders.keys() != plan.old_nodes.keys() or not match.legs.keys() <= plan.bundles:
        raise RuleError(f"a match of {rule.name} names {', '.join(plan.old_nodes) or 'no spider'}, and nothing else")
    if rule.needs_zero_scalar and not graph.scalar.is_zero:
        raise RuleError("the diagram's scalar is not 0")
    sizes: dict[str, int] = {}
    old = _locate(graph, plan.old, match, sizes)
    rows = _rows(rule, match, sizes)
    parameters = _parameters(graph, plan, old, given, sizes)
    values, masks = dict(parameters), {ROWS: rows}
    if rule.spectrum:
        values["s"], masks[SUBSETS], values["nu"] = spectrum.evaluate(rule.spectrum, rows, parameters)
        _set_size(sizes, "x", len(masks[SUBSETS]))
    removed = pairs(plan.old.edges, plan.old_nodes, old, masks)
    for u, v in removed:
        _cut(graph, u, v)
    for bundle, giver, _ in plan.moves:
        if bundle.over and not plan.old_nodes[giver].over:
            named = match.legs.get(bundle.name)
            _set_size(sizes, bundle.over, graph.degree(old[giver][0]) if named is None else len(named))
    for name in plan.other_names:
        if name in sizes:
            values[name] = rational(sizes[name])
    try:
        scalar = _require_side_conditions(graph, plan, old, values)
        produced = [(name, compute(values)) for name, compute in plan.produced]
    except Undefined as error:
        raise RuleError(f"a parameter is undefined: {error}") from None

    new = {node.name: old[node.name] if node.name in old else _create(graph, node, sizes) for node in plan.new.nodes}
    legs = {
        bundle.name: _move(graph, old[giver], new[taker], sizes[bundle.over] if bundle.over else 1, match, bundle.name)
        for bundle, giver, taker in plan.moves
    }
    for name in plan.closed:
        for vertex in old[name]:
            if graph.links[vertex]:
                raise RuleError(f"spider {vertex} ({name}) has a leg that the rule does not allow")
            if name not in new:
                _remove(graph, vertex)
    for name, value in produced:
        for k, vertex in enumerate(new[name]):
            graph.value[vertex] = value[k] if isinstance(value, list) else value
    added = pairs(plan.new.edges, plan.new_nodes, new, masks)
    for u, v in added:
        graph.join(u, v)
    for node in plan.new.nodes:
        if node.colour == WIRE:
            scalar *= _straighten(graph, new.pop(node.name)[0])
    graph.scalar *= scalar
    complete = Match(match.spiders, legs, match.rows)
    return Step(rule, backward, complete, parameters, scalar, new, sizes, len(added) - len(removed))


def repeat(graph: Graph, step: Step) -> Step:
    return apply(graph, step.rule, step.match, step.backward, step.parameters)


def _set_size(sizes: dict[str, int], index: str, size: int) -> None:
    if sizes.setdefault(index, size) != size:
        raise RuleError(f"the match gives {index} two sizes, {sizes[index]} and {size}")


def _locate(graph: Graph, side: Side, match: Match, sizes: dict[str, int]) -> Members:
    members: Members = {}
    everyone: list[int] = []
    for node in side.nodes:
        named = match.spiders[node.name]
        if node.colour == WIRE:
            u, v = named
            _cut(graph, u, v)
            members[node.name] = (point := graph.add_vertex(),)
            graph.join(point, u)
            graph.join(point, v)
            continue
        if node.over:
            _set_size(sizes, node.over, len(named))
        members[node.name] = vertices = named if node.over else (named,)
        for vertex in vertices:
            if graph.colour.get(vertex) != node.colour:
                raise RuleError(f"{node.name} must be a {node.colour} spider, and vertex {vertex} is not")
        everyone += vertices
    if len(set(everyone)) != len(everyone):
        raise RuleError("a spider is matched twice")
    return members


def _rows(rule: Rule, match: Match, sizes: dict[str, int]) -> Sequence[int]:
    form = rule.spectrum
    if form is None or form.gadgets == form.wires:
        if match.rows:
            raise RuleError(f"{rule.name} takes no matrix")
        return [1 << k for k in range(sizes[form.wires])] if form else ()
    _set_size(sizes, form.gadgets, len(match.rows))
    if any(row < 0 or row >> sizes[form.wires] for row in match.rows):
        raise RuleError("a row of the matrix names a spider that is not matched")
    return match.rows


def _parameters(graph: Graph, plan: _Plan, old: Members, given: Values, sizes: dict[str, int]) -> Values:
    if not given.keys() <= plan.declared.keys():
        raise RuleError(f"the rule's parameters are {', '.join(plan.declared) or 'none'}")
    values = {}
    value: Any
    for name, parameter in plan.declared.items():
        if name in plan.read_from and (parameter.over or old[plan.read_from[name].name]):
            vertices = old[plan.read_from[name].name]
            value = [graph.value[vertex] for vertex in vertices] if parameter.over else graph.value[vertices[0]]
            if name in given and given[name] is not value and given[name] != value:
                raise RuleError(f"{plan.read_from[name].name} does not have the parameter {name} that is stated")
        elif name in given:
            value = given[name]
        else:
            raise RuleError(f"the parameter {name} must be given")
        if isinstance(value, list) != bool(parameter.over):
            raise RuleError(f"{name} must be {'a list' if parameter.over else 'one number'}")
        if parameter.over:
            _set_size(sizes, parameter.over, len(value))
        if not all(map(_IN_RANGE[parameter.range], value if parameter.over else (value,))):
            raise RuleError(f"the side condition {parameter.range.format(name)} fails")
        values[name] = value
    return values


def _require_side_conditions(graph: Graph, plan: _Plan, old: Members, values: Values) -> Number:
    """Returns the factor by which the diagram's scalar changes."""
    for condition, difference in plan.conditions:
        if difference(values).sign not in SIGNS[condition.op]:
            raise RuleError(f"the side condition {condition} fails")
    for name, compute in plan.expected:
        value = compute(values)
        for k, vertex in enumerate(old[name]):
            wanted = value[k] if isinstance(value, list) else value
            if graph.value[vertex] is not wanted and graph.value[vertex] != wanted:
                raise RuleError(f"spider {vertex} ({name}) does not have the parameter that the rule needs")
    old_scalar = plan.old_scalar(values)
    if old_scalar.is_zero:
        raise RuleError("the scalar of the side to be replaced is 0")
    return plan.new_scalar(values) / old_scalar


def pairs(
    edges: Sequence[Edge], nodes: Mapping[str, Node], members: Members, masks: Mapping[str, Sequence[int]]
) -> list[tuple[int, int]]:
    """The concrete edges that a side's edge forms stand for."""
    found: list[tuple[int, int]] = []
    for edge in edges:
        first, second = members[edge.first], members[edge.second]
        if edge.masks:
            for u, mask in zip(first, masks[edge.masks], strict=True):
                found += [(u, v) for k, v in enumerate(second) if mask >> k & 1]
                _require_few(len(found))
        elif nodes[edge.first].over == nodes[edge.second].over:
            found += zip(first, second, strict=True)
        else:
            _require_few(len(first) * len(second))
            found += product(first, second)
    return found


def _require_few(edges: int) -> None:
    if edges > MAX_EDGES:
        raise TooLarge(f"a step is past the limit of {MAX_EDGES:,} edges")


def _cut(graph: Graph, u: int, v: int) -> None:
    try:
        graph.cut(u, v)
    except KeyError:
        raise RuleError(f"the match needs one more edge between {u} and {v} than there is") from None


def _create(graph: Graph, node: Node, sizes: dict[str, int]) -> Sequence[int]:
    if node.colour == WIRE:
        return (graph.add_vertex(),)
    return [graph.add_spider(node.colour, ONE) for _ in range(sizes[node.over] if node.over else 1)]


def _remove(graph: Graph, vertex: int) -> None:
    del graph.links[vertex]
    graph.colour.pop(vertex, None)
    graph.value.pop(vertex, None)


def _move(graph: Graph, givers: Sequence[int], takers: Sequence[int], size: int, match: Match, name: str) -> list[int]:
    """Move the legs of one bundle, and return their far ends."""
    named = match.legs.get(name)
    if named is not None and len(named) != size:
        raise RuleError(f"the bundle {name} must have {size} legs")
    remaining = graph.legs(givers[0]) if named is None and len(givers) == 1 else []
    moved: list[int] = []
    half_moved_loop = None
    for k in range(size):
        giver, taker = givers[k if len(givers) > 1 else 0], takers[k if len(takers) > 1 else 0]
        if named is not None:
            far = named[k]
        elif k < len(remaining):
            far = remaining[k]
            if far == giver:
                far, half_moved_loop = (giver, taker) if half_moved_loop is None else (half_moved_loop, None)
        else:
            far = next(iter(graph.links[giver]), -1)
        if far not in graph.links[giver]:
            raise RuleError(f"vertex {giver} lacks a leg of the bundle {name}")
        graph.cut(giver, far)
        graph.join(taker, far)
        moved.append(far)
    return moved


def _straighten(graph: Graph, point: int) -> Number:
    """Remove a point on a wire. A wire that closes on itself is the scalar 2."""
    u, v = graph.legs(point)
    if u != point:
        graph.cut(point, u)
        graph.cut(point, v)
        graph.join(u, v)
    _remove(graph, point)
    return TWO if u == point else ONE
