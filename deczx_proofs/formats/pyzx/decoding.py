"""Decodes the JSON that PyZX and ZXLive write."""

from __future__ import annotations

import json
from typing import Any

from ...exact.errors import InputError, Location


def decode(text: str, file: str) -> Any:
    try:
        record = json.loads(text, object_pairs_hook=_without_repeats)
        # json.dump(graph.to_json(), file) wraps the record in a string.
        return json.loads(record, object_pairs_hook=_without_repeats) if isinstance(record, str) else record
    except json.JSONDecodeError as error:
        where = Location(file, error.lineno, error.colno)
        raise InputError(f"this is not JSON ({error.msg}). Save the graph again from PyZX or ZXLive.", where) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("this file nests too deeply, or has too long an integer, to be a PyZX graph.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f'the key "{key[:40]}" is given twice in one object. Remove one.')
        record[key] = value
    return record
