"""Walks through a LaTeX source, and tells pictures, signs and mathematics from the prose around them."""

from __future__ import annotations

import re
from pathlib import Path

from ...exact.errors import InputError, Location
from ..tikz.directives import Context
from ..tikz.figure import picture_body
from ..tikz.signs import LONG_EQUALS, RELATIONS, STACKERS, Sign, read_sign
from ..tikz.source import COMMAND, Cursor, quoted
from ..tikz.texts import is_tag
from . import vocabulary as words
from .collector import Collector
from .files import Files, is_followed
from .ledger import Fate
from .nesting import Nesting
from .passage import Formula, Gap, Item, Picture

_TOKEN = re.compile(
    r"(?P<paragraph>\n[ \t]*\n)|(?P<space>\n|[^\S\n]+|~)|(?P<sign>:=|=:|\\not\s*=|[=≔≡≠∼∝≈≃])"
    r"|(?P<command>\\(?:[A-Za-z@]+|.))|(?P<mark>\$\$?|[{}&,;:]|\.(?![0-9]))"
    r"|(?P<other>(?:[^\\${}&,;:.=≔≡≠∼∝≈≃\n~]|\.(?=[0-9])|(?<=[0-9]),(?=[0-9]))+|.)",
    re.DOTALL,
)
_WORD = re.compile(r"[^\W\d_]{2}")
_PICTURE_AHEAD = re.compile(r"[\s~]*\\(?:input|tikzfig|tikz\b|scalebox|begin\s*\{tikzpicture)")
_BEFORE_GROUP = re.compile(r"(?:@[^{]{1,100})?")
_LONGEST_MATRIX = 20_000
_LABEL = r"(?:[-+\w\s,.]|\\(?:oplus|[lc]?dots|right|[, ])){0,60}?"
_OPEN_KET, _KET_CLOSES = re.compile(rf"(?:\||vert){_LABEL}\Z"), re.compile(rf"{_LABEL}(?:\\rangle|⟩)")
_OPEN_BRA, _BRA_CLOSES = re.compile(rf"(?:\\langle|⟨){_LABEL}\Z"), re.compile(rf"{_LABEL}(?:\||\\r?vert)")
_NAME = r"\s*(?:\\[a-z]+|[A-Za-z])\s*(?:_\s*(?:\w|\{\w+\}))?'*\s*"
_NAMES, _MORE_NAMES = re.compile(rf"(?:\s*\\forall)?{_NAME}(?:,{_NAME})*"), re.compile(rf"(?:{_NAME},)*{_NAME}\\in\b")
_OPEN_SET = re.compile(r"\\in\s*(?:\\\{(?:(?!\\\}).)*|[\[(][^\])]*)\Z|diag\W*\([^()]*\Z")
_DISPLAY = "\\["


def scan(path: Path, context: Context) -> Collector:
    return _Scanner(path, context).run()


class _Scanner:
    def __init__(self, path: Path, context: Context) -> None:
        self.out = Collector(context)
        self.files, self.nesting = Files(path, self.out), Nesting(self.out)
        self.displays = {_DISPLAY}  # and the author's own environments for mathematics
        self.openings: dict[str, str] = {}  # of the author's environments, which are not followed
        self.unknown = ""  # the command whose arguments may come next

    def run(self) -> Collector:
        while self.files.frames:
            self._obey_directives()
            cursor = self.files.cursor
            token = _TOKEN.match(cursor.text, cursor.position)
            if token is None:
                self.files.close()
                continue
            cursor.position = token.end()
            if token.lastgroup == "space":
                continue
            where, unknown, self.unknown = cursor.locate(token.start()), self.unknown, ""
            self.files.tokens.spend(1, where)
            self.files.start_token(token.start())
            try:
                self._read(token.lastgroup or "", token[0], where, unknown)
            except InputError as error:
                raise error.at(where) from None
            if self.out.current.scope:
                self.out.current.last_line = self.files.reported(cursor.locate(cursor.position - 1))[:2]
        self.out.finish()
        return self.out

    def _obey_directives(self) -> None:
        for directive in self.files.passed_directives():
            self.out.obey(directive, self.nesting.in_mathematics)

    def _read(self, kind: str, text: str, where: Location, unknown: str) -> None:
        nesting = self.nesting
        if kind == "paragraph":
            if not nesting.enclosed and not self.out.paper_context:
                nesting.inline = False
                self.out.end_sentence()
        elif kind == "sign":
            reported = self.files.reported(where)
            self.out.add(read_sign(text, reported) or Sign(text, (), reported))
        elif text in ("$", "$$", r"\(", r"\)", r"\[", r"\]"):
            self._math_shift(text, where)
        elif text == "{":
            self._brace(where, unknown)
        elif text == "}":
            self.unknown = nesting.close("{", where)
        elif kind == "command":
            self._command(text, where)
        elif kind == "mark" and nesting.in_mathematics and (self._is_in_ket() or (text == "," and self._is_in_list())):
            self.out.add(Formula(text, where))
        elif text == "&" or (kind == "mark" and nesting.in_mathematics):
            self.out.add(Gap(text, firm=True))
        elif nesting.in_mathematics or (kind == "other" and self._may_be_mathematics(text)):
            self.out.add(Formula(text, where))
        elif unknown and re.fullmatch(r"\*?(\[.*|.*\]\s*)?", text):
            self.unknown = unknown
        else:
            self.out.add_words(text)

    def _is_in_ket(self) -> bool:
        """Punctuation inside a ket or a bra parts nothing."""
        cursor, before = self.files.cursor, "".join(part.text for part in self.out.formula[-20:])
        is_in_ket = _OPEN_KET.search(before) and _KET_CLOSES.match(cursor.text, cursor.position)
        return bool(is_in_ket or (_OPEN_BRA.search(before) and _BRA_CLOSES.match(cursor.text, cursor.position)))

    def _is_in_list(self) -> bool:
        """Nor does a comma in a set, an interval or `diag(…)`, or between the names of `a, b \\in …`."""
        cursor, before = self.files.cursor, "".join(part.text for part in self.out.formula[-20:])
        items = self.out.current.items
        is_apart = bool(items) and isinstance(items[-1], Gap) and items[-1].text != "&"
        is_names = is_apart and _NAMES.fullmatch(before) and _MORE_NAMES.match(cursor.text, cursor.position)
        return bool(is_names or _OPEN_SET.search(before))

    def _may_be_mathematics(self, text: str) -> bool:
        """In running text too, a plus between pictures adds them, and a number next to one is a factor."""
        cursor, items = self.files.cursor, self.out.current.items
        follows = bool(items) and isinstance(items[-1], Picture) and text[0] not in ")!?"
        is_beside = follows or _PICTURE_AHEAD.match(cursor.text, cursor.position) or text[0] in "+×·⊗∘"
        return bool(is_beside and not _WORD.search(text) and not is_tag(text))

    def _math_shift(self, text: str, where: Location) -> None:
        nesting = self.nesting
        if text == "$$" and nesting.inline:
            self.out.add(Gap("$", firm=False))
        elif text == r"\]" or (text == "$$" and nesting.innermost == _DISPLAY):
            self._end(_DISPLAY, where)
        elif text in ("$$", r"\["):
            self._begin(_DISPLAY, where)
        else:
            nesting.inline = not nesting.inline
            if not nesting.enclosed:
                self.out.add(Gap("$", firm=False))

    def _may_show_picture(self, text: str, where: Location) -> bool:
        return bool(words.SHOWS_PICTURE.search(text) or words.SHOWS_PICTURE.search(self.files.expanded(text, where)))

    def _brace(self, where: Location, unknown: str) -> None:
        """An argument in a formula is kept whole, so that the `=` of a subscript is no sign."""
        cursor, start = self.files.cursor, self.files.cursor.position
        if self.nesting.in_mathematics:
            cursor.position -= 1
            text = cursor.group()
            if not self._may_show_picture(text, where):
                text = self.files.expanded(text, where)
                before = self.out.formula[-1].text.rstrip() if self.out.formula else ""
                if not before.endswith(("_", "^")) and (sign := read_sign(text, self.files.reported(where))):
                    self.out.add(sign)
                    return
                if before or "=" not in text:
                    self.out.add(Formula(f"{{{text}}}" if before or text.strip() else "", where))
                    return
            cursor.position = start
        self.nesting.open("{", where, unknown)

    def _command(self, command: str, where: Location) -> None:
        cursor = self.files.cursor
        self._watch_definitions(command, where)
        if command in words.EXPORTED:
            self._exported(command, where)
        elif command in RELATIONS:  # which the author may have redefined
            reported = self.files.reported(where)
            self.out.add(read_sign(self.files.expanded(command, where), reported) or Sign(command, (), reported))
        elif self.files.obey(command, where, self.nesting.may_end_unseen):
            return
        elif command in (r"\begingroup", r"\endgroup"):
            (self.nesting.open if command == r"\begingroup" else self.nesting.close)(r"\begingroup", where)
        elif command in (r"\bgroup", r"\egroup"):
            (self.nesting.open if command == r"\bgroup" else self.nesting.close)("{", where)
        elif words.ASSIGNMENT.match(cursor.text, cursor.position):
            cursor.match(words.ASSIGNMENT)
            self.out.ledger.record(Fate.UNPRINTED, self.files.trail())
        elif command in words.OTHER_DIAGRAMS:
            cursor.match(_BEFORE_GROUP)
            self.files.arguments(1)
            self._other_diagram(command, where)
        elif command in (r"\begin", r"\end"):
            (self._begin if command == r"\begin" else self._end)(cursor.argument().strip(), where)
        elif command in (*STACKERS, LONG_EQUALS):
            self._stacked(command, where)
        elif command in words.BOXES or command in words.PROSE:
            self._box(command, where)
        elif command == r"\tikz":
            given = cursor.optional() or ""
            body = cursor.group() if cursor.peek() == "{" else cursor.statement()
            self._picture(Cursor.pinned(f"[{given}]{body}", where), where)
        elif command == r"\includegraphics":
            problem = f"the image {quoted(self.files.arguments(1)[-1])} is not TikZ source, so it cannot be read."
            self.out.add(Picture(self.files.reported(where), None, InputError(problem)))
        elif command in (r"\newenvironment", r"\renewenvironment"):
            name, *_, opening, _ = self.files.arguments(3)
            self.displays |= {name} if words.OPENS_DISPLAY.search(opening) else set()
            self.openings[name] = opening
        elif command in (r"\ket", r"\bra") and self.nesting.in_mathematics and cursor.peek() in ("+", "-"):
            self.out.add(Formula(f"{command}{{{cursor.argument()}}}", where))
        elif command == r"\label":
            label = cursor.argument()
            self.out.current.label = self.out.current.label or label * self.nesting.enclosed
        elif words.UNKNOWN_SIGN.fullmatch(command):
            self.out.add(Sign(command, (), self.files.reported(where)))
        elif not self._spacing(command, where):
            self.nesting.inline |= command in words.MATHEMATICAL and not self.nesting.enclosed
            if self.nesting.in_mathematics:
                self.out.add(Formula(command + " ", where))
            else:
                self.out.end_passage()
                self.unknown = command

    def _watch_definitions(self, command: str, where: Location) -> None:
        """Where a macro may change in a way that is not followed, its old definition no longer counts."""
        cursor, macro = self.files.cursor, self.out.context.sheet.macros.get(command)
        self.files.tokens.spend(len(macro.body) // 50 if macro else 0, where)
        found = words.UNFOLLOWED.match(cursor.text, cursor.position - len(command))
        changed = (
            [found[1]] if found else words.DEFINITION.findall(macro.body) if macro and not is_followed(macro) else []
        )
        if names := set(COMMAND.findall("".join(changed))):
            self.files.tokens.spend(len(names) * len(self.nesting.groups), where)
            self.nesting.unsettle(names)

    def _other_diagram(self, name: str, where: Location) -> None:
        problem = f"a diagram in {quoted(name)} cannot be read. Draw it as a tikzpicture."
        self.out.add(Picture(self.files.reported(where), None, InputError(problem)))

    def _spacing(self, command: str, where: Location) -> bool:
        """Whether the command shows nothing but, at most, some space."""
        cursor = self.files.cursor
        if command in words.LOOSE_GAPS or command in words.FIRM_GAPS:
            if command == r"\hspace" or (command == "\\\\" and cursor.text.startswith(("[", "*"), cursor.position)):
                self.files.arguments(command == r"\hspace")
            self.out.add(Gap(command, firm=command in words.FIRM_GAPS))
        elif command in words.KERNS and cursor.match(words.LENGTH):
            self.out.add(Gap(command, firm=False))
        elif command == r"\color":
            if self.files.arguments(1)[-1].strip() == "white":
                self.out.add(Formula(r" \color{white} ", where))
        elif command in words.UNSEEN:
            given = self.files.arguments(words.UNSEEN[command])
            is_remark = command == r"\tag" and not self._may_show_picture(given[-1], where)
            self.out.current.tags += given[-1:] * is_remark
            if is_remark or command.endswith("phantom"):
                self.out.ledger.record(Fate.UNPRINTED, self.files.trail())
        elif command in words.SILENT:
            if command in (r"\left", r"\right"):
                cursor.take(".")
            if self.out.formula:
                self.out.add(Formula(f" {command} " if len(command) == 2 else " ", where))
        else:
            return False
        return True

    def _begin(self, name: str, where: Location) -> None:
        is_display = name in self.displays or (name not in words.LAYOUTS and bool(words.DISPLAYS.fullmatch(name[:100])))
        if name == "tikzpicture":
            self._picture(picture_body(self.files.cursor, where), where)
        elif name in words.OTHER_DIAGRAMS:
            cursor, closer = self.files.cursor, f"\\end{{{name}}}"
            end = cursor.text.find(closer, cursor.position)
            if end < 0 and self.files.frames[-1].is_file:
                raise InputError(f"this diagram is never closed. Add `{closer}`.")
            cursor.position = max(cursor.position, end)
            self._other_diagram(name, where)
        elif name == "document":
            self.files.in_preamble = False
            self.out.in_preamble = self.out.in_preamble or len(self.out.context.sheet.written)
        elif self.nesting.in_mathematics and (matrix := self._matrix(name, where)):
            self.out.add(Formula(matrix, where))
        else:
            if self.nesting.in_mathematics and not is_display and name not in words.LAYOUTS:
                self.out.add(Formula(f"\\begin{{{name}}}", where))
            elif name not in words.LAYOUTS:
                self.out.end_passage()
            if not is_display or name in words.ENVIRONMENT_ARGUMENTS:
                self.files.arguments(words.ENVIRONMENT_ARGUMENTS.get(name, 0))
            if is_display and not self.nesting.enclosed:
                self.out.display = self.out.marks(), len(self.out.passages)
            self.nesting.open(name, where)
            self.nesting.enclosed |= is_display
            self.files.unsettle_all_in(self.openings.get(name, ""), where)

    def _matrix(self, name: str, where: Location) -> str:
        """All of a matrix that holds no picture and no sign, so that its `&` and `\\\\` part no equations."""
        cursor, closer = self.files.cursor, f"\\end{{{name}}}"
        before = "".join(part.text for part in self.out.formula[-3:]).rstrip()
        if not (name.endswith(("matrix", "matrix*")) or (name == "array" and before.endswith(("(", "[")))):
            return ""
        body, found, _ = cursor.text[cursor.position : cursor.position + _LONGEST_MATRIX].partition(closer)
        if not found or "=" in body or f"\\begin{{{name}}}" in body or self._may_show_picture(body, where):
            return ""
        cursor.position += len(body) + len(closer)
        return f"\\begin{{{name}}}" + words.ROW_BREAK.sub(r"\\cr ", self.files.expanded(body, where)) + closer

    def _end(self, name: str, where: Location) -> None:
        if name == "document":
            self.files.leave_file()
            return
        self.nesting.close(name, where)
        if not self.nesting.enclosed:
            self.out.end_display()
        if name in words.OTHER_DIAGRAMS:
            return
        if name == "minipage":
            self.out.add(Gap(name, firm=True))
        elif name not in words.LAYOUTS and self.nesting.in_mathematics:
            self.out.add(Formula(f"\\end{{{name}}}", where))
        elif name not in words.LAYOUTS:
            self.out.end_passage(where)

    def _picture(self, body: Cursor, where: Location) -> None:
        self._obey_directives()
        reported = self.files.reported(where)
        self.out.add_picture(body, where, reported if reported != where else None)

    def _exported(self, command: str, where: Location) -> None:
        """The picture that both macros end with is read as any group is."""
        if command == r"\deczxnext":
            relation, rules = self.files.arguments(2)[-2:]
            sign = read_sign(relation, where) or Sign(relation, (), where)
            self.out.add(sign._replace(remarks=(rules,), where=self.files.reported(where)))

    def _stacked(self, command: str, where: Location) -> None:
        cursor = self.files.cursor
        if command == LONG_EQUALS:
            text = f"{command}[{cursor.optional() or ''}]{{{cursor.argument()}}}"
        else:
            text = f"{command}{{{cursor.argument()}}}"
            cursor.take("&")
            start, base = cursor.position, cursor.argument()
            if self._may_show_picture(base, where):
                cursor.position = start
            else:
                text += f"{{{base}}}"
        text = self.files.expanded(text, where)
        self.out.add(read_sign(text, self.files.reported(where)) or Formula(text, where))

    def _box(self, command: str, where: Location) -> None:
        cursor, nesting = self.files.cursor, self.nesting
        sizes = self.files.arguments(words.BOXES.get(command, 0)) + self.files.arguments(0)
        if cursor.peek() != "{":
            return
        start, text = cursor.position, cursor.group()
        is_prose = command in (*words.PROSE, r"\mbox", r"\hbox") and not self._may_show_picture(text, where)
        if is_prose and nesting.in_mathematics and not read_sign(text, where):
            space = [Gap("", firm=True)] * (text != text.strip() or command.endswith("intertext"))
            items: list[Item] = [*space, Formula(f"\\text{{{text}}}" if text.strip(" .,;") else "", where), *space]
            for item in items:
                self.out.add(item)
            return
        cursor.position = start + 1
        sizes = [self.files.expanded(size, where) for size in sizes]
        turns = command != r"\raisebox" and any(words.TURNING.search(size) for size in sizes)
        alters = turns or (command == r"\textcolor" and "white" in map(str.strip, sizes))
        if alters:
            self.out.add(Formula(f" {command} ", where))
        nesting.open("{", where, command if alters else "")
        nesting.enclosed, nesting.inline = nesting.in_mathematics or command == r"\ensuremath", False
