import shutil
from fractions import Fraction

import pytest

from deczx_proofs.diagram.generators import green, red
from deczx_proofs.exact.expr import var
from deczx_proofs.formats.dzx import parse_claims, read_claims_with_notes
from deczx_proofs.formats.pyzx import write_pyzx
from deczx_proofs.formats.tikz import FigureOptions

from ..reference import matrix_of
from .reading import CASES, assert_refused_at_mark, refusal


def _state(style, end="(2, 0)", label="$1/4$"):
    return (
        f"\\begin{{tikzpicture}}\n\\node [style={style}] (0) at (0, 0) {{{label}}};\n"
        f"\\node [style=none] (1) at {end} {{}};\n\\draw (0) to (1.center);\n\\end{{tikzpicture}}\n"
    )


@pytest.fixture
def notes(tmp_path):
    """The path of a claims file that has figures beside it."""
    shutil.copytree(CASES / "tikz", tmp_path / "mes figures")
    files = {
        "up#1.tikz": _state("drouge", "(0, 2)"),
        "blob.tikz": _state("my blob"),
        "phase.tikz": _state("Z dot", label="$\\pi/2$"),
        "styles/own.tikzstyles": "\\tikzstyle{my blob}=[drouge]",
        "itself.tikz": '% deczx: let again = tikz("itself.tikz")\n' + _state("drouge"),
        "coin.json": write_pyzx(red(0, 1, 1)),
        "weight.json": write_pyzx(green(1, 1, var("w"))),
    }
    (tmp_path / "styles").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return str(tmp_path / "notes.dzx")


@pytest.mark.parametrize(
    ("figure", "options"),
    [
        ('tikz("up#1.tikz", upward)', None),
        ("tikz(“up#1.tikz”)", FigureOptions(upward=True)),
        ('tikz("blob.tikz", "my blob" = red)', FigureOptions(styles={"my blob": "green"})),
        ('tikz("blob.tikz", styles = "styles\\own.tikzstyles")', None),
    ],
)
def test_options_reach_the_figure(notes, figure, options):
    (claim,) = parse_claims(f"prove x: {figure} = red(0, 1)", notes, options)
    assert matrix_of(claim.lhs) == [[Fraction(3, 4)], [Fraction(1, 4)]]


def test_a_drawn_chain_gives_its_links_and_citations(notes):
    read = parse_claims('prob p, q weight mu\nprove rows: tikz("mes figures/two-rows.tikz") prove z: id = id', notes)
    assert [(c.name, c.cites, c.where.line) for c in read] == [
        ("rows.1", ("F2",), 2),
        ("rows.2", ("M",), 2),
        ("z", (), 2),
    ]


def test_notes_on_a_figure_follow_it_through_let(notes):
    with open(notes, "w", encoding="utf-8") as file:
        file.write('let f = tikz("mes figures/standard-zx.tikz") let g = f prove a: id = id prove b: g ~ swap')
    (_, plain), (_, drawn) = read_claims_with_notes(notes)
    assert plain == ()
    assert any("scalar" in note for note in drawn)


def test_pyzx_graphs(notes):
    coin, weight, quantum = parse_claims(
        'weight w prove a: pyzx("coin.json") = red(0, 1) prove b: pyzx("weight.json") = id\n'
        'prove c: pyzx("coin.json", quantum) = xspider(0, 1)',
        notes,
    )
    assert matrix_of(coin.lhs) == [[0], [1]]
    assert matrix_of(weight.lhs, {"w": 3}) == [[1, 0], [0, 3]]
    assert not quantum.lhs.is_decohered


MISTAKES = {
    'prove x: tikz(»"blub.tikz") = id': "`blob.tikz`",
    "prove x: tikz(»blob.tikz) = id": "double quotes",
    'prove x: tikz(»"blob.tikz) = id': "Close the quotes",
    'prove x: tikz»("blob.tikz" = id': "never closed",
    'prove x: tikz("blob.tikz", »upwards) = id': "`upward`",
    'prove x: tikz("blob.tikz", "a" = red, »"a" = green) = id': "another meaning",
    'prove x: »tikz("blob.tikz", "my blob" = purple) = id': "purple",
    'prove x: »tikz("up#1.tikz", upward)': "no equation",
    'weight mu prove x: »tikz("mes figures/equation.tikz") = id': "claim of its own",
    'angle pi prove x: »tikz("phase.tikz") = zspider(0, 1)': "another name",
    'let z = tikz("phase.tikz") prob »pi': "another name",
    'prove x: »pyzx("weight.json") = id': "`weight w`",
    'prove x: pyzx("coin.json"», upward) = id': "quantum",
}


@pytest.mark.parametrize("marked", MISTAKES)
def test_a_mistake_gets_its_place_and_advice(notes, marked):
    assert_refused_at_mark(marked, MISTAKES[marked], notes)


def test_a_fault_in_a_figure_points_into_the_figure(notes):
    error = refusal('prove x: tikz("blob.tikz") = id', notes)
    assert error.where.file.endswith("blob.tikz") and error.where.line == 2


def test_a_figure_that_names_itself_is_refused(notes):
    assert "name itself" in refusal('prove x: tikz("itself.tikz") = id', notes).message
