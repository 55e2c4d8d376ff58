"""Seeded comparisons of the prover with the separate evaluator."""

import os
from random import Random

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.calculi.decohered import RULES
from deczx_proofs.diagram.generators import identity, scalar
from deczx_proofs.diagram.graph import Graph
from deczx_proofs.diagram.matrix import matrix
from deczx_proofs.exact.budget import Budget
from deczx_proofs.exact.domain import Domain
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.exact.spelling import to_expr
from deczx_proofs.prover.decohered.normalise import normalise
from deczx_proofs.prover.decohered.strategy import STRATEGY
from deczx_proofs.prover.derivation import Derivation
from tests.core.support import GENERIC, claim_of, decided
from tests.random_diagrams import ALGEBRAIC, KINDS, RATIONAL, SYMBOLIC, random_diagram
from tests.reference import close, matrix_of, same_matrix, value_of

ROUNDS = int(os.environ.get("DECZX_TEST_ROUNDS", "1"))
FAMILIES = pytest.mark.parametrize("family", [RATIONAL, SYMBOLIC, ALGEBRAIC], ids=["rational", "symbolic", "algebraic"])


def seeds(count):
    return map(Random, range(count * ROUNDS))


def scrambled(diagram, random, steps):
    """An equal diagram, by random moves whose parameters stay defined on the whole domain."""
    derivation = Derivation(Graph.of(diagram, Field.near(GENERIC)), Budget())
    safe = [
        (rule, False) for name, rule in RULES.items() if name not in ("flip", "merge_red", "L", "LA", "LT", "add_all")
    ]
    safe += [(RULES[name], True) for name in ("V1", "V2", "B")]
    for _ in range(steps):
        choices = [moves for rule, backward in safe if (moves := STRATEGY.find(derivation.graph, rule, backward))]
        if choices and len(derivation.graph.colour) < 16:
            derivation.apply(*random.choice(random.choice(choices)))
    return derivation.graph.to_diagram()


def proportional(a, b):
    pairs = [(x, y) for row, other in zip(a, b, strict=True) for x, y in zip(row, other, strict=True)]
    if any(close(x, 0) != close(y, 0) for x, y in pairs):
        return False
    u, v = max(pairs)
    return all(close(x * v, y * u) for x, y in pairs)


@FAMILIES
def test_normal_form_and_every_step_keep_the_matrix(family):
    for random in seeds(50):
        diagram = random_diagram(random, parameters=family)
        expected = matrix_of(diagram, GENERIC)
        result = normalise(diagram, Domain(KINDS).around(diagram.variables()))
        assert same_matrix(matrix_of(result.diagram, result.point), matrix_of(diagram, result.point))
        if family is not SYMBOLIC:
            for _, graph in check(result.certificate).frames(0):
                if len(graph.colour) < 25:
                    assert same_matrix(matrix_of(graph.to_diagram()), expected)


@FAMILIES
@pytest.mark.parametrize("relation", ["=", "!=", "~"])
def test_verdicts_agree_with_the_evaluator(family, relation):
    verdicts = set()
    for random in seeds(40):
        wires = random.choice([(0, 0), (0, 1), (1, 1), (1, 2), (2, 2)])
        lhs = random_diagram(random, *wires, parameters=family)
        rhs = random_diagram(random, *wires, max_spiders=6, parameters=family)
        if random.random() < 0.5:
            rhs = scrambled(lhs, random, random.randint(1, 8)) @ scalar(random.choice([1, 1, 2]))
        left, right = matrix_of(lhs, GENERIC), matrix_of(rhs, GENERIC)
        outcome = decided(claim_of(lhs, relation, rhs), normal_form=random.random() < 0.3)
        verdicts.add(outcome.verdict)
        if relation != "~":
            assert outcome.verdict == ("proved" if same_matrix(left, right) == (relation == "=") else "refuted")
        elif not proportional(left, right):
            assert outcome.verdict == "refuted"
        elif outcome.verdict != "proved":
            assert family is SYMBOLIC  # the factor vanishes somewhere else in the domain
        if outcome.factor:
            factor = scalar(read_expr(outcome.factor))
            assert same_matrix(left, matrix_of(rhs @ factor, GENERIC))
    assert verdicts >= {"proved", "refuted"}


@pytest.mark.parametrize("family", [RATIONAL, SYMBOLIC], ids=["rational", "symbolic"])
def test_equal_matrices_give_identical_normal_forms(family):
    for random in seeds(60):
        diagram = random_diagram(random, parameters=family)
        other = scrambled(diagram, random, 10) >> identity(diagram.outputs)
        assert same_matrix(matrix_of(diagram, GENERIC), matrix_of(other, GENERIC))
        form = normalise(diagram, Domain(KINDS)).diagram
        assert normalise(other, Domain(KINDS)).diagram.wiring == form.wiring
        if family is RATIONAL:
            assert normalise(form).diagram.wiring == form.wiring


def test_unrelated_diagrams_with_one_matrix_share_a_normal_form():
    forms, repeats = {}, 0
    for random in seeds(300):
        diagram = random_diagram(random, 1, 1, max_spiders=4)
        form, key = normalise(diagram).diagram.wiring, str(matrix_of(diagram))
        repeats += key in forms
        assert forms.setdefault(key, form) == form
    assert repeats > 30


@FAMILIES
def test_the_graph_formula_agrees_with_the_evaluator(family):
    for random in seeds(40):
        diagram = random_diagram(random, parameters=family)
        rows = matrix(Graph.of(diagram, Field.near(GENERIC)))
        assert same_matrix([[value_of(to_expr(x), GENERIC) for x in row] for row in rows], matrix_of(diagram, GENERIC))
