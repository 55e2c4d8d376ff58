"""Which equations are found in a LaTeX source, and what becomes of each."""

import re

import pytest

from deczx_proofs.exact.errors import InputError

from ..interface.command import deczx, write
from .drawn import flip, picture, read_equations, same_diagram, text, typed

FIGURES = {
    **{name: flip(0, 0, str(k), "dvert") for k, name in enumerate("ABCE", 2)},
    "S": text(0, 0, "$7$", "scalar"),
    "AisB": flip(0, 0, "2", "dvert") + text(2, 0, "$=$") + flip(4, 0, "3", "dvert"),
    "dots": flip(0) + text(0, 1, r"$\vdots$"),
}
MEANINGS = {**{name: f"green(1, 1, {k})" for k, name in enumerate("ABCE", 2)}, "S": "scalar(7)"}


def paper(folder, source):
    """`@A` stands for the figure A."""
    for name in sorted(FIGURES, key=len, reverse=True):
        write(folder / "figures" / f"{name}.tikz", picture(FIGURES[name]))
        source = source.replace(f"@{name}", rf"\tikzfig{{{name}}}")
    return write(folder / "paper.tex", source)


def expected(side):
    return typed("".join(MEANINGS.get(letter, letter) for letter in side))


@pytest.mark.parametrize(
    ("source", "links"),
    [
        (r"Now $@A = @B$, and \(@C=@E\).", ["A=B", "C=E"]),
        (r"$$@A = @B$$ $@C = @E$ $@A=@C$", ["A=B", "C=E", "A=C"]),
        (r"\[ \input{figures/A.tikz} \;=\; \input figures/B.tikz \, . \]", ["A=B"]),
        ("\\begin{equation}\n" + picture(FIGURES["A"]) + "=\n" + picture(FIGURES["B"]) + r"\end{equation}", ["A=B"]),
        (r"\[ \tikz{" + FIGURES["A"] + r"} = @B \]", ["A=B"]),
        (r"\begin{align*} @A &= @B \\[2mm] &= @C = \\ &= @E \end{align*}", ["A=B", "B=C", "C=E"]),
        (r"\begin{align} @A &= @B \nonumber \\ @C &= @E \tag{2} \end{align}", ["A=B", "C=E"]),
        (r"\begin{alignat}{2} @A &= @B & @C &= @E \end{alignat}", ["A=B", "C=E"]),
        (r"\begin{align} @A &= @B && \text{by fusion} \\ &= @C && (F1) \end{align}", ["A=B", "B=C"]),
        (r"\[ @A \quad=\quad @B \qquad\text{and}\qquad @C = @E \]", ["A=B", "C=E"]),
        (r"\[ @A = @B, \quad @C \propto @E \qquad (p < 1) \]", ["A=B", "C~E"]),
        (r"\[\begin{array}{rcl} @A & = & @B \\ & = & @C \end{array}\]", ["A=B", "B=C"]),
        (r"\begin{center} @A $=$ @B = @C \end{center}", ["A=B", "B=C"]),
        (r"\ctikzfig{A} \ctikzfig{AisB} \ctikzfig{dots} \ctikzfig{AisB}", ["A=B", "A=B"]),
        (r"\[ @C = @AisB = @E \]", ["C=A", "A=B", "B=E"]),
        (r"\[ \scalebox{.8}{@A} = \vcenter{\hbox{\resizebox{2cm}{!}{$@B$}}} \]", ["A=B"]),
        (r"\begin{figure}[h] \centering \scalebox{.8}{$@A = @B$} \caption{x = y} \end{figure}", ["A=B"]),
        (r"$\frac{1}{2}\, @A = 2 \cdot @B$", ["scalar(1/2)*A=scalar(2)*B"]),
        (r"$\scalebox{.8}{$\sqrt2$} @A = @S \quad @B$", ["scalar(sqrt(2))*A=S*B"]),
        (r"\[ @S = 7 \]", ["S=scalar(7)"]),
        (r"\[ @A \otimes @B = @C \otimes \\ @E \]", ["A*B=C*E"]),
        (r"\[ @A \circ @B = \left( @C \right) \]", ["B;A=C"]),
        (r"\newcommand{\sem}[1]{\left\llbracket#1\right\rrbracket} $\sem{@A} = \sem{@B}$", ["A=B"]),
        (r"\newcommand\fig[2][.8]{\scalebox{#1}{\tikzfig{#2}}} \def\be{\[} \be\fig{A}=\fig[1]{B}\]", ["A=B"]),
        ("% deczx: let D = green(1, 1, 3)\n$D = @A$", ["B=A"]),
        ("% $@A = @C$\n\\iffalse $@A=@C$ \\else $@A = @B$ \\fi \\verb|$@A=@C$| 5\\% $x = y$", ["A=B"]),
        (r"\begin{verbatim}$@A=@C$\end{verbatim} \newcommand{\x}{$@A=@C$} $@A=@B$ \end{document} $@A=@C$", ["A=B"]),
        (r"\newenvironment{show}{\[}{\]} \begin{show} {2} @A = @B \end{show}", ["scalar(2)*A=B"]),
        (r"\begin{IEEEeqnarray}{rCl} @A &=& @B \end{IEEEeqnarray}", ["A=B"]),
        (r"\begin{unknown} \frac{1}{2} @A = @B \end{unknown}", ["scalar(1/2)*A=B"]),
        (r"We have (a) @A = @B (in general).", ["A=B"]),
        (r"Rule 2 $@A = @B$", ["A=B"]),
        (r"\[ @A = @B; \quad @C = @E \]", ["A=B", "C=E"]),
        (r"\[ @A = @B \] and \[ @C = @E \qquad \text{for $p < 1$} \]", ["A=B", "C=E"]),
        (r"\begin{minipage}{3cm} @A \end{minipage} = \begin{minipage}[t]{3cm} @B \end{minipage}", ["A=B"]),
        (r"@A \kern1em = \hskip 2pt @B", ["A=B"]),
        (r"\renewcommand{\equiv}{\propto} $@A \equiv @B$", ["A~B"]),
        (r"\let\old\phi \let\phi\varphi \let\varphi\old $\phi$, and $@A = @B$", ["A=B"]),
        (r"\let\old\sqrt \renewcommand{\sqrt}[1]{\old{#1\,}} $\sqrt{2} @A = @B$", ["scalar(sqrt(2))*A=B"]),
        (r"\def\w{2} \begingroup \def\w{3} \endgroup $\w @A = @B$", ["scalar(2)*A=B"]),
        (r"\def\v{2} \edef\w{\v} \def\v{3} $\w @A = @B$", ["scalar(2)*A=B"]),
        (r"\ifx\w\undefined \def\w{2} \fi \def\w{3} $\w @A = @B$", ["scalar(3)*A=B"]),
        (r"\def\w{2} \gdef\w{3} $\w @A = @B$", ["scalar(3)*A=B"]),
        (r"\newcommand\tikzfig[2][1]{\scalebox{#1}{\input{figures/#2.tikz}}} $\tikzfig[.8]{A} = @B$", ["A=B"]),
        (r"\def\fig#1{\InputIfFileExists{#1.tikz}{}{\input{figures/#1.tikz}}} $\fig{A} = \fig{figures/B}$", ["A=B"]),
        (r"\IfFileExists{gone.tex}{$@A = @C$}{$@A = @B$}", ["A=B"]),
        (r"\[ @S = 7 = 8 = @S \]", ["S=scalar(7)", "scalar(7)=scalar(8)", "scalar(8)=S"]),
    ],
)
def test_found(tmp_path, source, links):
    found = read_equations(paper(tmp_path, source))
    assert [equation.reason for equation in found] == [None] * len(links)
    for equation, link in zip(found, links, strict=True):
        relation = "~" if "~" in link else "="
        left, right = map(expected, link.split(relation))
        assert equation.claim.relation == relation
        assert same_diagram(equation.claim.lhs, left) and same_diagram(equation.claim.rhs, right)


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (r"$@A = \tikzfig{gone}$", "`gone.tikz` is missing"),
        (r"\[\input{gone.tikz}\]", "`gone.tikz` is missing"),
        (r"$@A = \begin{pmatrix} 1 & 0 \\ 0 & i \end{pmatrix}$", "a map on qubits"),
        (r"$@A = @B + @C$", "neither a diagram"),
        (r"@A = @B - @C", "neither a diagram"),
        (r"\begin{unknown} f @A = @B \end{unknown}", "`f`, which no"),
        (r"\begin{unknown} @A = @B^T \end{unknown}", "neither a diagram"),
        (r"@A + @B = @C", "neither a diagram"),
        (r"$@A = -@B$", "must not be negative"),
        (r"$1 + 2 @A = @B$", "neither a diagram"),
        (r"$@A = @B^\dagger$", "neither a diagram"),
        (r"$@A = \overline{@B}$", "neither a diagram"),
        (r"$@A = \frac{@B}{2}$", "neither a diagram"),
        (r"$\sum_{x=0} @A = @B$", "neither a diagram"),
        (r"$\mathrm{tr}(@A) = @B$", "`tr`, which no"),
        (r"$f\, @A = @B$", "`f`, which no"),
        (r"$@A = @B @C$", "side by side"),
        (r"\[ @A = @B \\ @C \]", "unclear how far"),
        (r"for all $p$ $@A = @B$", "unclear how far"),
        (r"\reflectbox{@A} $=$ @B", "neither a diagram"),
        (r"$\rotatebox[origin=c]{180}{@A} = @B$", "neither a diagram"),
        (r"$@A = \scalebox{-1}[1]{@B}$", "neither a diagram"),
        (r"\[ = @B \]", "nothing that can be read"),
        (r"$@A = @S$", "1 -> 1.*0 -> 0"),
        (r"$@A \namedeq @B$", "sign `.namedeq` is unknown"),
        (r"\[ @A = @B \implies @B = @C \]", "statement with `.implies`"),
        (r"\[ @A = @B \text{ if } p = 0 \]", "statement with `if`"),
        (r"\begin{align} @A &= @B & @C &= @E \\ &= @C & &= @A \end{align}", "several columns"),
        (r"$\includegraphics[width=1cm]{a.pdf} = @A$", "not TikZ source"),
        (r"$\zx{\zxZ{} \rar & \zxN{}} = \begin{ZX} \zxX{a=b} \end{ZX}$", "cannot be read"),
        (r"\[ 2\,3 @A = @B \]", "neither a diagram"),
        (r"\tikzset{dvert/.prefix style={label=2}} $@A = @B$", "defined with a label"),
        (r"\[ @A = 0,5 @B = @C \]", "`0,5`"),
        (r"\[ @A = @B ; @C = @E \]", "unclear how far"),
        (r"\[ @A = \begin{array}{c} @B \\ @C \end{array} = @E \]", "unclear how far"),
        (r"\begin{align} @A &= @B \\ & \quad @C \\ &= @E \end{align}", "unclear how far"),
        (r"\[ @A = @B \qquad @S = @C \]", "unclear how far"),
        (r"\[ @A = \frac12 \qquad @B = @C \]", "unclear how far"),
        (r"\[ \mbox{$\mu$} \quad @A = @B \]", "unclear how far"),
        (r"\[ \text{2} \quad @A = @B \]", "unclear how far"),
        (r"\begin{align} \sum_{x \in X} & @A = @B \end{align}", "unclear how far"),
        (r"\[ @A = @B \text{ plus } @C = @E \]", "unclear how far"),
        (r"\[ @A = @B \] \[ + @C \]", "runs on"),
        (r"\[ @C \otimes \] \[ @A = @B \]", "runs on"),
        (r"$@A \nsim @B$", "sign `.nsim` is unknown"),
        (r"\renewcommand{\sim}{\bowtie} $@A \sim @B$", "sign `.sim` is unknown"),
        ("% deczx: weight s\n" + r"$@A = @B \cdots$", "neither a diagram"),
        (r"$\tikz{\node{any state};} @A = @B$", "only text"),
        (r"\tikz{\node{$\;=\;$}; \node at (1,0) {$\vdots$};}", "ellipsis"),
        (r"\renewcommand{\tikzfig}[1]{\reflectbox{\input{figures/#1.tikz}}} $@A = @B$", "neither a diagram"),
        (r"\def\fig#1{\IfFileExists{#1.tikz}{\input{#1.tikz}}{\fbox{#1}}} \fig{gone}", "`gone.tikz` is missing"),
        (r"\import{part/}{gone}", "`part/gone` is missing"),
        (r"\ifdraft \def\fig{@A} \else \def\fig{@B} \fi $\fig = @B$", "neither a diagram"),
    ],
)
def test_skipped(tmp_path, source, reason):
    for equation in read_equations(paper(tmp_path, source)):
        assert equation.claim is None and not equation.marked and re.search(reason, equation.reason), equation.reason


@pytest.mark.parametrize(
    "change",
    [
        r"\ifdraft \def\w{3} \fi",
        r"\ifdraft \def\w{3} \else \def\w{2} \fi",
        r"\ifthenelse{\boolean{draft}}{\def\w{3}}{}",
        r"{\gdef\w{3}}",
        r"{\global\let\w\mu}",
        r"\newcommand{\set}[1]{\def\w{#1}} \set{3}",
        r"\pgfmathsetmacro{\w}{1+2}",
        r"\foreach \v/\w in {1/3}",
    ],
)
def test_a_macro_that_may_have_changed_is_not_expanded(tmp_path, change):
    figure = picture(flip(0, 0, r"\w", "dvert"))
    (found,) = read_equations(paper(tmp_path, rf"\def\w{{2}} {change} \[{figure} = @A\]"))
    assert found.claim is None and r"which definition of `\w`" in found.reason


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (r"\[ @p \neq @A \quad \forall p \]", "may say where"),
        (r"\[ @p \neq @A \qquad (p > 3) \]", "may say where"),
        (r"\[ @p \overset{p=2}{\neq} @A \]", "may say where"),
        (r"\[ @p = @A, \quad p = 2 \]", "gives `p` a value"),
        (r"\[ @p = @A \quad \text{where $p := 2$} \]", "gives `p` a value"),
        (r"\[ @p \overset{p=2}{=} @A \]", "gives `p` a value"),
        (r"\[ @p \neq @A \]", None),
        (r"\[ @B \neq @A \quad \forall p \]", None),
        (r"\[ @p = @p \qquad (p > 3) \]", None),
        ("% deczx: let p = 2\n" + r"\[ @p = @A, \quad p = 2 \]", None),
    ],
)
def test_a_condition_that_could_turn_the_verdict_is_not_dropped(tmp_path, source, reason):
    (found,) = read_equations(paper(tmp_path, source.replace("@p", picture(flip(0, 0, "p", "dvert")))))
    assert reason in found.reason if reason else found.claim is not None


@pytest.mark.parametrize("command", [r"\import{part/}{text}", r"\subimport*{part}{text.tex}", r"\subfile{part/text}"])
def test_an_imported_file_finds_its_own_figures_first(tmp_path, command):
    write(tmp_path / "part" / "figures" / "A.tikz", picture(FIGURES["C"]))
    write(tmp_path / "part" / "text.tex", r"\[ \tikzfig{A} = \tikzfig{B} \]")
    inside, after = read_equations(paper(tmp_path, command + r" and \[ @A = @B \]"))
    assert same_diagram(inside.claim.lhs, expected("C")) and same_diagram(after.claim.lhs, expected("A"))


def test_a_side_that_is_not_a_diagram_does_not_join_its_neighbours(tmp_path):
    found = read_equations(paper(tmp_path, r"\begin{align} @A &= @B \\ \ket0 &= @C = \aleph = @E \end{align}"))
    assert [equation.claim is not None for equation in found] == [True, False, False, False]


def test_lines_names_and_citations(tmp_path):
    write(tmp_path / "sec tion" / "é.tex", "\n\n$@A=@A$ and $@A=@A$".replace("@A", r"\tikzfig{A}"))
    source = (
        "\\newcommand{\\eq}[1]{\\overset{\\text{#1}}{=}}\n\\begin{align}\\label{eq:main}\n@A &\\eq{F1} @B \\\\\n"
        "&\\stackrel{M}{=} @C\n\\end{align}\n\n% deczx: name drawn\n\\ctikzfig{AisB}\n\\input{sec tion/é}"
    )
    found = read_equations(paper(tmp_path, source))
    assert [(e.name, e.where.line, e.claim.cites) for e in found] == [
        ("eq_main.1", 3, ("F1",)),
        ("eq_main.2", 4, ("M",)),
        ("drawn", 8, ()),
        ("line3", 3, ()),
        ("line3_2", 3, ()),
    ]
    assert [equation.where.file.endswith("paper.tex") for equation in found] == [True] * 3 + [False] * 2


@pytest.mark.parametrize(
    ("source", "marked"),
    [
        ("% deczx: skip a scheme\nWe have $x=y$ and\n\\[ @A=@B=@dots \\]\n$@A=@B$", [True, True, False]),
        ("$@A=@B$\n% deczx: skip\n$@A=@B$\n\n$@A=@B$", [False, True, False]),
        ("\\[ @A=@B \\] % deczx: skip\n\\[ @A=@B \\]", [True, False]),
        ("So $@A=@B$ holds. % deczx: skip\n$@A=@B$", [True, False]),
        ("\\[ @A=@B\n% deczx: skip\n\\]\n\\[ @A=@B \\]", [True, False]),
        ("% deczx: skip\n\\ctikzfig{A}\n$@A=@B$", [False]),
        ("% deczx: begin\n% deczx: skip all\n$@A=@B$, $\\input{gone}$\n% deczx: end\n$@A=@B$", [True, True, False]),
    ],
)
def test_marks(tmp_path, source, marked):
    found = read_equations(paper(tmp_path, source))
    assert [equation.marked for equation in found] == marked
    assert [equation.claim is None for equation in found] == marked


def equation(left, right):
    return f"\\[{picture(flip(0, 0, *left))} = {picture(flip(0, 0, *right))}\\]\n"


@pytest.mark.parametrize(
    ("left", "right", "domain"),
    [
        (("p", "drouge"), ("p", "dvert"), ["0 <= p <= 1"]),
        ((r"\mu", "dvert"), (r"\frac{\mu}{1+\mu}", "drouge"), ["mu >= 0"]),
        (("p", "drouge"), (r"\frac{p}{1-p}", "dvert"), ["0 <= p <= 1", "1 - p != 0"]),
        ((r"p\oplus q", "drouge"), ("p+q", "drouge"), ["0 <= p <= 1", "0 <= q <= 1", "p + q <= 1"]),
        (("2t", "drouge"), ("t", "dvert"), ["t >= 0", "2*t <= 1"]),
    ],
)
def test_undeclared_parameters_take_the_range_that_their_spiders_need(tmp_path, left, right, domain):
    (found,) = read_equations(write(tmp_path / "paper.tex", equation(left, right)))
    assert found.claim.domain.describe() == domain
    assert found.notes == (f"not declared, so given the range that the spiders need: {', '.join(domain)}",)


def test_declared_parameters_are_never_narrowed(tmp_path):
    odds = equation(("p", "drouge"), (r"\frac{p}{1-p}", "dvert"))
    source = (
        f"% deczx: prob p\n{odds}% deczx: begin\n% deczx: prob p\n% deczx: assume p < 1\n{odds}% deczx: end\n{odds}"
    )
    first, inside, after = read_equations(write(tmp_path / "paper.tex", source))
    assert "divides by zero" in first.reason and "divides by zero" in after.reason
    assert inside.claim.domain.describe() == ["0 <= p <= 1", "p < 1"] and not inside.notes


def test_a_figures_own_comments_stay_in_it(tmp_path):
    write(tmp_path / "own.tikz", "% deczx: let w = 3\n" + picture(flip(0, 0, "w", "dvert")))
    write(tmp_path / "other.tikz", picture(flip(0, 0, "w", "dvert")))
    (found,) = read_equations(write(tmp_path / "paper.tex", r"$\input{own.tikz} = \input{other.tikz}$"))
    assert [str(side.expressions()[0]) for side in (found.claim.lhs, found.claim.rhs)] == ["3", "w"]


def test_styles_come_from_the_preamble_and_folders_from_the_authors_tikzit(tmp_path):
    write(tmp_path / "tikzit.sty", r"\newcommand{\tikzfig}[1]{\IfFileExists{img/#1.tikz}{\input{./img/#1.tikz}}{}}")
    write(tmp_path / "img" / "a.tikz", picture(flip(0, 0, r"\half", "coin")))
    source = r"""\documentclass{article} \usepackage{amsmath,tikzit} \input{glyphtounicode}
        \newcommand{\half}{\frac12} \tikzstyle{coin}=[drouge] \begin{document} $\tikzfig{a}=\tikzfig{a}$"""
    (found,) = read_equations(write(tmp_path / "paper.tex", source))
    assert same_diagram(found.claim.lhs, typed("red(1, 1, 1/2)"))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("$x = y$ and @A", "1:1: this file has no equation"),
        ("\n% deczx: porb p\n$@A=@B$", "2:9: `porb p` is not understood"),
        ("% deczx: assume p < 1\n$@A=@B$", "1:17: .*`p`"),
        ("% deczx: begin\n$@A=@B$", "never closed"),
        ("% deczx: end\n$@A=@B$", "no `% deczx: begin`"),
        (r"$\begin{ZX} = @A$", "never closed"),
        (r"\input{paper}", "nested past the limit"),
    ],
)
def test_bad_sources(tmp_path, source, cause):
    with pytest.raises(InputError, match=cause):
        read_equations(paper(tmp_path, source))


@pytest.mark.parametrize(
    ("source", "status", "verdicts"),
    [
        ("$@A \\circ @A = @C$\n% deczx: skip\n$@A=@dots$", 0, ["proved", "skipped"]),
        ("$@A \\circ @A = @C$,\n$@A=@dots$", 3, ["proved", "skipped"]),
        ("$@A = @B$,\n$@A=@dots$", 1, ["refuted", "skipped"]),
    ],
)
def test_exit_status(tmp_path, source, status, verdicts):
    run = deczx("prove", paper(tmp_path, source), "--json")
    assert (run.status, list(run.verdicts.values())) == (status, verdicts)
