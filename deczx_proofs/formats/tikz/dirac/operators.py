"""Linear maps between qubits, both as diagrams and, for the sake of sums, by their entries."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from ....diagram.diagram import Diagram
from ....diagram.generators import PI, identity, scalar, xspider, zspider
from ....exact.errors import InputError
from ....exact.expr import Expr
from . import amplitudes
from .amplitudes import ONE, ZERO, Amplitude, Term
from .textbook import as_in_textbooks, conjugated, transposed

Entries = dict[tuple[int, int], Amplitude]  # by row and column; the first wire is the highest bit

MAX_FACTORS = 128
MAX_MATRIX_WIRES = 10


@dataclass(frozen=True)
class Operator:
    """Neither form is worked out until it is asked for. A number is an operator with no wires."""

    inputs: int
    outputs: int
    entries: Callable[[], Entries]
    diagram: Callable[[], Diagram]
    factors: int = 1

    def __post_init__(self) -> None:
        if self.factors > MAX_FACTORS:
            raise InputError(f"written out, it has more than {MAX_FACTORS} factors")

    @property
    def is_number(self) -> bool:
        return self.inputs == self.outputs == 0

    @property
    def value(self) -> Amplitude:
        if not self.is_number:
            raise InputError(f"a map {self} stands where a number is needed")
        return self.entries().get((0, 0), [])

    def rows(self) -> list[list[Amplitude]]:
        if self.inputs + self.outputs > MAX_MATRIX_WIRES:
            raise InputError(f"a sum or a matrix is past the limit of {MAX_MATRIX_WIRES} wires")
        entries = self.entries()
        return [[entries.get((row, k), []) for k in range(1 << self.inputs)] for row in range(1 << self.outputs)]

    def __str__(self) -> str:
        return f"{self.inputs} -> {self.outputs}"

    def __add__(self, other: Operator) -> Operator:
        if str(self) != str(other):
            raise InputError(f"it adds a map {self} to a map {other}")
        return of_entries(self.inputs, self.outputs, _gathered([*self.entries().items(), *other.entries().items()]))

    def __matmul__(self, other: Operator) -> Operator:
        def entries() -> Entries:
            return _gathered(
                [
                    ((row << other.outputs | r, column << other.inputs | c), amplitudes.product(a, b))
                    for ((row, column), a), ((r, c), b) in _pairs(self, other)
                ]
            )

        wires = self.inputs + other.inputs, self.outputs + other.outputs
        return Operator(
            *wires, cache(entries), cache(lambda: self.diagram() @ other.diagram()), self.factors + other.factors
        )

    def after(self, first: Operator) -> Operator:
        if self.is_number or first.is_number:
            return self @ first
        if self.inputs != first.outputs:
            raise InputError(f"a map {self} cannot be applied after a map {first}")

        def entries() -> Entries:
            return _gathered(
                [
                    ((row, column), amplitudes.product(a, b))
                    for ((row, middle), a), ((same, column), b) in _pairs(self, first)
                    if middle == same
                ]
            )

        diagram = cache(lambda: first.diagram() >> self.diagram())
        return Operator(first.inputs, self.outputs, cache(entries), diagram, self.factors + first.factors)

    def conjugate(self) -> Operator:
        return replace(
            self,
            entries=lambda: {place: amplitudes.conjugate(value) for place, value in self.entries().items()},
            diagram=lambda: conjugated(self.diagram()),
        )

    def transpose(self) -> Operator:
        return Operator(
            self.outputs,
            self.inputs,
            lambda: {(column, row): value for (row, column), value in self.entries().items()},
            lambda: transposed(self.diagram()),
            self.factors,
        )

    def adjoint(self) -> Operator:
        return self.conjugate().transpose()

    def drawn_as(self, diagram: Diagram, doublings: int = 0) -> Operator:
        """`diagram`, with its nodes as textbooks have them and times sqrt(2)^doublings, must be this very matrix."""
        return replace(self, diagram=lambda: as_in_textbooks(diagram, doublings))


def _pairs(a: Operator, b: Operator) -> list[tuple[tuple[tuple[int, int], Amplitude], ...]]:
    firsts, seconds = a.entries().items(), b.entries().items()
    amplitudes.require_few(len(firsts) * len(seconds) // 16)
    return [(first, second) for first in firsts for second in seconds]


def _gathered(parts: list[tuple[tuple[int, int], Amplitude]]) -> Entries:
    amplitudes.require_few(sum(len(value) for _, value in parts))
    entries: Entries = {}
    for place, value in parts:
        entries[place] = [*entries.get(place, []), *value]
    return {place: value for place, value in entries.items() if value}


def of_entries(inputs: int, outputs: int, entries: Entries) -> Operator:
    def diagram() -> Diagram:
        if operator.is_number and len(operator.value) <= 1 and all(map(_is_plainly_polar, operator.value)):
            return _polar(*(operator.value or [Term(ZERO)])[0])
        if not entries:
            return zspider(inputs, outputs) @ scalar(0)
        from ....scalable import amplitudes as tables

        rows = [[[tables.Term(*term) for term in value] for value in row] for row in operator.rows()]
        return tables.from_amplitudes(rows)

    operator = Operator(inputs, outputs, lambda: entries, cache(diagram))
    return operator


def of_rows(rows: list[list[Amplitude]]) -> Operator:
    if len({len(row) for row in rows}) != 1 or any(size.bit_count() != 1 for size in (len(rows), len(rows[0]))):
        raise InputError("a matrix on qubits has 2^m rows, each with 2^n entries")
    entries = _gathered([((r, c), value) for r, row in enumerate(rows) for c, value in enumerate(row)])
    return of_entries(len(rows[0]).bit_length() - 1, len(rows).bit_length() - 1, entries)


def number(value: Amplitude) -> Operator:
    return of_rows([[value]])


def factor_diagram(value: Expr) -> Diagram:
    """Multiplies a matrix by a real number, and so its map by the square."""
    return number([Term(value)]).diagram()


def of_diagram(name: str, diagram: Diagram) -> Operator:
    def entries() -> Entries:
        raise InputError(f"`{name}` is bound to a diagram, and diagrams are not added")

    return Operator(diagram.inputs, diagram.outputs, entries, lambda: diagram)


def _is_plainly_polar(term: Term) -> bool:
    return not any(node.op in ("-", "neg") for node in term.magnitude.nodes())


def _polar(magnitude: Expr, angle: Expr) -> Diagram:
    size = identity(0) if magnitude == ONE else scalar(magnitude**2)
    return size if angle == ZERO else size @ as_in_textbooks(zspider(0, 1, angle) >> xspider(1, 0, PI), -1)
