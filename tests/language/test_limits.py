import pytest

from deczx_proofs.formats.dzx import catalogue, expressions, source
from deczx_proofs.formats.scope import scope

from .reading import claims, refusal


def _doubled(first, sign, times):
    return f"let a = {first}\n" + f"let a = a {sign} a\n" * times


PAST = {
    "wires": "prove x: green(10001, 0) = id",
    "wires of a long count": f"prove x: id({'9' * 5000}) = id",
    "wires by stacking": _doubled("id", "*", 100),
    "wires of a register": "prove x: green(9999, 1, [1, 1]) = id",
    "spiders": _doubled("green(0, 0)", ";", 100),
    "spiders of discard ZX": _doubled("hadamard", ";", 100),
    "generators": _doubled("id", ";", 100),
    "terms": _doubled("2", "+", 100),
    "nesting": "let a = " + "(" * 100_001,
    "nesting of signs": "let a = " + "- " * 100_001,
    "digits": "let a = " + "1" * 1_000_001,
    "digits by an exponent": "let a = 1e999999999",
    "digits after the point": "let a = 1e-999999999",
    "digits of the exponent": "let a = 1e" + "9" * 5000,
    "digits of a product": "prove x: scalar(1e999999*1e999999) = empty",
    "digits of a power that is plainly in range": "prob p prove x: scalar(p*(9^999999)^999) = empty",
    "digits in an assumption": "weight w assume w < (9^999999)^999",
    "digits in a matrix": "prove x: matrix([[(9^999999)^999]]) = empty",
    "tower": "let a = 2^2^2^2^2^2",
    "root": "let a = 2^0.123456789",
    "nested roots": "prove x: scalar(" + "sqrt(1 + " * 100 + "2" + ")" * 101 + " = empty",
    "nested roots of a parameter": "prob p prove x: scalar(" + "sqrt(1 + " * 21 + "p" + ")" * 22 + " = empty",
    "degree": "prob p prove x: scalar(((1 + p)^1000)^1000) = empty",
    "characters of a number": _doubled("1e99999", "+", 15) + "prove x: scalar(a) = empty",
    "characters of a count": _doubled("1e99999", "+", 15) + "prove x: id(a) = empty",
    "characters of a diagram": _doubled("green(0, 0, 1e99999)", ";", 10) + "prove x: a = empty",
    "long numbers": "let a = 1e999999\n" * 100,
    "name of a claim": f"prove {'é' * 101}: id = id",
    "name of a parameter": f"prob {'p' * 201}",
    "parameters": "prob " + ", ".join(f"p{k}" for k in range(100_001)),
}


@pytest.mark.parametrize("text", PAST.values(), ids=PAST)
def test_input_past_a_limit_is_refused(text):
    message = refusal(text).message
    assert "limit" in message or "more than" in message


# Reaching these for real takes many seconds, so each is lowered to just what its text needs.
@pytest.mark.parametrize(
    ("module", "limit", "needed", "text"),
    [
        (source, "MAX_TOKENS", 6, "prove x: id = id"),
        (expressions, "MAX_NUMERALS", 3, "let a = 1 + 2 + 3 prove x: id = id"),
        (catalogue, "MAX_CLAIMS", 3, "prove x: id = id prove y: id = id = id"),
        (scope, "MAX_ASSUMPTIONS", 2, "prob p assume 0 < p < 1 prove x: id = id"),
        (scope, "MAX_EXPANDED_SIZE", 40, "let a = id(10) prove x: a = a prove y: a = a"),
    ],
)
def test_totals_of_a_file_are_limited(monkeypatch, module, limit, needed, text):
    monkeypatch.setattr(module, limit, needed)
    assert claims(text)[0].name.startswith("x")
    monkeypatch.setattr(module, limit, needed - 1)
    assert f"limit of {needed - 1} " in refusal(text).message


def test_input_at_a_limit_is_read():
    wide, long = claims("prove a: id(10000) = id(10000) prove b: scalar(1e999999) = empty")
    assert (wide.lhs.inputs, long.lhs.expressions()[0].value) == (10_000, 10**999_999)
