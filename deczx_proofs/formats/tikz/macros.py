"""The author's own macros, as far as they are plain substitution."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ...exact.errors import InputError, Location
from .limits import MAX_LABEL_CHARACTERS, MAX_NESTING, Budget, require_shallow
from .source import COMMAND, Cursor, quoted

_NEW_COMMAND = {r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand"}
_DEF = {r"\def", r"\gdef", r"\edef", r"\xdef"}
_DOCUMENT_COMMAND = {rf"\{verb}DocumentCommand" for verb in ("New", "Renew", "Provide", "Declare")}
DEFINERS = _NEW_COMMAND | _DEF | _DOCUMENT_COMMAND | {r"\let"}

_PARAMETER_TEXT = re.compile(r"[^{]*")
_PARAMETER = re.compile(r"\\.|#(#|[1-9])", re.DOTALL)


class Macro(NamedTuple):
    arity: int
    default: str | None  # of the first argument, which is then optional
    body: str
    is_settled: bool = True  # or else TeX may have another definition in force

    def called(self, cursor: Cursor) -> str:
        """The body, with the arguments that follow the cursor put in."""
        arguments = []
        if self.default is not None:
            given = cursor.optional()
            arguments.append(self.default if given is None else given)
        arguments += [cursor.argument() for _ in range(self.arity - len(arguments))]
        growth = self.body.count("#") * max(map(len, arguments), default=0)
        Budget(100 * MAX_LABEL_CHARACTERS, "characters from one macro").spend(growth, cursor.locate(cursor.position))

        def fill(found: re.Match[str]) -> str:
            if found[1] is None:
                return _closed(found[0]) if found[0][1].isspace() else found[0]
            return _closed(arguments[int(found[1]) - 1]) if found[1] != "#" and int(found[1]) <= self.arity else "#"

        return _closed(_PARAMETER.sub(fill, re.sub(r"(\\[A-Za-z]+)#", r"\1 #", self.body)))


def _closed(text: str) -> str:
    """So that a command at the end does not run into the letters that follow."""
    return text + " " if re.search(r"\\[A-Za-z]+\Z", text[-100:]) else text


class Macros(dict[str, Macro]):
    def define(self, definer: str, cursor: Cursor, is_certain: bool = True) -> None:
        """Read the definition after `definer`. A macro with delimited arguments stays unknown."""
        cursor.take("*")
        name = cursor.argument().strip()
        macro: Macro | None
        if definer == r"\let":
            cursor.take("=")
            meaning = cursor.argument()
            macro = self.get(meaning, Macro(0, None, meaning))
        elif definer in _NEW_COMMAND:
            arity = (cursor.optional() or "0").strip()
            macro = Macro(int(arity) if re.fullmatch("[0-9]", arity) else 0, cursor.optional(), cursor.argument())
        else:
            pattern = cursor.match(_PARAMETER_TEXT)[0] if definer in _DEF else cursor.group()  # type: ignore[index]
            pattern, body = "".join(pattern.split()), cursor.group()
            if definer in (r"\edef", r"\xdef"):
                with suppress(InputError):
                    body = self.expanded(body, cursor.locate(cursor.position))
            arity_of = {"#1#2#3#4#5#6#7#8#9"[: 2 * k] if definer in _DEF else "m" * k: k for k in range(10)}
            macro = Macro(arity_of[pattern], None, body) if pattern in arity_of else None
        if definer.lower().startswith(r"\provide") and name in self:
            return
        if macro is None or "dots" in name:  # an ellipsis is told by its name
            self.pop(name, None)
            return
        self[name] = macro if is_certain or self.get(name, macro) == macro else macro._replace(is_settled=False)
        # Macros that wrap or swap LaTeX's own, as \let\oldsqrt\sqrt prepares to, keep LaTeX's meaning.
        for member in self._circle(name):
            del self[member]

    def _circle(self, name: str) -> list[str]:
        """The macros by way of which `name` uses itself, if a short search finds any."""
        routes, seen = [[name]], {name}
        for route in routes:
            used = dict.fromkeys(COMMAND.findall(self[route[-1]].body[:1000]))
            if name in used:
                return route
            routes += [[*route, other] for other in used if other in self and other not in seen]
            del routes[MAX_NESTING:]
            seen.update(used)
        return []

    def unsettle(self, names: Iterable[str]) -> None:
        self.update({name: self[name]._replace(is_settled=False) for name in names if name in self})

    def expanded(self, text: str, where: Location) -> str:
        budget = Budget(MAX_LABEL_CHARACTERS, "characters in a label")
        budget.spend(len(text), where)
        depth = 0
        while self and any(name in self for name in COMMAND.findall(text)):
            require_shallow(depth := depth + 1, "macros", where)
            cursor, pieces = Cursor.pinned(text, where), []
            while found := COMMAND.search(text, cursor.position):
                pieces.append(text[cursor.position : found.start()])
                cursor.position = found.end()
                if found[0] in self and not self[found[0]].is_settled:
                    raise InputError(f"only TeX can tell which definition of {quoted(found[0])} holds here. Keep one.")
                pieces.append(" " + self[found[0]].called(cursor) if found[0] in self else found[0])
                budget.spend(len(pieces[-1]) * (found[0] in self), where)
            text = "".join(pieces) + text[cursor.position :]
        return text
