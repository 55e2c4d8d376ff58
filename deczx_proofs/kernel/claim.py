"""What is to be proved."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..diagram.bridges import embed
from ..diagram.diagram import Diagram, alike
from ..diagram.ranges import require_parameters_in_range
from ..diagram.table import Calculus
from ..exact.angles import require_angle
from ..exact.domain import Domain
from ..exact.errors import InputError, Location
from ..exact.expr import Expr
from ..exact.names import PI
from ..exact.ranges import require_assumptions_defined
from ..verdicts import PROVED, REFUTED

RELATIONS = ("=", "~", "!=")


@dataclass(frozen=True, eq=False)
class Claim:
    """`lhs relation rhs` on `domain`, for all real values of the `angles`. Both sides are read in one calculus.

    `cites` is the author's `by` list: rule names, and "lemma NAME".
    """

    name: str
    lhs: Diagram
    relation: str
    rhs: Diagram
    domain: Domain = Domain()
    cites: tuple[str, ...] = ()
    where: Location | None = None
    angles: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.relation not in RELATIONS:
            raise InputError(f"the relation is one of {', '.join(RELATIONS)}, not {self.relation!r}.", self.where)
        left, right = (f"{side.inputs} -> {side.outputs}" for side in (self.lhs, self.rhs))
        if left != right:
            raise InputError(
                f"the left side is {left} and the right side is {right}. Give both the same inputs and outputs.",
                self.where,
            )
        try:
            lhs, rhs = alike(self.lhs, self.rhs)
        except InputError as error:
            raise error.at(self.where) from None
        vars(self).update(lhs=lhs, rhs=rhs, angles=tuple(sorted(set(self.angles))))

    @property
    def calculus(self) -> Calculus:
        return self.lhs.calculus

    @property
    def is_classical(self) -> bool:
        return self.calculus.is_classical

    @property
    def is_decohered(self) -> bool:
        return self.lhs.is_decohered

    @property
    def shadows_pi(self) -> bool:
        """Whether the name `pi` is a parameter or an angle of the claim, and so not the constant."""
        return PI in self.angles or PI in self.domain.kinds

    def expressions(self) -> list[Expr]:
        return self.lhs.expressions() + self.rhs.expressions()

    def magnitudes(self) -> list[Expr]:
        return self.lhs.magnitudes() + self.rhs.magnitudes()

    def variables(self) -> set[str]:
        written = self.lhs.variables() | self.rhs.variables()
        return written if self.shadows_pi else written - {PI}

    def describe_domain(self) -> list[str]:
        return self.domain.describe() + [f"{angle} is any angle" for angle in self.angles]

    def for_rewriting(self) -> Claim:
        """An equivalent claim that rules apply to: what stands inside `decohere` is rewritten among qubits."""
        return replace(self, lhs=embed(self.lhs), rhs=embed(self.rhs)) if self.calculus is Calculus.MEASURED else self

    def within(self, before: Diagram, after: Diagram) -> Claim:
        """The same claim in a context. It follows from this one, so what refutes it refutes this one too.

        The last outputs of `before`, if it has more than the sides take, pass below them.
        """
        if before.outputs < self.lhs.inputs:
            raise InputError("the context must feed every input.")
        below = Diagram.identity(before.outputs - self.lhs.inputs)
        return replace(self, lhs=before >> self.lhs @ below >> after, rhs=before >> self.rhs @ below >> after)


def verdict_of(relation: str, sides_differ: bool) -> str:
    return PROVED if sides_differ == (relation == "!=") else REFUTED


def require_meaningful(claim: Claim) -> None:
    """Every expression written in the claim is defined, and in range, on all of its domain."""
    if claim.calculus is not Calculus.DECOHERED:
        _require_angles_apart(claim)
    require_assumptions_defined(claim.domain)
    declared = {*claim.angles, PI, *claim.domain.kinds}
    for side in (claim.lhs, claim.rhs):
        for angle in dict.fromkeys(side.angles()):
            if names := sorted(angle.variables() - declared):
                raise InputError(f"{names[0]} is not declared. Add `angle {names[0]}`.", angle.where)
            require_angle(angle)
        require_parameters_in_range(side, claim.domain)


def _require_angles_apart(claim: Claim) -> None:
    kinds = claim.domain.kinds
    if twice := sorted(kinds.keys() & set(claim.angles)):
        raise InputError(f"{twice[0]} is declared both as an angle and as a {kinds[twice[0]]}.", claim.where)
    angles = {*claim.angles, PI} - kinds.keys()
    for assumption in claim.domain.assumptions:
        if names := sorted(assumption.variables() & angles):
            raise InputError(
                f"an assumption cannot mention {names[0]}: a claim is about all values of its angles. Remove it.",
                assumption.where,
            )
    for magnitude in dict.fromkeys(claim.magnitudes()):
        if names := sorted(magnitude.variables() & angles):
            raise InputError(
                f"{names[0]} can only stand in the angle of a spider. Use a `prob` or a `weight`.", magnitude.where
            )
