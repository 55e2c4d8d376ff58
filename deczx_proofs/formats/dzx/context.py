"""What every part of the reader needs at hand."""

from __future__ import annotations

from ..scope import Scope
from .source import Source
from .values import Value


class Context:
    def __init__(self, source: Source, scope: Scope) -> None:
        self.source, self.scope = source, scope
        self.notes: dict[str, None] = {}  # on how the figures in the current statement were read

    def bound(self, name: str) -> Value | None:
        return self.scope.bindings.get(name) or self.scope.terms.get(name)
