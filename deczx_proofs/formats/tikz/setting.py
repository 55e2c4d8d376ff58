"""The state that a picture or a scope hands down to the commands in it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ...exact.errors import InputError, Location
from .coordinates import Frame
from .drawing import Drawing, Node
from .keys import DASHES, FONTS, HOOKS, LOOPS, Role, not_understood, role
from .limits import Budget
from .looks import Look, look_of
from .meanings import Meaning
from .shapes import Guess
from .source import Option, quoted
from .styles import MAX_OPTIONS, Stylesheet

_HANDED_DOWN = (Role.CURVE, Role.POSE, Role.SIZE, Role.PAINT)
_GRAPHIC_STATE = {"draw", "fill", "solid", *DASHES}


@dataclass
class Canvas:
    """What the commands of one picture build together."""

    drawing: Drawing
    budget: Budget
    guess: Guess
    named: dict[str, Node] = field(default_factory=dict)
    rounded: list[tuple[complex, float]] = field(default_factory=list)  # corners, and how far from each a line bends


@dataclass(frozen=True)
class Setting:
    canvas: Canvas
    sheet: Stylesheet
    frame: Frame
    line: Look
    layer: str = "main"

    def within(self, given: list[Option], where: Location, is_scope: bool = False) -> Setting:
        """The setting under the options of a scope or a path."""
        sheet = self.sheet.copy() if any("/." in key for key, _ in given) else self.sheet
        look, frame, line = look_of(sheet, sheet.absorb(given), True, where), self.frame, self.line
        for key, value in look.ink:
            if role(key) in (Role.TRANSFORM, Role.UNIT):
                frame = frame.changed((key, value), where)
            elif role(key) not in _HANDED_DOWN or (key == "on background layer" and not is_scope):
                raise not_understood(key, look.style * (key in dict(sheet.flattened(look.style))))
        ink = line.ink + [option for option in look.ink if role(option[0]) in _HANDED_DOWN]
        Budget(MAX_OPTIONS, "options on one node or line").spend(len(ink), where)
        line = Look(
            look.meaning or line.meaning,
            look.style,
            line.options + look.options,
            ink,
            line.inherited,
            fault=line.fault or look.fault,
        )
        setting = replace(self, sheet=sheet, frame=frame, line=line)
        if look.last("on background layer") is None:
            return setting
        setting.require_idle("on background layer", where)
        return setting.on_layer("background")

    def set(self, given: list[Option], where: Location) -> Setting:
        """The setting after \\tikzset, which does not paint lines."""
        changed = self.within(given, where)
        new = _unpainted(changed.line.options[len(self.line.options) :])
        return replace(
            changed,
            line=replace(self.line, options=self.line.options + new, ink=changed.line.ink, fault=changed.line.fault),
        )

    def on_layer(self, layer: str) -> Setting:
        """A layer is drawn apart, without the colours and dashes of the scopes around it."""
        if self.line.meaning == Meaning.HADAMARD:
            raise InputError("TikZ does not carry the style of a Hadamard edge into a layer. Put it on each line.")
        line = replace(self.line, options=_unpainted(self.line.options), inherited=_unpainted(self.line.inherited))
        return replace(self, line=line, layer=layer)

    def for_scope(self, given: list[Option], where: Location) -> Setting:
        """A picture is a scope too."""
        return self.within(self.every("scope") + given, where, is_scope=True)

    def for_path(self, where: Location, given: list[Option]) -> Setting:
        """A scope only chooses colours. Whether a path is drawn or filled is for the path itself to say."""
        meaning = None if self.line.meaning == Meaning.WIRE else self.line.meaning
        setting = replace(
            self,
            line=replace(
                self.line, meaning=meaning, style="", options=[], inherited=self.line.inherited + self.line.options
            ),
        )
        given = self.every("path") + given
        return setting.within(given, where) if given else setting

    def for_nodes(self) -> list[Option]:
        """What the nodes of a path take from it and from its scopes."""
        paint = [option for option in self.line.inherited + self.line.options if role(option[0]) == Role.PAINT]
        return paint + [
            (key, value) for key, value in self.line.ink if role(key) in (Role.POSE, Role.SIZE) or key in LOOPS
        ]

    def every(self, what: str) -> list[Option]:
        assert what in HOOKS
        return self.sheet.definitions.get(f"every {what}", [])

    def require_idle(self, what: str, where: Location) -> None:
        """For a style that TikZ applies by itself, and that is not one of HOOKS."""
        if given := self.sheet.definitions.get(f"every {what}"):
            look = look_of(self.sheet, given, False, where)
            if look.meaning or look.fault or any(key not in FONTS for key, _ in look.ink):
                raise InputError(f"the style {quoted(f'every {what}')} is not followed. Write its options in place.")


def _unpainted(given: list[Option]) -> list[Option]:
    return [("text" if key == "color" else key, value) for key, value in given if key not in _GRAPHIC_STATE]
