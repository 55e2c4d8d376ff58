"""The form of a law about arrows. The laws themselves are in calculi/scalable.py."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

INJECTIVE, SURJECTIVE, VANISHING = "injective", "surjective", "zero"
RANK = "rank "  # before the name of a matrix, it is a number like the widths


class Register(NamedTuple):
    """An open one may have any parameter and any further arrows. Any other is plain, and has just those of the law."""

    name: str
    colour: str
    width: str
    open: bool = False


class Arrow(NamedTuple):
    """`product` has a letter for each matrix, so "NM" is M and then N, and "" is the identity."""

    green: str
    product: str
    red: str


class Half(NamedTuple):
    """One side of a law. Its scalar is 2 to the sum of these multiples of widths and ranks."""

    registers: tuple[Register, ...] = ()
    arrows: tuple[Arrow, ...] = ()
    doublings: tuple[tuple[int, str], ...] = ()

    def __str__(self) -> str:
        parts = [f"{name}[{width}] = {'any ' * is_open}{colour}" for name, colour, width, is_open in self.registers]
        parts += [f"{green} -{'*'.join(product)}-> {red}" for green, product, red in self.arrows]
        power = " + ".join(name if times == 1 else f"{times}*{name}" for times, name in self.doublings)
        return f"2^({power.replace('+ -1*', '- ')}) " * bool(power) + "{" + "; ".join(parts) + "}"


@dataclass(frozen=True, eq=False)
class Law:
    """`matrices` has the widths of the rows and of the columns of each, and `conditions` what some of them must be."""

    name: str
    summary: str
    matrices: Mapping[str, tuple[str, str]]
    lhs: Half
    rhs: Half
    conditions: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def widths(self) -> list[str]:
        of_registers = {register.width for half in (self.lhs, self.rhs) for register in half.registers}
        return sorted(of_registers.union(*self.matrices.values()))

    def required_rank(self, matrix: str) -> str | None:
        """A width, or None for 0."""
        rows, columns = self.matrices[matrix]
        return {INJECTIVE: columns, SURJECTIVE: rows, VANISHING: None}[self.conditions[matrix]]

    @cached_property
    def statement(self) -> str:
        shapes = [f"{name}[{rows}, {columns}]" for name, (rows, columns) in self.matrices.items()]
        ranks = [f"rank {name} = {self.required_rank(name) or 0}" for name in self.conditions]
        return f"{self.lhs} = {self.rhs}" + f" for {', '.join(shapes + ranks)}" * bool(shapes)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.statement.encode()).hexdigest()
