"""The input formats. A new one is a folder beside this file, and a row here.

The folder exports one or both of two functions, and imports neither this table nor `dzx`, which reads every other file:

    read_request(request, scope) -> Figure       for a file that holds one diagram, or one chain of equations
    read_document(path, scope) -> list[Entry]    for a file that holds any number of claims
"""

from __future__ import annotations

import os
from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class Format(NamedTuple):
    folder: str
    suffixes: tuple[str, ...]  # of the files that the commands take
    function: str = ""  # by which a `.dzx` file names a figure, as in `tikz("file.tikz")`
    usage: str = ""  # of that function
    flags: tuple[str, ...] = ()  # words that may follow the file's name there
    has_styles: bool = False
    is_document: bool = False

    @property
    def reader(self) -> ModuleType:
        """Loaded on first use: a small proof needs none of them."""
        return import_module(f".{self.folder}", __package__)


FORMATS = (
    Format("tex", (".tex", ".ltx"), is_document=True),
    Format(
        "tikz",
        (".tikz",),
        function="tikz",
        usage='Write `tikz("file.tikz")`, or add any of `upward`, `styles = "file.tikzstyles"`, '
        '`"style name" = green`.',
        flags=("upward",),
        has_styles=True,
    ),
    Format(
        "pyzx",
        (),
        function="pyzx",
        usage='Write `pyzx("file.json")` or `pyzx("file.json", quantum)`.',
        flags=("quantum",),
    ),
    Format(
        "zxlive",
        (".zxp", ".zxr"),
        function="zxlive",
        usage='Write `zxlive("proof.zxp")` or `zxlive("proof.zxp", exact)`.',
        flags=("exact",),
        is_document=True,
    ),
)

CLAIMS_SUFFIX = ".dzx"
FILE_READERS = {row.function: row for row in FORMATS if row.function}


def format_of(path: str | os.PathLike[str]) -> Format | None:
    name = os.fspath(path).lower()
    return next((row for row in FORMATS if name.endswith(row.suffixes)), None)


def is_document(path: str | os.PathLike[str]) -> bool:
    row = format_of(path)
    return row is not None and row.is_document


def is_figure(path: str | os.PathLike[str]) -> bool:
    row = format_of(path)
    return row is not None and not row.is_document


def holds_claims(path: str | os.PathLike[str]) -> bool:
    return os.fspath(path).lower().endswith(CLAIMS_SUFFIX) or format_of(path) is not None
