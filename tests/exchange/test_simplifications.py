"""Each of PyZX's simplifications keeps a graph's map, scalar included."""

from copy import deepcopy
from fractions import Fraction
from functools import partial
from importlib.metadata import version
from itertools import combinations, islice, product
from random import Random

import pytest

from deczx_proofs import from_pyzx, prove, to_pyzx
from tests.exchange.test_discard import same_map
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


def complete_bipartite(random, _):
    graph = zx.Graph()
    ports = [graph.add_vertex(BOUNDARY, k % 2, 3 * (k // 2)) for k in range(4)]
    spiders = [graph.add_vertex((Z, X)[k // 2], k % 2, 1 + k // 2) for k in range(4)]
    graph.add_edges([(spiders[u], spiders[v]) for u in (0, 1) for v in (2, 3)])
    for ends in zip(ports, spiders, strict=True):
        graph.add_edge(ends, random.choice([1, 2]))
    graph.set_inputs(tuple(ports[:2]))
    graph.set_outputs(tuple(ports[2:]))
    return graph


def phase_polynomial(random, _):
    """Ten phase gadgets on four spiders, one of which is on a wire."""
    graph = zx.Graph()
    spiders = [graph.add_vertex(Z, k, 1, Fraction(random.choice([1, 3, 5, 7]), 4)) for k in range(4)]
    for group in [*combinations(spiders, 2), *combinations(spiders, 3)]:
        hub, leaf = graph.add_vertex(Z, 5, 2), graph.add_vertex(Z, 6, 3, Fraction(random.choice([1, 3, 5, 7]), 4))
        graph.add_edges([(hub, end) for end in (leaf, *group)], 2)
    ports = graph.add_vertex(BOUNDARY, 0, 0), graph.add_vertex(BOUNDARY, 0, 4)
    graph.add_edges([(port, 0) for port in ports])
    graph.set_inputs(ports[:1])
    graph.set_outputs(ports[1:])
    return graph


def pauli_and_spider(random, _):
    graph = zx.Graph("multigraph")
    colours = random.sample([Z, X], 2)
    graph.add_vertex(colours[0], 0, 2, Fraction(random.randrange(8), 4))
    graph.add_vertex(colours[1], 0, 1, 1)
    ports = [graph.add_vertex(BOUNDARY, qubit, row) for qubit, row in ((0, 0), (0, 3), (1, 3))]
    graph.add_edges([(0, 1), (1, ports[0]), (0, ports[1]), (0, ports[2])])
    graph.set_inputs(tuple(ports[:1]))
    graph.set_outputs(tuple(ports[1:]))
    return graph


# These are applied at the first one or two vertices.
AT_A_PLACE = dict.fromkeys(["color_change_rewrite", "pi_commute_rewrite", "z_to_z_box_simp"], 1)
AT_A_PLACE |= dict.fromkeys(["add_identity_rewrite", "push_pauli_rewrite"], 2)

# Left out: the two that need W nodes, and drop_orphan_reset_discards, which changes the map.
SIMPLIFICATIONS = {
    any_graph: "basic_simp clifford_simp copy_simp full_reduce fuse_simp id_simp interior_clifford_simp "
    "phase_free_simp reduce_scalar spider_simp to_gh to_graph_like to_rg "
    "euler_expansion_rewrite color_change_rewrite add_identity_rewrite",
    pauli_and_spider: "push_pauli_rewrite",
    graph_like: "gadgetize lcomp_simp pivot_boundary_simp pivot_gadget_simp pivot_simp unfuse_non_cliffords",
    clifford_circuit: "to_clifford_normal_form_graph",
    circuit_with_t: "teleport_reduce",
    phase_free: "bialg_simp",
    complete_bipartite: "bialg_op_simp",
    with_parallel_edges: "hopf_simp remove_self_loop_simp",
    with_twins: "supplementarity_simp",
    with_gadgets: "gadget_simp",
}


def changed_graphs(name, make, is_closed):
    random = Random(name)
    for _ in range(150):
        before = make(random, is_closed)
        after = deepcopy(before)
        rewrite = getattr(zx.simplify, name)
        result = rewrite.apply(after, *range(AT_A_PLACE[name])) if name in AT_A_PLACE else rewrite(after)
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


@pytest.mark.skipif(version("pyzx") == "0.10.3", reason="its pi_commute crashes, and its tensors take too much memory")
@pytest.mark.parametrize(
    ("name", "make"),
    [("pi_commute_rewrite", any_graph), ("z_to_z_box_simp", phase_free), ("gadget_phasepoly_simp", phase_polynomial)],
)
def test_a_rewrite_that_pyzx_gets_wrong_has_the_verdict_of_its_tensors(name, make):
    """In PyZX 0.10.8 the first loses a phase π, and the others can change the scalar."""
    pairs = [pair for is_closed in (False, True) for pair in islice(changed_graphs(name, make, is_closed), 4)]
    assert len(pairs) == 8
    for before, after in pairs:
        is_same = same_map(*(graph.to_matrix(preserve_scalar=True) for graph in (before, after)))
        assert prove(from_pyzx(before), from_pyzx(after)).verdict == ("proved" if is_same else "refuted")


def with_variables(random, is_closed, is_boolean):
    graph = any_graph(random, is_closed)
    for spider, name in zip((0, 1), random.choices(["j1", "j2"] if is_boolean else ["a1", "a2"], k=2), strict=True):
        graph.set_phase(spider, zx.symbolic.new_var(name, is_boolean, graph.var_registry) + graph.phase(spider))
    return graph


@pytest.mark.parametrize("is_boolean", [False, True], ids=["real", "Boolean"])
@pytest.mark.parametrize("name", ["fuse_simp", "clifford_simp", "full_reduce"])
def test_so_is_one_with_variables_in_its_phases(name, is_boolean):
    make = partial(with_variables, is_boolean=is_boolean)
    pairs = [pair for is_closed in (False, True) for pair in islice(changed_graphs(name, make, is_closed), 6)]
    assert len(pairs) == 12
    for before, after in pairs:
        assert prove(from_pyzx(before), from_pyzx(after)).verdict == "proved"
        after.scalar.add_power(2)
        values = product([0, 1] if is_boolean else [Fraction(1, 5), Fraction(2, 7)], repeat=2)
        points = [dict(zip(("j1", "j2", "a1", "a2"), pair * 2, strict=True)) for pair in values]
        is_zero = all(np.allclose(tensor(before.substitute_variables(point)), 0) for point in points)
        assert prove(from_pyzx(before), from_pyzx(after)).verdict == ("proved" if is_zero else "refuted")


def test_a_boolean_variable_comes_back_as_one():
    graph = with_variables(Random(1), is_closed=False, is_boolean=True)
    diagram = from_pyzx(graph)
    assert set(diagram.parameters.values()) == {"bit"}
    assert to_pyzx(diagram).to_dict()["variable_types"] == graph.to_dict()["variable_types"]
