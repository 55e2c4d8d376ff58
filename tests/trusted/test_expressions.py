"""Written expressions: their trees, their text, and reading that text back."""

from fractions import Fraction

import pytest

from deczx_proofs.exact import expr as expressions
from deczx_proofs.exact import reading
from deczx_proofs.exact.errors import InputError, Location
from deczx_proofs.exact.expr import ARITHMETIC, as_expr, brief, num, var, xor
from deczx_proofs.exact.names import canonical_name, is_canonical
from tests.trusted.support import e

p, q, r = map(var, "pqr")
HALF, HERE, THERE = Fraction(1, 2), Location("x.dzx", 1, 2), Location("x.dzx", 3, 4)


def tree(expr):
    return expr.fold(lambda node, operands: (node.op, node.name, node.value, *operands))


@pytest.mark.parametrize(
    ("built", "text"),
    [
        (p - q - r, "p - q - r"),
        (p - (q - r), "p - (q - r)"),
        (1 + p * q, "1 + p*q"),
        ((1 - p) * q, "(1 - p)*q"),
        (2 * p / q / r, "2*p/q/r"),
        (1 / (p * q), "1/(p*q)"),
        (xor(p + q, xor(r, 1)), "p + q xor (r xor 1)"),
        (xor(p, q) + r, "(p xor q) + r"),
        (-(p**2), "-p^2"),
        ((-p) ** 2, "(-p)^2"),
        (-p * -q, "-p*-q"),
        (-(p * q), "-(p*q)"),
        (-num(-3), "-(-3)"),
        ((p**2) ** 3, "(p^2)^3"),
        (p**0 * num(2) ** -1, "p^0*2^(-1)"),
        (p ** Fraction(2, 3), "p^(2/3)"),
        (((p + num(0)) ** HALF) ** 2, "sqrt(p + 0)^2"),
        (xor(p, q) ** HALF, "sqrt(p xor q)"),
    ],
)
def test_text_and_tree_determine_each_other(built, text):
    assert str(built) == text and tree(e(text)) == tree(built)
    assert built == e(text) and hash(built) == hash(e(text)) and built != text and built != p


def test_a_fraction_is_bracketed_like_a_quotient():
    assert list(map(str, [p / HALF, num(HALF) ** 2, num(-HALF), HALF * p])) == ["p/(1/2)", "(1/2)^2", "-(1/2)", "1/2*p"]


@pytest.mark.parametrize(
    "text", ["", "1 +", "(1", "1)", "2^p", "2^2 ^2", "1 2", "1 (2)", "1.5", "()", "*1", "^2", "+1"]
)
def test_malformed_text(text):
    with pytest.raises(InputError, match="is not a number"):
        e(text)


def test_a_name_is_read_only_as_a_claims_file_reads_it():
    with pytest.raises(InputError, match="Write it `mu`"):
        e("μ")
    with pytest.raises(InputError, match=r"reads it\.$"):
        e("x→")
    spellings = {"μ₁₂": "mu_12", "μ_₁": "mu_1", "₁": "_1", "𝑝x": "px", "Λ": "Lambda", "α\u0308": "alph\u00e4"}
    assert {name: canonical_name(name) for name in spellings} == spellings
    assert [is_canonical(name) for name in ("mu", "μ", "1a")] == [True, False, False]


def test_each_node_is_visited_once_and_after_its_operands():
    shared = p + 1
    whole = shared * (q - shared)
    assert list(map(str, whole.nodes())) == ["p", "1", "p + 1", "q", "q - (p + 1)", str(whole)]
    assert (whole.size, whole.variables(), whole.is_constant, e("1 + 2").is_constant) == (9, {"p", "q"}, False, True)
    assert [node.is_root for node in (p**HALF, p**-1, num(HALF))] == [True, False, False]


def test_no_float_becomes_an_expression():
    with pytest.raises(TypeError):
        as_expr(0.5)


def test_xor_is_the_chance_that_just_one_of_two_coins_flips():
    a, b = Fraction(1, 3), Fraction(1, 5)
    assert ARITHMETIC["xor"](a, b) == a * (1 - b) + b * (1 - a)


@pytest.mark.parametrize(
    ("module", "limit", "needed", "text"),
    [
        (expressions, "MAX_EXPRESSION_NODES", 4, "p + -q"),
        (expressions, "MAX_EXPONENT", 5, "p^(-5/7) + 9"),
        (expressions, "MAX_ROOT_INDEX", 3, "p^(5/3)"),
        (reading, "MAX_EXPRESSION_NODES", 3, "(((p)))"),
        (reading, "MAX_DIGITS", 3, "123"),
    ],
)
def test_a_limit_is_met_and_not_passed(monkeypatch, module, limit, needed, text):
    monkeypatch.setattr(module, limit, needed)
    e(text)
    monkeypatch.setattr(module, limit, needed - 1)
    with pytest.raises(InputError):
        e(text)


def test_a_message_is_short_and_keeps_its_most_precise_place():
    assert [brief("abcdefghijklmnopqrstuvwxyz"[:size], 15) for size in (15, 16)] == [
        "abcdefghijklmno",
        "abc…fghijklmnop",
    ]
    assert (str(InputError("no")), str(InputError("no").at(HERE).at(THERE))) == ("no", "x.dzx:1:2: no")
    assert InputError("no", HERE).args == ("no", HERE) and p.at(HERE).where == num(-1, HERE).where == HERE


def test_a_python_number_may_stand_on_the_left():
    p = var("p")
    assert list(map(str, (2 + p, 2 - p, 2 * p, 2 / p))) == ["2 + p", "2 - p", "2*p", "2/p"]


@pytest.mark.parametrize("text", ["(1 2", "(1 p", "(1 ("])
def test_only_a_bracket_closes_a_bracket(text):
    with pytest.raises(InputError):
        e(text)
