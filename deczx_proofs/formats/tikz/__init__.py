"""Reads TikZiT and hand-typed TikZ figures as diagrams. docs/guide/figures.md says what is read and refused."""

from .building import Link
from .figure import Figure, FigureOptions, read_figure

__all__ = ["Figure", "FigureOptions", "Link", "read_figure"]
