"""Claims of discard ZX from end to end: which method decides them, and that the certificate checks."""

import json
from functools import reduce
from pathlib import Path
from random import Random

import numpy as np
import pytest

from deczx_proofs.calculi import check
from deczx_proofs.diagram.generators import DISCARD, HADAMARD, identity, scalar
from deczx_proofs.exact.budget import Options
from deczx_proofs.prover.discard.decide import decide
from tests.interface.command import deczx, write

from . import density
from .claims import CNOT, claim, x, z
from .graphs import array_of, circuit, random_gates

CASES = Path(__file__).parent.parent / "cases" / "discard"
INVERSE = {"S": "Sdg", "T": "Tdg", "a": "-a", "b": "-b"}


def decided(lhs, relation, rhs, **options):
    outcome = decide(claim(lhs, relation, rhs), Options(**options))
    assert outcome.certificate is not None, outcome.reason
    assert check(json.loads(json.dumps(outcome.certificate))).verdict == outcome.verdict
    return outcome


def results(tmp_path, text):
    run = deczx("prove", write(tmp_path / "a.dzx", text), "--json", "--out", tmp_path / "out")
    assert deczx("check", tmp_path / "out").status == run.status
    return {result["name"]: result for result in json.loads(run.out)["results"]}


def rewritten(gates):
    """The same channel, with no gate left as it was."""
    spelled = []
    for name, wire, *target in gates:
        if name == "CX":
            spelled += [("H", wire), ("H", *target), ("CX", *target, wire), ("H", wire), ("H", *target)]
        elif name == "H":
            spelled += [("S", wire), ("H", wire)] * 2 + [("S", wire)] + [("Sdg", wire), ("H", wire)] * 3 + [("H", wire)]
            spelled += [("H", wire)]
        elif name in INVERSE:
            flip = [("H", wire), ("Z", wire), ("H", wire)]
            spelled += [*flip, (INVERSE[name], wire), *flip]
        else:
            spelled += [("S", wire), (name, wire)]
    return spelled


def test_the_textbook_equations_have_short_derivations(tmp_path):
    found = results(tmp_path, (CASES / "true.dzx").read_text(encoding="utf-8"))
    assert {(result["verdict"], result["method"]) for result in found.values()} == {("proved", "derivation")}
    longest = {"teleport": 13, "triangle": 21}
    assert all(result["steps"] <= longest.get(name, 6) for name, result in found.items())
    assert deczx("check", tmp_path / "out", "--deep", "--axioms-only").status == 0


def test_the_near_misses_are_refuted(tmp_path):
    found = results(tmp_path, (CASES / "false.dzx").read_text(encoding="utf-8"))
    assert {result["verdict"] for result in found.values()} == {"refuted"}


def test_sides_that_are_the_same_graph_need_no_step_and_no_evaluation():
    odd = z(1, 1, "5734892*pi/31062979")
    outcome = decided(odd, "=", odd)
    assert (outcome.verdict, outcome.method, outcome.steps) == ("proved", "derivation", 0)


def test_citations_are_confirmed_and_lemmas_apply(tmp_path):
    found = results(
        tmp_path,
        """angle a, b
        prove stem: zspider(1, 1, a) ; zspider(1, 1, b) = zspider(1, 1, a + b) by fuse
        prove decohered_name: zspider(1, 1, a) ; zspider(1, 1, b) = zspider(1, 1, a + b) by F1
        prove wrong_colour: zspider(1, 1, a) ; zspider(1, 1, b) = zspider(1, 1, a + b) by fuse_x
        prove two: hadamard ; zspider(1, 1, a) ; hadamard ; xspider(1, 1, b) = xspider(1, 1, a + b) by colour, fuse
        prove flip: xspider(1, 1, pi) ; zspider(1, 1, 2*a + pi/4) ; xspider(1, 1, pi) = zspider(1, 1, -2*a - pi/4)
        prove used: xspider(1, 1, pi) ; zspider(1, 1, b) ; xspider(1, 1, pi) ; hadamard = zspider(1, 1, -b) ; hadamard
          by lemma flip
        prove pair: zspider(0, 1, a) * zspider(0, 1, a + pi) ; xspider(2, 1)
          = zspider(0, 0, 2*a + pi) * xspider(0, 1) * scalar(1/2)
        prove marked: zspider(0, 1, b) * zspider(0, 1, b + pi) ; xspider(2, 1) ; hadamard
          = zspider(0, 0, 2*b + pi) * xspider(0, 1) * scalar(1/2) ; hadamard by lemma pair
        """,
    )
    assert {result["verdict"] for result in found.values()} == {"proved"}
    confirmed = [name for name, result in found.items() if result.get("citation") == "confirmed"]
    assert confirmed == ["stem", "decohered_name", "two", "used", "marked"]
    assert found["wrong_colour"]["citation"] == "not found"
    assert found["used"]["rules"] == ["lemma flip"]
    assert (found["pair"]["method"], found["marked"]["method"]) == ("evaluation", "windows")


@pytest.mark.parametrize("seed", range(6))
def test_stabiliser_circuits_with_measurements_and_discards_meet_at_any_width(seed):
    random, wires = Random(seed), 5 + 2 * seed
    gates = random_gates(random, wires, 12 * wires, ("H", "S", "CX") * 6 + ("M",))
    forget = DISCARD @ DISCARD @ DISCARD @ identity(wires - 3)
    lhs, rhs = circuit(wires, gates), circuit(wires, rewritten(gates) + random_gates(random, 3, 20))
    assert decided(lhs >> forget, "=", rhs >> forget, normal_form=True).method == "derivation"


@pytest.mark.parametrize("relation", ["=", "~", "!="])
def test_a_wide_stabiliser_claim_is_refuted_by_a_derivation(relation):
    gates = random_gates(Random(1), 14, 150)
    outcome = decided(circuit(14, gates), relation, circuit(14, [*gates[:70], ("S", 3), *gates[70:]]))
    assert (outcome.verdict, outcome.method) == ("proved" if relation == "!=" else "refuted", "derivation")
    assert len(outcome.counterexample["inputs"]) == len(outcome.counterexample["outputs"]) == 14


@pytest.mark.parametrize("seed", range(4))
def test_the_entry_that_refutes_is_the_one_that_numpy_finds(seed):
    gates = random_gates(Random(seed), 2, 30, ("H", "S", "CX", "a")[: 3 + seed % 2])
    lhs, rhs = circuit(2, [("S", 0), *gates]), circuit(2, rewritten(gates))
    example = (outcome := decided(lhs, "=", rhs)).counterexample
    assert outcome.method == "derivation"
    point = {name: density.number(value) for name, value in example["at"].items()}
    for side, stated in ((lhs, example["left"]), (rhs, example["right"])):
        entry = density.Pair(None, array_of(side, point)).entry(example["inputs"], example["outputs"])
        assert density.same(entry, density.number(stated))


def probability(gates, inputs, outputs):
    """Of finding the outputs in their states, by a state vector."""
    states = {"0": [1, 0], "1": [0, 1], "+": [1, 1], "-": [1, -1], "i": [1, 1j], "j": [1, -1j]}
    start, end = (reduce(np.multiply.outer, (np.array(states[s]) for s in word)) for word in (inputs, outputs))
    matrices = {"H": np.array([[1, 1], [1, -1]]) / 2**0.5, "S": np.diag([1, 1j]), "T": np.diag([1, 1j**0.5])}
    matrices["CX"] = np.eye(4)[[0, 1, 3, 2]].reshape(2, 2, 2, 2)
    vector = start
    for name, *wires in gates:
        count = len(wires)
        vector = np.moveaxis(
            np.tensordot(matrices[name], vector, (range(count, 2 * count), wires)), range(count), wires
        )
    return abs(np.vdot(end, vector)) ** 2 / (np.vdot(start, start) * np.vdot(end, end)).real


@pytest.mark.parametrize("slip", ["T", "S"])
def test_a_wide_circuit_with_other_angles_is_refuted_at_an_entry(slip):
    gates = random_gates(Random(4), 12, 160, ("H", "S", "CX", "CX") * 3 + ("T",))
    wrong = [*gates[:80], (slip, 3), *gates[80:]]
    example = decided(circuit(12, gates), "=", circuit(12, wrong)).counterexample
    for side, stated in ((gates, example["left"]), (wrong, example["right"])):
        assert density.number(stated) == pytest.approx(probability(side, example["inputs"], example["outputs"]))


def test_a_wrong_scalar_is_reported_at_any_width():
    gates = random_gates(Random(2), 12, 60)
    outcome = decided(scalar(3) @ circuit(12, gates), "=", circuit(12, rewritten(gates)))
    assert (outcome.verdict, outcome.factor) == ("refuted", "3")


@pytest.mark.parametrize("phases", [("T",), ("a", "b", "T")])
@pytest.mark.parametrize("seed", range(3))
def test_circuits_with_other_angles_are_derived(seed, phases):
    gates = random_gates(Random(seed), 9, 100, ("H", "S", "CX", "CX") * 2 + phases)
    outcome = decided(circuit(9, gates), "=", circuit(9, rewritten(gates)))
    assert (outcome.verdict, outcome.method) == ("proved", "derivation")


def test_only_the_window_that_no_rule_reaches_is_evaluated():
    around = circuit(12, random_gates(Random(3), 12, 80, ("H", "T", "CX")))
    pair, product = z(0, 1, "a") @ z(0, 1, "a + pi") >> x(2, 1), z(0, 0, "2*a + pi") @ x(0, 1) @ scalar(1)
    lhs, rhs = (state @ identity(11) >> around for state in (pair, product))
    outcome = decided(lhs >> (HADAMARD >> HADAMARD) @ CNOT @ identity(9), "~", rhs >> identity() @ CNOT @ identity(9))
    assert (outcome.verdict, outcome.method, outcome.factor) == ("proved", "windows", "1/2")
    (window,) = outcome.certificate["lemmas"]
    assert window["method"] == "evaluation"
    assert len(window["claim"]["lhs"]["spiders"]) <= 5
