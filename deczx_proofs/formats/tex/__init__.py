"""Finds the diagram equations in a LaTeX source. docs/guide/figures.md describes what is found."""

from .equations import Equation, read_equations

__all__ = ["Equation", "read_equations"]
