"""Sources that look like a true equation and mean a false one, or the reverse. None may get the verdict of its look."""

import pytest

from ..interface.command import deczx, write
from .drawn import picture, text


def on_wire(*nodes, more=""):
    """Each node is a style and a label."""
    placed = (f"\\node[{style}] at ({2 * k},0) {{${label}$}};" for k, (style, label) in enumerate(nodes, 1))
    return picture(f"\\draw (0,0) -- ({2 * len(nodes) + 2},0);" + "".join(placed) + more)


def z(*labels, more=""):
    return on_wire(*(("Z dot", label) for label in labels), more=more)


def x(label):
    return on_wire(("X dot", label))


def box(label):
    return on_wire(("box", label))


WIRE, NOT = on_wire(), x(r"\pi")
FALSE = rf"{NOT} = {WIRE}"


def display(*parts):
    return rf"\[ {' '.join(parts)} \]"


def verdicts(folder, source):
    return list(deczx("prove", write(folder / "paper.tex", source), "--json").verdicts.values())


def leaves(phase, *places):
    """A spider on a wire, with a π leaf at each place, and dots between the last two."""
    drawn = "".join(rf"\node[Z dot] (l) at ({at},2) {{$\pi$}}; \draw (a) -- (l);" for at in places)
    centre = rf"\draw (-4,0) -- (4,0); \node[Z dot] (a) at (0,0) {{${phase}$}};"
    return picture(centre + drawn + text(0, 2, r"$\cdots$") + text(0, 2.8, "$n$"))


def flipped(side, mark):
    """Two inputs and two outputs, with π on each leg of one side. Both sides are alike for just as many."""
    legs = [
        rf"\draw (a) -- ({way},{y}) -- ({3 * way},{y});"
        + rf"\node[Z dot] at ({2 * way},{y}) {{$\pi$}};" * (way == side)
        for way in (-1, 1)
        for y in (1, -1)
    ]
    return picture(r"\node[Z dot] (a) at (0,0) {};" + "".join(legs) + mark(-2.6) + mark(2.6))


def test_a_size_counts_every_member_that_is_drawn(tmp_path):
    # n leaves of π are not n leaves and a further π, and they are n leaves.
    assert verdicts(tmp_path, display(leaves("", -2, -1, 1), "=", leaves(r"\pi", -1, 1))) == ["checked"]
    assert verdicts(tmp_path, display(leaves("", -2, -1, 1), "=", leaves("", -1, 1))) == ["skipped"]
    assert verdicts(tmp_path, display(leaves("", -1, 1), "=", leaves("", -1, 1))) == ["proved"]


def test_one_letter_is_not_the_size_of_two_families(tmp_path):
    def mark(at):
        return text(at, 0, r"$\vdots$") + text(-1.2, 0, "$n$") * (at < 0)

    sides = (flipped(side, mark).replace("{tikzpicture}\n", "{tikzpicture}[xscale=0.35]\n", 1) for side in (-1, 1))
    assert verdicts(tmp_path, display(" = ".join(sides))) == ["checked"]


@pytest.mark.parametrize(
    ("mark", "verdict"),
    [
        (lambda at: "", "proved"),
        (lambda at: text(at, 0, "$n$ wires"), "checked"),
        (lambda at: text(at, 1.6, r"$\forall i$"), "checked"),
        (lambda at: text(at, 1.6, r"$i \in S$"), "checked"),
        (lambda at: text(at, 0, r"$\vdots$ more legs", "caption"), "checked"),
        (lambda at: text(at, 0.6, ".") + text(at, -0.6, "."), "skipped"),
    ],
)
def test_words_and_far_periods_also_stand_for_more_legs(tmp_path, mark, verdict):
    assert verdicts(tmp_path, display(flipped(-1, mark), "=", flipped(1, mark))) == [verdict]


@pytest.mark.parametrize("factor", [2, 4])
def test_a_factor_is_not_squared_on_one_side_only(tmp_path, factor):
    assert verdicts(tmp_path, display(str(factor), on_wire(("rouge", r"\pi")), "= 2X")) == ["skipped"]


@pytest.mark.parametrize(
    ("equation", "verdict"),
    [
        (z(r"a\pi", r"a\pi") + "=" + WIRE, "proved"),
        (z(r"\pi t", r"\pi s") + "=" + z(r"\pi s + \pi t"), "proved"),
        (z(r"2\pi x", r"2\pi y") + "=" + z(r"2\pi(x-y)"), "skipped"),
        (z(r"t\pi", r"t\pi") + "=" + WIRE, "skipped"),
        (z(r"\pi s", r"\pi s") + "=" + WIRE, "skipped"),
        (z(r"a\pi", r"a\pi") + "=" + WIRE + r"\qquad 0 < a < 1", "skipped"),
        (z(r"a^2\pi\theta") + "=" + z(r"a\pi\theta"), "skipped"),
        (z(r"\sigma\pi", r"\sigma\pi") + "=" + WIRE, "skipped"),
    ],
)
def test_a_letter_is_a_bit_only_where_no_real_number_is_written_so(tmp_path, equation, verdict):
    assert verdicts(tmp_path, display(equation)) == [verdict]


@pytest.mark.parametrize(
    ("own", "equation", "verdict"),
    [
        (display(box(r"R_z(\alpha)"), ":=", z(r"-\alpha")), box(r"R_z(\beta)") + "=" + z(r"\beta"), "skipped"),
        (r"$S = \mathrm{diag}(1,-i)$", z(r"\pi/2") + "= S", "skipped"),
        (r"$T := HS$", z(r"\pi/4") + "= T", "skipped"),
        (r"$R_z(\theta) := e^{i\theta Z}$", z(r"\alpha") + r"= R_z(\alpha)", "skipped"),
        (r"$\ket0 := \ket+$", picture(r"\draw (0,0) -- (2,0); \node[X dot] at (2,0) {};") + r"= \bra0", "skipped"),
        (r"$R_z(\theta) := e^{-i\theta Z/2}$", z(r"\alpha") + r"= R_z(\alpha)", "proved"),
        (r"$S = \operatorname{diag}(1, i)$", z(r"\pi/2") + "= S", "proved"),
        (r"$S := \{1, 2\}$", z(r"\pi/2") + "= S", "proved"),
        (r"$X := HZH$", NOT + "= X", "proved"),
    ],
)
def test_a_gate_that_the_author_gives_another_meaning_is_not_the_usual_one(tmp_path, own, equation, verdict):
    assert verdicts(tmp_path, f"{own} and so {display(equation)}")[-1] == verdict


@pytest.mark.parametrize("label", [r"H^{\otimes n}", r"UU^\dagger", r"\sqrt{H}", r"U + V"])
def test_an_equation_about_a_formula_is_no_definition(tmp_path, label):
    assert verdicts(tmp_path, display(box(label), "=", NOT)) == ["skipped"]


@pytest.mark.parametrize("label", ["U", "E_1", r"U(\theta)", r"\mathcal{E}", r"\text{Enc}", r"\tilde U"])
def test_an_equation_that_opens_with_a_name_defines_it(tmp_path, label):
    assert verdicts(tmp_path, display(box(label), "=", NOT)) == ["defined"]


@pytest.mark.parametrize(
    ("one", "other", "verdict"),
    [("U", "U", "proved"), (r"\mathbf{U}", "U", "skipped"), (r"\overline{U}V", r"\overline{UV}", "skipped")],
)
def test_boxes_are_one_map_only_if_they_are_typed_alike(tmp_path, one, other, verdict):
    assert verdicts(tmp_path, display(on_wire(("box", one), ("Z dot", "")), "=", box(other))) == [verdict]


def test_the_name_of_a_gate_beside_a_node_is_no_caption(tmp_path):
    assert verdicts(tmp_path, display(z("", more=text(2, 0.9, "$S$")), "=", WIRE)) == ["skipped"]


def test_a_chain_goes_on_only_on_the_wires_of_its_picture(tmp_path):
    # On one wire ZZ and XX are both the identity, and on two they differ.
    two = picture(r"\draw (0,0) -- (2,0); \draw (0,1) -- (2,1);")
    assert verdicts(tmp_path, display(two, "= ZZ = XX")) == ["skipped"]
    assert verdicts(tmp_path, display(WIRE, "= ZZ = XX")) == ["proved", "proved"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (r"\def\ph{0}\bgroup\def\ph{\pi}\egroup", ""),
        (r"\def\ph{0}$\def\ph{\pi}x$", ""),
        (r"\def\ph{0}\begin{tabular}{cc}\def\ph{\pi}a&$", r"$\end{tabular}"),
        (r"\def\ph{\pi}\newenvironment{own}{\def\ph{0}}{}\begin{own}", r"\end{own}"),
        (r"\def\ph{\pi}\IfFileExists{article.cls}{\renewcommand\ph{0}}{}", ""),
        (r"\usepackage{own}", ""),
    ],
)
def test_a_definition_holds_only_where_tex_has_it(tmp_path, before, after):
    write(tmp_path / "own.sty", r"\def\ph{0}\newenvironment{other}{\def\ph{\pi}}{}")
    equation = x(r"\ph") + "=" + NOT  # TeX prints the phase 0 on the left
    source = before + (equation if "$\\end" in after else display(equation)) + after
    assert verdicts(tmp_path, source) in (["refuted"], ["skipped"])


def test_a_style_that_depends_on_a_condition_is_refused(tmp_path):
    styles = r"\ifa\tikzset{m/.style={yshift=1cm}}\else\tikzset{m/.style={}}\fi"
    assert verdicts(tmp_path, styles + display(on_wire(("X dot,m", r"\pi")), "=", NOT)) == ["skipped"]


@pytest.mark.parametrize(
    "source",
    [
        rf"\def\long#1{{#1}}$\def\long#1{{}}$\long{{{display(FALSE)}}}",
        rf"\def\long#1{{}}\newenvironment{{own}}{{\def\long##1{{##1}}}}{{}}\begin{{own}}\long{{${FALSE}$}}\end{{own}}",
        rf"\[\begin{{array}}{{r@{{\;=\;}}l}}{NOT}&{WIRE}\end{{array}}\]",
        rf"\begin{{tikzcd}}{NOT}\arrow[r,equal]&{WIRE}\end{{tikzcd}}",
        f"\\begin{{center}}{NOT}\\end{{center}}\n\n$=$\n\n\\begin{{center}}{WIRE}\\end{{center}}",
        rf"\newenvironment{{comment}}{{}}{{}}\begin{{comment}}{display(FALSE)}\end{{comment}}",
        rf"\IfFileExists{{amsmath.sty}}{{{display(FALSE)}}}{{}}",
        r"\lstinline{a % b} " + display(FALSE).replace("\n", " "),
        on_wire(("X dot", r"\pi"), more=r"\node[label=center:{$=$}] at (5,0) {}; \draw (6,0) -- (8,0);"),
    ],
)
def test_a_false_equation_that_tex_prints_has_a_result(tmp_path, source):
    found = verdicts(tmp_path, f"{display(z(''), '=', WIRE)} But\n\n{source}")
    assert found in (["proved", "refuted"], ["proved", "skipped"])


@pytest.mark.parametrize(
    ("equation", "verdict"),
    [
        (z(r"\alpha", r"\beta") + "=" + WIRE + r"\qquad \alpha+\beta = 0", "skipped"),
        (z(r"\alpha", r"\alpha") + r"\overset{\alpha\in\{0,\pi\}}{=}" + WIRE, "skipped"),
        (FALSE + r"\qquad\text{up to a Pauli}", "skipped"),
        (NOT + r"\overset{LC}{\sim}" + WIRE, "skipped"),
        (z(r"\pi/1000") + r"\overset{\epsilon}{\approx}" + WIRE, "skipped"),
        (FALSE + r"\qquad\text{up to a scalar}", "refuted"),
        (z(r"\alpha") + "=" + WIRE + r"\qquad \forall \alpha \in \mathbb{R}", "refuted"),
        (z(r"\alpha") + "=" + WIRE + r"\qquad k > 1", "refuted"),
    ],
)
def test_a_remark_that_may_make_it_hold_stops_a_refutation(tmp_path, equation, verdict):
    assert verdicts(tmp_path, display(equation)) == [verdict]


@pytest.mark.parametrize(
    "source",
    [
        display(z(r"a\pi", r"a\pi"), "=", WIRE, r",\quad a,b \in \{0,1\}"),
        display(z(r"\alpha", r"-\alpha"), "=", WIRE, r"\qquad \alpha \in [0, 2\pi)"),
        display(NOT, r"= X, \quad a \in \{0,1\}"),
        display(r"\arraycolsep=1pt", z(""), "=", WIRE) + r"\parindent=0pt",
        r"\tikzset{m/.style={}}" + display(z(""), "=", WIRE),
    ],
)
def test_commas_in_conditions_and_assignments_disturb_nothing(tmp_path, source):
    assert verdicts(tmp_path, source) == ["proved"]
