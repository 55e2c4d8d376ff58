"""What a reader is asked for, and what it gives back."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...exact.errors import Location
from ...verdicts import SKIPPED
from .conventions import Conventions, Doubt

if TYPE_CHECKING:
    from ...diagram.diagram import Diagram
    from ...families.claim import Statement

SETTINGS = "deczx.settings"
_FOLDERS_UP = 3


@dataclass(frozen=True)
class FigureOptions:
    """`styles` maps style names to meanings. With `infer`, a name that is not declared gets the range that it needs."""

    styles: Mapping[str, str] = field(default_factory=dict)
    style_file: str | os.PathLike[str] | None = None
    upward: bool = False
    infer: bool = False
    conventions: Conventions = field(default_factory=Conventions)
    settings: str | os.PathLike[str] | None = None
    # The figure files of the run, in order, each with the boxes that it defines once that is known.
    run: dict[Path, frozenset[str] | None] = field(default_factory=dict, compare=False)
    defined: dict[Hashable, Any] = field(default_factory=dict, compare=False)  # what lists of those files define
    is_settled: bool = False  # the scope already holds what the settings declare

    def settings_of(self, path: Path) -> Path | None:
        if self.settings is not None:
            return Path(self.settings)
        return next((folder / SETTINGS for folder in folders_around(path) if os.path.isfile(folder / SETTINGS)), None)


def folders_around(path: Path) -> Iterator[Path]:
    """The file's folder and a few above it, the nearest first. The top of a repository ends them."""
    folder = path.parent
    for _ in range(_FOLDERS_UP + 1):
        yield folder
        if os.path.exists(folder / ".git"):
            return
        folder = Path(os.path.normpath(folder / ".."))


class Request(NamedTuple):
    """A file to be read as a figure. `flags` are those of its format that were given, such as `upward`."""

    path: Path
    options: FigureOptions
    flags: frozenset[str] = frozenset()


class Usual(NamedTuple):
    """The sides of an equation in ordinary ZX, scaled to have the values that PyZX gives them."""

    lhs: Diagram
    rhs: Diagram
    demands_phase: bool
    bits: tuple[str, ...]
    angles: frozenset[str]
    are_written: tuple[bool, bool] = (False, False)  # as text or boxes, with no spider


class Link(NamedTuple):
    """One sign of an equation, with the diagrams on its two sides."""

    lhs: Diagram
    relation: str
    rhs: Diagram
    cites: tuple[str, ...]
    where: Location
    usual: Usual | None = None


@dataclass(frozen=True)
class Figure:
    """One diagram, or the diagrams of an equation with its links."""

    diagrams: tuple[Diagram, ...]
    links: tuple[Link, ...] = ()
    up_to_scalar: bool = False
    notes: tuple[str, ...] = ()


class Reading(NamedTuple):
    """What an equation claims if each of `doubts` has its other answer. It has no `claim` if it cannot be read so."""

    claim: Statement | None
    doubts: tuple[Doubt, ...]
    usual: Usual | None = None


class Original(NamedTuple):
    """An equation's TeX, the folder to run it in, and what must come before it: texts, and whole files."""

    source: str
    folder: Path
    preamble: tuple[str | Path, ...]  # or a document, of which only the preamble counts
    definitions: tuple[str | Path, ...] = ()


@dataclass(frozen=True)
class Entry:
    """A claim, or an equation that is skipped for a `reason`. One that is `marked` leaves the exit status alone."""

    name: str
    where: Location
    claim: Statement | None = None
    reason: str | None = None
    marked: bool = False
    notes: tuple[str, ...] = ()
    cause: str = ""  # the reason, as all like skips have it
    setting: str = ""  # the line of settings that would settle it
    listed_as: str = SKIPPED  # without a claim: or UNCHECKED, or DEFINED
    others: tuple[Reading, ...] = ()
    original: Original | None = None
    spent: float = 0  # the seconds of its time limit that reading took
    excuse: str = ""  # why a failure of the claim would be a skip, and no refutation of the equation
    fallback: Entry | None = None  # what is decided if the claim gives no verdict
    is_instance: bool = False  # the equation says more than the claim, which can only be `checked`
    usual: Usual | None = None


class Account(NamedTuple):
    """How many of a paper's pictures and signs are in the equations that it lists, and how many are in none."""

    pictures_in_equations: int
    other_pictures: int
    signs_in_equations: int
    other_signs: int


class Entries(list[Entry]):
    """The entries of a document that accounts for all that it shows."""

    account: Account
