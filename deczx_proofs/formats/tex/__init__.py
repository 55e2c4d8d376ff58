"""Finds the diagram equations in a LaTeX source. docs/guide/figures.md describes what is found."""

from .equations import read_document

__all__ = ["read_document"]
