"""The choices that shape LaTeX output."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ..exact.errors import InputError

STEPS, RUNS, PHASES = DETAILS = ("steps", "runs", "phases")


@dataclass(frozen=True)
class LatexOptions:
    stem: str = "derivations"  # the main file is STEM.tex
    fragment: bool = False  # text for \input, with STEM-preamble.tex beside it
    detail: str = RUNS
    highlight: bool = False
    normal_form: bool = False  # the derivations were asked to go through the normal form, so point it out
    templates: Path | None = None  # a folder whose templates replace the built-in ones of the same name
    separate_figures: bool = False  # each picture as a TikZiT file in STEM-figures/
    two_columns: bool = False
    rules: bool = True  # end with the figure of the rules that were used
    title: str | None = None

    def __post_init__(self) -> None:
        require_detail(self.detail)


def require_detail(detail: str) -> None:
    if detail not in DETAILS:
        raise InputError(f"the level of detail is one of {', '.join(DETAILS)}, not {detail!r}.")
