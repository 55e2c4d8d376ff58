"""The codes in a JSON record, and checks of its types that say where one is wrong."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...exact.errors import InputError
from ...exact.expr import brief

VERSION = 2
BOUNDARY, Z, X, H_BOX, W_INPUT, W_OUTPUT, Z_BOX, DUMMY = 0, 1, 2, 3, 4, 5, 6, 99
PLAIN, HADAMARD = 1, 2

_KINDS = {int: "a whole number", list: "a list", dict: "an object", bool: "true or false"}
SAVE_AGAIN = "Save the graph again from PyZX or ZXLive."


def expect(value: Any, kind: type, what: str) -> Any:
    if not isinstance(value, (list, tuple) if kind is list else kind) or isinstance(value, bool) != (kind is bool):
        raise InputError(f"{what} must be {_KINDS[kind]}, and is {shown(value)}. {SAVE_AGAIN}")
    return value


def shown(value: Any) -> str:
    """Never looks inside a container, which may be huge or deep."""
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    return "missing" if value is None else f"`{brief(repr(value), 40)}`"


def flag(record: dict[str, Any], key: str) -> bool:
    return expect(record.get(key, False), bool, key)


def only_keys(record: Any, keys: str) -> None:
    """A key that is misspelt, or comes from a later PyZX, may carry meaning, so it is not skipped."""
    if unknown := expect(record, dict, "it").keys() - keys.split():
        raise InputError(f'the key "{brief(min(unknown))}" is unknown; the keys here are {", ".join(keys.split())}.')


@contextmanager
def inside(part: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{part}: {error.message}") from None
