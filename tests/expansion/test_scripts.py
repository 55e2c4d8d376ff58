"""Every derived rule expands, at every small size and at each end of each range."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from deczx_proofs.calculi.decohered import ADD_ALL, AXIOMS, DERIVED, FLIP, HOPF, LA, LT, MERGE, MERGE_RED, UNIT
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.expansion.derivation import Derivation
from deczx_proofs.expansion.replay import Expander
from deczx_proofs.expansion.scripts import SCRIPTS, SHARE
from deczx_proofs.expansion.shape import AT_ONE, AT_ZERO, INSIDE, Shape
from deczx_proofs.isomorphism import find_isomorphism
from deczx_proofs.kernel.ending import check_isomorphism
from deczx_proofs.kernel.forms import BIT, POSITIVE, PROBABILITY, UNCERTAIN, WEIGHT
from deczx_proofs.kernel.rewrite import apply, repeat
from tests.reference import matrix_of, same_matrix

PLACES = {
    WEIGHT: (AT_ZERO, INSIDE),
    POSITIVE: (INSIDE,),
    BIT: (AT_ZERO, AT_ONE),
    PROBABILITY: (AT_ZERO, AT_ONE, INSIDE),
}
EXPANDER = Expander(SCRIPTS)
each_rule = pytest.mark.parametrize("rule", SCRIPTS, ids=lambda rule: rule.name)


def summing_shape(wires, rows):
    return Shape(LA, (("m", len(rows)), ("n", wires)), tuple(rows), ((INSIDE,), (INSIDE,) * len(rows)))


def shapes(rule, largest):
    if rule is LA:
        matrices = [
            (n, rows) for n in range(3) for m in range(min(largest, 4)) for rows in product(range(1 << n), repeat=m)
        ]
        return [summing_shape(*matrix) for matrix in [*matrices, (2, (1, 2, 3))]]
    if rule is LT:
        matrices = [(1, 1, (0b11,)), (0, 1, (1, 1, 0)), (2, 2, (0b0101, 0b1010)), (2, 2, (0b0101, 0b1110, 0b0011))]
        return [
            Shape(LT, (("h", h), ("m", len(rows)), ("n", n)), rows, ((INSIDE,) * h, (INSIDE,) * len(rows)))
            for n, h, rows in matrices
        ]
    indices = sorted({node.over for node in rule.left.nodes + rule.right.nodes if node.over})
    return [
        Shape(rule, tuple(zip(indices, sizes, strict=True)), (), tuple((place,) for place in places))
        for sizes in product(range(largest + 1), repeat=len(indices))
        for places in product(*(PLACES[parameter.range] for parameter in rule.parameters))
        if rule is not MERGE_RED or set(places) != {AT_ZERO, AT_ONE}
    ]


def test_every_derived_rule_has_a_script():
    assert set(SCRIPTS) == {*DERIVED, SHARE}


@each_rule
def test_the_script_works_at_every_shape_and_uses_what_the_rule_says(rule):
    used = set()
    for shape in shapes(rule, 4):
        steps = EXPANDER.derive(shape, shape.generic_parameters())
        assert EXPANDER.axiom_steps(shape) >= len(steps) >= (dict(shape.sizes).get("k") != 0)
        used |= {name for step in steps for name in (SHARE.derived_from if step.rule is SHARE else [step.rule.name])}
    assert used == set(rule.derived_from)


@each_rule
def test_the_instance_is_what_the_kernel_does(rule):
    for shape in shapes(rule, 2):
        parameters = shape.generic_parameters()
        left, right, match, _ = shape.instance(parameters)
        apply(left, rule, match, given=parameters)
        check_isomorphism(left, right, list(find_isomorphism(left, right).items()))
        assert left.scalar == right.scalar


def concrete_parameters(shape, random):
    def value(place, parameter):
        inside = ["1/2", "1/3", "4/5", "sqrt(1/2)"] + (
            [] if parameter.range in (PROBABILITY, UNCERTAIN) else ["1", "3"]
        )
        return Field().evaluate(read_expr(random.choice(inside) if place == INSIDE else place))

    values = {}
    for parameter, places in zip(shape.rule.parameters, shape.places, strict=True):
        members = [value(place, parameter) for place in places]
        values[parameter.name] = members if parameter.over else members[0]
    return values


@each_rule
def test_each_step_keeps_the_matrix_at_concrete_parameters(rule):
    random = Random(1)
    candidates = shapes(rule, 2)
    for shape in [*random.sample(candidates, min(len(candidates), 8)), candidates[-1]]:
        parameters = concrete_parameters(shape, random)
        assert EXPANDER.derive(shape, parameters) or ("k", 0) in shape.sizes
        left, right, left_match, right_match = shape.instance(parameters)
        expected = matrix_of(left.to_diagram())
        sides = Derivation(left.copy(), left_match), Derivation(right.copy(), right_match)
        SCRIPTS[rule](*sides)
        for graph, side in zip((left, right), sides, strict=True):
            for position, step in enumerate(side.steps):
                repeat(graph, step)
                if len(side.steps) < 20 or position % 8 == 0:
                    assert same_matrix(matrix_of(graph.to_diagram()), expected)
            assert same_matrix(matrix_of(graph.to_diagram()), expected)


def test_random_matrices_with_zero_repeated_and_dependent_rows():
    random = Random(2)
    for _ in range(25):
        wires = random.randint(1, 6)
        pool = [0, *(random.getrandbits(wires) for _ in range(4))]
        rows = [random.choice(pool) ^ random.choice(pool) for _ in range(random.randint(1, 7))]
        assert EXPANDER.axiom_steps(summing_shape(wires, rows)) > 0


def test_large_families():
    for rule in SCRIPTS.keys() - {LA, LT, ADD_ALL}:
        shape = shapes(rule, 1)[-1]
        assert EXPANDER.axiom_steps(shape._replace(sizes=tuple((index, 300) for index, _ in shape.sizes))) > 0
    assert EXPANDER.axiom_steps(summing_shape(40, [0, 1, 2**40 - 1, 2**40 - 2] * 30)) > 0


def test_lengths_count_axioms_only():
    def length(rule, size):
        return EXPANDER.axiom_steps(shapes(rule, size)[-1])

    assert length(FLIP, 0) == 2 * 2  # M and F2 on each side
    assert length(UNIT, 5) == 1 + 5  # B, and F1 on each wire
    assert length(MERGE, 5) == 1 + 5 + 2  # the same, and F1 on each leaf
    (hopf,) = shapes(HOPF, 0)
    assert all(step.rule in AXIOMS for step in EXPANDER.derive(hopf, {}))


@pytest.mark.parametrize(
    ("p", "q", "places"),
    [
        ("0", "1/3", (AT_ZERO, INSIDE)),
        ("x", "1", (INSIDE, AT_ONE)),
        ("x - x", "x + (1 - x)*(1 - x)", (AT_ZERO, INSIDE)),
    ],
)
def test_a_step_is_placed_in_its_ranges_by_identities(p, q, places):
    numbers = Field.near({"x": Fraction(1, 2)})
    parameters = {"p": numbers.evaluate(read_expr(p)), "q": numbers.evaluate(read_expr(q))}
    left, _, match, _ = shapes(MERGE_RED, 1)[-1].instance(parameters)
    assert Shape.of(apply(left, MERGE_RED, match)).places == tuple((place,) for place in places)


def test_the_order_of_the_gadgets_does_not_change_what_LA_does():
    shape = summing_shape(2, (3, 0, 1, 2, 1))
    parameters = shape.generic_parameters()
    left, _, match, _ = shape.instance(parameters)
    ordered = Shape.of(apply(left, LA, match))
    assert ordered.rows == (0, 1, 1, 2, 3)
    right = ordered.instance({**parameters, "mu": [parameters["mu"][k] for k in (1, 2, 4, 3, 0)]}).right
    check_isomorphism(left, right, list(find_isomorphism(left, right).items()))
    assert left.scalar == right.scalar
