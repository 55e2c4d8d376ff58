"""Composition against the product of matrices, and against an evaluator that joins the wires itself."""

from random import Random

import pytest
import sympy

from deczx_proofs.diagram import diagram
from deczx_proofs.diagram.diagram import Diagram
from deczx_proofs.diagram.generators import CAP, CUP, SWAP, identity
from tests.random_diagrams import random_diagram
from tests.reference import matrix_of


def composed(random):
    """A diagram with bends and swaps in it, and the product of its layers' matrices."""
    whole = identity(random.randint(0, 2))
    product = sympy.eye(2**whole.inputs)
    for _ in range(6):
        choices = [CUP, CAP, CAP, SWAP, random_diagram(random, max_spiders=2)]
        fitting = [d for d in choices if d.inputs <= whole.outputs <= 4 + d.inputs - d.outputs]
        piece = random.choice(fitting)
        above = random.randint(0, whole.outputs - piece.inputs)
        below = whole.outputs - piece.inputs - above
        whole >>= identity(above) @ piece @ identity(below)
        layer = sympy.kronecker_product(sympy.eye(2**above), sympy.Matrix(matrix_of(piece)), sympy.eye(2**below))
        product = layer * product
    return whole, product.tolist()


@pytest.mark.parametrize("seed", range(40))
def test_gluing_multiplies_matrices(seed):
    whole, product = composed(Random(seed))
    assert matrix_of(whole) == product
    assert matrix_of(Diagram.of(*whole.wiring)) == product


def test_the_reference_does_not_use_the_products_gluing(monkeypatch):
    monkeypatch.setattr(diagram, "_glue", None)
    assert matrix_of(CUP >> SWAP >> CAP) == [[2]]
    assert matrix_of(identity() @ CUP >> CAP @ identity()) == [[1, 0], [0, 1]]
