"""Verifies "The decohered ZX-calculus" (Carette, Cojocaru and Vilmart, arXiv:2508.04296): docs/reference/paper.md."""

from .finding import Finding, summary
from .verification import verify

__all__ = ["Finding", "summary", "verify"]
