"""Polynomials over F2 in unknown matrices, which do not commute, and block matrices of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import reduce
from operator import xor
from typing import NamedTuple

from ...exact.errors import TooLarge
from ...exact.expr import brief
from ...kernel.untrusted import require
from ..counts import NONE, ONCE, Count
from ..pattern import Over

MAX_WORDS = 20_000


class Letter(NamedTuple):
    """An unknown matrix. A vector has one column, and a bit has one row as well."""

    name: str
    rows: Over
    columns: Over
    is_transposed: bool = False

    def transposed(self) -> Letter:
        is_bit = not (self.rows or self.columns)
        return self if is_bit else Letter(self.name, self.columns, self.rows, not self.is_transposed)

    def __str__(self) -> str:
        return self.name + "'" * self.is_transposed


Word = tuple[Letter, ...]  # a product; the empty one is the identity
Polynomial = frozenset[Word]  # a sum, so `^` adds
NOTHING, IDENTITY = Polynomial(), Polynomial({()})
Widths = tuple[Over, ...]  # registers, one after another


def times(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) * len(second) > MAX_WORDS:
        raise TooLarge(f"a product of matrices has more than {MAX_WORDS:,} terms")
    words: set[Word] = set()
    for a in first:
        words ^= {a + b for b in second}
    return Polynomial(words)


def transposed(polynomial: Polynomial) -> Polynomial:
    return Polynomial(tuple(letter.transposed() for letter in reversed(word)) for word in polynomial)


def ones(rows: Over) -> Polynomial:
    """The column that repeats one bit."""
    return Polynomial({(Letter(f"ones({rows})", rows, None),)}) if rows else IDENTITY


def total(widths: Iterable[Over]) -> Count:
    return sum((over.count if over else ONCE for over in widths), NONE)


def word_text(word: Word) -> str:
    return "*".join(map(str, word)) or "1"


def text_of(polynomial: Polynomial) -> str:
    return " + ".join(sorted(map(word_text, polynomial))) or "0"


def read_polynomial(text: str, rows: Over, columns: Over, letters: Mapping[str, Letter]) -> Polynomial:
    words: set[Word] = set()
    for written in text.split(" + ") if text != "0" else ():
        names = written.split("*") if written != "1" else []
        require(letters.keys() >= set(names), f"the claim has no matrix {brief(written)}")
        word = tuple(letters[name] for name in names)
        fits = [rows, *(letter.columns for letter in word)] == [*(letter.rows for letter in word), columns]
        require(fits, f"the dimensions of {brief(written)} do not fit")
        words ^= {word}
    return Polynomial(words)


class Blocks(NamedTuple):
    """A matrix with a block for each register of its rows and each of its columns."""

    rows: Widths
    columns: Widths
    entries: tuple[tuple[Polynomial, ...], ...]

    @staticmethod
    def of(rows: Iterable[Over], columns: Iterable[Over], entries: Iterable[Iterable[Polynomial]]) -> Blocks:
        return Blocks(tuple(rows), tuple(columns), tuple(map(tuple, entries)))

    @staticmethod
    def identity(widths: Widths) -> Blocks:
        places = range(len(widths))
        return Blocks.of(widths, widths, ([IDENTITY if i == j else NOTHING for j in places] for i in places))

    def transposed(self) -> Blocks:
        columns = ([transposed(row[j]) for row in self.entries] for j in range(len(self.columns)))
        return Blocks.of(self.columns, self.rows, columns)

    def plus(self, other: Blocks) -> Blocks:
        require((self.rows, self.columns) == (other.rows, other.columns), "the blocks of a sum do not fit")
        return Blocks.of(self.rows, self.columns, map(map, [xor] * len(self.rows), self.entries, other.entries))

    def times(self, other: Blocks) -> Blocks:
        require(self.columns == other.rows, "the blocks of a product do not fit")
        columns = [[row[j] for row in other.entries] for j in range(len(other.columns))]
        entries = ([reduce(xor, map(times, row, column), NOTHING) for column in columns] for row in self.entries)
        return Blocks.of(self.rows, other.columns, entries)
