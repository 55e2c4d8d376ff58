"""Completely positive maps, as a user calls them."""

import re
from fractions import Fraction
from pathlib import Path
from random import Random

import numpy as np
import pytest
import sympy
from sympy import I, cos, exp, sqrt

from deczx_proofs import Diagram, InputError, angle, cp, hadamard, pi, prob, red, weight, zspider
from tests.quantum import density
from tests.quantum.density import same

a, p, mu = angle("a"), prob("p"), weight("mu")


def as_array(matrix):
    return np.array(matrix.evalf().tolist(), dtype=complex)


def test_the_example_in_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs" / "guide" / "quantum.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(example, {})


def test_maps_compose_as_superoperators():
    random = np.random.default_rng(0)
    a, b, rho = (random.integers(-3, 4, (*shape, 2)) for shape in ((4, 2), (2, 4), (2, 2)))
    exact = [[[int(x) + int(y) * I for x, y in row] for row in matrix] for matrix in (a, b, rho)]
    a, b, rho = (matrix @ [1, 1j] for matrix in (a, b, rho))
    first, second = cp.pure(exact[0]), cp.pure(exact[1])
    assert same(as_array((first >> second)(exact[2])), b @ a @ rho @ (b @ a).conj().T)
    both = np.kron(a, rho)
    assert same(as_array((first @ cp.pure(exact[2])).matrix()), np.kron(both, both.conj()))
    assert same(as_array(first.classical_matrix()), abs(a) ** 2)
    image = a @ np.diag(np.diag(rho)) @ a.conj().T
    assert same(as_array(first.decohered()(exact[2])), np.diag(np.diag(image)))
    partial_trace = (first >> cp.discard() @ cp.identity())(exact[2])
    assert same(as_array(partial_trace), np.einsum("abac->bc", (a @ rho @ a.conj().T).reshape(2, 2, 2, 2)))


def test_amplitude_damping():
    damping = cp.pure([[1, 0], [0, sqrt(1 - p)]]) + cp.pure([[0, "sqrt(p)"], [0, 0]])
    assert damping.is_trace_preserving() and not damping.is_decohered()
    assert damping.decohered() == cp.classical([[1, p], [0, 1 - p]])
    assert damping.classical_matrix() == sympy.Matrix([[1, p], [0, 1 - p]])
    assert not damping.scaled(2 - p).is_trace_preserving()


def test_a_diagram_gives_the_map_of_its_matrix():
    assert hadamard.cp_map() == cp.pure(sympy.Matrix([[1, 1], [1, -1]]) / sqrt(2))
    assert zspider(1, 1, a + pi / 3).cp_map() == cp.pure([[1, 0], [0, exp(I * a) * (1 + sqrt(3) * I) / 2]])
    assert zspider(1, 1, a).cp_map() != cp.pure([[1, 0], [0, exp(-I * a)]])
    assert red(1, 1, p).cp_map() == cp.classical([[1 - p, p], [p, 1 - p]])


def test_maps_are_compared_on_their_domain_and_on_all_of_it():
    assert cp.classical([[abs(1 - p)]]) == cp.classical([[1 - p]])
    assert cp.classical([[1 + abs(2 * p - 1)]]) != cp.classical([[2 * p]])
    assert cp.classical([[1 + abs(2 * p - 1)]], assume=2 * p >= 1) == cp.classical([[2 * p]])
    assert cp.classical([[abs(mu - 1000) + mu]]) != cp.classical([[1000]])
    assert cp.identity().scaled(1 - mu, assume=mu <= 1) + cp.identity().scaled(mu) == cp.identity()


def test_purifications():
    for seed in range(16):
        pair = density.random_pair(Random(seed), seed % 2, [*density.CLIFFORD_T, "pi/3"], outputs=1)
        channel = Diagram(pair.diagram).cp_map()
        purification = cp.purify(channel)
        blocks = as_array(purification).reshape(-1, 2, 2**channel.inputs)
        assert same(sum(map(density.doubled, blocks)), pair.array), seed
        choi = pair.array.transpose(0, 2, 1, 3).reshape(blocks[0].size, -1)
        assert len(cp.kraus_operators(channel)) == np.linalg.matrix_rank(choi, tol=1e-9), seed
        assert cp.from_purification(purification, 1) == channel, seed


def test_two_purifications_differ_by_an_isometry():
    copying = [[1, 0], [0, 0], [0, 0], [0, 1]]
    flips = sympy.Matrix([[1, 0], [0, 1], [1, 0], [0, -1], [I, 0], [0, I], [1, 0], [0, -1]]) * Fraction(1, 2)
    v = as_array(cp.connecting_isometry(copying, flips, outputs=1))
    assert same(v.conj().T @ v, np.eye(2))
    assert same(np.kron(v, np.eye(2)) @ copying, as_array(flips))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cp.pure([[0.5]]), "floats are not exact"),
        (lambda: cp.pure([[0.5 * I]]), "floats are not exact"),
        (lambda: cp.pure([[1j]]), "not a number"),
        (lambda: cp.pure([[sympy.Symbol("z")]]), "not declared"),
        (lambda: cp.pure([[sympy.log(2)]]), "not among the exact numbers"),
        (lambda: cp.pure([[exp(p)]]), "not an angle"),
        (lambda: cp.pure([[sqrt(1 - mu)]]), "root of a negative"),
        (lambda: cp.pure([[sqrt(I)]]), "complex"),
        (lambda: cp.pure([[1 / p]]), "division by zero"),
        (lambda: cp.pure([[1 / cos(a)]]), "division by zero"),
        (lambda: cp.pure([1, 0]), "a list of rows"),
        (lambda: cp.pure([[1, 2, 3]]), r"2\^n entries"),
        (lambda: cp.pure([]), r"2\^n entries"),
        (lambda: cp.classical([[1 - sqrt(2)]]), "non-negative"),
        (lambda: cp.classical([[I]]), "non-negative"),
        (lambda: cp.classical([[1 - mu]]), "non-negative"),
        (lambda: cp.classical([[p]], assume=3 * p < 1) == cp.classical([[1]], assume=2 * p > 1), "assum"),
        (lambda: cp.classical([[p]]) @ cp.classical([[sympy.Symbol("p")]]), "not declared"),
        (lambda: cp.identity().scaled(cos(a)), "non-negative"),
        (lambda: cp.identity() >> cp.discard(2), "takes 2"),
        (lambda: cp.identity()([[1]]), "size 2"),
        (lambda: cp.discard(-1), "number of wires"),
        (lambda: cp.purify(hadamard), "cp_map"),
        (lambda: cp.purify(cp.pure([[a]])), "give a a value"),
        (lambda: cp.connecting_isometry([[1], [0]], [[0], [1]], 1), "different maps"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
