"""The rules of discard ZX: true in a separate evaluator, refuted when broken, and tied to the code."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from deczx_proofs.calculi import decohered
from deczx_proofs.calculi.discard import ALPHA, FUSE_Z, HH, ID_Z, LCOMP, LOOP_H, RULES, alpha, hadamard, pi, x, z
from deczx_proofs.calculi.notation import any_spider, green, red, side
from deczx_proofs.diagram.generators import green as green_spider
from deczx_proofs.diagram.generators import red as red_spider
from deczx_proofs.diagram.table import DECOHERENCE, GREEN, GROUND, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER, Calculus
from deczx_proofs.evaluation import network
from deczx_proofs.exact.sorts import spelled, written
from deczx_proofs.kernel import rewrite
from deczx_proofs.kernel.forms import Rule, Toggle
from deczx_proofs.soundness import prove_graph_formula, prove_rules, semantics
from deczx_proofs.soundness.samples import Sample, all_sizes, symbolic_samples
from deczx_proofs.soundness.shapes import calculus_of

from ..quantum import density
from .discard_mutants import CHANGES, HARMLESS, MUTANTS
from .mutants import with_node

DOCS = Path(__file__).parents[2] / "docs"


def verdict(rule):
    (report,) = prove_rules([rule])
    return report


def state_of(colour, value, legs, point):
    """A node with all its legs as outputs. The axes are the rows of the legs, and then their columns."""
    if colour in (Z_SPIDER, X_SPIDER):
        array = density.spider(colour[0], 0, legs, spelled(value), point).array
    elif colour == HADAMARD_BOX:
        array = density.doubled(np.array([[1], [1], [1], [-1]])) / 4
    else:
        assert colour in (GREEN, RED, GROUND, DECOHERENCE)
        build = red_spider if colour == RED else green_spider
        array = density.embedded(build(0, legs, written(value) if colour in (GREEN, RED) else 1)).array
    return array.reshape((2,) * 2 * legs)


def density_matrix(graph, point=None):
    """Of a graph with no input: its nodes as states, with a cap on each edge between them."""
    ends, scale = {vertex: [] for vertex in graph.links}, density.number(spelled(graph.scalar))
    operands, free = [], iter(range(52))
    for u, v in graph.edges():
        at_u = at_v = next(free), next(free)
        if u not in graph.colour and v not in graph.colour:
            at_v = next(free), next(free)
            operands += [np.eye(2), [at_u[0], at_v[0]], np.eye(2), [at_u[1], at_v[1]]]
        scale *= 2.0 ** ((u in graph.colour) + (v in graph.colour) - 1)
        ends[u].append(at_u)
        ends[v].append(at_v)
    for vertex, colour in graph.colour.items():
        axes = [end[k] for k in (0, 1) for end in ends[vertex]]
        operands += [state_of(colour, graph.value[vertex], len(ends[vertex]), point), axes]
    outputs = [ends[port][0][k] for k in (0, 1) for port in graph.outputs]
    return np.einsum(np.array(scale), [], *operands, outputs, optimize="greedy").reshape(2 ** len(graph.outputs), -1)


@pytest.mark.parametrize("name", RULES)
def test_the_rule_holds_in_a_separate_evaluator(name):
    rule = RULES[name]
    for sizes in all_sizes(rule, 2):
        for sample in symbolic_samples(rule, sizes, (), legs=(1,)):
            point = {name: 0.7 + 0.9 * k for k, name in enumerate(sample.numbers)}
            assert np.allclose(*(density_matrix(graph, point) for graph in sample.graphs[:2])), sample


def test_each_rule_is_proved_in_the_calculus_that_uses_it_and_has_a_name_of_its_own():
    assert {calculus_of(rule) for rule in RULES.values()} == {Calculus.DISCARD}
    assert {calculus_of(rule) for rule in decohered.RULES.values()} == {Calculus.DECOHERED}
    names = [re.sub("[^a-z0-9]", "", name.lower()) for name in (*RULES, *decohered.RULES)]
    assert len(set(names)) == len(names) and all(name.isidentifier() for name in RULES)


@pytest.mark.parametrize("name", MUTANTS)
def test_mutant_is_refuted(proof_only, name):
    report = verdict(MUTANTS[name])
    assert (report.verdict, report.scope) == ("refuted", "none"), report.reason
    found = report.counterexample
    if late := re.search(r"wrong from (\w) = (\d+)", name):
        assert found.sizes[late[1]] == int(late[2])
    if found.outputs is not None and len(found.outputs) <= 3:
        ket, stated = density.ket(found.outputs), found.to_json()
        graphs = Sample(MUTANTS[name], found.sizes, found.at).graphs[:2]
        left, right = (ket.conj() @ density_matrix(graph) @ ket for graph in graphs)
        assert not np.isclose(left, right)
        assert np.allclose([left, right], [density.number(stated["left"]), density.number(stated["right"])])


@pytest.mark.parametrize("name", HARMLESS)
def test_harmless_change_is_proved(proof_only, name):
    assert verdict(CHANGES[name]).verdict == "proved", HARMLESS[name]


def test_each_rule_is_broken_and_the_docs_have_each_rule_and_the_count():
    assert {name.split(":")[0] for name in MUTANTS} == RULES.keys()
    page = (DOCS / "internals" / "soundness.md").read_text(encoding="utf-8")
    assert f"{len(MUTANTS)} mutants" in page and f"{len(HARMLESS)} changes" in page
    page = (DOCS / "reference" / "calculus.md").read_text(encoding="utf-8")
    assert not [name for name in RULES if f"`{name}`" not in page]


def alike(*parts, **changes):
    return replace(Rule("r", "", (ALPHA,), side(*parts), side(*parts)), **changes)


A, B = any_spider("a", Z_SPIDER), any_spider("b", Z_SPIDER)
OUTSIDE = {
    "half of an angle": alike(z("a", alpha / 2)),
    "a square of an angle": alike(z("a", alpha * alpha)),
    "an eighth of a turn": alike(z("a", pi / 4)),
    "a radian": alike(z("a", 1)),
    "an angle as a weight": alike(z("a"), green("b", alpha)),
    "an open red": alike(z("a"), red("b", 0, open=True)),
    "a Hadamard gate on a whole family": alike(z("a", 0, "n"), z("b"), hadamard("h"), "a -- h -- b"),
    "reds on every member of a family": alike(z("a", 0, "m"), red("b", 0, "n"), "a -- b"),
    "a toggle between X spiders": alike(x("a", open=True), B, toggles=(Toggle("a", "b", HADAMARD_BOX),)),
    "a toggle of decoherences": alike(A, B, toggles=(Toggle("a", "b", DECOHERENCE),)),
}


@pytest.mark.parametrize("name", OUTSIDE)
def test_a_rule_outside_the_forms_is_not_proved(name):
    assert verdict(OUTSIDE[name]).verdict in ("undecided", "refuted")


def test_a_fault_that_vanishes_at_every_quarter_turn_is_refuted(proof_only):
    (spider,) = LOOP_H.right.nodes
    assert verdict(with_node(LOOP_H, "right", spider, parameter=pi - 3 * alpha)).verdict == "refuted"


def test_a_wrong_translation_that_still_proves_the_rule_is_noticed(monkeypatch):
    phase = semantics.phase
    monkeypatch.setattr(semantics, "phase", lambda angle: phase(-angle))
    report = verdict(FUSE_Z)
    assert report.verdict == "undecided" and "the summary of the left side is not the map" in report.reason


def test_a_toggle_that_mishandles_a_link_that_is_there_is_noticed(monkeypatch):
    toggle = rewrite._Rewrite.toggle

    def only_adds(work, form):
        linked = any(work.graph.reached_through(vertex, form.through) for vertex in work.new[form.first])
        return None if linked else toggle(work, form)

    monkeypatch.setattr(rewrite._Rewrite, "toggle", only_adds)
    assert verdict(LCOMP).verdict == "undecided"


@pytest.mark.parametrize("rule", [ID_Z, HH], ids=lambda rule: rule.name)
def test_a_closed_loop_that_is_taken_for_that_of_a_bit_is_noticed(monkeypatch, rule):
    monkeypatch.setattr(Calculus, "loop", 2)
    assert "with two free legs joined" in verdict(rule).reason


@pytest.mark.parametrize("colour", [Z_SPIDER, X_SPIDER, HADAMARD_BOX, GROUND, DECOHERENCE])
@pytest.mark.parametrize("rates", [semantics.PER_LEG, semantics.PER_SPIDER])
def test_each_power_of_two_in_the_doubled_formula_is_forced(monkeypatch, rates, colour):
    monkeypatch.setitem(rates, colour, rates[colour] + 1)
    assert prove_graph_formula(calculus=Calculus.DISCARD).reason.startswith("z3 finds")


def test_an_evaluator_that_is_not_the_doubled_formula_is_noticed(monkeypatch):
    monkeypatch.setattr(network, "_SIGNS", network._EQUAL)
    assert "hadamard is not the composite" in prove_graph_formula(calculus=Calculus.DISCARD).reason
