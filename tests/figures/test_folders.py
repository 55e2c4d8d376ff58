"""What an author meets on the first run over a folder of figures."""

import shlex

import pytest

from ..interface.command import deczx, write
from .drawn import flip, picture, text

Z, X = "Z dot", "X dot"
SAME = flip(0, 0, r"\pi", Z) + text(2, 0, "$=$") + flip(4, 0, r"\pi", Z)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / ".git").mkdir()
    return tmp_path


def figure(folder, body, name="figure.tikz"):
    return write(folder / name, picture(body.replace("; ", ";\n").replace(";\\", ";\n\\")))


def verdicts(*arguments):
    return list(deczx("prove", *arguments, "--json").verdicts.values())


def settings_advised(path):
    return [group.get("setting", "").partition("  #")[0] for group in deczx("prove", path, "--json").json["skips"]]


def test_styles_are_found_as_far_up_as_settings_are(folder):
    write(folder / "top" / "my.tikzstyles", r"\tikzstyle{blob}=[circle, draw=black, fill=green]")
    path = figure(folder, SAME.replace(Z, "blob", 1), "top/figs/a/b/rule.tikz")
    assert verdicts(path) == ["proved"]
    (folder / "top" / "figs" / ".git").mkdir()
    assert verdicts(path) == ["skipped"]
    assert verdicts(path.rename(folder / "top" / "figs" / "rule.tikz")) == ["proved"]


@pytest.mark.parametrize(
    "body",
    [
        flip(0),
        flip(0, style="unknown"),
        flip(0) + text(0, 1, r"$\vdots$"),
        r"\draw[->] (0,0) -- (1,0);" + text(2, 0, r"$\ket{0}$"),
        r"\shade (0,0) circle (1);",
    ],
)
def test_a_figure_with_no_sign_is_a_fault_only_if_nothing_else_is_to_do(folder, body):
    lone, equation = figure(folder, body), figure(folder, SAME, "rule.tikz")
    macros = write(folder / "macros.tex", r"\newcommand\half{\frac12}")
    run = deczx("prove", lone, equation, macros, "--json")
    assert (run.status, run.json["without_equations"]) == (0, [str(lone), str(macros)])
    assert "no equation in 1 of 2 files" in deczx("prove", lone, equation).out
    alone = deczx("prove", lone)
    assert alone.status == 2 and "no equation" in alone.err


@pytest.mark.parametrize("fault", [flip(0, 5, style="unknown"), r"\shade (0,0) circle (1);"])
def test_each_sign_of_a_refused_figure_has_a_result(folder, fault):
    signs = ["$=$", r"$\xlongequal[\text{a}]{\text{(b)}}$", r"$\overset{f}{\coloneqq}$", r"$\mapsto$"]
    path = figure(folder, fault + "".join(text(4 * k, 0, sign) for k, sign in enumerate(signs)))
    assert verdicts(path) == ["skipped"] * 3 + ["unchecked"]
    assert deczx("prove", path).status == 3
    write(folder / "deczx.settings", "[figure.tikz]\nskip a sketch")
    assert deczx("prove", path).status == 0


@pytest.mark.parametrize("sign", [text(2, 0, r"$\byrule{f}$"), text(2, 0, "$x = y$"), text(2, 0, "=", "caption")])
def test_a_sign_that_is_not_read_does_not_vanish(folder, sign):
    assert verdicts(figure(folder, flip(0) + sign + flip(4)), figure(folder, SAME, "a.tikz")) == ["skipped", "proved"]


def test_a_turned_sign_stands_in_a_column(folder):
    turned = text(0, -1, r"$\rotatebox{90}{=}$")
    column = flip(0, 0, r"\pi", Z) + turned
    assert verdicts(figure(folder, column + flip(0, -2, r"-\pi", Z))) == ["proved"]
    assert verdicts(figure(folder, column + flip(0, -2, r"\pi", X))) == ["refuted"]
    assert verdicts(figure(folder, SAME + turned + flip(0, -2, r"\pi", X))) == ["skipped"] * 2


def test_the_advised_option_can_be_typed_in_a_shell(folder):
    path = figure(folder, SAME.replace(Z, "new style 0"))
    (result,) = deczx("prove", path, "--json").results.values()
    option = next(part for part in result["reason"].split("`") if part.startswith("--style"))
    assert verdicts(path, *shlex.split(option.replace("MEANING", "Z"))) == ["proved"]


@pytest.mark.parametrize(
    ("definition", "use", "line"),
    [
        ("{tip}=[->]", r"\draw[style=tip] (0,1) -- (1,1);", "style tip = caption"),
        ("{shade}=[fill=lime]", r"\draw[style=shade] (0,1) rectangle (1,2);", "style shade = caption"),
        ("{guide}=[dashed]", r"\draw[style=guide] (0,1) -- (1,1);", "style guide = MEANING"),
        ("{sky}=[draw=blue]", r"\draw[style=sky] (0,1) -- (1,1);", "style sky = MEANING"),
        ("{half}=[star, fill=black]", text(0, 1, "", "half"), "style half = MEANING"),
        ("{tile}=[pattern=dots]", text(0, 1, "", "tile"), "style tile = MEANING"),
        ("{white dot}=[circle, fill=red]", text(0, 1, "", "white dot"), "style white dot = X"),
    ],
)
def test_the_advice_names_the_authors_style(folder, definition, use, line):
    write(folder / "my.tikzstyles", rf"\tikzstyle{definition}")
    path = figure(folder, SAME + use)
    assert settings_advised(path) == [line]
    write(folder / "deczx.settings", line.replace("MEANING", "caption"))
    assert verdicts(path) == ["proved"]


def test_a_macro_of_the_paper_is_traced_to_its_file(folder):
    write(folder / "paper.tex", r"\newcommand{\kz}[1]{\ket{#1}} \begin{document}")
    state = rf"\node[{X}] (a) at (0,0) {{}}; \draw (a) -- (1,0);"
    path = figure(folder, state + text(2, 0, "$=$") + text(3, 0, r"$\kz0$"), "figures/zero.tikz")
    assert settings_advised(path) == ["preamble paper.tex"]
    write(folder / "deczx.settings", "preamble paper.tex")
    assert verdicts(path) == ["proved"]


def test_the_pictures_of_an_equation_read_in_one_direction(folder):
    """By itself, the first reads as a wire from left to right."""
    figure(folder, rf"\node[{Z}] (a) at (0,0) {{}}; \draw (a) -- (-1,1) (a) -- (1,1);", "spider.tikz")
    figure(folder, r"\draw (0,1) to[out=-90, in=-90] (1,1);", "cup.tikz")
    figure(folder, r"\draw (0,0) -- (0,1);", "wire.tikz")
    path = write(
        folder / "paper.tex", r"\[ \tikzfig{spider} = \tikzfig{cup} \] \[ \tikzfig{spider} = \tikzfig{wire} \]"
    )
    assert (verdicts(path), settings_advised(path)) == (["skipped"] * 2, ["upward"])
    write(folder / "deczx.settings", "upward")
    assert verdicts(path) == ["proved", "skipped"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("\\[ \\left\\llbracket \\ \\tikzfig{a} \\\n \\right\\rrbracket = Z \\ \\]", ["proved"]),
        (r"\newif\ifwide \tikzset{wide/.is if=wide} \tikzset{wide=true} \[ \tikzfig{a} = Z \]", ["proved"]),
        (r"\[ \text{ and } = \tikzfig{a} \]", ["skipped"]),
    ],
)
def test_habits_of_papers(folder, source, expected):
    figure(folder, flip(0, 0, r"\pi", Z), "a.tikz")
    assert verdicts(write(folder / "paper.tex", source)) == expected


def test_any_letter_on_a_brace_is_a_size(folder):
    def spider(x, phase):
        legs = rf"\node[{Z}] (a) at ({x},0) {{${phase}$}}; \draw (a) -- ({x - 1},2) (a) -- ({x + 1},2);"
        return legs + text(x, 1.75, "...") + text(x, 2.5, r"$\overbrace{\hspace{25pt}}^{p}$")

    path = figure(folder, spider(0, r"\pi") + text(2, 0, "=") + spider(4, r"-\pi"))
    assert verdicts(path, "--upward") == ["proved"]


def test_a_section_may_bind_a_box_to_one_of_its_own_figures(folder):
    figure(folder, flip(0, 0, r"\pi", Z), "encoder.tikz")
    path = figure(folder, SAME.replace(rf"[{Z}] at (0,0) {{$\pi$}}", "[box] at (0,0) {$F$}"))
    write(folder / "deczx.settings", '[*.tikz]\nlet E = tikz("encoder.tikz")\nlet F = E')
    assert verdicts(path) == ["proved"]


@pytest.mark.parametrize(("style", "verdict"), [(X, "proved"), (Z, "refuted")])
def test_a_figure_with_no_phases_is_a_box_among_phases(folder, style, verdict):
    """X(π) commutes with X(π/2), and not with Z(π/2)."""
    figure(folder, flip(0, 0, r"\pi", X), "not.tikz")
    write(folder / "deczx.settings", 'let E = tikz("not.tikz")')
    left = flip(0, 0, "E", "box") + flip(2, 0, r"\pi/2", style)
    right = flip(6, 0, r"\pi/2", style) + flip(8, 0, "E", "box")
    assert verdicts(figure(folder, left + text(4, 0, "=") + right)) == [verdict]


def test_a_figure_among_those_of_another_dimension_is_not_decided(folder):
    path = figure(folder, SAME, "qutrit_rules/snake.tikz")
    assert (verdicts(path), settings_advised(path)) == (["skipped"], ["wires are qubits"])
    write(folder / "deczx.settings", "wires are qubits")
    assert verdicts(path) == ["proved"]
