"""Short ways to state claims in tests."""

import json

from deczx_proofs.calculi import check
from deczx_proofs.diagram.generators import identity, xspider, zspider
from deczx_proofs.exact.domain import Comparison, Domain
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.prover.evaluating.decide import decide
from tests.random_diagrams import KINDS

CNOT = zspider(1, 2) @ identity() >> identity() @ xspider(2, 1)


def z(n, m, angle="0"):
    return zspider(n, m, read_expr(angle))


def x(n, m, angle="0"):
    return xspider(n, m, read_expr(angle))


def claim(lhs, relation, rhs, assume=()):
    """p, q and mu are parameters, and names that start with a or b are angles."""
    assumptions = tuple(Comparison(read_expr(left), op, read_expr(right)) for left, op, right in assume)
    names = lhs.variables() | rhs.variables()
    angles = tuple(name for name in names if name[0] in "ab")
    return Claim("c", lhs, relation, rhs, Domain(KINDS, assumptions).around(names), angles=angles)


def settled(lhs, relation, rhs, assume=()):
    """The outcome, whose certificate has been through JSON and the checker."""
    outcome = decide(claim(lhs, relation, rhs, assume))
    assert outcome.certificate is not None, outcome.reason
    assert outcome.certificate["method"] == "evaluation"
    assert check(json.loads(json.dumps(outcome.certificate))).verdict == outcome.verdict
    return outcome
