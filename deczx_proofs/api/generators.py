"""The generators, as Python users call them."""

from __future__ import annotations

from typing import Any

from ..diagram import bridges, generators
from ..diagram.diagram import Diagram as Decohered
from ..diagram.diagram import require_within_limits
from ..diagram.table import GREEN, RED
from ..exact.errors import InputError
from .diagrams import Diagram, inner
from .kinds import Kinds
from .numbers import is_list, read_count, read_number, read_rows, scope_assuming, scope_with

swap, cup, cap, empty = map(Diagram, (generators.SWAP, generators.CUP, generators.CAP, generators.EMPTY))
hadamard, discard = Diagram(generators.HADAMARD), Diagram(generators.DISCARD)


def green(inputs: int, outputs: int, weight: Any = 1) -> Diagram:
    """Copies a bit, and multiplies by `weight` when it is 1. With a list of weights, each leg is a register."""
    return _spider(GREEN, inputs, outputs, weight)


def red(inputs: int, outputs: int, probability: Any = 0) -> Diagram:
    """Adds bits modulo 2, and flips the sum with this probability. With a list, each leg is a register."""
    return _spider(RED, inputs, outputs, probability)


def _spider(colour: str, inputs: int, outputs: int, parameter: Any) -> Diagram:
    kinds: Kinds = {}
    legs = read_count(inputs), read_count(outputs)
    if not is_list(parameter):
        return _checked(generators.spider(colour, *legs, read_number(parameter, kinds)), kinds)

    from ..scalable import register_spider

    return _checked(register_spider(colour, *legs, [read_number(value, kinds) for value in parameter]), kinds)


def scalar(value: Any) -> Diagram:
    """A factor that is not negative."""
    kinds: Kinds = {}
    return _checked(generators.scalar(read_number(value, kinds)), kinds)


def _checked(diagram: Decohered, kinds: Kinds) -> Diagram:
    """A constant out of range is refused where it is written. Parameters wait for the assumptions."""
    if not kinds:
        scope_with(kinds).claim("generator", diagram, "=", diagram)
    return Diagram(diagram, kinds)


def identity(wires: int = 1) -> Diagram:
    require_within_limits(read_count(wires))
    return Diagram(generators.identity(int(wires)))


def arrow(rows: Any) -> Diagram:
    """|x> to |Ax>, for a matrix A of bits."""
    from ..scalable import arrow

    return Diagram(arrow(read_bits(rows)))


def read_bits(rows: Any) -> list[list[int]]:
    listed = read_rows(rows)
    if not all(bit in (0, 1) for row in listed for bit in row):
        raise InputError("each entry of a matrix of bits is 0 or 1. For the diagram of a matrix, use `matrix`.")
    return [list(map(int, row)) for row in listed]


def matrix(rows: Any, assume: Any = None) -> Diagram:
    """The diagram with this matrix, which must be non-negative and have affine support. Rows are outputs."""
    from ..scalable import from_matrix

    kinds: Kinds = {}
    entries = [[read_number(entry, kinds) for entry in row] for row in read_rows(rows)]
    scope = scope_assuming(assume, kinds)
    flat = [entry for row in entries for entry in row]
    scope.admit(flat, None)
    scope.require_no_angle(flat, None)
    return Diagram(from_matrix(entries, scope.domain), kinds)


def zspider(inputs: int, outputs: int, angle: Any = 0) -> Diagram:
    """A Z spider of discard ZX. The angle is in radians."""
    kinds: Kinds = {}
    return Diagram(generators.zspider(read_count(inputs), read_count(outputs), read_number(angle, kinds)), kinds)


def xspider(inputs: int, outputs: int, angle: Any = 0) -> Diagram:
    """An X spider of discard ZX. The angle is in radians."""
    kinds: Kinds = {}
    return Diagram(generators.xspider(read_count(inputs), read_count(outputs), read_number(angle, kinds)), kinds)


def hbox(inputs: int, outputs: int, label: Any = -1) -> Diagram:
    """An H-box of discard ZX: every amplitude is 1, except that it is the real `label` where all legs are 1."""
    kinds: Kinds = {}
    return _checked(generators.hbox(read_count(inputs), read_count(outputs), read_number(label, kinds)), kinds)


def embed(diagram: Diagram) -> Diagram:
    """The discard ZX diagram that measures its inputs, applies this decohered one, and prepares its outputs."""
    return Diagram(bridges.embed(inner(diagram)), diagram._kinds)


def decohere(diagram: Diagram) -> Diagram:
    """The classical process that is left of a discard ZX diagram when every input and output is measured."""
    return Diagram(bridges.decohere(inner(diagram)), diagram._kinds)
