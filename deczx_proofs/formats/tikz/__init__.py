"""Reads TikZiT and hand-typed TikZ figures as diagrams. docs/guide/figures.md says what is read and refused."""

from dataclasses import replace

from ..scope import Figure, FigureOptions, Link, Request, Scope
from .document import read_document
from .figure import read_figure

__all__ = ["Figure", "FigureOptions", "Link", "read_document", "read_figure", "read_request"]


def read_request(request: Request, scope: Scope) -> Figure:
    upward = request.options.upward or "upward" in request.flags
    return read_figure(request.path, scope, replace(request.options, upward=upward))
