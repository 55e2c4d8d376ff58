"""Judges what a node or a line stands for, by the names of its styles and by how it looks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from fractions import Fraction

from ...exact.errors import InputError, Location
from ..scope.conventions import Convention
from .coordinates import POINT, distance
from .drawing import Stroke
from .keys import DASHES, FONTS, OPACITIES, SHAPES, Role, is_tip, role, style_option
from .limits import Budget, require_shallow
from .meanings import GREENS, REDS, SPIDERS, Meaning, is_bundle, known_meaning
from .source import Option, options, quoted
from .styles import MAX_OPTIONS, Stylesheet

_ROUND = ("circle", "ellipse", "rounded rectangle")
_LEAST_ROUNDING = Fraction(1, 20)  # in centimetres. With less it looks square, as a Z-box is
_PATCH_SIZE = re.compile("minimum (?:size|width|height)|inner [xy]?sep")
_SHOWING = {*DASHES, "solid", "shape", "draw", "fill", "color", "text", "double"}
_LENGTHS = re.compile("shorten [<>]|outer [xy]?sep|line width|label distance")
SMALL_GAP = Fraction(3, 10)  # in centimetres: the size of a spider
_IF_EMPHASIS = f"If it does not, write `% deczx: {Convention.EMPHASIS}`."
_REGISTER_WIDTH = Fraction(8, 5) * POINT  # `ultra thick`
# All that `font=` may hold. Anything else there is printed in front of the node's text.
SWITCHES = (
    *("tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE", "huge", "Huge"),
    *("rmfamily", "sffamily", "ttfamily", "bfseries", "mdseries", "itshape", "slshape", "scshape", "upshape"),
    *("rm", "sf", "tt", "bf", "it", "em", "normalfont", "boldmath", "unboldmath", "selectfont", "strut", "relax"),
)
_FONT = re.compile(
    rf"\\(?:{'|'.join(SWITCHES)})(?![A-Za-z])|\\vphantom\{{[^{{}}]*\}}|\\fontsize\{{[1-9][^{{}}]*\}}\{{[^{{}}]*\}}"
    r"|\\color\{(?P<colour>[^{}]*)\}|[\s{}]"
)
# The keys of shapes that are told by the name of their style, and whose size is guessed.
_OUTLINE = re.compile(
    r"(?:rounded rectangle|chamfered rectangle|regular polygon|isosceles triangle|trapezium|signal|semicircle|diamond"
    r"|shape border|shape aspect|aspect)(?: .*)?"
)


class StrangeLook(InputError):
    """It neither moves nor hides anything, so it spoils only the diagram that it stands in."""


@dataclass
class Look:
    """An option list with its styles expanded. `meaning` comes from a known or mapped style, if there is one.

    `options` are judged for a meaning, and leave out what such a style settles. `ink` is all that TeX obeys.
    """

    meaning: Meaning | None = None
    style: str = ""
    options: list[Option] = field(default_factory=list)
    ink: list[Option] = field(default_factory=list)
    inherited: list[Option] = field(default_factory=list)  # from the path and the scopes around
    is_vague: bool = False  # a style has a meaning and no definition, so its size is not known
    fault: StrangeLook | None = None

    def last(self, key: str) -> str | None:
        """The value given last, which is "" for a key without one."""
        return next((value or "" for name, value in reversed(self.options) if name == key), None)

    def inked(self, key: str) -> str | None:
        return next((value or "" for name, value in reversed(self.inherited + self.ink) if name == key), None)

    def colour(self, key: str) -> str:
        """The colour for `draw`, `fill` or `text`. A later `color` replaces all three."""
        given = (value for name, value in reversed(self.inherited + self.options) if name in (key, "color"))
        return next((value for value in given if value and value != "none"), "black")

    def _latest(self, keys: set[str]) -> Option:
        return next((option for option in reversed(self.inherited + self.options) if option[0] in keys), ("", None))

    @property
    def is_dashed(self) -> bool:
        key, value = self._latest({"solid", *DASHES})
        return key in DASHES and (key != "dash pattern" or bool(value))

    @property
    def rounding(self) -> Fraction:
        key, value = self._latest({"rounded corners", "sharp corners"})
        return distance(value or "4pt") if key == "rounded corners" else Fraction(0)


def _require_slight(key: str, value: str, on_line: bool) -> None:
    """A length is only a look while it cannot part a wire from its end, or make it a register."""
    is_width = key == "line width"
    if (is_width and not on_line) or re.fullmatch(r"auto|-?(?:[01]?\.\d*|[12])?\s*\*?\s*\\pgflinewidth", value):
        return
    remedy = "Remove it, or move it into a style and say what that means with `--style NAME=MEANING`."
    if is_width and distance(value) >= _REGISTER_WIDTH:
        raise StrangeLook(f"{quoted(f'{key}={value}')} may mark a register or a doubled wire. {_IF_EMPHASIS}")
    if not is_width and abs(distance(value)) > SMALL_GAP:
        moved = "a label" if key == "label distance" else "the end of a wire"
        raise InputError(f"{quoted(f'{key}={value}')} moves {moved} far from where it is written. {remedy}")


def _checked(sheet: Stylesheet, option: Option, on_line: bool, where: Location) -> list[Option]:
    """The option, unless it is a mere look. One that hides or prints something is refused."""
    key, value = option
    if key in OPACITIES and not re.fullmatch(r"1(\.0*)?|0?\.[1-9]\d*", value or ""):
        raise InputError(f"{quoted(f'{key}={value}')} may hide it. Remove the option.")
    if _LENGTHS.fullmatch(key):
        _require_slight(key, value or "", on_line and not (key == "line width" and sheet.bold_is_emphasis))
    if key in FONTS:
        font = sheet.macros.expanded(value or "", where)
        if printed := _FONT.sub("", font):
            raise InputError(
                f"{quoted(f'{key}={value}')} may print {quoted(printed)} in front of the text. Keep only a size or a "
                f"typeface there, and write the text in the node."
            )
        return [(key, font), *(("text", found["colour"]) for found in _FONT.finditer(font) if found["colour"])]
    return [] if role(key) == Role.LOOK else [("shape", key) if key in SHAPES else option]


def look_of(sheet: Stylesheet, given: list[Option], on_line: bool, where: Location) -> Look:
    look, budget = Look(), Budget(MAX_OPTIONS, "options on one node or line")
    stack = [(option, 0) for option in reversed(given)]
    while stack:
        (key, value), depth = stack.pop()
        budget.spend(1, where)
        require_shallow(depth, "styles", where)
        is_name = not re.search("[,=]", value or "") if key == "style" else _is_named((key, value), sheet)
        name = " ".join((value or "").split()) if key == "style" else key
        is_own = name in sheet.definitions or name in sheet.chosen or (key == "style" and not role(name))
        if is_name and (is_own or not on_line) and not depth and not (look.style and look.meaning):
            look.style = name
        try:
            stack += [(inner, depth + 1) for inner in reversed(_take(sheet, (key, value), look, on_line, where))]
        except StrangeLook as fault:
            look.fault = look.fault or fault
    return look


def _take(sheet: Stylesheet, option: Option, look: Look, on_line: bool, where: Location) -> list[Option]:
    """Add a key to the look, or return the options that a style stands for."""
    key, value = option
    if key == "style" and value and re.search("[,=]", value):
        return options(value)
    if key == "style" or _is_named(option, sheet):
        return _apply(sheet, " ".join((value or "").split()) if key == "style" else key, look, on_line, where)
    if key in sheet.definitions and role(key):
        raise InputError(f"{quoted(key)} is redefined as a style, so TikZ does not obey it. Rename the style.")
    if key.startswith("double"):
        return _definition(sheet, "double", on_line)
    checked = _checked(sheet, option, on_line, where)
    look.ink += checked
    look.options += checked + [("fill", value)] * (key == "color" and look.meaning in SPIDERS)
    return []


def _is_named(option: Option, sheet: Stylesheet) -> bool:
    """Whether it is the name of a style. `label`, `text` and `x` are keys of TikZ only with a value."""
    key, value = option
    return value is None and (
        not role(key) or key in ("label", "text", "x") or key in sheet.definitions or key in sheet.chosen
    )


def _apply(sheet: Stylesheet, name: str, look: Look, on_line: bool, where: Location) -> list[Option]:
    """Note what the style `name` means, and return the options that it stands for."""
    meaning = sheet.chosen.get(name) or known_meaning(name, on_line)
    if meaning is None:
        return _definition(sheet, name, on_line, look.style)
    if look.meaning in (None, Meaning.NONE, Meaning.CAPTION):
        look.meaning = meaning
    elif meaning not in (look.meaning, Meaning.NONE, Meaning.CAPTION):
        raise InputError(f"its styles make it both {look.meaning} and {meaning}. Keep one.")
    if meaning in SPIDERS:
        look.options = [option for option in look.options if option[0] not in ("fill", "color")]
    shown = Look(options=[_coloured(sheet, option) for option in sheet.flattened(name)])
    look.is_vague |= shown.last("style") is not None
    look.options += [] if name in sheet.chosen else _despite_name(sheet, name, meaning, shown, where)
    look.ink += _followed(sheet, name, meaning, shown, on_line, where)
    return []


def _coloured(sheet: Stylesheet, option: Option) -> Option:
    key, value = option
    return ("color", key) if value is None and sheet.palette.hue(key) else option


def _followed(
    sheet: Stylesheet, name: str, meaning: Meaning, shown: Look, on_line: bool, where: Location
) -> list[Option]:
    """A style with a meaning still moves, sizes and labels what it is put on."""
    is_symbol = meaning not in (*SPIDERS, Meaning.SCALAR, Meaning.NONE, Meaning.WIRE, Meaning.BOX)
    kept: list[Option] = []
    for key, value in shown.options:
        if key == "style" or (role(key) == Role.TEXT and is_symbol) or (on_line and role(key) == Role.SHAPE):
            continue
        if _OUTLINE.fullmatch(key):
            kept.append(("shape", key))
        elif meaning == Meaning.CAPTION and on_line:
            kept += [(key, value)] * (role(key) in (Role.TRANSFORM, Role.UNIT))
        elif meaning == Meaning.CAPTION or (name in sheet.chosen and key not in FONTS) or (is_symbol and not role(key)):
            kept += [(key, value)] * (role(key) not in (None, Role.LOOK))
        elif key != "ultra thick":
            kept += _checked(sheet, (key, value), on_line and meaning == Meaning.WIRE, where)
    return kept


def _despite_name(sheet: Stylesheet, name: str, meaning: Meaning, shown: Look, where: Location) -> list[Option]:
    """A known name does not outweigh a definition that shows something else."""
    if meaning in (Meaning.NONE, Meaning.WIRE):
        for key, value in shown.options:
            if key in ("double", "ultra thick") or is_tip((key, value)):
                _definition(sheet, key, meaning == Meaning.WIRE)
        return [
            option
            for given in shown.options
            for option in _checked(sheet, given, False, where)
            if option[0] in (*_SHOWING, "rounded corners") or _PATCH_SIZE.fullmatch(option[0])
        ]
    hue = _fill(sheet, shown)
    hue = "white" if shown.last("fill") == "none" else hue
    is_other_colour = hue in (("red", "grey") if meaning in GREENS else ("green", "white"))  # also in greyscale
    if meaning in SPIDERS and (is_other_colour or shown.last("label") or shown.last("node contents")):
        likely = {(Meaning.Z, "red"): "X", (Meaning.X, "green"): "Z"}.get((meaning, hue or ""), "MEANING")
        raise InputError(
            f"the style {quoted(name)} usually means `{meaning}`, but it is defined "
            f"{f'to be {hue}' if is_other_colour else 'with a label'}. Say what it means with "
            f"{style_option(name, likely)}."
        )
    return []


def ask_of_line(style: str) -> str:
    if style:
        return f"Say what its style means with {style_option(style)}: `wire`, `hadamard` or `caption`."
    return "Draw it solid and black, or give it the style `hadamard edge` or `caption`."


def _if_remark(style: str) -> str:
    remedy = f"say so with {style_option(style, Meaning.CAPTION)}" if style else "give it the style `caption`"
    return f"If it is no part of the diagram, {remedy}."


def _definition(sheet: Stylesheet, name: str, on_line: bool, outer: str = "") -> list[Option]:
    """`outer` is the style that the line or the node names, which may build on this one."""
    outer = outer if outer != name and (name, None) in sheet.definitions.get(outer, ()) else ""
    if name == "ultra thick" and not sheet.bold_is_emphasis:
        raise StrangeLook(f"`ultra thick` may mark a register or a doubled wire. {_IF_EMPHASIS}")
    if name == "ultra thick":
        return [("line width", "1.6pt")]
    if (is_bundle(name) and not (sheet.bold_is_emphasis and on_line and "bold" in name.lower())) or name == "double":
        raise StrangeLook(
            f"{quoted(name)} marks a register or a doubled wire, and the picture does not say how many wires that "
            f"is. Draw single wires, or a box bound by `let`."
        )
    if name in sheet.disputed and sheet.disputed[name] is None:
        raise InputError(f"only TeX can tell which definition of the style {quoted(name)} holds here. Keep one.")
    if name in sheet.disputed:
        raise InputError(
            f"the style {quoted(name)} is defined differently in {sheet.disputed[name]} and in another style file. "
            f"Choose one with `--styles FILE`."
        )
    if name in sheet.definitions:
        return sheet.definitions[name]
    if not name:
        return []
    if role(name):
        return [(name, None)]
    if sheet.palette.hue(name):
        return [("color", name)]
    if on_line and is_tip((name, None)):
        raise StrangeLook(f"it has an arrow tip ({quoted(name)}), and wires have none. {_if_remark(outer)}")
    if outer:
        cause = f"the style {quoted(outer)} builds on {quoted(name)}, which is unknown"
        raise InputError(f"{cause}. Say what it means with {style_option(outer)}.")
    raise InputError(
        f"the style {quoted(name)} is unknown. Say what it means with {style_option(name)}, or define it in a "
        f".tikzstyles file."
    )


def node_meaning(sheet: Stylesheet, look: Look) -> tuple[Meaning, bool]:
    """What a node stands for, and whether that was inferred from its colours."""
    if look.fault and look.meaning != Meaning.CAPTION:
        raise look.fault
    if look.meaning == Meaning.WIRE:
        raise InputError(f"the style {quoted(look.style)} means `wire`, which a node cannot be. Map it to `none`.")
    hue, shape = _fill(sheet, look), look.last("shape") or "rectangle"
    is_round = shape in _ROUND or (shape == "rectangle" and look.rounding >= _LEAST_ROUNDING)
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
    _require_usual_symbol(sheet, look)
    outline = look.last("draw")
    is_visible = hue is not None or outline not in (None, "none")
    if look.meaning is not None and not (look.meaning == Meaning.NONE and is_visible):
        return look.meaning, False
    if shape == "coordinate" or not is_visible or (hue == "white" and outline is None and shape in SHAPES):
        return Meaning.NONE, False
    if is_round and hue in ("green", "red"):
        # The paper marks decohered spiders by a grey outline.
        family = 0 if outline not in (None, "none") and sheet.palette.hue(look.colour("draw")) == "grey" else 2
        return (GREENS if hue == "green" else REDS)[family], True
    if shape == "rectangle" and hue == "yellow":
        return Meaning.HADAMARD, True
    if shape == "rectangle" and hue in (None, "white") and outline is not None:
        return Meaning.EMPTY if look.is_dashed else Meaning.BOX, False
    if not look.style:
        raise StrangeLook("its shape and colour are not those of a spider, a Hadamard or a box. Give it a style.")
    raise StrangeLook(
        f"the style {quoted(look.style)} has neither the shape and colour of a spider nor those of a Hadamard or a "
        f"box. Say what it means with {style_option(look.style)}."
    )


def _require_usual_symbol(sheet: Stylesheet, look: Look) -> None:
    """Some looks make another generator of a symbol. What the author maps is theirs, but for a later option."""
    seen = look if look.style in sheet.chosen else Look(options=look.ink)
    hue, other = _fill(sheet, seen), ""
    is_outline = hue is None and seen.last("draw") is not None and seen is not look and not look.is_vague
    if look.meaning == Meaning.CONTROL and (hue == "white" or is_outline or seen.last("fill") == "none"):
        other = "it is hollow, as a control on 0 is"
    elif look.meaning == Meaning.STATE and hue in ("green", "red", "grey", "black"):
        other = f"it is {hue}, which may choose another basis"
    elif look.meaning == Meaning.HADAMARD and re.search("triangle|trapezium", seen.last("shape") or ""):
        other = "it has a direction, which a Hadamard has not"
    if other:
        raise StrangeLook(
            f"the style {quoted(look.style)} usually means `{look.meaning}`, but {other}. Give it a style of its own, "
            f"and say what that means with `--style NAME=MEANING`."
        )


def require_seen(sheet: Stylesheet, look: Look, meaning: Meaning, has_text: bool) -> None:
    """Text in the colour of its ground is not seen, and a white patch hides what is under it."""
    inked = Look(options=look.ink, inherited=look.inherited)
    ground, ink = (sheet.palette.rgb(inked.colour(key)) for key in ("fill", "text"))
    if has_text and inked.last("fill") not in (None, "none") and ground and ground == ink and ground != (1, 1, 1):
        raise InputError("its text has the colour of its fill, so the picture does not show it. Set `text=black`.")
    if meaning not in (Meaning.NONE, Meaning.SCALAR) or (hue := _fill(sheet, look)) not in (None, "white"):
        return
    if has_text and sheet.palette.hue(look.colour("text")) == "white":
        raise InputError("its text is white, so the picture does not show it. Give it the style `caption`.")
    sizes = [value for key, value in look.options if _PATCH_SIZE.fullmatch(key)]
    if meaning == Meaning.NONE and hue == "white" and look.last("shape") != "coordinate":
        is_point = look.last("inner sep") is not None and all(distance(size) <= SMALL_GAP / 10 for size in sizes)
        if any(distance(size) > SMALL_GAP for size in sizes) or not (has_text or is_point):
            raise InputError("it is a white patch, which may hide a part of the diagram. Give it the style `caption`.")


def _fill(sheet: Stylesheet, look: Look) -> str | None:
    fill = look.last("fill")
    if fill in (None, "none"):
        return None
    return sheet.palette.hue(look.colour("fill")) or sheet.palette.hue(look.last("tikzit fill") or "") or "other"


def judged_stroke(sheet: Stylesheet, line: Look, stroke: Stroke) -> Stroke | None:
    """The stroke as its look makes it, or None if it is no part of the diagram."""
    colour = line.last("draw")
    if line.meaning == Meaning.CAPTION:
        return None
    if line.meaning not in (None, Meaning.WIRE, Meaning.NONE, Meaning.HADAMARD):
        raise stroke.start.refusal(f"the line from it has a style that means `{line.meaning}`. Map it to `wire`.")
    if line.last("fill") not in (None, "none"):
        raise InputError(f"a filled shape may hide wires, or stand for a node. {_if_remark(line.style)}")
    if colour == "none" or not (colour is not None or line.meaning):
        return None
    hue = sheet.palette.hue(line.colour("draw"))
    if hue == "white":
        raise InputError(f"a white line may hide other wires. {_if_remark(line.style)}")
    if line.fault:
        raise line.fault
    is_hadamard = line.meaning == Meaning.HADAMARD
    if hue == "blue" and not is_hadamard and not line.is_dashed:
        raise StrangeLook(f"{stroke.start}: the blue line from it may be a Hadamard edge. {ask_of_line(line.style)}")
    style = "" if line.meaning else line.style
    return stroke._replace(is_hadamard=is_hadamard, is_dashed=line.is_dashed and not is_hadamard, style=style)
