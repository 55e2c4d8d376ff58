"""The stack of files and macro bodies that are being read, and the commands that change it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from ...exact.errors import InputError, Location
from ..text import path_beside
from ..tikz import limits
from ..tikz.directives import joined
from ..tikz.limits import Budget, PastLimit, require_shallow
from ..tikz.macros import Macro
from ..tikz.settings_file import settings_for
from ..tikz.source import COMMAND, Cursor, Directive, open_source, quoted
from ..tikz.styles import SETTERS, Stylesheet
from . import vocabulary as words
from .collector import Collector
from .excerpts import Mark
from .frames import Frame, Piece, Span
from .ledger import Fate
from .passage import Formula, Picture

_BRANCHING = re.compile(rf"{words.CONDITIONAL.pattern}(?![A-Za-z@{{])|\\(?:fi|else)(?![A-Za-z])|\\\\")
_BARE_NAME = re.compile(r"[^\s{}\\$]+")
_INPUT = re.compile(r"\\(?:input|InputIfFileExists)\s*\{([^{}]*)\}")
_TURNS = re.compile(r"reflect|rotate|scale(?:box)?\s*[={]+(?:[0-9.]*\}\[)?\s*-")
_DEFINED_NAME = re.compile(r"\*?\s*\{?\s*(\\[A-Za-z@]+)")
_NOT_OBEYED = re.compile(r"\\(?:unless|endcsname|noexpand|string)\s*\\iffalse\Z")
_COMPARED = {r"\ifx": 2, r"\ifdefined": 1}  # tokens, which are not expanded
_STYLE_FILES = (".tikzstyles", ".tikzdefs")
_TEX_OWN = (".sty", ".cls", ".def", ".cfg", ".code.tex")
_CENTRED_FIGURE = Macro(1, None, r"\begin{center}\tikzfig{#1}\end{center}")


class Files:
    def __init__(self, main: Path, out: Collector) -> None:
        self.main, self.out = main, out
        self.frames: list[Frame] = []
        self._settings = settings_for(main, out.context.scope.figure_options)
        self.in_preamble = False
        self._conditionals = 0  # that are open
        self._under_condition: set[str] = set()  # the macros that were defined there
        self.tokens = Budget(limits.MAX_TOKENS, "commands and runs of text in one paper")
        self._characters = Budget(limits.MAX_SOURCE_BYTES, "characters in the files of one paper")
        self._expansions = Budget(limits.MAX_EXPANSIONS, "uses of macros and of \\input in one paper")
        self._expanded = Budget(limits.MAX_EXPANDED_CHARACTERS, "characters from macros in one paper")
        self._token = self._open(main, None), 0, 0
        out.trail, out.marks = self.trail, self.marks

    @property
    def cursor(self) -> Cursor:
        return self.frames[-1].cursor

    def start_token(self, start: int) -> None:
        self._token = self.frames[-1], start, self.cursor.position
        self.frames[-1].token_start = start

    def marks(self) -> list[Mark]:
        """The paper's own files, the outermost first."""
        own = takewhile(lambda frame: not frame.included_at, self.frames)
        return [Mark(frame, frame.token_start, frame.cursor.position) for frame in own if frame.is_file]

    def trail(self) -> list[Span]:
        """What has been read from the last token on, and the commands that brought it here."""
        frame, start, _ = self._token
        return [*frame.spans(start, frame.cursor.position), *(call for each in self.frames for call in each.calls)]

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

    def obey(self, command: str, where: Location, may_end_unseen: bool) -> bool:
        """Whether the command is a macro or a definition, or changes what is read next."""
        cursor, macro = self.cursor, self.out.context.sheet.macros.get(command)
        is_usual = macro is None or (macro.arity == 1 and macro.default is None and not _TURNS.search(macro.body))
        if command == r"\tikzfig" and is_usual:
            name, frame = self.expanded(cursor.argument(), where).strip(), self.frames[-1]
            self._include(name + ".tikz", _figure_names(name, macro), where)
            if (
                self.frames[-1] is not frame
                and self.frames[-1].included_at
                and (macro is None or "[tikzfig]" in macro.body)
            ):
                # It scales the coordinates, and not the nodes or their shifts.
                self._changed_sheet(where).definitions["every picture"] = [("tikzfig", None)]
        elif command == r"\ctikzfig" and is_usual:
            self._call(_CENTRED_FIGURE, where)
        elif macro and is_followed(macro):
            if not macro.is_settled:  # no side that it is a part of can be read
                self.out.add(Formula(f" {command} ", where))
                self.out.ledger.record(Fate.UNSETTLED, self._token_spans())
            self._call(macro, where, may_print_all=not macro.is_settled or command in self._under_condition)
        elif command in SETTERS:
            self._define(command, where, is_certain=not (self._conditionals or may_end_unseen))
        elif command in words.IMPORTS:
            folder, name = (self.expanded(text, where).strip() for text in self.arguments(2)[-2:])
            folder = os.path.join(self._folder if "sub" in command else "", folder)
            name = os.path.join(folder, name)
            self._include(name, [name + ".tex", name], where, folder)
        elif command in (r"\IfFileExists", r"\InputIfFileExists"):
            self._if_file_exists(command, where)
        elif command in words.FILES:
            bare = cursor.peek() != "[" and cursor.match(_BARE_NAME)
            name = self.expanded(bare[0] if bare else self.arguments(1)[-1], where).strip().strip('"')
            folder = os.path.join(self._folder, os.path.dirname(name)) if command == r"\subfile" else ""
            self._include(name, [name + ".tex", name], where, folder)
        elif command == r"\usepackage":
            for name in self.arguments(1)[-1].split(",", 100):
                if path := self._find([name.strip() + ".sty"]):
                    self._load(path, where)
        elif command == r"\documentclass":
            self.arguments(1)
            self.in_preamble = True
        elif command == r"\iffalse" and not _NOT_OBEYED.search(cursor.text, cursor.position - 30, cursor.position):
            self._skip_false_branch()
        elif command in _COMPARED:
            self._conditionals += 1
            for _ in range(_COMPARED[command]):
                if not cursor.text.startswith(r"\csname", cursor.position):
                    cursor.match(COMMAND)
            self.out.ledger.record(Fate.UNPRINTED, self._token[0].spans(self._token[1], cursor.position))
        elif command == r"\endinput" and where.column == 1:  # elsewhere it is usually under a condition
            self.leave_file()
        else:
            opens = bool(words.CONDITIONAL.fullmatch(command)) and not cursor.text.startswith("{", cursor.position)
            self._conditionals = max(0, self._conditionals + opens - (command == r"\fi"))
            return False
        return True

    def _define(self, command: str, where: Location, is_certain: bool) -> None:
        cursor, sheet = self.cursor, self._changed_sheet(where)
        found = _DEFINED_NAME.match(cursor.text, cursor.position)
        name = found[1] if found else ""
        sheet.define(command, cursor, is_certain)
        if not is_certain:
            self._under_condition.add(name)
        elif command.lower().startswith(r"\provide"):
            sheet.macros.unsettle({name} & self._under_condition)
        else:
            self._under_condition.discard(name)

    def unsettle_all_in(self, text: str, where: Location) -> None:
        """TeX carries out the definitions in this text, which is not read."""
        cursor = Cursor.pinned(re.sub("##", "#", text), where)
        self.tokens.spend(len(text) // 50, where)
        while found := COMMAND.search(cursor.text, cursor.position):
            cursor.position = found.end()
            if found[0] in SETTERS:
                with suppress(InputError):
                    self._changed_sheet(where).define(found[0], cursor, is_certain=False)

    def _if_file_exists(self, command: str, where: Location) -> None:
        frame, start = self.frames[-1], self.cursor.position
        name, present, absent = self.arguments(3)[-3:]
        name = self.expanded(name, where).strip()
        # TikZiT's macros draw a placeholder for a figure that is missing.
        is_placeholder = name.endswith(".tikz") and not _INPUT.search(absent)
        reading = f"\\input{{{name}}}"
        if self._find([name + ".tex", name]):
            text = present + reading * (command == r"\InputIfFileExists")
        elif name.endswith(_TEX_OWN):  # only TeX knows what is installed
            text = rf"\iftrue {present}\else {absent}\fi "
        else:
            text = reading if is_placeholder else absent
        branches = frame.arguments_since(start)[-2:]
        for at, branch in branches:
            if branch not in text:
                self.out.ledger.record(Fate.UNPRINTED, frame.spans(at, at + len(branch)))
        self._expand(text, frame.pieces_in(text, branches), frozenset(self._token_spans()), where)

    @property
    def _folder(self) -> str:
        return next((frame.folder for frame in reversed(self.frames) if frame.folder), "")

    def leave_file(self) -> None:
        if self._conditionals and re.search(r"\\fi(?![A-Za-z])", self.cursor.text[self.cursor.position :][:200]):
            return  # TeX may read on
        while not self.frames[-1].is_file:
            self.frames.pop()
        self._skip_to(len(self.cursor.text))

    def _find(self, names: Iterable[str]) -> Path | None:
        """As in TeX, paths start from the folder that \\import names, and else from that of the main file."""
        folders = dict.fromkeys((self._folder, ""))
        paths = (path_beside(self.main, os.path.join(folder, name)) for name in names for folder in folders)
        return next(filter(os.path.isfile, paths), None)

    def _include(self, name: str, candidates: list[str], where: Location, folder: str = "") -> None:
        path, reported = self._find(candidates) if name else None, self.reported(where)
        self.out.ledger.record(Fate.SEEN, self.trail())
        if path is None:
            problem = f"the file {quoted(name)} is missing." if name else "this \\input names no file."
            if not self.in_preamble and not name.endswith(_STYLE_FILES):
                self.out.add(Picture(reported, None, InputError(problem), may_be_equation=True))
        elif path.suffix in _STYLE_FILES:
            self._load(path, where)
        else:
            frame = self._open(path, where)
            frame.folder, frame.calls = folder, frozenset(self._token_spans())
            if path.suffix == ".tikz" and not self.out.paper_context:
                frame.included_at, self.out.paper_context = reported, self.out.context

    def _open(self, path: Path, where: Location | None) -> Frame:
        cursor, directives = open_source(path)
        self._characters.spend(len(cursor.text), where)
        self.out.ledger.sources[os.fspath(path)] = None
        whole = Piece(0, Span(os.fspath(path), 0, len(cursor.text)))
        directives = [*self._settings.of_file(path), *joined(directives)]
        return self._push(Frame(cursor, [whole], directives=directives[::-1], is_file=True), where)

    def _token_spans(self) -> list[Span]:
        frame, start, end = self._token
        return frame.spans(start, end)

    def _call(self, macro: Macro, where: Location, may_print_all: bool = False) -> None:
        """If another definition `may_print_all` the arguments, those that this one drops are read after it."""
        calls = frozenset(self._token_spans())
        # The arguments of a macro that ends another's body come from the text after that one.
        while macro.arity and not self.frames[-1].is_file and not self.cursor.peek():
            calls |= self.frames.pop().calls
        frame, start = self.frames[-1], self.cursor.position
        text = macro.called(self.cursor)
        arguments = frame.arguments_since(start)
        for at, dropped in [(at, argument) for at, argument in arguments if argument not in text]:
            if may_print_all:
                text += f" {{{dropped}}}"
            else:
                around = self.trail() if words.SHOWS_PICTURE.search(dropped) else []
                self.out.ledger.record(Fate.DROPPED, [*frame.spans(at, at + len(dropped)), *around])
        self._expand(text, frame.pieces_in(text, arguments), calls, where)

    def _expand(self, text: str, pieces: list[Piece], calls: frozenset[Span], where: Location) -> None:
        self._expanded.spend(len(text) + len(calls), where)
        self._push(Frame(Cursor.pinned(text, where), pieces, calls), where)

    def _push(self, frame: Frame, where: Location | None) -> Frame:
        self._expansions.spend(1, where)
        require_shallow(len(self.frames), "files and macros", where)
        self.frames.append(frame)
        return frame

    def _changed_sheet(self, where: Location) -> Stylesheet:
        """A copy, so that the end of the group can bring the old one back."""
        sheet = self.out.context.sheet.copy()
        self.tokens.spend((len(sheet.macros) + len(sheet.definitions)) // 50, where)
        self.out.context = replace(self.out.context, sheet=sheet)
        return sheet

    def _load(self, path: Path, where: Location) -> None:
        self._characters.spend(path.stat().st_size, where)
        self.out.ledger.packages[os.fspath(path)] = None
        try:
            self._changed_sheet(where).load(path)
        except InputError as error:  # a package may hold TeX that only TeX can read
            if isinstance(error, PastLimit) or path.suffix != ".sty":
                raise

    def _skip_to(self, position: int) -> None:
        self.out.ledger.record(Fate.UNPRINTED, self.frames[-1].spans(self.cursor.position, position))
        self.cursor.position = position
        list(self.passed_directives())

    def _skip_false_branch(self) -> None:
        depth = 1
        for found in _BRANCHING.finditer(self.cursor.text, self.cursor.position):
            depth += found[0].startswith(r"\if") - (found[0] == r"\fi")
            if depth == 0 or (depth == 1 and found[0] == r"\else"):
                self._skip_to(found.end())
                return
        raise InputError("this \\iffalse is never closed. Add `\\fi`.")


def is_followed(macro: Macro) -> bool:
    """A macro that programs in TeX is left alone, unless a picture would be missed."""
    return not words.PROGRAMMING.search(macro.body) or bool(words.SHOWS_PICTURE.search(macro.body))


def _figure_names(name: str, own: Macro | None) -> list[str]:
    """Where \\tikzfig looks. Authors change its folder in their copy of tikzit.sty."""
    patterns = [path for path in _INPUT.findall(own.body) if "#1" in path] if own else []
    paths = [pattern.replace("#1", name) for pattern in patterns or ("#1.tikz", "figures/#1.tikz")]
    return [path + ending for path in paths for ending in ("", ".tex")]
