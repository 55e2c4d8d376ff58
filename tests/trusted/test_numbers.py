"""Exact numbers: arithmetic against the tests' own evaluator, and equalities that are known from algebra."""

from fractions import Fraction
from itertools import product as pairs
from math import cos, gcd, pi, prod

import pytest
from flint import fmpq, fmpz

from deczx_proofs.exact import bases, field, number, radicals, spelling
from deczx_proofs.exact.angles import cosine
from deczx_proofs.exact.errors import SpecialPoint, TooLarge, Undefined
from deczx_proofs.exact.field import Field, formula
from deczx_proofs.exact.number import ONE, ZERO, product, rational
from deczx_proofs.exact.polynomials import Polynomial
from deczx_proofs.exact.spelling import spell, to_expr
from deczx_proofs.exact.walsh import transform
from tests.reference import close, real, value_of
from tests.trusted.support import POINT, comparison, e, n

BIG, OTHER, PRIME = 2**40 + 15, 2**41 + 27, bases.MODULUS  # all are primes, and too large to be factored


def near(*texts):
    numbers = Field.near(POINT)
    return [numbers.evaluate(e(text)) for text in texts]


def assert_is(value, expected):
    assert close(value_of(to_expr(value), POINT), expected)
    assert value.sign == (0 if close(expected, 0) else 1 if real(expected) > 0 else -1)


OPERANDS = ["0", "1", "-1", "-12/5", "sqrt(8)", "1/9^(1/3)", "1 - sqrt(3)", "p - q", "sqrt(p)/q"]


@pytest.mark.parametrize("op", ["+", "-", "*", "/", "xor"])
def test_arithmetic_agrees_with_the_evaluator(op):
    numbers = Field.near(POINT)
    for a, b in pairs(OPERANDS, OPERANDS[op == "/" :: 2]):
        expr = e(f"({a}) {op} ({b})")
        assert_is(numbers.evaluate(expr), value_of(expr, POINT))


def test_powers_products_and_formulas_agree_with_the_evaluator():
    texts = ["(-2/3)^3", "(-2/3)^(-2)", "(4/9)^(-3/2)", "0^0", "0^(1/2)", "(p - q)^3", "-(2*p)^2*q", "1 - mu/(1 + mu)"]
    texts += ["(1 + sqrt(2))^5 + 1", "(1 + sqrt(p))^(3/2) + q", "p^0 + p^(-1)", "(1 + p)^3*(1 + q) + 1/2", "7", "p"]
    for expr in map(e, texts):
        at = Field.at(POINT)
        for value in (*near(str(expr)), at.evaluate(expr), formula(expr)(at.values)):
            assert_is(value, value_of(expr, POINT))
    assert_is(product(near("-2", "sqrt(p)", "3^(1/3)", "1/2")), value_of(e("-sqrt(p)*3^(1/3)"), POINT))
    assert product([]) is ONE and product([n(2), ZERO]) is ZERO and n(2) / n(2) is ONE


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("(2^(1/3) + 1)*(4^(1/3) - 2^(1/3) + 1)", "3"),
        ("(7 + 5*sqrt(2))^(1/3)", "1 + sqrt(2)"),
        ("sqrt(1 + p + 2*sqrt(p))", "1 + sqrt(p)"),
        ("sqrt(q^2 + p + 2*q*sqrt(p))", "q + sqrt(p)"),
        ("sqrt((2*p - 1)^2)", "1 - 2*p"),
        ("1/(sqrt(3) - sqrt(2))", "sqrt(3) + sqrt(2)"),
        (f"sqrt({BIG**2 * 12})", f"2*{BIG}*sqrt(3)"),
        (f"sqrt({BIG * 2}) + sqrt({BIG * 8})", f"sqrt({BIG * 18})"),
        (f"{BIG * OTHER}/{BIG}", f"{OTHER}"),
        (f"{PRIME * BIG}*p", f"{PRIME}*p*{BIG}"),
        (f"{BIG**2}", f"{BIG}^2"),
        ("(1 - p^60)/(1 - p^30)", "1 + p^30"),
        ("(p + q - q)*(1 - q)", "p - p*q"),
        ("1 - p^2", "(1 - p)*(1 + p)"),
        ("(1 + p)^2 + q", "1 + 2*p + p*p + q"),
        (f"1 + sqrt({2 * BIG**2})", f"1 + {BIG}*sqrt(2)"),
        (f"{BIG * OTHER} + {BIG}*(1 + sqrt(2))", f"{BIG}*({OTHER + 1} + sqrt(2))"),
        ("sqrt(3 + 2*sqrt(2)) - sqrt(3 - 2*sqrt(2))", "2"),
    ],
)
def test_equal_numbers(left, right):
    a, b = near(left, right)
    assert a == b and b == a and (a / b).is_one and (a - b).is_zero and a != -b and a != left


def test_powers_too_long_to_multiply_out_are_compared_by_their_factors():
    both, one, other, multiple = (n(value) ** 10**6 for value in (BIG * OTHER, BIG, OTHER, PRIME * BIG))
    assert both == one * other and multiple != one
    whole, part, rest = near("1 - p^60", "1 - p^30", "1 + p^30")
    assert both * whole == one * other * part * rest
    assert both * n("1 + sqrt(3)") * n("sqrt(3) - 1") == one * other * n(2)


@pytest.mark.parametrize(
    ("larger", "smaller"),
    [
        ("2", "sqrt(2)"),
        ("293/100", "5^(2/3)"),  # 2.93^3 > 25 > 2.92^3
        ("5^(2/3)", "292/100"),
        ("sqrt(3 + 2*sqrt(2)) + 10^(-400)", "1 + sqrt(2)"),
        ("sqrt(1 + p + 2*sqrt(p)) + q*10^(-400)", "1 + sqrt(p)"),
        ("14142135623730951/10^16", "sqrt(2)"),
        (f"sqrt({BIG**2 + 1})", f"{BIG}"),
        (f"{BIG + PRIME}", f"{BIG}"),  # alike modulo the prime of the quick test
        (f"{PRIME * BIG}", f"{PRIME}"),
        ("sqrt((2*p - 1)^2)", "2*p - 1"),
        ("1 + sqrt(3)", "1 + sqrt(2)"),
        ("1 + 2*sqrt(2)", "1 + sqrt(2)"),
        ("q + sqrt(2)", "p + sqrt(2)"),
    ],
)
def test_close_numbers_differ(larger, smaller):
    a, b = near(larger, smaller)
    assert a != b and b != a and ((a - b).sign, (b - a).sign) == (1, -1)


def test_agreeing_at_the_point_is_not_being_equal():
    p, third, root, other = near("p", "1/3", "1 + sqrt(p)", "1 + sqrt(1/3)")
    assert p != third
    for compare in (lambda: p - third, lambda: root == other):
        with pytest.raises(SpecialPoint):
            compare()


def test_sums_of_two_frames_are_kept_apart():
    low, high = (Field.near({"p": Fraction(k, 9)}).evaluate(e("1 + sqrt(p)")) for k in (1, 4))
    assert [(value - n("3/2")).sign for value in (low, high)] == [-1, 1]


def test_a_point_may_have_the_prime_of_the_quick_test_as_a_denominator():
    numbers = Field.near({"p": Fraction(1, PRIME)})
    assert numbers.evaluate(e("(1 - p^60)/(1 - p^30)")) == numbers.evaluate(e("1 + p^30"))


@pytest.mark.parametrize("text", ["1/(p - p)", "sqrt(p - 1)", "(0 - 8)^(1/3)", "0^(-1)", "r"])
def test_undefined(text):
    with pytest.raises(Undefined):
        near(text)


def test_what_a_number_says_of_itself():
    texts = ["0", "1", "-1", "-7/4", "sqrt(2)", "p", "2*p", "1 + sqrt(2)", f"sqrt({BIG**2})/3", f"{BIG}*sqrt(2)*p"]
    values = near(*texts)
    assert [v.as_fraction() for v in values] == [0, 1, -1, Fraction(-7, 4), *[None] * 4, Fraction(BIG, 3), None]
    assert [text for text, v in zip(texts, values, strict=True) if not v.is_constant] == ["p", "2*p", texts[-1]]
    assert [(v.is_zero, v.is_one) for v in values[:4]] == [(True, False), (False, True), (False, False), (False, False)]
    assert [value.bits for value in near("2^10", "2^(-10)", "2^(21/2)", "2^10/5")] == [10, 10, 10, 12]
    assert [v == ONE for v in values] == [False, True, *[False] * 8] and rational(Fraction(0)) is ZERO


def test_a_comparison_holds_by_the_sign_of_the_difference():
    for op, truths in {"<": "100", "<=": "110", ">": "001", ">=": "011", "!=": "101"}.items():
        assert [Field().holds(comparison(f"{k} {op} 2")) for k in (1, 2, 3)] == [bit == "1" for bit in truths]


def test_a_root_with_a_coordinate_is_one_more_parameter():
    numbers = Field.near({"p": Fraction(1, 4), "sqrt(p)": Fraction(3)})
    assert numbers.evaluate(e("sqrt(p)^2")) != numbers.evaluate(e("p"))
    assert spell(numbers.evaluate(e("sqrt(p) - 2"))) == "sqrt(p) - 2" and numbers.holds(comparison("sqrt(p) > 2"))
    assert to_expr(numbers.evaluate(e("sqrt(p) - 2"))).variables() == {"p"}


def test_large_integers_are_made_coprime():
    def exponents(powers):
        return {int(base.value): exponent for base, exponent in powers.items()}

    written = n(f"{BIG**5 * OTHER}^2/{BIG**2 * OTHER**3}^3*{BIG * 6}")
    found = exponents(bases.made_coprime(written.powers, 1))
    assert prod(Fraction(base) ** k for base, k in found.items()) == Fraction(6 * BIG**5, OTHER**7)
    assert all(a == b or gcd(a, b) == 1 for a, b in pairs(found, repeat=2))
    assert exponents(bases.made_coprime(n(BIG**12).powers, 8)) == {BIG**3: 4}
    assert [bases.divide_out(fmpz(5 * 3**k), fmpz(3)) for k in range(9)] == [(5, k) for k in range(9)]
    assert bases.exact_root(fmpz(2**18), 12) == (8, 6)


def test_a_polynomial_keeps_only_the_names_that_occur():
    p, q = map(Polynomial.variable, "pq")
    built = (q + p * 3) ** 2 - q * q * 1 + -(p * q * 6)
    assert built.key() == (p * p * 9).key() and built.trimmed().degrees() == {"p": 2}
    assert list((q * p * 2 + 5).terms()) == [([("p", 1), ("q", 1)], 2), ([], 5)]
    assert Polynomial.constant(4).at({}) == 4 and (q + p).names == (p + q).names == ("p", "q")
    assert (Polynomial.constant(4) + (p - p + 1).trimmed()).at({}) == 5
    assert prod(map(Polynomial.variable, "fedcba")).names == tuple("abcdef")


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("4/6", "2/3"),
        ("-1/2", "-(1/2)"),
        ("sqrt(8)", "2*sqrt(2)"),
        ("sqrt(1/12)", "1/(2*sqrt(3))"),
        ("sqrt(3/2)", "sqrt(3/2)"),
        ("sqrt(6)*5^(1/3)", "5400^(1/6)"),
        (f"sqrt({BIG**2})", f"{BIG}"),
        ("q*p^2/mu", "p^2*q/mu"),
        ("p^(1/3)*sqrt(q)/sqrt(mu)", "sqrt(q/mu)*p^(1/3)"),
        ("1/sqrt(p)", "1/sqrt(p)"),
        ("p^(1/3)*sqrt(q)", "sqrt(q)*p^(1/3)"),
        ("1 + sqrt(1 + q)*sqrt(1 + p)", "1 + sqrt((1 + p)*(1 + q))"),
        ("(1 + sqrt(3))/(7 + sqrt(3))", "(2 + 3*sqrt(3))/23"),
        ("1/sqrt(1 + sqrt(2))", "1/sqrt(1 + sqrt(2))"),
        ("1/(1 + sqrt(3) + 2^(1/3))", "1/(1 + 2^(1/3) + sqrt(3))"),
        (f"1/(1 + sqrt({BIG}))", f"1/(1 + sqrt({BIG}))"),
        ("(p - 1)*(-q)", "q*(1 - p)"),
        ("p*q + q^2 + p^2 - 2*q + 3", "3 - 2*q + p^2 + p*q + q^2"),
        ("p - 1/7", "(7*p - 1)/7"),
        ("sqrt(p)*q/2 + 1", "(2 + q*sqrt(p))/2"),
        ("sqrt(2) - 1", "sqrt(2) - 1"),
        ("2 + 4*sqrt(3)", "2 + 4*sqrt(3)"),
        ("1/(1 + sqrt(3))", "(sqrt(3) - 1)/2"),
        ("-1/(sqrt(2) + sqrt(3))", "sqrt(2) - sqrt(3)"),
        ("-(1 + sqrt(2))^2", "-3 - 2*sqrt(2)"),
        ("sqrt(2)*(1 + sqrt(2))", "2 + sqrt(2)"),
        ("sqrt(1 + sqrt(2))", "sqrt(1 + sqrt(2))"),
        ("1/(1 + 2^(1/3))", "1/(1 + 2^(1/3))"),
        ("p/(1 + sqrt(2))", "p/(1 + sqrt(2))"),
    ],
)
def test_the_spelling_of_a_number(written, text):
    (value,) = near(written)
    assert spell(value) == text and close(value_of(e(text), POINT), value_of(e(written), POINT))


def test_an_exponent_that_may_not_be_written_is_spelled_in_parts(monkeypatch):
    monkeypatch.setattr(spelling, "MAX_EXPONENT", 3)
    monkeypatch.setattr(spelling, "MAX_ROOT_INDEX", 4)
    spelled = list(map(spell, near("p^3", "p^7", "p^9", "p^(1/4)", "p^(1/12)", "p^(1/18)")))
    assert spelled == ["p^3", "(p^3)^2*p", "(p^3)^3", "p^(1/4)", "(p^(1/4))^(1/3)", "sqrt((p^(1/3))^(1/3))"]


def test_a_number_too_long_to_multiply_out_is_spelled_as_its_powers():
    assert spell(n(3) ** 10**6 * n(2) ** 10**6 / n(5)) == "2^1000000*3^1000000/5"


def test_cosines_in_square_roots():
    for turns in [*(Fraction(k, d) for d in (5, 8, 12) for k in range(-1, d + 1)), Fraction(9, 40), Fraction(1, 256)]:
        assert float(value_of(to_expr(cosine(turns)))) == pytest.approx(cos(2 * pi * turns), abs=1e-12)
    for denominator in (7, 14, 512):
        with pytest.raises(Undefined):
            cosine(Fraction(1, denominator))


@pytest.mark.parametrize(
    ("module", "limit", "needed", "text"),
    [
        (field, "MAX_BITS", 400, "2^400"),
        (field, "_MAX_DENOMINATOR", 6, "sqrt(2)*3^(1/3)"),
        (radicals, "MAX_BITS", 500, "2^300*5^100 + 1"),
        (radicals, "MAX_DEGREE", 6, "(1 + p^2)^3 + 1"),
        (radicals, "MAX_DEGREE", 5, "(1 + p^2)*(1 + q^3) + 1"),
        (radicals, "MAX_TERMS", 7, "(1 + p + p^2)^3 + 1"),
        (radicals, "MAX_TERMS", 10, "(1 + p + q)^3 + 1"),
        (radicals, "MAX_TERMS", 6, "(1 + p + p^2)*(1 + q) + 1"),
        (radicals, "MAX_TERMS", 10, "(1 + sqrt(2))^3 + 1"),
        (radicals, "MAX_ALGEBRAIC_DEGREE", 4, "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)"),
        (number, "MAX_ROOT_NESTING", 2, "1 + sqrt(3) + sqrt(5 + sqrt(7))"),
        (bases, "MAX_BITS", 9, "1 + p^3 + q"),
    ],
)
def test_a_limit_is_met_and_not_passed(monkeypatch, module, limit, needed, text):
    monkeypatch.setattr(module, limit, needed - 1)
    with pytest.raises(TooLarge):
        near(text)
    monkeypatch.setattr(module, limit, needed)
    near(text)


@pytest.mark.parametrize(
    "text",
    [
        "(1 + 2^100*p)^9000 + 1",
        "(1 + 2^200*p)^9*(1 + 3^200*q)^9 + 1",
        "(1 + 2^9000*sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13) + sqrt(17) + sqrt(19))^2 + 1",
    ],
)
def test_a_sum_too_long_for_memory_is_refused_before_it_is_multiplied_out(monkeypatch, text):
    monkeypatch.setattr(radicals, "MAX_SUM_DIGITS", 10**4)
    with pytest.raises(TooLarge, match="digits in all"):
        near(text)


def test_large_integers_keep_their_sign_and_may_cancel():
    assert rational(-BIG) == -rational(BIG) and rational(-BIG).as_fraction() == -BIG
    assert n(BIG * OTHER) / n(BIG) / n(OTHER) == ONE


@pytest.mark.parametrize("text", [f"{BIG**2}/{OTHER**3}^2", f"{BIG**2}^2*5/3", "(1 - 2*p)*(1 + q)^2/(mu - q)", "p - 1"])
def test_the_quick_test_takes_the_size_at_the_point_modulo_its_prime(text):
    top, bottom = number.fingerprint(near(text)[0].powers)
    size = abs(value_of(e(text), POINT))
    assert top and bottom and (top * size.denominator - bottom * size.numerator) % PRIME == 0


def test_the_quick_test_says_nothing_where_its_prime_is_a_denominator():
    assert number.fingerprint(Field.near({"p": Fraction(1, PRIME)}).evaluate(e("1 + p")).powers)[0] == 0


@pytest.mark.parametrize("text", ["sqrt(p) - 1/2", "1/2 - sqrt(p)"])
def test_a_root_that_is_rational_at_the_point_has_no_sign_there(text):
    with pytest.raises(SpecialPoint):
        Field.near({"p": Fraction(1, 4)}).evaluate(e(text))


@pytest.mark.parametrize(
    "text",
    ["1000*sqrt(2) - 1413", "7 + 5^(2/3)", "1 + sqrt(3 + sqrt(2))", "sqrt(3 + sqrt(2)) + sqrt(2)", "q + sqrt(p)"],
)
def test_a_sum_is_a_root_of_its_annihilator_and_lies_outside_its_gap(text):
    (base,), value = near(text)[0].powers, float(value_of(e(text), POINT))
    names, annihilator = radicals._annihilator(base.value)
    at = [*(float(POINT[name]) for name in names), value]
    assert not any(annihilator.degrees()[len(at) :])
    terms = [int(c) * prod(x ** int(k) for x, k in zip(at, powers, strict=False)) for powers, c in annihilator.terms()]
    assert abs(sum(terms)) < 1e-9 * sum(map(abs, terms))
    assert 0 < float(radicals._gap_around_zero(base.value, base.frame)) < value


def test_the_gap_is_narrower_than_a_small_sum():
    (base,) = n("99 - 70*sqrt(2)").powers
    assert float(radicals._gap_around_zero(base.value, None)) < 99 - 70 * 2**0.5


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sum_is_zero_only_if_both_bounds_lie_in_the_gap(monkeypatch, sign):
    (base,) = n("1 + sqrt(3 + sqrt(2))").powers
    bounds = iter([(fmpq(-1, 100), fmpq(1))] * 4 + [(fmpq(1, 2), fmpq(1))])
    monkeypatch.setattr(radicals, "_enclose", lambda *_: sorted(sign * end for end in next(bounds)))
    monkeypatch.setattr(radicals, "_gap_around_zero", lambda *_: fmpq(1, 10))
    assert radicals.sign(base.value, None) == sign


def test_a_sign_that_needs_too_many_digits_is_refused(monkeypatch):
    monkeypatch.setattr(radicals, "_enclose", lambda *_: (fmpq(-1), fmpq(1)))
    with pytest.raises(TooLarge):
        n("sqrt(2) - 1")


def test_the_transform_of_two_numbers_is_their_product_and_their_quotient():
    for exponent in (Fraction(1), Fraction(2), Fraction(-1, 3)):
        expected = [n(f"(3{op}sqrt(5))^({exponent})") for op in "*/"]
        assert transform([n(3), n("sqrt(5)")], exponent) == expected
