"""Whole certificates: the known cases, random claims, lemmas, and the limit on LA."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.calculi.decohered import AXIOMS, HOPF, LA
from deczx_proofs.diagram.generators import green, identity, red
from deczx_proofs.exact.budget import Options
from deczx_proofs.expansion import ExpansionReport, audit
from deczx_proofs.expansion.certificates import MAX_ROWS
from deczx_proofs.expansion.replay import Expander
from deczx_proofs.expansion.scripts import SCRIPTS
from deczx_proofs.formats.dzx import parse_claims, read_claims
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.kernel.rewrite import apply
from deczx_proofs.prover.decohered.decide import decide
from deczx_proofs.prover.decohered.normalise import normalise
from tests.expansion.test_scripts import summing_shape
from tests.random_diagrams import ALGEBRAIC, RATIONAL, random_diagram

CASES = sorted((Path(__file__).parents[1] / "cases" / "true").glob("*.dzx"))
HOPF_CLAIM = Claim("hopf", green(1, 2) >> red(2, 1), "=", green(1, 0) >> red(0, 1))


def assert_expands(certificate):
    checked = check(certificate)
    steps = [step for side in checked.steps for step in side]
    report = audit(checked)
    assert not report.kept_whole
    assert report.expanded == sum(step.rule not in AXIOMS for step in steps)
    assert report.axiom_steps >= len(steps)


@pytest.mark.parametrize("normal_form", [False, True])
@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_known_cases(path, normal_form):
    for claim in read_claims(path):
        assert_expands(decide(claim, Options(normal_form=normal_form)).certificate)


def test_normal_forms_of_random_diagrams():
    random = Random(3)
    for parameters in (RATIONAL, ALGEBRAIC) * 30:
        assert_expands(normalise(random_diagram(random, parameters=parameters)).certificate)


def test_one_use_of_hopf_is_its_eight_axioms():
    assert audit(check(decide(HOPF_CLAIM).certificate)) == ExpansionReport(axiom_steps=8, expanded=1)


def with_a_lemma():
    lemma, claim = parse_claims(
        """
        prove hopf: green(1, 2) ; red(2, 1) = green(1, 0) ; red(0, 1)
        prove twice: (green(1, 2) ; red(2, 1)) * (green(1, 2) ; red(2, 1))
          = (green(1, 0) ; red(0, 1)) * (green(1, 0) ; red(0, 1)) by lemma hopf
        """,
        "lemma.dzx",
    )
    return check(decide(claim, lemmas={"hopf": decide(lemma).certificate}).certificate)


def test_a_lemma_is_expanded_once():
    checked = with_a_lemma()
    assert [step.rule.name for side in checked.steps for step in side] == ["lemma hopf"] * 2
    assert audit(checked) == ExpansionReport(axiom_steps=8, expanded=1)


def test_a_step_that_does_not_expand_is_named():
    broken = Expander(SCRIPTS | {HOPF: lambda left, right: None})
    with pytest.raises(InvalidCertificate, match="step 1 on the left side of lemma hopf: Hopf does not expand"):
        audit(with_a_lemma(), broken)


def checked_with_one_sum(rows):
    shape = summing_shape(4, rows)
    graph, _, match, _ = shape.instance(shape.generic_parameters())
    trivial = check(decide(Claim("wire", identity(), "=", identity())).certificate)
    return replace(trivial, steps=([], [apply(graph, LA, match)]))


def test_only_distinct_non_zero_rows_count_towards_the_limit():
    report = audit(checked_with_one_sum([0, 1, 2, 3] * MAX_ROWS))
    assert report.expanded == 1 and not report.kept_whole


def test_the_limit():
    at_the_limit = audit(checked_with_one_sum(range(MAX_ROWS + 1)))
    assert at_the_limit.axiom_steps > 2**MAX_ROWS and not at_the_limit.kept_whole
    assert audit(checked_with_one_sum(range(MAX_ROWS + 2))) == ExpansionReport(
        kept_whole=["LA at step 1 on the right side has 11 distinct rows, and is expanded only up to 10"]
    )
