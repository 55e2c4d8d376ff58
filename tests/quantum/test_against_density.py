"""Random diagrams, against the separate evaluator."""

from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.diagram.bridges import decohere, embed
from deczx_proofs.diagram.generators import scalar
from deczx_proofs.evaluation.maps import interpret
from deczx_proofs.exact.reading import read_expr
from tests import random_diagrams, reference
from tests.quantum import density
from tests.quantum.claims import settled
from tests.quantum.density import array_of, number, random_pair, same
from tests.random_diagrams import random_diagram

POINT = {"a": 0.7, "b": 2.1, "p": Fraction(2, 7), "q": Fraction(3, 5), "mu": Fraction(7, 3)}
FAMILIES = {
    "constant angles": (density.CONSTANT, random_diagrams.RATIONAL),
    "symbols": (density.SYMBOLIC, random_diagrams.SYMBOLIC),
    "roots": (density.CLIFFORD_T, random_diagrams.ALGEBRAIC),
}


def drawn(seed, family, inputs, outputs=None, point=POINT):
    angles, parameters = FAMILIES[family]
    return random_pair(Random(seed), inputs, angles, point, parameters, outputs=outputs)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_diagram_denotes_the_composite_of_its_generators(family):
    for seed in range(40):
        pair = drawn(seed, family, seed % 3, outputs=seed % 2)
        assert same(array_of(interpret(pair.diagram), POINT), pair.array), seed
        measured = density.decohered(pair)
        assert same(array_of(interpret(measured.diagram), POINT), measured.array), seed


@pytest.mark.parametrize("relation", ["=", "~"])
@pytest.mark.parametrize("family", FAMILIES)
def test_verdicts_factors_and_counterexamples_are_true(family, relation):
    verdicts = set()
    for seed in range(30):
        seeds, shape = (seed, seed + 1000), (seed % 2, seed // 2 % 2)
        left, right = (drawn(each, family, *shape) for each in seeds)
        outcome = settled(left.diagram, relation, right.diagram)
        verdicts.add(outcome.verdict)
        if outcome.factor or outcome.verdict == "proved":
            assert same(left.array, number(outcome.factor or 1, POINT) * right.array), seed
        if found := outcome.counterexample:
            point = {name: number(text) if name in "ab" else Fraction(text) for name, text in found["at"].items()}
            left, right = (drawn(each, family, *shape, POINT | point) for each in seeds)
            entries = [found, found.get("second", found)]
            (a, b), (c, d) = values = [
                [side.entry(e["inputs"], e["outputs"]) for side in (left, right)] for e in entries
            ]
            assert same(values, [[number(e["left"]), number(e["right"])] for e in entries]), seed
            assert not same(a, b) if relation == "=" else same(a, 0) != same(b, 0) or not same(a * d, b * c), seed
    assert verdicts == {"proved", "refuted"}


@pytest.mark.parametrize("family", FAMILIES)
def test_decohering_an_embedded_diagram_gives_it_back(family):
    for seed in range(25):
        diagram = random_diagram(Random(seed), parameters=FAMILIES[family][1])
        back = decohere(embed(diagram))
        matrix = reference.matrix_of(diagram, POINT)
        found = [[number(entry, POINT) for entry in row] for row in interpret(back).classical_matrix()]
        assert same(found, [list(map(float, row)) for row in matrix]), seed
        assert settled(back, "=", diagram).verdict == "proved", seed
        if any(map(any, matrix)):
            assert settled(back, "=", diagram @ scalar(read_expr("2"))).factor == "1/2", seed


def test_embedding_keeps_composition():
    random = Random(0)
    for _ in range(25):
        middle = random.randint(0, 2)
        first, second = random_diagram(random, 1, middle, 4), random_diagram(random, middle, 1, 4)
        assert settled(embed(first >> second), "=", embed(first) >> embed(second)).verdict == "proved"
        assert settled(embed(first @ second), "=", embed(first) @ embed(second)).verdict == "proved"
