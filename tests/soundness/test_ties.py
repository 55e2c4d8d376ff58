"""The proofs are tied to the code: a fault in the translation, the kernel or the evaluator is noticed."""

import pytest

from deczx_proofs.calculi.decohered import F1, LA, V1, B, L
from deczx_proofs.diagram import diagram, matrix
from deczx_proofs.diagram.table import GREEN, RED, Calculus
from deczx_proofs.exact.number import ONE
from deczx_proofs.kernel import rewrite, spectrum
from deczx_proofs.soundness import crosscheck, prove_graph_formula, prove_rules, semantics

from .random_rules import random_rule


def report_on(rule):
    return prove_rules([rule])[0]


@pytest.mark.parametrize("seed", range(60))
def test_the_summaries_of_a_random_rule_are_the_matrices_of_its_graphs(monkeypatch, seed):
    monkeypatch.setattr(crosscheck, "ARITY", 2)
    report = report_on(random_rule(seed))
    assert report.verdict == "proved", report.reason


def test_a_wrong_translation_that_still_proves_the_rule_is_noticed(monkeypatch):
    monkeypatch.setitem(semantics.PER_EDGE, 1, 1)
    report = report_on(F1)
    assert report.verdict == "undecided" and "the summary of the left side is not the matrix" in report.reason


def test_a_rewrite_that_loses_an_edge_from_arity_4_is_noticed(monkeypatch):
    pairs = rewrite.pairs
    monkeypatch.setattr(rewrite, "pairs", lambda *arguments: pairs(*arguments)[:15])
    report = report_on(B)
    assert report.verdict == "undecided" and "forwards does not give its other side at m = 4, n = 4" in report.reason


def test_a_rewrite_that_forgets_a_closed_loop_is_noticed(monkeypatch):
    monkeypatch.setattr(Calculus, "loop", 1)
    assert "with two free legs joined changes the matrix" in report_on(V1).reason


def test_exponents_that_are_wrong_only_at_six_wires_are_noticed(monkeypatch):
    weights = spectrum.weights
    monkeypatch.setattr(spectrum, "weights", lambda form, f: [w ** (1 + (len(f) == 64)) for w in weights(form, f)])
    report = report_on(L)
    assert report.verdict == "refuted" and report.counterexample.sizes == {"n": 6}


def test_a_row_space_that_mishandles_dependent_rows_is_noticed(monkeypatch):
    row_space = spectrum.row_space

    def forgetful(rows):
        space, coordinates = row_space(rows)
        return space, [x if x.bit_count() == 1 else 0 for x in coordinates]

    monkeypatch.setattr(spectrum, "row_space", forgetful)
    assert report_on(LA).verdict == "refuted"


@pytest.mark.parametrize(
    ("rates", "key"),
    [
        *((semantics.PER_EDGE, ends) for ends in (0, 1, 2)),
        *((rates, colour) for rates in (semantics.PER_LEG, semantics.PER_SPIDER) for colour in (GREEN, RED)),
    ],
)
def test_each_power_of_two_in_the_graph_formula_is_forced(monkeypatch, rates, key):
    monkeypatch.setitem(rates, key, rates[key] + 1)
    report = prove_graph_formula()
    assert report.verdict == "refuted" and report.reason.startswith("z3 finds")


def test_an_evaluator_that_is_not_the_graph_formula_is_noticed(monkeypatch):
    monkeypatch.setattr(matrix, "TWO", ONE)
    assert "is not the composite" in prove_graph_formula().reason


def test_gluing_that_forgets_a_closed_loop_is_noticed(monkeypatch):
    straighten = diagram.straighten
    monkeypatch.setattr(diagram, "straighten", lambda edges: (straighten(edges)[0], 0))
    assert "cup ; cap" in prove_graph_formula().reason
