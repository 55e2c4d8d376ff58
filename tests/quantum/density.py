"""A separate evaluator: numpy superoperators, composed from the generators' matrices as the paper defines them.

It shares no arithmetic and no graph code with the product. Each `Pair` carries a diagram and its superoperator side by
side, so the product's gluing is tested too.
"""

import cmath
import math
from functools import reduce
from typing import NamedTuple

import numpy as np

from deczx_proofs.diagram import bridges, generators
from deczx_proofs.diagram import generators as plain
from deczx_proofs.diagram.diagram import Diagram
from deczx_proofs.diagram.table import Calculus
from deczx_proofs.evaluation.number import Complex
from deczx_proofs.evaluation.spelling import spell
from deczx_proofs.exact.reading import read_expr
from tests import reference
from tests.random_diagrams import RATIONAL, random_diagram

KETS = {"0": [1, 0], "1": [0, 1], "+": [0.5**0.5] * 2, "-": [0.5**0.5, -(0.5**0.5)], "i": [0.5**0.5, 1j * 0.5**0.5]}
KETS["j"] = [0.5**0.5, -1j * 0.5**0.5]


def number(text, point=None):
    """Python reads the product's spelling, so the product's reader plays no part."""
    names = {"sqrt": cmath.sqrt, "cos": cmath.cos, "sin": cmath.sin, "pi": math.pi, "i": 1j, **(point or {})}
    return complex(
        eval((spell(text) if isinstance(text, Complex) else str(text)).replace("^", "**"), {"__builtins__": {}}, names)
    )


def ket(states):
    return reduce(np.kron, (np.array(KETS[state], dtype=complex) for state in states), np.ones(1))


def doubled(matrix):
    """Axes: output row, output column, input row, input column."""
    matrix = np.asarray(matrix, dtype=complex)
    return np.einsum("ab,cd->acbd", matrix, matrix.conj())


def wave(matrix):
    matrix = np.array([[complex(entry) for entry in row] for row in matrix])
    return np.einsum("ab,ac,bd->acbd", matrix, np.eye(len(matrix)), np.eye(len(matrix[0])))


class Pair(NamedTuple):
    diagram: object
    array: np.ndarray

    def __rshift__(self, other):
        return Pair(self.diagram >> other.diagram, np.tensordot(other.array, self.array, 2))

    def __matmul__(self, other):
        return Pair(self.diagram @ other.diagram, np.kron(self.array, other.array))

    def entry(self, inputs, outputs):
        x, y = ket(inputs), ket(outputs)
        return np.einsum("a,c,acbd,b,d", y.conj(), y, self.array, x, x.conj())


def spider(kind, n, m, angle, point=None):
    first, second = "01" if kind == "z" else "+-"
    phase = cmath.exp(1j * number(angle, point))
    matrix = np.outer(ket(first * m), ket(first * n)) + phase * np.outer(ket(second * m), ket(second * n))
    build = generators.zspider if kind == "z" else generators.xspider
    return Pair(build(n, m, read_expr(angle)), 2.0 ** (n - 1) * doubled(matrix))


def wires(count):
    return Pair(plain.identity(count), doubled(np.eye(2**count)))


def embedded(diagram, point=None):
    return Pair(bridges.embed(diagram), wave(reference.matrix_of(diagram, point)))


def decohered(pair):
    return Pair(bridges.decohere(pair.diagram), wave(np.einsum("aabb->ab", pair.array)))


NOTHING = Pair(Diagram.of(0, 0, calculus=Calculus.DISCARD), doubled([[1]]))
HADAMARD = Pair(generators.HADAMARD, doubled(np.outer(ket("+"), ket("0")) + np.outer(ket("-"), ket("1"))))
DISCARD = Pair(generators.DISCARD, np.eye(2).reshape(1, 1, 2, 2))
SWAP = Pair(plain.SWAP, doubled(np.eye(4)[[0, 2, 1, 3]]))
CUP = Pair(plain.CUP, doubled([[1], [0], [0], [1]]) / 2)
CAP = Pair(plain.CAP, doubled([[1, 0, 0, 1]]) * 2)

CLIFFORD_T = ["0", "0", "pi", "pi/2", "-pi/2", "pi/4", "3*pi/4"]
CONSTANT = [*CLIFFORD_T, "pi/3", "2*pi/5", "pi/7", "pi/8", "1", "1/2 - pi/6"]
SYMBOLIC = [*CLIFFORD_T, "a", "-a", "b", "a + b", "a/2 + pi/3", "a*b"]


def random_pair(random, inputs, angles=CONSTANT, point=None, parameters=RATIONAL, layers=6, outputs=None):
    pair = NOTHING @ wires(inputs)
    for _ in range(random.randint(1, layers)):
        width = pair.diagram.outputs
        n, m = random.randint(0, 3), random.randint(0, 3)
        piece = random.choice([HADAMARD, HADAMARD, DISCARD, SWAP, CUP, CAP, *"zzzxxxe"])
        if piece == "e":
            piece = embedded(random_diagram(random, n // 2, m // 2, 3, parameters), point)
        elif isinstance(piece, str):
            piece = spider(piece, n, m, random.choice(angles), point)
        spare = width - piece.diagram.inputs
        if spare >= 0 and spare + piece.diagram.outputs <= 4:
            above = random.randint(0, spare)
            pair = pair >> wires(above) @ piece @ wires(spare - above)
    if outputs is not None and pair.diagram.outputs != outputs:
        pair = pair >> spider(random.choice("zx"), pair.diagram.outputs, outputs, "0")
    return pair


def array_of(channel, point=None):
    array = np.zeros((2**channel.outputs,) * 2 + (2**channel.inputs,) * 2, dtype=complex)
    for index, value in channel.entries.items():
        array[index] = number(value, point)
    return array


def same(a, b):
    return np.allclose(a, b, rtol=1e-9, atol=1e-10)
