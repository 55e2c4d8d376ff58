"""The diagram of a PyZX graph, and the parameters that it needs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, Location, TooLarge, Undefined
from ..scope import ANGLE, PI, Figure, Request, Scope
from ..text import read_text
from .decoding import decode
from .decohered import as_decohered
from .discard import as_discard
from .graph import PyzxGraph
from .record import read_record

BIT = "bit"


def graph_of(graph: Any) -> PyzxGraph:
    """From one of PyZX's own graphs or circuits."""
    graph = graph.to_graph() if hasattr(graph, "to_graph") else graph
    if not (hasattr(graph, "to_dict") and hasattr(graph, "scalar")):
        raise InputError(f"expected a PyZX graph or circuit, found {type(graph).__name__}. For a file, use read_pyzx.")
    try:
        record = graph.to_dict()
    except (ValueError, TypeError) as error:
        raise InputError(f"PyZX cannot describe this graph: {error}") from None
    record["scalar"]["floatfactor"] = graph.scalar.floatfactor  # PyZX leaves it out when it is near 1
    with exact_numbers():
        return read_record(record)


def graph_in(path: str | os.PathLike[str]) -> PyzxGraph:
    with exact_numbers(Location(os.fspath(path), 1, 1)):
        return read_record(decode(read_text(path), os.fspath(path)))


def diagram_of(graph: PyzxGraph, quantum: bool = False, file: str | os.PathLike[str] | None = None) -> Diagram:
    with exact_numbers(Location(os.fspath(file), 1, 1) if file else None):
        if quantum or (diagram := as_decohered(graph)) is None:
            return as_discard(graph)
        # Beside a graph that is not decohered the scalar s counts as |s|², so the claim as a whole must choose.
        return Diagram.of(*diagram.wiring, quantum_reading=as_discard(graph))


@contextmanager
def exact_numbers(where: Location | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(where) from None
    except (TooLarge, Undefined) as error:
        raise InputError(f"a number in this graph cannot be read: {error}.", where) from None


def phase_kinds(graphs: Iterable[PyzxGraph]) -> dict[str, str]:
    """The kind of each variable in a phase. One that is Boolean in any of the graphs is a bit."""
    listed = list(graphs)
    booleans = {name for graph in listed for name in graph.booleans}
    names = {name for graph in listed for name in graph.phase_variables()}
    return {name: BIT if name in booleans else ANGLE for name in sorted(names)}


def require_declared(diagram: Diagram, kinds: dict[str, str], scope: Scope) -> None:
    """`kinds` is that of the phases. A real variable may be narrowed to a bit, but a Boolean one cannot be widened."""
    for name in sorted(scope.admit(diagram.expressions(), None) - {PI}):
        needed, declared = kinds.get(name), scope.kinds.get(name)
        if declared is None:
            add = f"`{needed} {name}`" if needed else f"`prob {name}` or `weight {name}`"
            instead = ", in place of the `let`" * (name in scope.bindings)
            raise InputError(f"this graph has the variable `{name}`. Add {add} above{instead}.")
        if needed and declared not in (needed, BIT):
            sort = "Boolean" if needed == BIT else "real"
            raise InputError(
                f"`{name}` is a {sort} variable in a phase of this graph. Declare it by `{needed} {name}`."
            )


def read_request(request: Request, scope: Scope) -> Figure:
    graph = graph_in(request.path)
    diagram = diagram_of(graph, "quantum" in request.flags, request.path)
    require_declared(diagram, phase_kinds([graph]), scope)
    return Figure((diagram,))
