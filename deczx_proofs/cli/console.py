"""Standard output and standard error, whatever they are connected to."""

from __future__ import annotations

import codecs
import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TextIO

from ..exact.errors import InputError
from ..verdicts import STATUS_OF, Status, worst

LABEL_WIDTH = 10
_MAX_NAME_WIDTH = 28
_IN_ASCII = {"→": "->", "·": "*", "…": "...", "≠": "!=", "≤": "<=", "≥": ">=", "⊕": "xor", "×": "x", "−": "-"}
_GREEN, _RED, _YELLOW = 32, 31, 33
_COLOURS = {Status.HOLDS: _GREEN, Status.UNDECIDED: _YELLOW}
_ERASE_LINE = "\r\x1b[K"


def prepare_streams() -> None:
    """Let a terminal that is not UTF-8 show a stand-in for each character that it lacks."""
    codecs.register_error("deczx", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="deczx")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(character) or ascii(character)[1:-1] for character in missing), error.end


def printable(text: str) -> str:
    """Names come from files, and must not move the cursor or start a line of their own."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def complain(message: str) -> None:
    if sys.stderr is not None:
        prefix = _ERASE_LINE * _is_terminal(sys.stderr)
        print(prefix + "\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


def _show_status(status: str) -> None:
    columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
    print(_ERASE_LINE + printable(status)[: columns - 1], end="", file=sys.stderr, flush=True)


def error_text(error: InputError | OSError) -> str:
    if isinstance(error, InputError):
        return str(error) if error.where else f"deczx: {error}"
    return f"{error.filename or 'deczx'}: {error.strerror or error}."


def print_verbatim(text: str) -> None:
    """A file's content is UTF-8, whatever the terminal is."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    print(text, end="")


class Report:
    """One command's results: rows of text as they come, or one JSON object at the end."""

    def __init__(self, as_json: bool = False) -> None:
        self.as_json = as_json
        self._results: list[dict[str, Any]] = []
        self._answer: dict[str, Any] = {}
        self._additions: dict[str, list[Any]] = {}
        self._errors: list[dict[str, Any]] = []
        self._statuses: set[Status] = set()
        self._tally: dict[str, int] = {}
        self._name_width = 0
        self._in_colour = _is_terminal(sys.stdout) and not os.environ.get("NO_COLOR")
        self._shows_progress = False

    @property
    def status(self) -> Status:
        return worst(self._statuses)

    @property
    def complaints(self) -> list[str]:
        """The errors so far, each with its place."""
        return [f"{e['file']}:{e['line']}: {e['message']}" if "file" in e else e["message"] for e in self._errors]

    def expect(self, names: Iterable[str]) -> None:
        """Line up the column after these names."""
        self._name_width = min(max(map(len, names), default=0), _MAX_NAME_WIDTH)

    def say(self, line: str) -> None:
        if not self.as_json:
            self._erase_progress()
            print(printable(line), flush=True)

    def result(self, record: dict[str, Any], status: Status, label: str, name: str, lines: list[str]) -> None:
        """`record` is for scripts, and loses its Nones. The first of `lines` goes beside the name, the rest below."""
        self._statuses.add(status)
        self._tally[label] = self._tally.get(label, 0) + 1
        if self.as_json:
            self._results.append({key: value for key, value in record.items() if value is not None})
            return
        self._erase_progress()
        padded = f"{label:<{LABEL_WIDTH - 1}} "
        if self._in_colour:
            padded = f"\x1b[{_COLOURS.get(STATUS_OF[label], _RED)}m{padded}\x1b[0m"
        first, *rest = [*map(printable, lines)] or [""]
        row = f"{padded}{printable(name):<{self._name_width}}  {first}".rstrip()
        print(row, *(" " * LABEL_WIDTH + line for line in rest), sep="\n", flush=True)

    def answer(self, record: dict[str, Any], notes: Sequence[str], text: str) -> None:
        """For a command that computes one thing. Its notes are comments, so that the text can go into a `.dzx` file."""
        self._answer = record | ({"notes": notes} if notes else {})
        for line in [f"# {note}" for note in notes] + text.split("\n"):
            self.say(line)

    def add(self, key: str, records: list[Any]) -> None:
        """A list that stands beside the results in JSON, unless it is empty."""
        self._additions |= {key: records} if records else {}

    def error(self, error: InputError | OSError) -> None:
        self._statuses.add(Status.BAD_INPUT)
        if isinstance(error, InputError):
            record = {**(error.where._asdict() if error.where else {}), "message": error.message}
        else:
            record = {"message": error_text(error)}
        # The links of a chain share their diagrams, and so their faults.
        if record not in self._errors:
            self._errors.append(record)
            complain(error_text(error))

    def stop(self, reason: str) -> None:
        """The run ends with work left undone."""
        self._statuses.add(Status.UNDECIDED)
        self._errors.append({"message": reason})
        complain(f"deczx: {reason}.")

    def progress(self) -> Callable[[str], None] | None:
        """A function that shows a line of status until the next output, or None away from a terminal."""
        self._shows_progress = _is_terminal(sys.stderr)
        return _show_status if self._shows_progress else None

    def _erase_progress(self) -> None:
        if self._shows_progress:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)

    def summarise(self) -> None:
        if self._tally:
            counts = [f"{count:,} {label}" for label, count in self._tally.items()]
            self.say("")
            self.say(", ".join(counts + [f"{len(self._errors):,} with an error"] * bool(self._errors)))

    def close(self) -> None:
        self._erase_progress()
        if self.as_json:
            whole = (self._answer or {"results": self._results}) | self._additions
            print(json.dumps(whole | ({"errors": self._errors} if self._errors else {}), indent=2))
