"""Exact complex numbers and completely positive maps, as a user calls them."""

import cmath
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import sympy

from deczx_proofs.exact.domain import Domain
from deczx_proofs.exact.errors import InputError, Undecided, Undefined
from deczx_proofs.quantum import cp
from deczx_proofs.quantum.cp import PI, I, cos, phase, sin, sqrt, symbol
from deczx_proofs.quantum.spelling import read_value
from deczx_proofs.quantum.values import Values
from tests.quantum import density
from tests.quantum.density import array_of, number, same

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


def as_array(matrix):
    return np.array([[number(entry) for entry in row] for row in matrix])


def test_arithmetic_and_spelling_agree_with_floats():
    random = Random(0)
    for _ in range(120):
        (x, u), (y, v), (z, w) = (random.choice(LEAVES) for _ in range(3))
        value, expected = random.choice(
            [(x * y - z, u * v - w), (x / (3 + y) + z, u / (3 + v) + w), (x.conjugate() * y**-2, u.conjugate() / v**2)]
        )
        assert same(number(value, POINT), expected), value
        assert same(number(value.real, POINT), expected.real), value
        if len(str(value)) < 100:
            assert read_value(str(value.imag), Values.symbolic("ap")) == value.imag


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


def test_maps_compose_as_superoperators():
    random = np.random.default_rng(0)
    a, b, rho = (random.integers(-3, 4, (*shape, 2)) for shape in ((4, 2), (2, 4), (2, 2)))
    exact = [[[int(x) + int(y) * I for x, y in row] for row in matrix] for matrix in (a, b, rho)]
    a, b, rho = (matrix @ [1, 1j] for matrix in (a, b, rho))
    first, second = cp.pure(exact[0]), cp.pure(exact[1])
    assert same(as_array((first >> second)(exact[2])), b @ a @ rho @ (b @ a).conj().T)
    assert same(array_of(first @ cp.pure(exact[2])), density.doubled(np.kron(a, rho)))
    assert same(as_array(first.matrix()), np.kron(a, a.conj()))
    assert same(as_array(first.classical_matrix()), abs(a) ** 2)
    assert same(array_of(first.decohered()), density.wave(abs(a) ** 2))
    partial_trace = (first >> cp.discard() @ cp.identity())(exact[2])
    assert same(as_array(partial_trace), np.einsum("abac->bc", (a @ rho @ a.conj().T).reshape(2, 2, 2, 2)))


def test_amplitude_damping():
    damping = cp.pure([[1, 0], [0, sqrt(1 - P)]]) + cp.pure([[0, sqrt(P)], [0, 0]])
    assert damping.is_trace_preserving() and not damping.is_decohered()
    assert damping.decohered() == cp.classical([[1, P], [0, 1 - P]], Domain({"p": "prob"}))
    assert not damping.scaled(2).is_trace_preserving()


def test_sympy_expressions_are_accepted():
    t = sympy.Symbol("a", real=True)
    matrix = sympy.Matrix([[1 / sympy.sqrt(2), sympy.cos(t)], [sympy.exp(sympy.I * sympy.pi / 3), sympy.I]])
    assert cp.pure(matrix) == cp.pure([[sqrt(2) / 2, cos(A)], [phase(PI / 3), I]])


def test_purifications():
    for seed in range(25):
        pair = density.random_pair(Random(seed), seed % 2, [*density.CLIFFORD_T, "pi/3"], outputs=1)
        channel = cp.interpret(pair.diagram)
        purification = cp.purify(channel)
        blocks = as_array(purification).reshape(-1, 2, 2**channel.inputs)
        assert same(sum(map(density.doubled, blocks)), pair.array), seed
        choi = pair.array.transpose(0, 2, 1, 3).reshape(blocks[0].size, -1)
        assert len(cp.kraus_operators(channel)) == np.linalg.matrix_rank(choi, tol=1e-9), seed
        assert cp.from_purification(purification, 1) == channel, seed


def test_two_purifications_differ_by_an_isometry():
    copying = [[1, 0], [0, 0], [0, 0], [0, 1]]
    half = Fraction(1, 2)
    phase_flips = [[half, 0], [0, half], [half, 0], [0, -half], [half * I, 0], [0, half * I], [half, 0], [0, -half]]
    v = as_array(cp.connecting_isometry(copying, phase_flips, outputs=1))
    assert same(v.conj().T @ v, np.eye(2))
    assert same(np.kron(v, np.eye(2)) @ copying, as_array(phase_flips))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cp.pure([[0.5]]), "not an exact number"),
        (lambda: cp.pure([[sympy.Float(0.5)]]), "not among the exact numbers"),
        (lambda: cp.pure([[sympy.Symbol("z")]]), "real symbols"),
        (lambda: cp.pure([1, 0]), "a list of rows"),
        (lambda: cp.pure([[1, 2, 3]]), r"2\^n entries"),
        (lambda: cp.pure([]), r"2\^n entries"),
        (lambda: cp.classical([[1 - sqrt(2)]]), "non-negative"),
        (lambda: cp.classical([[I]]), "non-negative"),
        (lambda: cp.classical([[1 - P]], Domain({"p": "weight"})), "non-negative"),
        (lambda: cp.identity().scaled(cos(A)), "non-negative"),
        (lambda: cp.identity() >> cp.discard(2), "takes 2"),
        (lambda: cp.identity()([[1]]), "size 2"),
        (lambda: cp.discard(-1), "negative"),
        (lambda: cp.purify(cp.pure([[A]])), "give a a value"),
        (lambda: cp.connecting_isometry([[1], [0]], [[0], [1]], 1), "different maps"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
