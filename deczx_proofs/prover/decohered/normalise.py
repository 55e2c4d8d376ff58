"""The normal form of one diagram, with its data and a certificate."""

from __future__ import annotations

from dataclasses import dataclass

from ...diagram.diagram import Diagram
from ...diagram.graph import Graph
from ...exact.budget import Budget, Options
from ...exact.domain import Domain, Point
from ...exact.errors import InputError, Undecided
from ...kernel.untrusted import Json, Rejected
from ..stepwise import certified_result, near_some_point
from . import meet
from .normal_form import NormalForm


@dataclass(frozen=True, kw_only=True)
class Normalised(NormalForm):
    """With parameters, this is the normal form near `point`. If it also holds on the whole domain, `certificate` proves
    that; it is None if, say, a weight of the normal form is undefined at the end of a range."""

    diagram: Diagram
    certificate: Json | None
    point: Point
    steps: int


def normalise(diagram: Diagram, domain: Domain = Domain(), options: Options = Options()) -> Normalised:
    budget = Budget(options)
    (derivation, form), point, numbers = near_some_point(
        diagram, domain, lambda numbers: meet.normalised(Graph.of(diagram, numbers), budget)
    )
    result = derivation.graph.to_diagram(form.spiders)
    try:
        certificate = certified_result("normal_form", diagram, domain, derivation, form.spiders, point, numbers)[1]
    except (InputError, Rejected, Undecided):
        if not domain.kinds:
            raise
        certificate = None
    return Normalised(**vars(form), diagram=result, certificate=certificate, point=point, steps=len(derivation.steps))
