"""A claim about every size, and its instances."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..diagram.table import Calculus
from ..exact.domain import PROB, SIGNS, WEIGHT, Comparison, Domain
from ..exact.errors import InputError, Location, Undefined
from ..exact.expr import brief
from ..exact.field import Field
from ..exact.names import PI
from ..kernel.claim import RELATIONS, Claim
from .meaning import Meaning, Values
from .terms import ANGLE, BINARY, BIT, CONSTANT, DIAGRAM, DISCRETE, NUMBER, SIZE, VECTOR, Term, common_calculus

INSTANCES = "instances"  # after `by`, it says that the author accepts `checked` for this claim

_RANGES = {
    SIZE: "{} is any size",
    BIT: "{} is 0 or 1",
    BINARY: "{} is any matrix over F2",
    PROB: "0 <= {} <= 1",
    WEIGHT: "{} >= 0",
    ANGLE: "{} is any angle",
}


@dataclass(frozen=True)
class Condition:
    """An assumption. One about a vector holds of each entry."""

    left: Term
    op: str
    right: Term
    where: Location | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.op not in SIGNS or not {self.left.sort, self.right.sort} <= {NUMBER, VECTOR}:
            raise InputError("an assumption compares numbers or vectors. For a matrix, use its `rank`.", self.where)

    @cached_property
    def gap(self) -> Term:
        return Term("-", self.left, self.right, where=self.where)

    def comparisons(self, meaning: Meaning) -> list[Comparison]:
        length = len(meaning(self.gap)) if self.gap.sort == VECTOR else 1
        sides = zip(meaning.entries(self.left, length), meaning.entries(self.right, length), strict=True)
        return [Comparison(left, self.op, right, self.where) for left, right in sides]

    def __str__(self) -> str:
        return f"{self.left} {self.op} {self.right}"


@dataclass(frozen=True, eq=False)
class FamilyClaim:
    """`=` and `~` are claimed of every instance that meets the assumptions, and `!=` of some instance."""

    name: str
    lhs: Term
    relation: str
    rhs: Term
    assumptions: tuple[Condition, ...] = ()
    cites: tuple[str, ...] = ()
    where: Location | None = None
    accepts_instances: bool = False

    def __post_init__(self) -> None:
        if self.relation not in RELATIONS or (self.lhs.sort, self.rhs.sort) != (DIAGRAM, DIAGRAM):
            raise InputError(f"a claim relates two diagrams by one of {', '.join(RELATIONS)}.", self.where)
        common_calculus(self.lhs, self.rhs, where=self.where)
        spelled = [term.name for term in self.names]
        for term in self.names:
            if spelled.count(term.name) > 1:
                raise InputError(f"{term.name} is declared in two ways here. Rename one of the two.", self.where)
            if (term.kind == CONSTANT) != (term.name == PI):
                raise InputError("in a family, `pi` is the angle π. Give the parameter another name.", self.where)
            entry = re.compile(rf"{re.escape(term.name)}_\d")
            if term.sort == VECTOR and (taken := next(filter(entry.match, spelled), None)):
                raise InputError(f"{taken} is also an entry of the vector {term.name}. Rename one of them.", self.where)

    @property
    def calculus(self) -> Calculus:
        return common_calculus(self.lhs, self.rhs) or Calculus.DECOHERED

    @property
    def is_decohered(self) -> bool:
        return self.calculus is Calculus.DECOHERED

    @property
    def terms(self) -> list[Term]:
        return [self.lhs, self.rhs, *(assumption.gap for assumption in self.assumptions)]

    @cached_property
    def names(self) -> list[Term]:
        return sorted(frozenset().union(*(term.names for term in self.terms)), key=str)

    def of_kind(self, *kinds: str) -> list[Term]:
        return [name for name in self.names if name.kind in kinds]

    def describe_domain(self) -> list[str]:
        declared = (name for kind in _RANGES for name in self.of_kind(kind))
        ranges = [_RANGES[name.kind].format(f"{name}{list(name.args) or ''}") for name in declared]
        return ranges + list(map(str, self.assumptions))

    def substituted(self, values: Mapping[str, Term]) -> FamilyClaim:
        assumptions = tuple(
            replace(each, left=each.left.substituted(values), right=each.right.substituted(values))
            for each in self.assumptions
        )
        return replace(
            self, lhs=self.lhs.substituted(values), rhs=self.rhs.substituted(values), assumptions=assumptions
        )

    def about(self, lhs: Term, rhs: Term, assumptions: Iterable[Condition]) -> FamilyClaim:
        """A claim by the same relation between other sides, under those of the assumptions that bear on them."""
        return replace(self, lhs=lhs, rhs=rhs, assumptions=bearing_on(lhs.names | rhs.names, list(assumptions)))

    def domain_at(self, meaning: Meaning) -> Domain | None:
        """That of the real parameters at these values. None if an assumption is false there."""
        left = comparisons_left(self.assumptions, meaning)
        kinds = {entry: name.kind for name in self.of_kind(PROB, WEIGHT) for entry in _entries(name, meaning)}
        return None if left is None else Domain(dict(sorted(kinds.items())), left)

    def instance(self, values: Values | None = None) -> Claim | None:
        """`values` has each size, bit and matrix, in its shape. None if they are outside the domain."""
        meaning = Meaning(values)
        domain = self.domain_at(meaning)
        if domain is None:
            return None
        angles = tuple(entry for name in self.of_kind(ANGLE) for entry in _entries(name, meaning))
        lhs, rhs = meaning(self.lhs), meaning(self.rhs)
        return Claim(self.name, lhs, self.relation, rhs, domain, self.cites, self.where, angles)

    @property
    def is_ordinary(self) -> bool:
        """Whether it has only one instance."""
        return not self.of_kind(*DISCRETE)

    def __str__(self) -> str:
        return f"{self.lhs} {self.relation} {self.rhs}"


def _entries(name: Term, meaning: Meaning) -> list[str]:
    return [entry.name for entry in meaning(name)] if name.args else [name.name]


def comparisons_left(assumptions: Iterable[Condition], meaning: Meaning) -> tuple[Comparison, ...] | None:
    """What the assumptions still say of real parameters at these values, or None if one of them is false."""
    left = []
    for assumption in assumptions:
        for comparison in assumption.comparisons(meaning):
            try:
                if comparison.variables():
                    left.append(comparison)
                elif not Field().holds(comparison):
                    return None
            except Undefined as error:
                raise InputError(f"{brief(assumption)} has {error} in it.", assumption.where) from None
    return tuple(left)


def bearing_on(names: Iterable[Term], assumptions: list[Condition]) -> tuple[Condition, ...]:
    """Those that mention the names, or names that other assumptions tie to them."""
    kept = set(names)
    while tied := [each.gap.names for each in assumptions if each.gap.names & kept and not each.gap.names <= kept]:
        kept.update(*tied)
    return tuple(each for each in assumptions if each.gap.names & kept)


Statement = Claim | FamilyClaim
