"""Ways of drawing and writing that look like the usual ones, and mean something else."""

import pytest

from ..interface.command import deczx, write
from .drawn import picture, text


def row(*marks, x=0, y=0):
    """Each mark is `style` or `style:label`."""
    nodes = (mark.partition(":") for mark in marks)
    wire = rf"\draw ({x},{y}) -- ({x + len(marks) + 1},{y});"
    return wire + "".join(
        rf"\node[{style}] at ({x + k},{y}) {{${label}$}};" for k, (style, _, label) in enumerate(nodes, 1)
    )


def line(*marks):
    return picture(row(*marks))


def state(style, label=""):
    return picture(rf"\node[{style}] (a) at (0,0) {{${label}$}}; \draw (a) -- (1,0);")


def cnot(control):
    return picture(row(control, y=1) + row("targ") + r"\draw (1,1) -- (1,0);")


def named(outputs, is_crossed=False):
    wires = rf"\draw (0,1) -- (2,{1 - is_crossed}); \draw (0,0) -- (2,{+is_crossed});"
    places = zip((-0.3, -0.3, 2.3, 2.3), (1, 0, 1, 0), "ab" + outputs, strict=True)
    return picture(wires + "".join(text(x, y, f"${name}$") for x, y, name in places))


def run(folder, equation, before=""):
    return deczx("prove", write(folder / "paper.tex", f"{before}\n\\[ {equation} \\]"), "--json")


def z(label):
    return f"Z dot:{label}"


def x(label):
    return f"X dot:{label}"


WIRE, BITS, EXACT = line(), line(z(r"a\pi"), x(r"b\pi")), "% deczx: scalars are exact"
ALPHA, TWICE = z(r"\alpha"), line(z(r"a\pi"), z(r"a\pi"))
Z, X = line(z(r"\pi")), line(x(r"\pi"))
SHAPES = r"\tikzstyle{map}=[draw,shape=NEbox] \tikzstyle{adj}=[draw,shape=SEbox]" + "".join(
    f"\n% deczx: style {name} = box" for name in ("map", "adj")
)
EULER = line(*(spider(rf"\alpha_{k}") for k, spider in enumerate((z, x, z), 1)))
EULER += "=" + line(*(spider(rf"\beta_{k}") for k, spider in enumerate((x, z, x), 1)))
DOUBLED = picture(
    r"\node[Z dot] (a) at (1,0) {}; \node[X dot] (b) at (2,0) {};"
    r"\draw (0,0) -- (a) -- (b) -- (3,0); \draw (a) -- (b);"
)
S_SQUARED = line("gate:S", "gate:S") + "=" + Z


def commuted(flips, sign):
    return line(x(flips), ALPHA) + "=" + line(z(rf"{sign}\alpha"), x(flips))


CASES = {
    "i has period 4": (rf"i^{{a \oplus b}} {BITS} = i^a i^b {BITS}", EXACT, "refuted"),
    "i to a parity": (rf"i^{{a \oplus b}} {BITS} = i^a i^b (-1)^{{ab}} {BITS}", EXACT, "proved"),
    "index in brackets": (line(*[r"dvert:\mu^{(1)}"] * 2) + "=" + line(r"dvert:\mu^{(2)}"), "", "skipped"),
    "index 1": (line(z(r"\theta^1_1")) + "=" + line(z(r"\theta_1")), "", "skipped"),
    "square": (line(*[r"dvert:\mu"] * 2) + "=" + line(r"dvert:\mu^2"), "", "proved"),
    "sign of a bit": (commuted(r"a\pi", "(-1)^a"), "", "proved"),
    "sign of a sum": (commuted(r"(a+b)\pi", "(-1)^{a-b+2}"), "", "proved"),
    "wrong sign": (commuted(r"a\pi", "(-1)^{a+1}"), "", "refuted"),
    "sign of a product": (commuted(r"(a+b)\pi", "(-1)^{ab}"), "", "refuted"),
    "sign of an angle": (commuted(r"a\pi", "(-1)^a"), "% deczx: angle a", "skipped"),
    "sign of a whole number": (line(z(r"(-1)^k k \pi/2")) + "=" + line(z(r"-k\pi/2")), "", "skipped"),
    "sign in a weight": (line("dvert:2 + (-1)^a") + "=" + line("dvert:3 - 2a"), "", "skipped"),
    "real multiple of pi": (rf"{TWICE} = {WIRE} \qquad a \in \mathbb{{R}}", "", "skipped"),
    "declared real": (rf"{TWICE} = {WIRE} \qquad a \in \mathbb{{R}}", "% deczx: angle a", "refuted"),
    "another name is real": (rf"{TWICE} = {WIRE} \qquad \alpha \in \mathbb{{R}}", "", "proved"),
    "shorthand": (line(z("+"), z("+")) + "=" + Z, r"% deczx: label + = \pi/2", "proved"),
    "other shorthand": (line(z("+"), z("+")) + "=" + Z, r"% deczx: label $+$ = pi/4", "refuted"),
    "control": (cnot("ctrl") + "= CNOT", r"\tikzstyle{ctrl}=[circle,draw,fill=black]", "proved"),
    "white control": (cnot("ctrl,fill=white") + "= CNOT", "", "skipped"),
    "hollow control": (cnot("ctrl") + "= CNOT", r"\tikzstyle{ctrl}=[circle,draw]", "skipped"),
    "own control": (cnot("ctrl") + "= CNOT", "\\tikzstyle{ctrl}=[draw]\n% deczx: style ctrl = control", "proved"),
    "grey basis": (state("point", "0") + "=" + state("X dot"), r"\tikzstyle{point}=[draw,fill=gray]", "skipped"),
    "white basis": (state("point", "0") + "=" + state("X dot"), r"\tikzstyle{point}=[draw,fill=white]", "proved"),
    "triangle": (line("had") + "= H", r"\tikzstyle{had}=[fill=yellow,isosceles triangle]", "skipped"),
    "Z-box": (line(r"g:\pi") + "= Z", r"\tikzstyle{g}=[draw,fill=green,rounded corners=0.2mm]", "skipped"),
    "adjoint by shape": (line("Z dot", "map:f") + "=" + line("adj:f", "Z dot"), SHAPES, "skipped"),
    "one shape": (line("Z dot", "map:f") + "=" + line("map:f", "Z dot"), SHAPES, "proved"),
    "mirrored by a macro": (rf"\scalebox{{\s}}[1]{{{BITS}}} = {BITS}", r"\def\s{-1}", "skipped"),
    "names in order": (named("cd") + "=" + named("cd"), "", "proved"),
    "names exchanged": (named("cd") + "=" + named("dc"), "", "skipped"),
    "names and wires exchanged": (named("cd") + "=" + named("dc", is_crossed=True), "", "skipped"),
    "Euler": (EULER, "", "skipped"),
    "free angles": (EULER, "% deczx: angle alpha_1, alpha_2, alpha_3", "refuted"),
    "line drawn twice": (f"{DOUBLED} = {WIRE}", "% deczx: lines on each other are one wire", "proved"),
    "own S": (S_SQUARED, r"Let $S = \begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix}$.", "skipped"),
    "own S in kets": (S_SQUARED, r"\[ S := \ket0\bra0 - \ket1\bra1 \] Then", "skipped"),
    "usual S": (S_SQUARED, r"Let $S = \begin{pmatrix} 1 & 0 \\ 0 & i \end{pmatrix}$.", "proved"),
    "another S": (S_SQUARED, r"Let $S = \begin{pmatrix} 1 & 0 & 1 & 1 \end{pmatrix}$.", "proved"),
}


@pytest.mark.parametrize("case", CASES)
def test_verdict(tmp_path, case):
    equation, before, verdict = CASES[case]
    assert list(run(tmp_path, equation, before).verdicts.values()) == [verdict]


@pytest.mark.parametrize("equation", [line(z("+"), z("+")) + "=" + Z, f"{DOUBLED} = {WIRE}"], ids=["label", "lines"])
def test_the_advised_line_settles_the_skip(tmp_path, equation):
    (skip,) = run(tmp_path, equation).json["skips"]
    write(tmp_path / "deczx.settings", skip["setting"])
    assert list(run(tmp_path, equation).verdicts.values()) == ["proved"]


def test_two_equations_with_little_room_between(tmp_path):
    first = row(z(r"\pi")) + text(2.75, 0, "=") + row(z(r"-\pi"), x=3.5)
    second = row(x(r"\pi"), x=7.25) + text(10, 0, "=") + row(x=10.75)
    found = deczx("prove", write(tmp_path / "a.tikz", picture(first + second)), "--json").verdicts
    assert list(found.values()) == ["proved", "refuted"]


def test_an_effect_and_a_state_are_one_diagram(tmp_path):
    def broken(at):
        wires = rf"\draw ({at},0) -- ({at + 1},0); \draw ({at + 2.75},0) -- ({at + 3.75},0);"
        return wires + text(at + 1, 0, "", "Z dot") + text(at + 2.75, 0, "", "X dot")

    body = broken(0) + text(4.5, 0, "=") + broken(5.25) + text(9.75, 0, "=") + broken(10.5)
    assert list(deczx("prove", write(tmp_path / "a.tikz", picture(body)), "--json").verdicts.values()) == ["proved"] * 2


def test_a_size_on_a_brace(tmp_path):
    def legs(label):
        spider = rf"\node[Z dot] (a) at (0,0) {{${label}$}}; \draw (a) -- (-1,1.5); \draw (a) -- (1,1.5);"
        return picture(spider + text(0, 1.25, "...") + text(0, 2.25, r"$\overbrace{\hspace{30pt}}^{\tiny{k}}$"))

    (found,) = run(tmp_path, legs(r"2\pi") + "=" + legs(""), "% deczx: upward").json["results"]
    assert found["verdict"] == "proved" and any("as k like parts" in note for note in found["notes"])
