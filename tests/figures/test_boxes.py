"""Boxes that are outlined, defined or unknown, the gates of a circuit, and sides that are written in a picture."""

import pytest

from .drawn import text
from .graphs import graph, results, row, sign, verdicts

FLIP, PHASE = r"X \pi", r"Z \pi"


def equation(left, right, shown="=", y=0):
    return row(*left, y=y) + sign(5, y, shown) + row(*right, x=6, y=y)


def outline(label, *corners, x=0):
    lines = zip(corners, (*corners[1:], corners[0]), strict=True)
    return "".join(rf"\draw ({a + x},{b}) -- ({c + x},{d});" for (a, b), (c, d) in lines) + text(x + 1, 0, f"${label}$")


def test_a_side_that_cannot_be_read_costs_only_its_own_links(tmp_path):
    chain = equation(["Z"], ["X"]) + sign(11) + row("Z ?", x=12) + sign(17) + row(x=18) + sign(23) + row(FLIP, x=24)
    assert verdicts(tmp_path, chain) == "proved skipped skipped refuted"


@pytest.mark.parametrize("offset", [-0.25, -0.1, 0.1, 0.25])
def test_a_sign_that_is_not_quite_level_with_its_row(tmp_path, offset):
    assert verdicts(tmp_path, row(FLIP, FLIP) + sign(5, offset) + row(x=6)) == "proved"


def test_a_table_of_rules(tmp_path):
    tall = graph("i - 0 2; j - 0 -2; a Z 1 0; o - 2 0", "i-a j-a a-o", -8)
    tall += sign(-5) + graph("i - 0 2; j - 0 -2; a Z 1 0; o - 2 0", "i-a j-a a-o", -4)
    assert verdicts(tmp_path, tall + equation(["Z"], [], y=1) + equation([FLIP], [], y=-1)) == "proved proved refuted"


@pytest.mark.parametrize("shown", [":=", r"\coloneqq", "="])
@pytest.mark.parametrize("first", [True, False])
def test_a_definition_reaches_the_other_files_of_a_run(tmp_path, shown, first):
    definition = equation(["box U"], [FLIP, PHASE], shown)
    uses = [equation([PHASE, "box U"], [FLIP]), equation([PHASE, "box U"], [PHASE])]
    found = verdicts(tmp_path, *([definition, *uses] if first else [*uses, definition]))
    assert found == ("defined proved refuted" if first else "proved refuted defined")


def test_definitions_nest_and_keep_the_order_of_their_wires(tmp_path):
    wires = "i - 0 1; j - 0 -1; o - 4 1; p - 4 -1;"

    def boxes(*names, x=0, y=0):
        nodes = (rf"\node[box, minimum height=3cm] at ({x + 1 + k},{y}) {{${name}$}};" for k, name in enumerate(names))
        return graph(wires, "i-o j-p", x, y) + "".join(nodes)

    def cnot(top, bottom, y=0):
        return graph(wires + f"a {top} 2 1; b {bottom} 2 -1", "i-o j-p a-b", 6, y)

    body = boxes("A") + sign(5, 0, ":=") + cnot("Z", "X")
    body += boxes("B", y=-6) + sign(5, -6, ":=") + boxes("A", "A", "A", x=6, y=-6)
    uses = [boxes("A", "A", "B") + sign(5) + cnot(*colours) for colours in ("ZX", "XZ")]
    assert verdicts(tmp_path, body, *uses) == "defined defined proved refuted"


def test_the_authors_definition_outweighs_the_usual_gate(tmp_path):
    own, use = equation(["box T"], [FLIP], ":="), equation(["box T", "box T"], [])
    assert verdicts(tmp_path, use) == "refuted"
    assert verdicts(tmp_path, own, use) == "defined proved"
    adjoint = equation([r"box T^\dagger"], [r"Z -\frac\pi4"])
    assert verdicts(tmp_path, own, adjoint) == "defined skipped"
    assert verdicts(tmp_path, equation(["box T"], [r"Z \frac\pi4"], ":="), adjoint) == "defined proved"
    assert verdicts(tmp_path, equation(["box T"], ["Z ?"], ":="), use) == "skipped skipped"
    assert verdicts(tmp_path, own, settings="let T = id") == "refuted"


def test_a_letter_that_is_used_again_is_not_refuted(tmp_path):
    first, second = equation(["box U"], [FLIP]), equation(["box U"], [PHASE])
    assert verdicts(tmp_path, first, second) == "defined skipped"
    assert verdicts(tmp_path, first, first) == "defined proved"
    assert verdicts(tmp_path, equation([], ["box U"])) == "skipped"


def test_what_holds_without_a_box_holds_for_every_box(tmp_path):
    (found,) = results(tmp_path, equation([FLIP, FLIP, "box U"], ["Z", "box U"]))
    assert found["verdict"] == "proved" and "any map in place of `U`" in found["notes"][0]
    for left, right in (([FLIP, "box U"], ["box U", FLIP]), (["Z", "box U"], ["Z", "box V"])):
        assert verdicts(tmp_path, equation(left, right)) == "skipped"
    assert verdicts(tmp_path, equation(["box U", "box V"], ["box V", "box U"])) == "skipped"


def test_a_mirrored_outline_is_another_box(tmp_path):
    def leaning(way, x):
        corners = (0.5, 0.5 + way / 2), (1.5, 0.5 - way / 2), (1.5, -0.6), (0.5, -0.6)
        wires = rf"\draw ({x - 1},-0.3) -- ({x + 0.5},-0.3); \draw ({x + 1.5},-0.3) -- ({x + 3},-0.3);"
        return outline("f", *((a, b + 0.4 * (b >= 0)) for a, b in corners), x=x) + wires

    dot = graph("z Z -0.5 -0.3", "")
    assert verdicts(tmp_path, dot + leaning(-1, 0) + sign(4) + leaning(-1, 6)) == "proved"
    assert verdicts(tmp_path, dot + leaning(-1, 0) + sign(4) + leaning(1, 6)) == "skipped"


@pytest.mark.parametrize(
    ("written", "verdict"),
    [
        (r"|1\rangle", "proved"),
        (r"|0\rangle", "refuted"),
        (r"\begin{pmatrix} 0 \\ 1 \end{pmatrix} = X|0\rangle", "proved proved"),
        (r"X|0\rangle = |+\rangle", "proved refuted"),
    ],
)
def test_a_triangle_and_a_written_side(tmp_path, written, verdict):
    ket = outline("1", (0, 0), (1.5, 1), (1.5, -1)) + r"\draw (1.5,0) -- (3,0);"
    assert verdicts(tmp_path, ket + sign(4) + text(7, 0, f"${written}$")) == verdict


def test_a_complex_factor_in_front_of_a_diagram(tmp_path):
    euler = [r"Z \frac\pi2", r"X \frac\pi2", r"Z \frac\pi2"]
    for factor, verdict in ((r"e^{-i\pi/4}", "proved"), (r"e^{i\pi/4}", "refuted")):
        body = row("H") + sign(5) + text(6.2, 0, f"${factor}$") + row(*euler, x=7)
        assert verdicts(tmp_path, body, settings="scalars are exact") == verdict


def circuit(*columns):
    """Each column has a letter for each wire: a control, an open control, a target, a box, or nothing."""
    styles, nodes, edges = {"c": "ctrl", "o": "open", "t": "targ"}, "", ""
    boxes = {"h": "H", "s": "S", "y": "Y", "r": r"R_z(\pi)", "p": r"P(\pi)", "u": "U"}
    for wire in range(len(columns[0])):
        nodes += f"i{wire} - 0 {-wire}; o{wire} - {len(columns) + 1} {-wire};"
        edges += f" i{wire}-o{wire}"
    for x, column in enumerate(columns, 1):
        used = [wire for wire, letter in enumerate(column) if letter != "."]
        for wire in used:
            nodes += f"g{x}w{wire} {styles.get(column[wire], 'box')} {x} {-wire} {boxes.get(column[wire], '')};"
        edges += "".join(f" g{x}w{a}-g{x}w{b}" for a, b in zip(used, used[1:], strict=False))
    return graph(nodes, edges) + sign(len(columns) + 2, -1)


def matrix(image, sign_of=lambda k: "1"):
    rows = ("&".join(sign_of(k) if image(k) == j else "0" for k in range(8)) for j in range(8))
    return text(12, -1, r"$\begin{pmatrix}" + r"\\".join(rows) + r"\end{pmatrix}$")


@pytest.mark.parametrize(
    ("columns", "value"),
    [
        (["c.t"], matrix(lambda k: k ^ (k >> 2))),
        (["cct"], matrix(lambda k: k ^ (k >= 6))),
        (["cto"], matrix(lambda k: k ^ 2 * (k & 5 == 4))),
        (["tct"], matrix(lambda k: k ^ 5 * (k >> 1 & 1))),
        (["ccc"], matrix(lambda k: k, lambda k: "-1" if k == 7 else "1")),
        (["c.s"], matrix(lambda k: k, lambda k: "i" if k & 5 == 5 else "1")),
        (["osc"], matrix(lambda k: k, lambda k: "i" if k == 3 else "1")),
        (["ycc"], matrix(lambda k: k ^ 4 * (k & 3 == 3), lambda k: {3: "i", 7: "-i"}.get(k, "1"))),
        (["sct"], matrix(lambda k: k ^ (k >> 1 & 1), lambda k: "i" if k >= 6 else "1")),
        ([".ch", ".ct", ".ch"], matrix(lambda k: k, lambda k: "-1" if k & 3 == 3 else "1")),
        (["cc.", "..t"], matrix(lambda k: k ^ 1, lambda k: "-1" if k >= 6 else "1")),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_circuit_has_exactly_its_matrix(tmp_path, columns, value):
    settings = "style open = anticontrol\nscalars are exact\nkets start at the first wire"
    other = circuit("ct.") + value
    assert verdicts(tmp_path, circuit(*columns) + value, other, settings=settings) == "proved refuted"


@pytest.mark.parametrize("column", ["c..", "tt.", "ts.", "ss."])
def test_a_gate_needs_a_control_and_something_to_control(tmp_path, column):
    assert verdicts(tmp_path, circuit(column) + matrix(lambda k: k)) == "skipped"


def test_a_control_shows_the_global_phase_of_its_box(tmp_path):
    sign_on_ones = matrix(lambda k: k, lambda k: "-1" if k >= 6 else "1")
    bodies = [circuit(column) + sign_on_ones for column in ("cp.", "cr.", "cs.", "cu.")]
    assert verdicts(tmp_path, *bodies, settings="let U = zspider(1, 1, pi)") == "proved skipped refuted skipped"


def test_a_small_square_with_the_name_of_a_gate(tmp_path):
    assert verdicts(tmp_path, equation(["H S", "H S"], [PHASE]), equation(["H X"], [PHASE])) == "proved refuted"


def test_a_defined_letter_is_no_part_of_a_word(tmp_path):
    assert verdicts(tmp_path, equation(["box T"], ["H"], ":="), equation(["box NOT"], [FLIP])) == "defined proved"


def test_ends_that_are_level_are_ordered_by_their_wires_and_never_refuted(tmp_path):
    def pair(upper, lower, x=0, gap=0):
        return graph(f"a {upper} 0 1; b {lower} 0 -1; o - 2 {gap}; p - 3 {-gap}", "a-o b-p", x)

    same, swapped = (pair("Z", "X") + sign(4) + pair(*colours, x=5, gap=1) for colours in ("ZX", "XZ"))
    definition = graph("e box 0 0 E; o - 2 1; p - 2 -1", "e-o e-p") + sign(4, 0, ":=") + pair("Z", "X", x=5)
    assert verdicts(tmp_path, same, swapped, definition) == "proved skipped skipped"


def test_an_h_box_has_any_number_of_edges(tmp_path):
    conjunction = graph("i - 0 1; j - 0 -1; h H 1 0; k H 2 0; o - 3 0", "i-h j-h h-k k-o")
    table = r"$\begin{pmatrix} 1&1&1&0 \\ 0&0&0&1 \end{pmatrix}$"
    assert verdicts(tmp_path, conjunction + sign(4) + text(7, 0, table)) == "proved"
    crossing = graph("i - 0 1; j - 0 -1; o - 2 1; p - 2 -1; h H 1 0", "i-p j-o")
    assert verdicts(tmp_path, crossing + sign(4) + text(7, 0, r"$I \otimes I$")) == "skipped"


def test_the_author_says_what_is_only_a_remark(tmp_path):
    numbered = row().replace("\\draw", r"\node[Z dot, label={above:7}] at (2,0) {}; \draw") + sign(5) + row(x=6)
    named = equation(["Z"], []) + text(2, 0.5, "$u$")
    bold = equation(["Z"], []).replace("\\draw ", r"\draw[line width=2pt] ", 1)
    thick = bold.replace("line width=2pt", "ultra thick")
    lines = "labels are captions\nbold lines are emphasis"
    assert verdicts(tmp_path, numbered, named, bold, thick, settings=lines) == "proved proved proved proved"
    assert verdicts(tmp_path, numbered, named, bold, thick) == "skipped skipped skipped skipped"
