"""Exact complex numbers."""

import cmath
from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.evaluation.number import I, symbol
from deczx_proofs.evaluation.spelling import read_value, spell
from deczx_proofs.evaluation.values import PI, Values, cos, phase, sin, sqrt
from deczx_proofs.exact.errors import Undecided, Undefined
from tests.quantum.density import number, same

POINT = {"a": 0.7, "p": 0.3}
A, P = symbol("a"), symbol("p")
LEAVES = [
    (I, 1j),
    (P, 0.3),
    (sqrt(P), 0.3**0.5),
    (sqrt(12), 12**0.5),
    ((1 + sqrt(2)) ** Fraction(1, 3), (1 + 2**0.5) ** (1 / 3)),
    (phase(A / 2), cmath.exp(0.35j)),
    (phase(1), cmath.exp(1j)),
    *(
        (phase(PI * k / n), cmath.exp(1j * cmath.pi * k / n))
        for k, n in ((1, 4), (2, 3), (3, 5), (1, 7), (5, 16), (1, 9))
    ),
]


def test_arithmetic_and_spelling_agree_with_floats():
    random = Random(0)
    for _ in range(120):
        (x, u), (y, v), (z, w) = (random.choice(LEAVES) for _ in range(3))
        value, expected = random.choice(
            [(x * y - z, u * v - w), (x / (3 + y) + z, u / (3 + v) + w), (x.conjugate() * y**-2, u.conjugate() / v**2)]
        )
        assert same(number(value, POINT), expected), value
        assert same(number(value.real, POINT), expected.real), value
        if len(spell(value)) < 100:
            assert read_value(spell(value.imag), Values.symbolic("ap")) == value.imag


def test_equality_is_exact():
    assert cos(A) ** 2 + sin(A) ** 2 == 1
    assert sum(phase(2 * PI * k / 15) for k in range(15)) == 0
    assert cos(PI / 5) == (1 + sqrt(5)) / 4
    assert cos(PI / 5) != (1 + sqrt(5)) / 4 + Fraction(1, 10**500)
    assert (cos(Fraction(1, 10**100)) - 1).sign() == -1
    assert sqrt(P) != P
    with pytest.raises(Undefined):
        1 / (sqrt(2) - 2 * cos(PI / 4))
    with pytest.raises(Undefined):
        sqrt(1 - sqrt(2))


def test_what_is_neither_proved_nor_refuted_is_not_an_answer():
    with pytest.raises(Undecided):
        assert sqrt(P) * sqrt(A) != sqrt(P * A)
