"""Takes untrusted JSON apart. Whatever does not have the expected shape is rejected, with the reason."""

from __future__ import annotations

from functools import cache
from typing import Any, TypeVar

from ..exact.expr import brief

Json = dict[str, Any]  # an object whose values are still to be given a type, by `typed` or `list_of`
T = TypeVar("T")


class Rejected(ValueError):
    """A certificate is wrong at this place."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def fields(record: object, required: str, optional: str = "") -> Json:
    """`record`, if it is an object with these keys, given as words, and no others."""
    needed, allowed = _key_sets(required, optional)
    if not isinstance(record, dict) or not needed <= record.keys() <= allowed:
        found = brief(", ".join(map(str, record)), 120) if isinstance(record, dict) else brief(record)
        raise Rejected(f"expected an object with {', '.join(required.split())}; found {found}")
    return record


@cache
def _key_sets(required: str, optional: str) -> tuple[set[str], set[str]]:
    return set(required.split()), set(required.split() + optional.split())


def typed(value: object, kind: type[T]) -> T:
    if type(value) is not kind:
        raise Rejected(f"expected {kind.__name__}, found {brief(value)}")
    return value


def list_of(values: object, kind: type[T], length: int | None = None) -> list[T]:
    if type(values) is not list or not {kind}.issuperset(map(type, values)) or length not in (None, len(values)):
        raise Rejected(f"expected a list of {f'{length} ' if length else ''}{kind.__name__}, found {brief(values)}")
    return values
