"""A scope that reads `.dzx` text."""

from __future__ import annotations

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ...families.meaning import Meaning
from ...families.terms import Term
from .. import scope
from ..scope.numbers import written_length
from . import declarations, hints
from .expressions import Reader
from .source import END, Source


class Scope(scope.Scope):
    def run(self, text: str, file: str, line: int = 1, column: int = 1) -> None:
        reader = Reader(Source(text, Location(file, line, column)), self)
        index = declarations.read_all(reader, 0)
        if reader.source.tokens[index] != END:
            found = reader.source.quoted(index)
            raise hints.misspelt_statement(reader.source, index) or reader.source.error(
                index, f"expected a declaration, but found {found}. Write `prob`, `weight`, `angle`, `assume` or `let`."
            )

    def side(self, text: str, file: str) -> Diagram | Term:
        """Its parameters are in range. Declarations may come first, each ended by a line break or by `;`."""
        reader = Reader(Source(text, Location(file, 1, 1)), self)
        start = declarations.read_all(reader, 0, before_expression=True)
        side, stop = reader.diagram(start)
        declarations.require_end(reader, stop, side)
        where = reader.source.where(start)
        if isinstance(side, Term) and not self.varies(name.name for name in side.names):
            side = Meaning()(side)
        if isinstance(side, Term) or self._is_family(side):
            self.claim("diagram", side, "=", side, where=where)
        else:
            self.domain_of([side], where)
        return side

    def diagram(self, text: str, file: str) -> Diagram:
        side = self.side(text, file)
        if isinstance(side, Term):
            raise InputError(
                "this is a family, and one diagram is needed. Give each size a value, as in `let n = 3`.",
                Location(file, 1, 1),
            )
        return side

    def number(self, text: str, where: Location | None = None) -> Expr | Term:
        """`where` is the place of the text's first character."""
        reader = Reader(Source(text, where or Location("<number>", 1, 1)), self)
        number, stop = reader.number(0)
        declarations.require_end(reader, stop, number)
        if isinstance(number, Expr):
            written_length(number, where)
        return number
