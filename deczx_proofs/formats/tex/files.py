"""The stack of files and macro bodies that are being read, and the commands that change it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...exact.errors import InputError, Location
from ..text import path_beside
from ..tikz import limits
from ..tikz.directives import joined
from ..tikz.limits import Budget, PastLimit, require_shallow
from ..tikz.macros import Macro
from ..tikz.source import Cursor, Directive, open_source, quoted
from ..tikz.styles import SETTERS, Stylesheet
from . import vocabulary as words
from .collector import Collector
from .passage import Picture

_CONDITIONAL = re.compile(r"\\(?:if(?!f\b|thenelse)[A-Za-z@]*|fi|else)(?![A-Za-z])|\\\\")
_BARE_NAME = re.compile(r"[^\s{}\\$]+")
_STYLE_FILES = (".tikzstyles", ".tikzdefs")
_CENTRED_FIGURE = Macro(1, None, r"\begin{center}\tikzfig{#1}\end{center}")


@dataclass
class _Frame:
    """A figure file has `included_at`, and keeps its declarations to itself."""

    cursor: Cursor
    directives: list[Directive] = field(default_factory=list)  # last first
    is_file: bool = False
    included_at: Location | None = None


class Files:
    def __init__(self, main: Path, out: Collector) -> None:
        self.main, self.out = main, out
        self.frames: list[_Frame] = []
        self.in_preamble = False
        self.tokens = Budget(limits.MAX_TOKENS, "commands and runs of text in one paper")
        self._characters = Budget(limits.MAX_SOURCE_BYTES, "characters in the files of one paper")
        self._expansions = Budget(limits.MAX_EXPANSIONS, "uses of macros and of \\input in one paper")
        self._expanded = Budget(limits.MAX_EXPANDED_CHARACTERS, "characters from macros in one paper")
        self._open(main, None)

    @property
    def cursor(self) -> Cursor:
        return self.frames[-1].cursor

    def reported(self, where: Location) -> Location:
        """What is in a figure file is reported at the line of the paper that includes it."""
        return next((frame.included_at for frame in self.frames if frame.included_at), where)

    def close(self) -> None:
        if self.frames.pop().included_at and self.out.paper_context:
            self.out.context, self.out.paper_context = self.out.paper_context, None

    def passed_directives(self) -> Iterator[Directive]:
        frame = self.frames[-1]
        while frame.directives and frame.directives[-1].offset <= frame.cursor.position:
            yield frame.directives.pop()

    def arguments(self, count: int) -> list[str]:
        """The next `count` arguments, and the optional ones before each. For 0, the optional ones that come next."""
        cursor, found = self.cursor, []
        cursor.position += cursor.text.startswith("*", cursor.position)
        for _ in range(count or 1):
            while (given := cursor.optional()) is not None:
                found.append(given)
            found += [cursor.argument()] if count else []
        return found

    def expanded(self, text: str, where: Location) -> str:
        with suppress(InputError):
            text = self.out.context.sheet.macros.expanded(text, where)
        self._expanded.spend(len(text), where)
        return text

    def obey(self, command: str, where: Location) -> bool:
        """Whether the command is a macro or a definition, or changes what is read next."""
        cursor, macro = self.cursor, self.out.context.sheet.macros.get(command)
        if command == r"\tikzfig":
            name = self.expanded(cursor.argument(), where).strip()
            self._include(name + ".tikz", _figure_names(name, macro), where)
        elif command == r"\ctikzfig":
            self._call(_CENTRED_FIGURE, where)
        elif macro and (not words.PROGRAMMING.search(macro.body) or words.SHOWS_PICTURE.search(macro.body)):
            self._call(macro, where)
        elif command in SETTERS:
            self._changed_sheet(where).set_for_all(command, cursor)
        elif command in words.FILES:
            bare = cursor.peek() != "[" and cursor.match(_BARE_NAME)
            name = self.expanded(bare[0] if bare else self.arguments(1)[-1], where).strip().strip('"')
            self._include(name, [name + ".tex", name], where)
        elif command == r"\usepackage":
            for name in self.arguments(1)[-1].split(",", 100):
                if path := self._find([name.strip() + ".sty"]):
                    self._load(path, where)
        elif command == r"\documentclass":
            self.arguments(1)
            self.in_preamble = True
        elif command == r"\iffalse":
            self._skip_false_branch()
        elif command == r"\endinput" and where.column == 1:  # elsewhere it is usually under a condition
            self.leave_file()
        else:
            return False
        return True

    def leave_file(self) -> None:
        while not self.frames[-1].is_file:
            self.frames.pop()
        self._skip_to(len(self.cursor.text))

    def _find(self, names: Iterable[str]) -> Path | None:
        """As in TeX, paths start from the folder of the main file."""
        return next((path for name in names if os.path.isfile(path := path_beside(self.main, name))), None)

    def _include(self, name: str, candidates: list[str], where: Location) -> None:
        path, reported = self._find(candidates) if name else None, self.reported(where)
        if path is None:
            problem = f"the file {quoted(name)} is missing." if name else "this \\input names no file."
            if not self.in_preamble and not name.endswith(_STYLE_FILES):
                self.out.add(Picture(reported, None, problem, may_be_equation=True))
        elif path.suffix in _STYLE_FILES:
            self._load(path, where)
        else:
            frame = self._open(path, where)
            if path.suffix == ".tikz" and not self.out.paper_context:
                frame.included_at, self.out.paper_context = reported, self.out.context

    def _open(self, path: Path, where: Location | None) -> _Frame:
        cursor, directives = open_source(path)
        self._characters.spend(len(cursor.text), where)
        return self._push(_Frame(cursor, list(joined(directives))[::-1], is_file=True), where)

    def _call(self, macro: Macro, where: Location) -> None:
        # The arguments of a macro that ends another's body come from the text after that one.
        while macro.arity and not self.frames[-1].is_file and not self.cursor.peek():
            self.frames.pop()
        text = macro.called(self.cursor)
        self._expanded.spend(len(text), where)
        self._push(_Frame(Cursor.pinned(text, where)), where)

    def _push(self, frame: _Frame, where: Location | None) -> _Frame:
        self._expansions.spend(1, where)
        require_shallow(len(self.frames), "files and macros", where)
        self.frames.append(frame)
        return frame

    def _changed_sheet(self, where: Location) -> Stylesheet:
        """A copy, so that the end of the group can bring the old one back."""
        sheet = self.out.context.sheet.copy()
        self.tokens.spend((len(sheet.macros) + len(sheet.definitions)) // 200, where)
        self.out.context = replace(self.out.context, sheet=sheet)
        return sheet

    def _load(self, path: Path, where: Location) -> None:
        self._characters.spend(path.stat().st_size, where)
        try:
            self._changed_sheet(where).load(path)
        except InputError as error:  # a package may hold TeX that only TeX can read
            if isinstance(error, PastLimit) or path.suffix != ".sty":
                raise

    def _skip_to(self, position: int) -> None:
        self.cursor.position = position
        list(self.passed_directives())

    def _skip_false_branch(self) -> None:
        depth = 1
        for found in _CONDITIONAL.finditer(self.cursor.text, self.cursor.position):
            depth += found[0].startswith(r"\if") - (found[0] == r"\fi")
            if depth == 0 or (depth == 1 and found[0] == r"\else"):
                self._skip_to(found.end())
                return
        raise InputError("this \\iffalse is never closed. Add `\\fi`.")


def _figure_names(name: str, own: Macro | None) -> list[str]:
    """Where \\tikzfig looks. Authors change its folder in their copy of tikzit.sty."""
    patterns = re.findall(r"\\input\s*\{([^{}#]*#1[^{}]*)\}", own.body) if own else []
    return [pattern.replace("#1", name) for pattern in patterns or ("#1.tikz", "figures/#1.tikz")]
