"""Style definitions, and the options that they stand for."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ...exact.errors import InputError
from .colours import Palette
from .keys import is_tip
from .macros import DEFINERS, Macros
from .meanings import chosen_meaning
from .source import COMMAND, Cursor, Option, open_source, options

SETTERS = {r"\tikzstyle", r"\tikzset", r"\definecolor", r"\providecolor", r"\colorlet", *DEFINERS}

MAX_OPTIONS = 2_000
# TikZ forgets colours, widths and dashes at the start of a picture, and keeps these.
_LASTING = re.compile("[xy]|[xy]?(?:scale|slant)|rotate|cm|shorten [<>]|bend (?:left|right)|in|out|looseness")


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
        if lasting := [option for option in given if _LASTING.fullmatch(option[0]) or is_tip(option)]:
            self.definitions["every picture"] = lasting + self.definitions.get("every picture", [])[:MAX_OPTIONS]

    def absorb(self, given: Iterable[Option]) -> list[Option]:
        """Record the style definitions among `given`, and return the rest."""
        rest = []
        for key, value in given:
            name, _, handler = (part.strip() for part in key.partition("/."))
            if handler in ("style", "append style", "prefix style"):
                earlier = self.definitions.get(name, [])[: MAX_OPTIONS + 1] if handler != "style" else []
                new = options(value)
                self.definitions[name] = new + earlier if handler == "prefix style" else earlier + new
                self.disputed.pop(name, None)
            else:
                rest.append((key, value))
        return rest

    def flattened(self, name: str) -> list[Option]:
        """The definition of a style, with those of the styles that it builds on put in once."""
        flat, seen = list[Option](), set[str]()
        stack: list[Option] = [(name, None)]
        while stack and len(flat) + len(seen) < MAX_OPTIONS:
            key, value = stack.pop()
            inner = (value or "") if key == "style" else key
            if inner not in self.definitions and not (key == "style" or inner == name):
                flat.append((key, value))
            elif inner not in seen:
                seen.add(inner)
                stack += self.definitions.get(inner, [])[::-1]
        return flat
