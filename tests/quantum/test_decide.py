"""Claims whose answers are known from the mathematics."""

import pickle
from functools import reduce
from random import Random

import pytest

from deczx_proofs.diagram.bridges import decohere, embed
from deczx_proofs.diagram.diagram import Diagram
from deczx_proofs.diagram.generators import CAP, CUP, DISCARD, EMPTY, HADAMARD, SWAP, green, identity, red, scalar
from deczx_proofs.evaluation import ring, solving
from deczx_proofs.exact import expr
from deczx_proofs.exact.budget import Options
from deczx_proofs.exact.domain import Domain
from deczx_proofs.exact.errors import InputError, Undecided
from deczx_proofs.exact.reading import read_expr as e
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.prover.evaluating.decide import decide
from tests.quantum.claims import CNOT, claim, settled, x, z

ID = identity()
ZERO = z(0, 0, "pi")
MEASURE = embed(ID)
CZ = ID @ HADAMARD >> CNOT >> ID @ HADAMARD
TELEPORT = (
    ID @ CUP >> CNOT @ ID >> HADAMARD @ identity(2) >> MEASURE @ MEASURE @ ID >> ID @ CNOT >> ID @ DISCARD @ ID
) >> (CZ >> DISCARD @ ID)


def times(text, diagram=HADAMARD):
    return scalar(e(text)) @ diagram


def coin(angle):
    return decohere(x(0, 1, angle))


EQUAL = {
    "teleportation": (TELEPORT, ID),
    "a full turn": (z(1, 1, "a + 2*pi"), z(1, 1, "a")),
    "halves": (z(1, 1, "a/2") >> z(1, 1, "a/3") >> z(1, 1, "a/6"), z(1, 1, "a")),
    "radians": (x(1, 1, "1/3") >> x(1, 1, "2/3"), x(1, 1, "1")),
    "products of angles": (z(1, 1, "(a + b)^2"), z(1, 1, "a*a + b*b") >> z(1, 1, "2*b*a")),
    "a probability of a turn": (z(1, 1, "p*pi") >> z(1, 1, "(1 - p)*pi"), z(1, 1, "pi")),
    "a global phase": (x(1, 1, "pi") >> z(1, 1, "a"), z(1, 1, "-a") >> x(1, 1, "pi")),
    "a tiny angle": (z(1, 1, "pi/2^200") >> z(1, 1, "pi/2^200"), z(1, 1, "pi/2^199")),
    "the qubit loop": ((CUP >> CAP) @ HADAMARD, times("4")),
    "the loop through a spider": (CUP >> z(1, 1) @ ID >> CAP, scalar(4)),
    "the bit loop": (embed(CUP >> CAP), scalar(2)),
    "a decohered qubit loop": (decohere(CUP >> CAP), scalar(4)),
    "a bit loop beside decohere": ((CUP >> CAP) @ decohere(HADAMARD), scalar(2) @ decohere(HADAMARD)),
    "decohere among decohered diagrams": (red(0, 1) >> decohere(HADAMARD) >> green(1, 2), green(0, 2)),
    "a quarter of pi": (coin("pi/4"), red(0, 1, e("(2 - sqrt(2))/4"))),
    "an eighth of pi": (coin("pi/8"), red(0, 1, e("(2 - sqrt(2 + sqrt(2)))/4"))),
    "a fifth of pi": (coin("pi/5"), red(0, 1, e("(3 - sqrt(5))/8"))),
    "a twelfth of pi": (coin("pi/12"), red(0, 1, e("1/2 - (sqrt(6) + sqrt(2))/8"))),
    "sevenths of pi": (z(0, 0, "pi/7") @ z(0, 0, "3*pi/7") @ z(0, 0, "5*pi/7"), scalar(e("7/8"))),
    "a root that denests": (times("sqrt(3 + 2*sqrt(2))"), times("1 + sqrt(2)")),
    "rule M": (embed(green(0, 1, e("mu"))), times("(1 + mu)/2", embed(red(0, 1, e("mu/(1 + mu)"))))),
    "roots of parameters": (times("sqrt(p)*sqrt(mu)"), times("sqrt(p*mu)")),
    "a root of a square": (times("sqrt((1 - p)^2)"), times("1 - p")),
    "a root beside an angle": (times("sqrt(p)", z(0, 0, "pi/4")), scalar(e("sqrt(p) + sqrt(p/2)"))),
    "two zeros": (ZERO @ HADAMARD, times("0", ID)),
}

DIFFERENT = {
    "decoherence is no wire": (MEASURE, ID),
    "opposite angles": (z(1, 1, "a"), z(1, 1, "-a")),
    "half a turn": (z(1, 1, "(a + 2*pi)/2"), z(1, 1, "a/2")),
    "nearly pi": (z(1, 1, "355/113"), z(1, 1, "pi")),
    "equal at all simple angles": (z(1, 1, "24*a"), ID),
    "a difference no float sees": (z(1, 1, "1/10^400"), ID),
    "a root no float tells apart": (coin("pi/4"), red(0, 1, e("(2 - sqrt(2))/4 + 1/10^400"))),
    "the conjugate root": (coin("pi/4"), red(0, 1, e("(2 + sqrt(2))/4"))),
    "a root with the wrong sign": (times("1 + sqrt((1 - p)^2)"), times("p")),
    "equal on most of the range": (times("1 + sqrt((1000*p - 1)^2)"), times("1000*p")),
    "crossed wires": (SWAP >> HADAMARD @ ID, HADAMARD @ ID),
    "zero": (ZERO @ HADAMARD, HADAMARD),
    "decohering in the middle": (decohere(HADAMARD >> HADAMARD), decohere(HADAMARD) >> decohere(HADAMARD)),
}


@pytest.mark.parametrize("name", EQUAL)
def test_equal(name):
    lhs, rhs = EQUAL[name]
    outcomes = [settled(lhs, relation, rhs) for relation in ("=", "~", "!=")]
    assert [outcome.verdict for outcome in outcomes] == ["proved", "proved", "refuted"]
    assert not any(outcome.factor or outcome.counterexample for outcome in outcomes)


@pytest.mark.parametrize("name", DIFFERENT)
def test_different(name):
    lhs, rhs = DIFFERENT[name]
    for relation, verdict in (("=", "refuted"), ("!=", "proved")):
        outcome = settled(lhs, relation, rhs)
        assert outcome.verdict == verdict
        assert outcome.counterexample["left"] != outcome.counterexample["right"]


@pytest.mark.parametrize(
    ("lhs", "rhs", "assume", "verdict", "factor"),
    [
        (times("3"), HADAMARD, (), "proved", "3"),
        (z(0, 0, "pi/3"), EMPTY, (), "proved", "3/2"),
        (z(0, 0, "1"), EMPTY, (), "proved", "1 + cos(1)"),
        (times("1 + p"), HADAMARD, (), "proved", "1 + p"),
        (times("1 + sqrt(p)"), HADAMARD, (), "proved", "1 + sqrt(p)"),
        (times("p"), HADAMARD, [("p", ">", "0")], "proved", "p"),
        (times("p^2"), times("p"), (), "proved", "p"),
        (z(0, 0, "a") @ z(0, 0, "a"), z(0, 0, "a"), (), "proved", "1 + cos(a)"),
        (x(0, 1, "a") >> embed(green(1, 0, 3)), EMPTY, (), "proved", "2 - cos(a)"),
        (times("p"), HADAMARD, (), "refuted", None),
        (HADAMARD, times("(3*p - 2)^2"), (), "refuted", None),
        (z(0, 0, "a"), EMPTY, (), "refuted", None),
        (z(0, 0, "a/5"), EMPTY, (), "refuted", None),
        (z(0, 0, "a + 1"), EMPTY, (), "refuted", None),
        (z(0, 0, "a - b + pi/7"), EMPTY, (), "refuted", None),
        (z(0, 0, "a*b"), EMPTY, (), "refuted", None),
        (z(0, 0, "p*pi"), EMPTY, (), "refuted", None),
        (z(0, 0, "2*a"), z(0, 0, "a"), (), "refuted", None),
        (ZERO, EMPTY, (), "refuted", None),
        (EMPTY, ZERO, (), "refuted", None),
        (x(0, 1, "pi/3"), x(0, 1, "pi/4"), (), "refuted", None),
    ],
)
def test_positive_multiples(lhs, rhs, assume, verdict, factor):
    outcome = settled(lhs, "~", rhs, assume)
    assert (outcome.verdict, outcome.factor) == (verdict, factor)


@pytest.mark.parametrize(
    "angle", ["360360*a", "2*pi*a", "a*(a - 1)*(a - pi)*(2*a - pi)", "44/7", "1/10^60", "6*pi*p", "720720*pi*p*q"]
)
def test_a_phase_that_vanishes_only_at_special_values_is_not_the_identity(angle):
    assert settled(z(1, 1, angle), "=", ID).verdict == "refuted"


def test_a_counterexample_has_the_usual_shape():
    # The S gate takes |+> to |+i>, and its inverse takes it to the state orthogonal to that.
    outcome = settled(z(1, 1, "pi/2"), "=", z(1, 1, "-pi/2"))
    assert outcome.counterexample == {"inputs": "+", "outputs": "i", "at": {}, "left": "1", "right": "0"}


def test_a_wrong_scalar_is_named():
    assert settled(z(1, 1, "a") @ z(0, 0), "=", z(1, 1, "a")).factor == "2"
    assert settled(z(0, 0, "a") @ CNOT, "=", CNOT).factor == "1 + cos(a)"
    assert settled(ZERO @ CNOT, "=", CNOT).factor is None


def test_assumptions_narrow_the_domain():
    sides = times("1 + sqrt((2*p - 1)^2)"), "=", times("2*p")
    assert settled(*sides, [("p", ">=", "1/2")]).verdict == "proved"
    assert settled(*sides, [("p", ">=", "2/5")]).verdict == "refuted"


def test_a_parameter_may_be_called_pi():
    lhs, rhs = z(1, 1, "2*pi"), ID
    assert decide(Claim("c", lhs, "=", rhs)).verdict == "proved"
    assert decide(Claim("c", lhs, "=", rhs, Domain({"pi": "prob"}))).verdict == "refuted"
    assert decide(Claim("c", lhs, "=", rhs, angles=("pi",))).verdict == "refuted"


def circuits(qubits, gates):
    """One random circuit, written in two ways."""
    random = Random(qubits)
    euler = z(1, 1, "pi/2") >> x(1, 1, "pi/2") >> z(1, 1, "pi/2")
    choices = [(HADAMARD, euler), (CNOT, ID @ x(1, 2) >> z(2, 1) @ ID)] * 2 + [(z(1, 1, "pi/4"), z(1, 1, "9*pi/4"))]
    sides = [identity(qubits)] * 2
    for _ in range(gates):
        pair = random.choice(choices)
        above = random.randint(0, qubits - pair[0].inputs)
        below = qubits - above - pair[0].inputs
        sides = [side >> identity(above) @ gate @ identity(below) for side, gate in zip(sides, pair, strict=True)]
    return sides


def test_circuits_of_six_qubits():
    lhs, rhs = circuits(6, 60)
    assert settled(lhs, "=", rhs).verdict == "proved"
    assert settled(decohere(lhs), "=", decohere(rhs)).verdict == "proved"
    assert settled(lhs, "=", rhs >> identity(5) @ z(1, 1, "pi/4")).verdict == "refuted"


def test_long_and_wide_diagrams():
    assert settled(reduce(lambda d, _: d >> z(1, 1, "pi/4"), range(1200), ID), "=", ID).verdict == "proved"
    assert settled(z(0, 100), "=", z(0, 99) >> identity(98) @ z(1, 2)).verdict == "proved"


@pytest.mark.parametrize(
    ("lhs", "rhs", "reason"),
    [
        (x(0, 40), x(0, 40, "pi"), "Split the claim"),
        (z(0, 1000), z(0, 1000), "more than 256 indices"),
        (z(1, 1, "pi/1000003"), ID, "a prime above"),
        (times("(p + 10^100000)^2000"), HADAMARD, "Split the claim"),
    ],
)
def test_what_is_too_large_is_undecided(lhs, rhs, reason, monkeypatch):
    monkeypatch.setattr(ring, "MAX_WORDS", 1 << 20)  # the real limit takes seconds to reach
    outcome = decide(claim(lhs, "=", rhs))
    assert (outcome.verdict, outcome.certificate) == ("undecided", None)
    assert reason in outcome.reason


def test_the_time_limit():
    outcome = decide(claim(z(1, 1, "a"), "=", z(1, 1, "a")), Options(timeout=0))
    assert outcome.verdict == "undecided" and "--timeout" in outcome.reason


def test_a_silent_solver_proves_nothing(monkeypatch):
    def give_up(comparisons):
        raise Undecided("z3 gave no answer")

    monkeypatch.setattr(solving, "solve", give_up)
    assert decide(claim(times("1 + p"), "~", HADAMARD)).verdict == "undecided"
    assert decide(claim(times("sqrt(p)*sqrt(q)"), "=", times("sqrt(p*q)"))).verdict == "undecided"


def test_a_zero_at_an_irrational_point_is_not_missed():
    assert decide(claim(times("(2*p^2 - 1)^2"), "~", HADAMARD)).verdict == "undecided"


def test_a_claim_survives_pickling():
    original = claim((CUP >> CAP) @ z(1, 1, "a"), "=", times("4", z(1, 1, "a")))
    assert decide(pickle.loads(pickle.dumps(original))) == decide(original)


@pytest.mark.parametrize(
    ("diagram", "message"),
    [
        (z(1, 1, "t"), "Add `angle t`"),
        (z(1, 1, "a/a"), "cannot stand in an angle"),
        (z(1, 1, "sqrt(2)*pi"), "cannot stand in an angle"),
        (z(1, 1, "pi/(1 - 1)"), "division by zero"),
        (times("a"), "a can only stand in the angle"),
        (times("pi"), "pi can only stand in the angle"),
        (times("1 - 2*p"), "must not be negative"),
        (times("1/p"), "divides by zero"),
        (embed(red(1, 1, e("p + q"))), "needs a probability"),
    ],
)
def test_meaningless_claims_are_refused(diagram, message):
    with pytest.raises(InputError, match=message):
        decide(claim(diagram, "=", diagram))


def test_bad_assumptions_are_refused():
    with pytest.raises(InputError, match="cannot mention a"):
        decide(claim(z(1, 1, "a"), "=", ID, [("a", ">", "0")]))
    with pytest.raises(InputError, match="no values satisfy"):
        decide(claim(times("sqrt(p)"), "=", ID, [("p", ">", "2")]))


@pytest.mark.parametrize(
    "build",
    [
        lambda: HADAMARD >> green(1, 1),
        lambda: red(1, 1) @ HADAMARD,
        lambda: decohere(HADAMARD) >> HADAMARD,
        lambda: claim(decohere(HADAMARD), "=", HADAMARD),
        lambda: claim(green(1, 0), "=", DISCARD),
        lambda: embed(HADAMARD),
        lambda: decohere(green(1, 1)),
        lambda: decohere(decohere(HADAMARD)),
    ],
)
def test_the_two_calculi_do_not_mix(build):
    with pytest.raises(InputError, match="embed"):
        build()


def test_an_affine_figure_is_read_as_its_neighbour_is():
    flip = Diagram.of(*red(1, 1, 1).wiring, quantum_reading=x(1, 1, "pi"))
    assert settled(flip, "=", HADAMARD >> z(1, 1, "pi") >> HADAMARD).verdict == "proved"
    assert settled(decohere(flip), "=", flip).verdict == "proved"
    assert settled(embed(flip) >> HADAMARD, "=", flip >> HADAMARD).verdict == "refuted"


def test_a_factor_too_long_to_write_is_no_fault_in_the_claim(monkeypatch):
    """The sides differ by the factor (1 + cos a)(1 + cos b)(1 + cos ab), which is 8 at 0."""
    monkeypatch.setattr(expr, "MAX_EXPRESSION_NODES", 20)
    scaled = z(0, 0, "a") @ z(0, 0, "b") @ z(0, 0, "a*b") @ HADAMARD
    outcome = settled(scaled, "=", HADAMARD)
    assert (outcome.verdict, outcome.factor) == ("refuted", None)
    assert decide(claim(scaled, "~", HADAMARD)).verdict == "refuted"
