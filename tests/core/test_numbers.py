from fractions import Fraction
from itertools import product
from random import Random

import pytest

from deczx_proofs.exact.errors import InputError, SpecialPoint, TooLarge, Undefined
from deczx_proofs.exact.expr import Expr, num, var
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.intervals import bound
from deczx_proofs.exact.number import rational
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.exact.spelling import spell, to_expr
from deczx_proofs.exact.walsh import transform
from tests.reference import close, real, value_of

POINT = {"p": Fraction(1, 3), "q": Fraction(5, 7)}
BIG = 10**40 + 121


def evaluated(*texts):
    numbers = Field.near(POINT)
    return [numbers.evaluate(read_expr(text)) for text in texts]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
        ("(2^(1/3) - 1)^(1/3)", "(1/9)^(1/3) - (2/9)^(1/3) + (4/9)^(1/3)"),  # Ramanujan
        ("sqrt(1 + p + 2*sqrt(p))", "1 + sqrt(p)"),
        ("sqrt((p - 1)^2)", "1 - p"),
        ("sqrt((2*p - 1)^2)", "1 - 2*p"),
        ("1/(sqrt(3) - sqrt(2))", "sqrt(3) + sqrt(2)"),
        (f"sqrt({BIG * BIG * 12})", f"2*{BIG}*sqrt(3)"),
        (f"sqrt({BIG * 2}) + sqrt({BIG * 8})", f"sqrt({BIG * 18})"),
        (f"{BIG**2 - 1}/{BIG - 1}", f"{BIG + 1}"),
        ("(1 - p^300)/(1 - p^150)", "1 + p^150"),
        ("1 - 2*(p xor q)", "(1 - 2*p)*(1 - 2*q)"),
        ("0^0", "1"),
    ],
)
def test_equal_numbers(left, right):
    a, b = evaluated(left, right)
    assert a == b and (a - b).is_zero


@pytest.mark.parametrize(
    ("larger", "smaller"),
    [
        ("sqrt(3 + 2*sqrt(2)) + 10^(-400)", "1 + sqrt(2)"),
        ("14142135623730951/10^16", "sqrt(2)"),
        (f"sqrt({BIG * BIG + 1})", f"{BIG}"),
        (f"{BIG + 2**61 - 1}", f"{BIG}"),  # alike modulo the prime of the quick test
        (f"{(2**61 - 1) * BIG}", f"{2**61 - 1}"),
        ("sqrt((2*p - 1)^2)", "2*p - 1"),
    ],
)
def test_close_numbers_differ(larger, smaller):
    a, b = evaluated(larger, smaller)
    assert a != b and (a - b).sign == 1


def test_agreeing_at_the_point_is_not_being_equal():
    p, third, root, other = evaluated("p", "1/3", "1 + sqrt(p)", "1 + sqrt(1/3)")
    assert p != third
    for compare in (lambda: p - third, lambda: root == other):
        with pytest.raises(SpecialPoint):
            compare()


@pytest.mark.parametrize("text", ["1/(p - p)", "sqrt(p - 1)", "(0 - 8)^(1/3)", "0^(-1)", "r"])
def test_undefined(text):
    with pytest.raises(Undefined):
        evaluated(text)


@pytest.mark.parametrize("text", ["(9^999999)^999999", "(1 + p + q)^5000 + 1", "p^20000 + 1"])
def test_too_large(text):
    with pytest.raises(TooLarge):
        evaluated(text)


@pytest.mark.parametrize(
    "text", ["", "1 +", "(1", "1)", "2^p", "2^2^2", "1 2", "p q", "1.5", "sqrt()", "2^(1/0)", "*1"]
)
def test_malformed_text(text):
    with pytest.raises(InputError):
        read_expr(text)


def random_expr(random, depth):
    if depth == 0 or random.random() < 0.2:
        return random.choice([var("p"), var("q"), num(2), num(Fraction(3, 5)), num(BIG), num(-7)])
    op = random.choice(["+", "-", "*", "/", "xor", "neg", "^"])
    operand = random_expr(random, depth - 1)
    if op == "^":
        return operand ** random.choice([2, -1, Fraction(1, 2), Fraction(-2, 3)])
    return -operand if op == "neg" else Expr(op, (operand, random_expr(random, depth - 1)))


def test_arithmetic_and_spelling_agree_with_the_evaluator(monkeypatch):
    monkeypatch.setattr("mpmath.mp.dps", 600)
    compared = 0
    for seed in range(400):
        expr, numbers = random_expr(Random(seed), 3), Field.near(POINT)
        try:
            value = numbers.evaluate(expr)
        except (Undefined, SpecialPoint):
            continue
        expected = value_of(expr, POINT)
        assert close(value_of(read_expr(str(expr)), POINT), expected)
        assert close(value_of(to_expr(value), POINT), expected)
        assert value.is_zero or value.sign == (1 if real(expected) > 0 else -1)
        assert numbers.evaluate(read_expr(spell(value))) == value
        compared += 1
    assert compared > 300


def test_long_sums_and_long_integers_need_no_recursion():
    total = num(0)
    for _ in range(5000):
        total = total + 1
    assert Field().evaluate(read_expr(str(total))).as_fraction() == 5000
    assert spell(rational(10**6000 + 1)) == "1" + "0" * 5999 + "1"


def test_a_sum_too_long_for_memory_is_refused_before_it_is_multiplied_out():
    with pytest.raises(TooLarge, match="digits in all"):
        evaluated("(1 + 2^100*p)^9000 + 1")
    with pytest.raises(TooLarge, match="digits in all"):
        evaluated("(1 + 2^2000*p)^150*(1 + 3^2000*q)^150 + 1")
    with pytest.raises(TooLarge):
        Field.near({"p": Fraction(1, 2**1_000_000)}).evaluate(read_expr("1 + p^9000"))


def test_the_transform_is_the_product_that_defines_it():
    values = [2, 3, 5, 7, 11, 13, 17, 19]
    for x, result in enumerate(transform(list(map(rational, values)), Fraction(1))):
        expected = Fraction(1)
        for y, value in enumerate(values):
            expected *= Fraction(value) ** (-1) ** (x & y).bit_count()
        assert result.as_fraction() == expected


def test_interval_bounds_contain_every_value():
    kinds, grid = {"p": "prob", "q": "weight"}, [Fraction(k, 4) for k in range(5)]
    compared = 0
    for seed in range(1500):
        expr = random_expr(Random(seed), 3)
        low, high = expr.fold(lambda node, operands: bound(node, operands, kinds))
        for p, q in product(grid, [0, Fraction(1, 2), 1000]) if (low, high) != (None, None) else ():
            try:
                value = Field.at({"p": p, "q": Fraction(q)}).evaluate(expr)
            except Undefined:
                continue
            assert low is None or (value - rational(low)).sign >= 0
            assert high is None or (value - rational(high)).sign <= 0
            compared += 1
    assert compared > 5000
