from fractions import Fraction
from itertools import product
from random import Random

import pytest

from deczx_proofs.diagram.graph import Graph
from deczx_proofs.diagram.matrix import matrix
from deczx_proofs.diagram.ranges import require_parameters_in_range
from deczx_proofs.exact.domain import Comparison, Domain
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.scalable import from_matrix
from deczx_proofs.scalable.support import stray_triple
from tests.reference import matrix_of, same_matrix, value_of

KINDS = {"mu": "weight", "p": "prob", "q": "prob"}


def entries(text):
    return [[read_expr(entry.strip()) for entry in row.split(",")] for row in text.split(";")]


def domain(*assumptions):
    parts = [assumption.split("|") for assumption in assumptions]
    return Domain(KINDS, tuple(Comparison(read_expr(a), op, read_expr(b)) for a, op, b in parts))


def random_affine_matrix(random, inputs, outputs):
    support = {random.getrandbits(inputs + outputs)}
    for _ in range(random.randint(0, inputs + outputs + 2)):
        direction = random.getrandbits(inputs + outputs)
        support |= {point ^ direction for point in support}
    value = {point: Fraction(random.randint(1, 30), random.randint(1, 9)) for point in support}
    return [[value.get(j << outputs | i, Fraction(0)) for j in range(1 << inputs)] for i in range(1 << outputs)]


@pytest.mark.parametrize("seed", range(60))
def test_matrix_to_diagram_to_matrix_is_the_identity(seed):
    random = Random(seed)
    inputs = random.randint(0, seed % 6)
    rows = random_affine_matrix(random, inputs, seed % 6 - inputs)
    diagram = from_matrix(rows, Domain())
    assert [[entry.as_fraction() for entry in row] for row in matrix(Graph.of(diagram, Field()))] == rows
    if seed % 6 < 5:  # the separate evaluator puts a bit on every edge, which is slow past four wires
        assert same_matrix(matrix_of(diagram), rows)


@pytest.mark.parametrize(
    ("text", "assumptions"),
    [
        ("0, 0; 0, 0", ()),
        ("0", ()),
        ("p", ()),
        ("sqrt(2), 1 + sqrt(3); 1, 2", ()),
        ("1, sqrt(8) - 2*sqrt(2); 0, 3", ()),
        ("1 - p, p; p, 1 - p", ()),
        ("p; q", ()),
        ("mu; 1", ()),
        ("1, p - p; 0, mu", ()),
        ("1, mu; mu, mu", ()),
        ("(1 - p)*(1 - q); (1 - p)*q; p*(1 - q); p*q", ()),
        ("1 - sqrt(p), sqrt(p); sqrt(p), 1 - sqrt(p)", ()),
        ("1; sqrt((2*p - 1)^2)", ()),
        ("1; (2*p - 1)^2", ()),
        ("1, sqrt(p^2) - p; 0, p + sqrt(2)", ()),
        ("1; sqrt((2*p - 1)^2) + 2*p - 1", ()),
        ("1, 1; 1, (2*p - 1)^2", ("p|!=|1/2",)),
        ("1, 1 + p; 2 + q, 1 + mu", ()),
        ("1; (3*p - 1)^2", ()),
        ("1, (sqrt(p) - 2)*(q - 2); 2, 3", ()),
        ("1, sqrt(p); mu, mu*sqrt(p)", ()),
        ("1 - p, q; p, 1 - q", ("p|>|0", "p|<|1", "q|>|0", "q|<|1")),
    ],
)
def test_the_diagram_is_right_on_the_whole_domain_ends_included(text, assumptions):
    rows, region = entries(text), domain(*assumptions)
    diagram = from_matrix(rows, region)
    require_parameters_in_range(diagram, region)
    values = [Fraction(0), Fraction(1, 5), Fraction(1, 2), Fraction(3, 4), Fraction(1)]
    points = [{"p": p, "q": q, "mu": Fraction(mu)} for p, q, mu in product(values, values, (0, 3))]
    inside = [point for point in points if all(map(Field.at(point).holds, region.assumptions))]
    assert inside
    for point in inside:
        assert same_matrix(matrix_of(diagram, point), [[value_of(entry, point) for entry in row] for row in rows])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1, 1, 1, 0; 0, 0, 0, 1", "entries 00 -> 0, 01 -> 0 and 10 -> 0 are not 0, .* entry 11 -> 0, is 0"),
        ("1; 1; 0; 1", "entries 00, 01 and 11 are not 0, .* entry 10, is 0"),
        ("1, p; 1, q - q", "at p = .* not affine"),
        ("1, 1; 1, p", "at p = 0, because its support is not affine.*`assume p > 0`"),
        ("1 - p, q; p, 1 - q", "at p = 0, q = 1/2, because its support is not affine"),
        ("1, mu; mu, mu^3", "mu is 0 at mu = 0.*`assume mu > 0`"),
        ("1, sqrt((2*p - 1)^2) + 2*p - 1; sqrt((2*p - 1)^2) - 2*p + 1, 0", "changes inside the domain"),
        ("1, -1", "must not be negative"),
        ("1, 1 - mu", "must not be negative.*assume"),
        ("1, p/p", "divides by zero"),
        ("1, 0*(1/p)", "divides by zero"),
        ("1, x", "x is not declared"),
        ("1, 2, 3", "1 by 3"),
        ("1; 2; 3", "3 by 1"),
        ("1, 2; 3", "row 2 .* length 1"),
    ],
)
def test_refusals_give_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        from_matrix(entries(text), domain())


@pytest.mark.parametrize("rows", [[], [[]], [[1]] * 2048])
def test_empty_and_oversized_matrices_are_refused(rows):
    with pytest.raises(InputError):
        from_matrix(rows, Domain())


def test_a_set_is_affine_just_when_no_triple_strays():
    for members in range(1 << 8):
        points = [k for k in range(8) if members >> k & 1]
        triple = stray_triple(points)
        if all(a ^ b ^ c in points for a, b, c in product(points, repeat=3)):
            assert triple is None
        else:
            assert len(set(triple) & set(points)) == 3
            assert triple[0] ^ triple[1] ^ triple[2] not in points


def test_a_symbolic_matrix_is_right_everywhere_or_is_refused():
    pool = entries("1, 2, p, 1 - p, p^2, mu, p*mu, 1 + p, (2*p - 1)^2, sqrt(p), sqrt((2*p - 1)^2), p*(1 - p)")[0]
    points = [{"p": Fraction(k, 4), "mu": Fraction(mu)} for k, mu in product(range(5), (0, 2))]
    random, built = Random(1), 0
    for _ in range(30):
        a, b, c = random.choices(pool, k=3)
        rows = random.choice([[[a, b], [b, a]], [[a, a * b], [a * c, a * b * c]], [[a, b], [c, pool[0]]]])
        try:
            diagram = from_matrix(rows, domain())
        except InputError as error:
            assert "assume" in error.message
            continue
        built += 1
        for point in points:
            assert same_matrix(matrix_of(diagram, point), [[value_of(entry, point) for entry in row] for row in rows])
    assert 15 <= built < 30
