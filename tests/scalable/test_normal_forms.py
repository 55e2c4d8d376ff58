from fractions import Fraction
from itertools import product
from random import Random

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.diagram.generators import green, identity, red, scalar
from deczx_proofs.exact.domain import Comparison, Domain
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.expr import num, var
from deczx_proofs.kernel.records import diagram_record
from deczx_proofs.prover.decohered.paper_forms import affine_map_form, affine_state_form, fourier_form, normal_form
from deczx_proofs.scalable import arrow, from_matrix
from tests.random_diagrams import random_diagram
from tests.reference import close, matrix_of, real, same_matrix, value_of

AFFINE = {"green": ["1"], "red": ["0", "0", "1"]}
p = var("p")


def dot(a, b):
    return sum(int(x) * int(y) for x, y in zip(a, b, strict=True)) % 2


def entries(diagram):
    """By the bits of the inputs, and then of the outputs."""
    values = [entry for column in zip(*matrix_of(diagram), strict=True) for entry in column]
    return dict(zip(product((0, 1), repeat=diagram.inputs + diagram.outputs), values, strict=True))


def denoted(A, x, weights, entry):
    found = {}
    for y in product((0, 1), repeat=len(A[0]) if A else 0):
        value = real(value_of(entry))
        for subset, weight in weights.items():
            value *= real(value_of(weight)) ** dot(subset, y)
        found[tuple(dot(row, y) ^ bit for row, bit in zip(A, x, strict=True))] = value
    return found


def assert_certified(form, diagram):
    assert check(form.certificate).verdict == "proved"
    claim = form.certificate["claim"]
    assert (claim["lhs"], claim["rhs"]) == (diagram_record(diagram), diagram_record(form.diagram))


@pytest.mark.parametrize("seed", range(30))
def test_the_data_of_a_normal_form_give_the_matrix(seed):
    diagram = random_diagram(Random(seed), max_spiders=7)
    form = normal_form(diagram)
    assert_certified(form, diagram)
    wanted = denoted(form.A, form.x, form.weights, form.Lambda)
    assert all(close(value, wanted.get(bits, 0)) for bits, value in entries(diagram).items())
    assert same_matrix(matrix_of(form.compact), matrix_of(diagram))


@pytest.mark.parametrize("seed", range(15))
def test_an_affine_state_is_uniform_on_the_points_ay_plus_x(seed):
    state = random_diagram(Random(seed), 0, seed % 5, 6, AFFINE)
    form = affine_state_form(state)
    assert_certified(form, state)
    wanted = denoted(form.A, form.x, {}, form.s)
    assert all(close(value, wanted.get(bits, 0)) for bits, value in entries(state).items())


@pytest.mark.parametrize("seed", range(25))
def test_an_affine_map_is_a_block_of_wires_in_the_bases_p_and_q(seed):
    diagram = random_diagram(Random(seed), seed % 4, seed // 4 % 4, 6, AFFINE)
    form = affine_map_form(diagram)
    assert_certified(form, diagram)
    tested, rank = diagram.inputs - form.rank - form.discarded, form.rank
    value, found, reached = value_of(form.s) * 2**tested / 2**form.random, entries(diagram), set()
    for a, v in product(product((0, 1), repeat=diagram.inputs), product((0, 1), repeat=diagram.outputs)):
        u = tuple(dot(row, a) ^ dot(row, form.x) for row in form.P)
        b = tuple(dot(row, v) ^ bit for row, bit in zip(form.Q, form.y, strict=True))
        inside = u[:rank] == v[:rank] and not any(u[rank + form.discarded :] + v[rank + form.random :])
        assert found[a + b] == value * inside
        reached.add((u, b))
    assert len(reached) == len(found), "P and Q are invertible"


def test_the_rank_of_an_arrow_is_that_of_its_matrix():
    form = affine_map_form(arrow([[1, 1, 0], [0, 1, 1], [1, 0, 1]]))
    assert (form.rank, form.discarded, form.random, value_of(form.s)) == (2, 1, 0, 1)


def test_the_fourier_form_of_a_known_vector():
    form = fourier_form(from_matrix([[7], [70], [105], [42]], Domain()))
    assert (form.Lambda, form.weights) == (num(7), {"01": num(2), "10": num(3), "11": num(5)})


def test_many_independent_wires_keep_a_small_compact_form():
    state = identity(0)
    for _ in range(40):
        state @= red(0, 1, Fraction(1, 3))
    assert len(normal_form(state).compact.wiring.spiders) < 400


def test_a_symbolic_form_needs_a_domain_on_which_it_is_defined():
    with pytest.raises(InputError, match="whole domain.*assume"):
        normal_form(red(0, 1, p), Domain({"p": "prob"}))
    form = normal_form(red(0, 1, p), Domain({"p": "prob"}, (Comparison(p, "<", num(1)),)))
    point = {"p": Fraction(1, 5)}
    assert (value_of(form.Lambda, point), value_of(form.weights["1"], point)) == (Fraction(4, 5), Fraction(1, 4))


@pytest.mark.parametrize(
    ("function", "diagram", "message"),
    [
        (fourier_form, identity(1), "entry 0 -> 1 is 0"),
        (fourier_form, red(0, 1, 1), "entry 0 is 0"),
        (fourier_form, scalar(0), "every entry is 0"),
        (affine_state_form, identity(1), "has inputs"),
        (affine_state_form, green(0, 1, 3), "weight 3"),
        (affine_map_form, red(1, 1, Fraction(1, 3)), "weight 1/2"),
    ],
)
def test_a_diagram_that_has_no_such_form_is_refused(function, diagram, message):
    with pytest.raises(InputError, match=message):
        function(diagram)
