"""What is to be proved."""

from __future__ import annotations

from dataclasses import dataclass

from ..diagram.diagram import Diagram
from ..exact.domain import Domain
from ..exact.errors import InputError, Location
from ..exact.expr import Expr

RELATIONS = ("=", "~", "!=")


@dataclass(frozen=True, eq=False)
class Claim:
    """`lhs relation rhs` on `domain`. `cites` is the author's `by` list: rule names, and "lemma NAME"."""

    name: str
    lhs: Diagram
    relation: str
    rhs: Diagram
    domain: Domain = Domain()
    cites: tuple[str, ...] = ()
    where: Location | None = None

    def __post_init__(self) -> None:
        if self.relation not in RELATIONS:
            raise InputError(f"the relation is one of {', '.join(RELATIONS)}, not {self.relation!r}.", self.where)
        left, right = (f"{side.inputs} -> {side.outputs}" for side in (self.lhs, self.rhs))
        if left != right:
            raise InputError(
                f"the left side is {left} and the right side is {right}. Give both the same inputs and outputs.",
                self.where,
            )

    def expressions(self) -> list[Expr]:
        return self.lhs.expressions() + self.rhs.expressions()

    def variables(self) -> set[str]:
        return self.lhs.variables() | self.rhs.variables()
