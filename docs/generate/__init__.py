"""The parts of the manual that are made from the product. `make docs` writes them, and a test compares them."""

from __future__ import annotations

from pathlib import Path

from . import examples, gallery
from .examples import DOCS


def files() -> dict[Path, str]:
    return {DOCS / name: text for name, text in (gallery.files() | examples.files()).items()}


def left_over(wanted: dict[Path, str]) -> list[Path]:
    """Pictures that nothing makes any more."""
    return sorted(set((DOCS / "images").rglob("*.svg")) - wanted.keys())
