"""The ways in which work stops short of a verdict."""

from __future__ import annotations

from typing import NamedTuple


class Location(NamedTuple):
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class InputError(ValueError):
    """The input is at fault. The message gives the cause and what to do."""

    def __init__(self, message: str, where: Location | None = None) -> None:
        super().__init__(message, where)
        self.message = message
        self.where = where

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message

    def at(self, where: Location | None) -> InputError:
        """Give this error a place, unless it already has a more precise one."""
        return self if self.where else type(self)(self.message, where)


class Undecided(Exception):
    """Neither yes nor no could be established. The message says why."""


class TooLarge(Undecided):
    """A number or a table outgrew a limit."""


class OutOfTime(Undecided):
    """The caller's time limit has passed."""


class Undefined(ArithmeticError):
    """A division by zero, or a root of a negative number."""


class SpecialPoint(ArithmeticError):
    """A function vanishes at the recorded point without being zero, so it has no sign near that point."""
