"""Finds certificate files and reads their JSON, strictly and within limits."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from ..exact.errors import InputError, Location
from ..exact.expr import brief
from ..formats.table import holds_claims
from ..formats.text import read_text
from ..kernel.checker import InvalidCertificate

MAX_BYTES = 128_000_000
MAX_NESTING = 32
MAX_MEMORY = 1_400_000_000
# At most this many bytes of memory are taken by an object, a list, a further item of either, and a key.
_COSTS = {b"{": 140, b"[": 90, b",": 65, b":": 170}
_CHUNK = 1 << 20

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},:'))
_ONE_KIND_OF_BRACKET = bytes.maketrans(b"{}", b"[]")


def find_certificates(paths: Iterable[Path]) -> list[Path]:
    """The files named, and every `.json` in or below the folders named, each once."""
    found: dict[str, Path] = {}
    for path in paths:
        for file in _json_below(path) if path.is_dir() else [path]:
            found.setdefault(os.path.abspath(file), file)
    return list(found.values())


def _json_below(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> NoReturn:
        raise error

    files = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        # Editors, notebooks and macOS leave hidden copies behind.
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if name.lower().endswith(".json") and not name.startswith(".")]
    return sorted(files, key=_natural_order)


def _natural_order(path: Path) -> list[int | str]:
    """Puts `chain.2` before `chain.10`."""
    return [int(part) if k % 2 else part for k, part in enumerate(re.split(r"([0-9]+)", path.as_posix()))]


def read_certificate(path: Path) -> Any:
    return parse_certificate(read_text(path, max_bytes=MAX_BYTES), str(path))


def parse_certificate(text: str, file: str) -> Any:
    """Raises InputError for what is not JSON or is past a limit, and InvalidCertificate for ambiguous JSON."""
    _require_within_limits(text, Location(file, 1, 1))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=_inexact, parse_constant=_inexact)
    except json.JSONDecodeError as error:
        advice = "Write it again with `deczx prove --out`."
        if holds_claims(file):
            advice = "Decide its claims with `deczx prove`, or name it after --against."
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        where = Location(file, error.lineno, error.colno)
        raise InputError(f"this is not a certificate: it is not JSON ({cause}). {advice}", where) from None
    except InvalidCertificate:
        raise
    except ValueError:
        raise InvalidCertificate("the file: an integer has thousands of digits, and so numbers no vertex") from None


def _require_within_limits(text: str, where: Location) -> None:
    structure = _structure(text)
    if _memory(text, structure) > MAX_MEMORY:
        raise InputError(
            f"this certificate is past the limit of {MAX_MEMORY // 10**6:,} MB once read. Split the claim.", where
        )
    brackets = structure.translate(_ONE_KIND_OF_BRACKET, b",:")
    for _ in range(MAX_NESTING):
        brackets = brackets.replace(b"[]", b"")
    # A file that was cut short leaves a few brackets open, and the JSON parser says where.
    if b"[]" in brackets or brackets.count(b"[") > MAX_NESTING:
        raise InputError(
            f"this file nests past the limit of {MAX_NESTING} levels, so it is not a certificate. "
            "Write it again with `deczx prove --out`.",
            where,
        )


def is_too_large(text: str) -> bool:
    """Whether a certificate with this text would be refused."""
    could_be = len(text) * max(_COSTS.values()) > MAX_MEMORY
    return len(text) > MAX_BYTES or (could_be and _memory(text, _structure(text)) > MAX_MEMORY)


def _memory(text: str, structure: bytes) -> int:
    # One character outside ASCII can make Python store them all in four bytes, in the text and again in its strings.
    characters = len(text) * (0 if text.isascii() else 8)
    return characters + sum(cost * structure.count(mark) for mark, cost in _COSTS.items())


def _structure(text: str) -> bytes:
    """The brackets, commas and colons that stand outside strings."""
    data = text.encode("utf-8", "replace")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Dropping adjacent quotes keeps every other mark on its side of the quotes, and leaves little to split.
    data = data.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    outside, in_string = [], 0
    for start in range(0, len(data), _CHUNK):
        pieces = data[start : start + _CHUNK].split(b'"')
        outside.append(b"".join(pieces[in_string::2]))
        in_string = (in_string + len(pieces) - 1) % 2
    return b"".join(outside)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InvalidCertificate(f"the file: the key {brief(key)} appears twice in one object")
            seen.add(key)
    return record


def _inexact(text: str) -> NoReturn:
    raise InvalidCertificate(f"the file: {brief(text)} is a float, and a certificate holds only exact numbers")
