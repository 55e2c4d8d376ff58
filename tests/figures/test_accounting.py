"""No equation of a paper goes missing: each is decided, or listed with a reason."""

import random

import pytest

from deczx_proofs.formats.tex import scanner

from ..interface.command import deczx, write
from .drawn import flip, picture, read_equations, text
from .test_papers import paper

TRUE, FALSE = r"\[ @A \circ @A = @C \]", r"\[ @A = @B \]"
TWO_WAYS = r"\ifx\final\undefined \newcommand{\note}[1]{%s} \else \newcommand{\note}[1]{%s} \fi "


def outcomes(folder, source):
    """What becomes of all but the true equation that each paper starts with."""
    first, *others = read_equations(paper(folder, f"{TRUE}\n\n{source}"))
    assert first.claim
    return ["claim" if entry.claim else entry.listed_as + "!" * (not entry.marked) for entry in others]


@pytest.mark.parametrize(
    "source",
    [
        TWO_WAYS % (r"{\color{red}#1}", "") + rf"\note{{So {FALSE}}}",
        TWO_WAYS % ("", "#1") + rf"\note{{So {FALSE}}}",
        TWO_WAYS % ("#1", "") + rf"\newcommand\outer[1]{{\note{{#1}}}} \outer{{So {FALSE}}}",
        TWO_WAYS % ("#1", "") + r"\note{\ctikzfig{AisB}}",
        TWO_WAYS % ("#1", "") + r"\note{\input{chapter}}",
        rf"\ifdraft \newcommand\note[1]{{}} \fi \providecommand\note[1]{{#1}} \note{{{FALSE}}}",
        rf"\ifdraft \def\pick#1#2{{#1}} \else \def\pick#1#2{{#2}} \fi \pick{{{FALSE}}}{{no}}",
        rf"\newcommand\note[1]{{#1}} \iftoggle{{final}}{{\renewcommand\note[1]{{}}}}{{}} \note{{{FALSE}}}",
        rf"\newcommand\note[1]{{\ifdraft #1\fi}} \note{{{FALSE}}}",
        rf"\newcommand\note[1]{{}} \ifdefined\note {FALSE} \fi",
        rf"\unless\iffalse {FALSE} \fi",
        f"\\ifshort\n\\endinput\n\\fi {FALSE}",
        rf"\ifshort \end{{document}} \fi {FALSE}",
        rf"\newcommand\twice[1]{{#1}} \twice{{\twice{{{FALSE}}}}}",
    ],
)
def test_what_tex_may_print_is_read(tmp_path, source):
    write(tmp_path / "chapter.tex", r"\[ \tikzfig{A} = \tikzfig{B} \]")
    assert outcomes(tmp_path, source) == ["claim"]


@pytest.mark.parametrize(
    "source",
    [
        rf"\ifdraft \def\result{{{FALSE}}} \else \def\result{{}} \fi \result",
        rf"\ifdraft \def\result{{{FALSE}}} \else \def\result{{{TRUE}}} \fi \result",
        r"\ifdraft \def\is{=} \else \def\is{} \fi \[ @A \is @B \]",
        r"\newcommand\is{\ifmmode = \fi} \[ @A \is @B \]",
        r"\[ @A \fromclass{f} @B \]",
        rf"\def\result#1.{{{FALSE}}} \result x.",
        rf"\NewDocumentCommand\result{{o}}{{{FALSE}}} \result",
        rf"\newenvironment{{result}}{{{FALSE}}}{{}} \begin{{result}} \end{{result}}",
        r"\NewDocumentCommand\fig{om}{\tikzfig{#2}} \[ \fig{A} = \fig{B} \]",
        r"\newenvironment{zx}{\begin{tikzpicture}}{\end{tikzpicture}} $\begin{zx}\end{zx} = \begin{zx}\end{zx}$",
        r"\[ \usebox\one = \usebox\two \]",
        rf"\includecomment{{comment}} \begin{{comment}} {FALSE} \end{{comment}}",
        r"@A \strange = \strange @B",
        r"\begin{theorem}[{$@A = @B$}] \end{theorem}",
        picture(flip(0) + text(2, 0, "$=$", "caption") + flip(4)),
    ],
)
def test_what_cannot_be_followed_is_skipped(tmp_path, source):
    assert "skipped!" in outcomes(tmp_path, source)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\[ @A \mapsto @B \]", ["unchecked"]),
        (r"@A $\to$ @B", ["unchecked"]),
        (r"\[ @A \xrightarrow{f} \frac12 @B \overset{g}{\longmapsto} @C \]", ["unchecked"] * 2),
        (r"\begin{align} @A &\mapsto @B \\ &= @C \end{align}", ["unchecked", "claim"]),
        (r"\[ @A = @B \to @C = @E \]", ["skipped!", "unchecked", "skipped!"]),
        (picture(flip(0) + text(2, 0, r"$\mapsto$") + flip(4)), ["unchecked"]),
        (rf"\newcommand\old[1]{{}} \old{{{FALSE}}}", ["unchecked"]),
        (r"\[ @A = @B \qquad (n \to \infty) \] $f : X \to Y$", ["claim"]),
        (r"\[ @A \cdots @B \] \phantom{$@A = @B$} \iffalse $@A = @B$ \fi", []),
        (rf"\newcommand\unused{{{FALSE}}}", []),
        ("% deczx: skip all\n" + r"\[ \usebox\one = \usebox\two \]", ["skipped"]),
        (picture(flip(0) + text(2, 0, "$=$") + flip(4, style="odd") + text(6, 0, "$=$") + flip(8)), ["skipped!"] * 2),
    ],
)
def test_listed(tmp_path, source, expected):
    assert outcomes(tmp_path, source) == expected


def test_arrows_leave_the_status_alone(tmp_path):
    run = deczx("prove", paper(tmp_path, TRUE + r" and \[ @A \mapsto @B \]"), "--json")
    assert (run.status, list(run.verdicts.values())) == (0, ["proved", "unchecked"])


def test_the_totals_are_those_of_the_source(tmp_path):
    rng = random.Random(10)
    # Pictures in equations and in none, and then signs.
    parts = {
        FALSE: (2, 0, 1, 0),
        r"\ctikzfig{AisB}": (1, 0, 0, 0),
        r"\ctikzfig{A}": (0, 1, 0, 0),
        r"with $x = y$": (0, 0, 0, 1),
        r"\begin{align} @A &= @B = \\ &= @C \end{align}": (3, 0, 3, 0),
        r"\note{Since \[ @A \mapsto @B \]}": (2, 0, 1, 0),
        r"\iffalse $@A = @B$ \fi": (0, 2, 0, 1),
    }
    chosen = [*parts, *rng.choices(list(parts), k=20)]
    found = read_equations(paper(tmp_path, TWO_WAYS % ("#1", "") + "\n\nText.\n\n".join(chosen)))
    drawn_once = (0, 0, 1, 0)
    assert tuple(found.account) == tuple(map(sum, zip(drawn_once, *(parts[part] for part in chosen), strict=True)))


def test_the_plain_count_catches_a_scanner_that_swallows_text(tmp_path, monkeypatch):
    monkeypatch.setitem(scanner.words.UNSEEN, r"\textbf", 1)
    monkeypatch.setattr(scanner.words, "PROSE", frozenset())
    assert outcomes(tmp_path, r"\textbf{$@A = @B$}") == ["skipped!"]
