"""Every derived rule of discard ZX expands, at every small size, and a changed one does not."""

from dataclasses import replace
from itertools import product

import pytest

from deczx_proofs.calculi import decohered
from deczx_proofs.calculi.discard import AXIOMS, DERIVED, HH, HOPF_H, LCOMP, PIVOT, pi
from deczx_proofs.diagram.table import HADAMARD_BOX, X_SPIDER, Z_SPIDER, Calculus
from deczx_proofs.exact.number import ZERO
from deczx_proofs.expansion.discard_scripts import SCRIPTS
from deczx_proofs.expansion.replay import Expander
from deczx_proofs.expansion.shape import AT_ONE, AT_ZERO, INSIDE, Shape
from deczx_proofs.kernel.forms import BIT
from deczx_proofs.kernel.rewrite import apply
from deczx_proofs.kernel.untrusted import Rejected

EXPANDER = Expander(SCRIPTS, Calculus.DISCARD)
each_rule = pytest.mark.parametrize("rule", DERIVED, ids=lambda rule: rule.name)


def shapes_at(rule, sizes):
    choices = [
        [(AT_ZERO,), (AT_ONE,)] if p.range == BIT else [(INSIDE,) * (sizes[p.over] if p.over else 1)]
        for p in rule.parameters
    ]
    return [Shape(rule, tuple(sizes.items()), (), places) for places in product(*choices)]


def shapes(rule, allowed):
    indices = sorted({form.over for form in rule.left.nodes + rule.bundles if form.over})
    every = product(allowed, repeat=len(indices))
    return [shape for sizes in every for shape in shapes_at(rule, dict(zip(indices, sizes, strict=True)))]


def test_the_axioms_need_no_script_and_every_other_rule_has_one():
    assert (EXPANDER.axioms, tuple(SCRIPTS)) == (set(AXIOMS), DERIVED)


@each_rule
def test_the_script_works_at_every_shape_and_uses_what_the_rule_says(rule):
    used = set()
    for shape in shapes(rule, range(3 if rule is PIVOT else 4)):
        steps = EXPANDER.derive(shape, shape.generic_parameters())
        used |= {step.rule.name for step in steps}
    assert used == set(rule.derived_from)
    assert EXPANDER.axiom_steps(shape) >= len(steps)


@each_rule
def test_large_families(rule):
    assert EXPANDER.axiom_steps(shapes(rule, [6 if rule is PIVOT else 20])[-1]) > 0


def changes(rule):
    right = rule.right
    if not rule.needs_zero_scalar:
        yield replace(rule, right=replace(right, scalar=2 * right.scalar))
    for k in range(len(rule.toggles)):
        yield replace(rule, toggles=rule.toggles[:k] + rule.toggles[k + 1 :])
    for k, node in enumerate(right.nodes):
        if node.colour in (Z_SPIDER, X_SPIDER) and node.parameter is not None:
            nodes = (*right.nodes[:k], replace(node, parameter=node.parameter + pi), *right.nodes[k + 1 :])
            yield replace(rule, right=replace(right, nodes=nodes))


@each_rule
def test_a_changed_scalar_angle_or_toggle_is_rejected(rule):
    for mutant in changes(rule):
        expander = Expander({mutant if r is rule else r: script for r, script in SCRIPTS.items()}, Calculus.DISCARD)
        with pytest.raises(Rejected):
            expander.axiom_steps(shapes(rule, [2])[0]._replace(rule=mutant))


def test_the_axioms_of_one_calculus_are_none_in_the_other():
    assert not EXPANDER.axioms & set(decohered.AXIOMS)
    with pytest.raises(Rejected, match="id_z is neither an axiom nor an earlier rule"):
        Expander({HH: SCRIPTS[HH]}).axiom_steps(*shapes(HH, []))


@pytest.mark.parametrize("backward", [False, True])
def test_each_link_that_a_toggle_cancels_is_one_more_use_of_hopf(backward):
    shape = shapes(LCOMP, [3])[0]
    parameters = shape.generic_parameters()
    left, _, match, _ = shape.instance(parameters, Calculus.DISCARD)
    first, second, _ = match.members("around")
    left.join(first, link := left.add_spider(HADAMARD_BOX, ZERO))
    left.join(link, second)
    step = apply(left, LCOMP, match, given=parameters)
    if backward:
        step = apply(left, LCOMP, match._replace(spiders={"around": match.members("around")}), True, parameters)
    assert EXPANDER.length(step) == EXPANDER.axiom_steps(shape) + EXPANDER.axiom_steps(*shapes(HOPF_H, []))
