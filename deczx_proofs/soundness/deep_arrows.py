"""`check --deep` on a derivation with arrows: proves its laws again, and evaluates small instances of what it shows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ..calculi.scalable import LAWS
from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..exact.errors import InputError, Undecided, Undefined
from ..exact.field import Field
from ..exact.points import inner_points
from ..families.arrows.method import laws_in
from ..families.checker import Proof
from ..families.claim import FamilyClaim
from ..families.meaning import Values
from ..families.points import admits, choices, least_sizes, shell, values_text
from ..kernel.checker import InvalidCertificate
from ..kernel.claim import Claim
from ..verdicts import PROVED, REFUTED
from .deep import DeepReport
from .prove import prove_law

_SHAPES, _SAMPLES, _MAX_WIRES = 12, 4, 8


def audit(proofs: Sequence[Proof]) -> DeepReport:
    """Raises InvalidCertificate if a law or a goal is false, and Undecided if a law is not proved."""
    names = sorted({name for proof in proofs for name in laws_in(proof.step)})
    for report in (prove_law(LAWS[name]) for name in names):
        if report.verdict == REFUTED:
            raise InvalidCertificate(f"law {report.name} is not sound: {report.reason}")
        if report.verdict != PROVED:
            raise Undecided(f"law {report.name} was not proved again: {report.reason}")
    evaluated = 0
    for goal in (proof.goal for proof in proofs if isinstance(proof.goal, FamilyClaim)):
        for values in _points(goal):
            with suppress(Undecided, Undefined, InputError):  # too large, or with no parameters in the domain
                instance = goal.instance(values)
                if instance and instance.lhs.inputs + instance.lhs.outputs <= _MAX_WIRES:
                    if not _holds(instance):
                        raise InvalidCertificate(f"its arrows show a goal that is false at {values_text(values)}")
                    evaluated += 1
    return DeepReport(names, 0, 0, 0, 0, evaluated)


def _points(goal: FamilyClaim) -> Iterator[Values]:
    """Each size from 1 up, since matrices of one entry commute and those of none say nothing."""
    least = {name: max(size, 1) for name, size in least_sizes(goal).items()}
    shapes = [*islice((sizes for excess in range(3) for sizes in shell(least, excess)), _SHAPES)]
    for sizes in (*shapes, {name: size + 1 for name, size in least.items()}):
        if admits(goal, sizes):
            yield from choices(goal, sizes, _SAMPLES, _SAMPLES)[0]


def _holds(claim: Claim) -> bool:
    """At one point of its domain."""
    numbers = Field.at(next(inner_points(claim.domain)))
    left, right = ([x for row in matrix(Graph.of(side, numbers)) for x in row] for side in (claim.lhs, claim.rhs))
    if claim.relation == "~" and (scales := next((p for p in zip(left, right, strict=True) if not p[0].is_zero), None)):
        return not scales[1].is_zero and [x * scales[1] for x in left] == [x * scales[0] for x in right]
    return left == right
