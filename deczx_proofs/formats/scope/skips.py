"""Why an equation is skipped, in a form that can be grouped and acted on."""

from __future__ import annotations

import re

from ...exact.errors import InputError, Location
from .conventions import Convention
from .reading import Entry

_PLACES = re.compile(r"\A(?:.*?:\d+:\d+: )*(?:(?:node \(.*?\)|the (?:node|point) at .*?): )?")
_NODES = re.compile(r"(?<=node )\([^()]*\)|(?<= at )\([^()]*\)")
_PARTICULARS = re.compile(rf"`[^`]*`|{_NODES.pattern}|\d+")
_STYLE_ADVICE = re.compile(r'`--style (?!NAME=)"?([^`]+)=(\w+)"?`')
_LINE_ADVICE = re.compile(
    r"`(?:% deczx: |--)?((?:let|angle|bit|prob|weight|assume) [^`]+|upward|embed"
    rf"|{Convention.EMPHASIS}|{Convention.DRAWN_ONCE})`"
)


class Skip(InputError):
    """`cause` names no place, so that like skips share it. `setting` is a line of settings that would settle it."""

    def __init__(self, message: str, where: Location | None = None, cause: str = "", setting: str = "") -> None:
        super().__init__(message, where)
        self.cause, self.setting = cause, setting

    def at(self, where: Location | None) -> Skip:
        return self if self.where else Skip(self.message, where, self.cause, self.setting)


class NoEquation(InputError):
    """A fault only if no other file of the run has one."""


def skipped(name: str, where: Location, error: Exception) -> Entry:
    reason = re.sub(rf"\A{re.escape(where.file)}:{where.line}:\d+: ", "", str(error))
    cause, setting = (error.cause, error.setting) if isinstance(error, Skip) else ("", "")
    setting = setting or _advised_setting(reason)
    cause = cause or (_NODES if setting else _PARTICULARS).sub("…", gist(reason))
    return Entry(name, where, reason=reason, cause=cause, setting=setting)


def gist(reason: str) -> str:
    """Its first sentence, without the places before it."""
    return _PLACES.sub("", reason, count=1).split(". ")[0].rstrip(".")


def _advised_setting(reason: str) -> str:
    """A message that advises an option or a declaration has named the line already."""
    if style := _STYLE_ADVICE.search(reason):
        return f"style {style[1]} = {style[2]}" + "  # if that is what it means" * (style[2] != "MEANING")
    return found[1] if (found := _LINE_ADVICE.search(reason)) else ""
