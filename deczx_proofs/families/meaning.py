"""What a term stands for once its sizes, bits and matrices have values. This is the definition of a family."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from operator import matmul, rshift
from typing import Any, NamedTuple

from flint import nmod_mat

from ..diagram import generators
from ..diagram.bridges import decohere, embed
from ..diagram.diagram import Diagram, Spider, require_within_limits
from ..diagram.table import GREEN, RED, Calculus
from ..exact.errors import InputError, Undefined
from ..exact.expr import ARITHMETIC, Expr, brief, num, var
from ..exact.field import Field
from .terms import DIAGRAM, DISCRETE, IN, OUT, VECTOR, Term, number, parts_of


class Table(NamedTuple):
    """A matrix over F2."""

    columns: int
    rows: tuple[tuple[int, ...], ...]

    def transposed(self) -> Table:
        return Table(len(self.rows), tuple(tuple(row[j] for row in self.rows) for j in range(self.columns)))

    def times(self, column: Sequence[int]) -> tuple[int, ...]:
        return tuple(sum(map(int.__and__, row, column)) & 1 for row in self.rows)


@lru_cache(maxsize=1 << 12)
def _added(first: Table, second: Table) -> Table:
    pairs = zip(first.rows, second.rows, strict=True)
    return Table(first.columns, tuple(tuple(map(int.__xor__, *rows)) for rows in pairs))


@lru_cache(maxsize=1 << 12)
def _multiplied(first: Table, second: Table) -> Table:
    return Table(second.columns, tuple(map(second.transposed().times, first.rows)))


Value = int | tuple[int, ...] | Table  # of a size or a bit, of a vector of bits, of a matrix
Values = Mapping[str, Value]


def literal(value: Value) -> Term:
    if isinstance(value, Table):
        return Term("table", data=value)
    return number(value) if isinstance(value, int) else Term("list", *map(number, value))


def entry_name(vector: str, position: int) -> str:
    return f"{vector}_{position + 1}"


def rational(expr: Expr) -> Fraction:
    try:
        value = _plain(expr)
        value = Field().evaluate(expr).as_fraction() if value is None else value
    except Undefined as error:
        raise InputError(f"{brief(expr)} has {error} in it.", expr.where) from None
    if value is None:
        raise InputError(f"{brief(expr)} is not rational.", expr.where)
    return value


def _plain(expr: Expr) -> Fraction | None:
    inner = expr.args[0] if expr.op == "neg" else expr
    return None if inner.op != "num" else inner.value if inner is expr else -inner.value


class Meaning:
    """Calling it gives a term's value: an Expr, a list of them, a Table or a Diagram."""

    def __init__(self, values: Values | None = None) -> None:
        self.values = values or {}
        self._known: dict[Term, Any] = {}

    def __call__(self, term: Term) -> Any:
        if term not in self._known:
            try:
                self._known[term] = (self._diagram if term.sort == DIAGRAM else self._quantity)(term)
            except InputError as error:
                raise error.at(term.where) from None
        return self._known[term]

    def whole(self, term: Term) -> int:
        value = rational(self(term))
        if value < 0:
            raise InputError(f"{brief(term)} is {value}, and cannot count anything.", term.where)
        require_within_limits(int(value))
        return int(value)

    def entries(self, term: Term, length: int) -> list[Expr]:
        """A number is repeated."""
        value = self(term) if term.sort == VECTOR else [self(term)] * length
        _require_fit(len(value), length)
        return value

    def _name(self, term: Term) -> Any:
        if term.kind in DISCRETE:
            value = self.values[term.name]
            return value if isinstance(value, Table) else num(value) if isinstance(value, int) else [*map(num, value)]
        if not term.args:
            return var(term.name, term.where)
        return [var(entry_name(term.name, k), term.where) for k in range(self.whole(term.args[0]))]

    def _quantity(self, term: Term) -> Any:
        op, args = term.op, term.args
        if op in (*ARITHMETIC, "^"):
            if term.sort != VECTOR:
                return _operate(term, op, *map(self, args))
            length = next(len(self(arg)) for arg in args if arg.sort == VECTOR)
            columns = (self.entries(arg, length) for arg in args)
            return [_operate(term, op, *operands) for operands in zip(*columns, strict=True)]
        match op:
            case "num":
                return num(term.data, term.where)
            case "name":
                return self._name(term)
            case "list":
                return list(map(self, args))
            case "fill":
                return self.entries(args[1], self.whole(args[0]))
            case "prod" | "sum":
                sign, empty = ("*", 1) if op == "prod" else ("+", 0)
                return reduce(lambda a, b: _operate(term, sign, a, b), self(args[0]) or [num(empty)])
            case "table":
                return Table(*term.data)
            case "unit":
                size = self.whole(args[0])
                return Table(size, tuple(tuple(int(i == j) for j in range(size)) for i in range(size)))
        matrix: Table = self(args[0])
        if op == "transpose":
            return matrix.transposed()
        if op == "rank":
            return num(nmod_mat(len(matrix.rows), matrix.columns, [*sum(matrix.rows, ())], 2).rank())
        other = self(args[1])
        if op == "plus":
            _require_fit((matrix.columns, len(matrix.rows)), (other.columns, len(other.rows)))
            return _added(matrix, other)
        _require_fit(matrix.columns, len(other if term.sort == VECTOR else other.rows))
        if term.sort == VECTOR:
            return list(map(num, matrix.times([int(rational(bit)) for bit in other])))
        return _multiplied(matrix, other)

    def _diagram(self, term: Term) -> Diagram:
        args = term.args
        match term.op:
            case "spider":
                parameters = self(args[2]) if args[2].sort == VECTOR else [self(args[2])]
                return register(term.data, self.whole(args[0]), self.whole(args[1]), parameters)
            case "wires":
                return Diagram.identity(self.whole(args[0]))
            case "scalar":
                return generators.scalar(self(args[0]))
            case "then" | "stack":
                return reduce(rshift if term.op == "then" else matmul, map(self, args))
            case "copies":
                return copies(self(args[0]), self.whole(args[1]))
            case "arrow":
                return _arrow(self(args[0]))
            case "graph":
                return self._graph(term)
        return {"mirror": mirror, "embed": embed, "decohere": decohere}[term.op](self(args[0]))

    def _graph(self, graph: Term) -> Diagram:
        vertices, links = parts_of(graph)
        members: dict[int, range] = {}
        sizes = {IN: 0, OUT: 0}
        spiders: list[Spider] = []
        for k in sorted(range(len(vertices)), key=lambda k: (vertices[k].data != IN, vertices[k].data != OUT)):
            colour, count = vertices[k].data, self.whole(vertices[k].args[0])
            first = sizes[IN] + sizes[OUT] + len(spiders)
            members[k] = range(first, first + count)
            if colour in sizes:
                sizes[colour] += count
            else:
                spiders += [Spider(colour, value) for value in self.entries(vertices[k].args[1], count)]
            require_within_limits(spiders=len(spiders))
        edges: list[tuple[int, int]] = []
        for link in links:
            (u, v, like), times = link.data, self.whole(link.args[0])
            require_within_limits(edges=len(edges) + times * len(members[u]) * (1 if like else len(members[v])))
            edges += [*(zip(members[u], members[v], strict=True) if like else product(members[u], members[v]))] * times
        return Diagram.of(sizes[IN], sizes[OUT], spiders, edges, calculus=graph.data or Calculus.DECOHERED)


def _require_fit(found: object, needed: object) -> None:
    if found != needed:
        raise InputError(f"the dimensions {found} and {needed} do not fit.")


def _operate(term: Term, op: str, *operands: Expr) -> Expr:
    if op == "^":
        exponent = rational(operands[1])
        return Expr("^", operands[:1], exponent, where=term.where) if exponent else num(1, term.where)
    values = list(map(_plain, operands))
    if None in values or (op == "/" and not values[1]):
        return Expr(op, operands, where=term.where)
    return num(ARITHMETIC[op](*values), term.where)


def register(colour: str, inputs: int, outputs: int, parameters: Sequence[Expr]) -> Diagram:
    """One spider for each parameter. Every leg has a wire from each, and legs follow one another."""
    size = len(parameters)
    require_within_limits(max(inputs, outputs) * size)
    ports = (inputs + outputs) * size
    calculus = Calculus.DECOHERED if colour in Calculus.DECOHERED.generators else Calculus.DISCARD
    edges = [(port, ports + port % size) for port in range(ports)]
    return Diagram.of(inputs * size, outputs * size, [Spider(colour, p) for p in parameters], edges, (), calculus)


def _arrow(matrix: Table) -> Diagram:
    copies, sums = matrix.columns, len(matrix.rows)
    ports = copies + sums
    edges = [(port, ports + port) for port in range(ports)]
    edges += [(ports + j, ports + copies + i) for i, row in enumerate(matrix.rows) for j, bit in enumerate(row) if bit]
    return Diagram.of(copies, sums, [Spider(GREEN, num(1))] * copies + [Spider(RED, num(0))] * sums, edges)


def copies(diagram: Diagram, count: int) -> Diagram:
    return reduce(matmul, [diagram] * count, generators.EMPTY.read_in(diagram.calculus))


def mirror(diagram: Diagram) -> Diagram:
    """The same graph, with its inputs and outputs exchanged."""
    inputs, outputs, wires = diagram.inputs, diagram.outputs, Diagram.identity
    cups = Diagram.of(0, 2 * inputs, edges=[(k, inputs + k) for k in range(inputs)])
    caps = Diagram.of(2 * outputs, 0, edges=[(k, outputs + k) for k in range(outputs)])
    return wires(outputs) @ cups >> wires(outputs) @ diagram @ wires(inputs) >> caps @ wires(inputs)
