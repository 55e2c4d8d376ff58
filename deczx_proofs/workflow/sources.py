"""The files that hold claims: `.dzx` files, LaTeX sources and drawn equations."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..exact.errors import InputError, Location

if TYPE_CHECKING:
    from ..formats.dzx import AnyClaim, Scope
    from ..formats.tikz import Figure, FigureOptions

LATEX_SUFFIXES = (".tex", ".ltx")
FIGURE_SUFFIX = ".tikz"


@dataclass(frozen=True)
class Entry:
    """A claim, or an equation that is skipped for a `reason`. `marked` says that the author asked for the skip."""

    name: str
    where: Location
    claim: AnyClaim | None
    reason: str | None = None
    marked: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    path: Path
    entries: list[Entry]


def read_source(path: Path, figures: FigureOptions | None = None) -> Source:
    start = Location(str(path), 1, 1)
    if path.is_dir():
        raise InputError(f"this is a folder. Name the files in it, as in {path / '*.dzx'}.", start)
    if path.suffix.lower() == ".json":
        raise InputError("this is not a claims file. To replay a certificate, use `deczx check`.", start)
    if path.suffix.lower() in LATEX_SUFFIXES:
        return Source(path, _equations(path, figures))
    if path.suffix.lower() == FIGURE_SUFFIX:
        return Source(path, _drawn_links(path, figures))

    from ..formats.dzx import read_claims_with_notes

    claims = read_claims_with_notes(path, figures)
    return Source(path, [Entry(claim.name, claim.where or start, claim, notes=notes) for claim, notes in claims])


def _equations(path: Path, figures: FigureOptions | None) -> list[Entry]:
    from ..formats.tex import read_equations
    from ..formats.tikz import FigureOptions

    return [
        Entry(found.name, found.where, found.claim, found.reason, found.marked, tuple(found.notes))
        for found in read_equations(path, figures or FigureOptions())
    ]


def read_lone_figure(path: Path, scope: Scope) -> Figure:
    """A parameter that is not declared takes the range that its spiders need, and a note says so."""
    from ..formats.tikz import FigureOptions, read_figure

    return read_figure(path, scope, replace(scope.figure_options or FigureOptions(), infer=True))


def _drawn_links(path: Path, figures: FigureOptions | None) -> list[Entry]:
    from ..formats.dzx import Scope

    scope, start = Scope(figures), Location(str(path), 1, 1)
    figure = read_lone_figure(path, scope)
    if not figure.links:
        raise InputError(
            "this figure shows one diagram and no equation. Compare it with another in a .dzx file.", start
        )
    entries = []
    for number, link in enumerate(figure.links, 1):
        name, where = path.stem + f".{number}" * (len(figure.links) > 1), link.where or start
        claim = scope.claim(name, link.lhs, link.relation, link.rhs, link.cites, where)
        entries.append(Entry(name, where, claim, notes=figure.notes))
    return entries
