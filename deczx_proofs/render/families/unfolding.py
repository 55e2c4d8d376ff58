"""Unfolds the term of a family into a stencil, which keeps its order of composition and the order of its wires."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import count, product

from ...diagram.table import DECOHERENCE, GENERATORS, Calculus
from ...exact.expr import num, var
from ...families.build import Builder
from ...families.counts import NONE, ONCE, Count
from ...families.meaning import Meaning
from ...families.terms import IN, OUT, VECTOR, Term, parts_of
from ..limits import IN_A_CHAIN
from ..scene import ARROW_STYLES, BLANK, LEFTWARDS, RIGHTWARDS
from .numbers import expr_of, power, size_of
from .stencil import Join, Labelling, Part, Piece, Stencil

Row = list[Piece]
_MOST_PARTS = 20 * IN_A_CHAIN.spiders  # while the points of wires are among them


class Undrawable(Exception):
    """Neither dots nor thick wires show this diagram."""


def stencil_of(term: Term, calculus: Calculus) -> Stencil:
    return _Unfolder().stencil(term, calculus)


class _Unfolder:
    """Every wire is first a chain of blank points. Where two rows of them meet, a bundle is cut to fit the other."""

    def __init__(self) -> None:
        self.made = Stencil()
        self.counts: dict[Part, Count] = {}
        self.cut_into: dict[Part, Row] = {}
        self.woven: set[Part] = set()
        self.clock = count(1)
        self.has_arrows = False

    def stencil(self, term: Term, calculus: Calculus) -> Stencil:
        made = self.made
        self.has_arrows = any(part.op == "arrow" and part.names for part in term.walk())
        inputs, outputs = map(self.current, self.diagram(term))
        made.inputs, made.outputs = self.extended(inputs, 0), self.extended(outputs, next(self.clock))
        if calculus is Calculus.MEASURED and any(map(self.closes, made.parts)):
            raise Undrawable  # a closed wire has one value on bits, and another on qubits
        made.is_classical = calculus.is_classical
        made.straighten()
        return made

    def part(self, size: Count, stage: float, colour: str = BLANK, label: Labelling | None = None) -> Part:
        if len(self.made.parts) + len(self.made.joins) > _MOST_PARTS:
            raise Undrawable
        part = Part(colour, None if size == ONCE else size_of(size), stage=stage)
        part.label = label or part.label
        self.counts[self.made.add_generator(part)] = size
        for other in self.made.around(part):
            self.counts[other] = size
        return part

    def sizes(self, size: Count) -> list[Count]:
        """A fixed number is so many single ones."""
        if size.constant is None or (self.has_arrows and size.constant > 1):
            return [size]
        return [ONCE] * min(int(size.constant), _MOST_PARTS + 1)

    def points(self, size: Count, *joined: Part) -> Row:
        stage = next(self.clock)
        points = [self.part(each, stage) for each in self.sizes(size)]
        self.made.joins += [Join(*pair) for pair in product(joined, points)]
        return [(point,) for point in points]

    def nodes(self, colour: str, size: Count, parameter: Term) -> list[Part]:
        sizes, stage = self.sizes(size), next(self.clock)
        if sizes != [ONCE] * len(sizes):
            return [self.part(size, stage, colour, partial(expr_of, parameter))]
        return [self.part(ONCE, stage, colour, _fixed(parameter, k)) for k in range(len(sizes))]

    def extended(self, row: Row, stage: float, colour: str = BLANK) -> Row:
        """One more node on each wire."""
        longer = [tuple(self.part(self.counts[end], stage, colour) for end in piece) for piece in row]
        for old, new in zip(row, longer, strict=True):
            self.made.joins += map(Join, old, new)
            self.woven.update(new if len(new) > 1 else ())
        return longer

    def diagram(self, term: Term) -> tuple[Row, Row]:
        """The loose ends of its inputs, and of its outputs."""
        op, args = term.op, term.args
        if op == "then":
            inputs, outputs = self.diagram(args[0])
            for arg in args[1:]:
                starts, ends = self.diagram(arg)
                self.glue(outputs, starts)
                outputs = ends
            return inputs, outputs
        if op == "stack":
            return _side_by_side(map(self.diagram, args))
        if op == "wires":
            inputs = self.points(args[0].count)
            return inputs, self.extended(inputs, next(self.clock))
        if op == "scalar":
            self.made.scalars += {expr_of(args[0])} - {num(1)}
            return [], []
        methods = {"spider": self.spider, "copies": self.copies, "graph": self.graph, "arrow": self.arrow}
        return (methods | {"mirror": self.mirror}).get(op, self.bridge)(term)

    def since(self, start: float) -> list[Part]:
        return [part for part in self.made.parts if part.stage > start]

    def spider(self, term: Term) -> tuple[Row, Row]:
        *legs, parameter = term.args
        before = next(self.clock)
        if parameter.sort != VECTOR:
            inputs = self.points(legs[0].count)
            (node,) = self.nodes(term.data, ONCE, parameter)
            self.made.joins += [Join(end, node) for (end,) in inputs]
            return inputs, self.points(legs[1].count, node)
        nodes: Row = [(node,) for node in self.nodes(term.data, parameter.shape[0], parameter)]
        if None in (counts := [leg.count.constant for leg in legs]):
            raise Undrawable
        inputs, outputs = (
            [piece for _ in range(int(times or 0)) for piece in self.extended(nodes, stage)]
            for times, stage in zip(counts, (before, next(self.clock)), strict=True)
        )
        return inputs, outputs

    def arrow(self, term: Term) -> tuple[Row, Row]:
        if not term.names:
            return self.diagram(Builder({}).term(Meaning()(term)))
        inputs = self.points(term.shape[0])
        node = self.part(ONCE, next(self.clock), RIGHTWARDS, partial(expr_of, term.args[0]))
        self.made.joins += [Join(end, node) for (end,) in inputs]
        return inputs, self.points(term.shape[1], node)

    def mirror(self, term: Term) -> tuple[Row, Row]:
        start = next(self.clock)
        inputs, outputs = self.diagram(term.args[0])
        end = next(self.clock)
        for part in self.since(start):
            part.stage = start + end - part.stage
            if part.colour in ARROW_STYLES:
                part.colour = LEFTWARDS if part.colour == RIGHTWARDS else RIGHTWARDS
        return outputs, inputs

    def bridge(self, term: Term) -> tuple[Row, Row]:
        """`embed` and `decohere` both measure every open wire, which a decohered spider does by itself."""
        stages = [next(self.clock) for _ in range(2)]
        inputs, outputs = map(self.current, self.diagram(term.args[0]))
        inner = self.since(stages[1])
        if any(map(self.closes, inner)):
            raise Undrawable  # a closed wire has another value on the other side of the bridge
        if term.op == "embed" and all(self.leads_to_a_spider(end) for piece in inputs + outputs for end in piece):
            return inputs, outputs
        inputs = self.extended(self.extended(inputs, stages[1], DECOHERENCE), stages[0])
        return inputs, self.extended(self.extended(outputs, next(self.clock), DECOHERENCE), next(self.clock))

    def wire_through(self, point: Part) -> list[Part]:
        """Its points, and the nodes on which it ends."""
        found = [point]
        for part in found:
            found += [other for other in self.made.around(part) if part.colour == BLANK and other not in found]
        return found

    def leads_to_a_spider(self, point: Part) -> bool:
        return any(part.colour in GENERATORS for part in self.wire_through(point))

    def closes(self, point: Part) -> bool:
        return all(part.colour == BLANK and len(self.made.around(part)) == 2 for part in self.wire_through(point))

    def copies(self, term: Term) -> tuple[Row, Row]:
        copied, times = term.args
        sizes = self.sizes(times.count)
        if sizes == [ONCE] * len(sizes):
            return _side_by_side(self.diagram(copied) for _ in sizes)
        start, scalars = next(self.clock), len(self.made.scalars)
        has_arrows, self.has_arrows = self.has_arrows, False
        rows = [tuple(end for piece in self.current(row) for end in piece) for row in self.diagram(copied)]
        self.has_arrows = has_arrows
        for part in self.since(start):
            if part.size is not None or part.colour in ARROW_STYLES:
                raise Undrawable  # dots within dots
            part.size, self.counts[part] = size_of(times.count), times.count
        self.made.scalars[scalars:] = [power(value, expr_of(times)) for value in self.made.scalars[scalars:]]
        self.woven.update(end for row in rows if len(row) > 1 for end in row)
        return [rows[0]] * bool(rows[0]), [rows[1]] * bool(rows[1])

    def graph(self, term: Term) -> tuple[Row, Row]:
        vertices, edges = parts_of(term)
        start = next(self.clock)
        rows = [self.nodes(BLANK if v.data in (IN, OUT) else v.data, v.shape[0], v.args[1]) for v in vertices]
        for edge in edges:
            u, v, is_like = edge.data
            if (vertices[u].shape != vertices[v].shape) if is_like else u == v:
                raise Undrawable
            for a, b in zip(rows[u], rows[v], strict=True) if is_like else product(rows[u], rows[v]):
                self.join(a, b, edge.shape[0], is_like)
        inputs, outputs = (
            [end for vertex, row in zip(vertices, rows, strict=True) if vertex.data == side for end in row]
            for side in (IN, OUT)
        )
        parts = self.since(start)
        self.made.stage_by_distance(parts, inputs, outputs)
        stage = next(self.clock)
        for part in parts:
            part.stage += stage
        return [(end,) for end in inputs], [(end,) for end in outputs]

    def join(self, first: Part, second: Part, times: Count, is_like: bool) -> None:
        families = (first.size is not None) + (second.size is not None)
        if times.constant is not None and times.constant <= _MOST_PARTS:
            self.made.joins += [Join(first, second, families == 2 and not is_like)] * int(times.constant)
        elif families or BLANK in (first.colour, second.colour):
            raise Undrawable
        else:
            self.points(times, first, second)

    # Gluing

    def current(self, row: Row) -> Row:
        """With each bundle that has been cut replaced by its pieces."""
        cuts = (self.current(self.cut_into[piece[0]]) if piece[0] in self.cut_into else [piece] for piece in row)
        return [piece for cut in cuts for piece in cut]

    def glue(self, first: Row, second: Row) -> None:
        while (first := self.current(first)) and (second := self.current(second)):
            a, b = first[0], second[0]
            if (len(a), self.counts[a[0]]) == (len(b), self.counts[b[0]]):
                self.made.joins += map(Join, a, b)
                first, second = first[1:], second[1:]
                continue
            for (piece, *rest), other in ((first, b), (second, a)):
                spare = self.counts[piece[0]] - len(other) * self.counts[other[0]]
                is_last = not rest and (spare.constant is None or spare.constant >= 0)
                if piece[0].size is not None and len(piece) == 1 and (spare.is_plainly_natural or is_last):
                    self.cut(piece[0], [(len(other), self.counts[other[0]])] + [(1, each) for each in self.rest(spare)])
                    break
            else:
                raise Undrawable
        if first or self.current(second):
            raise Undrawable

    def rest(self, spare: Count) -> list[Count]:
        return [] if spare == NONE else self.sizes(spare)

    def cut(self, point: Part, shapes: list[tuple[int, Count]]) -> None:
        """Replace its family by several. Each shape is a number of families that are woven together, and their size."""
        made, family = self.made, self.made.family_of(point)
        for part in family:
            is_uniform = part.label(var("i")) == part.label(var("j"))
            if part in self.woven or not is_uniform or any(near.colour in ARROW_STYLES for near in made.around(part)):
                raise Undrawable
            self.cut_into[part] = []
        touching = [join for join in made.joins if join.first in family or join.second in family]
        if any(join.is_crossing and join.first in family and join.second in family for join in touching):
            raise Undrawable
        made.parts = [part for part in made.parts if part not in family]
        made.joins = [join for join in made.joins if join not in touching]
        for width, size in shapes:
            twins = [{p: self.part(size, p.stage, p.colour, p.label) for p in family} for _ in range(width)]
            for twin, join in product(twins, touching):
                ends = [twin.get(end, end) for end in join[:2]]
                made.joins.append(Join(ends[0], ends[1], join.is_crossing and size != ONCE))
            for part in family:
                self.cut_into[part].append(piece := tuple(twin[part] for twin in twins))
                self.woven.update(piece if width > 1 else ())


def _fixed(vector: Term, position: int) -> Labelling:
    return lambda index: expr_of(vector, num(position + 1))


def _side_by_side(parts: Iterable[tuple[Row, Row]]) -> tuple[Row, Row]:
    listed = list(parts)
    return [piece for row, _ in listed for piece in row], [piece for _, row in listed for piece in row]
