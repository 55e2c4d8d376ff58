"""The strategy for discard ZX, against the evaluator in numpy."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from deczx_proofs.diagram.graph import Graph
from deczx_proofs.exact.budget import Budget
from deczx_proofs.exact.field import Field
from deczx_proofs.prover.derivation import Derivation
from deczx_proofs.prover.discard.reduce import if_same_form, reduced
from deczx_proofs.prover.discard.stabilisers import telling_states
from deczx_proofs.prover.meet import proportional
from deczx_proofs.prover.repertoire import Repertoire

from . import density
from .graphs import array_of, circuit, random_gates, random_graph

CLIFFORD = ["0", "0", "pi", "pi/2", "-pi/2"]
MIXED = [*CLIFFORD, "pi/4", "-pi/4", "3*pi/4", "pi/3", "a", "-a", "a + b + pi/2"]
POINT = {"a": 0.7, "b": 1.9}
LARGEST = 6  # legs of one spider that numpy is asked for


def graph_of(diagram):
    return Graph.of(diagram, Field())


def is_small(graph):
    return all(graph.degree(vertex) <= LARGEST for vertex in graph.links)


def normal(diagram):
    return reduced(graph_of(diagram), Budget())


def test_the_two_evaluators_agree():
    for seed in range(40):
        pair = density.random_pair(Random(seed), seed % 3)
        assert density.same(array_of(pair.diagram), pair.array)


@pytest.mark.parametrize("angles", [CLIFFORD, MIXED], ids=["stabiliser", "any angles"])
def test_every_step_to_the_normal_form_keeps_the_map(angles):
    compared = 0
    for seed in range(SEEDS := 40):
        random = Random(seed)
        if seed % 4:
            diagram = random_graph(random, random.randint(0, 3), random.randint(1, 6), angles)
        else:
            diagram = density.random_pair(random, 1, angles, POINT).diagram
        expected, replay = array_of(diagram, POINT), Derivation(graph_of(diagram), Budget())
        for step in normal(diagram).derivation.steps:
            replay.repeat([step])
            if is_small(replay.graph):
                assert density.same(array_of(replay.graph.to_diagram(), POINT), expected), (seed, step.rule.name)
                compared += 1
    assert compared > 8 * SEEDS


def test_every_move_of_the_search_keeps_the_map():
    used = set()
    for seed in range(40):
        random = Random(seed)
        diagram = random_graph(random, random.randint(1, 3), random.randint(1, 4), MIXED[:7])
        expected, state = array_of(diagram), Derivation(graph_of(diagram), Budget())
        for _ in range(6):
            children = {}
            for action in Repertoire.of(diagram.calculus).actions(state.graph, everything=True):
                action(child := state.fork())
                if is_small(child.graph):
                    children[child.steps[-1].rule.name] = child
            if children:
                name = random.choice(sorted(children.keys() - used or children))
                state = children[name]
                used.add(name)
                assert density.same(array_of(state.graph.to_diagram()), expected), (seed, name)
    assert len(used) > 28


def stabiliser_diagrams(wires, count):
    for seed in range(count):
        random = Random(seed)
        if seed % 2 or wires not in (2, 4):
            yield random_graph(random, wires, random.randint(2, 6), CLIFFORD)
        else:
            names = ("H", "S", "M", "CX")[: 3 + (wires > 2)]
            yield circuit(wires // 2, random_gates(random, wires // 2, 12, names))


@pytest.mark.parametrize("wires", [0, 1, 2, 3, 4])
def test_stabiliser_maps_in_proportion_have_one_normal_form_and_others_are_told_apart(wires):
    first, repeats, last = {}, 0, None
    for diagram in stabiliser_diagrams(wires, 120):
        array, end = array_of(diagram), normal(diagram)
        size = np.abs(array).max()
        key = (np.round(array / size, 6) + 0j + 0.0).tobytes() if size > 1e-9 else b""
        if key in first:
            other_size, other = first[key]
            assert if_same_form(end.derivation, other.derivation, proportional)
            if key:
                ratio = (end.derivation.graph.scalar / other.derivation.graph.scalar).as_fraction()
                assert ratio == Fraction(size / other_size).limit_denominator(1 << 20)
            repeats += 1
            continue
        first[key] = size, end
        if last:
            inputs, outputs = telling_states((end, last[1]))
            ours, theirs = (abs(density.Pair(None, each).entry(inputs, outputs)) > 1e-9 for each in (array, last[0]))
            assert ours != theirs
        last = array, end
    assert repeats
