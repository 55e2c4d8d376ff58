"""The files that hold claims: `.dzx` files, LaTeX sources and drawn equations."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ..exact.errors import InputError, Location
from ..formats.dzx import Scope, read_claims_with_notes
from ..formats.scope import Account, Entries, Entry, Figure, FigureOptions, Request
from ..formats.table import FILE_READERS, format_of
from ..stopping import reading_within
from .readings import with_other_readings

__all__ = ["Entry", "Source", "read_lone_figure", "read_source"]


@dataclass(frozen=True)
class Source:
    path: Path
    entries: list[Entry]
    settings: Path | None = None

    @property
    def account(self) -> Account | None:
        return self.entries.account if isinstance(self.entries, Entries) else None


def read_source(path: Path, figures: FigureOptions | None = None, timeout: float | None = None) -> Source:
    start = Location(str(path), 1, 1)
    if path.is_dir():
        raise InputError(f"this is a folder. Name the files in it, as in {path / '*.dzx'}.", start)
    if path.suffix.lower() == ".json":
        raise InputError("this is not a claims file. To replay a certificate, use `deczx check`.", start)
    figures = figures or FigureOptions()
    settings = figures.settings_of(path) if format_of(path) else None
    with reading_within(timeout) as spent:
        entries = with_other_readings(partial(_entries, path), figures)
    # A reader may rename a claim, or move it, after it has made it.
    seconds = {key: time for name_and_place, time in spent.items() for key in name_and_place if time}
    if seconds:
        entries[:] = [replace(entry, spent=seconds.get(entry.where) or seconds.get(entry.name, 0)) for entry in entries]
    return Source(path, entries, settings)


def _entries(path: Path, figures: FigureOptions) -> list[Entry]:
    if row := format_of(path):
        entries: list[Entry] = row.reader.read_document(path, Scope(figures))
        return entries
    start, claims = Location(str(path), 1, 1), read_claims_with_notes(path, figures)
    return [Entry(claim.name, claim.where or start, claim, notes=notes) for claim, notes in claims]


def read_lone_figure(path: Path, scope: Scope) -> Figure:
    """A parameter that is not declared takes the range that its spiders need, and a note says so."""
    row = format_of(path) or FILE_READERS["tikz"]
    figure: Figure = row.reader.read_request(Request(path, replace(scope.figure_options, infer=True)), scope)
    return figure
