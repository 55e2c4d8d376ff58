"""What every part of the reader needs at hand."""

from ..scope import Scope
from .source import Source


class Context:
    def __init__(self, source: Source, scope: Scope) -> None:
        self.source, self.scope = source, scope
        self.notes: dict[str, None] = {}  # on how the figures in the current statement were read
