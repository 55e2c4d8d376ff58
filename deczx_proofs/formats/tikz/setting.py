"""The state that a picture or a scope hands down to the commands in it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from ...exact.errors import InputError, Location
from .coordinates import ONE, Frame
from .drawing import Drawing, Node
from .keys import DASHES
from .limits import Budget
from .looks import Look, look_of
from .meanings import Meaning
from .source import Option, quoted
from .styles import Stylesheet

CURVE_KEYS = {
    *("in", "out", "bend left", "bend right", "bend angle", "relative", "looseness", "in looseness", "out looseness"),
    *(f"{end}{bound}distance" for end in ("", "in ", "out ") for bound in ("", "min ", "max ")),
    *(f"loop{side}" for side in ("", " above", " below", " left", " right")),
}
_PATH_KEYS = {"draw", "fill", "color", "rounded corners", "node distance", "on grid", "tikzit fill", *CURVE_KEYS}


@dataclass
class Canvas:
    """What the commands of one picture build together. One of its units is `unit` centimetres on the page."""

    drawing: Drawing
    budget: Budget
    named: dict[str, Node] = field(default_factory=dict)
    unit: Fraction = ONE


@dataclass(frozen=True)
class Setting:
    canvas: Canvas
    sheet: Stylesheet
    frame: Frame
    line: Look

    def within(self, given: list[Option], where: Location) -> Setting:
        """The setting under the options of a picture, a scope or a path."""
        sheet = self.sheet.copy() if any("/." in key for key, _ in given) else self.sheet
        look, frame = look_of(sheet, sheet.absorb(given), True, where), self.frame
        line = Look(look.meaning or self.line.meaning, look.style, list(self.line.options))
        for key, value in look.options:
            if moved := frame.changed((key, value), where):
                frame = moved
            elif key in _PATH_KEYS or DASHES.fullmatch(key):
                line.options = [option for option in line.options if option[0] != key] + [(key, value)]
            else:
                raise not_understood(key)
        return replace(self, sheet=sheet, frame=frame, line=line)

    def for_path(self, where: Location, is_filled: bool) -> Setting:
        """A scope only chooses colours. Whether a path is drawn or filled is for the path itself to say."""
        kept = [("color" if key == "draw" else key, value) for key, value in self.line.options if key != "fill"]
        setting = replace(self, line=Look(None if self.line.meaning == Meaning.WIRE else self.line.meaning, "", kept))
        given = self.every("path") + [("fill", None)] * is_filled
        return setting.within(given, where) if given else setting

    def every(self, what: str) -> list[Option]:
        return self.sheet.definitions.get(f"every {what}", [])


def not_understood(key: str) -> InputError:
    return InputError(
        f"the option {quoted(key)} is not understood, and it may change what the picture shows. Remove it, or move it "
        f"into a style and say what that means with `--style NAME=MEANING`."
    )
