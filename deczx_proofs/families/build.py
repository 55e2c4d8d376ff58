"""Makes terms of what readers hold: expressions, ordinary diagrams, lists, and other terms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from ..diagram.diagram import Diagram, alike
from ..diagram.table import GENERATORS, RED, Calculus
from ..exact.errors import InputError, Location
from ..exact.expr import Expr, brief
from ..exact.names import PI
from .meaning import Meaning, Table, literal, rational
from .terms import (
    CONSTANT,
    DIAGRAM,
    IN,
    MATRIX,
    NUMBER,
    ONE,
    OUT,
    VECTOR,
    Term,
    default_parameter,
    named,
    number,
    stacked,
)

SORTS = {NUMBER: "a number", VECTOR: "a vector", MATRIX: "a matrix", DIAGRAM: "a diagram"}
Part = Any  # a Term, an int, an Expr, a Diagram, or a list of numbers or of rows


@dataclass(frozen=True)
class Vertex:
    """`colour` is a generator, "in" or "out". With a `count`, it stands for that many."""

    colour: str
    parameter: Part = None
    count: Part = None
    where: Location | None = None


class Builder:
    """`kinds` has the kind of each name that an Expr may mention, and `shaped` the vectors and matrices among them."""

    def __init__(
        self, kinds: Mapping[str, str], shaped: Mapping[str, Term] | None = None, where: Location | None = None
    ) -> None:
        self.kinds, self.shaped, self.where = kinds, shaped or {}, where

    def _made(self, op: str, *args: Term, data: Any = None) -> Term:
        return Term(op, *args, data=data, where=self.where)

    def term(self, part: Part, *sorts: str) -> Term:
        """With `sorts`, it must be of one of them."""
        if isinstance(part, Expr):
            part = part.fold(self._of_node)
        elif isinstance(part, Diagram):
            part = self._of_diagram(part)
        elif isinstance(part, list):
            part = self._of_list(part)
        elif not isinstance(part, Term):
            part = number(part)
        if MATRIX in sorts and part.op == "wires":
            part = self._made("unit", *part.args)
        if sorts and part.sort not in sorts:
            wanted = " or ".join(SORTS[sort] for sort in sorts)
            raise InputError(f"expected {wanted}, but `{brief(part)}` is {SORTS[part.sort]}.", self.where)
        return part

    def _of_node(self, node: Expr, operands: list[Term]) -> Term:
        if node.op == "num":
            return number(node.value, node.where)
        if node.op != "var":
            return Term(node.op, *operands, *[number(node.value)] * (node.op == "^"), where=node.where)
        if node.name in self.kinds:
            return self.shaped.get(node.name) or named(node.name, self.kinds[node.name], where=node.where)
        if node.name != PI:
            raise InputError(f"{node.name} is not declared.", node.where)
        return named(PI, CONSTANT, where=node.where)  # whatever a later `let` has made of the name

    def _of_list(self, items: list[Part]) -> Term:
        if not any(isinstance(item, list) for item in items):
            return self._made("list", *(self.term(item, NUMBER) for item in items))
        rows = [self.term(row, VECTOR) for row in items]
        if not all(row.is_binary and not row.names and row.shape == rows[0].shape for row in rows):
            raise InputError("a matrix over F2 is written as rows of one length, of 0 and 1.", self.where)
        bits = tuple(tuple(int(rational(bit)) for bit in Meaning()(row)) for row in rows)
        return literal(Table(len(bits[0]), bits))

    def _of_diagram(self, diagram: Diagram) -> Term:
        inputs, outputs, spiders, edges, scalars = diagram.wiring
        calculus = diagram.calculus if spiders or not diagram.is_decohered else None
        loops = 0
        if calculus is None:  # a closed wire has its value only once the calculus is known
            among_qubits = diagram.read_in(Calculus.DISCARD).wiring.scalars
            loops = sum(a != b for a, b in zip(scalars, among_qubits, strict=False))
        parts = [self.scalar(value) for value in scalars[: len(scalars) - loops]] + [_LOOP] * loops
        if calculus is None and inputs == outputs and edges == tuple((k, inputs + k) for k in range(inputs)):
            return stacked(*parts, *[self.wires(inputs)] * (inputs > 0))
        ports = inputs + outputs
        if len(spiders) == 1 and edges == tuple((k, ports) for k in range(ports)):
            single = self._made("spider", number(inputs), number(outputs), self.term(spiders[0][1]), data=spiders[0][0])
            if single.calculus is calculus and single.args[2].sort == NUMBER:
                return stacked(*parts, single)
        vertices = [Vertex(IN)] * inputs + [Vertex(OUT)] * outputs + [Vertex(*spider) for spider in spiders]
        return stacked(*parts, self.graph(vertices, edges, calculus=calculus))

    # Numbers, vectors and matrices

    def arithmetic(self, op: str, *parts: Part) -> Term:
        terms = list(map(self.term, parts))
        if op == "^" and (power := self._power_by_bits(*terms)):
            return power
        if all(term.sort != MATRIX for term in terms):
            return self._made(op, *(self.term(term, NUMBER, VECTOR) for term in terms))
        if op in ("+", "-", "xor"):
            return self._made("plus", *(self.term(term, MATRIX) for term in terms))
        if op == "*":
            return self.times(*terms)
        if op == "^" and terms[1].op == "num" and terms[1].data in range(1, 65):
            return reduce(lambda a, b: self._made("times", a, b), [terms[0]] * int(terms[1].data))
        raise InputError("matrices over F2 have `+`, `*`, constant powers from 1, `transpose` and `rank`.", self.where)

    def times(self, matrix: Part, other: Part) -> Term:
        return self._made("times", self.term(matrix, MATRIX), _over_f2(self.term(other, MATRIX, VECTOR)))

    def _power_by_bits(self, base: Term, exponent: Term) -> Term | None:
        """For a vector of bits x, w^x is 1 - x + x*w, and mu^sum(x) is the product of mu^x."""
        if exponent.op == "sum" and base.sort == NUMBER and (each := self._power_by_bits(base, exponent.args[0])):
            return self._made("prod", each)
        if exponent.sort != VECTOR or base.sort not in (NUMBER, VECTOR):
            return None
        if not exponent.is_binary:
            raise InputError(f"a vector in an exponent is one of bits, and {brief(exponent)} is not.", self.where)
        return self._made("+", self._made("-", ONE, exponent), self._made("*", exponent, base))

    def fill(self, length: Part, value: Part) -> Term:
        return self._made("fill", self.term(length, NUMBER), self.term(value, NUMBER))

    def of_vector(self, op: str, vector: Part) -> Term:
        """`prod` or `sum`."""
        return self._made(op, self.term(vector, VECTOR))

    def of_matrix(self, op: str, matrix: Part) -> Term:
        """`transpose`, `rank` or `arrow`."""
        return self._made(op, self.term(matrix, MATRIX))

    # Diagrams

    def spider(self, colour: str, inputs: Part, outputs: Part, parameter: Part = None) -> Term:
        counts = self.term(inputs, NUMBER), self.term(outputs, NUMBER)
        return self._made("spider", *counts, self._parameter(colour, parameter), data=colour)

    def _parameter(self, colour: str, parameter: Part) -> Term:
        value = default_parameter(colour) if parameter is None else self.term(parameter, NUMBER, VECTOR)
        return _over_f2(value) if colour == RED and value.sort == VECTOR else value

    def wires(self, count: Part) -> Term:
        return self._made("wires", self.term(count, NUMBER))

    def scalar(self, value: Part) -> Term:
        return self._made("scalar", self.term(value, NUMBER))

    def arrow(self, matrix: Part) -> Term:
        return self.of_matrix("arrow", matrix)

    def copies(self, diagram: Part, count: Part) -> Term:
        return self._made("copies", self.term(diagram, DIAGRAM), self.term(count, NUMBER))

    def mirror(self, diagram: Part) -> Term:
        return self._made("mirror", self.term(diagram, DIAGRAM))

    def embed(self, diagram: Part) -> Term:
        return self._made("embed", self.term(diagram, DIAGRAM))

    def decohere(self, diagram: Part) -> Term:
        return self._made("decohere", self.term(diagram, DIAGRAM))

    def sides(self, first: Part, second: Part) -> tuple[Term, Term]:
        """Two diagrams that meet. One that was drawn in ordinary ZX takes the calculus of the other."""
        if isinstance(first, Diagram) and isinstance(second, Diagram):
            first, second = alike(first, second)
        among_qubits = any(getattr(part, "calculus", None) is Calculus.DISCARD for part in (first, second))
        left, right = (
            self.term((among_qubits and getattr(part, "quantum_reading", None)) or part, DIAGRAM)
            for part in (first, second)
        )
        return left, right

    def _chained(self, op: str, first: Part, second: Part) -> Term:
        return self._made(op, *(arg for t in self.sides(first, second) for arg in (t.args if t.op == op else [t])))

    def then(self, first: Part, second: Part) -> Term:
        return self._chained("then", first, second)

    def stack(self, first: Part, second: Part) -> Term:
        return self._chained("stack", first, second)

    def graph(
        self,
        vertices: Sequence[Vertex],
        edges: Iterable[Sequence[Part]],
        scalars: Iterable[Part] = (),
        calculus: Calculus | None = None,
    ) -> Term:
        """An edge is two positions in `vertices`, and perhaps a number of parallel edges."""
        colours = {vertex.colour for vertex in vertices} & GENERATORS.keys()
        if calculus is None and colours:
            calculus = Calculus.DECOHERED if colours <= set(Calculus.DECOHERED.generators) else Calculus.DISCARD
        nodes = []
        for vertex in vertices:
            members = ONE if vertex.count is None else self.term(vertex.count, NUMBER)
            parameter = self._parameter(vertex.colour, vertex.parameter)
            nodes.append(Term("vertex", members, parameter, data=vertex.colour, where=vertex.where or self.where))
        links = [
            self._made(
                "edge", self.term(times[0], NUMBER) if times else ONE, data=(u, v, nodes[u].shape == nodes[v].shape)
            )
            for u, v, *times in edges
        ]
        return stacked(*map(self.scalar, scalars), self._made("graph", *nodes, *links, data=calculus))


def _over_f2(term: Term) -> Term:
    """Where only bits will do, a sum of vectors of bits is taken over F2. If it stays below 2, that changes nothing."""
    if term.op != "+":
        return term
    summands = list(map(_over_f2, term.args))
    return Term("xor", *summands, where=term.where) if all(each.is_binary for each in summands) else term


def _bend(side: str) -> Term:
    return Builder({}).graph([Vertex(side)] * 2, [(0, 1)])


_LOOP = Term("then", _bend(OUT), _bend(IN))
