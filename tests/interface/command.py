"""Runs `deczx` as a user does, either inside this process or as one of its own."""

import contextlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from deczx_proofs.cli import main

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
COMMAND = [sys.executable, "-m", "deczx_proofs"]


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def results(self):
        return {result["name"]: result for result in self.json["results"]}

    @property
    def verdicts(self):
        return {name: result["verdict"] for name, result in self.results.items()}


def deczx(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    assert "internal error" not in out.getvalue() + err.getvalue()
    return Run(status, out.getvalue(), err.getvalue())


def environment(**variables):
    return os.environ | {"PYTHONPATH": str(ROOT)} | variables


def process(command, cwd=None, **variables):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, cwd=cwd, env=environment(**variables), timeout=300
    )
    return Run(done.returncode, done.stdout.decode(), done.stderr.decode())


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
