"""PyZX graphs with phases, as discard ZX diagrams."""

from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.diagram.bridges import embed
from deczx_proofs.diagram.generators import (
    CAP,
    CUP,
    DISCARD,
    HADAMARD,
    PI,
    SWAP,
    green,
    hbox,
    identity,
    scalar,
    xspider,
    zspider,
)
from deczx_proofs.evaluation.maps import interpret
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.expr import num, var
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.formats.pyzx import from_pyzx, to_pyzx, write_pyzx
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.prover.evaluating.decide import decide
from tests.exchange.test_pyzx import H_BOX, Z_BOX, X, Z, np, random_circuit, random_graph, tensor, wire_through, zx
from tests.quantum.density import array_of, doubled

CNOT = zspider(1, 2) @ identity() >> identity() @ xspider(2, 1)
GATES = {"HAD": HADAMARD, "T": zspider(1, 1, PI / 4), "S": zspider(1, 1, PI / 2), "NOT": xspider(1, 1, PI)}


def equal(a, b):
    verdict = decide(Claim("same", a, "=", b)).verdict
    assert verdict in ("proved", "refuted")
    return verdict == "proved"


def same_map(a, b):
    return np.allclose(np.kron(a, a.conj()), np.kron(b, b.conj()))


def by_generators(circuit):
    diagram = HADAMARD @ identity() >> HADAMARD @ identity()
    for gate in circuit.gates:
        step = CNOT if gate.name == "CNOT" else identity() @ GATES[gate.name]
        diagram >>= step if gate.target == 1 else SWAP >> step >> SWAP
    return diagram


def test_a_circuit_is_its_gates_before_and_after_full_reduce():
    random = Random(13)
    for _ in range(6):
        circuit = random_circuit(random, 2, 8, ["CNOT", *GATES])
        graph, expected = circuit.to_graph(), by_generators(circuit)
        assert same_map(tensor(to_pyzx(expected)), tensor(graph))
        assert equal(from_pyzx(graph, quantum=True), expected)
        zx.full_reduce(graph)
        assert equal(from_pyzx(graph, quantum=True), expected)
        graph.scalar.add_power(1)
        assert not equal(from_pyzx(graph, quantum=True), expected)


def test_random_graphs_keep_their_map():
    random = Random(14)
    phases = [Fraction(k, 4) for k in range(8)] + [Fraction(1, 3)]
    for _ in range(40):
        graph = random_graph(random, {Z: phases, X: phases}, hadamards=0.4)
        graph.scalar.add_phase(random.choice(phases))
        graph.scalar.add_node(random.choice(phases))
        graph.scalar.add_float(random.choice([1, 1.5, 3 + 4j]))
        graph.scalar.multiply_sum_of_phases({0: 3, random.choice(phases[1:8]): random.choice([1, -2])})
        back = to_pyzx(from_pyzx(graph, quantum=True))
        assert same_map(tensor(back), tensor(graph))
        assert same_map(tensor(to_pyzx(from_pyzx(back, quantum=True))), tensor(graph))


@pytest.mark.parametrize(
    ("diagram", "matrix"),
    [
        (zspider(0, 1), np.array([[1], [1]]) / 2**0.5),
        (xspider(0, 1, PI) @ scalar(9), np.array([[0], [3]])),
        (CUP >> HADAMARD @ identity(), np.array([[1], [1], [1], [-1]]) / 2),
        (CUP >> HADAMARD @ HADAMARD >> CAP, np.array([[2]])),
        (CUP >> HADAMARD @ identity() >> CAP, np.array([[0]])),
        (CAP @ zspider(0, 0), np.array([[2, 0, 0, 2]])),
    ],
)
def test_normalisation_of_states_bends_and_loops(diagram, matrix):
    assert same_map(tensor(to_pyzx(diagram)), matrix)
    assert equal(from_pyzx(to_pyzx(diagram), quantum=True), diagram)


def test_a_ground_is_a_discarded_leg():
    graph = wire_through(Z)
    graph.set_ground(2)
    assert equal(from_pyzx(graph), embed(identity()))
    assert equal(from_pyzx(to_pyzx(CNOT >> DISCARD @ identity())), CNOT >> DISCARD @ identity())


def test_an_h_box_is_root_two_times_the_gate():
    assert equal(from_pyzx(wire_through(H_BOX)), scalar(2) @ HADAMARD)


def test_boxes_keep_their_map():
    random = Random(15)
    for _ in range(40):
        graph = random_graph(random, {Z: [0, Fraction(1, 4)], X: [0, 1]}, hadamards=0.3)
        for vertex in [v for v in graph.vertices() if graph.type(v) == Z and random.random() < 0.7]:
            kind = random.choice([H_BOX, H_BOX, Z_BOX])
            graph.set_type(vertex, kind)
            graph.set_phase(vertex, 0)
            if kind == Z_BOX or random.random() < 0.5:
                graph.set_vdata(vertex, "label", random.choice([-1, 0, 1, -2, Fraction(3, 2)]))
            else:
                graph.set_phase(vertex, random.choice([0, 1, 1, Fraction(1, 2), Fraction(1, 3)]))
        diagram = from_pyzx(graph, quantum=True)
        assert np.allclose(array_of(interpret(diagram)), doubled(tensor(graph)))
        if len(diagram.wiring.spiders) < 20:  # phase gadgets are too wide for PyZX's contraction
            assert same_map(tensor(zx.Graph.from_json(write_pyzx(diagram))), tensor(graph))


def test_a_toffoli_gate_with_an_h_box_is_its_seven_t_gates():
    circuit = zx.Circuit(3)
    circuit.add_gate("TOF", 0, 1, 2)
    with_box = from_pyzx(circuit.to_graph(zh=True))
    assert "hbox" in [node.colour for node in with_box.wiring.spiders]
    assert equal(with_box, from_pyzx(circuit.to_basic_gates().to_graph()))
    assert not equal(with_box, identity(3))


@pytest.mark.parametrize(
    ("phase", "angle"),
    [("a", "a*pi"), ("a + 7/2", "a*pi + 3*pi/2"), ("-1/2*a + 2*b", "-(a*pi/2) + 2*b*pi"), ("a + 2", "a*pi")],
)
def test_a_variable_in_a_phase_counts_in_units_of_pi(phase, angle):
    graph = wire_through(Z)
    graph.set_phase(2, zx.graph.jsonparser.string_to_phase(phase, graph))
    assert from_pyzx(graph).angles() == [read_expr(angle)]
    assert from_pyzx(to_pyzx(from_pyzx(graph))).angles() == [read_expr(angle)]


def test_a_global_phase_has_no_effect():
    graph = wire_through(X, 1)
    graph.scalar.add_phase(1)
    assert equal(from_pyzx(graph), xspider(1, 1, PI))


@pytest.mark.parametrize(
    "diagram", [hbox(1, 1, var("r")), zspider(1, 1, var("a")), zspider(1, 1, num(1)), embed(green(1, 1, 2))]
)
def test_what_pyzx_cannot_hold_is_refused(diagram):
    with pytest.raises(InputError, match="PyZX"):
        write_pyzx(diagram)
