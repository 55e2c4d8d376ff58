"""Why an equation is skipped, in a form that can be grouped and acted on."""

from __future__ import annotations

import re

from ...exact.errors import InputError, Location
from .reading import Entry

_PLACES = re.compile(r"\A(?:.*?:\d+:\d+: )*(?:(?:node \(.*?\)|the (?:node|point) at .*?): )?")
_PARTICULARS = re.compile(r"`[^`]*`|(?<=node )\([^()]*\)|(?<= at )\([^()]*\)|\d+")


class Skip(InputError):
    """`cause` names no place, so that like skips share it. `setting` is a line of settings that would settle it."""

    def __init__(self, message: str, where: Location | None = None, cause: str = "", setting: str = "") -> None:
        super().__init__(message, where)
        self.cause, self.setting = cause, setting

    def at(self, where: Location | None) -> Skip:
        return self if self.where else Skip(self.message, where, self.cause, self.setting)


def skipped(name: str, where: Location, error: Exception) -> Entry:
    reason = str(error).removeprefix(f"{where}: ")
    cause, setting = (error.cause, error.setting) if isinstance(error, Skip) else ("", "")
    return Entry(name, where, reason=reason, cause=cause or _general_cause(reason), setting=setting)


def _general_cause(reason: str) -> str:
    """The first sentence, without what tells one case from the next."""
    return _PARTICULARS.sub("…", _PLACES.sub("", reason, count=1)).split(". ")[0].rstrip(".")
