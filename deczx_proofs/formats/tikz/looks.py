"""Judges what a node or a line stands for, by the names of its styles and by how it looks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from fractions import Fraction

from ...exact.errors import InputError, Location
from .coordinates import POINT, distance
from .drawing import Stroke
from .keys import DASHES, LOOKS, PLAIN_KEYS, SHAPES, TIPS, is_tip
from .limits import Budget, require_shallow
from .meanings import GREENS, REDS, SPIDERS, Meaning, is_bundle, known_meaning
from .source import Option, options, quoted
from .styles import MAX_OPTIONS, Stylesheet

_ROUND = ("circle", "ellipse", "rounded rectangle")
_MASKING = re.compile("text|inner [xy]?sep")  # these are more than looks where something is white
_PATCH_SIZE = re.compile("minimum (?:size|width|height)|inner [xy]?sep")
_SHOWING = re.compile(rf"{DASHES.pattern}|{'|'.join(SHAPES)}|shape|draw|fill|color|double")
_LENGTHS = re.compile("shorten [<>]|outer [xy]?sep|line width")
_SMALL_GAP = Fraction(3, 10)  # in centimetres: the size of a spider
_REGISTER_WIDTH = Fraction(8, 5) * POINT  # `ultra thick`


@dataclass
class Look:
    """An option list with its styles expanded. `meaning` comes from a known or mapped style, if there is one."""

    meaning: Meaning | None = None
    style: str = ""
    options: list[Option] = field(default_factory=list)

    def last(self, key: str) -> str | None:
        """The value given last, which is "" for a key without one."""
        return next((value or "" for name, value in reversed(self.options) if name == key), None)

    @property
    def is_dashed(self) -> bool:
        return any(DASHES.fullmatch(key) for key, _ in self.options)


def _require_slight(key: str, value: str, on_line: bool) -> None:
    """A length is only a look while it cannot part a wire from its end, or make it a register."""
    is_width = key == "line width"
    if (is_width and not on_line) or re.fullmatch(r"auto|-?(?:[01]?\.\d*|[12])?\s*\*?\s*\\pgflinewidth", value):
        return
    if is_width and distance(value) >= _REGISTER_WIDTH:
        cause = "may mark a register or a doubled wire"
    elif not is_width and abs(distance(value)) > _SMALL_GAP:
        cause = "moves the end of a wire far from where it is written"
    else:
        return
    raise InputError(
        f"{quoted(f'{key}={value}')} {cause}. Remove it, or move it into a style and say what that means with "
        f"`--style NAME=MEANING`."
    )


def look_of(sheet: Stylesheet, given: list[Option], on_line: bool, where: Location) -> Look:
    look, budget = Look(), Budget(MAX_OPTIONS, "options on one node or line")
    stack = [(option, 0) for option in reversed(given)]
    while stack:
        (key, value), depth = stack.pop()
        budget.spend(1, where)
        require_shallow(depth, "styles", where)
        if key == "style" and value and re.search("[,=]", value):
            stack += [(option, depth + 1) for option in reversed(options(value))]
        elif key == "style" or (value is None and not PLAIN_KEYS.fullmatch(key)):
            name = " ".join((value or "").split()) if key == "style" else key
            look.style = look.style if depth or (look.style and look.meaning) else name
            stack += [(option, depth + 1) for option in reversed(_apply(sheet, name, look, on_line))]
        elif key.endswith("opacity"):
            if not re.fullmatch(r"1(\.0*)?|0?\.[1-9]\d*", value or ""):
                raise InputError(f"{quoted(f'{key}={value}')} may hide it. Remove the option.")
        elif key in SHAPES:
            look.options.append(("shape", key))
        elif _LENGTHS.fullmatch(key):
            _require_slight(key, value or "", on_line)
        elif not LOOKS.fullmatch(key) or key == "tikzit fill" or (not on_line and _MASKING.fullmatch(key)):
            look.options.append((key, value))
    return look


def _apply(sheet: Stylesheet, name: str, look: Look, on_line: bool) -> list[Option]:
    """Note what the style `name` means, and return the options that it stands for."""
    meaning = sheet.chosen.get(name) or known_meaning(name, on_line)
    if meaning is None:
        return _definition(sheet, name, on_line)
    if look.meaning in (None, Meaning.NONE, Meaning.CAPTION):
        look.meaning = meaning
    elif meaning not in (look.meaning, Meaning.NONE, Meaning.CAPTION):
        raise InputError(f"its styles make it both {look.meaning} and {meaning}. Keep one.")
    if meaning in SPIDERS:
        look.options = [option for option in look.options if option[0] != "fill"]
    if meaning == Meaning.BOX:  # its size decides which wires it covers
        return [option for option in sheet.definitions.get(name, []) if option[0].startswith("minimum ")]
    return [] if name in sheet.chosen else _despite_name(sheet, name, meaning)


def _despite_name(sheet: Stylesheet, name: str, meaning: Meaning) -> list[Option]:
    """A known name does not outweigh a definition that shows something else."""
    shown = Look(options=sheet.flattened(name))
    if meaning in (Meaning.NONE, Meaning.WIRE):
        return [
            (key, value)
            for key, value in shown.options
            if _SHOWING.fullmatch(key)
            or (meaning == Meaning.NONE and shown.last("fill") and _PATCH_SIZE.fullmatch(key))
            or (meaning == Meaning.WIRE and (is_tip((key, value)) or _LENGTHS.fullmatch(key)))
            or (sheet.palette.hue(key) and not known_meaning(key, meaning == Meaning.WIRE))
        ]
    hue = _fill(sheet, shown)
    is_other_colour = hue == ("red" if meaning in GREENS else "green")
    if meaning in SPIDERS and (is_other_colour or shown.last("label") or shown.last("node contents")):
        raise InputError(
            f"the style {quoted(name)} usually means `{meaning}`, but it is defined "
            f"{f'to be {hue}' if is_other_colour else 'with a label'}. Say what it means with "
            f"`--style {quoted(name)[1:-1]}=MEANING`."
        )
    return []


def _definition(sheet: Stylesheet, name: str, on_line: bool) -> list[Option]:
    remedy = f"Say what it means with `--style {quoted(name)[1:-1]}=MEANING`"
    if is_bundle(name) or name in ("double", "ultra thick"):
        raise InputError(
            f"{quoted(name)} marks a register or a doubled wire, and the picture does not say how many wires that "
            f"is. Draw single wires, or a box bound by `let`."
        )
    if name in sheet.disputed:
        raise InputError(
            f"the style {quoted(name)} is defined differently in {sheet.disputed[name]} and in another style file. "
            f"Choose one with `--styles FILE`."
        )
    if name in sheet.definitions:
        return sheet.definitions[name]
    if not name or LOOKS.fullmatch(name):
        return []
    if PLAIN_KEYS.fullmatch(name):
        return [(name, None)]
    if sheet.palette.hue(name):
        return [("color", name)]
    if on_line and TIPS.fullmatch(name[:200]):
        raise InputError(f"it has an arrow tip ({quoted(name)}), and wires have none. Give it the style `caption`.")
    raise InputError(f"the style {quoted(name)} is unknown. {remedy}, or define it in a .tikzstyles file.")


def node_meaning(sheet: Stylesheet, look: Look) -> tuple[Meaning, bool]:
    """What a node stands for, and whether that was inferred from its colours."""
    if look.meaning == Meaning.WIRE:
        raise InputError(f"the style {quoted(look.style)} means `wire`, which a node cannot be. Map it to `none`.")
    hue, shape = _fill(sheet, look), look.last("shape") or "rectangle"
    is_round = shape in _ROUND or (shape == "rectangle" and look.last("rounded corners") is not None)
    if look.meaning in SPIDERS and look.last("shape") and not is_round:
        raise InputError(
            f"it is a spider with the shape {quoted(shape)}, which may mean something else. Make it round."
        )
    if look.meaning in SPIDERS and look.last("fill") is not None:
        family = (GREENS + REDS).index(look.meaning) % len(GREENS)
        if hue not in ("green", "red"):
            raise InputError(f"it is a spider filled with {quoted(look.last('fill') or '')}. Use green or red.")
        meaning = (GREENS if hue == "green" else REDS)[family]
        return meaning, meaning != look.meaning
    outline = look.last("draw")
    is_visible = hue is not None or outline not in (None, "none")
    if look.meaning is not None and not (look.meaning == Meaning.NONE and is_visible):
        return look.meaning, False
    if shape == "coordinate" or not is_visible or (hue == "white" and outline is None and shape in SHAPES):
        return Meaning.NONE, False
    if is_round and hue in ("green", "red"):
        # The paper marks decohered spiders by a grey outline.
        family = 0 if sheet.palette.hue(outline or "") == "grey" else 2
        return (GREENS if hue == "green" else REDS)[family], True
    if shape == "rectangle" and hue == "yellow":
        return Meaning.HADAMARD, True
    if shape == "rectangle" and hue in (None, "white") and outline is not None:
        return Meaning.EMPTY if look.is_dashed else Meaning.BOX, False
    if not look.style:
        raise InputError("its shape and colour are not those of a spider, a Hadamard or a box. Give it a style.")
    raise InputError(
        f"the style {quoted(look.style)} has neither the shape and colour of a spider nor those of a Hadamard or a "
        f"box. Say what it means with `--style {quoted(look.style)[1:-1]}=MEANING`."
    )


def require_seen(sheet: Stylesheet, look: Look, meaning: Meaning, has_text: bool) -> None:
    """White text is not seen, and a white patch hides what is under it."""
    if meaning not in (Meaning.NONE, Meaning.SCALAR) or (hue := _fill(sheet, look)) not in (None, "white"):
        return
    if has_text and sheet.palette.hue(look.last("text") or look.last("color") or "black") == "white":
        raise InputError("its text is white, so the picture does not show it. Give it the style `caption`.")
    sizes = [value for key, value in look.options if _PATCH_SIZE.fullmatch(key)]
    if meaning == Meaning.NONE and hue == "white" and look.last("shape") != "coordinate":
        is_point = look.last("inner sep") is not None and all(distance(size) <= _SMALL_GAP / 10 for size in sizes)
        if any(distance(size) > _SMALL_GAP for size in sizes) or not (has_text or is_point):
            raise InputError("it is a white patch, which may hide a part of the diagram. Give it the style `caption`.")


def _fill(sheet: Stylesheet, look: Look) -> str | None:
    fill = look.last("fill")
    if fill in (None, "none"):
        return None
    colour = fill or look.last("color") or "black"
    return sheet.palette.hue(colour) or sheet.palette.hue(look.last("tikzit fill") or "") or "other"


def judged_stroke(sheet: Stylesheet, line: Look, is_drawn: bool, stroke: Stroke) -> Stroke | None:
    """The stroke as its look makes it, or None if it is no part of the diagram. `is_drawn` holds under \\draw."""
    colour = line.last("draw")
    if line.meaning == Meaning.CAPTION:
        return None
    if line.meaning not in (None, Meaning.WIRE, Meaning.NONE, Meaning.HADAMARD):
        raise stroke.start.refusal(f"the line from it has a style that means `{line.meaning}`. Map it to `wire`.")
    if line.last("fill") not in (None, "none"):
        raise InputError("a filled shape may hide wires, or stand for a node. Give it the style `caption`.")
    if colour == "none" or not (is_drawn or colour is not None or line.meaning):
        return None
    hue = sheet.palette.hue(colour or line.last("color") or "black")
    if hue == "white":
        raise InputError("a white line may hide other wires. Give it the style `caption`, or remove it.")
    is_hadamard = line.meaning == Meaning.HADAMARD
    if hue == "blue" and not is_hadamard and not line.is_dashed:
        raise stroke.start.refusal(
            "the blue line from it may be a Hadamard edge. Give it a style, and say what that means with "
            "`--style NAME=wire` or `--style NAME=hadamard`."
        )
    return stroke._replace(is_hadamard=is_hadamard, is_dashed=line.is_dashed and not is_hadamard)
