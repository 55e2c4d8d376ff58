"""Has TeX set the author's own source of each equation, and makes a picture of each."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..exact.errors import InputError
from ..formats.scope import Original
from ..formats.text import read_text
from .document import preamble
from .templating import fill

_SECONDS, _SECONDS_EACH = 30, 2
_MOST_RUNS = 4
_PROGRAMS = ("pdflatex", "pdftoppm", "pdftocairo")
_DOTS_PER_POINT = 0.5  # in the rough picture that finds the ink
_MARGIN = 4  # points
_PAGE = re.compile(r"^deczx-start (\d+)$(.*?)^deczx-page \1$", re.MULTILINE | re.DOTALL)
_ERROR = re.compile(r"^! ?(.*)(?:\n[^\n]*?(\\[A-Za-z@]+) ?$)?", re.MULTILINE)
_BEGIN_DOCUMENT = re.compile(r"^[^%\n]*?(\\begin\s*\{document\})", re.MULTILINE)


class Typeset(NamedTuple):
    """A `complaint` says why there is no picture, or why it may not be as in the paper."""

    svg: str = ""
    width: float = 0  # points
    complaint: str = ""


def typeset(originals: Sequence[Original]) -> dict[Original, Typeset]:
    """Never raises for what TeX makes of the source."""
    if missing := [program for program in _PROGRAMS if shutil.which(program) is None]:
        return dict.fromkeys(originals, Typeset(complaint=f"{missing[0]} is not installed"))
    batches: dict[tuple[object, ...], dict[Original, None]] = {}
    for original in originals:
        batches.setdefault((original.folder, original.preamble), {})[original] = None
    results: dict[Original, Typeset] = {}
    for batch in map(list, batches.values()):
        for _ in range(_MOST_RUNS):
            found, culprit = _typeset_together(batch)
            results |= zip(batch, found, strict=True)
            if culprit is None or len(batch) == 1:
                break
            del batch[culprit]
    return results


def _text_of(part: str | Path) -> str:
    try:
        return read_text(part) if isinstance(part, Path) else part
    except InputError:
        return ""


def _own_preamble(original: Original) -> tuple[str, Path]:
    """That of the paper, if one is among the parts, and the folder that its paths start from."""
    for part in original.preamble:
        if isinstance(part, Path) and (found := _BEGIN_DOCUMENT.search(_text_of(part))):
            return found.string[: found.start(1)], part.parent
    return "", original.folder


def _document(originals: list[Original], own: str) -> str:
    parts = [_text_of(part) for part in originals[0].preamble]
    bodies = [("\n".join(map(_text_of, each.definitions)), each.source) for each in originals]
    styles = preamble().replace(r"\makeatother\endinput", "")
    return fill("originals.tex.j2", own_preamble=own, parts=[] if own else parts, styles=styles, bodies=bodies)


def _typeset_together(originals: list[Original]) -> tuple[list[Typeset], int | None]:
    """The pictures, and the position of the first source from which TeX did not recover."""
    with TemporaryDirectory(prefix="deczx-") as scratch:
        job = Path(scratch, "originals.tex")
        own, folder = _own_preamble(originals[0])
        job.write_text(_document(originals, own), encoding="utf-8")
        # The paper may be a stranger's, and the page is for others. So TeX runs no program, and keeps to its folder.
        limits = {"openin_any": "p", "openout_any": "p", "TEXMFOUTPUT": scratch, "MISSFONT_LOG": "0"}
        command = ["pdflatex", "-no-shell-escape", "-interaction=batchmode", f"-output-directory={scratch}", str(job)]
        seconds = _SECONDS + _SECONDS_EACH * len(originals)
        if _run(command, folder, seconds, limits | {"max_print_line": "1000"}) is None:
            return [Typeset(complaint=f"pdflatex did not finish in {seconds} s")] * len(originals), None
        log = ""
        with suppress(OSError):
            log = job.with_suffix(".log").read_text(errors="replace")
        pages = {int(found[1]): (page, found[2]) for page, found in enumerate(_PAGE.finditer(log), 1)}
        fatal = [error for error in _errors(log) if not re.match("Emergency stop|.*==> Fatal", error)][-1:]
        lost = Typeset(complaint=f"pdflatex failed: {''.join(fatal) or 'it made no page'}")
        pdf, places = job.with_suffix(".pdf"), range(len(originals))
        culprit = next((k for k in places if k not in pages), None) if "deczx-start 0" in log else None
        return [(_picture(pdf, *pages[k]) if k in pages else None) or lost for k in places], culprit


def _errors(log: str) -> list[str]:
    return [
        error[1].rstrip(".") + f" {error[2]}" * ("Undefined control" in error[1] and bool(error[2]))
        for error in _ERROR.finditer(log)
    ]


def _run(command: list[str], folder: Path, seconds: float, variables: dict[str, str] | None = None) -> bytes | None:
    try:
        environment = os.environ | (variables or {})
        return subprocess.run(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds
        ).stdout
    except subprocess.TimeoutExpired:
        return None


def _picture(pdf: Path, page: int, log: str) -> Typeset | None:
    pages = ["-f", str(page), "-l", str(page), str(pdf)]
    rough = _run(["pdftoppm", "-gray", "-r", f"{72 * _DOTS_PER_POINT:g}", *pages], pdf.parent, _SECONDS)
    svg = (_run(["pdftocairo", "-svg", *pages, "-"], pdf.parent, _SECONDS) or b"").decode(errors="replace")
    if not rough or "<svg" not in svg or not (box := _ink(rough)):
        return None
    left, top, width, height = box
    size = f'width="{width:g}pt" height="{height:g}pt" viewBox="{left:g} {top:g} {width:g} {height:g}"'
    svg = re.sub(r'width="[^"]*" height="[^"]*" viewBox="[^"]*"', size, svg, count=1)
    errors = _errors(log)
    return Typeset(svg, width, f"TeX reported: {errors[0]}" if errors else "")


def _ink(greymap: bytes) -> tuple[float, float, float, float] | None:
    """The left, top, width and height of what is not white in a PGM file, in points and with a margin."""
    _, size, _, pixels = greymap.split(b"\n", 3)
    width, height = map(int, size.split())
    rows = {y: row for y in range(height) if (row := pixels[y * width : (y + 1) * width]).strip(b"\xff")}
    if not rows:
        return None
    left = min(width - len(row.lstrip(b"\xff")) for row in rows.values())
    right = max(len(row.rstrip(b"\xff")) for row in rows.values())
    x, y, across, down = (n / _DOTS_PER_POINT for n in (left, min(rows), right - left, max(rows) + 1 - min(rows)))
    return x - _MARGIN, y - _MARGIN, across + 2 * _MARGIN, down + 2 * _MARGIN
