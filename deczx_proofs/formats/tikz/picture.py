"""Reads the commands of a tikzpicture into a Drawing."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction

from ...exact.errors import InputError, Location
from .coordinates import ONE, Frame, number
from .doubts import refuse_doubtful
from .drawing import Drawing
from .geometry import scaling
from .limits import MAX_EXPANDED_CHARACTERS, MAX_PICTURE_ITEMS, Budget, require_shallow
from .looks import SWITCHES, Look
from .paths import PathReader
from .setting import Canvas, Setting
from .shapes import Guess
from .source import COMMAND, Cursor, Option, options, quoted, split, unbraced
from .styles import SETTERS, Stylesheet

# For each command that starts a path: its options, and its first operation.
PATHS: dict[str, tuple[list[Option], str]] = {
    r"\node": ([], "node"),
    r"\coordinate": ([], "coordinate"),
    r"\path": ([], ""),
    r"\useasboundingbox": ([], ""),
    r"\draw": ([("draw", None)], ""),
    r"\fill": ([("fill", None)], ""),
    r"\filldraw": ([("fill", None), ("draw", None)], ""),
}
ENVIRONMENTS = ("scope", "pgfonlayer")
_TEX_STEPS = 32  # TeX counts in binary, and prints five decimals
_AROUND_COMMANDS = re.compile(f"({COMMAND.pattern})", re.DOTALL)
_FOREACH = re.compile(r"((?:\\[A-Za-z]+[\s/]*)+)in\b")


def read_picture(body: Cursor, sheet: Stylesheet, where: Location, paper: Budget | None) -> Drawing:
    """`body` holds what stands between \\begin{tikzpicture} and its \\end."""
    canvas = read_canvas(body, sheet, where, paper, Guess())
    refuse_doubtful(canvas, lambda guess: read_canvas(body, sheet, where, paper, guess).drawing)
    return canvas.drawing


def read_canvas(body: Cursor, sheet: Stylesheet, where: Location, paper: Budget | None, guess: Guess) -> Canvas:
    """The picture as TeX draws it if the guess is right."""
    body = body.part(body.position, len(body.text))
    budget = Budget(MAX_PICTURE_ITEMS, "commands, nodes and segments in one picture", paper)
    canvas = Canvas(Drawing(where), budget, guess)
    setting = Setting(canvas, sheet.copy(), Frame(canvas.named), Look())
    try:
        setting = setting.set(sheet.lasting, where)
        setting = _normalised(setting.for_scope(setting.every("picture") + options(body.optional()), where))
    except InputError as error:
        raise error.at(where) from None
    _Commands(body, setting).run()
    return canvas


def _normalised(setting: Setting) -> Setting:
    """A picture that is scaled down is measured in its own units, in which its author placed the nodes."""
    frame, canvas = setting.frame, setting.canvas
    steps = abs(frame.transform.across.z * frame.units.x), abs(frame.transform.up.z * frame.units.y)
    unit = min(ONE, max(Fraction(1, 100), Fraction(max(steps)).limit_denominator(10_000)))
    canvas.drawing.unit = unit
    if setting.line.inked("transform shape") in (None, "false"):
        canvas.drawing.shrink = float(1 / unit)
    return replace(setting, frame=replace(frame, transform=scaling(1 / unit, 1 / unit).after(frame.transform)))


class _Commands:
    def __init__(self, body: Cursor, setting: Setting) -> None:
        self.cursors = [body]
        self.setting = setting
        self.open: list[tuple[str, Setting, Location]] = []
        self.characters = Budget(MAX_EXPANDED_CHARACTERS, "characters from loops and macros in one picture")

    def run(self) -> None:
        while self.cursors:
            cursor = self.cursors[-1]
            if not cursor.peek():
                self.cursors.pop()
                continue
            where = cursor.where
            self.setting.canvas.budget.spend(1, where)
            require_shallow(max(len(self.open), len(self.cursors)), "scopes, loops and macros", where)
            try:
                self._next(cursor, where)
            except InputError as error:
                raise error.at(where) from None
        if self.open:
            raise InputError(f"this {self.open[-1][0]} is never closed. Close it.", self.open[-1][2])

    def _next(self, cursor: Cursor, where: Location) -> None:
        if cursor.take("{"):
            if cursor.peek() == "[":
                raise InputError("options after `{` count only if the scopes library is loaded. Use \\begin{scope}.")
            self.open.append(("group", self.setting, where))
        elif cursor.take("}"):
            self._leave("group")
        elif command := cursor.match(COMMAND):
            self._command(command[0], cursor, where)
        elif not cursor.take(";"):
            raise InputError(f"{cursor.upcoming()} is not a TikZ command. Check for a missing `\\` or a stray `;`.")

    def _command(self, command: str, cursor: Cursor, where: Location) -> None:
        sheet = self.setting.sheet
        if command in PATHS:
            given, operation = PATHS[command]
            PathReader(self._with_macros(cursor, where), self.setting, given, where).read(operation)
        elif command == r"\begin":
            self._begin(cursor, where)
        elif command == r"\end":
            self._leave(cursor.argument())
        elif command == r"\foreach":
            self._push(self._unrolled(cursor, where), where)
        elif command in SETTERS:
            self.setting = replace(self.setting, sheet=sheet.copy())
            self.setting = self.setting.set(self.setting.sheet.set(command, cursor), where)
        elif command in sheet.macros and sheet.macros[command].is_settled:
            self._push(sheet.macros[command].called(cursor), where)
        elif command[1:] not in SWITCHES:
            raise InputError(
                f"the command {quoted(command)} is not understood, and it may change what the picture shows. Draw with "
                f"\\node, \\coordinate and \\draw."
            )

    def _with_macros(self, cursor: Cursor, where: Location) -> Cursor:
        """The cursor itself, unless the path uses macros, as in `\\def\\gap{1.5}`."""
        macros, start = self.setting.sheet.macros, cursor.position
        if not macros:
            return cursor
        text = macros.expanded(cursor.statement(), where)
        self.characters.spend(len(text), where)
        return (
            cursor.part(start, cursor.position) if cursor.text.startswith(text, start) else Cursor.pinned(text, where)
        )

    def _push(self, text: str, where: Location) -> None:
        self.characters.spend(len(text), where)
        self.cursors.append(Cursor.pinned(text, where))

    def _begin(self, cursor: Cursor, where: Location) -> None:
        name = cursor.argument()
        if name not in ENVIRONMENTS:
            raise InputError(f"the environment {quoted(name)} is not understood inside a picture. Remove it.")
        self.open.append((name, self.setting, where))
        if name == "scope":
            self.setting = self.setting.for_scope(options(cursor.optional()), where)
        else:
            self.setting = self.setting.on_layer(cursor.argument())

    def _leave(self, name: str) -> None:
        if not self.open or self.open[-1][0] != name:
            raise InputError(f"this closes a {quoted(name)} that is not open here. Check the nesting.")
        self.setting = self.open.pop()[1]

    def _unrolled(self, cursor: Cursor, where: Location) -> str:
        header = cursor.match(_FOREACH)
        if not header or cursor.peek() != "{":
            raise InputError("only the plain form `\\foreach \\x in {1, 2, ..., 5}` is understood. Write it so.")
        names, values = COMMAND.findall(header[1]), self._values(cursor.group(), where)
        body = cursor.group() if cursor.peek() == "{" else cursor.statement()
        macros = self.setting.sheet.macros
        if any(name in macros and any(name in macro.body for macro in macros.values()) for name in names):
            raise InputError("a variable of this loop is also a macro that others use. Rename it.")
        rounds = []
        for value in values:
            parts = [unbraced(part) for part in value.split("/")] if len(names) > 1 else [unbraced(value)]
            bound = dict(zip(names, parts + parts[-1:] * len(names), strict=False))
            self.characters.spend(len(body) + len(value) * body.count("\\"), where)
            pieces = _AROUND_COMMANDS.split(body)
            rounds.append("{\\relax " + "".join(bound.get(piece, piece) for piece in pieces) + "}")
        return "".join(rounds)

    def _values(self, text: str, where: Location) -> list[str]:
        values: list[str] = []
        items = iter(split(self.setting.sheet.macros.expanded(text, where), ",", nesting="{}()"))
        written = 0  # since the last dots
        for item in items:
            if item != "...":
                values.append(item)
                written += 1
                continue
            if written < 1 + (written < len(values)):
                raise InputError("TikZ has no clear step for these dots. Write two values before them.")
            start, stop = number(values[-1]), number(next(items, ""))
            step = start - number(values[-2]) if len(values) > 1 else Fraction(1 if stop >= start else -1)
            if (step * _TEX_STEPS).denominator > 1 or (start * _TEX_STEPS).denominator > 1:
                raise InputError(
                    f"TeX rounds the step {float(step):g}, and may miss the last value. Count in whole numbers, or "
                    f"list the values."
                )
            written = 0
            count = max(0, (stop - start) // step) if step else MAX_PICTURE_ITEMS + 1
            self.setting.canvas.budget.spend(count, where)
            values += [f"{float(start + step * k):.10g}" for k in range(1, count + 1)]
        return values
