import ast
import operator
from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.exact.expr import Expr, num, var
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.formats.dzx import canonical_name

from ..reference import value_of
from .reading import scope

POINT = {"p": Fraction(1, 3), "q": Fraction(1, 5), "mu": Fraction(7)}
VALUES = {
    "0.1": "1/10",
    "1e-1": "1/10",
    "2.5E+3": "2500",
    ".5": "1/2",
    "5.": "5",
    "007": "7",
    "0.000": "0",
    "1e00000000000000000002": "100",
    "2^3^2": "512",
    "2**3**2": "512",
    "-2^2": "-4",
    "(-2)^2": "4",
    "2^-1*3": "3/2",
    "2^-1^2": "1/2",
    "4^1/2": "2",
    "2^(1 + 1)": "4",
    "2^sqrt(4)": "4",
    "1 - 2 - 3": "-4",
    "1/2/3": "1/6",
    "1/0.5": "2",
    "1--p": "4/3",
    "1--2^2": "5",
    "--p": "1/3",
    "2*-3": "-6",
    "p xor q": "2/5",
    "p ⊕ q": "2/5",
    "1 - p xor q": "3/5",
    "2*p xor 1 - 1": "2/3",
    "2 × 3 · μ ÷ 4": "21/2",
    "1 − 𝑝": "2/3",
}


@pytest.mark.parametrize(("text", "value"), VALUES.items())
def test_numbers_are_exact_and_group_as_documented(text, value):
    assert value_of(scope().number(text), POINT) == Fraction(value)


@pytest.mark.parametrize("text", ["p/p", "0*mu", "p - p", "sqrt(p^2)", "p^0", "2*3", "2/4"])
def test_nothing_is_simplified(text):
    assert str(scope().number(text)) == text


def test_thousands_of_digits_and_of_terms_are_ordinary():
    assert scope().number("9" * 5000).value == 10**5000 - 1
    assert scope().number("0." + "0" * 4999 + "1").value == Fraction(1, 10**5000)
    assert value_of(scope().number("(" * 5000 + "p" + " + 1)" * 5000), POINT) == 5000 + POINT["p"]


def _python_value(node):
    if isinstance(node, ast.Constant | ast.Name):
        return POINT[node.id] if isinstance(node, ast.Name) else Fraction(node.value)
    if isinstance(node, ast.UnaryOp):
        return -_python_value(node.operand)
    operation = {
        **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv},
        **{ast.Pow: operator.pow, ast.BitXor: lambda a, b: a + b - 2 * a * b},
    }
    return operation[type(node.op)](_python_value(node.left), _python_value(node.right))


def _random_text(random, depth):
    parts = []
    for _ in range(random.randint(1, 4)):
        nested = depth and random.random() < 0.3
        atom = f"({_random_text(random, depth - 1)})" if nested else random.choice(["p", "q", "mu", "2", "3", "11"])
        power = random.choice(["", "", "", "**2", "**-1", "**-2**2", "**(1 - 3)"])
        parts += ["-" * random.choice([0, 0, 1, 2]) + atom + power, random.choice(["+", "-", "*", "/", "xor"])]
    return " ".join(parts[:-1])


def test_precedence_agrees_with_that_of_python_where_xor_is_its_caret():
    random, declared, compared = Random(1), scope(), 0
    for _ in range(400):
        text = _random_text(random, 2)
        try:
            expected = _python_value(ast.parse(text.replace("xor", "^"), mode="eval").body)
        except ZeroDivisionError:
            continue
        assert value_of(declared.number(text), POINT) == expected, text
        compared += 1
    assert compared > 300


def _random_expr(random, depth):
    if not depth or random.random() < 0.15:
        return random.choice([var("p"), var("sqrt"), var("E"), num(0), num(12), num(Fraction(3, 10)), num(-2)])
    op = random.choice(["+", "-", "*", "/", "xor", "neg", "^"])
    operands = tuple(_random_expr(random, depth - 1) for _ in range(1 if op in ("neg", "^") else 2))
    return Expr(op, operands, Fraction(random.randint(-3, 3), random.randint(1, 3)) if op == "^" else Fraction(0))


def test_written_numbers_read_back_here_and_in_certificates():
    random, declared = Random(2), scope("prob p weight sqrt, E")
    for _ in range(500):
        expr = _random_expr(random, 5)
        assert declared.number(str(expr)) == expr == read_expr(str(expr))


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("λ", "lambda"),
        ("Λ", "Lambda"),
        ("\N{MICRO SIGN}", "mu"),
        ("μ₁₂", "mu_12"),
        ("μ_1", "mu_1"),
        ("pₖ", "p_k"),
        ("ϕ", "phi"),
        ("𝜔", "omega"),
        ("été", "été"),
    ],
)
def test_spellings_of_one_name(written, name):
    assert canonical_name(written) == name
    assert scope(f"weight {written}").number(f"{name}*{written}").variables() == {name}
