"""Domains, and what is proved about an expression on the whole of one."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from types import SimpleNamespace

import pytest
import z3

from deczx_proofs.exact import intervals, limits, ranges, solver
from deczx_proofs.exact.domain import Domain, point_text
from deczx_proofs.exact.errors import InputError, Location, Undecided
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.intervals import Interval, bound
from deczx_proofs.exact.ranges import require_in_range, require_positive, singular_part
from deczx_proofs.exact.roots import are_independent, symbolic_roots
from deczx_proofs.exact.solver import solve
from tests.trusted.support import KINDS, POINT, comparison, domain, e

INNER, OUTER = Location("x", 1, 1), Location("x", 2, 2)


def bounds(text):
    return e(text).fold(partial(bound, kinds=KINDS))


def test_a_domain():
    whole = domain("mu p q r", "p < q", "q <= r", "1 < 2", "mu != 1")
    assert whole.describe()[:2] == ["mu >= 0", "0 <= p <= 1"] and whole.describe()[4] == "p < q"
    assert list(map(str, domain("mu p", "p < mu").constraints())) == ["mu >= 0", "p >= 0", "p <= 1", "p < mu"]
    assert whole.around(["p"]) == domain("p q r", "p < q", "q <= r", "1 < 2")
    assert whole.around(["mu", "other"]) == domain("mu", "1 < 2", "mu != 1")
    assert list(domain("a b c d e f").around("fedcba").kinds) == list("abcdef")
    assert [comparison(f"p {op} q").strict().op for op in ("<", "<=", ">", ">=", "!=")] == ["<", "<", ">", ">", "!="]
    assert point_text({"p": Fraction(1, 2), "q": Fraction(3)}) == "p = 1/2, q = 3"


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("2 - 3*p", -1, 2),
        ("-(1 + mu)", None, -1),
        ("mu - p", -1, None),
        ("-(p - mu)", -1, None),
        ("p - mu", None, 1),
        ("(p - 2)*(3*q - 1)", -4, 2),
        ("(2 + mu)*(3 + p)", 6, None),
        ("mu*(p - 1/2)", None, None),
        ("(p - 1/2)*mu", None, None),
        ("3/(2 + p)", 1, Fraction(3, 2)),
        ("1/(2 + mu)", 0, Fraction(1, 2)),
        ("1/(2*p)", Fraction(1, 2), None),
        ("1/(p - 1/2)", None, None),
        ("p xor q", 0, 1),
        ("2*p xor q", None, None),
        ("p xor 2*q", None, None),
        ("p xor -q", None, None),
        ("-p xor q", None, None),
        ("p^3", 0, 1),
        ("(2*p - 1)^0", 0, 1),
        ("(2*p - 1)^2", 0, 1),
        ("(2*p - 1)^3", -1, 1),
        ("(2*p - 1)^(1/3)", 0, 1),
        ("(p - 2)^3", None, None),
        ("(2*p)^3", 0, None),
        ("(-2*p)^2", 0, None),
        ("sqrt(p)^(-1/2)", 0, None),
    ],
)
def test_interval_arithmetic(text, low, high):
    assert bounds(text) == (low, high)


def test_long_bounds_are_widened(monkeypatch):
    monkeypatch.setattr(intervals, "_MAX_BITS", 7)
    found = [bounds(text) for text in ("p/7*5", "p/7/7/7", "1 + p/7/7", "p/7/7 - 1", "p*7*7*7", "-p*7*7*7")]
    assert found == [(0, Fraction(5, 7)), (0, 1), (0, None), (None, None), (0, None), (None, None)]
    assert [Interval(low).is_positive for low in (None, 0, Fraction(1, 2))] == [False, False, True]


def test_what_bounds_settle_needs_no_solver(monkeypatch):
    monkeypatch.setattr(ranges, "solve", None)
    require_in_range(e("sqrt(p)/(1 + mu)"), domain("p mu"), "", at_most_one=True)
    require_in_range(e("mu*sqrt(2 - sqrt(2))^2"), domain("mu"), "")
    require_positive(e("1 + mu"), domain("mu"), "")
    assert singular_part([e("sqrt(2)"), e("1/p")], domain("p")) is None


probability = partial(require_in_range, at_most_one=True)


@pytest.mark.parametrize(
    ("require", "text", "assumed", "message"),
    [
        (probability, "z + r + s + t", [], "r is not declared. Add `prob r` or `weight r`."),
        (probability, "2", [], "no, but it is given 2. It must be <= 1."),
        (probability, "1 - 2", [], "no, but 1 - 2 is -1. It must be >= 0."),
        (probability, "p/(1 - 1)", [], "p/(1 - 1) divides by zero: 1 - 1 is 0. It must be != 0."),
        (probability, "p + q", [], "no, but p + q is 2 at p = 1, q = 1. Add `assume p + q <= 1`."),
        (probability, "mu/2", ["mu < 3"], "Add `assume mu <= 2`."),
        (probability, "1 - 2*p", [], "no, but 1 - 2*p is -1 at p = 1. Add `assume p <= 1/2`."),
        (probability, "p - p - 1", [], "Add `assume p - p - 1 >= 0`."),
        (probability, "0*p^(-1)", [], "p^(-1) divides by zero: p is 0 at p = 0. Add `assume p > 0`."),
        (probability, "0/(1 - p)", [], "Add `assume p < 1`."),
        (probability, "0/(1 - 2*p)", [], "is 0 at p = 1/2. Add `assume p != 1/2`."),
        (probability, "0/(1 - mu)", [], "Add `assume mu != 1`."),
        (probability, "0/(2*p^2 - 1)", [], "is not != 0 near p = "),
        (
            probability,
            "sqrt(p - 1/2)",
            [],
            "root of a negative number: p - 1/2 is -(1/2) at p = 0. Add `assume p >= 1/2`.",
        ),
        (probability, "1/p - 2", ["p > 0"], "no, but 1/p - 2 is -1 at p = 1. Add `assume 1/p - 2 >= 0`."),
        (probability, "p - 1", ["p > 0", "p < 1", "1/p > 1"], "at p = 1/2. Add `assume p >= 1`."),
        (probability, "(9^999999)^999999 - 1", [], "Use a smaller one."),
        (require_positive, "p", [], "no, but p is 0 at p = 0. Add `assume p > 0`."),
    ],
)
def test_the_place_where_an_expression_fails(require, text, assumed, message):
    with pytest.raises(InputError) as caught:
        require(e(text), domain("mu p q", *assumed), "no")
    assert message in str(caught.value)


def test_what_holds_only_just():
    probability(e("4*p*(1 - p)"), domain("p"), "")
    require_positive(e("1/p"), domain("p", "p > 0"), "")


def test_a_fault_is_blamed_on_the_smallest_part_that_has_a_place():
    for part, place in [(e("1/0").at(INNER), INNER), (e("1/0"), OUTER)]:
        with pytest.raises(InputError) as caught:
            ranges.require_defined((part + 1).at(OUTER), domain())
        assert caught.value.where == place


def test_an_assumption_must_be_defined_where_those_before_it_hold():
    ranges.require_assumptions_defined(domain("p", "p > 0", "1/p > 2"))
    for assumptions in [("1/p > 2", "p > 0"), ("2 < 1/p",)]:
        with pytest.raises(InputError, match="divides by zero"):
            ranges.require_assumptions_defined(domain("p", *assumptions))


def test_no_answer_from_the_solver_is_not_a_yes(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SOLVER_DEGREE", 0)
    with pytest.raises(Undecided):
        probability(e("4*p*(1 - p)"), domain("p"), "")
    with pytest.raises(InputError, match="at p = 1/2"):
        probability(e("5*p*(1 - p)"), domain("p"), "")


@pytest.mark.parametrize(
    ("text", "assumed", "part"),
    [
        ("sqrt(p*(1 - p))", [], None),
        ("sqrt((2*p - 1)^2)", [], "(2*p - 1)^2"),
        ("sqrt((2*p - 1)^2)", ["-(2*p)/3 + 1/3 >= 0"], None),
        ("sqrt((2*p - 1)^2)", ["p != 1/2"], "(2*p - 1)^2"),
        ("sqrt((2*p - 1)^2)", ["4*p*p < 1", "1 > 4*p^2", "1/p > 2", "(p xor p) < 1/2"], "(2*p - 1)^2"),
        ("sqrt(1 + (1/(2*p - 1))^2)", [], "2*p - 1"),
        ("sqrt(p + sqrt(0))", [], None),
    ],
)
def test_the_part_under_a_root_that_may_vanish_inside_the_convex_region(text, assumed, part):
    assert singular_part([e(text)], domain("p", *assumed)) == (part and e(part))


def test_the_outermost_roots_of_parameters():
    found = symbolic_roots([e("sqrt(2)*sqrt(q) + sqrt(1 + sqrt(p))"), e("mu^2*mu^(1/3)"), e("sqrt(q)")])
    assert list(map(str, found)) == ["sqrt(q)", "sqrt(1 + sqrt(p))", "mu^(1/3)"]


@pytest.mark.parametrize(
    ("radicands", "independent"),
    [
        (["p", "1/q", "3*p", "p/p"], True),
        (["p*mu^2", "q*mu"], True),
        (["p^2"], False),
        (["p", "q^2"], False),
        (["p*q", "p/q"], False),
        (["p*sqrt(q)^2"], False),
        (["q*(1 - p^60)"], False),
    ],
)
def test_roots_are_independent_by_eisensteins_criterion(radicands, independent):
    assert are_independent([e(f"sqrt({text})") for text in radicands], Field.near(POINT)) == independent


def test_the_solver_gives_each_operator_its_meaning():
    """Each question pins p, q and mu, and asks for the value of an expression there."""
    pinned = [comparison(f"{name} {op} {value}") for (name, value), op in product(POINT.items(), ("<=", ">="))]
    values = {
        "p/q - q/mu": "193/735",
        "(p/q)*(-q/mu) + 1/p": "61/21",
        "p/q xor q/mu": "353/735",
        "(p/q)^(-2) + (p/q)^0 + p^1": "871/147",
        "(3*p/(2*mu + 1))^(2/3) + (12*p)^(-1/2) + (12*p)^(1/2)": "11/4",
        "sqrt(2)^2*(8^(1/3))^2 + p": "25/3",
        "1/(p - q)": "-21/8",
    }
    known = [comparison(f"{text} {op} {value}") for (text, value), op in product(values.items(), ("<=", ">="))]
    assert solve(pinned + known) == (POINT, True)
    assert solve([*pinned, comparison("1/(p - q) > 0")]) is None


def test_the_solver_tells_strict_from_weak_and_takes_the_positive_root():
    assert solve(map(comparison, ["p >= 0", "p <= 0", "p != 0"])) is None
    assert solve(map(comparison, ["p >= 0", "sqrt(p) < 0"])) is None
    assert solve(map(comparison, ["p >= 0", "sqrt(p) <= 0"])) == ({"p": 0}, True)
    point, exact = solve(map(comparison, ["q > 0", "q*q <= 2", "q*q >= 2", "p > 0"]))
    assert not exact and abs(point["q"] ** 2 - 2) < Fraction(1, 10**20) and list(point) == ["p", "q"]
    assert solve(Domain().constraints()) == ({}, True)


def test_unknown_is_not_an_answer(monkeypatch):
    def answering(reason):
        return SimpleNamespace(check=lambda: "unknown", reason_unknown=lambda: reason)

    assert solver.ask(answering("timeout")) == "unknown"
    with pytest.raises(KeyboardInterrupt):
        solver.ask(answering("interrupted from keyboard"))
    monkeypatch.setattr(solver, "ask", lambda _: None)
    with pytest.raises(Undecided, match="could not tell"):
        solve([comparison("p > 0")])


@pytest.mark.parametrize(
    ("limit", "needed", "text"),
    [
        ("MAX_SOLVER_DEGREE", 7, "(p*q + 1)^(-3)*p - q > -p"),
        ("MAX_SOLVER_DEGREE", 5, "p^(1/5) > 2^9"),
        ("MAX_SOLVER_DEGREE", 1, "p^0 > 2^3"),
        ("MAX_LINEAR_DIGITS", 9, "p*4^(-5)*2^7 + 3 > 5"),
        ("MAX_NONLINEAR_DIGITS", 9, "p*p*4^(-5)*2^7 + 3 > 5"),
    ],
)
def test_the_solver_is_not_asked_past_its_limits(monkeypatch, limit, needed, text):
    monkeypatch.setattr(limits, limit, needed)
    solver._require_tractable([comparison("p > 0"), comparison(text)])
    monkeypatch.setattr(limits, limit, needed - 1)
    with pytest.raises(Undecided, match="solver's limit"):
        solve([comparison("p > 0"), comparison(text)])


def test_where_a_comparison_was_written_is_no_part_of_it():
    assert replace(comparison("p < q"), where=INNER) == comparison("p < q")


@pytest.mark.parametrize("text", ["p - p*p", "p^0"])
def test_a_number_may_touch_the_end_of_its_range(text):
    require_in_range(e(text), domain("p"), "it is out of range", at_most_one=True)


@pytest.mark.parametrize(
    ("radicand", "assumption", "is_analytic"),
    [("2*p - 1", "p > 2^(-1)", True), ("p - q", "p > q", True), ("(2*p - 1)^2", "(2*p - 1)^2/2 > 0", False)],
)
def test_only_linear_assumptions_cut_out_the_region(radicand, assumption, is_analytic):
    assert (singular_part([e(f"sqrt({radicand})")], domain("p q", assumption)) is None) == is_analytic


def test_a_whole_power_may_have_any_base():
    assert solve([comparison("(p - 1)^3 < 0")]).point["p"] < 1
    assert solve([comparison("p^0 != 1")]) is None and "p" in solve([comparison("p^0 > 0")]).point


def test_the_limit_on_degree_holds_for_both_sides():
    with pytest.raises(Undecided, match="degree"):
        solve([comparison("2 < p^201")])


def test_z3_is_given_the_time_limit_in_milliseconds(monkeypatch):
    settings = []
    monkeypatch.setattr(z3.Solver, "set", lambda _, *setting: settings.append(setting))
    solve([comparison("p > 0")])
    assert settings == [("timeout", 20_000)]
