"""What the readers of all formats share. It imports none of them."""

from .names import PI, canonical_name
from .reading import AnyClaim, AnyDiagram, Entry, Figure, FigureOptions, Link, Request
from .scope import ANGLE, Scope

__all__ = [
    "ANGLE",
    "PI",
    "AnyClaim",
    "AnyDiagram",
    "Entry",
    "Figure",
    "FigureOptions",
    "Link",
    "Request",
    "Scope",
    "canonical_name",
]
