"""Turns a proved equation into a rule."""

from __future__ import annotations

from functools import reduce
from operator import mul

from ..diagram.diagram import Diagram
from ..diagram.table import Calculus
from ..exact.domain import PROB
from ..exact.errors import InputError
from ..exact.expr import num
from .claim import Claim
from .forms import ANGLE, PROBABILITY, WEIGHT, WIRE, Bundle, Edge, Node, Parameter, Rule, Side

LEMMA = "lemma "


def lemma_rule(claim: Claim, method: str = "derivation") -> Rule:
    """The rule applies only at parameters in the claim's domain. The caller answers for the claim being proved."""
    if claim.calculus is not Calculus.DECOHERED and claim.shadows_pi:
        raise InputError("in a lemma, pi is the constant.")
    claim = claim.for_rewriting()
    numbers = (Parameter(name, PROBABILITY if kind == PROB else WEIGHT) for name, kind in claim.domain.kinds.items())
    (left, left_owners), (right, right_owners) = _side(claim.lhs, "left"), _side(claim.rhs, "right")
    return Rule(
        LEMMA + claim.name,
        f"The claim {claim.name}.",
        (*numbers, *(Parameter(name, ANGLE) for name in claim.angles)),
        left,
        right,
        tuple(Bundle(f"port{k}", *owners) for k, owners in enumerate(zip(left_owners, right_owners, strict=True))),
        claim.domain.assumptions,
        proved_by=method,
    )


def _side(diagram: Diagram, prefix: str) -> tuple[Side, list[str]]:
    """The side, and the node that each boundary wire ends on."""
    wiring = diagram.wiring
    ports = wiring.inputs + wiring.outputs
    nodes = [Node(f"{prefix}{k}", colour, parameter) for k, (colour, parameter) in enumerate(wiring.spiders, ports)]
    edges, owners = [], [""] * ports
    for u, v in wiring.edges:
        if v < ports:
            nodes.append(Node(f"{prefix}{u}", WIRE))
            owners[u] = owners[v] = f"{prefix}{u}"
        elif u < ports:
            owners[u] = f"{prefix}{v}"
        else:
            edges.append(Edge(f"{prefix}{u}", f"{prefix}{v}"))
    return Side(tuple(nodes), tuple(edges), reduce(mul, wiring.scalars) if wiring.scalars else num(1)), owners
