"""The one diagram that `normalize`, `matrix` and `draw` are given."""

from __future__ import annotations

import os
from argparse import Namespace
from pathlib import Path

from ..diagram.diagram import Diagram
from ..exact.domain import Domain
from ..exact.errors import InputError, Location
from ..formats import dzx, table
from ..formats.text import plain_text
from ..workflow.sources import read_lone_figure
from .inputs import figure_options

START = Location("EXPR", 1, 1)


def scope_of(arguments: Namespace) -> dzx.Scope:
    figures = figure_options(arguments)
    scope = dzx.read_scope(arguments.using, figures) if arguments.using else dzx.Scope(figures)
    for keyword in ("prob", "weight", "angle", "assume"):
        for text in getattr(arguments, keyword):
            scope.run(f"{keyword} {plain_text(text)}", f"--{keyword}", column=-len(keyword))
    return scope


def is_figure(arguments: Namespace) -> bool:
    return table.is_figure(arguments.expression)


def typed_text(arguments: Namespace) -> str:
    text = arguments.expression
    if text.lower().endswith(table.CLAIMS_SUFFIX) and os.path.isfile(text):
        raise InputError(f"EXPR is a diagram, not a file. For one that the file defines, write NAME --using {text}.")
    return plain_text(text)


def read_diagram(arguments: Namespace) -> tuple[Diagram, Domain, tuple[str, ...]]:
    """The diagram, the domain of its parameters, and notes on how it was read."""
    text, scope = arguments.expression, scope_of(arguments)
    notes: tuple[str, ...] = ()
    if is_figure(arguments):
        figure = read_lone_figure(Path(text), scope)
        if figure.links:
            raise InputError("this figure shows an equation, and one diagram is needed here.", Location(text, 1, 1))
        diagram, notes = figure.diagrams[0], figure.notes
    else:
        diagram = scope.diagram(typed_text(arguments), START.file)
    return diagram, scope.domain.around(diagram.variables()), notes
