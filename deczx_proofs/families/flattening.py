"""Glues the terms of a family into a pattern.

Each count is laid out as a row of pieces, such as n and then 1 for n + 1. Any layout with the right sum is a true
description, so a certificate may choose. Wires are glued only where their pieces are the same, one by one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from ..diagram.diagram import straighten
from ..diagram.table import DECOHERENCE, GENERATORS, Calculus
from ..exact.errors import TooLarge
from ..exact.expr import ARITHMETIC
from ..kernel.untrusted import Json, Rejected, list_of, require, typed
from .claim import Condition, FamilyClaim
from .counts import NONE, ONCE, Count
from .meaning import Meaning, entry_name, rational
from .pattern import Edge, Node, Over, Pattern, Side
from .terms import (
    IN,
    MATRIX,
    OUT,
    SIZE,
    VECTOR,
    ZERO,
    Term,
    named,
    number,
    parts_of,
    product_of,
    sum_of,
)

MAX_PARTS = 50_000
Layout = list[tuple[str | None, int]]  # for each piece: a size, and how many times it counts for each member


class Piece(NamedTuple):
    """For each member of a size in turn, or else once, these wires or entries. It is part of the layout at `place`."""

    over: Over
    items: tuple[Any, ...]
    place: str = ""
    position: int = 0


Row = list[Piece]


class Misfit(Rejected):
    """Two rows differ at these pieces, under the layouts in `used`."""

    def __init__(self, pieces: Sequence[Piece], used: dict[str, Layout]) -> None:
        super().__init__("the layouts of its wires and vectors do not fit")
        self.pieces, self.used = pieces, used


def pattern_of(claim: FamilyClaim, layouts: object) -> Pattern:
    """Raises Rejected if the claim is no pattern under these layouts."""
    return Flattener(claim, typed(layouts, dict)).pattern()


def plain_layout(count: Count) -> Layout:
    require(count.is_plainly_natural, f"the count {count} has a negative part")
    require(all(len(m) < 2 and all(atom.kind == SIZE for atom in m) for m in count.terms), f"{count} is not linear")
    if sum(count.terms.values()) > MAX_PARTS:
        raise TooLarge(f"a pattern has more than {MAX_PARTS:,} parts")
    return [(monomial[0].name if monomial else None, 1) for monomial, c in count.terms.items() for _ in range(int(c))]


class Flattener:
    """Spiders are numbered from 0. The loose end of a wire is a negative number, until it is glued to another."""

    def __init__(self, claim: FamilyClaim, layouts: Json) -> None:
        self.claim, self.given = claim, layouts
        self.used: dict[str, Layout] = {}
        self.sizes = {size.name: size for size in claim.of_kind(SIZE)}
        self.made = 0
        self.within: Over = None  # the size that counts copies of the part being read
        self.calculus = Calculus.DECOHERED if claim.is_decohered else Calculus.DISCARD
        self.loop = self.calculus.loop
        self.side = Side()
        self.ends: dict[int, Over] = {}
        self.strands: dict[tuple[Over, int], list[tuple[int, int]]] = defaultdict(list)  # by size, and worth of a loop

    def pattern(self) -> Pattern:
        sides: list[Side] = []
        ports: list[Row] = []
        for place, term in (("left", self.claim.lhs), ("right", self.claim.rhs)):
            rows = self.diagram(Term("embed", term) if self.claim.calculus is Calculus.MEASURED else term, place)
            ports = ports or [self.nodes(row, colour) for row, colour in zip(rows, (IN, OUT), strict=True)]
            for row, boundary in zip(rows, ports, strict=True):
                self.glue(row, boundary)
            sides.append(self.finished())
        shared = {v: sides[0].nodes[v] for row in ports for piece in row for v in piece.items}
        left, right = (replace(side, nodes=shared | side.nodes) for side in sides)
        kept = [each for each in self.claim.assumptions if all(part.sort != MATRIX for part in each.gap.walk())]
        return Pattern(left, right, self.calculus, {a: self.assumption(a, f"assume{k}") for k, a in enumerate(kept)})

    def finished(self) -> Side:
        side, strands = self.side, self.strands
        uses = Counter((v, key) for key, edges in strands.items() for edge in edges for v in edge if v < 0)
        is_sound = len(uses) == len(self.ends) and all(
            k == 2 and self.ends[v] == key[0] for (v, key), k in uses.items()
        )
        require(is_sound, "a boundary wire does not have one edge at every size")
        for (over, loop), edges in strands.items():
            kept, loops = straighten(edges)
            side.edges += [Edge(u, v, over) for u, v in kept]
            side.scalars += [Term("^", number(loop), over) if over else number(loop)] * loops
        self.side, self.ends, self.strands = Side(), {}, defaultdict(list)
        return side

    # Rows

    def row(self, count: Count, place: str) -> Row:
        """Its items are still blank."""
        layout = plain_layout(count)
        if place in self.given:
            layout = list(map(self._piece, list_of(self.given[place], list)))
        total = sum((width * (self.sizes[name].count if name else ONCE) for name, width in layout), NONE)
        require(total == count, f"a layout does not add up to {count}")
        self.used[place] = layout
        return [Piece(self.sizes.get(name or ""), (None,) * width, place, k) for k, (name, width) in enumerate(layout)]

    def _piece(self, written: list[Any]) -> tuple[str | None, int]:
        require(len(written) == 2 and typed(written[1], int) > 0, "a piece is a size and a width")
        require(written == [None, 1] or typed(written[0], str) in self.sizes, "a piece is of no size of the claim")
        return written[0], written[1]

    def paired(self, first: Row, second: Row) -> Iterator[tuple[Piece, Piece]]:
        for a, b in zip(first, second, strict=False):
            if (a.over, len(a.items)) != (b.over, len(b.items)):
                raise Misfit((a, b), self.used)
            yield a, b
        require(len(first) == len(second), "two counts differ")

    def over(self, *sizes: Over) -> Over:
        found = [size for size in (*sizes, self.within) if size]
        require(len(found) < 2, "it has dots within dots")
        return found[0] if found else None

    # Numbers

    def number(self, term: Term, place: str) -> Term:
        if term.op in ("prod", "sum"):
            row = self.vector(term.args[0], f"{place}.0")
            parts = [Term(term.op, Term("fill", p.over, x)) if p.over else x for p in row for x in p.items]
            return (product_of if term.op == "prod" else sum_of)(*parts)
        require(term.op != "rank" or not term.names, "it has a matrix")
        if term.op not in (*ARITHMETIC, "^"):
            return term
        return term.with_args(*(self.number(arg, f"{place}.{k}") for k, arg in enumerate(term.args)))

    def vector(self, term: Term, place: str, like: Row | None = None) -> Row:
        """The row of its entries. A number is repeated, in the layout of `like`."""
        if term.sort != VECTOR:
            value = self.number(term, place)
            return [piece._replace(items=(value,) * len(piece.items)) for piece in like or ()]
        if term.op == "name":
            row = self.row(term.shape[0], f"vector {term.name}")
            total = sum(len(piece.items) for piece in row)
            names = iter([term.name] if total == 1 else [entry_name(term.name, k) for k in range(total)])
            return [
                p._replace(items=tuple(named(next(names), term.kind, *filter(None, [p.over])) for _ in p.items))
                for p in row
            ]
        if term.op == "fill":
            return self.filled(term.args[1], self.row(term.shape[0], place), f"{place}.1")
        if term.op == "list":
            return [Piece(None, (self.number(arg, f"{place}.{k}"),)) for k, arg in enumerate(term.args)]
        if term.op == "times":
            require(not term.names, "it has a matrix")
            return [Piece(None, (number(rational(bit)),)) for bit in Meaning()(term)]
        lead = next(k for k, arg in enumerate(term.args) if arg.sort == VECTOR)
        row = self.vector(term.args[lead], f"{place}.{lead}")
        rows = [row if k == lead else self.filled(arg, row, f"{place}.{k}") for k, arg in enumerate(term.args)]
        return [
            pieces[lead]._replace(items=tuple(map(term.with_args, *(piece.items for piece in pieces))))
            for pieces in zip(*rows, strict=True)
        ]

    def filled(self, term: Term, like: Row, place: str) -> Row:
        return [piece for piece, _ in self.paired(self.vector(term, place, like), like)]

    def assumption(self, assumption: Condition, place: str) -> list[Condition]:
        if assumption.gap.sort != VECTOR:
            left, right = self.number(assumption.gap, place).args
            return [Condition(left, assumption.op, right)]
        row = self.vector(assumption.gap, place)
        sides = ((piece.over, gap.args[0], gap.args[1]) for piece in row for gap in piece.items)
        return [Condition(Term("fill", over, a) if over else a, assumption.op, b) for over, a, b in sides]

    # Diagrams

    def new(self) -> int:
        self.made += 1
        if self.made > MAX_PARTS:
            raise TooLarge(f"a pattern has more than {MAX_PARTS:,} parts")
        return self.made

    def nodes(self, row: Row, colour: str, has_parameters: bool = False) -> Row:
        def node(over: Over, parameter: Term) -> int:
            self.side.nodes[vertex := self.new()] = Node(colour, parameter if has_parameters else ZERO, over)
            return vertex

        return [piece._replace(items=tuple(node(self.over(piece.over), x) for x in piece.items)) for piece in row]

    def loose(self, row: Row) -> Row:
        def end(over: Over) -> int:
            self.ends[vertex := -self.new()] = over
            return vertex

        return [piece._replace(items=tuple(end(self.over(piece.over)) for _ in piece.items)) for piece in row]

    def link(self, u: int, v: int, over: Over) -> None:
        self.new()
        self.strands[over, self.loop].append((u, v))

    def glue(self, first: Row, second: Row, parallel: Over = None) -> None:
        for a, b in self.paired(first, second):
            for u, v in zip(a.items, b.items, strict=True):
                self.link(u, v, self.over(a.over, parallel))

    def cross(self, first: Row, second: Row, parallel: Over = None) -> None:
        for a, b in product(first, second):
            for u, v in product(a.items, b.items):
                if a.over and b.over:
                    require(a.over != b.over and min(u, v) > 0, "members of one size are joined each to each")
                    self.over(a.over, parallel)
                    self.side.crossings.append((u, v))
                    self.new()
                else:
                    self.link(u, v, self.over(a.over, b.over, parallel))

    def legs(self, spiders: Row) -> Row:
        """One wire from each."""
        self.glue(spiders, ends := self.loose(spiders))
        return ends

    @contextmanager
    def inside(self, within: Over, loop: int) -> Iterator[None]:
        outer, self.within, self.loop = (self.within, self.loop), within, loop
        yield
        self.within, self.loop = outer

    def diagram(self, term: Term, place: str) -> tuple[Row, Row]:
        """The loose ends of its inputs, and of its outputs."""
        op, args = term.op, term.args
        if op in ("then", "stack", "mirror"):
            parts = [self.diagram(arg, f"{place}.{k}") for k, arg in enumerate(args)]
            if op == "stack":
                return _joined(parts)
            for first, second in zip(parts, parts[1:], strict=False):
                self.glue(first[1], second[0])
            return (parts[0][1], parts[0][0]) if op == "mirror" else (parts[0][0], parts[-1][1])
        if op == "wires":
            inputs = self.loose(self.row(args[0].count, place))
            return inputs, self.legs(inputs)
        if op == "scalar":
            value = self.number(args[0], place)
            self.side.scalars.append(Term("^", value, self.within) if self.within else value)
            return [], []
        if op in ("embed", "decohere"):
            with self.inside(self.within, Calculus.DECOHERED.loop if op == "embed" else Calculus.DISCARD.loop):
                rows = self.diagram(args[0], f"{place}.0")
                measured = [self.nodes(row, DECOHERENCE) for row in rows]
                for row, nodes in zip(rows, measured, strict=True):
                    self.glue(row, nodes)
            return self.legs(measured[0]), self.legs(measured[1])
        if op == "arrow":
            require(not term.names, "it has a matrix")
            return self.diagram(_graph_of_arrow(term), place)
        return {"spider": self.spider, "copies": self.copies, "graph": self.graph}[op](term, place)

    def spider(self, term: Term, place: str) -> tuple[Row, Row]:
        *counts, parameter = term.args
        spiders = self.nodes(self.vector(parameter, f"{place}.2", [Piece(None, (None,))]), term.data, True)
        rows = [self.row(count.count, f"{place}.{k}") for k, count in enumerate(counts)]
        if parameter.sort == VECTOR:
            inputs, outputs = ([part for piece in row for part in self.register_legs(spiders, piece)] for row in rows)
        else:
            inputs, outputs = map(self.loose, rows)
            self.cross(spiders, inputs + outputs)
        return inputs, outputs

    def register_legs(self, spiders: Row, piece: Piece) -> Row:
        with self.inside(self.over(piece.over), self.loop):
            return _gathered([part for _ in piece.items for part in self.legs(spiders)], piece)

    def copies(self, term: Term, place: str) -> tuple[Row, Row]:
        parts = []
        for piece in self.row(term.args[1].count, place):
            self.new()
            with self.inside(self.over(piece.over), self.loop):
                inputs, outputs = _joined([self.diagram(term.args[0], f"{place}.0") for _ in piece.items])
            parts.append((_gathered(inputs, piece), _gathered(outputs, piece)))
        return _joined(parts)

    def graph(self, term: Term, place: str) -> tuple[Row, Row]:
        vertices, edges = parts_of(term)
        rows = []
        for k, vertex in enumerate(vertices):
            count, parameter = vertex.args
            row = self.filled(parameter, self.row(count.count, f"{place}.{k}"), f"{place}.{k}.1")
            rows.append(self.nodes(row, vertex.data, True) if vertex.data in GENERATORS else self.loose(row))
        for k, edge in enumerate(edges, len(vertices)):
            u, v, like = edge.data
            for piece in self.row(edge.shape[0], f"{place}.{k}"):
                for _ in piece.items:
                    (self.glue if like else self.cross)(rows[u], rows[v], piece.over)
        inputs, outputs = (
            [piece for vertex, row in zip(vertices, rows, strict=True) if vertex.data == side for piece in row]
            for side in (IN, OUT)
        )
        return inputs, outputs


def _joined(parts: Iterable[tuple[Row, Row]]) -> tuple[Row, Row]:
    listed = list(parts)
    return [piece for row, _ in listed for piece in row], [piece for _, row in listed for piece in row]


def _gathered(row: Row, piece: Piece) -> Row:
    """The wires of the copies that one member has, as one piece."""
    return [piece._replace(items=tuple(v for each in row for v in each.items))] if piece.over and row else row


def _graph_of_arrow(arrow: Term) -> Term:
    wiring = Meaning()(arrow).wiring
    nodes = [Node(IN, ZERO)] * wiring.inputs + [Node(OUT, ZERO)] * wiring.outputs
    nodes += [Node(colour, number(rational(parameter))) for colour, parameter in wiring.spiders]
    return Side(dict(enumerate(nodes)), [Edge(*ends) for ends in wiring.edges]).term(Calculus.DECOHERED)
