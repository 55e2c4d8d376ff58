"""Diagrams to and from PyZX graphs and the JSON files of PyZX and ZXLive. See docs/guide/exchange.md.

Everything passes through the record that those files hold, so only `to_pyzx` needs PyZX itself.
"""

from __future__ import annotations

import json
import os
from collections.abc import Collection
from typing import Any

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, TooLarge, Undefined
from .reading import diagram_of, graph_in, graph_of, phase_kinds, read_request
from .writing import write_record

__all__ = [
    "diagram_of",
    "from_pyzx",
    "graph_in",
    "graph_of",
    "phase_kinds",
    "read_pyzx",
    "read_request",
    "to_pyzx",
    "write_pyzx",
]


def to_pyzx(diagram: Diagram, bits: Collection[str] = ()) -> Any:
    """The PyZX graph whose tensor, scalar included, is the diagram's matrix; for discard ZX, whose map is its map."""
    try:
        from pyzx.graph.jsonparser import dict_to_graph
    except ImportError:
        raise ImportError("to_pyzx needs PyZX. Install it with: pip install 'deczx-proofs[pyzx]'") from None
    return dict_to_graph(_record_of(diagram, bits))


def write_pyzx(diagram: Diagram, bits: Collection[str] = ()) -> str:
    """The text of a JSON file that PyZX and ZXLive open."""
    return json.dumps(_record_of(diagram, bits)) + "\n"


def from_pyzx(graph: Any, *, quantum: bool = False) -> Diagram:
    """The diagram of a PyZX graph or circuit with matrix M.

    It is the decohered diagram with matrix M if the graph is one, and otherwise, or with `quantum`, the discard ZX
    diagram of the map rho -> M rho M*.
    """
    return diagram_of(graph_of(graph), quantum)


def read_pyzx(path: str | os.PathLike[str], *, quantum: bool = False) -> Diagram:
    """As `from_pyzx`, for the graph in a .json or .zxg file."""
    return diagram_of(graph_in(path), quantum, path)


def _record_of(diagram: Diagram, bits: Collection[str]) -> dict[str, Any]:
    if not isinstance(diagram, Diagram):
        raise InputError(f"expected a diagram, found {type(diagram).__name__}.")
    try:
        return write_record(diagram, bits)
    except (TooLarge, Undefined) as error:
        raise InputError(f"a number in this diagram cannot be written for PyZX: {error}.") from None
