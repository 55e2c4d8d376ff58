"""The terms in which a family is written: numbers, vectors, matrices over F2 and diagrams, as one kind of tree.

A term that can be made has arguments of the right sorts. Whether its shapes fit depends on the sizes, and is for
`meaningful` to say. What it stands for is in `meaning`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property, reduce
from operator import mul
from typing import Any

from ..diagram.diagram import MIXED
from ..diagram.table import GENERATORS, Calculus
from ..exact.domain import PROB, WEIGHT
from ..exact.errors import InputError, Location
from ..exact.expr import ARITHMETIC, brief
from .counts import MAX_FACTORS, NONE, ONCE, Count
from .text import text_of

SIZE, BIT, BINARY, ANGLE, CONSTANT = "size", "bit", "binary", "angle", "constant"  # the last is the kind of pi
DISCRETE = (SIZE, BIT, BINARY)
# The numbers of dimensions that a name of each kind may have.
DIMENSIONS = {SIZE: (0,), CONSTANT: (0,), BINARY: (2,)} | dict.fromkeys((PROB, WEIGHT, ANGLE, BIT), (0, 1))
IN, OUT = "in", "out"

NUMBER, VECTOR, MATRIX, DIAGRAM, VERTEX, EDGE = "N", "V", "M", "D", "X", "E"
MAX_DEPTH, MAX_NODES = 120, 200_000

# For each operator, the sorts of its arguments. A comment gives the arguments, and then the `data`.
SIGNATURES = {
    "num": "",  # ; a Fraction that is not negative
    "name": "N{0,2}",  # its dimensions; (name, kind)
    **dict.fromkeys(("+", "-", "*", "/", "xor"), "[NV][NV]"),
    "neg": "[NV]",
    "^": "[NV]N",
    "list": "N*",
    "fill": "N[NV]",  # a length, and a number to repeat or a vector of that length
    "prod": "V",
    "sum": "V",
    "rank": "M",
    "table": "",  # ; (columns, the rows as tuples of bits)
    "unit": "N",
    "plus": "MM",
    "times": "M[MV]",
    "transpose": "M",
    "spider": "NN[NV]",  # inputs, outputs, parameter; colour
    "wires": "N",
    "scalar": "N",
    "then": "DD+",
    "stack": "DD+",
    "copies": "DN",
    "mirror": "D",
    "arrow": "M",
    "embed": "D",
    "decohere": "D",
    "graph": "X*E*",  # ; its Calculus, or None if it has only wires
    "vertex": "N[NV]",  # how many, parameter; a colour, IN or OUT
    "edge": "N",  # how many in parallel; (u, v, whether it joins like-numbered members rather than each to each)
}


class Term:
    """Immutable. `shape` is a vector's length, a matrix's rows and columns, or a diagram's inputs and outputs."""

    def __init__(self, op: str, *args: Term, data: Any = None, where: Location | None = None) -> None:
        self.op, self.args, self.data, self.where = op, args, data, where
        self.depth: int = 1 + max((arg.depth for arg in args), default=0)
        self.weight: int = 1 + sum(arg.weight for arg in args)
        if self.depth > MAX_DEPTH or self.weight > MAX_NODES:
            raise InputError(
                f"this family is past the limit of {MAX_DEPTH} levels of nesting or {MAX_NODES:,} terms. Split it.",
                where,
            )
        if not re.fullmatch(SIGNATURES[op], "".join(arg.sort for arg in args)):
            raise InputError(f"`{op}` does not take these arguments.", where)
        self._hash = hash((op, args, data))
        self.names: frozenset[Term] = frozenset().union(*(arg.names for arg in args))
        if op == "name":
            self.names |= {self}
        self.sort: str
        self.shape: tuple[Count, ...]
        self.sort, self.shape = _sort_and_shape(self)
        self.calculus: Calculus | None = _calculus(self)  # None fits any

    @property
    def name(self) -> str:
        return str(self.data[0])

    @property
    def kind(self) -> str:
        return str(self.data[1]) if self.op == "name" else ""

    @cached_property
    def polynomial(self) -> Count | None:
        """This number as a polynomial in sizes, bits and ranks, if it is written as one."""
        if self.op == "num":
            return Count.of(self.data)
        if self.op == "rank" or (self.kind in (SIZE, BIT) and not self.args):
            return Count([((self,), 1)])
        operands = [count for arg in self.args if (count := arg.polynomial) is not None]
        if self.op not in (*ARITHMETIC, "^") or len(operands) < len(self.args):
            return None
        last = operands[-1].constant
        if self.op == "/":
            return 1 / last * operands[0] if last else None
        if self.op == "^":
            is_small = last is not None and last in range(MAX_FACTORS + 1)
            return reduce(mul, [operands[0]] * int(last or 0), ONCE) if is_small else None
        return ARITHMETIC[self.op](*operands)

    @property
    def count(self) -> Count:
        if self.polynomial is None or not self.polynomial.is_whole:
            raise InputError(
                f"{brief(self)} cannot be a number of wires, a length or a number of copies. Write a polynomial in "
                "sizes with whole coefficients, such as 2*n + 1.",
                self.where,
            )
        return self.polynomial

    @property
    def is_binary(self) -> bool:
        """Whether each entry is 0 or 1 by the way it is written."""
        if self.op in ("xor", "*", "list", "prod"):
            return all(arg.is_binary for arg in self.args)
        if self.op == "fill" or (self.op == "-" and self.args[0] == ONE):
            return self.args[1].is_binary
        return self.kind == BIT or self.op == "times" or self in (ZERO, ONE)

    def walk(self) -> Iterator[Term]:
        """Each distinct part once, arguments first."""
        seen: dict[Term, None] = {}

        def visit(term: Term) -> None:
            if term not in seen:
                for arg in term.args:
                    visit(arg)
                seen[term] = None

        visit(self)
        return iter(seen)

    def with_args(self, *args: Term) -> Term:
        return self if args == self.args else Term(self.op, *args, data=self.data, where=self.where)

    def substituted(self, values: Mapping[str, Term]) -> Term:
        """All at once, so a value may mention the name that it replaces."""
        if self.op == "name" and self.name in values:
            return values[self.name]
        if not any(name.name in values for name in self.names):
            return self
        return self.with_args(*(arg.substituted(values) for arg in self.args))

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, Term) or self._hash != other._hash:
            return self is other
        return (self.op, self.data, self.args) == (other.op, other.data, other.args)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return _made, (self.op, self.args, self.data, self.where)  # a hash differs from one process to the next

    @cached_property
    def _text(self) -> str:
        return text_of(self)

    def __repr__(self) -> str:
        return self._text


def _made(op: str, args: tuple[Term, ...], data: Any, where: Location | None) -> Term:
    return Term(op, *args, data=data, where=where)


def _sort_and_shape(term: Term) -> tuple[str, tuple[Count, ...]]:
    op, args = term.op, term.args
    match op:
        case "num" | "prod" | "sum" | "rank":
            return NUMBER, ()
        case "name":
            if len(args) not in DIMENSIONS[term.kind] or any(name.kind != SIZE for name in term.names - {term}):
                raise InputError(f"a {term.kind} cannot have these dimensions.", term.where)
            return (NUMBER, VECTOR, MATRIX)[len(args)], tuple(arg.count for arg in args)
        case "^" if args[1].polynomial is None:
            raise InputError(
                f"an exponent is a rational constant or a polynomial in sizes, but this is {brief(args[1])}.",
                args[1].where or term.where,
            )
        case "+" | "-" | "*" | "/" | "xor" | "neg" | "^":
            return next(((arg.sort, arg.shape) for arg in args if arg.sort == VECTOR), (NUMBER, ()))
        case "list":
            return VECTOR, (Count.of(len(args)),)
        case "fill":
            return VECTOR, (args[0].count,)
        case "table":
            return MATRIX, (Count.of(len(term.data[1])), Count.of(term.data[0]))
        case "unit" | "wires":
            return MATRIX if op == "unit" else DIAGRAM, (args[0].count,) * 2
        case "times" if args[1].sort == VECTOR and not args[1].is_binary:
            raise InputError(f"a matrix over F2 takes a vector of bits, and {brief(args[1])} is not one.", term.where)
        case "times":
            return args[1].sort, (args[0].shape[0], *args[1].shape[1:])
        case "plus" | "embed" | "decohere":
            return args[0].sort, args[0].shape
        case "transpose" | "mirror" | "arrow":
            return MATRIX if op == "transpose" else DIAGRAM, args[0].shape[::-1]
        case "spider":
            width = args[2].shape[0] if args[2].sort == VECTOR else ONCE
            return DIAGRAM, (args[0].count * width, args[1].count * width)
        case "scalar":
            return DIAGRAM, (NONE, NONE)
        case "then":
            return DIAGRAM, (args[0].shape[0], args[-1].shape[1])
        case "stack":
            return DIAGRAM, tuple(sum((arg.shape[side] for arg in args), NONE) for side in (0, 1))
        case "copies":
            return DIAGRAM, tuple(args[1].count * wires for wires in args[0].shape)
        case "graph":
            vertices, edges = parts_of(term)
            if any(max(edge.data[:2]) >= len(vertices) for edge in edges):
                raise InputError("an edge of this graph ends on no vertex.", term.where)
            return DIAGRAM, tuple(sum((v.shape[0] for v in args if v.data == side), NONE) for side in (IN, OUT))
    return VERTEX if op == "vertex" else EDGE, (args[0].count,)


def _calculus(term: Term) -> Calculus | None:
    inner = common_calculus(*term.args, where=term.where)
    match term.op:
        case "spider":
            return Calculus.DECOHERED if term.data in Calculus.DECOHERED.generators else Calculus.DISCARD
        case "arrow":
            return Calculus.DECOHERED
        case "graph":
            return term.data
        case "embed" if inner is Calculus.DISCARD:
            raise InputError("`embed` takes a decohered diagram, and this one is in discard ZX.", term.where)
        case "decohere" if inner not in (None, Calculus.DISCARD):
            raise InputError("`decohere` takes a discard ZX diagram, and this one is already decohered.", term.where)
        case "embed" | "decohere":
            return Calculus.DISCARD if term.op == "embed" else Calculus.MEASURED
    return inner


def common_calculus(*terms: Term, where: Location | None = None) -> Calculus | None:
    found = {term.calculus for term in terms if term.calculus}
    if len(found) > 1 and Calculus.DISCARD in found:
        raise InputError(MIXED, where)
    return Calculus.MEASURED if len(found) > 1 else next(iter(found), None)


def number(value: int | Fraction, where: Location | None = None) -> Term:
    literal = Term("num", data=abs(Fraction(value)), where=where)
    return literal if value >= 0 else Term("neg", literal, where=where)


def named(name: str, kind: str, *dimensions: Term, where: Location | None = None) -> Term:
    return Term("name", *dimensions, data=(name, kind), where=where)


def product_of(*factors: Term) -> Term:
    return reduce(lambda a, b: Term("*", a, b), [factor for factor in factors if factor != ONE] or [ONE])


def sum_of(*summands: Term) -> Term:
    return reduce(lambda a, b: Term("+", a, b), [summand for summand in summands if summand != ZERO] or [ZERO])


def term_of(count: Count) -> Term:
    added, taken = (
        [product_of(number(abs(c)), *monomial) for monomial, c in count.terms.items() if sign * c > 0]
        for sign in (1, -1)
    )
    if taken and not added:
        added = [Term("neg", taken.pop(0))]
    return reduce(lambda a, b: Term("-", a, b), taken, sum_of(*added))


def stacked(*parts: Term) -> Term:
    return Term("stack", *parts) if len(parts) > 1 else parts[0] if parts else Term("wires", ZERO)


def default_parameter(colour: str) -> Term:
    default = GENERATORS[colour].default if colour in GENERATORS else None
    return ZERO if default is None else number(Fraction(str(default)))


def parts_of(graph: Term) -> tuple[list[Term], list[Term]]:
    """Its vertices, and its edges."""
    return [arg for arg in graph.args if arg.sort == VERTEX], [arg for arg in graph.args if arg.sort == EDGE]


ZERO, ONE = number(0), number(1)
