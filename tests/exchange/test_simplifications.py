"""Each of PyZX's simplifications keeps a graph's map, scalar included."""

from copy import deepcopy
from fractions import Fraction
from itertools import combinations, islice
from random import Random

import pytest

from deczx_proofs import from_pyzx, prove
from tests.exchange.test_pyzx import BOUNDARY, X, Z, np, random_circuit, tensor, zx

PHASES = (
    [0],
    [0, 1],
    [Fraction(k, 2) for k in range(4)],
    [Fraction(k, 4) for k in range(8)],
    [0, 1, Fraction(1, 3), Fraction(1, 8)],
)


def any_graph(random, is_closed, kinds=(Z, X), hadamards=None, phases=None):
    graph, phases = zx.Graph(), phases or random.choice(PHASES)
    hadamards = hadamards or random.choice([0, 0, 0.4])
    spiders = [
        graph.add_vertex(random.choice(kinds), k, 1 + k, Fraction(random.choice(phases)))
        for k in range(random.randint(2, 6))
    ]
    for pair in combinations(spiders, 2):
        if random.random() < 0.45:
            graph.add_edge(pair, 2 if random.random() < hadamards else 1)
    ends = [] if is_closed else random.sample(spiders, 2 * random.randint(1, min(2, len(spiders) // 2)))
    ports = [graph.add_vertex(BOUNDARY, k // 2, 20 * (k % 2)) for k in range(len(ends))]
    graph.add_edges(list(zip(ports, ends, strict=True)))
    graph.set_inputs(tuple(ports[::2]))
    graph.set_outputs(tuple(ports[1::2]))
    return graph


def graph_like(random, is_closed):
    return any_graph(random, is_closed, [Z], hadamards=1)


def phase_free(random, is_closed):
    return any_graph(random, is_closed, phases=[0])


def clifford_circuit(random, _):
    return random_circuit(random, 2, 6, ["CNOT", "CZ", "HAD", "S"]).to_graph()


def circuit_with_t(random, _):
    return random_circuit(random, 2, 6, ["CNOT", "T", "T", "HAD"]).to_graph()


def with_parallel_edges(random, is_closed):
    graph = any_graph(random, is_closed).copy(backend="multigraph")
    graph.set_auto_simplify(False)
    for _ in range(3):
        graph.add_edge(tuple(random.choices([0, 1], k=2)), random.choice([1, 2]))
    return graph


def with_twins(random, is_closed, as_gadgets=False):
    """Two more spiders that have the same neighbours."""
    graph = graph_like(random, is_closed)
    for phase in random.choices([Fraction(k, 4) for k in (1, 3, 5, 7)], k=2):
        twin = graph.add_vertex(Z, 7, 8, 0 if as_gadgets else phase)
        graph.add_edges([(twin, 0), (twin, 1)], 2)
        if as_gadgets:
            graph.add_edge((twin, graph.add_vertex(Z, 8, 9, phase)), 2)
    return graph


def with_gadgets(random, is_closed):
    return with_twins(random, is_closed, as_gadgets=True)


SIMPLIFICATIONS = {
    any_graph: "basic_simp clifford_simp copy_simp full_reduce fuse_simp id_simp interior_clifford_simp "
    "phase_free_simp reduce_scalar spider_simp to_gh to_graph_like to_rg",
    graph_like: "gadgetize lcomp_simp pivot_boundary_simp pivot_gadget_simp pivot_simp unfuse_non_cliffords",
    clifford_circuit: "to_clifford_normal_form_graph",
    circuit_with_t: "teleport_reduce",
    phase_free: "bialg_simp",
    with_parallel_edges: "hopf_simp remove_self_loop_simp",
    with_twins: "supplementarity_simp",
    with_gadgets: "gadget_simp",
}


def changed_graphs(name, make, is_closed):
    random = Random(name)
    for _ in range(150):
        before = make(random, is_closed)
        after = deepcopy(before)
        result = getattr(zx.simplify, name)(after)
        after = result if name == "teleport_reduce" else after
        if after.to_dict() != before.to_dict() and after.scalar.floatfactor == 1:  # a rounded float is refused
            yield before, after


@pytest.mark.parametrize(
    ("name", "make"), [(name, make) for make, names in SIMPLIFICATIONS.items() for name in names.split()]
)
def test_a_simplified_graph_is_its_input_and_no_multiple_of_it(name, make):
    pairs = [pair for is_closed in (False, True) for pair in islice(changed_graphs(name, make, is_closed), 4)]
    assert len(pairs) >= 4
    for k, (before, after) in enumerate(pairs):
        assert prove(from_pyzx(before), from_pyzx(after)).verdict == "proved"
        after.scalar.add_power([2, -2, 1, -1][k % 4])
        is_zero = np.allclose(tensor(before), 0)
        assert prove(from_pyzx(before), from_pyzx(after)).verdict == ("proved" if is_zero else "refuted")
