"""Style definitions, and the options that they stand for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from ...exact.errors import InputError
from ..scope.reading import folders_around
from .colours import Palette
from .keys import SHAPES, WIDTHS, Role, role
from .macros import DEFINERS, Macros
from .meanings import chosen_meaning
from .source import COMMAND, Cursor, Option, open_source, options, split

SETTERS = {r"\tikzstyle", r"\tikzset", r"\pgfkeys", r"\definecolor", r"\providecolor", r"\colorlet", *DEFINERS}

MAX_OPTIONS = 2_000
_STYLE_HANDLERS = ("style", "append style", "prefix style")
_VALUE_HANDLERS = ("initial", "default", "is family", "store in")


class Stylesheet:
    def __init__(self, chosen: Mapping[str, str]) -> None:
        self.chosen = {name: chosen_meaning(word) for name, word in chosen.items()}
        self.definitions: dict[str, list[Option]] = {"tikzfig": [("scale", "0.5")], "every edge": [("draw", None)]}
        self.lasting: list[Option] = []  # what \tikzset says outside a picture, for all that follow
        self.flags = frozenset[str]()  # keys that only set a conditional of some package
        self.disputed: dict[str, Path | None] = {}  # with the other file, unless only TeX can tell
        self.palette, self.macros = Palette(), Macros()
        self.bold_is_emphasis = False
        self.written: tuple[str | Path, ...] = ()  # the files and the definitions behind it, for TeX to read again

    def copy(self) -> Stylesheet:
        other = Stylesheet(self.chosen)
        other.definitions, other.disputed = dict(self.definitions), dict(self.disputed)
        other.lasting, other.bold_is_emphasis = self.lasting, self.bold_is_emphasis
        other.palette.colours, other.macros = dict(self.palette.colours), Macros(self.macros)
        other.written, other.flags = self.written, self.flags
        return other

    def load(self, path: Path) -> None:
        cursor, _ = open_source(path)
        self.written += (path,)
        is_plain, depth = "\\if" not in cursor.text, 0
        while found := COMMAND.search(cursor.text, cursor.position):
            passed = cursor.text[cursor.position : found.start()]
            cursor.position, depth = found.end(), depth + passed.count("{") - passed.count("}")
            if found[0] in SETTERS:
                self.set_for_all(found[0], cursor, is_plain and depth <= 0)

    def load_beside(self, figure: Path) -> None:
        """TikZiT keeps its styles with the figures, or in a folder above them. The figures may be a submodule."""
        for folder in (*folders_around(figure), Path(os.path.abspath(figure)).parent.parent):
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
        elif command == r"\pgfkeys":
            before, is_in_tikz, after = cursor.argument().partition("/tikz/.cd")
            ours = [item for item in split(before, ",") if item.startswith("/tikz/")]
            return self.absorb(options(",".join([*ours, after])))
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
        # TikZ starts each picture without a transform, and with a thin solid line. `a/b` is a key of another package.
        kept = takewhile(lambda option: not option[0].endswith("/.cd"), given)
        idle = {"line width", "ultra thick", *WIDTHS, *self.flags}
        self.lasting = self.lasting[:MAX_OPTIONS] + [
            (key, value) for key, value in kept if role(key) != Role.TRANSFORM and key not in idle and "/" not in key
        ]

    def define(self, command: str, cursor: Cursor, is_certain: bool = True) -> None:
        """`set_for_all`, for a definition that is in no file of styles."""
        start, before = cursor.position, dict(self.definitions) if not is_certain else {}
        self.set_for_all(command, cursor, is_certain)
        self.disputed |= {name: None for name, old in before.items() if self.definitions[name] != old}
        self.written += (f"{command} {cursor.text[start : cursor.position]}",)

    def absorb(self, given: Iterable[Option]) -> list[Option]:
        """Record the style definitions among `given`, and return the rest."""
        rest = []
        for key, value in given:
            name, _, handler = (part.strip() for part in key.partition("/."))
            if handler in _STYLE_HANDLERS:
                earlier = self.definitions.get(name, [])[: MAX_OPTIONS + 1] if handler != "style" else []
                new = options(value)
                self.definitions[name] = new + earlier if handler == "prefix style" else earlier + new
                self.disputed.pop(name, None)
            elif "code" in handler or "style" in handler:  # whatever uses it is refused
                self.definitions[name] = [(key, "")]
            elif handler == "is if" and not role(name):
                self.flags = self.flags | {name}
            elif handler not in _VALUE_HANDLERS:
                rest.append((key, value))
        return rest

    def flattened(self, name: str) -> list[Option]:
        """The definition of a style, with those of the styles that it builds on put in."""
        flat = list[Option]()
        stack: list[tuple[Option, tuple[str, ...]]] = [((name, None), ())]
        for _ in range(MAX_OPTIONS):
            if not stack:
                break
            (key, value), within = stack.pop()
            inner = (value or "") if key == "style" else key if value is None else ""
            if inner in self.definitions and inner not in within:
                stack += [(option, (*within, inner)) for option in reversed(self.definitions[inner])]
            elif key == "style" and ("," in inner or "=" in inner or role(inner)):
                stack += [(option, within) for option in reversed(options(inner))]
            elif key == "style" or inner == name:
                flat.append(("style", inner))
            else:
                flat.append(("shape", key) if key in SHAPES else (key, value))
        return flat
