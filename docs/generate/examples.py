"""Runs the examples of the README and the tutorial, for their pictures and for the notebook."""

from __future__ import annotations

import io
import json
import re
import shlex
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from deczx_proofs.cli import main
from deczx_proofs.formats.dzx import read_claims, read_scope
from deczx_proofs.render import chain_svg, diagram_svg

DOCS = Path(__file__).resolve().parents[1]
README, TUTORIAL = DOCS.parent / "README.md", DOCS / "guide" / "tutorial.md"

# A file that its first line names, a session at the shell, or a picture that the session drew.
_EXAMPLE = re.compile(
    r"^```dzx\n(?P<claims># (?P<file>\S+)\n.*?)^```|^```console\n(?P<session>.*?)^```"
    r"|^!\[[^\]]*\]\(\.\./images/tutorial/(?P<picture>[^)]+)\)",
    re.DOTALL | re.MULTILINE,
)
_SET_UP = """# Work in an empty folder, and let the shell find this Python's `deczx`.
import os
import sysconfig
import tempfile

from IPython.display import SVG

os.chdir(tempfile.mkdtemp())
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]"""


class Command(NamedTuple):
    shown: str
    printed: str
    status: int


def files() -> dict[str, str]:
    with TemporaryDirectory() as folder, chdir(folder):
        tutorial = TUTORIAL.read_text("utf-8")
        follow(tutorial)
        made = {f"images/tutorial/{path}": path.read_text("utf-8") for path in Path().glob("*.svg")}
        made |= {f"images/readme/{name}.svg": svg for name, svg in _readme_pictures()}
        _run(["prove", str(DOCS / "images" / "derivation.dzx"), "--out", "."])
        made["images/derivation.svg"] = _run(["draw", *map(str, Path("derivation").iterdir())])[0]
    return made | {"guide/tutorial.ipynb": _notebook(tutorial)}


def follow(page: str) -> list[Command]:
    """Save the page's files and run its commands, in the current folder."""
    commands = []
    for example in _EXAMPLE.finditer(page):
        if example["file"]:
            Path(example["file"]).write_text(example["claims"], "utf-8")
        for line, shown in _commands(example["session"] or ""):
            commands.append(Command(shown, *_run(shlex.split(line)[1:])))
    return commands


def save_readme_claims() -> Path:
    """The README shows its file as a table, a line to a row."""
    lines = re.findall(r"^\| `((?:prob|let|prove) [^`]*)` \|", README.read_text("utf-8"), re.MULTILINE)
    Path("notes.dzx").write_text("\n".join(lines), "utf-8")
    return Path("notes.dzx")


def _readme_pictures() -> Iterator[tuple[str, str]]:
    file = save_readme_claims()
    for name, diagram in read_scope(file).bindings.items():
        yield name, diagram_svg(diagram)
    for claim in read_claims(file):
        yield claim.name, chain_svg([claim.lhs, claim.rhs], [claim.relation])


def _commands(session: str) -> list[tuple[str, str]]:
    """Each command, with the output that is shown under it."""
    return re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE)


def _run(arguments: list[str]) -> tuple[str, int]:
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(printed):
        status = main(arguments)
    return printed.getvalue(), status


def _notebook(page: str) -> str:
    cells, position = [], 0
    page = page.replace("This page is also [a notebook](tutorial.ipynb).", "Run the cells in order.")
    for example in _EXAMPLE.finditer(page):
        cells.append(("markdown", page[position : example.start()]))
        cells += [("code", _SET_UP)] if position == 0 else []
        if example["file"]:
            cells.append(("code", f"%%writefile {example['file']}\n{example['claims']}"))
        elif example["picture"]:
            cells.append(("code", f'SVG(filename="{example["picture"]}")'))
        else:
            cells += [("code", f"!{line}") for line, _ in _commands(example["session"])]
        position = example.end()
    cells.append(("markdown", page[position:]))
    notebook = {
        "cells": [_cell(number, kind, text.strip()) for number, (kind, text) in enumerate(cells) if text.strip()],
        "metadata": {"kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _cell(number: int, kind: str, text: str) -> dict[str, Any]:
    cell = {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, "source": text.splitlines(keepends=True)}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})
