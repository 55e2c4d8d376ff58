"""Diagrams to and from PyZX graphs and the JSON files of PyZX and ZXLive. See docs/guide/exchange.md.

Everything passes through the record that those files hold, so only `to_pyzx` needs PyZX itself.
"""

from __future__ import annotations

import json
import os
from typing import Any

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, Location, TooLarge, Undefined
from ...quantum.diagram import AnyDiagram
from ..scope import PI, Figure, Request, Scope
from ..text import read_text
from .decohered import as_decohered
from .discard import as_discard
from .record import read_record
from .writing import write_record

__all__ = ["from_pyzx", "read_pyzx", "read_request", "to_pyzx", "write_pyzx"]


def to_pyzx(diagram: AnyDiagram) -> Any:
    """The PyZX graph whose tensor, scalar included, is the diagram's matrix; for discard ZX, whose map is its map."""
    try:
        from pyzx.graph.jsonparser import dict_to_graph
    except ImportError:
        raise ImportError("to_pyzx needs PyZX. Install it with: pip install 'deczx-proofs[pyzx]'") from None
    return dict_to_graph(_record_of(diagram))


def write_pyzx(diagram: AnyDiagram) -> str:
    """The text of a JSON file that PyZX and ZXLive open."""
    return json.dumps(_record_of(diagram)) + "\n"


def from_pyzx(graph: Any, *, quantum: bool = False) -> AnyDiagram:
    """The diagram of a PyZX graph or circuit with matrix M.

    It is the decohered diagram with matrix M if the graph is one, and otherwise, or with `quantum`, the discard ZX
    diagram of the map rho -> M rho M*.
    """
    graph = graph.to_graph() if hasattr(graph, "to_graph") else graph
    if not (hasattr(graph, "to_dict") and hasattr(graph, "scalar")):
        raise InputError(f"expected a PyZX graph or circuit, found {type(graph).__name__}. For a file, use read_pyzx.")
    try:
        record = graph.to_dict()
    except (ValueError, TypeError) as error:
        raise InputError(f"PyZX cannot describe this graph: {error}") from None
    record["scalar"]["floatfactor"] = graph.scalar.floatfactor  # PyZX leaves it out when it is near 1
    return _diagram_of(record, quantum)


def read_pyzx(path: str | os.PathLike[str], *, quantum: bool = False) -> AnyDiagram:
    """As `from_pyzx`, for the graph in a .json or .zxg file."""
    file, text = os.fspath(path), read_text(path)
    try:
        return _diagram_of(_parse(text, file), quantum)
    except InputError as error:
        raise error.at(Location(file, 1, 1)) from None


def read_request(request: Request, scope: Scope) -> Figure:
    diagram = read_pyzx(request.path, quantum="quantum" in request.flags)
    names = scope.admit(diagram.expressions(), None)
    if not isinstance(diagram, Diagram):
        names.discard(PI)
    if undeclared := sorted(names - scope.kinds.keys()):
        name = undeclared[0]
        instead = ", in place of the `let`" * (name in scope.bindings)
        raise InputError(f"this graph has the variable `{name}`. Add `prob {name}` or `weight {name}` above{instead}.")
    return Figure((diagram,))


def _parse(text: str, file: str) -> Any:
    try:
        record = json.loads(text, object_pairs_hook=_without_repeats)
        # json.dump(graph.to_json(), file) wraps the record in a string.
        return json.loads(record, object_pairs_hook=_without_repeats) if isinstance(record, str) else record
    except json.JSONDecodeError as error:
        where = Location(file, error.lineno, error.colno)
        raise InputError(f"this is not JSON ({error.msg}). Save the graph again from PyZX or ZXLive.", where) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("this file nests too deeply, or has too long an integer, to be a PyZX graph.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f'the key "{key[:40]}" is given twice in one object. Remove one.')
        record[key] = value
    return record


def _diagram_of(record: Any, quantum: bool) -> AnyDiagram:
    try:
        graph = read_record(record)
        if not quantum and (diagram := as_decohered(graph)) is not None:
            return diagram
        return as_discard(graph)
    except (TooLarge, Undefined) as error:
        raise InputError(f"a number in this graph cannot be read: {error}.") from None


def _record_of(diagram: AnyDiagram) -> dict[str, Any]:
    if not isinstance(diagram, AnyDiagram):
        raise InputError(f"expected a diagram, found {type(diagram).__name__}.")
    try:
        return write_record(diagram)
    except (TooLarge, Undefined) as error:
        raise InputError(f"a number in this diagram cannot be written for PyZX: {error}.") from None
