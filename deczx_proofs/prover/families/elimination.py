"""Gaussian elimination on a graph of registers, by the laws of arrows.

The arrows form a matrix with a row for each red and a column for each green. A plain red is a linear constraint, and
its row can be added to others. A plain green is summed over, and its column can be. A column is read as its transpose,
so that one routine serves both.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice, permutations
from typing import Any

from ...calculi import scalable as laws
from ...exact.errors import TooLarge
from ...families.arrows.polynomials import IDENTITY, NOTHING, Blocks, Polynomial, Widths, Word, times, total, transposed
from ...families.arrows.ranks import Ranks
from ...families.arrows.rewrite import Use, apply
from ...families.arrows.thick import Thick
from ...families.counts import NONE
from ...kernel.law import Law

MAX_USES = 2_000
_ROUNDS, _MOST_CHOICES = 6, 200  # rows and columns may undo each other's work


def _size(word: Word) -> tuple[int, list[str]]:
    """An order that is kept when both words are multiplied by a third."""
    return len(word), list(map(str, word))


class Elimination:
    """`order` lists hidden greens that are to be eliminated last, for two sides to treat them alike."""

    def __init__(self, graph: Thick, ranks: Ranks, tick: Callable[[], None], uses: Sequence[Use] = ()) -> None:
        self.graph, self.ranks, self.tick, self.uses = graph, ranks, tick, list(uses)
        self.order: Sequence[int] = ()

    def again(self, order: Sequence[int]) -> Elimination:
        other = Elimination(self.graph, self.ranks, self.tick, self.uses)
        other.order = order
        return other.run()

    def run(self) -> Elimination:
        for _ in range(_ROUNDS):
            while self._vanish() or self._substitute() or self._divide() or self._reduce(self.constraints):
                pass
            if self._divide_a_sum():
                continue
            done = len(self.uses)
            while self._reduce(self.hidden):
                pass
            if len(self.uses) == done and not self._close():
                break
        return self

    # Reading the graph

    @property
    def hidden(self) -> list[int]:
        return [key for key in self.graph.nodes if self.graph.is_plain(key) and not self.graph.is_red(key)]

    @property
    def constraints(self) -> list[int]:
        """A plain red that carries a weight is left for the spiders' own rules."""
        graph = self.graph
        weighted = {red for red, green in graph.arrows if self.is_leaf(green)}
        return [key for key in graph.nodes if graph.is_red(key) and graph.is_plain(key) and key not in weighted]

    def is_leaf(self, key: int) -> bool:
        return not (self.graph.is_red(key) or self.graph.is_given(key) or self.graph.is_plain(key))

    def _line(self, key: int) -> dict[int, Polynomial]:
        around = self.graph.around(key)
        return around if self.graph.is_red(key) else {red: transposed(matrix) for red, matrix in around.items()}

    def _widths(self, keys: Sequence[int]) -> Widths:
        return tuple(self.graph.nodes[key].over for key in keys)

    def _blocks(self, keys: Sequence[int], without: int | None = None) -> tuple[list[int], Blocks]:
        """What these nodes meet, and their lines."""
        lines = list(map(self._line, keys))
        others = sorted({other for line in lines for other in line} - {without})
        entries = ([line.get(other, NOTHING) for other in others] for line in lines)
        return others, Blocks.of(self._widths(keys), self._widths(others), entries)

    def _precedence(self, key: int) -> tuple[Any, ...]:
        """It is the same on both sides, as far as can be told before they are paired."""
        graph = self.graph
        if not graph.is_red(key):
            return (1, self.order.index(key)) if key in self.order else (0 if graph.is_given(key) else 2, key)
        around = graph.around(key)
        parameters = [str(graph.nodes[each].parameter) for each in (key, *filter(self.is_leaf, around))]
        given = sorted(filter(graph.is_given, around), reverse=True)
        words = sorted(_size(word) for green in around if green not in given for word in around[green])
        return graph.is_plain(key) and len(parameters) == 1, parameters, given[:1], words, key

    # Using laws

    def _use(self, law: Law, nodes: dict[str, Sequence[int]], **matrices: Blocks) -> bool:
        self.tick()
        if len(self.uses) >= MAX_USES:
            raise TooLarge(f"a side takes more than {MAX_USES:,} laws of arrows")
        widths = {register.width: self._widths(nodes[register.name]) for register in law.lhs.registers}
        for name, matrix in matrices.items():
            widths.update(zip(law.matrices[name], (matrix.rows, matrix.columns), strict=True))
        self.uses.append(Use(law, widths, matrices, nodes))
        self.graph = apply(self.graph, self.uses[-1], self.ranks)
        return True

    def _add(self, pivot: int, target: int, multiple: Polynomial) -> bool:
        others, line = self._blocks([pivot])
        factor = Blocks.of(self._widths([target]), line.rows, [[multiple]])
        if self.graph.is_red(pivot):
            return self._use(laws.ROWS, {"sources": others, "sum": [pivot], "targets": [target]}, M=line, N=factor)
        nodes: dict[str, Sequence[int]] = {"sources": [target], "copy": [pivot], "targets": others}
        return self._use(laws.COLUMNS, nodes, M=factor.transposed(), N=line.transposed())

    def _substitute(self) -> bool:
        """Drops a node that has no arrow, or solves a constraint for a hidden green: the least entangled first."""
        hidden, constraints, arrows = self.hidden, self.constraints, self.graph.arrows
        degrees = {key: len(self.graph.around(key)) for key in hidden + constraints}
        for law, name, keys in ((laws.DISCARD, "copy", hidden), (laws.EMPTY_SUM, "sum", constraints)):
            if alone := [key for key in keys if not degrees[key]]:
                return self._use(law, {name: alone})
        pivots = [ends for ends, matrix in arrows.items() if matrix == IDENTITY and degrees.keys() >= set(ends)]
        if not pivots:
            return False

        def entanglement(ends: tuple[int, int]) -> tuple[int, int]:
            products = (sum(matrix != IDENTITY for matrix in self.graph.around(end).values()) for end in ends)
            return min(products), degrees[ends[0]] * degrees[ends[1]]

        red, green = min(pivots, key=entanglement)
        (sources, row), (targets, column) = self._blocks([red], green), self._blocks([green], red)
        nodes: dict[str, Sequence[int]] = {"sources": sources, "sum": [red], "copy": [green], "targets": targets}
        return self._use(laws.PRODUCT, nodes, M=row, N=column.transposed())

    def _reduce(self, pivots: list[int]) -> bool:
        """Takes the leading term of one line out of the others. Lines that are reduced so are unique for their span."""
        for pivot in pivots:
            if not (line := self._line(pivot)):
                continue
            place = max(line, key=self._precedence)
            lead = max(line[place], key=_size)
            for target in self.graph.around(place):
                if target != pivot and not self.is_leaf(target):
                    cuts = ((word, len(word) - len(lead)) for word in self._line(target)[place])
                    if multiple := Polynomial(word[:cut] for word, cut in cuts if cut >= 0 and word[cut:] == lead):
                        return self._add(pivot, target, multiple)
        return False

    def _injections(self) -> list[Blocks]:
        return [matrix for matrix in self.ranks.at_least if self.ranks.is_exactly(matrix, total(matrix.columns))]

    def _divide(self) -> bool:
        """Cancels an injective matrix from constraints, or a surjective one from hidden greens."""
        for divisor in self._injections():
            for pivots in (self.constraints, self.hidden):
                fitting = [key for key in pivots if self.graph.nodes[key].over in divisor.rows]
                for keys in islice(permutations(fitting, len(divisor.rows)), _MOST_CHOICES):
                    others, lines = self._blocks(keys)
                    if not (rest := _quotient(lines, divisor)):
                        continue
                    if self.graph.is_red(keys[0]):
                        return self._use(laws.INJECTION, {"sources": others, "image": keys}, A=divisor, M=rest)
                    nodes: dict[str, Sequence[int]] = {"copy": keys, "targets": others}
                    return self._use(laws.SURJECTION, nodes, A=divisor.transposed(), N=rest.transposed())
        return False

    def _divide_a_sum(self) -> bool:
        """Ax + z and Ay + z have no common factor, but their sum has."""
        for divisor in self._injections():
            for pivots in (self.constraints, self.hidden) if len(divisor.rows) == 1 else ():
                fitting = [key for key in pivots if self.graph.nodes[key].over in divisor.rows]
                for first, second in combinations(fitting, 2):
                    lines = self._blocks([first, second])[1]
                    if _quotient(Blocks.of(divisor.rows, lines.rows, [[IDENTITY] * 2]).times(lines), divisor):
                        return self._add(first, second, IDENTITY) and self._divide()
        return False

    def _vanish(self) -> bool:
        """Rewrites the largest word of a matrix that is assumed to be 0, wherever it is part of a product."""
        for zero in (matrix for matrix in self.ranks.at_most if self.ranks.is_exactly(matrix, NONE)):
            for i, j, lead in _leads(zero):
                for (red, green), matrix in self.graph.arrows.items():
                    for before, after in _around(lead, matrix):
                        rows, columns = self._widths([red]), self._widths([green])
                        left = Blocks.of(rows, zero.rows, [_only(before, i, zero.rows)])
                        right = Blocks.of(zero.columns, columns, zip(_only(after, j, zero.columns), strict=True))
                        return self._use(laws.ZERO, {"sources": [green], "targets": [red]}, A=zero, N=left, M=right)
        return False

    def _close(self) -> bool:
        """A part that has only constraints and hidden greens is a number."""
        hidden, constraints = self.hidden, self.constraints
        for start in constraints:
            part = {start}
            while more := {end for ends in self.graph.arrows if part.intersection(ends) for end in ends} - part:
                part |= more
            if part <= {*hidden, *constraints}:
                reds = [key for key in constraints if key in part]
                greens, matrix = self._blocks(reds)
                return self._use(laws.KERNEL, {"copy": greens, "image": reds}, A=matrix)
        return False


def _leads(matrix: Blocks) -> Iterator[tuple[int, int, Word]]:
    for i, row in enumerate(matrix.entries):
        yield from ((i, j, max(entry, key=_size)) for j, entry in enumerate(row) if entry - IDENTITY)


def _around(part: Word, matrix: Polynomial) -> Iterator[tuple[Word, Word]]:
    for word in sorted(matrix, key=_size):
        yield from ((word[:k], word[k + len(part) :]) for k in range(len(word)) if word[k : k + len(part)] == part)


def _only(word: Word, place: int, widths: Widths) -> list[Polynomial]:
    return [Polynomial({word}) if k == place else NOTHING for k in range(len(widths))]


def _lead(column: Sequence[Polynomial]) -> tuple[int, Word] | None:
    terms = ((row, word) for row, entry in enumerate(column) for word in entry)
    return max(terms, key=lambda term: (_size(term[1]), term[0]), default=None)


def _weight(matrix: Blocks) -> int:
    return sum(1 + len(word) for row in matrix.entries for entry in row for word in entry)


def _quotient(matrix: Blocks, divisor: Blocks) -> Blocks | None:
    """Q with matrix = divisor * Q, by long division, if that is simpler than the matrix."""
    if matrix.rows != divisor.rows or not matrix.columns:
        return None
    columns = list(zip(*divisor.entries, strict=True))
    leads = [(j, *lead) for j, column in enumerate(columns) if (lead := _lead(column))]
    entries = [[NOTHING] * len(matrix.columns) for _ in columns]
    for k, left in enumerate(map(list, zip(*matrix.entries, strict=True))):
        while lead := _lead(left):
            row, word = lead
            fits = [(j, word[len(start) :]) for j, at, start in leads if at == row and word[: len(start)] == start]
            if not fits:
                return None
            j, rest = fits[0][0], Polynomial({fits[0][1]})
            entries[j][k] ^= rest
            left[:] = (entry ^ times(factor, rest) for entry, factor in zip(left, columns[j], strict=True))
    quotient = Blocks.of(divisor.columns, matrix.columns, entries)
    return quotient if _weight(quotient) < _weight(matrix) else None
