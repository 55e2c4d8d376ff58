from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.calculi.decohered import LA, RULES
from deczx_proofs.diagram.generators import green, identity, red
from deczx_proofs.exact.number import ONE, rational
from deczx_proofs.kernel.forms import BIT
from deczx_proofs.kernel.instance import instance
from tests.core.support import claim_of, decided, last_outcome, rules_of

GATES = "prob p, q weight mu let cnot = green(1, 2) * id ; id * red(2, 1) let tonc = swap ; cnot ; swap "


def test_two_cnots_cancel_in_five_steps():
    outcome = last_outcome(GATES + "prove x: cnot ; cnot = id(2)")
    assert sorted(rules_of(outcome)) == ["F1", "F2", "Hopf", "V1", "V2"] or outcome.steps < 5


def test_three_cnots_make_a_swap_in_six_steps():
    assert last_outcome(GATES + "prove x: cnot ; tonc ; cnot = swap").steps <= 6


def instance_of(rule):
    sizes = {"m": 2, "n": 3}
    fresh = (rational(Fraction(1, k)) for k in range(11, 99))
    parameters = {
        p.name: [next(fresh) for _ in range(sizes[p.over])] if p.over else ONE if p.range == BIT else next(fresh)
        for p in rule.parameters
    }
    opened = {node.name: sizes[node.over] if node.over else 1 for node in rule.left.nodes if node.open}
    legs = {name: [2] * count for name, count in opened.items()}
    kept = {name: [next(fresh) for _ in range(count)] for name, count in opened.items()}
    made = instance(rule, sizes, parameters, legs, kept, [3, 6] if rule is LA else ())
    return made.left.to_diagram(), made.right.to_diagram()


def noisy_circuit(random, wires, gates):
    circuit = identity(wires)
    for _ in range(gates):
        above = random.randrange(wires)
        gate = random.choice([red(1, 1, Fraction(1, 3)), green(1, 1, 2), red(1, 1), green(1, 1)])
        if above + 1 < wires and random.random() < 0.5:
            gate = (green(1, 2) @ identity()) >> (identity() @ red(2, 1))
        circuit >>= identity(above) @ gate @ identity(wires - above - gate.inputs)
    return circuit


@pytest.mark.parametrize("name", [name for name in RULES if name not in ("add_all", "LT")])  # no search uses those
@pytest.mark.parametrize("gates", [0, 8, 300])
def test_an_instance_of_a_rule_takes_one_step_in_any_context(name, gates):
    lhs, rhs = instance_of(RULES[name])
    random = Random(gates)
    before = noisy_circuit(random, 3, gates)
    after = noisy_circuit(random, 3 + lhs.outputs, gates)
    lhs, rhs = ((before @ side) >> after for side in (lhs, rhs))
    for claim in (claim_of(lhs, "=", rhs), claim_of(rhs, "=", lhs)):
        outcome = decided(claim)
        assert (outcome.verdict, outcome.steps) == ("proved", 1)


def test_distant_differences_take_one_step_each():
    random = Random(1)
    parts = [noisy_circuit(random, 2, 60) for _ in range(4)]
    lhs, rhs = parts[0], parts[0]
    for k, part in enumerate(parts[1:], 5):
        lhs = lhs >> (green(1, 1, k) >> green(1, 1, 7)) @ identity() >> part
        rhs = rhs >> green(1, 1, 7 * k) @ identity() >> part
    assert rules_of(decided(claim_of(lhs, "=", rhs))) == ["F1"] * 3


def test_a_normal_form_needs_no_step():
    assert last_outcome("prove x: green(1, 1) ; red(1, 1, 1) = green(1, 1) ; red(1, 1, 1)", normal_form=True).steps == 0


@pytest.mark.parametrize(
    ("claim", "citation"),
    [
        ("green(1, 1, mu) ; green(1, 1, 2) ; green(1, 1, 3) = green(1, 1, 6*mu) by F1", "confirmed"),
        ("green(1, 1, mu) ; green(1, 1, 2) = green(1, 1, 2*mu) by F2", "not found"),
        ("cnot ; cnot = id(2) by F1, F2, Hopf, V1, V2", "confirmed"),
        ("cnot ; cnot = id(2) by F1, F2, Hopf", "not found"),
        ("cnot ; tonc ; cnot = swap by B1, F1, F2, Hopf, V1, V2", "confirmed"),
        ("red(0, 1) ; green(1, 2) = red(0, 1) * red(0, 1) by B2", "confirmed"),
        ("red(0, 1) ; green(1, 2) = red(0, 1) * red(0, 1) by B", "confirmed"),
        ("red(0, 1) ; green(1, 2) = red(0, 1) * red(0, 1) by B1", "not found"),
        ("red(0, 1, p) ~ green(0, 1) ; green(1, 1, 1) ; red(1, 1, p) ; red(1, 0) ; red(0, 1, p) by M", "not found"),
        (
            "red(1, 1, p) * id ; cnot = cnot ; id * (red(0, 1, p) ; green(1, 2)) * id ; red(2, 1) * red(2, 1) by B, F2",
            "confirmed",
        ),
    ],
)
def test_citations(claim, citation):
    outcome = last_outcome(GATES + "prove x: " + claim)
    assert (outcome.verdict, outcome.citation) == ("proved", citation)
    if citation == "confirmed":
        assert set(rules_of(outcome)) <= {
            name.strip().replace("B1", "B").replace("B2", "B") for name in claim.split(" by ")[1].split(",")
        }


@pytest.mark.parametrize(
    ("lemma", "claim", "steps"),
    [
        ("cnot ; cnot = id(2)", "green(1, 1, 5) * id ; cnot ; cnot ; tonc = green(1, 1, 5) * id ; tonc", 1),
        ("cnot ; cnot = id(2)", "id(2) = cnot ; cnot ; tonc ; tonc", 2),
        ("cnot ; cnot = id(2)", "cup ; cnot ; cnot ; cap = scalar(2)", 1),
        ("red(1, 1, p) ; red(1, 1, 1) = red(1, 1, 1 - p)", "red(1, 1, 1 - q^2) = red(1, 1, q^2) ; red(1, 1, 1)", 1),
        ("red(1, 1, p/2) ; red(1, 1, 1) = red(1, 1, 1 - p/2)", "red(1, 1, 1/5) ; red(1, 1, 1) = red(1, 1, 4/5)", 1),
        (
            "green(1, 2, mu) ; green(2, 1) = scalar(2) * green(1, 1, mu)",
            "green(1, 2, 3) ; green(2, 1) ~ green(1, 1, 3)",
            1,
        ),
        (
            "red(1, 1) * id = id(2)",
            "green(1, 2) ; red(1, 1) * green(1, 1, 2) ; id * red(1, 1, p)"
            " = green(1, 2) ; id * green(1, 1, 2) ; id * red(1, 1, p)",
            1,
        ),
    ],
)
def test_lemmas(lemma, claim, steps):
    outcome = last_outcome(f"{GATES} prove known: {lemma} prove x: {claim} by lemma known")
    assert (outcome.citation, rules_of(outcome)) == ("confirmed", ["lemma known"] * steps)


def test_a_lemma_is_not_used_outside_its_domain():
    lemma = "prove known: red(1, 1, p/2) ; red(1, 1, 1) = red(1, 1, 1 - p/2)"
    outcome = last_outcome(f"{GATES} {lemma} prove x: red(1, 1, 4/5) ; red(1, 1, 1) = red(1, 1, 1/5) by lemma known")
    assert (outcome.verdict, outcome.citation, rules_of(outcome)) == ("proved", "not found", ["F2"])


def test_a_refuted_claim_is_no_lemma():
    outcome = last_outcome("prove known: green(1, 1, 2) = id prove x: green(1, 1, 2) = id by lemma known")
    assert outcome.verdict == "refuted"


def test_lemmas_of_lemmas_are_embedded():
    text = "prove a: cnot ; cnot = id(2) prove b: cnot ; cnot ; cnot = cnot by lemma a "
    outcome = last_outcome(GATES + text + "prove c: tonc ; tonc ; tonc = tonc by lemma b")
    assert [lemma["name"] for lemma in outcome.certificate["lemmas"]] == ["a", "b"]
