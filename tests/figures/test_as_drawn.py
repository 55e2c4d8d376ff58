"""Figures that TeX draws otherwise than their source suggests. tests/figures/ink checks the places themselves."""

import pytest

from deczx_proofs.exact.errors import InputError

from ..interface.command import write
from .drawn import picture, read, read_equations, same_diagram, typed

WIRE = r"\draw (0,0) -- (4,0);"
SPIDER = r"\tikzset{drouge/.style={circle, draw=gray, fill=red, inner sep=1pt, #}}"
OFF_THE_WIRE = "id * red(0, 0, p)"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (WIRE + r"\node[drouge, scale=2, yshift=-1cm] at (1,1) {$p$};", OFF_THE_WIRE),
        (WIRE + r"\node[drouge, yshift=-1cm, scale=2] at (1,1) {$p$};", "D"),
        (WIRE + r"\node[drouge, rotate=90, xshift=-1cm] at (1,1) {$p$};", "D"),
        (WIRE + r"\begin{scope}[scale=2, transform shape]\node[drouge, yshift=1cm] at (1,-1) {$p$};\end{scope}", "D"),
        (SPIDER.replace("#", "yshift=1cm") + WIRE + r"\node[drouge] at (1,0) {$p$};", OFF_THE_WIRE),
        (SPIDER.replace("#", "minimum size=2cm") + r"\draw[auto] (0,0) -- node[drouge] {$p$} (4,0);", OFF_THE_WIRE),
        (WIRE + r"\node[dvert, color=red, text=black] at (1,0) {$p$};", "D"),
        (r"\draw[dashed, solid] (0,0) to node[drouge, font=\small\bfseries] {$p$} (4,0);", "D"),
        (r"\draw (0,0) -- node[above left=2pt] {noise} (4,0);", "id"),
    ],
)
def test_read(tmp_path, body, expected):
    assert same_diagram(read(tmp_path, body).diagrams[0], typed(expected))


@pytest.mark.parametrize(
    ("before", "body", "cause"),
    [
        (r"\tikzset{flip/.style={draw, circle, fill=red, font={$\pi$}}}", r"\node[flip] at (1,0) {};", "may print"),
        (r"\def\f{\small 1}\tikzstyle{X dot}=[font=\f]", r"\node[X dot] at (1,0) {};", "may print `1`"),
        ("% deczx: style s = red\n\\tikzstyle{s}=[node font=1]", r"\node[s] at (1,0) {};", "may print"),
        (r"\tikzset{font=1}", r"\node[drouge] at (1,0) {};", "may print"),
        (r"\tikzset{execute at begin node=1}", r"\node[drouge] at (1,0) {};", "not understood"),
        (r"\tikzstyle{drouge}=[execute at end node=1]", r"\node[drouge] at (1,0) {};", "not understood"),
        (r"\tikzstyle{drouge}=[path picture={\node{1};}]", r"\node[drouge] at (1,0) {};", "not understood"),
        (r"\tikzset{drouge/.code={}}", r"\node[drouge] at (1,0) {};", "not understood"),
        (r"\tikzset{s/.style={node contents=1}}", r"\node[drouge, s] at (1,0) {};", "node contents"),
        (r"\tikzset{every circle node/.style={label=1}}", r"\node[drouge, circle] at (1,0) {};", "not followed"),
        (r"\pgfkeys{/tikz/every label/.style={font=1}}", r"\node[dvert, label=2] at (1,0) {};", "may print"),
        (r"\tikzstyle{dvert}=[opacity=0]", r"\node[dvert] at (1,0) {};", "may hide"),
        (r"\tikzstyle{edge}=[to path={}]", r"\draw[style=edge] (0,1) to (4,1);", "not understood"),
        (SPIDER.replace("#", "color=red"), r"\node[drouge] at (1,0) {$p$};", "colour of its fill"),
        ("", r"\node[hadamard, coordinate] at (1,0) {};", "does not show"),
        ("", r"\draw (0,1) to (4,1) node[midway, drouge] {$p$};", "along this kind of path"),
        ("", r"\draw (0,1) to[hadamard edge] (4,1);", "TikZ ignores"),
        ("", r"\foreach \x in {1,1.1,...,1.5} \node at (\x,2) {};", "rounds the step"),
        ("", r"\node[drouge, above=1] at (1,-.15) {$p$};", "positioning library"),
        ("", r"\node (t) at (1,.35) {$\frac12$}; \node[drouge] at (t.south) {};", "how large TeX makes"),
        ("", r"\draw[rounded corners=1cm] (0,1) -- (2,3) -- (4,1); \node[dvert] at (2,3) {};", "rounded corners"),
        ("", r"\node[dvert, minimum size=2cm] at (2,.5) {};", "so large"),
        ("", r"\node[minimum size=1cm] (g) at (2,2) {}; \draw (0,2) -- (g) -- (4,2);", "stops short"),
    ],
)
def test_refused(tmp_path, before, body, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, WIRE + body, before)


def test_tikzfig_halves_the_coordinates_and_not_a_shift(tmp_path):
    write(tmp_path / "f.tikz", picture(WIRE + r"\node[drouge, yshift=-1cm] at (1,2) {$p$};"))
    source = r"% deczx: prob p" + "\n" + r"$\tikzfig{f} = \input{f.tikz}$"
    (found,) = read_equations(write(tmp_path / "paper.tex", source))
    assert same_diagram(found.claim.lhs, typed("D")) and same_diagram(found.claim.rhs, typed(OFF_THE_WIRE))


@pytest.mark.parametrize(
    ("strange", "cause"),
    [
        (r"\draw[->] (12,0) -- (14,0);", "arrow tip"),
        (r"\draw[line width=2pt] (12,0) -- (14,0);", "register"),
        (r"\draw[double, double distance=2pt] (12,0) to[bend left] (14,0);", "doubled"),
        (r"\draw[blue] (12,0) -- (14,0);", "blue line"),
        (r"\node[circle, fill=blue] (n) at (13,0) {}; \draw (12,0) -- (n) -- (14,0);", "shape and colour"),
    ],
)
def test_a_strange_look_spoils_only_its_side(tmp_path, strange, cause):
    body = WIRE + r"\node at (5,0) {$=$}; \draw (6,0) -- (10,0); \node at (11,0) {$=$};" + strange
    first, second = read_equations(write(tmp_path / "paper.tex", picture(body)))
    assert same_diagram(first.claim.lhs, typed("id")) and second.claim is None and cause in second.reason


STYLES = r"\tikzstyle{dvert}=[circle, fill=green, minimum size=6mm]\tikzstyle{drouge}=[circle, fill=red, #]"
UNDER = WIRE + r"\node[dvert] at (1,0) {};"
OVER = r"\node[drouge] at (1,0) {$p$};"


def test_a_spider_hides_the_one_under_it(tmp_path):
    figure = read(tmp_path, UNDER + OVER, STYLES.replace("#", "minimum size=8mm"))
    assert same_diagram(figure.diagrams[0], typed("D")) and any("hides it" in note for note in figure.notes)


@pytest.mark.parametrize(
    ("size", "body"),
    [
        ("minimum size=2mm, inner sep=0", UNDER + OVER),
        ("minimum size=8mm", UNDER + OVER.replace("1,0", "1.1,0")),
        ("minimum size=8mm", UNDER.replace("dvert", "dvert, label=$q$") + OVER),
        ("minimum size=8mm", UNDER + rf"\begin{{pgfonlayer}}{{background}}{OVER}\end{{pgfonlayer}}"),
    ],
)
def test_a_spider_that_may_show_under_another(tmp_path, size, body):
    with pytest.raises(InputError, match="both may show"):
        read(tmp_path, body, STYLES.replace("#", size))


def test_a_curve_between_spiders_that_touch_is_an_edge(tmp_path):
    spiders = r"\node[drouge] (a) at (1,0) {$p$}; \node[drouge] (b) at (2,0) {$q$};"
    edges = r"\draw (0,0) -- (a) (a) to[out=0, in=180] (b) (b) -- (3,0);"
    figure = read(tmp_path, spiders + edges, STYLES.replace("#", "minimum size=1cm, inner sep=0, outer sep=0"))
    assert same_diagram(figure.diagrams[0], typed("D ; red(1, 1, q)"))
