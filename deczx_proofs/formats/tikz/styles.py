"""Style definitions, and what the options of a node or a line make of it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from ...exact.errors import InputError, Location
from .colours import Palette
from .coordinates import POINT, distance
from .limits import Budget, require_shallow
from .macros import DEFINERS, Macros
from .meanings import GREENS, REDS, SPIDERS, Meaning, chosen_meaning, is_bundle, known_meaning
from .source import COMMAND, Cursor, Option, open_source, options, quoted

SETTERS = {r"\tikzstyle", r"\tikzset", r"\definecolor", r"\providecolor", r"\colorlet", *DEFINERS}

_MAX_OPTIONS = 2_000
_ROUND = ("circle", "ellipse", "rounded rectangle")
SHAPES = (*_ROUND, "rectangle", "coordinate")
DASHES = re.compile(r"(?:densely |loosely )?(?:dashed|dotted|dash ?dot(?:ted)?)|dash pattern")
# Options that change neither what is shown nor where.
_LOOKS = re.compile(
    r"tikzit .*|deczx match|inner [xy]?sep|(?:node )?font|text(?: height| depth| width| centered)?|align"
    r"|(?:ultra |very )?thin|(?:semi|very )?thick|line (?:cap|join)|solid|sharp corners|dash phase"
    r"|rounded rectangle .*|baseline|overlay|remember picture|trim (?:left|right)|transform shape|on background layer"
    r"|>|-|auto|swap|'|sloped|label distance|every loop|use as bounding box"
)
_MASKING = re.compile("text|inner [xy]?sep")  # these are more than looks where something is white
_PATCH_SIZE = re.compile("minimum (?:size|width|height)|inner [xy]?sep")
_SHOWING = re.compile(rf"{DASHES.pattern}|{'|'.join(SHAPES)}|shape|draw|fill|color|double")
# TikZ forgets colours, widths and dashes at the start of a picture, and keeps these.
_LASTING = re.compile("[xy]|[xy]?(?:scale|slant)|rotate|cm|shorten [<>]|bend (?:left|right)|in|out|looseness")
_LENGTHS = re.compile("shorten [<>]|outer [xy]?sep|line width")
_SMALL_GAP = Fraction(3, 10)  # in centimetres: the size of a spider
_REGISTER_WIDTH = Fraction(8, 5) * POINT  # `ultra thick`
_TIPS = re.compile(r"arrows|[^=]*[<>|][^=]*|.*-(?:latex|stealth|to|\{.*)|(?:latex|stealth|.*\})-.*", re.IGNORECASE)
_PLAIN_KEYS = re.compile(
    rf"{DASHES.pattern}|{'|'.join(SHAPES)}|draw|fill|rounded corners|midway|(?:very )?near (?:start|end)"
    r"|at (?:start|end)|(?:above|below)(?: left| right)?|left|right|bend (?:left|right)|relative"
    r'|loop(?: above| below| left| right)?|on grid|".*',
    re.DOTALL,
)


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


def _is_tip(option: Option) -> bool:
    key, value = option
    return key == "arrows" or bool(not value and _TIPS.fullmatch(key[:200]))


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


class Stylesheet:
    def __init__(self, chosen: Mapping[str, str]) -> None:
        self.chosen = {name: chosen_meaning(word) for name, word in chosen.items()}
        self.definitions: dict[str, list[Option]] = {"tikzfig": [("scale", "0.5")]}
        self.disputed: dict[str, Path] = {}
        self.palette, self.macros = Palette(), Macros()

    def copy(self) -> Stylesheet:
        other = Stylesheet(self.chosen)
        other.definitions, other.disputed = dict(self.definitions), dict(self.disputed)
        other.palette.colours, other.macros = dict(self.palette.colours), Macros(self.macros)
        return other

    def load(self, path: Path) -> None:
        cursor, _ = open_source(path)
        is_certain = "\\if" not in cursor.text
        while found := COMMAND.search(cursor.text, cursor.position):
            cursor.position = found.end()
            if found[0] in SETTERS:
                self.set_for_all(found[0], cursor, is_certain)

    def load_beside(self, figure: Path) -> None:
        """TikZiT keeps its styles with the figures, or one folder up."""
        for folder in (figure.parent, Path(os.path.abspath(figure)).parent.parent):
            if sheets := sorted(folder.glob("*.tikzstyles")):
                for path in sorted(folder.glob("*.tikzdefs")) + sheets:
                    before = dict(self.definitions)
                    with suppress(InputError):  # the user did not name it, and a style that it fails to give is refused
                        self.load(path)
                    self.disputed |= {name: path for name, old in before.items() if self.definitions[name] != old}
                return

    def set(self, command: str, cursor: Cursor, is_certain: bool = True) -> list[Option]:
        """Carry out one of SETTERS, which TeX may pass over unless `is_certain`. Returns options that are no style."""
        if command in DEFINERS:
            self.macros.define(command, cursor, is_certain)
        elif command == r"\tikzset":
            return self.absorb(options(cursor.argument()))
        elif command == r"\tikzstyle":
            name = " ".join(cursor.argument().split())
            handler = "append style" if cursor.take("+") else "style"
            cursor.take("=")
            self.absorb([(f"{name}/.{handler}", cursor.group("["))])
        elif command == r"\colorlet":
            self.palette.alias(cursor.argument(), cursor.argument())
        else:
            cursor.optional()
            self.palette.define(*(cursor.argument().strip() for _ in range(3)))
        return []

    def set_for_all(self, command: str, cursor: Cursor, is_certain: bool = True) -> None:
        """The same outside a picture, where some options hold for every picture that follows."""
        given = self.set(command, cursor, is_certain)
        if lasting := [option for option in given if _LASTING.fullmatch(option[0]) or _is_tip(option)]:
            self.definitions["every picture"] = lasting + self.definitions.get("every picture", [])[:_MAX_OPTIONS]

    def absorb(self, given: Iterable[Option]) -> list[Option]:
        """Record the style definitions among `given`, and return the rest."""
        rest = []
        for key, value in given:
            name, _, handler = (part.strip() for part in key.partition("/."))
            if handler in ("style", "append style", "prefix style"):
                earlier = self.definitions.get(name, [])[: _MAX_OPTIONS + 1] if handler != "style" else []
                new = options(value)
                self.definitions[name] = new + earlier if handler == "prefix style" else earlier + new
                self.disputed.pop(name, None)
            else:
                rest.append((key, value))
        return rest

    def look(self, given: list[Option], on_line: bool, where: Location) -> Look:
        look, budget = Look(), Budget(_MAX_OPTIONS, "options on one node or line")
        stack = [(option, 0) for option in reversed(given)]
        while stack:
            (key, value), depth = stack.pop()
            budget.spend(1, where)
            require_shallow(depth, "styles", where)
            if key == "style" and value and re.search("[,=]", value):
                stack += [(option, depth + 1) for option in reversed(options(value))]
            elif key == "style" or (value is None and not _PLAIN_KEYS.fullmatch(key)):
                name = " ".join((value or "").split()) if key == "style" else key
                look.style = look.style if depth or (look.style and look.meaning) else name
                stack += [(option, depth + 1) for option in reversed(self._apply(name, look, on_line))]
            elif key.endswith("opacity"):
                if not re.fullmatch(r"1(\.0*)?|0?\.[1-9]\d*", value or ""):
                    raise InputError(f"{quoted(f'{key}={value}')} may hide it. Remove the option.")
            elif key in SHAPES:
                look.options.append(("shape", key))
            elif _LENGTHS.fullmatch(key):
                _require_slight(key, value or "", on_line)
            elif not _LOOKS.fullmatch(key) or key == "tikzit fill" or (not on_line and _MASKING.fullmatch(key)):
                look.options.append((key, value))
        return look

    def _apply(self, name: str, look: Look, on_line: bool) -> list[Option]:
        """Note what the style `name` means, and return the options that it stands for."""
        meaning = self.chosen.get(name) or known_meaning(name, on_line)
        if meaning is None:
            return self._definition(name, on_line)
        if look.meaning in (None, Meaning.NONE, Meaning.CAPTION):
            look.meaning = meaning
        elif meaning not in (look.meaning, Meaning.NONE, Meaning.CAPTION):
            raise InputError(f"its styles make it both {look.meaning} and {meaning}. Keep one.")
        if meaning in SPIDERS:
            look.options = [option for option in look.options if option[0] != "fill"]
        if meaning == Meaning.BOX:  # its size decides which wires it covers
            return [option for option in self.definitions.get(name, []) if option[0].startswith("minimum ")]
        return [] if name in self.chosen else self._despite_name(name, meaning)

    def _despite_name(self, name: str, meaning: Meaning) -> list[Option]:
        """A known name does not outweigh a definition that shows something else."""
        shown = Look(options=self._flattened(name))
        if meaning in (Meaning.NONE, Meaning.WIRE):
            return [
                (key, value)
                for key, value in shown.options
                if _SHOWING.fullmatch(key)
                or (meaning == Meaning.NONE and shown.last("fill") and _PATCH_SIZE.fullmatch(key))
                or (meaning == Meaning.WIRE and (_is_tip((key, value)) or _LENGTHS.fullmatch(key)))
                or (self.palette.hue(key) and not known_meaning(key, meaning == Meaning.WIRE))
            ]
        hue = self._fill(shown)
        is_other_colour = hue == ("red" if meaning in GREENS else "green")
        if meaning in SPIDERS and (is_other_colour or shown.last("label") or shown.last("node contents")):
            raise InputError(
                f"the style {quoted(name)} usually means `{meaning}`, but it is defined "
                f"{f'to be {hue}' if is_other_colour else 'with a label'}. Say what it means with "
                f"`--style {quoted(name)[1:-1]}=MEANING`."
            )
        return []

    def _flattened(self, name: str) -> list[Option]:
        """The definition of a style, with those of the styles that it builds on put in once."""
        flat, seen = list[Option](), set[str]()
        stack: list[Option] = [(name, None)]
        while stack and len(flat) + len(seen) < _MAX_OPTIONS:
            key, value = stack.pop()
            inner = (value or "") if key == "style" else key
            if inner not in self.definitions and not (key == "style" or inner == name):
                flat.append((key, value))
            elif inner not in seen:
                seen.add(inner)
                stack += self.definitions.get(inner, [])[::-1]
        return flat

    def _definition(self, name: str, on_line: bool) -> list[Option]:
        remedy = f"Say what it means with `--style {quoted(name)[1:-1]}=MEANING`"
        if is_bundle(name) or name in ("double", "ultra thick"):
            raise InputError(
                f"{quoted(name)} marks a register or a doubled wire, and the picture does not say how many wires that "
                f"is. Draw single wires, or a box bound by `let`."
            )
        if name in self.disputed:
            raise InputError(
                f"the style {quoted(name)} is defined differently in {self.disputed[name]} and in another style file. "
                f"Choose one with `--styles FILE`."
            )
        if name in self.definitions:
            return self.definitions[name]
        if not name or _LOOKS.fullmatch(name):
            return []
        if _PLAIN_KEYS.fullmatch(name):
            return [(name, None)]
        if self.palette.hue(name):
            return [("color", name)]
        if on_line and _TIPS.fullmatch(name[:200]):
            raise InputError(f"it has an arrow tip ({quoted(name)}), and wires have none. Give it the style `caption`.")
        raise InputError(f"the style {quoted(name)} is unknown. {remedy}, or define it in a .tikzstyles file.")

    def node_meaning(self, look: Look) -> tuple[Meaning, bool]:
        """What a node stands for, and whether that was inferred from its colours."""
        if look.meaning == Meaning.WIRE:
            raise InputError(f"the style {quoted(look.style)} means `wire`, which a node cannot be. Map it to `none`.")
        hue, shape = self._fill(look), look.last("shape") or "rectangle"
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
            family = 0 if self.palette.hue(outline or "") == "grey" else 2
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

    def require_seen(self, look: Look, meaning: Meaning, has_text: bool) -> None:
        """White text is not seen, and a white patch hides what is under it."""
        if meaning not in (Meaning.NONE, Meaning.SCALAR) or (hue := self._fill(look)) not in (None, "white"):
            return
        if has_text and self.palette.hue(look.last("text") or look.last("color") or "black") == "white":
            raise InputError("its text is white, so the picture does not show it. Give it the style `caption`.")
        sizes = [value for key, value in look.options if _PATCH_SIZE.fullmatch(key)]
        if meaning == Meaning.NONE and hue == "white" and look.last("shape") != "coordinate":
            is_point = look.last("inner sep") is not None and all(distance(size) <= _SMALL_GAP / 10 for size in sizes)
            if any(distance(size) > _SMALL_GAP for size in sizes) or not (has_text or is_point):
                raise InputError(
                    "it is a white patch, which may hide a part of the diagram. Give it the style `caption`."
                )

    def _fill(self, look: Look) -> str | None:
        fill = look.last("fill")
        if fill in (None, "none"):
            return None
        colour = fill or look.last("color") or "black"
        return self.palette.hue(colour) or self.palette.hue(look.last("tikzit fill") or "") or "other"
