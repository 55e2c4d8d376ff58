"""Diagrams to and from `.dzx` text, TikZ, networkx and PyZX."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..diagram.diagram import Diagram as Inner
from ..exact.errors import InputError
from ..families.terms import Term
from ..formats import networkx, pyzx
from ..formats.dzx import Scope, canonical_name
from ..formats.text import plain_text
from .diagrams import Diagram, inner
from .kinds import DECLARED, Kinds, declare
from .numbers import Holder, admit_shaped, in_python_terms, mentioned_in, read_number, scope_assuming

FilePath = str | os.PathLike[str]


def parse(text: str, assume: Any = None, **bindings: Any) -> Diagram:
    """The diagram that this `.dzx` expression denotes. Each keyword is a `let`: a diagram or a number."""
    text = plain_text(text)
    scope = _scope(mentioned_in(text), assume, bindings)
    admit_shaped(text, scope)
    try:
        return _in_scope(scope.side(text, "<text>"), scope)
    except InputError as error:
        raise in_python_terms(error) from None


def read_tikz(
    path: FilePath,
    assume: Any = None,
    *,
    styles: Mapping[str, str] | None = None,
    style_file: FilePath | None = None,
    upward: bool = False,
    boxes: Mapping[str, Any] | None = None,
) -> Diagram:
    """The diagram that a TikZ figure shows. `boxes` gives its named boxes their diagrams."""
    from ..formats.tikz import FigureOptions, read_figure

    scope = _scope(dict(DECLARED), assume, boxes or {})
    options = FigureOptions(
        styles=dict(styles or {}), style_file=Path(style_file) if style_file else None, upward=upward
    )
    try:
        figure = read_figure(Path(path), scope, options)
    except InputError as error:
        raise in_python_terms(error) from None
    for about, usual, other, _ in options.conventions.doubts:
        warnings.warn(f"{path}: {about}. It is read with `% deczx: {usual}`, and not `{other}`.", stacklevel=2)
    if figure.links:
        raise InputError(f"{path} shows an equation, and one diagram is needed here. Use `deczx prove`.")
    return _in_scope(figure.diagrams[0], scope)


def _scope(declared: Kinds, assume: Any, bindings: Mapping[str, Any]) -> Scope:
    kinds: Kinds = {}
    values: dict[str, Any] = {}
    for name, value in bindings.items():
        for parameter, kind in (
            value.parameters.items() if isinstance(value, Diagram) and isinstance(value._side, Inner) else ()
        ):
            declare(kinds, parameter, kind)
        held = value._side if isinstance(value, Diagram) else value.term if isinstance(value, Holder) else None
        values[canonical_name(name)] = held or read_number(value, kinds)
    scope = scope_assuming(assume, {name: kind for name, kind in declared.items() if name not in values} | kinds)
    for name, value in values.items():
        if name not in kinds or str(value) != name:  # p=p says nothing new
            scope.bind(name, value)
    return scope


def _in_scope(diagram: Inner | Term, scope: Scope) -> Diagram:
    if isinstance(diagram, Term):
        return Diagram(diagram)
    return Diagram(diagram, {name: scope.kinds[name] for name in diagram.variables() & scope.kinds.keys()})


def to_networkx(diagram: Diagram) -> Any:
    """A MultiGraph whose nodes are the inputs, the outputs and the spiders, numbered in that order."""
    graph = networkx.to_networkx(inner(diagram))
    if diagram.parameters:
        graph.graph["parameters"] = ", ".join(f"{name}: {kind}" for name, kind in diagram.parameters.items())
    return graph


def from_networkx(graph: Any) -> Diagram:
    """The diagram of a graph with the attributes that `to_networkx` writes."""
    kinds: Kinds = {}
    if "parameters" in getattr(graph, "graph", ()):
        graph = graph.copy()
        for item in str(graph.graph.pop("parameters")).split(","):
            name, colon, kind = map(str.strip, item.partition(":"))
            if not colon:
                raise InputError('the graph\'s attribute `parameters` is text such as "p: prob, mu: weight".')
            declare(kinds, name, kind)
    return _imported(networkx.from_networkx(graph), kinds)


def to_pyzx(diagram: Diagram) -> Any:
    """The PyZX graph whose tensor, scalar included, is the diagram's matrix."""
    return pyzx.to_pyzx(inner(diagram), _bits(diagram))


def write_pyzx(diagram: Diagram) -> str:
    """The text of a JSON file that PyZX and ZXLive open."""
    return pyzx.write_pyzx(inner(diagram), _bits(diagram))


def _bits(diagram: Diagram) -> set[str]:
    return {name for name, kind in diagram.parameters.items() if kind == "bit"}


def from_pyzx(graph: Any, *, quantum: bool = False) -> Diagram:
    """The decohered diagram with the matrix of a PyZX graph; failing that, or with `quantum`, its pure map."""
    read = pyzx.graph_of(graph)
    return _imported(pyzx.diagram_of(read, quantum), pyzx.phase_kinds([read]))


def read_pyzx(path: FilePath, *, quantum: bool = False) -> Diagram:
    """As `from_pyzx`, for the graph in a file."""
    read = pyzx.graph_in(path)
    return _imported(pyzx.diagram_of(read, quantum, path), pyzx.phase_kinds([read]))


def _imported(diagram: Inner, kinds: Mapping[str, str]) -> Diagram:
    scope = Scope()
    for name in sorted(diagram.variables() - {"pi"}):
        if name not in kinds and name not in DECLARED:
            raise InputError(f'{name} is not declared. Call prob("{name}"), weight("{name}") or angle("{name}") first.')
        scope.declare(name, kinds.get(name) or DECLARED[name])
    return Diagram(diagram, scope.kinds)
