"""Runs pdflatex."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from ..exact.errors import InputError, Location

_INSTALL = (
    "On Debian or Ubuntu: apt install texlive-latex-base texlive-latex-recommended texlive-pictures. "
    "Elsewhere, install TeX Live, MacTeX or MiKTeX."
)
_SECONDS, _MOST_PASSES = 900, 3


def compile_pdf(tex_path: Path) -> Path:
    """Writes the PDF beside the source, and nothing else. If TeX fails, an earlier PDF stays as it was."""
    compile_with_log(tex_path)
    return tex_path.with_suffix(".pdf")


def compile_with_log(tex_path: Path) -> str:
    program = shutil.which("pdflatex")
    if program is None:
        raise InputError(f"{tex_path} is written, but pdflatex is not installed. {_INSTALL}")
    # TeX reads a file name as TeX, so it gets a copy under a plain one. It runs where the figures are.
    with TemporaryDirectory(prefix="deczx-", dir=tex_path.parent) as scratch:
        job = Path(scratch, "job.tex")
        shutil.copyfile(tex_path, job)
        folder = job.parent.name
        command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
        command += [f"-output-directory={folder}", f"{folder}/{job.name}"]
        for _ in range(_MOST_PASSES):
            log = _run(command, tex_path, job.with_suffix(".log"))
            if not re.search(r"Rerun to get cross|Rerun LaTeX", log):
                break
        if not job.with_suffix(".pdf").exists():
            raise InputError(f"{tex_path} has no pages, so there is no PDF.")
        os.replace(job.with_suffix(".pdf"), tex_path.with_suffix(".pdf"))
    return log


def _run(command: list[str], source: Path, log_path: Path) -> str:
    try:
        result = subprocess.run(
            command,
            cwd=source.parent,
            env=os.environ | {"max_print_line": "1000"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"pdflatex did not finish {source} in {_SECONDS} s. Typeset fewer claims at once.") from None
    log = (log_path.read_bytes() if log_path.exists() else result.stdout + result.stderr).decode(errors="replace")
    if result.returncode:
        fault, line = re.search(r"^! ?(.*)", log, re.MULTILINE), re.search(r"^l\.([0-9]+)", log, re.MULTILINE)
        advice = (
            _INSTALL if re.search(r"\.(sty|cls|code\.tex)' not found", log) else "Run pdflatex on it for the whole log."
        )
        cause = fault[1].rstrip(".") if fault else f"exit status {result.returncode}"
        raise InputError(f"pdflatex failed: {cause}. {advice}", Location(str(source), int(line[1]) if line else 1, 1))
    return log
