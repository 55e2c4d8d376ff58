"""The files that hold claims: `.dzx` files and LaTeX sources."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..exact.errors import InputError, Location

if TYPE_CHECKING:
    from ..formats.dzx import AnyClaim
    from ..formats.tikz import FigureOptions

LATEX_SUFFIXES = (".tex", ".ltx")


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
