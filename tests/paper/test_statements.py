"""The machinery that gives verdicts: a false statement must come out refuted, and a doubtful one undecided."""

from fractions import Fraction
from pathlib import Path

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.diagram.generators import green, identity, red
from deczx_proofs.exact.expr import var
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.paper.evidence import Evidence, Sources
from deczx_proofs.paper.finding import DERIVATION, DERIVED_RULES, EVALUATION, INSTANCES, SOLVER, Finding, summary
from deczx_proofs.paper.samples import SYMBOLS, affine_subspaces, invertible
from deczx_proofs.paper.statement import ALL_ARITIES, Statement
from deczx_proofs.prover.decohered.paper_forms import normal_form
from deczx_proofs.soundness.algebra import equal
from deczx_proofs.soundness.obligation import Obligation
from tests.interface.command import deczx

CLAIMS = Path(__file__).parents[2] / "certificates" / "paper"
p = var("p")


def settle(check, name="eq:trial", method=INSTANCES, scope=""):
    sources = Sources()
    sources.claims = {claim.name: ("x", claim) for claim in parse_claims("prove false: id = red(1, 1, 1)", "x.dzx")}
    evidence = Evidence(name, sources)
    return Statement(name, "", "", method, scope, check).settle(evidence), evidence


@pytest.mark.parametrize(
    "check",
    [
        lambda evidence: evidence.derive((red(1, 1, p), red(1, 1, 1 - p)), SYMBOLS),
        lambda evidence: evidence.has_matrix(green(0, 1), [[1], [1]]),
        lambda evidence: evidence.same([p * p], [p], SYMBOLS),
        lambda evidence: evidence.solve([Obligation("p = 1", [], [equal(p, 1)])]),
        lambda evidence: evidence.written("false"),
    ],
)
def test_a_false_statement_is_refuted_and_is_not_what_was_expected(check):
    finding, _ = settle(check)
    assert (finding.verdict, finding.as_expected, bool(finding.counterexample)) == ("refuted", False, True)


def test_a_false_instance_leaves_a_certificate_that_its_sides_differ():
    _, evidence = settle(lambda evidence: evidence.derive((green(0, 1), red(0, 1, Fraction(1, 3)))))
    checked = check(evidence.derivations[0].certificate)
    assert (checked.claim.relation, checked.verdict) == ("!=", "proved")


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("eq:trial/as-printed", lambda evidence: evidence.derive((green(1, 1), identity(1)))),
        ("eq:trial/as-printed", lambda evidence: evidence.written("false")),
        ("eq:trial", lambda evidence: evidence.written("missing")),
        ("eq:trial", lambda evidence: evidence.accept(normal_form(green(0, 1)).certificate, green(0, 1), red(0, 1))),
    ],
)
def test_missing_evidence_is_undecided(name, check):
    finding, _ = settle(check, name, DERIVATION)
    assert (finding.verdict, finding.as_expected) == ("undecided", False)


def test_instances_are_checked_and_never_proved():
    def check(evidence):
        evidence.derive((green(1, 1), identity(1)))
        evidence.solve([Obligation("p = p", [], [equal(p, p)])])

    assert [settle(check, method=method)[0].verdict for method in (INSTANCES, SOLVER)] == ["checked", "proved"]


@pytest.mark.parametrize("method", [SOLVER, DERIVATION, EVALUATION, INSTANCES])
@pytest.mark.parametrize("check", [lambda _: None, lambda e: e.solve([]), lambda e: e.written()])
def test_a_check_that_records_nothing_is_undecided(check, method):
    finding, _ = settle(check, method=method)
    assert (finding.verdict, "(nothing)" in finding.reason) == ("undecided", True)


def one_derivation(evidence):
    evidence.derive((green(1, 1), identity(1)))


@pytest.mark.parametrize(
    ("method", "scope"), [(SOLVER, ""), (SOLVER, ALL_ARITIES), (DERIVATION, ALL_ARITIES), (DERIVATION, "all sizes")]
)
def test_one_derivation_is_no_solver_proof_and_no_proof_for_all_arities(method, scope):
    assert settle(one_derivation, method=method, scope=scope)[0].verdict == "undecided"


def test_the_method_that_is_reported_is_the_one_that_was_used():
    finding, _ = settle(one_derivation, method=EVALUATION)
    assert (finding.verdict, finding.method) == ("proved", "derivation")


def test_a_false_inequation_is_refuted():
    finding, _ = settle(lambda evidence: evidence.prove(Claim("same", green(1, 1), "!=", identity(1))))
    assert (finding.verdict, finding.counterexample) == ("refuted", "The two sides of same are equal.")


def test_the_summary_counts_the_propositions_apart_from_the_projects_rules():
    rows = [("prop:a", "", "checked"), ("thm", "", "checked"), ("prop:a/as-printed", "", "refuted")]
    rows += [("rule:M", "", "proved"), ("rule:H", DERIVED_RULES, "proved")]
    assert summary([Finding(name, section, "", "", "", verdict, verdict) for name, section, verdict in rows]) == [
        "the paper's propositions and theorem: 2 checked",
        "the paper's rules: 1 proved",
        "the paper's slips: 1 refuted",
        "this project's derived rules: 1 proved",
    ]


def test_the_exhaustive_samples_have_the_known_counts():
    assert [len(affine_subspaces(wires)) for wires in range(5)] == [1, 3, 11, 51, 307]
    assert [len(invertible(size)) for size in (1, 2, 3)] == [1, 6, 168]


def test_the_committed_certificates_prove_exactly_the_written_claims():
    against = [part for claims in sorted(CLAIMS.glob("*.dzx")) for part in ("--against", claims)]
    assert deczx("check", CLAIMS, *against).status == 0
