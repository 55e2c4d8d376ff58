"""Scalable notation: registers, matrix arrows, and the diagram of a matrix. docs/guide/scalable.md describes it."""

from .registers import arrow, register_spider
from .universality import from_matrix

__all__ = ["arrow", "from_matrix", "register_spider"]
