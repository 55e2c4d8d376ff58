"""The generators, as Python users call them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..diagram import bridges, generators
from ..diagram.diagram import Diagram as Decohered
from ..diagram.diagram import require_within_limits
from ..diagram.table import GREEN, H_BOX, RED, X_SPIDER, Z_SPIDER
from ..exact.errors import InputError
from ..families import meaning
from ..families.build import Builder
from ..families.terms import Term
from .diagrams import Diagram, side_of
from .kinds import Kinds
from .numbers import Holder, is_list, read_count, read_number, read_part, read_rows, scope_assuming, scope_with

swap, cup, cap, empty = map(Diagram, (generators.SWAP, generators.CUP, generators.CAP, generators.EMPTY))
hadamard, discard = Diagram(generators.HADAMARD), Diagram(generators.DISCARD)


def green(inputs: Any, outputs: Any, weight: Any = 1) -> Diagram:
    """Copies a bit, and multiplies by `weight` when it is 1. With a list of weights, each leg is a register."""
    return _spider(GREEN, inputs, outputs, weight)


def red(inputs: Any, outputs: Any, probability: Any = 0) -> Diagram:
    """Adds bits modulo 2, and flips the sum with this probability. With a list, each leg is a register."""
    return _spider(RED, inputs, outputs, probability)


def _family(make: Callable[..., Term], counts: list[Any], *others: Any) -> Diagram | None:
    """None if these arguments are those of an ordinary diagram."""
    kinds: Kinds = {}
    counted = [
        read_part(c, kinds) if isinstance(c, Holder) or getattr(c, "free_symbols", None) else None for c in counts
    ]
    parts = [read_part(other, kinds) for other in others]
    flat = [item for part in parts for item in (part if isinstance(part, list) else [part])]
    if not any(counted) and not any(isinstance(item, Term) for item in flat):
        return None
    whole = (part or read_count(count) for part, count in zip(counted, counts, strict=True))
    return Diagram(make(Builder(kinds), *whole, *parts), kinds)


def _spider(colour: str, inputs: Any, outputs: Any, parameter: Any) -> Diagram:
    if family := _family(lambda builder, *parts: builder.spider(colour, *parts), [inputs, outputs], parameter):
        return family
    kinds: Kinds = {}
    legs = read_count(inputs), read_count(outputs)
    if not is_list(parameter):
        single = generators.spider(colour, *legs, read_number(parameter, kinds))
        return Diagram(single, kinds) if colour in (Z_SPIDER, X_SPIDER) else _checked(single, kinds)

    from ..scalable import register_spider

    register = register_spider if colour in (GREEN, RED) else meaning.register
    return _checked(register(colour, *legs, [read_number(value, kinds) for value in parameter]), kinds)


def scalar(value: Any) -> Diagram:
    """A factor that is not negative."""
    kinds: Kinds = {}
    return _family(Builder.scalar, [], value) or _checked(generators.scalar(read_number(value, kinds)), kinds)


def _checked(diagram: Decohered, kinds: Kinds) -> Diagram:
    """A constant out of range is refused where it is written. Parameters wait for the assumptions."""
    if not kinds:
        scope_with(kinds).claim("generator", diagram, "=", diagram)
    return Diagram(diagram, kinds)


def identity(wires: Any = 1) -> Diagram:
    if family := _family(Builder.wires, [wires]):
        return family
    require_within_limits(read_count(wires))
    return Diagram(generators.identity(int(wires)))


def arrow(rows: Any) -> Diagram:
    """|x> to |Ax>, for a matrix A of bits."""
    from ..scalable import arrow

    return Diagram(Builder({}).arrow(rows.term) if isinstance(rows, Holder) else arrow(read_bits(rows)))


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


def zspider(inputs: Any, outputs: Any, angle: Any = 0) -> Diagram:
    """A Z spider of discard ZX. The angle is in radians."""
    return _spider(Z_SPIDER, inputs, outputs, angle)


def xspider(inputs: Any, outputs: Any, angle: Any = 0) -> Diagram:
    """An X spider of discard ZX. The angle is in radians."""
    return _spider(X_SPIDER, inputs, outputs, angle)


def hbox(inputs: Any, outputs: Any, label: Any = -1) -> Diagram:
    """An H-box of discard ZX: every amplitude is 1, except that it is the real `label` where all legs are 1."""
    return _spider(H_BOX, inputs, outputs, label)


def embed(diagram: Diagram) -> Diagram:
    """The discard ZX diagram that measures its inputs, applies this decohered one, and prepares its outputs."""
    return _around(diagram, bridges.embed, Builder.embed)


def decohere(diagram: Diagram) -> Diagram:
    """The classical process that is left of a discard ZX diagram when every input and output is measured."""
    return _around(diagram, bridges.decohere, Builder.decohere)


def mirror(diagram: Diagram) -> Diagram:
    """The same graph with its inputs and outputs exchanged."""
    return _around(diagram, meaning.mirror, Builder.mirror)


def _around(diagram: Diagram, of_one: Callable[[Decohered], Decohered], of_family: Callable[..., Term]) -> Diagram:
    side, kinds = side_of(diagram), diagram._kinds
    return Diagram(of_family(Builder(kinds), side) if isinstance(side, Term) else of_one(side), kinds)
