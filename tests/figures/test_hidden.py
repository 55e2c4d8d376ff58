"""What strikes out, hides or thickens a part of a figure is never passed over."""

import re

import pytest

from ..interface.command import write
from .drawn import picture, read_equations, same_diagram, typed

WIRE = picture(r"\draw (0,0) -- (2,0);")
EQUATION = r"\draw[style=edge] (0,0) to (2,0); \draw (4,0) to (6,0); \node at (3,0) {$=$};"


def drawn(extra="", options=""):
    return picture(EQUATION + extra, options)


def only_equation(folder, source):
    (found,) = read_equations(write(folder / "paper.tex", source.replace("@", WIRE)))
    return found


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (r"$@ \overset{/}{=} @$", "strike out"),
        (r"$@ \underset{\diagup}{=} @$", "strike out"),
        (r"$@ \overset{\text{not}}{=} @$", "strike out"),
        (r"$@ \cancel{=} @$", "cancel"),
        (r"$@ = {\color{white}2} @$", "neither a diagram"),
        (r"$@ = \textcolor{white}{2} @$", "neither a diagram"),
        (drawn(r"\node at (3,.15) {$\diagup$};"), "strike out"),
        (drawn(r"\node at (3,.15) {X};"), "strike out"),
        (drawn(r"\node[fill=white] at (1,0) {};"), "white patch"),
        (drawn(r"\node[fill=white, inner sep=0, minimum size=8mm] at (1,0) {};"), "white patch"),
        (drawn(r"\node[fill=white, inner sep=5mm] at (1,.4) {note};"), "white patch"),
        (r"\tikzstyle{text}=[fill=white, minimum size=1cm]" + drawn(r"\node[text] at (1,.4) {note};"), "white patch"),
        (drawn(r"\node[white] at (-1,0) {$2$};"), "text is white"),
        (drawn(r"\node[scalar, text=white] at (-1,0) {$2$};"), "text is white"),
        (drawn(r"\node[scalar] at (-1,0) {\color{white}$2$};"), "cannot be read"),
        (drawn(options="[shorten >=15mm]"), "moves the end"),
        (drawn(r"\node[dvert, outer sep=1cm] at (1,0) {};"), "moves the end"),
        (drawn(options="[line width=3pt]"), "register"),
        (r"\tikzstyle{edge}=[line width=1mm]" + drawn(), "register"),
        (r"\tikzset{shorten <=1cm}" + drawn(), "moves the end"),
        (r"\tikzset{->}" + drawn(), "arrow tip"),
        (r"\tikzset{every path/.style={dashed}}" + drawn(), "solid"),
    ],
)
def test_skipped(tmp_path, source, reason):
    found = only_equation(tmp_path, source)
    assert found.claim is None and re.search(reason, found.reason), found.reason


@pytest.mark.parametrize(
    "source",
    [
        r"$@ \overset{?}{=} {\color{blue} @}$",
        drawn(options=r"[shorten >=1pt, shorten <=-.5\pgflinewidth, line width=0.8pt]"),
        drawn(r"\node[fill=white, inner sep=1pt, outer sep=-2mm] at (1,1) {a note};"),
        drawn(r"\node[fill=white, inner sep=0pt] at (1,0) {};"),
        r"\tikzset{>=stealth, dashed, line width=4pt}" + drawn(),  # TikZ resets the last two in each picture
    ],
)
def test_mere_looks_are_read(tmp_path, source):
    claim = only_equation(tmp_path, source).claim
    assert claim.relation == "=" and same_diagram(claim.lhs, typed("id")) and same_diagram(claim.rhs, typed("id"))
