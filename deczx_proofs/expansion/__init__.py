"""`deczx check --axioms-only`: derives each use of a derived rule from the axioms. See docs/internals/expansion.md."""

from .certificates import ExpansionReport, audit

__all__ = ["ExpansionReport", "audit"]
