"""Diagrams, their gluing and their graphs, against the tests' own evaluator."""

import pickle
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from deczx_proofs.diagram import diagram, generators
from deczx_proofs.diagram import matrix as matrices
from deczx_proofs.diagram.bridges import decohere, embed
from deczx_proofs.diagram.diagram import Diagram, Spider
from deczx_proofs.diagram.generators import CAP, CUP, DISCARD, EMPTY, HADAMARD, SWAP, green, identity, red, scalar
from deczx_proofs.diagram.graph import Graph
from deczx_proofs.diagram.matrix import entry, matrix
from deczx_proofs.diagram.ranges import require_parameters_in_range
from deczx_proofs.diagram.table import GENERATORS, ON_QUBITS, Calculus
from deczx_proofs.exact.errors import InputError, TooLarge
from deczx_proofs.exact.field import Field
from tests.random_diagrams import random_diagram
from tests.reference import matrix_of
from tests.trusted.support import angle, domain, drawn, e, graph, n, quantum, shape

DECOHERED, QUBITS, MEASURED = Calculus


def test_the_generators_have_the_matrices_of_the_paper():
    third = Fraction(1, 3)
    for built, expected in [
        (green(1, 2, 5), [[1, 0], [0, 0], [0, 0], [0, 5]]),
        (green(1, 1) @ red(0, 1), [[1, 0], [0, 0], [0, 1], [0, 0]]),
        (red(2, 1, third), [[2 * third, third, third, 2 * third], [third, 2 * third, 2 * third, third]]),
        (SWAP, [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]),
        (CUP, [[Fraction(1, 2)], [0], [0], [Fraction(1, 2)]]),
        (CAP, [[2, 0, 0, 2]]),
        (scalar(3) @ EMPTY @ identity(), [[3, 0], [0, 3]]),
    ]:
        assert matrix_of(built) == expected and built.calculus is DECOHERED


def test_the_generators_among_qubits():
    for built, expected in [
        (HADAMARD, quantum(1, 1, "hadamard 0", "0-2-1")),
        (DISCARD, quantum(1, 0, "discard 0", "0-1")),
        (generators.hbox(0, 1), quantum(0, 1, "hbox -1", "0-1")),
        (
            generators.zspider(0, 1) @ generators.xspider(0, 0, generators.PI),
            quantum(0, 1, "zspider 0, xspider pi", "0-1"),
        ),
    ]:
        assert (built.wiring, built.calculus) == (expected.wiring, QUBITS)
    assert ON_QUBITS == ("zspider", "xspider", "hadamard", "hbox", "discard")
    assert {name: row.legs for name, row in GENERATORS.items() if row.legs} == {
        "hadamard": 2,
        "discard": 1,
        "decoherence": 2,
    }
    assert [(calculus.loop, calculus.is_classical) for calculus in Calculus] == [(2, True), (4, False), (2, True)]


BENT = drawn(1, 4, "red 1/3", "0-1 2-4 3-5")


def test_gluing_keeps_the_matrix_of_the_composition():
    for random in map(Random, range(25)):
        whole = identity(random.randint(0, 2))
        for _ in range(6):
            choices = [CUP, CUP, CAP, CAP, SWAP, BENT, random_diagram(random, max_spiders=1)]
            piece = random.choice([d for d in choices if d.inputs <= whole.outputs <= 4 + d.inputs - d.outputs])
            above = random.randint(0, whole.outputs - piece.inputs)
            whole >>= identity(above) @ piece @ identity(whole.outputs - piece.inputs - above)
        assert Diagram.of(*whole.wiring).wiring == whole.wiring
        assert matrix_of(Diagram.of(*whole.wiring)) == matrix_of(whole)


def test_a_chain_of_bends_is_one_edge():
    assert diagram.straighten([(-1, 5), (-2, 0), (-1, -2), (-3, -4), (-4, -3)]) in [([(0, 5)], 1), ([(5, 0)], 1)]


def test_a_closed_wire_is_glued_afresh_among_qubits():
    loop = CUP >> identity() @ CUP @ identity() >> CAP @ CAP
    assert loop.wiring.scalars == (e("2"),) and loop.read_in(QUBITS).wiring.scalars == (e("4"),)
    assert (loop @ HADAMARD).wiring.scalars == (HADAMARD @ loop).wiring.scalars == (e("4"),)


def test_only_diagrams_whose_wires_meet_compose():
    with pytest.raises(InputError, match="2 come out of the left part, and the right part takes 1"):
        green(1, 2) >> green(1, 2)
    for compose in (lambda: CUP >> 1, lambda: CUP @ 1):
        with pytest.raises(TypeError):
            compose()


COIN = Diagram.of(*red(0, 1).wiring, quantum_reading=generators.xspider(0, 1))


def test_the_calculi_in_which_a_diagram_can_be_read():
    for built, readings in [
        (CUP, [DECOHERED, QUBITS, MEASURED]),
        (COIN, [DECOHERED, QUBITS, MEASURED]),
        (red(0, 1), [DECOHERED, MEASURED]),
        (HADAMARD, [QUBITS]),
        (decohere(HADAMARD), [MEASURED]),
        (COIN @ red(0, 1), [DECOHERED, MEASURED]),
        (red(0, 1) @ COIN, [DECOHERED, MEASURED]),
    ]:
        assert list(filter(built.can_be, Calculus)) == readings
        assert [built.read_in(calculus).calculus for calculus in readings] == readings
        assert (built.is_decohered, built.is_classical) == (DECOHERED in readings, MEASURED in readings)
    with pytest.raises(InputError, match="mixes"):
        red(1, 1) >> HADAMARD
    assert (red(1, 1) >> decohere(HADAMARD)).calculus is (decohere(HADAMARD) >> red(1, 1)).calculus is MEASURED


def test_a_quantum_reading_goes_through_composition_and_pickle():
    for built in (COIN >> identity(), EMPTY @ COIN, pickle.loads(pickle.dumps(COIN))):
        assert built.read_in(QUBITS).wiring == generators.xspider(0, 1).wiring
        assert built.read_in(MEASURED).wiring == built.wiring == red(0, 1).wiring


def test_what_a_diagram_mentions():
    built = quantum(0, 2, "zspider a + pi, hadamard, red p, hbox 3", "0-3-1", ["mu"])
    assert (built.angles(), built.magnitudes()) == ([e("a + pi")], [e("p"), e("3"), e("mu")])
    assert built.variables() == {"a", "pi", "p", "mu"}


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((-1, 1), "does not exist"),
        ((1, -1), "does not exist"),
        ((0, 1, [], [(0, 1)]), "does not exist"),
        ((0, 1, [], [(0, -1)]), "does not exist"),
        ((0, 1), "exactly one edge"),
        ((1, 1, [], [(0, 1), (0, 1)]), "exactly one edge"),
        ((1, 1, [Spider("red", e("0"))], [(0, 2)]), "exactly one edge"),
        ((0, 0, [Spider("zspider", e("0"))]), "one of green, red"),
        ((0, 1, [Spider("hadamard", e("0"))], [(0, 1)], [], QUBITS), "exactly 2 of the wire ends, and this has 1"),
        ((0, 1, [Spider("discard", e("1"))], [(0, 1)], [], QUBITS), "takes no parameter"),
    ],
)
def test_an_ill_formed_wiring_is_refused(arguments, reason):
    with pytest.raises(InputError, match=reason):
        Diagram.of(*arguments)


@pytest.mark.parametrize(
    ("limit", "needed", "build"),
    [
        ("MAX_WIRES", 3, lambda: green(3, 3)),
        ("MAX_WIRES", 3, lambda: green(0, 2) @ green(0, 1)),
        ("MAX_WIRES", 3, lambda: green(2, 0) @ green(1, 0)),
        ("MAX_SPIDERS", 3, lambda: drawn(0, 0, "red") @ identity(1) @ drawn(0, 0, "red, red")),
        ("MAX_EDGES", 5, lambda: green(1, 1) >> green(1, 2)),
        ("MAX_PIECES", 4, lambda: scalar(2) @ identity(3) @ CUP),
    ],
)
def test_a_limit_is_met_and_not_passed(monkeypatch, limit, needed, build):
    monkeypatch.setattr(diagram, limit, needed)
    build()
    monkeypatch.setattr(diagram, limit, needed - 1)
    with pytest.raises(InputError, match=f"limit of {needed - 1} "):
        build()


def test_too_many_wires_are_refused_before_they_are_made():
    for sizes in [(10**30, 0), (0, 10**30)]:
        for build in (green, Diagram.of):
            with pytest.raises(InputError, match="wires on one side"):
                build(*sizes)


def test_embedding_measures_each_open_wire_that_no_spider_measures():
    embedded = embed(identity() @ red(1, 2))
    expected = quantum(2, 3, "red, decoherence", "0-6-2 1-5-3 5-4")
    assert (embedded.wiring, embedded.calculus) == (expected.wiring, QUBITS)
    inner = drawn(1, 1, "zspider, red, zspider", "0-2-3-1 2-4", calculus=MEASURED)
    assert embed(inner).wiring == quantum(1, 1, "zspider, red, zspider, decoherence", "0-5-2-3-1 2-4").wiring


def test_decohering_measures_every_open_wire():
    measured = decohere(generators.zspider(1, 2))
    expected = quantum(1, 2, "zspider" + ", decoherence" * 3, "0-4-3 1-5-3 2-6-3")
    assert (measured.wiring, measured.calculus) == (expected.wiring, MEASURED)
    assert decohere(CUP >> CAP).wiring.scalars == (e("4"),)
    for bridge, operand in [(embed, HADAMARD), (decohere, red(1, 1)), (decohere, measured)]:
        with pytest.raises(InputError, match="already"):
            bridge(operand)


@pytest.mark.parametrize(
    ("spiders", "scalars", "reason"),
    [
        ("green 2, red 1, hbox -3, zspider b", ["0", "2"], None),
        ("green -1", [], "green needs a weight"),
        ("red 2", [], "red needs a probability"),
        ("red -1", [], "red needs a probability"),
        ("hbox 1/0", [], "divides by zero"),
        ("", ["-1"], "scalar must not be negative"),
    ],
)
def test_the_range_of_each_parameter(spiders, scalars, reason):
    built = quantum(0, 0, spiders, "", scalars)
    if reason is None:
        assert require_parameters_in_range(built, domain()) is None
    else:
        with pytest.raises(InputError, match=reason):
            require_parameters_in_range(built, domain())


def test_a_graph_is_its_diagram():
    written = quantum(1, 2, "zspider 3*pi, red 2/4", "0-3-3-4-3 1-4-2", ["2", "3"])
    made = Graph.of(written, Field())
    assert (made.inputs, made.outputs, made.boundary, made.scalar) == ((0,), (1, 2), (0, 1, 2), n(6))
    assert (made.value, made.degree(3), sorted(made.legs(3))) == ({3: angle("pi"), 4: n("1/2")}, 5, [0, 3, 3, 4, 4])
    assert made.to_diagram().wiring == quantum(1, 2, "zspider pi, red 1/2", "0-3-3-4-3 1-4-2", ["6"]).wiring
    assert made.to_diagram([4, 3]).wiring == quantum(1, 2, "red 1/2, zspider pi", "0-4-4-3-4 1-3-2", ["6"]).wiring
    assert made.to_diagram().calculus is QUBITS and Graph().to_diagram().wiring == EMPTY.wiring


def test_changing_a_graph_leaves_its_copy_alone():
    made = graph(0, 1, "green, red", "0-1-1-1-2-1")
    kept = made.copy()
    made.cut(1, 2)
    assert made.links[1][2] == made.links[2][1] == 1
    for edge in [(1, 1), (2, 1), (1, 1)]:
        made.cut(*edge)
    assert made.links == {0: {1: 1}, 1: {0: 1}, 2: {}}
    with pytest.raises(KeyError):
        made.cut(1, 1)
    made.remove(2)
    assert (list(made.colour), list(made.value), list(made.links), made.add_vertex()) == ([1], [1], [0, 1], 3)
    assert shape(kept) == shape(graph(0, 1, "green, red", "0-1-1-1-2-1"))


def test_what_is_reached_through_a_colour():
    made = graph(0, 0, "green, green, green, red, red, red, green", "0-4-1 0-3-1 0-5-0 0-2-6")
    assert made.reached_through(0, "red") == {1: 3}


def test_matrices_and_entries_are_those_of_the_evaluator():
    for random in map(Random, range(30)):
        built = random_diagram(random, random.randint(0, 2), random.randint(0, 2), max_spiders=4)
        made, expected = Graph.of(built, Field()), matrix_of(built)
        assert [[value.as_fraction() for value in row] for row in matrix(made)] == expected
        columns, rows = (list(product((0, 1), repeat=count)) for count in (built.inputs, built.outputs))
        assert [[entry(made, x + y).as_fraction() for x in columns] for y in rows] == expected


def test_an_entry_takes_no_sum_where_the_bits_follow_from_the_boundary():
    """This is how the checker reads a normal form: the spiders are numbered against the order that works."""
    gadgets = graph(1, 1, "green 3, red, green 5, red 1, red 1/3, green 2, green", "2-3 4-5 7-3-8 7-5 7-6-8 0-7 1-8")
    expected = matrix_of(gadgets.to_diagram())
    assert [[entry(gadgets, (x, y), 1).as_fraction() for x in (0, 1)] for y in (0, 1)] == expected


@pytest.mark.parametrize(("built", "states"), [(identity(2), 4), (red(0, 3, Fraction(1, 3)), 8), (red(0, 3), 4)])
def test_the_limit_on_partial_sums(built, states):
    made = Graph.of(built, Field())
    matrix(made, states)
    with pytest.raises(TooLarge, match="partial sums"):
        matrix(made, states - 1)


def test_the_limit_on_the_wires_of_a_matrix(monkeypatch):
    monkeypatch.setattr(matrices, "MAX_MATRIX_WIRES", 3)
    matrix(Graph.of(green(1, 2), Field()))
    for built in (green(2, 2), red(0, 4)):
        with pytest.raises(TooLarge, match="at most 3 wires"):
            matrix(Graph.of(built, Field()))
    with pytest.raises(TooLarge, match="partial sums"):
        entry(graph(0, 0, "red, red", "0-1 " * 60), [], 8)


def test_an_embedding_numbers_its_new_nodes_in_the_order_of_their_wires():
    """Certificates name them by number."""
    others = " ".join(f"{port}-12" for port in (0, 2, 3, 4, 5, 6, 7, 11))
    assert {(1, 13), (8, 14)} <= set(embed(drawn(6, 6, "green", f"1-9 8-10 {others}")).wiring.edges)
