"""What an expression can stand for."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from ...diagram.diagram import Diagram
from ...exact.errors import Location
from ...exact.expr import Expr
from ...families.build import SORTS
from ...families.terms import DIAGRAM, Term

Value: TypeAlias = "Expr | Diagram | Term | list[Argument]"

CLOSER = {"(": ")", "[": "]"}
DIAGRAM_ROLES = ("diagram", "")


class Argument(NamedTuple):
    """An argument of a built-in, or an item of a list."""

    value: Value
    where: Location


class Bracket(NamedTuple):
    """An open bracket: of a call to `function`, of a group, or else of a list."""

    at: int
    function: str
    is_group: bool
    items: list[tuple[Value, int]]  # the finished ones, each with its first token


class Citation(NamedTuple):
    """A rule's name, or "lemma NAME"."""

    text: str
    where: Location


class Link(NamedTuple):
    """One relation of a chain."""

    lhs: Diagram | Term
    relation: str
    rhs: Diagram | Term
    citations: list[Citation]
    where: Location


def is_diagram(value: Value) -> bool:
    return isinstance(value, Diagram) or (isinstance(value, Term) and value.sort == DIAGRAM)


def kind_of(value: Value) -> str:
    if isinstance(value, Term):
        return SORTS[value.sort]
    if isinstance(value, Expr | list):
        return "a number" if isinstance(value, Expr) else "a list"
    return "a decohered diagram" if value.is_decohered else "a discard ZX diagram"
