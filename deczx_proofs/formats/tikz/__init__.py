"""Reads TikZiT and hand-typed TikZ figures as diagrams. docs/figures.md describes what is read and what is refused."""

from .building import Link
from .figure import Figure, FigureOptions, read_figure

__all__ = ["Figure", "FigureOptions", "Link", "read_figure"]
