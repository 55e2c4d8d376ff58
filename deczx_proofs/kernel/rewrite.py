"""Applies any rule at a match, in either direction, in time proportional to the match."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from types import MappingProxyType
from typing import Any, NamedTuple, NoReturn

from ..diagram.graph import Graph
from ..exact.domain import SIGNS
from ..exact.errors import TooLarge, Undefined
from ..exact.limits import MAX_EDGES
from ..exact.number import ONE, ZERO, Number, rational
from ..exact.sorts import Value
from . import spectrum
from .forms import WIRE, Edge, Node, Rule, Toggle
from .plan import Argument, Move, Plan, Values, as_list, cosines, plan_of

Members = dict[str, Sequence[int]]  # the vertices of each node
NOTHING: Mapping[str, NoReturn] = MappingProxyType({})


class RuleError(ValueError):
    """The rule does not apply at this match."""


class Match(NamedTuple):
    """Where a rule applies.

    `spiders` gives each node of the side to be replaced a vertex, each family a list, and each wire the two ends of an
    edge. `legs` gives each bundle the far ends of its legs, as they are when that leg's turn comes; a bundle that is
    left out takes the legs that remain. `rows` is the matrix A of a rule that has one, a bit mask for each row.
    """

    spiders: Mapping[str, int | Sequence[int]]
    legs: Mapping[str, Sequence[int]] = NOTHING
    rows: Sequence[int] = ()

    def vertex(self, name: str) -> int:
        (vertex,) = self.members(name)
        return vertex

    def members(self, name: str) -> Sequence[int]:
        named = self.spiders[name]
        return (named,) if isinstance(named, int) else named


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


def readable_parameters(rule: Rule, backward: bool) -> Mapping[str, Node]:
    """The parameters that are read off a matched spider. The caller of `apply` supplies the others."""
    return plan_of(rule, backward).read_from


def apply(graph: Graph, rule: Rule, match: Match, backward: bool = False, given: Values = NOTHING) -> Step:
    """Rewrite `graph` in place. If this raises, the graph may be half rewritten and must be dropped.

    The order of the phases is safe by one invariant: from `cut_old_edges` until `join_new_edges` the graph holds no
    edge of the rule, so every edge at a matched vertex is a free leg. Legs only pass from givers to takers, and no node
    is both. So a closed node that has no edge once the legs have moved had exactly the edges that the rule gives it.
    """
    plan = plan_of(rule, backward)
    work = _Rewrite(graph, rule, plan, match)
    work.locate()
    parameters = work.read_parameters(given)
    work.cut_old_edges()
    scalar, produced = work.compute()
    work.create()
    legs = {move.bundle.name: work.move_legs(move) for move in plan.moves}
    work.remove_old_nodes()
    work.write_parameters(produced)
    work.join_new_edges()
    for toggle in rule.toggles:
        work.toggle(toggle)
    scalar *= work.straighten_wires()
    graph.scalar *= scalar
    complete = Match(match.spiders, legs, match.rows)
    return Step(rule, backward, complete, parameters, scalar, work.new, work.sizes, work.new_edges)


def repeat(graph: Graph, step: Step) -> Step:
    return apply(graph, step.rule, step.match, step.backward, step.parameters)


class _Rewrite:
    """The phases of `apply`, in their order."""

    __slots__ = ("graph", "rule", "plan", "match", "sizes", "old", "new", "values", "masks", "new_edges")

    def __init__(self, graph: Graph[Value], rule: Rule, plan: Plan, match: Match) -> None:
        self.graph, self.rule, self.plan, self.match = graph, rule, plan, match
        self.sizes: dict[str, int] = {}
        self.old: Members = {}
        self.new: Members = {}
        self.values: dict[str, Any] = {}  # each name in the rule's expressions, as its formulas take it
        self.masks: dict[str, Sequence[int]] = {}
        self.new_edges = 0

    # ---- Find the side that is replaced

    def locate(self) -> None:
        """Each node gets distinct spiders of its colour. A plain wire gets a new point on it."""
        graph, plan, match = self.graph, self.plan, self.match
        if match.spiders.keys() != plan.old_nodes.keys() or not match.legs.keys() <= plan.bundles:
            names = ", ".join(plan.old_nodes) or "no spider"
            raise RuleError(f"a match of {self.rule.name} names {names}, and nothing else")
        everyone: list[int] = []
        for node in plan.old.nodes:
            vertices = match.members(node.name)
            if node.colour == WIRE:
                self.old[node.name] = (self._point_between(vertices),)
                continue
            if isinstance(match.spiders[node.name], int) == bool(node.over):
                raise RuleError(f"{node.name} must be {'a list of vertices' if node.over else 'one vertex'}")
            if node.over:
                self._set_size(node.over, len(vertices))
            for vertex in vertices:
                if graph.colour.get(vertex) != node.colour:
                    raise RuleError(f"{node.name} must be a {node.colour} spider, and vertex {vertex} is not")
            self.old[node.name] = vertices
            everyone += vertices
        if len(set(everyone)) != len(everyone):
            raise RuleError("a spider is matched twice")

    def _point_between(self, ends: Sequence[int]) -> int:
        if len(ends) != 2:
            raise RuleError("a wire must be the two ends of an edge")
        self._cut(*ends)
        point = self.graph.add_vertex()
        for end in ends:
            self.graph.join(point, end)
        return point

    def read_parameters(self, given: Values) -> Values:
        """Each parameter gets a value in its range: that on its spider, or else the one that is given."""
        declared = self.plan.declared
        if not given.keys() <= declared.keys():
            raise RuleError(f"the rule's parameters are {', '.join(declared) or 'none'}")
        parameters = {}
        for name, parameter in declared.items():
            value = parameters[name] = self._parameter(name, given)
            if isinstance(value, list) != bool(parameter.over):
                raise RuleError(f"{name} must be {'a list' if parameter.over else 'one number'}")
            if parameter.over:
                self._set_size(parameter.over, len(as_list(value)))
            if not all(map(parameter.admits, as_list(value))):
                raise RuleError(f"the side condition {parameter.range.format(name)} fails")
        self.values.update(parameters)
        self._require_rows()
        if form := self.rule.spectrum:
            sizes, values, self.masks = spectrum.evaluate(form, self.match.rows, self.sizes, parameters)
            self._set_size("x", sizes["x"])
            self.values.update(values)
        return parameters

    def _require_rows(self) -> None:
        form, rows = self.rule.spectrum, self.match.rows
        if form is None or form.gadgets == form.wires:
            if rows:
                raise RuleError(f"{self.rule.name} takes no matrix")
            return
        self._set_size(form.gadgets, len(rows))
        columns = self.sizes[form.wires] + (self.sizes[form.hidden] if form.hidden else 0)
        if any(row < 0 or row >> columns for row in rows):
            raise RuleError("a row of the matrix names a spider that is not matched")

    def _parameter(self, name: str, given: Values) -> Argument:
        node, is_family = self.plan.read_from.get(name), self.plan.declared[name].over
        if node is None or not (is_family or self.old[node.name]):
            if name not in given:
                raise RuleError(f"the parameter {name} must be given")
            return given[name]
        held, vertices = self.graph.value, self.old[node.name]
        value = [held[vertex] for vertex in vertices] if is_family else held[vertices[0]]
        if name in given and given[name] is not value and given[name] != value:
            raise RuleError(f"{node.name} does not have the parameter {name} that is stated")
        return value

    def cut_old_edges(self) -> None:
        """What is then left on a spider are its free legs, and that gives each bundle its size."""
        plan = self.plan
        for u, v in pairs(plan.old.edges, plan.old_nodes, self.old, self.masks):
            self._cut(u, v)
            self.new_edges -= 1
        for bundle, giver, _ in plan.moves:
            if bundle.over and not plan.old_nodes[giver].over:
                named = self.match.legs.get(bundle.name)
                self._set_size(bundle.over, self.graph.degree(self.old[giver][0]) if named is None else len(named))

    def compute(self) -> tuple[Number, list[tuple[str, Argument]]]:
        """Test the side conditions. Returns the factor by which the scalar changes, and what the new nodes hold."""
        plan, values = self.plan, self.values
        if self.rule.needs_zero_scalar and not self.graph.scalar.is_zero:
            raise RuleError("the diagram's scalar is not 0")
        try:
            if plan.other_names:
                values.update((name, rational(size)) for name, size in self.sizes.items() if name in plan.other_names)
                values.update(cosines(self.rule, values))
            for condition, difference in plan.conditions:
                if difference(values).sign not in SIGNS[condition.op]:
                    raise RuleError(f"the side condition {condition} fails")
            for name, compute in plan.expected:
                self._require_held(name, compute(values))
            old_scalar = plan.old_scalar(values)
            if old_scalar.is_zero:
                raise RuleError("the scalar of the side to be replaced is 0")
            return plan.new_scalar(values) / old_scalar, [(name, compute(values)) for name, compute in plan.produced]
        except Undefined as error:
            raise RuleError(f"a parameter is undefined: {error}") from None

    def _require_held(self, name: str, value: Argument) -> None:
        for k, vertex in enumerate(self.old[name]):
            held, wanted = self.graph.value[vertex], value[k] if isinstance(value, list) else value
            if held is not wanted and held != wanted:
                raise RuleError(f"spider {vertex} ({name}) does not have the parameter that the rule needs")

    # ---- Put the other side in its place

    def create(self) -> None:
        """A node that is on both sides keeps its vertices."""
        graph = self.graph
        for node in self.plan.new.nodes:
            if node.name in self.old:
                self.new[node.name] = self.old[node.name]
            elif node.colour == WIRE:
                self.new[node.name] = (graph.add_vertex(),)
            else:
                self.new[node.name] = [graph.add_spider(node.colour, ONE) for _ in range(self._size(node.over))]

    def move_legs(self, move: Move) -> list[int]:
        """Move the legs of one bundle, and return their far ends."""
        graph, givers, takers = self.graph, self.old[move.giver], self.new[move.taker]
        name, size = move.bundle.name, self._size(move.bundle.over)
        named = self.match.legs.get(name)
        if named is not None and len(named) != size:
            raise RuleError(f"the bundle {name} must have {size} legs")
        remaining = graph.legs(givers[0]) if named is None and len(givers) == 1 else []
        moved: list[int] = []
        for k in range(size):
            giver, taker = _member(givers, k), _member(takers, k)
            if named is not None:
                far = named[k]
            elif k >= len(remaining):
                far = next(iter(graph.links[giver]), -1)
            elif remaining[k] == giver and moved[-1:] == [giver]:
                far = _member(takers, k - 1)  # the second end of a loop, whose first end has just moved there
            else:
                far = remaining[k]
            if far not in graph.links[giver]:
                raise RuleError(f"vertex {giver} lacks a leg of the bundle {name}")
            graph.cut(giver, far)
            graph.join(taker, far)
            moved.append(far)
        return moved

    def remove_old_nodes(self) -> None:
        for name in self.plan.closed:
            for vertex in self.old[name]:
                if self.graph.links[vertex]:
                    raise RuleError(f"spider {vertex} ({name}) has a leg that the rule does not allow")
                if name not in self.new:
                    self.graph.remove(vertex)

    def write_parameters(self, produced: list[tuple[str, Argument]]) -> None:
        for name, value in produced:
            for k, vertex in enumerate(self.new[name]):
                self.graph.value[vertex] = value[k] if isinstance(value, list) else value

    def join_new_edges(self) -> None:
        for u, v in pairs(self.plan.new.edges, self.plan.new_nodes, self.new, self.masks):
            self.graph.join(u, v)
            self.new_edges += 1

    def toggle(self, form: Toggle) -> None:
        """Between each pair, take away the oldest link, or add one if there is none."""
        graph = self.graph
        links_from: dict[int, dict[int, int]] = {}
        for u, v in toggled_pairs(form, self.new):
            if u not in links_from:
                links_from[u] = graph.reached_through(u, form.through)
            link = links_from[u].get(v)
            if link is None:
                link = graph.add_spider(form.through, ZERO)
                graph.join(u, link)
                graph.join(link, v)
                self.new_edges += 2
            else:
                graph.cut(u, link)
                graph.cut(link, v)
                graph.remove(link)
                self.new_edges -= 2

    def straighten_wires(self) -> Number:
        """Remove the points on plain wires. Returns the scalar of those that closed on themselves."""
        graph, scalar = self.graph, ONE
        for node in self.plan.new.nodes:
            if node.colour == WIRE:
                (point,) = self.new.pop(node.name)
                u, v = graph.legs(point)
                if u == point:
                    scalar *= rational(graph.calculus.loop)
                else:
                    graph.cut(point, u)
                    graph.cut(point, v)
                    graph.join(u, v)
                graph.remove(point)
        return scalar

    # ---- Shared by the phases

    def _size(self, index: str | None) -> int:
        return self.sizes[index] if index else 1

    def _set_size(self, index: str, size: int) -> None:
        if self.sizes.setdefault(index, size) != size:
            raise RuleError(f"the match gives {index} two sizes, {self.sizes[index]} and {size}")

    def _cut(self, u: int, v: int) -> None:
        try:
            self.graph.cut(u, v)
        except KeyError:
            raise RuleError(f"the match needs one more edge between {u} and {v} than there is") from None


def _member(vertices: Sequence[int], k: int) -> int:
    """A family has leg k on member k, and one spider has them all."""
    return vertices[k if len(vertices) > 1 else 0]


def pairs(
    edges: Sequence[Edge], nodes: Mapping[str, Node], members: Members, masks: Mapping[str, Sequence[int]]
) -> list[tuple[int, int]]:
    """The concrete edges that a side's edge forms stand for."""
    found: list[tuple[int, int]] = []
    for edge in edges:
        first, second = members[edge.first], members[edge.second]
        if edge.masks:
            for u, mask in zip(first, masks[edge.masks], strict=True):
                found += [(u, second[k]) for k in set_bits(mask)]
                _require_few(len(found))
        elif nodes[edge.first].over == nodes[edge.second].over:
            found += zip(first, second, strict=True)
        else:
            _require_few(len(first) * len(second))
            found += product(first, second)
    return found


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def toggled_pairs(form: Toggle, members: Members) -> Iterable[tuple[int, int]]:
    first, second = members[form.first], members[form.second]
    _require_few(len(first) * len(second))
    return combinations(first, 2) if form.first == form.second else product(first, second)


def _require_few(edges: int) -> None:
    if edges > MAX_EDGES:
        raise TooLarge(f"a step is past the limit of {MAX_EDGES:,} edges")
