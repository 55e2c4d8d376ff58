"""Diagrams against the real PyZX: its tensors are the expected values."""

import json
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.diagram.generators import CAP, CUP, EMPTY, SWAP, green, identity, red, scalar
from deczx_proofs.diagram.table import GREEN, RED
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.formats.pyzx import from_pyzx, read_pyzx, to_pyzx, write_pyzx
from tests.random_diagrams import ALGEBRAIC, RATIONAL, SYMBOLIC, random_diagram
from tests.reference import matrix_of, same_matrix

zx = pytest.importorskip("pyzx")
np = pytest.importorskip("numpy")
BOUNDARY, Z, X, H_BOX, Z_BOX = (getattr(zx.VertexType, name) for name in ("BOUNDARY", "Z", "X", "H_BOX", "Z_BOX"))
POINT = {
    "mu": Fraction(7, 3),
    "p": Fraction(2, 7),
    "q": Fraction(1),
    "e": Fraction(5),
    "pit": Fraction(4),
    "lambda": Fraction(3),
}


def tensor(graph):
    return graph.to_matrix(preserve_scalar=True, strategy="naive")


def agrees(diagram, matrix):
    expected = np.array([[complex(x) for x in row] for row in matrix_of(diagram, POINT)])
    return np.allclose(matrix, expected, rtol=1e-9, atol=1e-9 * (np.abs(expected).max() or 1))


def with_values(graph):
    return graph.substitute_variables(POINT, in_place=True)


def saved(tmp_path, text):
    (tmp_path / "graph.json").write_text(text, encoding="utf-8")
    return tmp_path / "graph.json"


def assert_exchanges(diagram, tmp_path):
    graph, text = to_pyzx(diagram), write_pyzx(diagram)
    saved_by_pyzx = zx.Graph.from_json(text).to_json()
    expected = matrix_of(diagram, POINT)
    for back in (from_pyzx(graph), read_pyzx(saved(tmp_path, text)), read_pyzx(saved(tmp_path, saved_by_pyzx))):
        assert same_matrix(matrix_of(back, POINT), expected)
    assert agrees(diagram, tensor(with_values(graph)))
    assert agrees(diagram, tensor(with_values(zx.Graph.from_json(saved_by_pyzx))))


@pytest.mark.parametrize("parameters", [RATIONAL, ALGEBRAIC, SYMBOLIC], ids=["rational", "algebraic", "symbolic"])
def test_random_diagrams_have_their_matrix_in_pyzx_and_come_back(parameters, tmp_path):
    random = Random(6)
    for _ in range(60):
        assert_exchanges(random_diagram(random, max_spiders=6, parameters=parameters), tmp_path)


CORNERS = [EMPTY, identity(2), SWAP, CUP, CAP, CUP >> CAP, CAP >> CUP, CUP >> red(2, 0, Fraction(1, 3))]
CORNERS += [spider(0, 0, Fraction(k, 2)) for spider in (green, red) for k in range(3)]
CORNERS += [
    green(1, 1, read_expr(text)) for text in ("e", "pit", "lambda^3/7", "2^60 + 1", "(p + q)^2", "2^(1/3)", "p/p")
]
CORNERS += [red(1, 2, read_expr(text)) for text in ("p xor q", "1 - p", "1/(1 + sqrt(2))")]
CORNERS += [
    scalar(read_expr(text)) @ identity()
    for text in ("0", "3", "1/3", "1/10^30", "1 + 1/10^7", "sqrt(8)", "3*sqrt(2)", "2^(1/3)", "sqrt(2) - 1", "2*mu")
]


@pytest.mark.parametrize("diagram", CORNERS)
def test_corners(diagram, tmp_path):
    assert_exchanges(diagram, tmp_path)


def test_spiders_and_edges_come_back_as_they_were():
    diagram = green(1, 3, read_expr("mu")) >> red(2, 1, read_expr("p")) @ red(1, 1, 1) >> green(2, 2, Fraction(1, 3))
    back = from_pyzx(to_pyzx(diagram)).wiring
    assert back == diagram.wiring


def test_an_affine_diagram_is_a_plain_graph_that_pyzx_can_simplify():
    cnot = green(1, 2) @ identity() >> identity() @ red(2, 1)
    graph = to_pyzx(cnot >> SWAP >> cnot >> SWAP >> cnot)
    assert set(graph.types().values()) == {BOUNDARY, Z, X}
    assert graph.scalar.power2 == 3  # PyZX's CNOT is sqrt(2) times its two spiders
    zx.full_reduce(graph)
    assert matrix_of(from_pyzx(graph)) == matrix_of(SWAP)


def random_circuit(random, wires, gates, names):
    circuit = zx.Circuit(wires)
    for name in random.choices(names, k=gates):
        circuit.add_gate(name, *random.sample(range(wires), 2 if name in ("CNOT", "CZ", "SWAP") else 1))
    return circuit


def test_a_cnot_circuit_is_exactly_its_permutation_however_pyzx_rewrites_it():
    random = Random(7)
    for _ in range(12):
        circuit = random_circuit(random, 3, 8, ["CNOT", "CNOT", "NOT"])
        expected = [[0] * 8 for _ in range(8)]
        for column in range(8):
            row = column
            for gate in circuit.gates:
                row ^= (4 >> gate.target) * (gate.name == "NOT" or bool(row & 4 >> gate.control))
            expected[row][column] = 1
        graph = circuit.to_graph()
        assert matrix_of(from_pyzx(circuit)) == expected
        for rewrite in (zx.simplify.spider_simp, zx.simplify.to_gh):
            rewrite(graph)
            assert matrix_of(from_pyzx(graph)) == expected


def random_graph(random, phases, hadamards, kinds=(Z, X)):
    graph = zx.Graph("multigraph")
    graph.set_auto_simplify(False)
    spiders = [graph.add_vertex(random.choice(kinds), k, 1 + k) for k in range(random.randint(1, 4))]
    for spider in spiders:
        graph.set_phase(spider, random.choice(phases[graph.type(spider)]))
    inputs, outputs = ([graph.add_vertex(BOUNDARY, k, row) for k in range(random.randint(0, 2))] for row in (0, 9))
    graph.set_inputs(tuple(inputs[::-1]))
    graph.set_outputs(tuple(outputs))
    for end in inputs + outputs + random.choices(spiders, k=random.randint(0, 4)):
        graph.add_edge((end, random.choice(spiders)), 2 if random.random() < hadamards else 1)
    graph.scalar.add_power(random.randint(-5, 5))
    return graph


def test_a_phase_free_graph_has_the_matrix_that_pyzx_gives_it(tmp_path):
    random = Random(8)
    for _ in range(120):
        graph = random_graph(random, {Z: [0], X: [0, 1]}, hadamards=0)
        diagram = from_pyzx(graph)
        assert diagram.is_decohered and agrees(diagram, tensor(graph))
        assert read_pyzx(saved(tmp_path, graph.to_json())).wiring == diagram.wiring
        assert np.allclose(tensor(to_pyzx(diagram)), tensor(graph))


def test_a_graph_is_read_as_decohered_only_with_its_own_matrix():
    random = Random(9)
    graphs = [random_graph(random, {Z: [0, 0, 1], X: [0, 0, 1]}, hadamards=0.4) for _ in range(300)]
    decohered = [(graph, diagram) for graph in graphs if (diagram := from_pyzx(graph)).is_decohered]
    assert 30 < len(decohered) < 270
    for graph, diagram in decohered:
        assert agrees(diagram, tensor(graph))


def wire_through(kind, phase=None, label=None):
    graph = zx.Graph()
    ends = [graph.add_vertex(BOUNDARY, 0, row) for row in (0, 2)]
    middle = graph.add_vertex(kind, 0, 1, phase)
    graph.add_edges([(end, middle) for end in ends])
    graph.auto_detect_io()
    if label is not None:
        graph.set_vdata(middle, "label", label)
    return graph


@pytest.mark.parametrize(
    ("label", "weight"),
    [(2, 2), (Fraction(1, 3), Fraction(1, 3)), (0.375, Fraction(3, 8)), (2 + 0j, 2), (Fraction(0), 0)],
)
def test_exact_labels(label, weight, tmp_path):
    graph = wire_through(Z_BOX, label=label)
    for diagram in (from_pyzx(graph), read_pyzx(saved(tmp_path, graph.to_json()))):
        assert matrix_of(diagram) == [[1, 0], [0, weight]]


@pytest.mark.parametrize(
    ("label", "message"),
    [(0.1, "rounded float"), (1 / 3, "rounded float"), (2.0**70, "rounded float"), (float("nan"), "rounded float")]
    + [(2j, "not a real number")],
)
def test_inexact_and_foreign_labels_are_refused(label, message):
    with pytest.raises(InputError, match=f"vertex 2: .*{message}"):
        from_pyzx(wire_through(Z_BOX, label=label))


def test_a_float_scalar_that_pyzx_does_not_save_is_not_dropped():
    graph = wire_through(Z)
    graph.scalar.add_float(1.000001)
    assert "floatfactor" not in graph.to_json()
    with pytest.raises(InputError, match="the scalar: 1.000001 is a rounded float"):
        from_pyzx(graph)


def test_each_part_of_a_real_scalar():
    graph = wire_through(Z)
    graph.scalar.add_power(-3)
    graph.scalar.add_phase(1)
    graph.scalar.add_float(1.5)
    graph.scalar.phasenodes.append(Fraction(0))
    graph.scalar.multiply_sum_of_phases({0: 2, 1: 7})
    assert agrees(from_pyzx(graph), tensor(graph)) and agrees(from_pyzx(graph), np.eye(2) * 15 / 8**0.5)
    graph.scalar.set_unknown()
    with pytest.raises(InputError, match="unknown"):
        from_pyzx(graph)


def test_an_edited_label_does_not_keep_its_old_exact_value():
    graph = to_pyzx(green(1, 1, read_expr("sqrt(2)")))
    assert from_pyzx(graph).wiring.spiders == ((GREEN, read_expr("sqrt(2)")),)
    graph.set_vdata(2, "label", 1.4142)
    with pytest.raises(InputError, match="no longer"):
        from_pyzx(graph)
    graph.set_vdata(2, "label", Fraction(3))
    assert matrix_of(from_pyzx(graph)) == [[1, 0], [0, 3]]


def test_two_hadamard_boxes_around_a_z_box_are_a_noisy_wire():
    box = wire_through(H_BOX)
    graph = box + wire_through(Z_BOX, label=Fraction(1, 3)) + box
    diagram = from_pyzx(graph)
    assert (RED, read_expr("1/3")) in diagram.wiring.spiders
    assert matrix_of(diagram) == [[Fraction(4, 3), Fraction(2, 3)], [Fraction(2, 3), Fraction(4, 3)]]


def test_boolean_variables_in_labels_are_refused():
    graph = wire_through(Z_BOX)
    graph.set_vdata(2, "label", zx.symbolic.new_var("b", True, graph.var_registry))
    with pytest.raises(InputError, match="Boolean"):
        from_pyzx(graph)


@pytest.mark.parametrize(
    "text", ["1/(1 + mu)", "sqrt(mu)", "sqrt((2*p - 1)^2)", "sqrt(2)*mu", "10^5000", "1/0", "pi2", "j"]
)
def test_what_pyzx_cannot_hold_is_refused(text):
    with pytest.raises(InputError, match="PyZX"):
        write_pyzx(green(1, 1, read_expr(text)))


def test_other_objects_are_refused():
    with pytest.raises(InputError, match="use read_pyzx"):
        from_pyzx("graph.json")
    with pytest.raises(InputError, match="expected a diagram"):
        to_pyzx(zx.Graph())


def test_files_need_no_pyzx_and_graphs_say_what_to_install(tmp_path):
    program = """if True:
        import sys
        sys.modules["pyzx"] = None
        from deczx_proofs.formats.pyzx import read_pyzx, to_pyzx, write_pyzx
        diagram = read_pyzx(sys.argv[1])
        print(write_pyzx(diagram))
        to_pyzx(diagram)
    """
    path = saved(tmp_path, wire_through(X, 1).to_json())
    run = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True, timeout=60)
    assert np.allclose(tensor(zx.Graph.from_json(json.loads(run.stdout))), [[0, 1], [1, 0]])
    assert "pip install 'deczx-proofs[pyzx]'" in run.stderr


def test_a_long_circuit_needs_no_recursion():
    diagram = from_pyzx(random_circuit(Random(10), 4, 3_000, ["CNOT"]))
    assert from_pyzx(to_pyzx(diagram)).wiring == diagram.wiring and not diagram.wiring.scalars


def test_phases_and_hadamards_go_to_discard_zx():
    assert not from_pyzx(wire_through(Z, Fraction(1, 4))).is_decohered
    assert not from_pyzx(wire_through(Z, 1)).is_decohered
    assert not from_pyzx(wire_through(H_BOX)).is_decohered
    assert not from_pyzx(wire_through(X, 1), quantum=True).is_decohered
