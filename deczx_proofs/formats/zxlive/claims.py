"""Each step of a proof, or a rule, as a claim about the graphs before and after it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, Location
from ..pyzx.boundary import read_boundary
from ..pyzx.fields import inside
from ..pyzx.graph import PyzxGraph
from ..pyzx.numbers import read_complex
from ..pyzx.reading import diagram_of, exact_numbers, phase_kinds, require_declared
from ..pyzx.record import BoundaryReader, read_record
from ..scope import PI, Entry, Figure, Link, Request, Scope, skipped
from .steps import read_stages
from .wires import Wires

UP_TO_SCALAR = "ZXLive does not keep the scalar in every rewrite, so this is checked up to a non-zero scalar"
_ROUNDED = "a factor of the scalar that ZXLive saved is rounded or unknown, and is left out"


class _Side(NamedTuple):
    step: str
    graph: PyzxGraph
    diagram: Diagram
    notes: tuple[str, ...]


class _Unread(NamedTuple):
    step: str
    error: InputError


def read_document(path: str | os.PathLike[str], scope: Scope) -> list[Entry]:
    """A graph that cannot be read costs only the steps before and after it."""
    where, sides = Location(os.fspath(path), 1, 1), list(_sides(path, exact=False))
    kinds = phase_kinds(side.graph for side in sides if isinstance(side, _Side))
    stem = re.sub(r"\W+", "_", Path(path).stem).strip("_") or "proof"
    entries = []
    for number, (before, after) in enumerate(pairwise(sides), 1):
        name = f"{stem}.{number}" if len(sides) > 2 else stem
        try:
            entries.append(_entry(name, _read(before), _read(after), kinds, scope.copy(), where))
        except InputError as error:
            entries.append(replace(skipped(name, where, error), notes=(f"this is {after.step}",)))
    return entries


def read_request(request: Request, scope: Scope) -> Figure:
    exact, where = "exact" in request.flags, Location(os.fspath(request.path), 1, 1)
    with exact_numbers(where):
        sides = list(map(_read, _sides(request.path, exact)))
    kinds = phase_kinds(side.graph for side in sides)
    for side in sides:
        require_declared(side.diagram, kinds, scope)
    links = tuple(Link(a.diagram, "=" if exact else "~", b.diagram, (), where) for a, b in pairwise(sides))
    notes = () if exact else (UP_TO_SCALAR, *dict.fromkeys(note for side in sides for note in side.notes))
    return Figure(tuple(side.diagram for side in sides), links, not exact, notes)


def _entry(name: str, before: _Side, after: _Side, kinds: dict[str, str], scope: Scope, where: Location) -> Entry:
    for variable in sorted((before.diagram.variables() | after.diagram.variables()) - {PI} - scope.kinds.keys()):
        if variable not in kinds:
            raise InputError(
                f"`{variable}` in a Z-box has no range. Declare it in a .dzx file, above "
                f'`prove name: zxlive("{Path(where.file).name}")`.'
            )
        scope.declare(variable, kinds[variable])
    claim = scope.claim(name, before.diagram, "~", after.diagram, (), where)
    notes = dict.fromkeys((f"this is {after.step}", UP_TO_SCALAR, *before.notes, *after.notes))
    return Entry(name, where, claim, notes=tuple(notes))


def _read(side: _Side | _Unread) -> _Side:
    if isinstance(side, _Unread):
        raise side.error
    return side


def _sides(path: str | os.PathLike[str], exact: bool) -> Iterator[_Side | _Unread]:
    stages, is_rule = read_stages(path)
    # The two sides of a rule are drawn apart, and ZXLive matches their wires by the lists that it saves.
    boundary: BoundaryReader = read_boundary if is_rule else Wires()
    for number, (step, record) in enumerate(stages):
        part = ("the left side", "the right side")[number] if is_rule else f"the graph after step {number}"
        record, notes = (record, ()) if exact else _without_rounding(record)
        try:
            with inside(part if number or is_rule else "the first graph"), exact_numbers():
                graph = read_record(record, boundary)
                side = _Side(step, graph, diagram_of(graph), notes)
        except InputError as error:
            yield _Unread(step, error)
        else:
            yield side


def _without_rounding(record: Any) -> tuple[Any, tuple[str, ...]]:
    """Leaves out a factor of the scalar that is a rounded float or unknown, with a note that says so."""
    scalar = record.get("scalar") if isinstance(record, dict) else None
    if not isinstance(scalar, dict):
        return record, ()
    inexact = {"is_unknown"} if scalar.get("is_unknown") else set()
    try:
        read_complex(scalar.get("floatfactor", 1))
    except InputError:
        inexact.add("floatfactor")
    kept = {key: value for key, value in scalar.items() if key not in inexact}
    return {**record, "scalar": kept}, (_ROUNDED,) if inexact else ()
