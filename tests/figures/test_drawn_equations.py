"""Equations and chains that are drawn inside one picture."""

import pytest

from deczx_proofs.exact.errors import InputError

from .drawn import flip, read, same_diagram, text, typed


def cell(x, y, k, wires=1):
    """A diagram that is told from the others by its number k."""
    heights = [y + (wires - 1) / 2 - wire for wire in range(wires)]
    return "".join(flip(x, height, str(k), "dvert") for height in heights)


def equals(x, y):
    return text(x, y, "$=$")


def numbers(figure):
    return [
        tuple(sorted({str(e) for e in side.expressions()}) for side in (link.lhs, link.rhs)) for link in figure.links
    ]


@pytest.mark.parametrize("wires", [1, 2, 3])
@pytest.mark.parametrize(
    ("rows", "links"),
    [
        (["2=3=4"], ["23", "34"]),
        (["2=3", " =4", " =5"], ["23", "34", "45"]),
        (["2=3=", "4=5"], ["23", "34", "45"]),
        (["2=3=", " =4"], ["23", "34"]),
        (["2=3", "4=5"], ["23", "45"]),
        (["2", " =3", " =4"], ["23", "34"]),
        (["  2", " =3"], ["23"]),
        (["2=3=", "4"], ["23", "34"]),
        (["2=3,4=5"], ["23", "45"]),
        (["2=3  4=5"], ["23", "45"]),
    ],
)
def test_rows(tmp_path, rows, links, wires):
    body = ""
    for row, line in enumerate(rows):
        for column, mark in enumerate(line):
            x, y = 2 * column, -(wires + 1) * row
            body += cell(x, y, mark, wires) if mark.isdigit() else text(x, y, mark.strip())
    figure = read(tmp_path, body)
    assert numbers(figure) == [([left], [right]) for left, right in links]
    assert all(diagram.inputs == wires for diagram in figure.diagrams)


def test_a_sign_between_stacked_diagrams(tmp_path):
    assert numbers(read(tmp_path, cell(0, 2, 2, 2) + equals(0, 0) + cell(0, -2, 3, 2))) == [(["2"], ["3"])]


@pytest.mark.parametrize(
    ("sign", "relation", "cites"),
    [
        (text(2, 0, "="), "=", ()),
        (text(2, 0, r"\large $\propto$"), "~", ()),
        (text(2, 0, r"$\neq$"), "!=", ()),
        (text(2, 0, r"$\overset{\text{(F1)}}{=}$"), "=", ("F1",)),
        (text(2, 0, r"$\stackrel{F_1, \hyperref[rule:M]{M}}=$"), "=", ("F1", "M")),
        (text(2, 0, r"$\overset{B2\times 3}{\underset{\ref{rule:Hopf}}{\sim}}$"), "~", ("B2", "Hopf")),
        (text(2, 0, r"$\xlongequal{\mathrm{L[A]}, merge\_red}$"), "=", ("LA", "merge_red")),
        (equals(2, 0) + text(2, 0.5, r"\tiny F2"), "=", ("F2",)),
        (text(2, 0, "$=$", "none, label={above:$V_1$}"), "=", ("V1",)),
        (text(2, 0, r"$\overset{F1, \text{Lemma 3}}{=}$"), "=", ()),
    ],
)
def test_signs(tmp_path, sign, relation, cites):
    figure = read(tmp_path, cell(0, 0, 2) + sign + cell(4, 0, 3))
    assert [(link.relation, link.cites) for link in figure.links] == [(relation, cites)]
    assert any("no citation is checked" in note for note in figure.notes) == ("Lemma" in sign)


def test_factors_and_empty_diagrams_are_sides(tmp_path):
    body = r"\node[dvert] {};" + equals(1, 0) + text(2, 0, "$1$") + equals(3, 0) + text(4, 0, "", "empty diagram")
    figure = read(tmp_path, body)
    assert all(map(same_diagram, figure.diagrams, map(typed, ["green(0, 0)", "scalar(1)", "empty"])))
    assert len(figure.links) == 2


def test_a_figure_of_named_rules(tmp_path):
    first = text(-2, 0, r"\hypertarget{rule:F1}{F1}") + cell(0, 0, 2) + equals(2, 0) + cell(4, 0, 3)
    second = text(6, 0, r"\textbf{(M)}\label{rule:M}") + cell(8, 0, 4) + equals(10, 0) + cell(12, 0, 5)
    assert numbers(read(tmp_path, first + second)) == [(["2"], ["3"]), (["4"], ["5"])]


def test_a_sign_and_a_factor_in_one_node(tmp_path):
    (link,) = read(tmp_path, flip(0) + text(2, 0, r"$=\frac12$") + flip(4)).links
    assert same_diagram(link.lhs, typed("D")) and same_diagram(link.rhs, typed("scalar(1/2) * D"))


def test_one_phase_takes_the_whole_equation_to_discard_zx(tmp_path):
    (link,) = read(tmp_path, flip(0, 0, "", "gn") + equals(2, 0) + flip(4, 0, r"\alpha", "gn")).links
    assert same_diagram(link.lhs, typed("zspider(1, 1, 0)")) and link.relation == "~"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (cell(0, 0, 2) + equals(2, 0), "no diagram stands after"),
        (equals(2, 0) + cell(4, 0, 2, 2), "no diagram stands before"),
        (cell(0, 0, 2) + equals(2, 0) + equals(4, 0) + cell(6, 0, 2), "no diagram stands"),
        (cell(0, 0, 2) + equals(2, 0) + cell(4, 0, 2, 2), "read as 1 -> 1.*2 -> 2"),
        (cell(0, 0, 2, 2) + equals(0.5, 0) + cell(4, 0, 2, 2), "reaches both sides"),
        (cell(0, 0, 2) + text(2, 0, r"$\mapsto$") + cell(4, 1, 2), "not a sign"),
        (cell(0, 0, 2) + equals(2, 0) + text(2, 0, "/") + cell(4, 0, 2), "strike out"),
        (cell(0, 0, 2) + equals(2, 0) + text(2.25, 0, "$3$") + cell(4, 0, 2), "a factor, or a remark"),
        (cell(0, 0, 2) + text(2, 0, "$=$", "none, label=right:$3$") + cell(4, 0, 2), "may be a factor"),
        (text(-2, 0, "$(2)$") + cell(0, 0, 2) + equals(2, 0) + cell(4, 0, 2), "a factor or a tag"),
        (flip(0) + text(2, 0, r"$\neq$") + flip(4, 0, "q") + text(7, 0, "for all $p$"), "may say where"),
        (flip(0) + equals(2, 0) + flip(4, 0, "q") + text(7, 0, "where $q = p$"), "gives `q` a value"),
        (flip(0, 0, "", "gn") + text(2, 0, r"$\neq$") + flip(4, 0, "", "rn"), "leave the scalar open"),
        (
            "".join(text(x, 0, "$2$", "scalar") for x in (0, 2, 7, 9)) + equals(1, 0) + equals(8, 0),
            "one diagram, or the sides of two equations",
        ),
    ],
)
def test_unclear_equations_are_refused(tmp_path, body, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, body)
