"""Claims whose truth depends on the edges of the domain, and claims that strain a limit."""

import pytest

from deczx_proofs.exact import limits
from deczx_proofs.exact.errors import InputError
from tests.core.support import last_outcome

ABS = "scalar(1 + sqrt((2*p - 1)^2))"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (f"prob p assume p <= 1/2 prove x: {ABS} = scalar(2 - 2*p)", "proved"),
        (f"prob p prove x: {ABS} = scalar(2 - 2*p)", "refuted"),
        # Wrong only on the last thousandth of the range.
        ("prob p prove x: scalar(p + sqrt((p - 0.999)^2)) = scalar(0.999)", "refuted"),
        # Wrong only at p = 1, which the assumption leaves as an isolated point.
        (f"prob p assume (2*p - 1)*(1 - p)^2 <= 0 prove x: {ABS} = scalar(2 - 2*p)", "refuted"),
        # True, but the closing argument does not reach across p = 1/2.
        (f"prob p prove x: {ABS} * {ABS} = scalar(1 + (2*p - 1)^2 + 2*sqrt((2*p - 1)^2))", "undecided"),
        ("weight mu prove x: green(1, 1, sqrt(mu)) ; green(1, 1, sqrt(mu)) = green(1, 1, mu)", "proved"),
        ("prob p assume p > 0.999999 prove x: red(1, 1, p) ; red(1, 1, 1) = red(1, 1, 1 - p)", "proved"),
        ("prob p, q assume p^2 + q^2 < 1e-12 prove x: red(1, 1, p) = red(1, 1, q)", "refuted"),
        ("prob p prove x: green(0, 1, (3*p - 1)^2) ~ green(0, 1, (3*p - 1)^2) * scalar(2)", "proved"),
        ("prob p prove x: scalar((7*p - 3)^2) * id ~ id", "refuted"),
        ("prob p prove x: id ~ scalar(1 - p) * id", "refuted"),
        ("prob p prove x: scalar(0) * id ~ scalar(0) * red(1, 1, p)", "proved"),
        ("prob p prove x: red(1, 1, 0*p) != id", "refuted"),
        ("prob p prove x: red(1, 1, p*1e-500) != id", "proved"),
        # At p = q = 0 both sides are zero, so only a point where one factor vanishes refutes it.
        ("prob p, q prove x: scalar(p) * id ~ scalar(q) * id", "refuted"),
        # Results whose exponents are past what one power may have.
        ("prove x: green(1, 1, 2^(1/257)) ; green(1, 1, 2^(1/263)) = id", "refuted"),
        ("prove x: scalar((2^(1/65536))^(1/2)) = empty", "refuted"),
        ("prove x: scalar(2^1000000) * scalar(2^1000000) * scalar(8) ~ empty", "proved"),
        # z3 would ignore its time limit on these.
        ("prob p prove x: scalar(((p^0 + 1)^1000000)^1000000 - p) = empty", "undecided"),
        ("prob p prove x: scalar((2^9000 - p)*(3^6000 - p)) = empty", "undecided"),
    ],
)
def test_verdict(text, verdict):
    assert last_outcome(text).verdict == verdict


@pytest.mark.parametrize(
    "text",
    [
        "prob p prove x: scalar(1/(2*p^2 - 1)^2) = empty",
        "prob p prove x: scalar(sqrt(p - 1e-30)) = empty",
        "prob p prove x: scalar(0/p) = scalar(0)",
        "weight mu prove x: red(1, 1, mu/1e30) = id",
        "prob p prove x: red(1, 1, (1 - 2*p)^3) = id",
    ],
)
def test_a_parameter_that_fails_anywhere_is_refused(text):
    with pytest.raises(InputError):
        last_outcome(text)


def test_no_answer_from_the_solver_is_not_a_yes(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SOLVER_DEGREE", 1)
    outcome = last_outcome("prob p prove x: red(1, 1, 4*p*(1 - p)) = red(1, 1, 4*p*(1 - p))")
    assert outcome.verdict == "undecided" and outcome.certificate is None


def complete_graph(size):
    lines = [f"g{i} = green({i + 2})" for i in range(size)]
    lines += [f"r{i}_{j} = red(1/3); g{i} -- r{i}_{j} -- g{j}" for i in range(size) for j in range(i)]
    return "prove x: graph {\n" + "\n".join(lines) + "\n} = empty"


def test_past_the_width_budget_the_answer_names_the_width_and_the_option():
    outcome = last_outcome(complete_graph(7), max_width=5)
    assert outcome.verdict == "undecided" and "width 6" in outcome.reason and "--max-width" in outcome.reason
    assert last_outcome(complete_graph(7), max_width=6).verdict == "refuted"


def test_the_time_limit():
    outcome = last_outcome(complete_graph(7), timeout=0)
    assert outcome.verdict == "undecided" and "--timeout" in outcome.reason


def test_a_long_chain_of_symbolic_noise():
    chain = " ; ".join(["red(1, 1, p)"] * 400)
    assert last_outcome(f"prob p prove x: {chain} = red(1, 1, (1 - (1 - 2*p)^400)/2)").steps == 399


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        ("1/(1 - p)", "p < 1"),
        ("1/p", "p > 0"),
        ("2*p - 1", "p >= 1/2"),
        ("3 - mu", "mu <= 3"),
        ("(mu - 1)^(-2)", "mu != 1"),
        ("mu - p", "mu - p >= 0"),
    ],
)
def test_the_suggested_assumption_mends_the_claim(value, advice):
    claim = f"prove x: scalar({value}) = scalar({value})"
    with pytest.raises(InputError, match=f"Add `assume {advice}`"):
        last_outcome(f"prob p weight mu {claim}")
    assert last_outcome(f"prob p weight mu assume {advice} {claim}").verdict == "proved"
