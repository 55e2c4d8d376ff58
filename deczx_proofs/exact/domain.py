"""Parameters, their declared ranges, and the assumptions that narrow them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from .errors import Location
from .expr import Expr, brief, num, rational_text, var

PROB, WEIGHT = "prob", "weight"

# The signs of (left - right) that each comparison allows.
SIGNS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "!=": (-1, 1)}

Point = Mapping[str, Fraction]


@dataclass(frozen=True)
class Comparison:
    left: Expr
    op: str
    right: Expr
    where: Location | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return f"{self.left} {self.op} {self.right}"

    @cached_property
    def _variables(self) -> frozenset[str]:
        return frozenset(self.left.variables() | self.right.variables())

    def variables(self) -> frozenset[str]:
        return self._variables

    def strict(self) -> Comparison:
        return Comparison(self.left, {"<=": "<", ">=": ">"}.get(self.op, self.op), self.right, self.where)


@dataclass(frozen=True)
class Domain:
    """`kinds` maps each parameter to PROB or WEIGHT."""

    kinds: Mapping[str, str] = field(default_factory=dict)
    assumptions: tuple[Comparison, ...] = ()

    def ranges(self) -> list[Comparison]:
        lower = [Comparison(var(name), ">=", num(0)) for name in self.kinds]
        return lower + [Comparison(var(name), "<=", num(1)) for name, kind in self.kinds.items() if kind == PROB]

    def constraints(self) -> list[Comparison]:
        return self.ranges() + list(self.assumptions)

    def around(self, names: Iterable[str]) -> Domain:
        """The part that bears on `names`: those parameters, and all that assumptions tie to them."""
        kept = set(names)
        mentions = [assumption.variables() for assumption in self.assumptions]
        while tied := [group for group in mentions if group & kept and not group <= kept]:
            kept.update(*tied)
        return Domain(
            {name: self.kinds[name] for name in sorted(kept) if name in self.kinds},
            tuple(a for a, group in zip(self.assumptions, mentions, strict=True) if group <= kept),
        )

    def describe(self) -> list[str]:
        declared = [f"0 <= {name} <= 1" if kind == PROB else f"{name} >= 0" for name, kind in self.kinds.items()]
        return declared + [str(assumption) for assumption in self.assumptions]


def point_text(point: Point) -> str:
    return ", ".join(f"{name} = {brief(rational_text(value))}" for name, value in point.items())
