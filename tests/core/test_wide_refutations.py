"""Wide claims that are false: the test that tells the sides apart, and a counterexample that can be read."""

import json
from fractions import Fraction
from random import Random

import pytest

from benchmarks import circuits, claims
from deczx_proofs.calculi import check
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.kernel.records import sealed
from tests.core.support import last_outcome
from tests.interface.command import deczx, write

WIRES = 9
FLIPS = [Fraction(1, 10), Fraction(1, 7), Fraction(1, 5), Fraction(9, 10)]


def noisy_gates(random):
    return [(*random.sample(range(WIRES), 2), random.choice(FLIPS)) for _ in range(40)]


def changed(gates, random):
    k = random.randrange(len(gates))
    control, target, p = gates[k]
    others = [(target, control, p), *((control, target, q) for q in (p / 2, 1 - p, Fraction(1, 2), Fraction(0)))]
    return [*gates[:k], random.choice(others), *gates[k + 1 :]]


def written(gates):
    circuit = claims._Circuit(WIRES)
    for control, target, p in gates:
        circuit.cnots([(control, target)]).spider(f"red({p})", target)
    return str(circuit)


def weight(gates, found):
    """Pushes the distribution through. Bit k of a state is wire k."""
    vector = {int(found["inputs"][::-1], 2): Fraction(1)}
    for control, target, p in gates:
        vector = {state ^ (state >> control & 1) << target: value for state, value in vector.items()}
        states = {*vector, *(state ^ 1 << target for state in vector)}
        vector = {state: (1 - p) * vector.get(state, 0) + p * vector.get(state ^ 1 << target, 0) for state in states}
    if "parity" not in found:
        return vector.get(int(found["outputs"][::-1], 2), 0)
    read = sum(1 << wire - 1 for wire in found["parity"])
    return sum(value for state, value in vector.items() if (state & read).bit_count() % 2 == int(found["outputs"]))


@pytest.mark.parametrize("relation", ["=", "~"])
@pytest.mark.parametrize("seed", range(8))
def test_a_parity_has_the_weights_that_are_reported(seed, relation):
    random = Random(seed)
    left = noisy_gates(random)
    right = changed(left, random)
    found = last_outcome(f"prove x: {written(left)} {relation} {written(right)}", max_width=2).counterexample
    assert "parity" in found
    entries = [found, found.get("second", found)]
    (a, b), (c, d) = values = [(weight(left, entry), weight(right, entry)) for entry in entries]
    assert values == [(Fraction(entry["left"]), Fraction(entry["right"])) for entry in entries]
    assert a != b if relation == "=" else a * d != b * c or (a == 0) != (b == 0)


def test_a_cheap_entry_is_preferred():
    flips = " * ".join(["red(1, 1, 1/10)"] * 29)
    found = last_outcome(f"prove x: {flips} * red(1, 1, 1/10) = {flips} * red(1, 1, 1/5)").counterexample
    flipped = [a != b for a, b in zip(found["inputs"], found["outputs"], strict=True)]
    assert "parity" not in found
    assert Fraction(found["left"]) == Fraction(1, 10) ** sum(flipped) * Fraction(9, 10) ** flipped.count(False)


def test_many_fair_bits_do_not_slow_the_search_for_a_test():
    fair = " * ".join(["green(0, 1)"] * 600)
    found = last_outcome(f"prove x: red(0, 1, 1/10) * {fair} = red(0, 1, 1/5) * {fair}", timeout=10).counterexample
    assert (
        Fraction(found["left"]) / Fraction(found["right"]) == (Fraction(9, 8), Fraction(1, 2))[int(found["outputs"][0])]
    )


def test_a_doubled_error_is_found_by_its_detectors_and_its_line(tmp_path):
    text = claims.detectors(3, wrong=True)
    source = write(tmp_path / "model.dzx", text)
    found = deczx("prove", source, "--out", tmp_path, "--json").results["detectors"]["counterexample"]
    bias = Fraction(1)
    for p, detectors in circuits.surface_code_errors(3):
        bias *= (1 - 2 * p) ** (sum(wire + 1 in found["parity"] for wire in detectors) % 2)
    assert Fraction(found["left"]) == (1 + (-1) ** int(found["outputs"]) * bias) / 2
    lines = enumerate(zip(text.splitlines(), claims.detectors(3).splitlines(), strict=True), 1)
    assert found["lines"]["right"] == [number for number, (wrong, right) in lines if wrong != right]
    audit = deczx("check", tmp_path / "model", "--against", source, "--deep", "--json")
    assert audit.verdicts == {"detectors": "refuted"}


def test_a_context_cannot_be_changed():
    certificate = json.loads(json.dumps(last_outcome(claims.detectors(3, wrong=True)).certificate))
    certificate["context"]["after"]["spiders"][0][1] = "1"
    del certificate["digest"]
    with pytest.raises(InvalidCertificate):
        check(sealed(certificate))


def test_one_wrong_flip_among_many_is_the_only_value_shown(tmp_path):
    before, _, after = claims.noise(16, 80).rpartition("red(p_7)")
    source = write(tmp_path / "noise.dzx", f"{before}red(p_7/2){after}")
    point = deczx("prove", source, "--json").results["noise"]["counterexample"]["at"]
    assert len(point) == 80 and [name for name, value in point.items() if value != "0"] == ["p_7"]
    left, right = (k for k, line in enumerate(source.read_text().splitlines(), 1) if "(p_7)" in line or "p_7/" in line)
    out = deczx("prove", source).out
    assert out.count("p_") == 1 and f"line {left} on the left, and at line {right} on the right" in out


def test_a_wrong_gate_in_layers_is_found_where_it_is_used(tmp_path):
    random = Random(0)
    layers = [f"id({k}) * cnot * id({18 - k})" for k in (random.randrange(19) for _ in range(60))]
    wrong = [*layers[:30], layers[30].replace("cnot", "(swap ; cnot ; swap)"), *layers[31:]]
    sides = ("\n  ; ".join(side) for side in (layers, wrong))
    source = write(tmp_path / "layers.dzx", claims.CNOT + "prove x: {}\n  = {}\n".format(*sides))
    assert deczx("prove", source, "--json").results["x"]["counterexample"]["lines"] == {"left": [32], "right": [92]}
    assert "entry (1 only on wire " in deczx("prove", source).out
