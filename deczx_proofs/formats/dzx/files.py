"""Reads `tikz("file", options…)` and `pyzx("file")`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...diagram.diagram import Diagram
from ...exact.errors import InputError
from ...kernel.claim import RELATIONS
from ..text import path_beside
from . import hints
from .builtins import PI
from .limits import MAX_FIGURE_NESTING
from .names import did_you_mean
from .operators import BINARY
from .source import is_string
from .values import AnyDiagram, Citation, Link

if TYPE_CHECKING:
    from ..tikz import Figure
    from .expressions import Reader

_USAGE = {
    "tikz": 'Write `tikz("file.tikz")`, or add any of `upward`, `styles = "file.tikzstyles"`, `"style name" = green`.',
    "pyzx": 'Write `pyzx("file.json")` or `pyzx("file.json", quantum)`.',
}

# A figure can define names in its comments, and those can name figures in turn.
_depth = ContextVar("figures being read", default=0)


class _Request(NamedTuple):
    path: Path
    options: dict[str, Any]
    styles: dict[str, str]


def read_diagram(reader: Reader, index: int) -> tuple[AnyDiagram, int]:
    """`index` is at the word `tikz` or `pyzx`."""
    source = reader.source
    request, stop = _request(reader, index)
    if source.tokens[index] == "pyzx":
        return _pyzx_graph(reader, request, index), stop
    figure = _figure(reader, request, index)
    if len(figure.diagrams) != 1:
        raise source.error(
            index,
            "this figure shows an equation, and one diagram is needed here. Give it a claim of its own: "
            f"`prove name: {source.written(index, stop)}`.",
        )
    return figure.diagrams[0], stop


def is_drawn_equation(reader: Reader, index: int) -> bool:
    """Whether a claim that starts here consists of one `tikz(…)` and nothing else."""
    tokens = reader.source.tokens
    if tokens[index : index + 2] != ["tikz", "("] or "tikz" in reader.scope.bindings:
        return False
    following = tokens[_request(reader, index)[1]]
    return following not in BINARY and following not in RELATIONS


def read_equation(reader: Reader, index: int) -> tuple[list[Link], int]:
    request, stop = _request(reader, index)
    figure, where = _figure(reader, request, index), reader.source.where(index)
    if not figure.links:
        raise InputError("this figure shows one diagram and no equation. Add `=` and the other side.", where)
    links = [
        Link(link.lhs, link.relation, link.rhs, [Citation(text, link.where or where) for text in link.cites], where)
        for link in figure.links
    ]
    return links, stop


def _pyzx_graph(reader: Reader, request: _Request, index: int) -> AnyDiagram:
    from ..pyzx import read_pyzx

    scope, where = reader.scope, reader.source.where(index)
    try:
        diagram = read_pyzx(request.path, **request.options)
    except InputError as error:
        raise error.at(where) from None
    names = scope.admit(diagram.expressions(), where)
    if not isinstance(diagram, Diagram):
        names.discard(PI)
    if undeclared := sorted(names - scope.kinds.keys()):
        name = undeclared[0]
        instead = ", in place of the `let`" * (name in scope.bindings)
        raise InputError(
            f"this graph has the variable `{name}`. Add `prob {name}` or `weight {name}` above{instead}.", where
        )
    _keep_pi_apart(reader, [diagram], index)
    return diagram


def _keep_pi_apart(reader: Reader, diagrams: Iterable[AnyDiagram], index: int) -> None:
    """A phase in a file is in units of the true π, which a parameter named `pi` would silently replace."""
    phases = (angle for diagram in diagrams if not isinstance(diagram, Diagram) for angle in diagram.angles())
    if any(PI in phase.variables() for phase in phases):
        if PI in reader.scope.kinds:
            raise reader.source.error(index, "this file has the angle π in it. Give the parameter `pi` another name.")
        reader.scope.variable(PI, None)


def _figure(reader: Reader, request: _Request, index: int) -> Figure:
    from ..tikz import FigureOptions, read_figure

    if _depth.get() >= MAX_FIGURE_NESTING:
        raise reader.source.error(
            index, f"figures name each other more than {MAX_FIGURE_NESTING} deep. Does this one name itself?"
        )
    outer = _depth.set(_depth.get() + 1)
    try:
        options = reader.scope.figure_options or FigureOptions()
        options = replace(options, styles={**options.styles, **request.styles}, **request.options)
        figure = read_figure(request.path, reader.scope, options)
    except InputError as error:
        raise error.at(reader.source.where(index)) from None
    finally:
        _depth.reset(outer)
    _keep_pi_apart(reader, figure.diagrams, index)
    reader.notes |= dict.fromkeys(figure.notes)
    return figure


def _request(reader: Reader, start: int) -> tuple[_Request, int]:
    source, tokens = reader.source, reader.source.tokens
    request, index = _Request(_existing_file(reader, start + 2), {}, {}), start + 3
    if tokens[start] == "pyzx" and tokens[index : index + 2] == [",", "quantum"]:
        request.options["quantum"], index = True, index + 2
    while tokens[index] == "," and tokens[start] == "tikz":
        index = _option(reader, index + 1, request)
    if tokens[index] != ")":
        if source.starts_line(index) or tokens[index] in (*RELATIONS, *BINARY):
            raise source.error(start + 1, "this `(` is never closed. Add `)`.")
        raise hints.unexpected(source, index, "`)`", _USAGE[tokens[start]])
    return request, index + 1


def _option(reader: Reader, index: int, request: _Request) -> int:
    source = reader.source
    key, sign, value = source.tokens[index : index + 3]
    if key == "upward" and sign != "=":
        request.options["upward"] = True
        return index + 1
    if key == "styles" and sign == "=" and "style_file" not in request.options:
        request.options["style_file"] = _existing_file(reader, index + 2)
    elif is_string(key) and sign == "=" and value.isidentifier():
        if request.styles.setdefault(key[1:-1], value) != value:
            raise source.error(index, "this style already has another meaning. Keep one of the two.")
    else:
        guess = "" if key in ("upward", "styles") else did_you_mean(key, ("upward", "styles"))
        raise source.error(index, f"this is not an option of `tikz`, or it is repeated.{guess} {_USAGE['tikz']}")
    return index + 3


def _existing_file(reader: Reader, index: int) -> Path:
    source = reader.source
    if not is_string(source.tokens[index]):
        raise hints.unexpected(source, index, "a file name", 'Put it in double quotes, as in "figures/rule.tikz".')
    path = path_beside(source.start.file, source.tokens[index][1:-1])
    if os.path.isfile(path):
        return path
    neighbours = (
        sorted(os.listdir(path.parent)) if os.path.isdir(path.parent) and os.access(path.parent, os.R_OK) else []
    )
    raise source.error(
        index,
        f"there is no file {source.quoted(index)[1:-1]}.{did_you_mean(path.name, neighbours)} A path starts from the "
        "folder of the file that it is written in.",
    )
