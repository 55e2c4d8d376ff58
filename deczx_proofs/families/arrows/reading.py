"""Reads both sides of a claim as graphs of registers."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import count, product
from typing import Any, NamedTuple

from ...diagram.table import GREEN, RED
from ...kernel.untrusted import Json, require, typed
from ..claim import Condition, FamilyClaim
from ..counts import Count
from ..flattening import Flattener, Row
from ..meaning import Table
from ..pattern import Node, Over, Side
from ..terms import BIT, ONE, SIZE, VECTOR, ZERO, Term, named, number, term_of
from .polynomials import IDENTITY, NOTHING, Blocks, Letter, Polynomial, Widths, Word, ones, times, total, transposed
from .ranks import Ranks
from .thick import CONSTANT, THE_CONSTANT, Thick, plain


class Reading(NamedTuple):
    """The sides share their given nodes. No parameter, scalar or assumption in here mentions a matrix."""

    left: Thick
    right: Thick
    assumptions: list[Condition]
    letters: dict[str, Letter]  # by their text
    ranks: Ranks
    words: Words


class Words:
    """A vector of bits is a matrix of one column. This goes between the two, and names each product such as A*x."""

    def __init__(self, claim: FamilyClaim) -> None:
        self._taken, self._counter = [name.name for name in claim.names], count(1)
        self._terms: dict[Word, Term] = {(): ONE}
        self._words: dict[Term, Word] = {ONE: ()}
        self.letters: dict[str, Letter] = {}
        for size in claim.of_kind(SIZE):
            self.letter(f"ones({size})", size, None)

    def fresh(self, stem: str) -> str:
        while any(name.startswith(stem) for name in self._taken):
            stem += stem[0]
        return f"{stem}{next(self._counter)}"

    def letter(self, name: str, rows: Over, columns: Over) -> Letter:
        letter = Letter(name, rows, columns)
        self.letters |= {str(each): each for each in (letter, letter.transposed())}
        return letter

    def term(self, word: Word) -> Term:
        """A number, if it is the same on every wire."""
        if word and ones(word[0].rows) == {word[:1]}:
            return self.term(word[1:])
        if word not in self._terms:
            self._know(word, named(self.fresh("w"), BIT, *filter(None, [word[0].rows])))
        return self._terms[word]

    def _know(self, word: Word, term: Term) -> None:
        self._terms[word], self._words[term] = term, word

    def apart(self, flip: Term, over: Over) -> tuple[Polynomial, list[Term]]:
        """A flip is the XOR of a word and of some noise."""
        if flip.op == "xor" or (flip.op == "-" and flip.is_binary):  # the second is 1 - x
            (a, first), (b, second) = (self.apart(arg, over) for arg in flip.args)
            return a ^ b, first + second
        if flip == ZERO or not flip.is_binary:
            return NOTHING, [] if flip == ZERO else [flip]
        rows = over if flip.sort == VECTOR else None
        require(flip.shape == ((rows.count,) if rows else ()), "a vector does not fit its register")
        if flip not in self._words:
            self._know((self.letter(flip.name if flip.op == "name" else self.fresh("w"), rows, None),), flip)
        return times(IDENTITY if rows else ones(over), Polynomial({self._words[flip]})), []


def read(claim: FamilyClaim, layouts: object) -> Reading:
    """Raises Rejected if its wires do not meet register by register under these layouts."""
    require(claim.is_decohered, "arrows are decohered")
    reader = _Reader(claim, typed(layouts, dict))
    pattern = reader.pattern()
    left, right = (reader.thick(side) for side in (pattern.left, pattern.right))
    assumptions = [part for parts in pattern.assumptions.values() for part in parts]
    return Reading(left, right, assumptions, reader.words.letters, reader.ranks, reader.words)


class _Reader(Flattener):
    """A matrix is cut into a block for each register of its rows and each of its columns."""

    def __init__(self, claim: FamilyClaim, layouts: Json) -> None:
        super().__init__(claim, layouts)
        self.words = Words(claim)
        self.ranks = Ranks(claim.assumptions, lambda: named(self.words.fresh("r"), SIZE))
        self.arrows: dict[tuple[int, int], Polynomial] = {}
        assumed = dict.fromkeys(part for each in claim.assumptions for part in each.gap.walk() if part.op == "rank")
        for k, rank in enumerate(assumed):
            blocks = [self.matrix(*factor)[2] for factor in _factors(rank.args[0], f"rank{k}")]
            self.ranks.record(rank, blocks[0], blocks[1:])

    def matrix(self, term: Term, place: str) -> tuple[Row, Row, Blocks]:
        """Its rows, its columns, and its blocks."""
        if term.op == "name":
            rows, columns = self.row(term.shape[0], f"rows {term}"), self.row(term.shape[1], f"columns {term}")
            return rows, columns, self.unknown(term.name, _widths(rows), _widths(columns))
        if term.op == "unit":
            row = self.row(term.shape[0], place)
            return row, row, Blocks.identity(_widths(row))
        if term.op == "table":
            table = Table(*term.data)
            rows, columns = (self.row(length, f"{place}.{k}") for k, length in enumerate(term.shape))
            entries = ([IDENTITY if bit else NOTHING for bit in line] for line in table.rows)
            return rows, columns, Blocks.of(_widths(rows), _widths(columns), entries)
        rows, columns, first = self.matrix(term.args[0], f"{place}.0")
        if term.op == "transpose":
            return columns, rows, first.transposed()
        other_rows, other_columns, second = self.matrix(term.args[1], f"{place}.1")
        if term.op == "plus":
            return self.fitted(rows, other_rows), self.fitted(columns, other_columns), first.plus(second)
        self.fitted(columns, other_rows)
        return rows, other_columns, first.times(second)

    def unknown(self, name: str, rows: Widths, columns: Widths) -> Blocks:
        def block(i: int, j: int) -> Polynomial:
            self.new()
            called = name if len(rows) == len(columns) == 1 else f"{name}[{i + 1},{j + 1}]"
            return Polynomial({(self.words.letter(called, rows[i], columns[j]),)})

        return Blocks.of(rows, columns, ([block(i, j) for j in range(len(columns))] for i in range(len(rows))))

    def fitted(self, first: Row, second: Row) -> Row:
        return [piece for piece, _ in self.paired(first, second)]

    def number(self, term: Term, place: str) -> Term:
        if term.op != "rank":
            return super().number(term, place)
        return term_of(self.ranks.of(self.matrix(term.args[0], f"{place}.0")[2]))

    def vector(self, term: Term, place: str, like: Row | None = None) -> Row:
        if term.op != "times":
            return super().vector(term, place, like)
        rows, columns, matrix = self.matrix(term.args[0], f"{place}.0")
        given = self.fitted(self.vector(term.args[1], f"{place}.1"), columns)
        parts = [self.words.apart(item, piece.over) for piece in given for item in piece.items]
        require(not any(noise for _, noise in parts), "a matrix takes a vector of bits")
        column = matrix.times(Blocks.of(matrix.columns, [None], ([word] for word, _ in parts)))
        sums = (_xor(list(map(self.words.term, sorted(entry, key=str)))) for (entry,) in column.entries)
        return [piece._replace(items=tuple(next(sums) for _ in piece.items)) for piece in rows]

    def diagram(self, term: Term, place: str) -> tuple[Row, Row]:
        if term.op != "arrow" or not term.names:
            return super().diagram(term, place)
        require(self.within is None, "it has dots within dots")
        rows, columns, matrix = self.matrix(term.args[0], f"{place}.0")
        greens, reds = self.nodes(self.filled(ONE, columns, place), GREEN, True), self.nodes(rows, RED)
        blocks = (entry for line in matrix.entries for entry in line)
        self.arrows.update(zip(product(_items(reds), _items(greens)), blocks, strict=True))
        return self.legs(greens), self.legs(reds)

    def thick(self, side: Side) -> Thick:
        nodes: dict[Any, Node] = side.nodes
        graph = Thick({THE_CONSTANT: Node(CONSTANT, ZERO), **nodes})
        for (red, green), matrix in self.arrows.items():
            if red in nodes:
                graph.join(red, green, matrix)
        for edge in side.edges:
            _add_edge(graph, *edge)
        for u, v in side.crossings:
            _add_crossing(graph, u, v)
        for key, node in nodes.items():
            if node.colour == GREEN:
                _take_weight_off(graph, key)
            elif node.colour == RED:
                self.take_word_off(graph, key)
        for scalar in side.scalars:
            if (power := _power_of_two(scalar)) is None:
                graph.scalars += (scalar,)
            else:
                graph.doublings += power
        return graph

    def take_word_off(self, graph: Thick, red: int) -> None:
        """It becomes an arrow from the constant. A fair flip gives 2 * 1/2 on each wire, whatever reaches it."""
        node = graph.nodes[red]
        word, noise = self.words.apart(node.parameter, node.over)
        graph.nodes[red] = node._replace(parameter=_xor(noise))
        graph.join(red, THE_CONSTANT, word)
        if any(_constant(part) == Fraction(1, 2) for part in noise):
            for green, matrix in graph.around(red).items():
                graph.join(red, green, matrix)
            del graph.nodes[red]


def _add_edge(graph: Thick, u: Any, v: Any, over: Over) -> None:
    """Between two nodes of a colour, it goes through a plain spider of the other: rules V1 and V2."""
    if graph.is_red(u) == graph.is_red(v):
        middle = graph.add(plain(GREEN if graph.is_red(u) else RED, over))
        _add_edge(graph, u, middle, over)
        _add_edge(graph, v, middle, over)
        return
    red, green = (u, v) if graph.is_red(u) else (v, u)
    # A single spider meets every wire of the edge.
    gathered, spread = (IDENTITY if graph.nodes[end].over == over else ones(over) for end in (red, green))
    graph.join(red, green, times(transposed(gathered), spread))


def _add_crossing(graph: Thick, u: Any, v: Any) -> None:
    require(graph.is_red(u) != graph.is_red(v), "two registers of one colour are joined each to each")
    red, green = (u, v) if graph.is_red(u) else (v, u)
    graph.join(red, green, times(ones(graph.nodes[red].over), transposed(ones(graph.nodes[green].over))))


def _take_weight_off(graph: Thick, green: int) -> None:
    """It goes on a leaf, by F1 and V2. The weight 0 is half of a test for 0."""
    node = graph.nodes[green]
    graph.nodes[green] = plain(GREEN, node.over)
    if (weight := _constant(node.parameter)) == 0:
        graph.join(graph.add(plain(RED, node.over)), green, IDENTITY)
        graph.doublings -= total([node.over])
    elif weight != 1:
        _add_edge(graph, green, graph.add(node), node.over)


def _constant(term: Term) -> Fraction | None:
    return term.polynomial.constant if term.polynomial else None


def _power_of_two(scalar: Term) -> Count | None:
    return scalar.args[1].polynomial if scalar.op == "^" and scalar.args[0] == number(2) else None


def _factors(matrix: Term, place: str) -> Iterator[tuple[Term, str]]:
    yield matrix, place
    for k, arg in enumerate(matrix.args if matrix.op in ("times", "transpose") else ()):
        yield from _factors(arg, f"{place}.{k}")


def _xor(terms: list[Term]) -> Term:
    return reduce(lambda a, b: Term("xor", a, b), terms or [ZERO])


def _widths(row: Row) -> Widths:
    return tuple(piece.over for piece in row for _ in piece.items)


def _items(row: Row) -> list[int]:
    return [item for piece in row for item in piece.items]
