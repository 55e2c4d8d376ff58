"""What is to be decided by evaluation."""

from __future__ import annotations

from dataclasses import dataclass

from ..diagram.diagram import Diagram
from ..diagram.generators import green
from ..exact.domain import Domain
from ..exact.errors import InputError, Location
from ..exact.expr import Expr
from ..kernel.claim import Claim
from .diagram import AnyDiagram, QuantumDiagram, alike


@dataclass(frozen=True, eq=False, init=False)
class QuantumClaim:
    """`lhs relation rhs` on `domain`, for all real values of the `angles`. Either side may be given as a Diagram.

    The name `pi` is the constant, unless it is one of the angles or a parameter of the domain.
    """

    name: str
    lhs: QuantumDiagram
    relation: str
    rhs: QuantumDiagram
    domain: Domain
    cites: tuple[str, ...]
    where: Location | None
    angles: tuple[str, ...]

    def __init__(
        self,
        name: str,
        lhs: AnyDiagram,
        relation: str,
        rhs: AnyDiagram,
        domain: Domain | None = None,
        cites: tuple[str, ...] = (),
        where: Location | None = None,
        angles: tuple[str, ...] = (),
    ) -> None:
        # The relation and the two types are held to the same rules as in any claim.
        Claim(name, _outline(lhs), relation, _outline(rhs), where=where)
        try:
            lhs, rhs = alike(lhs, rhs)
        except InputError as error:
            raise error.at(where) from None
        vars(self).update(name=name, lhs=lhs, relation=relation, rhs=rhs, domain=domain or Domain())
        vars(self).update(cites=cites, where=where, angles=tuple(sorted(set(angles))))

    @property
    def is_classical(self) -> bool:
        return self.lhs.is_classical

    def expressions(self) -> list[Expr]:
        return self.lhs.expressions() + self.rhs.expressions()

    def variables(self) -> set[str]:
        written = self.lhs.variables() | self.rhs.variables()
        return written if "pi" in self.angles or "pi" in self.domain.kinds else written - {"pi"}

    def describe_domain(self) -> list[str]:
        return self.domain.describe() + [f"{angle} is any angle" for angle in self.angles]


def _outline(diagram: AnyDiagram) -> Diagram:
    return green(diagram.inputs, diagram.outputs)
