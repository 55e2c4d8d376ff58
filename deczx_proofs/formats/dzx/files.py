"""Reads a call that names a file, such as `tikz("file", options…)`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path

from ...diagram.diagram import Diagram
from ...exact.errors import InputError
from ...kernel.claim import RELATIONS
from ..scope import PI, Figure, Request
from ..scope.limits import MAX_FIGURE_NESTING
from ..scope.names import did_you_mean
from ..table import FILE_READERS, Format
from ..text import path_beside
from . import hints
from .context import Context
from .operators import BINARY
from .source import is_string
from .values import Citation, Link

# A figure can define names in its comments, and those can name figures in turn.
_depth = ContextVar("figures being read", default=0)


def read_diagram(reader: Context, index: int) -> tuple[Diagram, int]:
    """`index` is at the function's name."""
    source = reader.source
    request, stop = _request(reader, index)
    figure = _figure(reader, request, index)
    if len(figure.diagrams) != 1:
        raise source.error(
            index,
            "this figure shows an equation, and one diagram is needed here. Give it a claim of its own: "
            f"`prove name: {source.written(index, stop)}`.",
        )
    return figure.diagrams[0], stop


def is_drawn_equation(reader: Context, index: int) -> bool:
    """Whether a claim that starts here consists of one call that names a file, and nothing else."""
    tokens = reader.source.tokens
    if tokens[index] not in FILE_READERS or tokens[index + 1] != "(" or reader.bound(tokens[index]) is not None:
        return False
    following = tokens[_request(reader, index)[1]]
    return following not in BINARY and following not in RELATIONS


def read_equation(reader: Context, index: int) -> tuple[list[Link], int]:
    request, stop = _request(reader, index)
    figure, where = _figure(reader, request, index), reader.source.where(index)
    if not figure.links:
        raise InputError("this figure shows one diagram and no equation. Add `=` and the other side.", where)
    links = [
        Link(link.lhs, link.relation, link.rhs, [Citation(text, link.where or where) for text in link.cites], where)
        for link in figure.links
    ]
    return links, stop


def _keep_pi_apart(reader: Context, diagrams: Iterable[Diagram], index: int) -> None:
    """A phase in a file is in units of the true π, which a parameter named `pi` would silently replace."""
    phases = (angle for diagram in diagrams if not diagram.is_decohered for angle in diagram.angles())
    if any(PI in phase.variables() for phase in phases):
        if PI in reader.scope.kinds:
            raise reader.source.error(index, "this file has the angle π in it. Give the parameter `pi` another name.")
        reader.scope.variable(PI, None)


def _figure(reader: Context, request: Request, index: int) -> Figure:
    if _depth.get() >= MAX_FIGURE_NESTING:
        raise reader.source.error(
            index, f"figures name each other more than {MAX_FIGURE_NESTING} deep. Does this one name itself?"
        )
    outer = _depth.set(_depth.get() + 1)
    try:
        figure: Figure = FILE_READERS[reader.source.tokens[index]].reader.read_request(request, reader.scope)
    except InputError as error:
        raise error.at(reader.source.where(index)) from None
    finally:
        _depth.reset(outer)
    _keep_pi_apart(reader, figure.diagrams, index)
    reader.notes |= dict.fromkeys(figure.notes)
    return figure


def _request(reader: Context, start: int) -> tuple[Request, int]:
    source, tokens = reader.source, reader.source.tokens
    row, index = FILE_READERS[tokens[start]], start + 3
    path, options = _existing_file(reader, start + 2), reader.scope.figure_options
    flags: set[str] = set()
    styles: dict[str, str] = {}
    style_file = None
    while tokens[index] == ",":
        key, sign, value = tokens[index + 1 : index + 4]
        if key in row.flags and sign != "=":
            flags.add(key)
            index += 2
            continue
        if not row.has_styles:
            break
        if key == "styles" and sign == "=" and style_file is None:
            style_file = _existing_file(reader, index + 3)
        elif not (is_string(key) and sign == "=" and value.isidentifier()):
            raise _no_option(reader, index + 1, row)
        elif styles.setdefault(key[1:-1], value) != value:
            raise source.error(index + 1, "this style already has another meaning. Keep one of the two.")
        index += 4
    if tokens[index] != ")":
        if source.starts_line(index) or tokens[index] in (*RELATIONS, *BINARY):
            raise source.error(start + 1, "this `(` is never closed. Add `)`.")
        raise hints.unexpected(source, index, "`)`", row.usage)
    options = replace(options, styles={**options.styles, **styles}, style_file=style_file or options.style_file)
    return Request(path, options, frozenset(flags)), index + 1


def _no_option(reader: Context, index: int, row: Format) -> InputError:
    key, known = reader.source.tokens[index], (*row.flags, "styles")
    guess = "" if key in known else did_you_mean(key, known)
    return reader.source.error(
        index, f"this is not an option of `{row.function}`, or it is repeated.{guess} {row.usage}"
    )


def _existing_file(reader: Context, index: int) -> Path:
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
