"""What the readers of all formats share. It imports none of them."""

from ...exact.names import PI, canonical_name
from .reading import (
    Account,
    Entries,
    Entry,
    Figure,
    FigureOptions,
    Link,
    Original,
    Reading,
    Request,
    Usual,
)
from .scope import ANGLE, Scope
from .skips import NoEquation, Skip, skipped

__all__ = [
    "ANGLE",
    "PI",
    "Account",
    "Entries",
    "Entry",
    "Figure",
    "FigureOptions",
    "Link",
    "NoEquation",
    "Original",
    "Reading",
    "Request",
    "Scope",
    "Skip",
    "Usual",
    "canonical_name",
    "skipped",
]
