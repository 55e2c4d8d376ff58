"""H-boxes, and the diagrams of complex matrices that are made of them."""

from random import Random

import numpy as np
import pytest

import deczx_proofs as zx
from deczx_proofs.diagram.generators import hbox, scalar
from deczx_proofs.evaluation.maps import interpret
from deczx_proofs.evaluation.pure import pure_matrix
from deczx_proofs.evaluation.values import Values
from deczx_proofs.exact.budget import Budget
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.scalable.amplitudes import Term, from_amplitudes
from tests.quantum.density import array_of, doubled, number, same


@pytest.mark.parametrize("label", ["-1", "0", "sqrt(2)", "-1/3"])
@pytest.mark.parametrize(("inputs", "outputs"), [(0, 0), (1, 0), (1, 1), (2, 1), (0, 3)])
def test_an_h_box_is_all_ones_but_for_its_label(inputs, outputs, label):
    matrix = np.ones((2**outputs, 2**inputs), dtype=complex)
    matrix[-1, -1] = number(label)
    assert same(array_of(interpret(hbox(inputs, outputs, read_expr(label)))), doubled(matrix) / 2**outputs)


def test_an_h_box_and_a_hadamard_are_the_and_gate():
    gate = zx.parse("decohere(hbox(2, 1) ; graph { in a; out b; h = hbox; a -- h -- b })")
    assert gate.matrix().tolist() == [[1, 1, 1, 0], [0, 0, 0, 1]]
    assert zx.prove(zx.hbox(1, 1), zx.hadamard)


@pytest.mark.parametrize("seed", range(12))
def test_any_matrix_has_a_diagram(seed):
    random = Random(seed)
    sizes, angles = ["1", "1", "-2", "1/sqrt(2)"], ["0", "0", "pi/2", "-pi/4", "1"]
    height, width = random.choice([(1, 1), (2, 1), (1, 4), (2, 2), (4, 2)])
    texts = [
        [[(random.choice(sizes), random.choice(angles)) for _ in range(random.randrange(4))] for _ in range(width)]
        for _ in range(height)
    ]
    matrix = [[sum(number(size) * np.exp(1j * number(angle)) for size, angle in e) for e in row] for row in texts]
    diagram = from_amplitudes([[[Term(*map(read_expr, term)) for term in e] for e in row] for row in texts])
    assert same(array_of(interpret(diagram)), doubled(matrix))


@pytest.mark.parametrize("shape", [[], [1, 1, 1], [3, 3], [2, 1], [2048]])
def test_other_shapes_are_refused(shape):
    with pytest.raises(InputError):
        from_amplitudes([[[]] * width for width in shape])


@pytest.mark.parametrize("base", ["4", "2 - 6", "2 xor 2"])
def test_the_amplitude_of_a_scalar_is_its_positive_root(base):
    assert pure_matrix(scalar(read_expr(f"({base})^2")), Values(), Budget()) == [[4]]
