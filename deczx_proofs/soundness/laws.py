"""Proves a law of arrows for all matrices. docs/internals/families.md has the argument.

Its matrices lie along a path. By elimination, one basis for each register then makes them all direct sums of matrices
with at most one row and one column. No side changes with the bases, each is a product over the summands, and each
summand keeps the conditions. So the law holds if it does where every width is 0 or 1.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from random import Random

from flint import nmod_mat

from ..diagram.diagram import Diagram, Spider
from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..diagram.table import GREEN, RED
from ..exact.expr import num
from ..exact.field import Field
from ..kernel.law import RANK, Half, Law
from .shapes import Unsupported

WIDTH, _SAMPLES = 4, 20  # of the cross-check
Widths = Mapping[str, int]
Matrices = Mapping[str, nmod_mat]


def require_a_path(law: Law) -> None:
    """The form that the argument needs."""
    onward = {columns: rows for rows, columns in law.matrices.values()}
    _need(len(law.matrices) == len(onward) == len(set(onward.values())), "two matrices leave or reach one width")
    for width in onward:
        for _ in onward:
            width = onward.get(width, width)
        _need(width not in onward, "its matrices form a cycle")
    _need(law.conditions.keys() <= law.matrices.keys(), "a condition is about no matrix")
    opened = [[register for register in half.registers if register.open] for half in (law.lhs, law.rhs)]
    _need(opened[0] == opened[1], "its sides have different open registers")
    names = Counter(register.name for register in {*law.lhs.registers, *law.rhs.registers})
    _need(set(names.values()) <= {1}, "two registers have one name")
    for half in (law.lhs, law.rhs):
        registers = {register.name: register for register in half.registers}
        _need(len(registers) == len(half.registers), "a register is listed twice")
        _need({register.colour for register in half.registers} <= {GREEN, RED}, "a register is neither green nor red")
        for green, factors, red in half.arrows:
            _need(registers.keys() >= {green, red} and law.matrices.keys() >= set(factors), "an arrow has a stray name")
            _need((registers[green].colour, registers[red].colour) == (GREEN, RED), "an arrow is not green to red")
            rows, columns = ([law.matrices[name][k] for name in factors] for k in (0, 1))
            _need([registers[red].width, *columns] == [*rows, registers[green].width], "an arrow does not fit its ends")
        known = {*law.widths, *(RANK + name for name in law.matrices)}
        _need(known >= {name for _, name in half.doublings}, "its scalar has a stray name")


def _need(condition: bool, fault: str) -> None:
    if not condition:
        raise Unsupported(fault)


def summands(law: Law) -> Iterator[tuple[Widths, Matrices]]:
    """Every instance with no width above 1."""
    for values in product((0, 1), repeat=len(law.widths)):
        widths = dict(zip(law.widths, values, strict=True))
        shapes = [(widths[rows], widths[columns]) for rows, columns in law.matrices.values()]
        for bits in product(*(range(1 + rows * columns) for rows, columns in shapes)):
            made = (nmod_mat(m, n, [bit] * (m * n), 2) for (m, n), bit in zip(shapes, bits, strict=True))
            yield widths, dict(zip(law.matrices, made, strict=True))


def samples(law: Law) -> Iterator[tuple[Widths, Matrices]]:
    """Wider ones, which the proof does not need."""
    random = Random(law.name)
    for _ in range(_SAMPLES):
        widths = {name: random.randint(1, WIDTH) for name in law.widths}
        shapes = {name: (widths[rows], widths[columns]) for name, (rows, columns) in law.matrices.items()}
        yield widths, {k: nmod_mat(m, n, random.choices((0, 1), k=m * n), 2) for k, (m, n) in shapes.items()}


def meets_conditions(law: Law, widths: Widths, matrices: Matrices) -> bool:
    return all(matrices[name].rank() == widths.get(law.required_rank(name) or "", 0) for name in law.conditions)


def holds(law: Law, widths: Widths, matrices: Matrices) -> bool:
    left, right = (matrix(Graph.of(_diagram(half, widths, matrices), Field())) for half in (law.lhs, law.rhs))
    return left == right


def _diagram(half: Half, widths: Widths, matrices: Matrices) -> Diagram:
    """Each spider of an open register has one free leg, which stands for its parameter and all its other arrows."""
    members = [(register, k) for register in half.registers for k in range(widths[register.width])]
    ports = sum(register.open for register, _ in members)
    vertex = {(register.name, k): v for v, (register, k) in enumerate(members, ports)}
    edges = list(enumerate(vertex[register.name, k] for register, k in members if register.open))
    for green, factors, red in half.arrows:
        size = sum(register.name == green for register, _ in members)
        whole = nmod_mat(size, size, [int(i == j) for i in range(size) for j in range(size)], 2)
        for name in reversed(factors):
            whole = matrices[name] * whole
        ones = ((i, j) for i in range(whole.nrows()) for j in range(size) if int(whole[i, j]))
        edges += [(vertex[green, j], vertex[red, i]) for i, j in ones]
    numbers = {**widths, **{RANK + name: each.rank() for name, each in matrices.items()}}
    scalar = Fraction(2) ** sum(times * numbers[name] for times, name in half.doublings)
    spiders = [Spider(register.colour, num(int(register.colour == GREEN))) for register, _ in members]
    return Diagram.of(0, ports, spiders, edges, [num(scalar)])


def instance_text(widths: Widths, matrices: Matrices) -> str:
    values = {**widths, **{name: [list(map(int, row)) for row in each.tolist()] for name, each in matrices.items()}}
    return ", ".join(f"{name} = {value}" for name, value in values.items())
