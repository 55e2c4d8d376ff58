from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.diagram.generators import CAP, CUP, SWAP, green, identity, red, scalar
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.expr import var
from deczx_proofs.formats.dzx import Scope, write_diagram

from ..random_diagrams import ALGEBRAIC, RATIONAL, SYMBOLIC, random_diagram
from ..reference import matrix_of
from .reading import diagram

POINT = {"p": Fraction(1, 4), "q": Fraction(1, 5), "mu": Fraction(3)}
MATRICES = {
    "empty": "1",
    "id(0)": "1",
    "graph {}": "1",
    "scalar(mu) * scalar(2)": "6",
    "id": "1 0, 0 1",
    "id(3 - 2)": "1 0, 0 1",
    "cup": "1/2, 0, 0, 1/2",
    "cap": "2 0 0 2",
    "green(1, 1, mu)": "1 0, 0 3",
    "red(1, 1, p)": "3/4 1/4, 1/4 3/4",
    "red(2, 1)": "1 0 0 1, 0 1 1 0",
    "red(1, 1, 1) ; green(1, 1, mu)": "0 1, 3 0",
    "red(0, 1, 1) * red(0, 1)": "0, 0, 1, 0",
    "red(0, 1, 1) ⊗ red(0, 1) ; swap": "0, 1, 0, 0",
    "red(0, 1, 1) ; id * red(0, 1)": "0, 0, 1, 0",
    "graph { out a, b; r = red(1); s = red; r -- a; s -- b }": "0, 0, 1, 0",
    "graph { r -- a; s -- b; out b; out a; s = red; r = red(1) }": "0, 1, 0, 0",
    "graph {\n out b, # the first\n a\n in\n r = red(1\n - 0)\n s = red;; r--a\n b -- s\n}": "0, 1, 0, 0",
    "graph { g = green(mu); g -- g }": "4",
    "graph { in a; out b; g = green; h = green; a -- g -- h -- b; h -- g }": "2 0, 0 2",
    "graph { in p; out id; μ = green(μ); p -- mu -- id }": "1 0, 0 3",
    "red(0, 1, [1, 0])": "0, 0, 1, 0",
    "arrow([[1, 1]])": "1 0 0 1, 0 1 1 0",
    "arrow([[1], [0]])": "1 0, 0 0, 0 1, 0 0",
    "matrix([[1, 2], [3, 4],])": "1 2, 3 4",
}


@pytest.mark.parametrize(("text", "rows"), MATRICES.items())
def test_a_diagram_has_the_matrix_of_the_calculus(text, rows):
    assert matrix_of(diagram(text), POINT) == [list(map(Fraction, row.split())) for row in rows.split(",")]


def test_a_written_diagram_reads_back_with_the_same_wiring():
    random = Random(3)
    for parameters in (RATIONAL, SYMBOLIC, ALGEBRAIC) * 60:
        original = random_diagram(random, parameters=parameters)
        assert diagram(write_diagram(original)).wiring == original.wiring


@pytest.mark.parametrize("original", [identity(0), identity(3), SWAP, CUP >> CAP, scalar(1) @ scalar(0), green(0, 0)])
def test_so_do_the_corner_cases(original):
    assert diagram(write_diagram(original)).wiring == original.wiring


def test_so_does_one_whose_parameters_are_named_like_built_ins_and_spiders():
    original = scalar(var("scalar")) @ green(1, 1, var("green") + var("g1") ** Fraction(1, 2) * var("sqrt"))
    assert diagram(write_diagram(original), "weight scalar, green, g1, sqrt").wiring == original.wiring


def test_a_long_circuit_of_repeated_layers_is_the_one_built_in_python():
    random = Random(4)
    gates = {"swap": SWAP, "cnot": green(1, 2) @ identity() >> identity() @ red(2, 1)}
    gates |= {"(swap ; red(1, 1, p) * id ; swap)": SWAP >> red(1, 1, var("p")) @ identity() >> SWAP}
    gates |= {"red(2, 2, (1 - p)/2)": red(2, 2, (1 - var("p")) / 2), "red(2, 2)": red(2, 2)}
    layers, built = [], identity(5)
    for _ in range(5000):
        name, above = random.choice(list(gates)), random.randrange(4)
        layers.append(f"id({above}) * {name} * id({3 - above})")
        built >>= identity(above) @ gates[name] @ identity(3 - above)
    read = diagram(" ;\n".join(layers), "prob p let cnot = green(1, 2) * id ; id * red(2, 1)")
    assert read.wiring == built.wiring


@pytest.mark.parametrize("text", ["(" * 5000 + "g" + " ; g)" * 5000, "g ; (" * 5000 + "g" + ")" * 5000], ids="lr")
def test_deep_brackets_are_ordinary(text):
    assert len(diagram(text, "let g = green(1, 1)").wiring.spiders) == 5001


def test_declarations_may_lead_an_expression():
    read = Scope().diagram("prob p; assume p < 1\ngreen(0, 1, p/(1 - p))", "text")
    assert matrix_of(read, POINT) == [[Fraction(1, 2)], [Fraction(1, 6)]]
    with pytest.raises(InputError, match="text:1:21: .*divides by zero"):
        Scope().diagram("prob p; green(0, 1, p/(1 - p))", "text")


def test_discard_zx_as_terms_and_as_a_graph():
    terms = diagram("zspider(1, 2, a + pi/2) ; hadamard * discard ; xspider(1, 1)", "angle a")
    graph = diagram(
        "graph { in i; out o; z = zspider(a + π/2); h = hadamard; d = discard; x = xspider\n"
        "i -- z -- h -- x -- o; z -- d }",
        "angle a",
    )
    nodes = [(kind, str(angle)) for kind, angle in graph.wiring.spiders]
    assert nodes == [("zspider", "a + pi/2"), ("hadamard", "0"), ("discard", "0"), ("xspider", "0")]
    assert terms.wiring == graph.wiring
    assert not graph.is_decohered
    assert diagram("decohere(embed(red(1, 1, p))) ; green(1, 0)").is_classical
