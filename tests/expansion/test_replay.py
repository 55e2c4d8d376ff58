"""Wrong rules and dishonest scripts are rejected."""

from dataclasses import replace

import pytest

from deczx_proofs.calculi import decohered as rules
from deczx_proofs.calculi.decohered import COPY, DERIVED, HOPF, LA, MERGE, O1, O2, UNIT, mu
from deczx_proofs.diagram.table import RED
from deczx_proofs.exact.expr import num
from deczx_proofs.exact.number import TWO, rational
from deczx_proofs.expansion.replay import Expander
from deczx_proofs.expansion.scripts import SCRIPTS
from deczx_proofs.expansion.shape import INSIDE, Shape
from deczx_proofs.kernel.forms import Term
from deczx_proofs.kernel.untrusted import Rejected
from tests.expansion.test_scripts import shapes


def expander_with(rule, mutant, script=None):
    return Expander({(mutant if r is rule else r): (script or s if r is rule else s) for r, s in SCRIPTS.items()})


def failures(rule, mutant):
    """The shapes at which the mutant, given the rule's own script, is rejected."""
    expander, failed = expander_with(rule, mutant), []
    for shape in shapes(rule, 2):
        try:
            expander.axiom_steps(shape._replace(rule=mutant))
        except Rejected:
            failed.append(shape)
    return failed


def mutants(rule):
    right = rule.right
    yield replace(rule, right=replace(right, scalar=2 * right.scalar))
    for k in range(len(right.edges)):
        yield replace(rule, right=replace(right, edges=right.edges[:k] + right.edges[k + 1 :]))
    for k, node in enumerate(right.nodes):
        if node.parameter is not None and not rule.spectrum:
            changed = replace(node, parameter=1 - node.parameter if node.colour == RED else node.parameter + 1)
            yield replace(rule, right=replace(right, nodes=(*right.nodes[:k], changed, *right.nodes[k + 1 :])))


@pytest.mark.parametrize("rule", DERIVED, ids=lambda rule: rule.name)
def test_a_changed_scalar_edge_or_parameter_is_rejected(rule):
    assert not failures(rule, replace(rule))
    for mutant in mutants(rule):
        assert failures(rule, mutant), mutant.statement


def test_wrong_weights_in_LA_are_rejected():
    spectrum = LA.spectrum
    assert failures(LA, replace(LA, spectrum=replace(spectrum, exponent=-spectrum.exponent)))
    unweighted = (spectrum.terms[0], Term(num(1), mu, num(1)))
    assert failures(LA, replace(LA, spectrum=replace(spectrum, terms=unweighted)))


def test_a_rule_that_holds_only_where_signs_are_taken_is_rejected():
    # mu^2 is mu at 0 and at 1, the point of the symbols.
    mutant = replace(COPY, right=replace(COPY.right, scalar=1 - rules.b + rules.b * mu * mu))
    assert {shape.places for shape in failures(COPY, mutant)} == {(("1",), (INSIDE,))}


def test_a_script_that_needs_a_small_parameter_is_rejected():
    def through_a_negative_weight(left, right):
        weight = left.graph.value[left["leaf"]]
        spare = TWO - weight
        left.fuse(left["leaf"], left.unfuse(left["leaf"], split=(weight / spare, spare)))
        SCRIPTS[MERGE](left, right)

    with pytest.raises(Rejected, match="some values of the parameters only"):
        expander_with(MERGE, MERGE, through_a_negative_weight).axiom_steps(shapes(MERGE, 1)[-1])


def test_surgery_on_the_graph_is_not_replayed():
    def cut_both_edges(left, _):
        left.graph.cut(left["green"], left["red"])
        left.graph.cut(left["green"], left["red"])

    with pytest.raises(Rejected, match="different edges"):
        expander_with(HOPF, HOPF, cut_both_edges).axiom_steps(*shapes(HOPF, 0))


def test_a_forged_scalar_is_not_replayed():
    tripled = replace(O1, right=replace(O1.right, scalar=num(6)))

    def forge(left, right):
        SCRIPTS[O1](left, right)
        left.graph.scalar *= rational(3)
        left.steps[-1] = left.steps[-1]._replace(scalar=rational(6))

    with pytest.raises(Rejected, match="different scalars"):
        expander_with(O1, tripled, forge).axiom_steps(Shape(tripled, (), (), ()))


def test_a_rule_cannot_cite_itself_or_a_later_rule():
    with pytest.raises(Rejected, match="O2 is neither an axiom nor an earlier rule"):
        Expander({O2: lambda left, _: left.use(O2, red=left["red"])}).axiom_steps(*shapes(O2, 0))
    with pytest.raises(Rejected, match="Hopf is neither"):
        Expander({O1: SCRIPTS[O1], HOPF: SCRIPTS[HOPF]}).axiom_steps(*shapes(O1, 0))


def test_a_rule_with_the_name_of_an_axiom_is_not_an_axiom():
    impostor = replace(O2, name="V2", derived_from=())
    with pytest.raises(Rejected, match="neither an axiom"):
        Expander({O2: lambda left, _: left.use(impostor, red=left["red"])}).axiom_steps(*shapes(O2, 0))


def test_a_fault_in_an_earlier_rule_spreads():
    with pytest.raises(Rejected, match="Hopf does not expand"):
        expander_with(HOPF, HOPF, lambda left, right: None).axiom_steps(*shapes(O1, 0))


def test_a_rule_with_no_script_is_rejected():
    with pytest.raises(Rejected, match="no script"):
        Expander({}).axiom_steps(shapes(UNIT, 1)[-1])
