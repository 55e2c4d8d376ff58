"""The points on which authors differ, so that one figure has several usual readings.

A reader asks `Conventions.choose` wherever it would have to guess. The file is then read again with the other answer,
and a verdict stands only if the readings agree.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple


class Convention(StrEnum):
    """Each is the line by which an author states it."""

    JOINED = "wires join the spiders on them"
    BEHIND = "wires pass behind spiders"
    RADIANS = "phases are radians"
    HALF_TURNS = "phases are half turns"
    ANGLES = "letters are angles"
    BITS = "letters are bits"
    CAPTIONS = "labels are captions"
    PARAMETERS = "labels are parameters"
    KETS_FROM_TOP = "kets start at the first wire"
    KETS_FROM_BOTTOM = "kets start at the last wire"
    ANY_SCALAR = "scalars are ignored"
    ANY_PHASE = "scalars are exact up to a phase"
    EXACT = "scalars are exact"
    EMPHASIS = "bold lines are emphasis"
    REGISTERS = "bold lines are registers"
    DRAWN_ONCE = "lines on each other are one wire"
    QUBITS = "wires are qubits"
    RIGHTWARD = "rightward"
    UPWARD = "upward"
    DOWNWARD = "downward"


DIRECTIONS = (Convention.RIGHTWARD, Convention.UPWARD, Convention.DOWNWARD)
LAYOUTS = (Convention.JOINED, Convention.BEHIND, *DIRECTIONS)  # a picture that one of these cannot read rules it out
_RIVALS = (
    (Convention.JOINED, Convention.BEHIND),
    (Convention.RADIANS, Convention.HALF_TURNS),
    (Convention.ANGLES, Convention.BITS),
    (Convention.CAPTIONS, Convention.PARAMETERS),
    (Convention.KETS_FROM_TOP, Convention.KETS_FROM_BOTTOM),
    (Convention.ANY_SCALAR, Convention.ANY_PHASE, Convention.EXACT),
    (Convention.EMPHASIS, Convention.REGISTERS),
    (Convention.DRAWN_ONCE,),
    (Convention.QUBITS,),
    DIRECTIONS,
)


def rivals(convention: Convention) -> tuple[Convention, ...]:
    """All answers to the question that it answers."""
    return next(answers for answers in _RIVALS if convention in answers)


class Doubt(NamedTuple):
    """Unless the two readings are `even`, a proof of the usual one stands, and only a refutation needs the other."""

    about: str
    usual: Convention
    other: Convention
    even: bool = False


@dataclass(frozen=True)
class Conventions:
    """What the author has `stated`, and what is `tried` in this reading. All copies share one record of `doubts`."""

    stated: frozenset[Convention] = frozenset()
    tried: frozenset[Convention] = frozenset()
    doubts: dict[Doubt, None] = field(default_factory=dict, compare=False)

    def stating(self, convention: Convention) -> Conventions:
        return replace(self, stated=self.stated.difference(rivals(convention)) | {convention})

    def answer(self, convention: Convention) -> Convention | None:
        """What the author has said to the question that `convention` answers."""
        return next((answer for answer in rivals(convention) if answer in self.stated), None)

    def choose(self, doubt: Doubt, notes: list[str]) -> Convention:
        """The note ties the doubt to the equations that it bears on."""
        if stated := self.answer(doubt.usual):
            return stated
        self.doubts[doubt] = None
        notes.append(doubt.about)
        return doubt.other if doubt.other in self.tried else doubt.usual
