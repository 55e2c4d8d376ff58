import json
from fractions import Fraction

from deczx_proofs.calculi import check
from deczx_proofs.exact.budget import Options
from deczx_proofs.exact.domain import Domain
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.prover.certify import dumps
from deczx_proofs.prover.decohered.decide import decide
from tests.random_diagrams import KINDS
from tests.reference import close, matrix_of, value_of

GENERIC = {"mu": Fraction(17, 7), "p": Fraction(5, 13), "q": Fraction(8, 11)}


def claim_of(lhs, relation, rhs):
    return Claim("x", lhs, relation, rhs, Domain(KINDS).around(lhs.variables() | rhs.variables()))


def decided(claim, lemmas=None, **options):
    """The outcome, once its certificate has been through a file's worth of JSON and the checker."""
    outcome = decide(claim, Options(**options), lemmas or {})
    if outcome.certificate:
        assert check(json.loads(dumps(outcome.certificate))).verdict == outcome.verdict
    if outcome.counterexample:
        point = {name: Fraction(value) for name, value in outcome.counterexample["at"].items()}
        for entry in filter(None, (outcome.counterexample, outcome.counterexample.get("second"))):
            row, column = int("0" + entry["outputs"], 2), int("0" + entry["inputs"], 2)
            for side, diagram in (("left", claim.lhs), ("right", claim.rhs)):
                if len(diagram.wiring.spiders) < 100 and diagram.inputs + diagram.outputs <= 10:
                    assert close(matrix_of(diagram, point)[row][column], value_of(read_expr(entry[side])))
    return outcome


def last_outcome(text, **options):
    """Decides the claims of a .dzx text in turn, so that the last may cite the others."""
    lemmas = {}
    for claim in parse_claims(text, "test.dzx"):
        outcome = decided(claim, lemmas, **options)
        if outcome.certificate:
            lemmas[claim.name] = outcome.certificate
    return outcome


def rules_of(outcome):
    return [step["rule"] for step in outcome.certificate["steps"]]
