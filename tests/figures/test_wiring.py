"""What a single picture is read as, and which pictures are refused."""

import pytest

from deczx_proofs.exact.errors import InputError

from .drawn import flip, read, same_diagram, text, typed

COPY = r"\node[dvert] (g) at (0,0) {}; \draw (-1,0) -- (g);"
FLIP = "red(1, 1, p)"

READINGS = {
    "two spiders laid on one wire": (
        r"\draw (3,0) -- (-3,0); \node[drouge] at (1,0) {$q$}; \node[dvert] at (-1,0) {$\mu$};",
        "green(1, 1, mu) ; red(1, 1, q)",
    ),
    "laid on a crossing": (r"\draw (-1,1) -- (1,-1) (-1,-1) -- (1,1); \node[dvert] at (0,0) {};", "green(2, 2)"),
    "laid on a curve": (
        r"\draw (0,0) to[out=0,in=180] (4,2); \node[drouge] at (2,1) {$p$};",
        FLIP,
    ),
    "a bend misses the spider on its chord": (
        r"\draw (0,0) to[bend left=45] (4,0); \node[dvert] at (2,0) {};",
        "id * green(0, 0)",
    ),
    "laid on the top of a bend": (r"\draw (0,0) to[bend left=30] (4,0); \node[drouge] at (2,.6) {$p$};", FLIP),
    "laid on a junction": (
        r"\node[none] (j) at (0,0) {}; \node[drouge] at (0,0) {$p$}; \draw (-1,0) to (j.center) to (1,0);",
        FLIP,
    ),
    "laid on an end": (r"\draw (0,0) -- (1,0); \node[drouge] at (0,0) {$p$};", "red(0, 1, p)"),
    "a control wire through a third spider": (
        r"\foreach \y in {0,1,2} {\draw (-1,\y) -- (1,\y);} \node[dvert] (a) at (0,2) {}; \node[dvert] at (0,1) {};"
        r"\node[drouge] (b) at (0,0) {}; \draw (a) -- (b);",
        "graph { in a, b, c; out x, y, z; g = green; h = green; r = red; a -- g -- x; b -- h -- y; c -- r -- z;"
        " g -- h -- r }",
    ),
    "a crossing does not join": (r"\draw (0,0) -- (2,1); \draw (0,1) -- (2,0);", "swap"),
    "a crossing at two waypoints": (r"\draw (0,0) -- (1,1) -- (2,2); \draw (0,2) -- (1,1) -- (2,0);", "swap"),
    "a crossing at one waypoint": (r"\draw (0,0) -- (1,1) -- (2,2); \draw (0,2) -- (2,0);", "swap"),
    "ends that meet in other units": (r"\draw (0,0) -- (1cm,0); \draw (28.45pt,0) -- (20mm,0);", "id"),
    "copies of one spider": (
        r"\node[dvert] (a) at (0,0) {$\mu$}; \node[dvert] (b) at (0,0) {$\mu$};"
        r"\draw (-1,0) -- (a); \draw (b) -- (1,0);",
        "green(1, 1, mu)",
    ),
    "cup by a bend": (r"\draw[bend right=90, looseness=1.5] (0,1) to (0,0);", "cup"),
    "cap by a bend": (r"\draw (0,1) to[bend left=90] (0,0);", "cap"),
    "cap by an arc": (r"\draw (0,1) -- (1,1) arc (90:-90:.5) -- (0,0);", "cap"),
    "cup by an arc with keys": (r"\draw (0,1) arc[start angle=90, delta angle=180, radius=5mm];", "cup"),
    "cup by controls": (r"\draw (0,1) .. controls +(-1,0) and +(-1,0) .. (0,0);", "cup"),
    "snake": (r"\draw (0,2) -- (2,2) to[out=0,in=0] (2,1) -- (1,1) to[out=180,in=180] (1,0) -- (3,0);", "id"),
    "circle": (r"\draw (0,0) circle (.5);", "scalar(2)"),
    "loop through two points": (r"\draw (0,0) to[bend left=90] (1,0) to[bend left=90] (0,0);", "scalar(2)"),
    "self-loop as TikZiT writes it": (
        COPY + r"\draw [in=135, out=45, loop] (g) to ();",
        "graph { in a; g = green; a -- g -- g }",
    ),
    "a loop that only touches its spider": (
        COPY + r"\draw (0,0) .. controls (1,1) and (1,-1) .. (0,0);",
        "graph { in a; g = green; a -- g -- g }",
    ),
    "a scope's colours draw nothing": (
        r"\begin{scope}[dgrey, draw=gray, fill=red]" + flip(0) + r"\path (0,1) -- (1,1); \end{scope}",
        FLIP,
    ),
    "two self-loops": (
        COPY + r"\path (g) edge[loop above] (g) edge[loop below] ();",
        "graph { in a; g = green; a -- g -- g -- g }",
    ),
    "parallel edges": (
        COPY + r"\node[drouge] (r) at (1,0) {}; \draw (g) to[bend left] (r) to[bend left] (g) -- (r) -- ++(1,0);",
        "green(1, 3) ; red(3, 1)",
    ),
    "corners": (COPY + r"\draw (g) |- (1,1); \draw (g) |- (1,-1);", "green(1, 2)"),
    "anchors": (COPY + r"\draw (g.north east) -- (1,1); \draw (g.-45) -- (1,-1);", "green(1, 2)"),
    "nodes on a path": (
        r"\draw (0,0) -- node[dvert, pos=.25] {$\mu$} (4,0) node[drouge, near end] {$p$} node[dvert] {};",
        "green(1, 1, mu) ; red(1, 1, p) ; green(1, 0)",
    ),
    "calc and coordinates": (
        r"\coordinate (a) at (0,0); \coordinate (b) at (60:4);"
        r"\draw (a) -- (b); \node[drouge] at ($(a)!.5!(b)$) {$p$};",
        FLIP,
    ),
    "positioning": (
        r"\node[dvert] (g) {}; \node[drouge, right=of g] (r) {$p$}; \node[right of=r] (o) {}; \draw (g) -- (r) -- (o);",
        "green(0, 1) ; red(1, 1, p)",
    ),
    "a node's own shift is not scaled": (
        r"\begin{scope}[scale=2] \draw (-1,.5) -- (1,.5); \node[drouge, shift={(0,1)}] {$p$}; \end{scope}",
        FLIP,
    ),
    "a shifted scope": (flip(0) + r"\begin{scope}[yshift=1cm]" + flip(0, label="q") + r"\end{scope}", "red(1,1,q) * D"),
    "a mirrored scope": (r"\begin{scope}[xscale=-1]" + COPY + r"\end{scope}", "green(0, 1)"),
    "a turned scope": (r"\begin{scope}[rotate=90] \draw (0,0) to[out=90,in=90] (1,0); \end{scope}", "cup"),
    "a loop with arithmetic": (
        r"\def\gap{1.5} \draw (0,0) -- (4*\gap,0); \foreach \i in {1,...,3} \node[drouge] at (\i*\gap,0) {$1/\i$};",
        "red(1, 1, 1) ; red(1, 1, 1/2) ; red(1, 1, 1/3)",
    ),
    "paths that are not drawn": (flip(0) + r"\path (0,1) -- (1,1); \useasboundingbox (0,0) rectangle (1,1);", FLIP),
    "quoted label": (r'\node[drouge, "$p$"] (r) {}; \draw (-1,0) -- (r) -- (1,0);', FLIP),
    "label with options": (flip(0, label="", style="drouge, label={[red]-90:{$p$}}"), FLIP),
    "a declared word as a label": (flip(0, label="", style=r"dvert, label=$\text{mu}$"), "green(1, 1, mu)"),
    "a word as a label": (flip(0, style="drouge, label=below:noise"), FLIP),
    "scalars": (flip(0) + text(-2, 0, "$2$", "scalar") + text(0, 2, r"$\mu$", "scalar"), "scalar(2) * scalar(mu) * D"),
    "a factor as bare text": (flip(0) + text(-2, 0, r"$\frac{1}{2}\cdot$"), "scalar(1/2) * D"),
    "captions": (
        flip(0) + text(0, -1, "a noisy wire") + text(-2, 0, "(a)") + text(0, 1.5, "$N_1$") + text(3, 0, "$p < 1$"),
        FLIP,
    ),
    "names of wires": (r"\node (a) at (-1,0) {$x$}; \node (b) at (1,0) {out}; \draw (a) -- (b);", "id"),
    "a dashed square": (r"\draw[dashed] (0,0) rectangle (1,1);", "empty"),
    "a dashed frame": (flip(0) + r"\draw[dashed, gray] (-.5,-.5) rectangle (.5,.5);", FLIP),
    "a highlight": (flip(0) + r"\fill[caption, yellow] (-.5,-.5) rectangle (.5,.5);", FLIP),
    "box laid on a wire": (flip(0, label="D", style="box"), FLIP),
    "box with edges to its centre": (
        r"\node[box] (b) {cnot}; \draw (-2,-1) to[out=0,in=180] (b) (-2,1) to[out=0,in=180] (b);"
        r"\node[dvert] (g) at (2,1) {}; \draw (g) -- (b) -- (2,-1);",
        "cnot ; green(1, 0) * id",
    ),
    "tall box over two wires": (
        r"\draw (-1,.5) -- (1,.5) (-1,-.5) -- (1,-.5); \node[draw, minimum height=15mm] {$\mathrm{cnot}$};",
        "cnot",
    ),
    "box with anchors": (
        r"\node[box] (b) {$cnot$}; \draw (b.150) -- +(-1,0) (b.210) -- +(-1,0);"
        r"\draw (b.north east) -- (1,-1) ([yshift=-2mm]b.east) -- (1,1);",
        "cnot ; swap",
    ),
    "two boxes in a ring": (
        r"\node[box] (a) {$D$}; \node[box] (b) at (2,0) {$D$};"
        r"\draw (a) -- (b) to[out=0,in=0] (2,2) -- (0,2) to[out=180,in=180] (a);",
        "cup ; (D ; D) * id ; cap",
    ),
}


@pytest.mark.parametrize("name", READINGS)
def test_reading(tmp_path, name):
    body, expected = READINGS[name]
    (diagram,) = read(tmp_path, body).diagrams
    assert same_diagram(diagram, typed(expected)), diagram.wiring


REFUSALS = {
    "fork": (r"\coordinate (f) at (0,0); \draw (-1,0) -- (f) -- (1,1) (f) -- (1,-1);", r"node \(f\).*forks"),
    "four lines at one point": (
        r"\coordinate (f) at (0,0); \draw (-1,1) -- (f) -- (1,-1) (-1,-1) -- (f) -- (1,1);",
        r"node \(f\).*forks",
    ),
    "cup and cap that touch": (r"\draw (-1,1) -- (0,0) -- (-1,-1) (1,1) -- (0,0) -- (1,-1);", "forks"),
    "end on a wire": (r"\draw (-1,0) -- (1,0) (0,0) -- (1,1);", r"point at \(0,0\).*forks"),
    "end on its own wire": (r"\draw (-2,0) -- (2,0) -- (2,1) -- (0,0);", "forks"),
    "wire along another": (COPY + r"\draw (g) -- (2,0); \draw (g) -- (1,0) -- (2,1);", "forks"),
    "ends that almost meet": (r"\draw (0,0) -- (1,0) (1.1,0) -- (2,0);", "almost meets"),
    "spider almost on a wire": (r"\draw (-1,0) -- (1,0); \node[dvert] (s) at (0,.125) {};", r"node \(s\).*within 0.12"),
    "spider a grid step off": (r"\draw (-1,0) -- (1,0); \node[dvert] (s) at (0,.25) {};", r"node \(s\).*within 0.25"),
    "wire that stops short": (r"\draw (-1,0) -- (-.15,0); \node[dvert] (s) at (0,0) {};", r"node \(s\).*within"),
    "wire that overshoots": (r"\draw (-1,0) -- (.15,0); \node[dvert] (s) at (0,0) {};", r"node \(s\).*within"),
    "an edge drawn twice": (COPY + r"\node[drouge] (r) at (1,0) {}; \draw (g) -- (r) (r) -- (g);", "show as one"),
    "an edge under a laid spider": (COPY + r"\draw (-1,0) -- (1,0);", "show as one"),
    "a loop of no length": (COPY + r"\draw (g) to (g);", r"node \(g\).*no length"),
    "spider under another": (COPY + r"\node[drouge] (r) at (0,0) {};", r"node \(r\).*overlaps node \(g\)"),
    "vertical end": (COPY + r"\draw (g) -- (0,1);", "vertically.*--upward"),
    "ends at one height": (flip(0) + flip(3), "order is unclear"),
    "ellipsis": (flip(0) + r"\node (d) at (0,1) {$\cdots$};", r"node \(d\).*ellipsis"),
    "typed ellipsis": (flip(0) + r"\node[rotate=90] (d) at (0,1) {...};", r"node \(d\).*ellipsis"),
    "ellipsis in a label": (flip(0, style=r"drouge, label=$\vdots$"), "ellipsis"),
    "dotted line": (flip(0) + r"\draw[dotted] (0,1) -- (0,2);", "dashed or dotted"),
    "dashed edge": (COPY + r"\draw[dashed, blue] (g) -- (1,0);", "Hadamard edge"),
    "arrow": (r"\draw[->] (0,0) -- (1,0);", "arrow tip"),
    "frame": (flip(0) + r"\draw (-2,-1) rectangle (2,1);", "frame"),
    "spider drawn as a disc": (r"\draw (-1,0) -- (1,0); \fill[green] (0,0) circle (2pt);", "filled shape"),
    "white line": (flip(0) + r"\draw[white] (0,1) -- (0,-1);", "white line"),
    "invisible node": (flip(0, style="drouge, opacity=0"), "may hide"),
    "unknown option": (flip(0, style="drouge, fit=(a)"), "option `fit` is not understood"),
    "unknown transform": (r"\begin{scope}[xslant=1]" + COPY + r"\end{scope}", "`xslant` is not understood"),
    "unknown command": (flip(0) + r"\clip (0,0) circle (1);", r"`\\clip` is not understood"),
    "unknown operation": (r"\draw (0,0) sin (1,1);", "`sin.*not understood"),
    "unknown node": (r"\draw (0,0) -- (nowhere);", "no node is called `nowhere`"),
    "unknown line style": (r"\draw[style=wavy] (0,0) -- (1,0);", "style `wavy` is unknown"),
    "register": (flip(0, style="svert"), "register"),
    "unreadable label": (r"\node[dvert] (s) {$\cos\mu$};", r"node \(s\): the label .*cannot be read"),
    "undeclared name": (r"\node[dvert] (s) {$\lambda$};", r"node \(s\): `lambda`.*not declared.*weight lambda"),
    "solid blue edge": (COPY + r"\draw[blue] (g) -- (1,0);", "may be a Hadamard edge"),
    "a circle on a wire": (r"\draw (0,0) -- (2,0); \draw (1,0) circle (4pt);", "a box or a ⊕"),
    "two numbers as a factor": (flip(0) + text(-2, 0, r"$2\;3$"), "not a sign, a number or a caption"),
    "a repetition": (flip(0) + text(0, 1, "$n$ times"), "repeat it"),
    "a factor with a word": (flip(0) + text(-2, 0, r"$\frac12\text{Tr}$"), "multiply it"),
    "a sum with words": (flip(0) + text(2, 0, "$+$ other terms"), "add to the diagram"),
    "a parameter with a word": (flip(0, label="", style="drouge, label={$p$ (noise)}"), "mixes words"),
    "a parameter like a tag": (flip(0, label="", style="dvert, label=$(3)$"), "a parameter or a tag"),
    "a bold parameter": (flip(0, label=r"\mathbf{p}"), "may be a vector"),
    "only text": (text(0, 0, "some state"), "only text"),
    "two labels": (flip(0, style="drouge, label=$q$"), "two labels"),
    "number over a spider": (flip(0, label="") + text(0, 0.5, "$p$"), "may be a factor, or belong to a spider"),
    "number over a wire": (flip(0) + text(0.9, 0.3, "$3$"), "may be a factor"),
    "bit beside an end": (flip(0) + text(-1.5, 0, "$1$"), "may be a factor"),
    "ket beside an end": (flip(0) + text(-1.5, 0, r"$\ket{\psi}$"), "is not bound"),
    "sum of diagrams": (flip(0) + text(2, 0, "$+$") + flip(4, 1), "not a sign"),
    "text on a wire": (r"\draw (-1,0) -- (1,0);" + text(0, 0, "NOT"), "lies on the diagram"),
    "scalar on a wire": (flip(0, style="scalar"), "`scalar` has 0 wires"),
    "unbound box": (flip(0, label="U", style="box"), "not bound.*let U"),
    "box of another size": (flip(0, label="cnot", style="box"), "has 4 wires, but 2"),
    "box of another type": (
        r"\node[box] (b) {$D$}; \draw (1,1) -- (b) -- (1,-1);",
        "is 1 -> 1, but is drawn as 0 -> 2",
    ),
    "inverse of a box": (flip(0, label="D^{-1}", style="box"), "is not read"),
    "two calculi": (flip(0) + flip(0, 1, "", "hadamard"), "quantum ZX.*decohered spider"),
    "curved wires to a word": (
        r"\node (n) {NOT}; \draw (-2,1) to[out=0,in=180] (n) (n.east) -- (2,-1);",
        r"node \(n\).*lies on the diagram",
    ),
    "a sum sign": (flip(0) + text(-2, 0, r"$\sum_{i=1}^n$"), "not a sign"),
    "an arrow with words": (flip(0) + text(2, 0, r"$\xrightarrow{\text{fuse}}$") + flip(4, 1), "not a sign"),
    "a turned sign": (flip(0) + text(2, 0, r"\rotatebox[origin=c]{90}{$=$}") + flip(4), "not one column"),
    "a word between diagrams": (flip(0) + text(2, 0.5, "becomes") + flip(4, 1), "between two diagrams"),
    "two tagged diagrams": (flip(0) + text(-2, 0, "(a)") + flip(0, -2) + text(-2, -2, "(b)"), "tags two diagrams"),
    "an ellipsis of the author's": (r"\def\bdots{\tikz\node{.};}" + flip(0) + text(0, 1, r"\bdots"), "ellipsis"),
    "spider with no fill": (flip(0, style="drouge, fill=none"), "filled with `none`"),
    "missing semicolon": (r"\draw (0,0) -- (1,0) \draw (0,1) -- (1,1);", "end the path with `;`"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusal(tmp_path, name):
    body, cause = REFUSALS[name]
    with pytest.raises(InputError, match=rf"figure\.tikz:2:\d+: .*{cause}"):
        read(tmp_path, body)


def test_upward_figures_are_ordered_from_the_left(tmp_path):
    body = r"\draw (0,0) -- (0,2) (1,0) -- (1,1); \node[drouge] at (0,1) {$p$}; \node[dvert] at (1,1) {};"
    expected = typed("D * green(1, 0)")
    assert same_diagram(read(tmp_path, body, upward=True).diagrams[0], expected)
    assert same_diagram(read(tmp_path, body, before="% deczx: upward\n").diagrams[0], expected)
    with pytest.raises(InputError, match="sideways"):
        read(tmp_path, flip(0), upward=True)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("[scale=0.5, baseline=(current bounding box.center)]", "D * red(1, 1, q)"),
        ("[scale=0.1, transform shape]", "D * red(1, 1, q)"),
        ("[x=1em, y=1em, thick]", "D * red(1, 1, q)"),
        ("[y=-1cm]", "red(1, 1, q) * D"),
        ("[rotate=180]", "red(1, 1, q) * D"),
    ],
)
def test_options_of_the_picture(tmp_path, options, expected):
    figure = read(tmp_path, flip(0, 1) + flip(0, 0, "q"), picture_options=options)
    assert same_diagram(figure.diagrams[0], typed(expected))


def test_a_spider_moved_off_a_wire_is_refused_between_its_two_readings(tmp_path):
    outcomes = []
    for step in range(20):
        try:
            figure = read(tmp_path, rf"\draw (-1,0) -- (1,0); \node[dvert] at (0,{step / 50}) {{}};")
            outcomes.append(len(figure.diagrams[0].wiring.edges))
        except InputError:
            outcomes.append("refused")
    assert list(dict.fromkeys(outcomes)) == [2, "refused", 1]
    assert outcomes.count("refused") >= 5


def test_what_stands_outside_the_picture_is_not_ignored(tmp_path):
    standalone = "\\documentclass[tikz]{standalone}\n\\usepackage{tikzit}\n\\begin{document}\n"
    assert same_diagram(read(tmp_path, flip(0), before=standalone).diagrams[0], typed("D"))
    for before in (r"\reflectbox{", r"$\frac12$", "\\begin{tikzpicture}\\end{tikzpicture}"):
        with pytest.raises(InputError, match="outside the picture|exactly one"):
            read(tmp_path, flip(0), before=before)
