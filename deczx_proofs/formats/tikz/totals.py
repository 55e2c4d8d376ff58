"""Sums and products over the members of a family, such as ∑ᵢ αᵢ. Until the family is known, each is a mere name."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...exact.errors import InputError, Location
from .labels import formula, read_number

_NAME = r"(?P<base>\\[A-Za-z]+|[^\W\d_])"
_END = r"(?=\Z|[-+)}])"
_DOTS = r"(?:\\[cl]?dots[bcm]?|\.\.\.|[…⋯])"
_TIMES = r"(?:\\cdot|\\times)?"
_FIRST, _LAST = r"_(?:1|\{1\})", r"(?P=base)_(?P<brace>\{)?(?P<last>[A-Za-z])(?(brace)\})"
_RANGE = r"_(?P<brace>\{)?(?P<index>[a-z])(?(brace)(?:=1)?\})(?:\^(?P<top>\{)?(?P<last>[A-Za-z])(?(top)\}))?"
_MEMBER = rf"\s*{_NAME}_(?:(?P=index)|\{{(?P=index)\}})"
_FORMS = (
    ("sum", re.compile(rf"\\sum{_RANGE}{_MEMBER}(?=(?:\\pi)?{_END})")),
    ("sum", re.compile(rf"\\sum(?P<last>)\s*{_NAME}_(?:[ij]|\{{[ij]\}})(?=(?:\\pi)?{_END})")),
    ("prod", re.compile(rf"\\prod{_RANGE}{_MEMBER}{_END}")),
    ("sum", re.compile(rf"(?:\A|(?<=[+(])){_NAME}{_FIRST}\+(?:(?P=base)_2\+)?{_DOTS}\+{_LAST}{_END}")),
    (
        "prod",
        re.compile(rf"(?:\A|(?<=[-+(])){_NAME}{_FIRST}{_TIMES}(?:(?P=base)_2{_TIMES})?{_DOTS}{_TIMES}{_LAST}{_END}"),
    ),
)
_TOTAL = re.compile(r"(sum|prod)_of_(\w+?)(?:_to_(\w))?")


class Total(NamedTuple):
    name: str
    op: str
    base: str
    last: str  # the last index, if it is written


def with_totals_named(text: str, where: Location) -> str:
    # A space that ends a command must stay only where a letter follows.
    named = squeezed = re.sub(r"\s+(?![A-Za-z])|(?<![A-Za-z\s])\s+", "", formula(text))
    for op, form in _FORMS:
        while found := form.search(named):
            name = f"{op}_of_{read_number(found['base'], where).name}" + f"_to_{found['last']}" * bool(found["last"])
            named = rf"{named[: found.start()]}\mathit{{{name}}}{named[found.end() :]}"
    return text if named == squeezed else named


def total_named(name: str) -> Total | None:
    found = _TOTAL.fullmatch(name)
    return found and Total(name, found[1], found[2], found[3] or "")


def require_no_total(names: Iterable[str], where: Location | None) -> None:
    if total := next(filter(None, map(total_named, sorted(names))), None):
        raise InputError(
            f"a label runs over `{total.base}`, and it is not clear which spiders that means. Draw dots between two "
            f"like parts with the indices 1 and n.",
            where,
        )
