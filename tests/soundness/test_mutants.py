"""Every broken rule is refuted, by the proof and not by sampling, and a harmless change is still proved."""

import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from deczx_proofs.calculi.decohered import F1, F2, RULES, B, L, M
from deczx_proofs.exact.expr import var, xor
from deczx_proofs.exact.spelling import to_expr
from deczx_proofs.soundness import prove_rules
from deczx_proofs.soundness.samples import Sample

from ..reference import close, matrix_of, value_of
from .mutants import CHANGES, HARMLESS, MUTANTS, N, one_below, scaled, with_node, with_spectrum

pytestmark = pytest.mark.usefixtures("proof_only")


def verdict(rule):
    (report,) = prove_rules([rule])
    return report


def assert_separate_evaluator_agrees(rule, found):
    graphs = Sample(rule, found.sizes, found.at, found.rows).graphs
    left, right = (matrix_of(graph.to_diagram())[int("0" + found.outputs, 2)][0] for graph in graphs[:2])
    assert not close(left, right)
    assert close(left, value_of(to_expr(found.left))) and close(right, value_of(to_expr(found.right)))


@pytest.mark.parametrize("name", MUTANTS)
def test_mutant_is_refuted(name):
    report = verdict(MUTANTS[name])
    assert (report.verdict, report.scope) == ("refuted", "none"), report.reason
    assert MUTANTS[name].digest not in {rule.digest for rule in RULES.values()}
    found = report.counterexample
    if late := re.search(r"wrong from (\w) = (\d+)", name):
        assert found.sizes[late[1]] == int(late[2])
    if found.outputs is not None and len(found.outputs) <= 3:
        assert_separate_evaluator_agrees(MUTANTS[name], found)


@pytest.mark.parametrize("name", HARMLESS)
def test_harmless_change_is_proved(name):
    assert verdict(CHANGES[name]).verdict == "proved", HARMLESS[name]


def test_each_rule_is_broken_in_several_ways_and_the_docs_give_the_count():
    for name in RULES:
        assert sum(title.startswith(f"{name}:") for title in MUTANTS) >= 3, name
    page = (Path(__file__).parents[2] / "docs" / "internals" / "soundness.md").read_text(encoding="utf-8")
    assert f"{len(MUTANTS)} mutants" in page and f"{len(HARMLESS)} changes" in page


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("flip: condition mu > 0 dropped", "a parameter is undefined"),
        ("merge_red: conditions dropped", "a parameter is undefined"),
        ("S2: condition 0 <= p <= 1 dropped", "the left side has a red spider of parameter 3"),
        ("Z: scalar negative", "the right side has the scalar -1"),
    ],
)
def test_a_rule_whose_matrices_agree_is_refuted_by_its_ranges(name, fault):
    assert verdict(MUTANTS[name]).reason.startswith(fault)


def test_a_fault_at_one_parameter_value_is_found():
    mu = var("mu")
    hole = (mu - Fraction(22, 7)) / (mu - Fraction(22, 7))
    assert verdict(scaled(M, hole)).to_json()["counterexample"]["at"] == {"mu": "22/7"}


def test_a_fault_in_a_corner_of_the_ranges_is_found():
    p, excess = var("p"), var("p") - Fraction(99, 100)
    wrong = with_node(
        F2, "right", F2.right.nodes[0], parameter=xor(p - excess - (excess**2) ** Fraction(1, 2), var("q"))
    )
    assert verdict(wrong).counterexample.at["p"].as_fraction() > Fraction(99, 100)


def test_a_fault_that_starts_at_arity_500_is_found():
    excess = var("n") - 499
    report = verdict(scaled(F1, 1 + excess + (excess**2) ** Fraction(1, 2)))
    assert report.verdict == "refuted" and report.counterexample.sizes["n"] >= 500


def test_a_fault_in_the_members_of_a_large_family_is_found():
    wrong = with_node(B, "right", B.right.nodes[0], parameter=one_below(var("m"), 7))
    assert verdict(wrong).counterexample.sizes["m"] == 7


def test_a_fault_that_needs_both_families_large_is_found():
    wrong = scaled(B, 1 + (one_below(var("m"), 5) - 1) * (one_below(var("n"), 5) - 1))
    assert verdict(wrong).counterexample.sizes == {"m": 5, "n": 5}


def test_a_fault_too_far_out_to_exhibit_is_undecided():
    excess = N - 2**40
    report = verdict(with_spectrum(L, exponent=(-2 - excess - (excess**2) ** Fraction(1, 2)) / N))
    assert (report.verdict, report.scope) == ("undecided", "none")
    assert "the exponent inverts the transform" in report.reason


def test_a_true_rule_written_another_way_is_proved():
    p, q = var("p"), var("q")
    rewritten = with_node(F2, "right", F2.right.nodes[0], parameter=(1 - (1 - 2 * p) * (1 - 2 * q)) / 2)
    assert verdict(rewritten).verdict == "proved"
    assert verdict(replace(B, left=B.right, right=B.left, bundles=_reversed(B.bundles))).verdict == "proved"


def _reversed(bundles):
    return tuple(replace(bundle, left=bundle.right, right=bundle.left) for bundle in bundles)
