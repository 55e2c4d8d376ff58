"""What is not proved is never passed."""

from dataclasses import replace

import pytest
import z3

from deczx_proofs.calculi import decohered as rules
from deczx_proofs.calculi import discard
from deczx_proofs.calculi.decohered import F1, F2, LA, V1, B, L, M, green
from deczx_proofs.calculi.notation import any_spider, side
from deczx_proofs.exact.domain import Comparison
from deczx_proofs.exact.expr import num, var
from deczx_proofs.kernel.forms import ROWS, WEIGHT, WIRE, Bundle, Edge, Node, Parameter, Rule
from deczx_proofs.soundness import induction, prove, prove_rules

from ..interface.command import deczx
from .mutants import scaled, with_side


@pytest.fixture
def starved_solver():
    """z3 itself answers unknown, having run out of resources."""
    z3.set_param("rlimit", 1)
    yield
    z3.set_param("rlimit", 0)


def test_unknown_is_undecided_with_exit_3(starved_solver):
    run = deczx("soundness", "--json")
    assert run.status == 3
    by_solver = [result for result in run.results.values() if result["kind"] != "law"]
    assert {result["verdict"] for result in by_solver} == {"undecided"}
    assert all("unknown" in result["reason"] and result["scope"] == "none" for result in by_solver)


def test_a_time_out_is_undecided_with_exit_3():
    run = deczx("soundness", "--json", "--timeout", "0.000001")
    assert run.status == 3
    assert set(run.verdicts.values()) == {"undecided"}


def test_z3_is_stopped_in_the_middle_of_a_hard_obligation():
    names = "abcdef"
    a, b, c, d, e, f = map(var, names)
    # Never below 1, by the inequality of the means; z3 needs very long to see it.
    weight = 1 + sum(x**6 for x in (a, b, c, d, e, f)) - 6 * a * b * c * d * e * f
    both = side(green("spider", weight))
    (report,) = prove_rules([Rule("hard", "", tuple(Parameter(n, WEIGHT) for n in names), both, both)], timeout=0.2)
    assert report.verdict == "undecided" and "z3 answered unknown" in report.reason


def test_a_refuted_rule_gives_exit_1(monkeypatch):
    monkeypatch.setattr(rules, "THEORY", rules.THEORY._replace(rules={"F2": scaled(F2, 2)}))
    monkeypatch.setattr(discard, "THEORY", discard.THEORY._replace(rules={}))
    monkeypatch.setattr(prove, "compare_composites", lambda: 0)  # slow, and tested elsewhere
    run = deczx("soundness", "--json")
    assert (run.status, run.verdicts["F2"]) == (1, "refuted")
    assert run.results["F2"]["counterexample"].keys() >= {"sizes", "at", "outputs", "left", "right"}


CLIQUE = side(any_spider("a", "green", "m"), any_spider("b", "green", "n"), "a -- b")
MANY = side(*(green(f"g{k}") for k in range(12)))
OUTSIDE = {
    "families of one colour, all joined": Rule("r", "", (), CLIQUE, CLIQUE),
    "too many bits": Rule("r", "", (), MANY, MANY),
    "an undeclared parameter": replace(F1, parameters=F1.parameters[:1]),
    "a parameter named like a size": replace(F1, parameters=(*F1.parameters, Parameter("n", WEIGHT))),
    "an unknown range": replace(M, parameters=(Parameter("mu", "{} is nice"),)),
    "an edge to nowhere": with_side(F1, "left", edges=(Edge("kept", "nowhere"),)),
    "two nodes of one name": with_side(V1, "left", nodes=V1.left.nodes * 2),
    "a wire with one end": replace(V1, bundles=V1.bundles[:1]),
    "a family of wires": with_side(V1, "right", nodes=(Node("wire", WIRE, over="n"),)),
    "an open spider that goes": with_side(F1, "right", nodes=(replace(F1.right.nodes[0], open=False),)),
    "legs on the wrong family": replace(B, bundles=(Bundle("summed", "red", "reds", "m"), B.bundles[1])),
    "masks with no spectrum": replace(LA, spectrum=None),
    "rows that L does not have": with_side(L, "left", edges=(Edge("reds", "bits", ROWS), *L.left.edges[1:])),
    "conditions that nothing meets": replace(scaled(M, 2), conditions=(Comparison(var("mu"), "<", num(0)),)),
}


@pytest.mark.parametrize("name", OUTSIDE)
def test_a_rule_outside_the_forms_is_not_proved(name):
    (report,) = prove_rules([OUTSIDE[name]])
    assert report.verdict in ("undecided", "refuted") and report.reason and report.scope == "none"


@pytest.mark.parametrize("guess", [lambda summary, _: {}, lambda summary, _: dict(summary.start)])
def test_the_guessed_invariant_is_not_trusted(monkeypatch, proof_only, guess):
    monkeypatch.setattr(induction, "guess_invariant", guess)
    assert [report.verdict for report in prove_rules([B, F1])] == ["undecided"] * 2
