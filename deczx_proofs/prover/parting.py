"""Finds the lines of a claims file at which spiders are written."""

from __future__ import annotations

from collections.abc import Iterable

from ..diagram.diagram import Diagram
from ..exact.errors import Location

_A_GATE = 12  # spiders. So small a part is found where it is used, and not where `let` defines it


def lines_of(diagram: Diagram, vertices: Iterable[int]) -> list[int]:
    """Those of the vertices that are spiders of the diagram as it was written."""
    spiders = (vertex - diagram.inputs - diagram.outputs for vertex in vertices)
    places = (_place_of(diagram, k) for k in spiders if 0 <= k < diagram._size.spiders)
    return sorted({place.line for place in places if place})


def _place_of(diagram: Diagram, spider: int) -> Location | None:
    place, in_a_layer = None, False
    while diagram._parts:
        first = diagram._parts[0]._size.spiders
        which, is_sequence = int(spider >= first), diagram._in_sequence
        # The reader builds a repeated layer once, so what is inside one may have been written elsewhere.
        if diagram.origin and (is_sequence or not in_a_layer):
            place, in_a_layer = diagram.origin(which), in_a_layer or is_sequence
        diagram, spider = diagram._parts[which], spider - first * which
        is_written_there = diagram.origin is not None and bool(diagram._parts) and diagram.origin(0) == place
        if place and not is_written_there and diagram._size.spiders <= _A_GATE:
            return place
    return diagram.origin(spider) if diagram.origin else place
