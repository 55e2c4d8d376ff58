"""Section 5.3 of the paper: affine diagrams."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from random import Random

from ..diagram.diagram import Diagram
from ..diagram.generators import red
from ..exact.expr import Expr, num
from ..prover.decohered.paper_forms import AffineMap, affine_map_form, affine_state_form
from ..scalable.binary import Bits, Matrix, bits, image, number_of, rank
from ..scalable.registers import arrow, greens, reds
from .evidence import DIRECT, Evidence
from .finding import INSTANCES
from .samples import random_diagram
from .statement import Section

section = Section("Affine diagrams")

_STATES = "30 random diagrams of up to 8 spiders and 4 wires, and a zero one"


def points(A: Matrix, x: Bits) -> list[int]:
    """Ay + x for y = 0, 1, 2, ..."""
    free = len(A[0]) if A else 0
    return [number_of(image(A, bits(y, free))) ^ number_of(x) for y in range(2**free)]


def _states() -> Iterator[Diagram]:
    random = Random(3)
    yield from (random_diagram(random, 0, k % 5, affine=True) for k in range(30))
    yield red(0, 0, 1) @ red(0, 2)


@section.states(
    "prop:sanf",
    "An affine state can be rewritten as a scalar, a green register, an arrow $A$, and the addition of a word $x$.",
    INSTANCES,
    _STATES,
    inferred=True,
)
def affine_states(evidence: Evidence) -> None:
    evidence.written("affine_state")
    evidence.pictures.append((affine_state_form(red(0, 3, 1)).diagram,))
    for state in _states():
        form = affine_state_form(state, options=DIRECT)
        evidence.accept(form.certificate, state, form.diagram)


@section.states(
    "prop:interpgaa", r"An affine state denotes $s \sum_y |Ay \oplus x\rangle$, with $s \geq 0$.", INSTANCES, _STATES
)
def affine_interpretation(evidence: Evidence) -> None:
    for state in _states():
        form = affine_state_form(state, options=DIRECT)
        reached = points(form.A, form.x)
        evidence.has_matrix(state, [[form.s * reached.count(z)] for z in range(2**state.outputs)])


@section.states(
    "prop:banf",
    "Between an invertible arrow $P$ and an invertible arrow $Q$, and up to added words and a scalar, an affine "
    "diagram passes some wires, discards or tests the other inputs, and makes fair bits or zeros for other outputs.",
    INSTANCES,
    "32 random diagrams of up to 8 spiders, 3 inputs and 3 outputs",
    inferred=True,
    note="The paper cites this from Booth and others. The shape is inferred from the proof of prop:diagtonf.",
)
def affine_maps(evidence: Evidence) -> None:
    random = Random(4)
    tested = arrow([[1, 1, 0, 0], [0, 1, 1, 0]]) >> reds(1, 0, [1]) @ greens(1, 2, 1) >> reds(1, 2, 1) @ red(1, 1, 1)
    evidence.pictures.append((affine_map_form(tested @ red(0, 1, 1)).diagram,))
    for inputs, outputs, _ in product(range(4), range(4), range(2)):
        diagram = random_diagram(random, inputs, outputs, affine=True)
        form = affine_map_form(diagram, options=DIRECT)
        evidence.accept(form.certificate, diagram, form.diagram)
        evidence.require((rank(form.P), rank(form.Q)) == (inputs, outputs), f"{form.P} or {form.Q} is singular.")
        evidence.has_matrix(diagram, _denoted(form))


def _denoted(form: AffineMap) -> list[list[Expr]]:
    """The matrix that these data describe, worked out with no diagram."""
    inputs, outputs, passed = len(form.x), len(form.y), form.rank
    tested = inputs - passed - form.discarded
    rows = [[num(0)] * 2**inputs for _ in range(2**outputs)]
    for given, coins in product(range(2**inputs), range(2**form.random)):
        u = image(form.P, bits(given ^ number_of(form.x), inputs))
        if not any(u[inputs - tested :]):
            v = u[:passed] + bits(coins, form.random) + (0,) * (outputs - passed - form.random)
            rows[number_of(image(form.Q, v)) ^ number_of(form.y)][given] = form.s * 2**tested / 2**form.random
    return rows
