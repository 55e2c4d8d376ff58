"""Reads `graph { … }`."""

from __future__ import annotations

from collections.abc import Callable

from ...diagram.diagram import Diagram, Spider, require_within_limits
from ...diagram.table import GENERATORS, GREEN, RED, Calculus
from ...exact.errors import InputError
from ...exact.expr import Expr
from ...exact.limits import MAX_EDGES, MAX_SPIDERS
from ...families.build import Vertex
from ...families.terms import Term
from ...kernel.claim import RELATIONS
from ..scope.names import RESERVED, STATEMENTS, did_you_mean, is_name
from . import hints
from .builtins import CONSTANTS, FUNCTIONS
from .context import Context
from .source import END

NumberReader = Callable[[int, str], tuple[Expr | Term, int]]  # from a token and a role, to a number and the next token

_DEFAULTS = {name: row.default for name, row in GENERATORS.items() if name in FUNCTIONS or name in CONSTANTS}
_LEGS = {name: row.legs for name, row in GENERATORS.items() if row.legs}
_AFTER_A_GRAPH = frozenset((END, *STATEMENTS, *RELATIONS))
_ITEMS = "An item is `in a, b`, `out c`, `g = green(mu)` or `a -- g -- c`."
_NOT_CLOSED = "this `{` is never closed. Add `}` after the graph's last item."


def read_graph(reader: Context, number: NumberReader, index: int) -> tuple[Diagram | Term, int]:
    """`index` is at the word `graph`."""
    try:
        return _GraphReader(reader, number).read(index)
    except InputError as error:
        raise error.at(reader.source.where(index)) from None


class _GraphReader:
    def __init__(self, reader: Context, number: NumberReader) -> None:
        self.number, self.source, self.tokens, self.scope = number, reader.source, reader.source.tokens, reader.scope
        self.declared: dict[str, int] = {}  # the token that declares each name
        self.boundary: dict[str, list[str]] = {"in": [], "out": []}
        self.spiders: dict[str, tuple[str, Expr | Term]] = {}
        self.counts: dict[str, Expr | Term] = {}  # of the names that stand for families
        self.edges: list[tuple[int, int]] = []  # the tokens of their ends
        self.parallel: dict[int, Expr | Term] = {}  # how many edges there are, by position, where that is given

    def read(self, index: int) -> tuple[Diagram | Term, int]:
        source, tokens = self.source, self.tokens
        brace = index + 1
        if tokens[brace] != "{":
            raise hints.unexpected(source, brace, "`{`", "Write `graph { in a; out b; a -- b }`.")
        index = brace + 1
        while (token := tokens[index]) != "}":
            if token == ";":
                index += 1
                continue
            if token in _AFTER_A_GRAPH and tokens[index + 1] not in ("=", "--"):
                raise source.error(brace, _NOT_CLOSED)
            index = self._item(index)
            if tokens[index] not in (";", "}") and not source.starts_line(index):
                if tokens[index] in RELATIONS and "}" not in tokens[index:]:
                    raise source.error(brace, _NOT_CLOSED)
                raise hints.unexpected(source, index, "`;`, a line break or `}`", _ITEMS)
        spiders = [Spider(kind, value) for kind, value in self.spiders.values() if isinstance(value, Expr)]
        if self.counts or self.parallel or len(spiders) < len(self.spiders):
            return self._family(brace), index + 1
        return self._diagram(spiders), index + 1

    def _item(self, index: int) -> int:
        token, following = self.tokens[index], self.tokens[index + 1]
        if token in self.boundary and following not in ("=", "--"):
            return self._wires(index)
        self._require_name(index)
        if following == "--" and not self.source.starts_line(index + 1):
            return self._path(index + 1)
        if following == "=" or (following == "[" and not self.source.starts_line(index + 1)):
            return self._spider(index)
        if following in (";", "}") or self.source.starts_line(index + 1):
            raise self.source.error(index, f"{self.source.quoted(index)} alone is not an item. {_ITEMS}")
        if token.lower() in ("input", "inputs", "output", "outputs", "in", "out"):
            raise self.source.error(index, f"{self.source.quoted(index)} starts no item. Write `in` or `out`.")
        raise hints.unexpected(self.source, index + 1, "`--` or `=`", _ITEMS)

    def _require_name(self, index: int) -> None:
        token = self.tokens[index]
        if not is_name(token):
            remedy = "That word is reserved: choose another name." if token in RESERVED else _ITEMS
            raise hints.unexpected(self.source, index, "the name of a spider or of a wire", remedy)

    def _declare(self, index: int) -> str:
        name = self.tokens[index]
        if (first := self.declared.setdefault(name, index)) != index:
            through = " A wire from an input to an output is `in a; out b; a -- b`." * (name not in self.spiders)
            raise self.source.error(
                index,
                f"{self.source.quoted(index)} is already declared in this graph, on line "
                f"{self.source.where(first).line}. Give this one another name.{through}",
            )
        return name

    def _wires(self, index: int) -> int:
        wires = self.boundary[self.tokens[index]]
        if self.tokens[index + 1] in (";", "}") or self.source.starts_line(index + 1):
            return index + 1
        while True:
            self._require_name(index + 1)
            wires.append(self._declare(index + 1))
            require_within_limits(wires=len(wires))
            index = self._members(index + 1)
            if self.tokens[index] != ",":
                return index

    def _bracketed(self, bracket: int) -> tuple[Expr | Term | None, int]:
        """Reads `[n]`, if it is there."""
        if self.tokens[bracket] != "[" or self.source.starts_line(bracket):
            return None, bracket
        count, index = self.number(bracket + 1, "count")
        if self.tokens[index] != "]":
            raise self.source.error(bracket, "this `[` holds one count, as in `g[n] = green`. Add `]` after it.")
        return count, index + 1

    def _members(self, name: int) -> int:
        count, index = self._bracketed(name + 1)
        if count is not None:
            self.counts[self.tokens[name]] = count
        return index

    def _path(self, index: int) -> int:
        source, tokens = self.source, self.tokens
        while tokens[index] == "--" and not source.starts_line(index):
            count, end = self._bracketed(index + 1)
            if source.starts_line(end):
                raise source.error(index, "this edge has no second end. Name one on the same line.")
            self._require_name(end)
            if count is not None:
                self.parallel[len(self.edges)] = count
            self.edges.append((index - 1, end))
            if len(self.edges) > MAX_EDGES:
                require_within_limits(edges=len(self.edges))
            index = end + 1
        if tokens[index] == "[" and not source.starts_line(index):
            raise source.error(index, "an edge joins whole families. Write `g -- r`, with no `[ ]` after a name.")
        return index

    def _spider(self, start: int) -> int:
        source = self.source
        index = self._members(start) - 1
        if self.tokens[index + 1] != "=":
            raise source.error(start, "`[ ]` stands only where a family is declared, as in `g[n] = green`.")
        name, kind = self._declare(start), self.tokens[index + 2]
        if kind not in _DEFAULTS:
            remedy = (
                did_you_mean(kind, _DEFAULTS).strip() or "Discard ZX has zspider, xspider, hadamard, hbox and discard."
            )
            raise hints.unexpected(source, index + 2, "`green` or `red`", remedy)
        parameter: Expr | Term = _DEFAULTS[kind]
        index += 3
        if self.tokens[index] == "(" and kind not in _LEGS and not source.starts_line(index):
            parameter, index = self._parameter(index, kind)
        self.spiders[name] = kind, parameter
        if len(self.spiders) > MAX_SPIDERS:
            require_within_limits(spiders=len(self.spiders))
        return index

    def _parameter(self, bracket: int, kind: str) -> tuple[Expr | Term, int]:
        source, role = self.source, FUNCTIONS[kind].role
        parameter, index = self.number(bracket + 1, role)
        if self.tokens[index] == ")":
            return parameter, index + 1
        if self.tokens[index] == ",":
            comma = hints.decimal_comma(source, index)
            raise source.error(
                index,
                f"in a graph the edges give a spider its legs, so it takes one number at most. Write `{kind}` or "
                f"`{kind}(x)`.{f' {comma}' if comma else ''}",
            )
        if source.starts_line(index) or self.tokens[index] in (";", "}"):
            raise source.error(bracket, "this `(` is never closed. Add `)`.")
        raise hints.unexpected(source, index, "an operator or `)`", "Correct or remove it.")

    def _family(self, brace: int) -> Term:
        nodes = {name: (side, None) for side, names in self.boundary.items() for name in names} | self.spiders
        position = {name: k for k, name in enumerate(nodes)}
        for end in (end for edge in self.edges for end in edge if self.tokens[end] not in nodes):
            raise self._undeclared(end)
        self._calculus()
        places = {name: self.source.where(index) for name, index in self.declared.items()}
        vertices = [Vertex(kind, value, self.counts.get(name), places[name]) for name, (kind, value) in nodes.items()]
        edges = [
            (position[self.tokens[u]], position[self.tokens[v]], self.parallel.get(k, 1))
            for k, (u, v) in enumerate(self.edges)
        ]
        return self.scope.builder(self.source.where(brace)).graph(vertices, edges)

    def _diagram(self, spiders: list[Spider]) -> Diagram:
        tokens, inputs, outputs = self.tokens, self.boundary["in"], self.boundary["out"]
        vertex = {name: k for k, name in enumerate((*inputs, *outputs, *self.spiders))}
        ends = [end for edge in self.edges for end in edge]
        legs = dict.fromkeys((*inputs, *outputs), 1)
        legs |= {name: _LEGS[kind] for name, (kind, _) in self.spiders.items() if kind in _LEGS}
        missing = legs.copy()
        for end in ends:
            name = tokens[end]
            if name not in vertex:
                raise self._undeclared(end)
            if name in missing:
                missing[name] -= 1
                if missing[name] < 0:
                    raise self._wrong_degree(end, legs[name], legs[name] + 1)
        for name, count in missing.items():
            if count:
                raise self._wrong_degree(self.declared[name], legs[name], legs[name] - count)
        edges = [(vertex[tokens[u]], vertex[tokens[v]]) for u, v in self.edges]
        diagram = Diagram.of(len(inputs), len(outputs), spiders, edges, calculus=self._calculus())
        diagram.origin = self.source.places([self.declared[name] for name in self.spiders])
        return diagram

    def _calculus(self) -> Calculus:
        decohered = [name for name, (kind, _) in self.spiders.items() if kind in (GREEN, RED)]
        if len(decohered) == len(self.spiders):
            return Calculus.DECOHERED
        if decohered:
            raise self.source.error(
                self.declared[decohered[0]],
                "this decohered spider is in a graph of discard ZX. Put it in a diagram of its own, and join the two "
                "with `embed` or `decohere`.",
            )
        return Calculus.DISCARD

    def _undeclared(self, index: int) -> InputError:
        name = self.source.quoted(index).strip("`")
        return self.source.error(
            index,
            f"`{name}` is not declared in this graph.{did_you_mean(self.tokens[index], self.declared)} Add "
            f"`{name} = green` or `{name} = red`, or list it after `in` or `out`.",
        )

    def _wrong_degree(self, index: int, needed: int, found: int) -> InputError:
        name, quoted = self.tokens[index], self.source.quoted(index)
        has = ("no edge", "one edge", "two edges", "three edges")[found]
        what = f"a {self.spiders[name][0]}" if name in self.spiders else "a boundary wire"
        remedy = "Join it with `--`, or remove it." if found < needed else "Remove one, or branch at a spider."
        return self.source.error(
            index, f"{quoted} has {has}, but {what} has exactly {('one', 'two')[needed - 1]}. {remedy}"
        )
