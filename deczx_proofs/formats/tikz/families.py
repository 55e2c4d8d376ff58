"""Makes a claim about every size of an equation whose ellipses are clear.

What repeats on the one side is tied to what repeats on the other by its open wires, by the names in its labels, or by
a size that is written beside it.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import NamedTuple

from ...diagram.diagram import Diagram
from ...exact.domain import Comparison
from ...exact.expr import Expr, num, var
from ...families.build import Vertex
from ...families.claim import Statement
from ...families.terms import IN, OUT, SIZE, Term
from ..scope import Link, Scope
from .drawing import point_text
from .meanings import SPIDERS
from .pieces import Groups
from .sketch import Repeat, Sketch
from .totals import total_named

_LETTER = re.compile("[A-Za-z]")


class Family(NamedTuple):
    """Unless it `is_exact`, its sizes range more freely than the author may have meant."""

    claim: Statement
    is_exact: bool
    notes: list[str]


class _Copy(NamedTuple):
    """The first member of a repeat, for one stretch of open wires. Without a `tie` it stands once."""

    repeat: Repeat
    tie: Hashable


def family_of(left: Sketch, link: Link, right: Sketch, scope: Scope) -> Family | None:
    """`link` has the two sketches as they are drawn, and `scope` their parameters."""
    if left.repeats is None or right.repeats is None or link.relation == "!=":
        return None
    sides, ties = (left, right), Groups()
    copies = _tied_by_wires(left, right, ties)
    repeats = [*left.repeats, *right.repeats]
    if copies is None or not _tie_by_names(sides, copies, ties):
        return None
    wishes = {ties.root(repeat): name for repeat in repeats for name in _size_names(repeat)}
    used = link.lhs.variables() | link.rhs.variables()
    is_renamed = any(wishes[ties.root(repeat)] != name for repeat in repeats for name in _size_names(repeat))
    if is_renamed or used & {"n", "m", *wishes.values()}:  # a label that mentions a size is not a phase like any other
        return None
    scope = scope.copy()
    names = (name for name in chain("nmkl", (f"n_{k}" for k in count(1))) if name not in wishes.values())
    sizes: dict[Hashable, Expr] = {}
    for root in dict.fromkeys(ties.root(copy.tie) for side in copies for copy in side if copy.tie is not None):
        name = wishes.get(root) or next(name for name in names if _is_free(name, scope))
        if scope.kinds.get(name) != SIZE:
            scope.declare(name, SIZE, link.where)
        scope.assume(Comparison(var(name), ">=", num(1), link.where))
        sizes[root] = var(name)
    size_of = {copy: sizes[ties.root(copy.tie)] for side in copies for copy in side if copy.tie is not None}
    if not _declare_vectors(size_of, used, scope):
        return None
    lhs, rhs = (
        _term(sketch, diagram, own, size_of, scope)
        for sketch, diagram, own in zip(sides, (link.lhs, link.rhs), copies, strict=True)
    )
    if lhs is None or rhs is None:
        return None
    is_loose = len(sizes) > 1 and any(
        sketch.may_limit_sizes or not (ties.root(repeat) in wishes or _ports(repeat, sketch) or _fuses(repeat, sketch))
        for sketch in sides
        for repeat in sketch.repeats or ()
    )
    is_exact = not is_loose and all(_LETTER.fullmatch(size) for repeat in repeats for size in repeat.sizes)
    notes = [note for side in copies for note in _notes(side, size_of)]
    return Family(scope.claim("equation", lhs, link.relation, rhs, link.cites, link.where), is_exact, notes)


def _notes(copies: list[_Copy], size_of: dict[_Copy, Expr]) -> Iterator[str]:
    for repeat in dict.fromkeys(copy.repeat for copy in copies):
        times = " + ".join(str(size_of.get(copy, 1)) for copy in copies if copy.repeat is repeat)
        what = "parallel edges" if repeat.parallel else "like parts"
        yield f"the dots at {point_text(repeat.node.z)} are read as {times} {what}"


def _is_free(name: str, scope: Scope) -> bool:
    return name not in scope.kinds and name not in scope.bindings and name not in scope.terms


def _ports(repeat: Repeat, sketch: Sketch) -> list[int]:
    return [vertex for vertex in repeat.twin if vertex < sketch.inputs + sketch.outputs]


def _fuses(repeat: Repeat, sketch: Sketch) -> bool:
    """The number of edges between spiders of one colour makes no difference, so nothing would limit it."""
    meanings = {sketch.items[vertex - sketch.first_item].node.meaning for vertex in repeat.parallel or ()}
    return len(meanings) == 1 and meanings <= set(SPIDERS)


def _size_names(repeat: Repeat) -> set[str]:
    """A letter beside the dots, and the last index in α₁ … αₙ."""
    last = {last.rpartition("_")[2] for first, last in repeat.indexed if first.endswith("_1")}
    return set(filter(_LETTER.fullmatch, repeat.sizes | last))


def _stretches(sketch: Sketch, border: str) -> list[tuple[Repeat | None, int]]:
    """The open ends on one border: each fixed one, and each repeat with the number of ends that a member has."""
    owner = {port: repeat for repeat in sketch.repeats or () for pair in repeat.twin.items() for port in pair}
    owners = [owner.get(port) for port in range(sketch.inputs + sketch.outputs) if sketch.border_of(port) == border]
    return [
        (repeat, owners.count(repeat) // 2 if repeat else 1)
        for before, repeat in zip([None, *owners], owners, strict=False)
        if repeat is None or repeat is not before
    ]


def _tied_by_wires(left: Sketch, right: Sketch, ties: Groups) -> list[list[_Copy]] | None:
    """In spider fusion, the legs of one spider stand for those of two. Such a repeat has a copy for each."""
    divided: dict[Repeat, list[_Copy]] = {}
    for border in Sketch.BORDERS:
        one, other = _stretches(left, border), _stretches(right, border)
        if [(repeat is None, ends) for repeat, ends in one] == [(repeat is None, ends) for repeat, ends in other]:
            for (a, _), (b, _) in zip(one, other, strict=True):
                ties.join(a, b)
            continue
        sketch, whole, parts = (left, one, other) if len(one) < len(other) else (right, other, one)
        for end in (0, -1):  # as in leg, leg, dots, leg
            while whole and parts and whole[end][0] is None and parts[end][0] is None:
                del whole[end], parts[end]
        repeat = whole[0][0] if len(whole) == 1 else None
        if not repeat or len(_ports(repeat, sketch)) > 1 or repeat.indexed or _size_names(repeat):
            return None
        if not any(part for part, _ in parts) or any(ends > 1 for _, ends in parts):
            return None
        divided[repeat] = [_Copy(repeat, part) for part, _ in parts]
    return [
        [copy for repeat in sketch.repeats or () for copy in divided.get(repeat, [_Copy(repeat, repeat)])]
        for sketch in (left, right)
    ]


def _tie_by_names(sides: Sequence[Sketch], copies: list[list[_Copy]], ties: Groups) -> bool:
    """False if an indexed name also stands outside the member that has its index."""
    ends: dict[str, tuple[str, str]] = {}
    for repeat in (copy.repeat for side in copies for copy in side):
        for name in _size_names(repeat):
            ties.join(repeat, name)
        for first, last in repeat.indexed:
            if repeat.sizes and _before(first):  # the size counts a member that the dots do not repeat
                return False
            ties.join(repeat, ("vector", _base(first)))
            if ends.setdefault(_base(first), (first, last)) != (first, last):
                return False
    indexed = {name for pair in ends.values() for name in pair}
    for sketch in sides:
        own = {
            pair[end]: {names[end] for names in repeat.indexed}
            for repeat in sketch.repeats or ()
            for pair in repeat.twin.items()
            for end in (0, 1)
        }
        for vertex, item in enumerate(sketch.items + sketch.scalars, sketch.first_item):
            if item.value and not indexed & item.value.variables() <= own.get(vertex, set()):
                return False
    return True


def _base(name: str) -> str:
    return name.rpartition("_")[0]


def _declare_vectors(size_of: dict[_Copy, Expr], used: set[str], scope: Scope) -> bool:
    vectors = {_base(first): (first, last, size) for c, size in size_of.items() for first, last in c.repeat.indexed}
    for base, (first, last, size) in vectors.items():
        is_limited = scope.domain.around({first, last}).assumptions or scope.kinds[first] != scope.kinds[last]
        if is_limited or base in used or not _is_free(_vector(first), scope):
            return False
        scope.declare(_vector(first), scope.kinds[first], dimensions=[size])
    for total in filter(None, map(total_named, used)):
        if total.base not in vectors or scope.domain.around({total.name}).assumptions:
            return False
        first, last, _ = vectors[total.base]
        members, before = {name for name in used if _base(name) == total.base}, _before(first)
        if before is None or members != {*before, first, last} or total.last not in ("", last.rpartition("_")[2]):
            return False
        if not _LETTER.fullmatch(last.rpartition("_")[2]) and before:
            return False
    return True


def _before(first: str) -> list[str] | None:
    """In α₁, α₂ … αₙ the dots repeat α₂, and α₁ stands by itself."""
    return {"1": [], "2": [f"{_base(first)}_1"]}.get(first.rpartition("_")[2])


def _vector(first: str) -> str:
    """The entries of a vector α are named from α₁, so the one that starts at α₂ needs another name."""
    return _base(first) + "_rest" * bool(_before(first))


def _term(sketch: Sketch, drawn: Diagram, copies: list[_Copy], size_of: dict[_Copy, Expr], scope: Scope) -> Term | None:
    """`drawn` has the vertices of the sketch, in their order."""
    builder, (inputs, outputs, spiders, edges, scalars) = scope.builder(sketch.where), drawn.wiring
    vectors = {first: _vector(first) for copy in size_of for first, _ in copy.repeat.indexed}

    def value(label: Expr) -> Term:
        def combine(node: Expr, operands: list[Term]) -> Term:
            if total := total_named(node.name):
                first = next(first for first in vectors if _base(first) == total.base)
                whole = builder.of_vector(total.op, var(vectors[first]))
                for name in _before(first) or ():
                    whole = builder.arithmetic("+" if total.op == "sum" else "*", builder.term(var(name)), whole)
                return whole
            if not operands:
                return builder.term(var(vectors[node.name]) if node.name in vectors else node)
            return builder.arithmetic(node.op, *operands, *[num(node.value)] * (node.op == "^"))

        return label.fold(combine)

    nodes = [Vertex(IN)] * inputs + [Vertex(OUT)] * outputs
    last = {vertex for copy in copies for vertex in copy.repeat.twin.values()}
    nodes += [
        Vertex(colour, None if k in last else value(label)) for k, (colour, label) in enumerate(spiders, len(nodes))
    ]
    vertices: list[Vertex] = []
    places: dict[int, list[tuple[int, _Copy | None]]] = {}
    for vertex, node in enumerate(nodes):
        owners: Sequence[_Copy | None] = [copy for copy in copies if vertex in copy.repeat.twin] or [None]
        for owner in owners if vertex not in last else ():
            places.setdefault(vertex, []).append((len(vertices), owner))
            vertices.append(replace(node, count=size_of.get(owner) if owner else None))
    links: list[tuple[int, int, Expr] | tuple[int, int]] = []
    kept = list(edges)
    for copy in copies:
        if pair := copy.repeat.parallel:
            kept.remove(pair)
            kept.remove(pair)
            links.append((places[pair[0]][0][0], places[pair[1]][0][0], size_of[copy]))
    for u, v in kept:
        for (a, one), (b, other) in ((first, second) for first in places.get(u, ()) for second in places.get(v, ())):
            if one and other and one.repeat is other.repeat:
                links += [(a, b)] * (one is other)
            elif vertices[a].count is not None and vertices[a].count == vertices[b].count:
                return None  # each is joined to each, which a graph cannot say of two families of one size
            else:
                links.append((a, b))
    return builder.graph(vertices, links, map(value, scalars), drawn.calculus)
