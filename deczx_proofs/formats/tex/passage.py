"""A passage: the pictures, signs and mathematics that stand together, with no prose between them."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ..scope import Scope
from ..tikz.signs import Sign
from ..tikz.sketch import Sketch
from .excerpts import Mark
from .frames import Span


@dataclass(eq=False)
class Picture:
    """One diagram, or the `problem` that kept it from being read."""

    where: Location
    sketch: Sketch | None = None
    problem: InputError | None = None
    may_be_equation: bool = False
    notes: tuple[str, ...] = ()
    trail: list[Span] = field(default_factory=list)  # where it was written, and the commands that stand for it

    @property
    def is_closed(self) -> bool:
        return self.sketch is not None and self.sketch.inputs + self.sketch.outputs == 0


class Formula(NamedTuple):
    text: str
    where: Location


class Gap(NamedTuple):
    """Space or punctuation. A `firm` one parts two equations for certain; any other may be mere spacing."""

    text: str
    firm: bool


STACKED = Gap("stacked", firm=True)  # between the cells of an array that holds no sign

Item = Picture | Formula | Gap | Sign


@dataclass
class Passage:
    """`skip` is the author's reason for leaving it unchecked, which may be empty."""

    items: list[Item] = field(default_factory=list)
    scope: Scope | None = None  # as it is at the first picture
    name: str = ""
    label: str = ""
    skip: str | None = None
    nearby: list[str] = field(default_factory=list)  # the formulas of the sentence around it
    tags: list[str] = field(default_factory=list)
    is_adjacent: bool = False  # no words stand between it and the passage before
    last_line: tuple[str, int] = ("", 0)
    first: list[Mark] = field(default_factory=list)
    last: list[Mark] = field(default_factory=list)
    written: tuple[str | Path, ...] = ()  # the definitions that are in force at the first picture
    trails: list[tuple[Location, list[Span]]] = field(default_factory=list)  # of its signs, and what may be one
