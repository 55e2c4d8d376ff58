"""Claims with roots of parameters, or with a factor that is 0 somewhere. Their truth is plain from the algebra."""

from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.formats.dzx import parse_claims
from tests.core.support import last_outcome
from tests.core.test_forgeries import certificate, rejection

ABS = "sqrt((2*p - 1)^2)"
DISC = "prob p, q assume p^2 + q^2 < 1"
RIM = "sqrt(1 - p^2 - q^2)"
# Both factors are positive in one corner of the square and negative in the opposite one.
CORNERS = "prob p, q assume (1 - 2*p)*(1 - 2*q) > 0"
BOTH, RATIO = "sqrt((1 - 2*p)*(1 - 2*q))", "sqrt((1 - 2*p)/(1 - 2*q))"


@pytest.mark.parametrize(
    "text",
    [
        f"prob p prove x: scalar({ABS}) = scalar({ABS})",
        f"prob p prove x: green(1, 1, {ABS}) ; green(1, 2) = green(1, 2, {ABS})",
        f"prob p, q prove x: red(1, 1, {ABS}) ; red(1, 1, q) = red(1, 1, q xor {ABS})",
        f"prob p prove x: green(0, 1, {ABS}) ~ red(0, 1, {ABS}/(1 + {ABS}))",
        f"{DISC} prove x: green(1, 1, {RIM}) ; green(1, 1, {RIM}) = green(1, 1, 1 - p^2 - q^2)",
        f"{CORNERS} prove x: scalar({BOTH}^2) = scalar((1 - 2*p)*(1 - 2*q))",
        "prob p, q prove x: scalar((q + sqrt(p))^2) ~ scalar(q^2 + 2*q*sqrt(p) + p)",
        "prob p prove x: scalar(p) ~ scalar(p^2)",
        "weight mu prove x: (green(0, 1, mu) ; red(1, 0, 1)) * red(1, 1, 1/3) ~ scalar(mu^3) * red(1, 1, 1/3)",
        "prob ℘ prove x: red(1, 1, ℘) ; id = red(1, 1, ℘)",
    ],
)
def test_easy_claims_are_proved(text):
    assert last_outcome(text).verdict == "proved"


@pytest.mark.parametrize(
    "text",
    [
        f"prob p prove x: scalar(1 + {ABS}) = scalar(2 - 2*p)",
        f"{CORNERS} prove x: scalar(2 + {BOTH}/{RATIO}) = scalar(3 - 2*q)",
        "prob p prove x: scalar(p) ~ scalar(p*(1 - p))",
        "prob p, q prove x: scalar(p*q) ~ scalar(p^2)",
        "weight mu prove x: scalar(mu) * green(0, 1, 2) ~ scalar(mu^2) * green(0, 1, 3)",
    ],
)
def test_claims_that_hold_only_near_the_first_point_are_refuted(text):
    assert last_outcome(text).verdict == "refuted"


def test_related_roots_are_not_taken_as_independent():
    forged = certificate(
        f"prob p, q assume p < 1/2 assume q < 1/2 prove x: scalar(2 + {BOTH}/{RATIO}) = scalar(3 - 2*q)"
    )
    forged["claim"]["assumptions"] = [["(1 - 2*p)*(1 - 2*q)", ">", "0"]]
    forged["closing"]["argument"] = "algebraic"
    assert "does not extend" in rejection(forged).reason


def test_a_free_root_obeys_no_equation():
    forged = certificate(f"prob p assume p < 1/2 prove x: scalar(1 + {ABS}) = scalar(2 - 2*p)")
    forged["claim"]["assumptions"] = []
    forged["closing"] |= {"argument": "algebraic", "roots": {ABS: "1/3"}}
    assert "different scalars" in rejection(forged).reason


@pytest.mark.parametrize("roots", [{"p": "1/2"}, {"sqrt(p)": "1/2"}, {ABS: "sqrt(2)"}, [ABS]])
def test_only_roots_of_the_claim_are_free(roots):
    forged = certificate(f"prob p prove x: scalar({ABS}) = scalar({ABS})")
    forged["closing"]["roots"] = roots
    assert rejection(forged).reason.startswith("the closing step")


def test_a_counterexample_has_no_free_root():
    forged = certificate(f"prob p prove x: scalar({ABS}) = scalar(2)")
    forged["closing"]["roots"] = {ABS: "1/7"}
    assert "its own value" in rejection(forged).reason


@pytest.mark.parametrize("sides", ["scalar(p) ~ scalar(p*(1 - p))", "scalar(p*(1 - p)) ~ scalar(p)"])
def test_scalars_that_vanish_apart_are_not_in_proportion(sides):
    forged = certificate(f"prob p assume p < 1 prove x: {sides}")
    forged["claim"]["assumptions"] = []
    forged["ending"]["vanish_together"] = True
    assert "is 0 where" in rejection(forged).reason


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("(1 + sqrt(2))^2/8", "(3 + 2*sqrt(2))/8"),
        ("sqrt(3 + 2*sqrt(2))/4", "(1 + sqrt(2))/4"),
        ("1/(1 + sqrt(3))", "(sqrt(3) - 1)/2"),
        ("(2^(1/3) + 1)*(4^(1/3) - 2^(1/3) + 1)/7", "3/7"),
        ("(q + sqrt(p))^2/5", "(q^2 + 2*q*sqrt(p) + p)/5"),
    ],
)
@pytest.mark.parametrize("normal_form", [False, True])
def test_the_spelling_of_a_root_does_not_matter(one, other, normal_form):
    side = "red(1, 1, {0}) ; green(1, 2, {0}) ; red(1, 1, 1/3) * red(1, 1, {0})"
    text = f"prob p, q prove x: {side.format(one)} = {side.format(other)}"
    assert last_outcome(text, normal_form=normal_form).verdict == "proved"


def test_a_claims_file_reads_whatever_a_certificate_does_and_alike():
    random, read = Random(0), 0
    words = [
        "2",
        "3",
        "10",
        "p",
        "mu",
        "μ",
        "ｐ",
        " ℘ ",
        "-",
        "-",
        "+",
        "*",
        "/",
        " xor ",
        "^2",
        "^(-1)",
        "^(1/2)",
        " ",
    ]
    for _ in range(6000):
        text = "".join(random.choices([*words, "(", ")", "sqrt(", "^"], k=random.randint(1, 7)))
        try:
            stored = read_expr(text)
        except InputError:
            continue
        names = ", ".join(stored.variables() | {"p"})
        try:
            (claim,) = parse_claims(f"weight {names} prove x: zspider(1, 1, 0*({text})) = id", "x.dzx")
        except InputError as error:
            assert "angle" in error.message or "zero" in error.message or "negative" in error.message, text
            continue
        typed = claim.lhs.angles()[0].args[1]
        assert _tree(typed) == _tree(stored), text
        read += 1
    assert read > 200


def _tree(expr):
    def combine(node, operands):
        if node.op == "/" and all(isinstance(operand, Fraction) for operand in operands):
            return operands[0] / operands[1]
        return node.value if node.op == "num" else (node.op, node.name, node.value, *operands)

    return expr.fold(combine)
