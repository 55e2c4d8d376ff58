"""Gates, kets, matrices and factors that are written as text, against matrices that numpy makes."""

import random
from fractions import Fraction
from functools import reduce
from itertools import combinations

import numpy as np
import pytest

from deczx_proofs.evaluation.number import as_complex
from deczx_proofs.evaluation.pure import pure_tensors
from deczx_proofs.evaluation.spelling import spell
from deczx_proofs.evaluation.values import Values
from deczx_proofs.exact.budget import Budget
from deczx_proofs.exact.errors import InputError, Location
from deczx_proofs.formats.dzx import Scope
from deczx_proofs.formats.tikz.dirac import Unbound, read_written

from ..interface.command import deczx, write
from .drawn import picture

ALPHA, P = 0.7, 0.3
POINT = {"alpha": ALPHA, "p": P, "a": 1, "b": 0, "pi": np.pi, "e": np.e, "i": 1j}
R2 = 2**0.5
ID, X, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.diag([1, -1])
Y, H, S, T = np.array([[0, -1j], [1j, 0]]), (X + Z) / R2, np.diag([1, 1j]), np.diag([1, (1 + 1j) / R2])
K0, K1 = np.array([[1], [0]]), np.array([[0], [1]])
PLUS, MINUS, PLUS_I = (K0 + K1) / R2, (K0 - K1) / R2, (K0 + 1j * K1) / R2
CNOT = np.eye(4)[[0, 1, 3, 2]]
E = np.exp(1j * ALPHA)


def kron(*matrices):
    return reduce(np.kron, matrices)


def turn(pauli, angle):
    return np.cos(angle / 2) * np.eye(len(pauli)) - 1j * np.sin(angle / 2) * pauli


def read(text):
    scope = Scope()
    scope.run("prob p  let U = zspider(1, 2, pi/2)", "test")
    return read_written(text, Location("test", 1, 1), scope)


def number(text):
    functions = {"sqrt": np.sqrt, "cos": np.cos, "sin": np.sin}
    return eval(str(text).replace("^", "**"), POINT | functions)


def matrix_of(diagram):
    values = Values(Values.symbolic(["alpha", "p"]).values | {"a": as_complex(1), "b": as_complex(0)})
    (tensor,) = pure_tensors([diagram], values, Budget())
    wires = diagram.inputs + diagram.outputs
    array = np.full((2,) * wires, number(spell(tensor.scale)), complex)
    for block in tensor.blocks:
        part = np.zeros([2 if leg in block.legs else 1 for leg in range(wires)], complex)
        for bits, value in block.entries():
            at = dict(zip(block.legs, bits, strict=True))
            part[tuple(at.get(leg, 0) for leg in range(wires))] = number(spell(value))
        array = array * part
    return array.reshape(2**diagram.inputs, 2**diagram.outputs).T


MEANINGS = {
    **{"I": ID, "X": X, "Y": Y, "Z": Z, "H": H, "S": S, "T": T, r"\mathbb{1}": ID, r"\textbf{\textsf{NOT}}": X},
    **{"CNOT": CNOT, "CZ": np.diag([1, 1, 1, -1]), r"\mathrm{SWAP}": np.eye(4)[[0, 2, 1, 3]]},
    **{"CCZ": np.diag([1] * 7 + [-1]), "Toffoli": np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]},
    **{r"T^\dagger": T.conj(), r"S^{-1}": S.conj(), "Y^T": -Y, "Y^*": -Y, "T^2": S, "Z^{1/2}": S, "X^a Z^b": X},
    **{r"\sqrt{X}": H @ S @ H, "HSH": H @ S @ H, "iXZ": Y, r"S \circ H": S @ H, r"(SH)^\dagger": H @ S.conj()},
    **{r"Z(\alpha)": np.diag([1, E]), r"Z_\alpha": np.diag([1, E]), r"X_{\frac{\pi}{2}}": H @ S @ H, r"P(\pi/4)": T},
    **{r"R_z(\alpha)": turn(Z, ALPHA), r"R_{X}(-\alpha)": turn(X, -ALPHA), r"RY(\alpha)": turn(Y, ALPHA)},
    r"e^{-i\frac{\alpha}{2} Z \otimes X}": turn(kron(Z, X), ALPHA),
    r"\exp(i\pi Y/4)": turn(Y, -np.pi / 2),
    **{r"|0\rangle": K0, r"\ket{\,1\,}": K1, "|+>": PLUS, r"\bra{-}": MINUS.T, r"\langle{+i}|": PLUS_I.conj().T},
    r"\left|-i\right\rangle": PLUS_I.conj(),
    r"\ket{01+}": kron(K0, K1, PLUS),
    r"\ket{ab}": kron(K1, K0),
    r"\ket{b, a \oplus b, 1 \oplus a}": kron(K0, K1, K0),
    r"\ket0\ket1": kron(K0, K1),
    r"\bra0\bra1": kron(K0, K1).T,
    r"\ket{0}\ket{1}\bra{+}\bra{1}": kron(K0, K1) @ kron(PLUS, K1).T,
    r"CNOT \ket{1}\ket{0}": kron(K1, K1),
    r"\ket{+}^{\otimes 3}": kron(PLUS, PLUS, PLUS),
    r"H \otimes XZ": kron(H, X @ Z),
    r"X(\ket0 - 2\ket1)": K1 - 2 * K0,
    r"\ketbra{0}{1}": K0 @ K1.T,
    r"|0\rangle\langle 0| \otimes I + |1\rangle\langle 1| \otimes X": CNOT,
    r"\frac{1}{\sqrt2}(|000\rangle - |111\rangle)": (kron(K0, K0, K0) - kron(K1, K1, K1)) / R2,
    r"\frac{\ket0 + e^{i\alpha}\ket1}{\sqrt{2}}": (K0 + E * K1) / R2,
    r"1/\sqrt2 \ket0 + (-1)^a \ket1 + i^a \ket+": K0 / R2 - K1 + 1j * PLUS,
    r"\cos\frac\alpha2 \ket0 + i\sin(\alpha/2)\ket1": np.cos(ALPHA / 2) * K0 + 1j * np.sin(ALPHA / 2) * K1,
    r"\sqrt{1-p}\ket0 + \sqrt p\ket1": (1 - P) ** 0.5 * K0 + P**0.5 * K1,
    r"\begin{pmatrix} 1 & -2 \\ 0.5 i & 1 + e^{-i\alpha} \end{pmatrix}": np.array([[1, -2], [0.5j, 1 + 1 / E]]),
    r"\left(\begin{array}{cccc} 1 & 2 & 0 & 3 \\ 4 & 0 & 0 & 5 \\ \end{array}\right)": [[1, 2, 0, 3], [4, 0, 0, 5]],
    r"\begin{bmatrix}1 & \texttt{-}1\end{bmatrix}\;\frac12\begin{bmatrix}1\\ i\end{bmatrix}": [[(1 - 1j) / 2]],
    **{r"\langle 1|-\rangle": [[-1 / R2]], r"\braket{+}{i}": [[(1 + 1j) / 2]], r"\braket{1|Y|0}": [[1j]]},
    **{r"e^{i\alpha}/\sqrt2": [[E / R2]], r"e^{-\frac{i \pi}{4}}": [[(1 - 1j) / R2]], "-2": [[-2]], "0": [[0]]},
    r"\frac{1}{1-\sqrt2}": [[1 / (1 - R2)]],
    r"\frac1{\sqrt2} \sum_{x,y} (-1)^{xy} \ket x \bra y": H,
    r"\sum_{i=0}^1 \ket{ii} + \ket{01}": [[1], [1], [0], [1]],
    r"\sum_{x \in \{0,1\}} \sum_y e^{i \pi x y} \ketbra{x, x \oplus y}{x y}": CNOT @ np.diag([1, 1, 1, -1]),
    r"\sigma_y": Y,
    **{r"Z^\dagger(\alpha)": np.diag([1, 1 / E]), r"Z^2_\alpha": np.diag([1, E**2]), "X^a (-1)^a": -X},
    **{r"R_x^\dagger(\alpha)": turn(X, -ALPHA), r"R^T_y(\alpha)": turn(Y, -ALPHA)},
    r"2 \cdot X \otimes Z": 2 * kron(X, Z),
    "U": kron(K0, K0) @ K0.T + 1j * kron(K1, K1) @ K1.T,
    r"U^\dagger U": ID,
}


@pytest.mark.parametrize("text", MEANINGS)
def test_the_diagram_is_the_matrix_with_its_phase(text):
    operator = read(text).operator
    assert np.allclose(matrix_of(operator.diagram()), MEANINGS[text])
    if "U" not in text:
        rows = [[sum(number(m) * np.exp(1j * number(a)) for m, a in cell) for cell in row] for row in operator.rows()]
        assert np.allclose(rows, MEANINGS[text])


@pytest.mark.parametrize(
    "text",
    [
        *(r"\ket0 + \bra0", r"X + 1", r"H \ket{00}", r"\ket{0\dots0}", r"\ket{2}", r"\ket{a+b}", r"|0", "X -", ""),
        *(r"Z^\alpha/", "Z(1)", r"R_z(90)", r"e^{\alpha}", r"e^{i + \alpha}", r"e^{i\alpha X + Z}", r"S(\alpha)"),
        *(r"2\frac12", r"1/2 p", r"\cos\alpha/2", r"\sqrt{-1}", r"\frac10", r"\pi", r"X \otimes Y \circ Z", "U + U"),
        *(r"\begin{pmatrix}1&0&0\end{pmatrix}", r"\begin{vmatrix}1&0\\0&1\end{vmatrix}", r"\mathcal{H}", r"U(\alpha)"),
        *(r"H \otimes H \cdot X \otimes Z", r"S^\dagger(p)", r"U^\dagger(p)"),
        *("X^{(1)}", r"\sum_{x=0}^2 \ket x", r"\sum_p \ket p", r"\sum_a\sum_b\sum_c\sum_{d,e,f,g} 1"),
        *("H^{99999}", "((H^{64})^{64})^{64}", r"((I^{\otimes 64})^{\otimes 64})^{\otimes 64}", "(1+i)^{60}"),
    ],
)
def test_what_is_not_clear_is_refused(text):
    with pytest.raises(InputError):
        read(text).operator.diagram()


@pytest.mark.parametrize(
    ("text", "name"),
    [("V", "V"), ("f", "f"), ("X_1", "X_1"), (r"\ket{\psi}", "psi"), ("SX", "SX"), ("Enc", "Enc"), (r"H \circ V", "V")],
)
def test_an_unknown_name_is_named(text, name):
    with pytest.raises(Unbound) as caught:
        read(text)
    assert caught.value.name == name


def spider(style, label="", inputs=1, outputs=1):
    ends = [(-1, k) for k in range(inputs)] + [(1, k) for k in range(outputs)]
    wires = [rf"\draw (s) to ({x},{-k}) to ({2 * x},{-k});" for x, k in ends]
    return picture(rf"\node[style={style}] (s) at (0,0) {{${label}$}};" + "".join(wires))


def box(label):
    return picture(rf"\node[draw,fill=white] (b) at (0,0) {{${label}$}}; \draw (-1,0) to (b); \draw (b) to (1,0);")


def result(folder, equation, before=""):
    (found,) = deczx("prove", write(folder / "paper.tex", f"{before}\n\\[ {equation} \\]"), "--json").json["results"]
    return found


Z_STATE, X_STATE = spider("Z dot", "", 0, 1), spider("X dot", "", 0, 1)
NOT, Z_ALPHA = spider("X dot", r"\pi"), spider("Z dot", r"\alpha")
ONE_PLUS_I, PI_STATE, Z_BETA = spider("X dot", r"\pi/2", 0, 0), spider("X dot", r"\pi", 0, 1), box(r"Z(\beta)")
EXACT, ANY_PHASE = "% deczx: scalars are exact", "% deczx: scalars are exact up to a phase"


@pytest.mark.parametrize(
    ("equation", "usual", "up_to_phase"),
    [
        (rf"{Z_STATE} = \ket0 + \ket1", {"exact": True}, "proved"),
        (rf"{X_STATE} = \ket0", {"exact": False, "factor": "sqrt(2)"}, "refuted"),
        (rf"\frac1{{\sqrt2}} {X_STATE} = \ket0", {"exact": True}, "proved"),
        (rf"{spider('X dot', '', 2, 1)} \circ \ket{{00}} = \ket0", {"exact": False, "factor": "1/sqrt(2)"}, "refuted"),
        (rf"{Z_ALPHA} = R_z(\alpha)", {"exact": False, "factor": "e^(i*alpha/2)"}, "proved"),
        (rf"{Z_ALPHA} = e^{{i\alpha/2}} R_z(\alpha)", {"exact": True}, "proved"),
        (rf"-{NOT} = X", {"exact": False, "factor": "-1"}, "proved"),
        (rf"{NOT} = i ZY", {"exact": True}, "proved"),
        (rf"{spider('Z dot', '', 0, 2)} = \ket{{00}} + \ket{{11}}", {"exact": True}, "proved"),
        (rf"{spider('Z dot', '', 0, 0)} = 3", {"exact": False, "left": "2", "right": "3"}, "refuted"),
        (rf"{ONE_PLUS_I} = \sqrt2", {"exact": False, "left": "sqrt(2)*e^(i*pi/4)", "right": "sqrt(2)"}, "proved"),
    ],
)
def test_the_factor_is_given_and_can_be_demanded(tmp_path, equation, usual, up_to_phase):
    plain = result(tmp_path, equation)
    assert (plain["verdict"], plain["usual"]) == ("proved", usual)
    assert result(tmp_path, equation, ANY_PHASE)["verdict"] == up_to_phase
    assert result(tmp_path, equation, EXACT)["verdict"] == ("proved" if usual["exact"] else "refuted")
    unequal = result(tmp_path, equation.replace(" = ", r" \neq "), EXACT)
    assert unequal["verdict"] == ("refuted" if usual["exact"] else "proved")
    assert result(tmp_path, equation.replace(" = ", r" \propto "), EXACT)["verdict"] == "proved"


def test_both_values_of_closed_diagrams_are_shown(tmp_path):
    out = deczx("prove", write(tmp_path / "a.tex", rf"\[ {spider('Z dot', '', 0, 0)} = 3 \]")).out
    assert "only up to a scalar" in out and "2 on the left and 3 on the right" in out


@pytest.mark.parametrize(
    ("equation", "before", "verdict"),
    [
        (f"{box('X')} = {NOT}", "", "proved"),
        (f"{box('X')} = {NOT}", "% deczx: let X = zspider(1, 1, pi)", "refuted"),
        (f"HZH = {NOT}", "% deczx: let H = id", "refuted"),
        (rf"\ket\psi = {Z_STATE}", "% deczx: let psi = zspider(0, 1)", "proved"),
        (rf"{Z_BETA} = {Z_ALPHA}", "", "refuted"),
        (rf"{PI_STATE} = \ket v", "", "skipped"),
        (rf"{Z_STATE} = a\ket0 + b\ket1", "", "skipped"),
        (rf"{Z_STATE} + \ket0 = \ket+", "", "skipped"),
        (rf"{NOT} = 0", "", "refuted"),
        (rf"{X_STATE} \otimes {Z_STATE} = \ket{{0+}}", "", "proved"),
        (rf"{X_STATE} \otimes {Z_STATE} = \ket{{+0}}", "", "skipped"),
        (rf"{X_STATE} \otimes {Z_STATE} = \ket{{+0}}", "% deczx: kets start at the first wire", "refuted"),
        (rf"{X_STATE} \otimes {Z_STATE} = \ket{{+0}}", "% deczx: kets start at the last wire", "proved"),
        (rf"{spider('drouge', 'p')} = \begin{{pmatrix}} 1-p & p \\ p & 1-p \end{{pmatrix}}", "", "proved"),
        (rf"{spider('drouge', 'p')} = \begin{{pmatrix}} p & 1-p \\ 1-p & p \end{{pmatrix}}", "", "refuted"),
        (rf"{spider('drouge', 'p', 0, 1)} = (1-p)\ket0 + p\ket1", "", "proved"),
        (rf"{spider('drouge', '1')} = X", "", "proved"),
        (rf"4 {spider('drouge', '1')} = 2N", "% deczx: let N = red(1, 1, 1)", "skipped"),
        (rf"\frac12 {spider('drouge', '1')} = \frac N2", "% deczx: let N = red(1, 1, 1)", "skipped"),
        (rf"2 {spider('drouge', '1')} = s N^3", "% deczx: let N = red(1, 1, 1)  let s = scalar(2)", "proved"),
        (rf"{spider('dvert', '', 0, 1)} = \ket+", "", "skipped"),
        (rf"\bra0 \circ {box('H')} \circ \ket1 = \frac1{{\sqrt2}}", "", "proved"),
        (rf"\bra1 \circ {box('H')} \circ \ket1 = \frac1{{\sqrt2}}", "", "refuted"),
    ],
)
def test_text_in_an_equation(tmp_path, equation, before, verdict):
    assert result(tmp_path, equation, before)["verdict"] == verdict


@pytest.mark.parametrize(
    "gap", [r"\quad", "&", r"\quad \hypertarget{a}{\mathbf{(u)}} \hspace{5pt}", r"\quad (2) \quad"]
)
def test_several_equations_in_one_display(tmp_path, gap):
    source = rf"\begin{{align}} {Z_STATE} = \ket+ {gap} {X_STATE} = \ket1 {gap} {NOT} = X \end{{align}}"
    assert list(deczx("prove", write(tmp_path / "a.tex", source), "--json").verdicts.values()) == [
        "proved",
        "refuted",
        "proved",
    ]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (r"|0...0\rangle\langle 0...0| + e^{i\alpha}|1\dots1\rangle\langle 1\cdots1|", "checked"),
        (r"\ket0^{\otimes n}\bra0^{\otimes m} + e^{i\alpha}\ket1^{\otimes n}\bra1^{\otimes m}", "checked"),
        (r"\ketbra{0...0}{0...0} - e^{i\alpha}\ketbra{1...1}{1...1}", "skipped"),
        (r"|0,0\rangle\langle 0| + e^{i\alpha}|1, 1\rangle\langle 1|", "proved"),
    ],
)
def test_a_ket_of_any_length_is_only_checked(tmp_path, text, verdict):
    assert result(tmp_path, spider("Z dot", r"\alpha", 1, 2) + " = " + text)["verdict"] == verdict


@pytest.mark.parametrize(("sign", "status"), [("=", 1), (r"\neq", 0)])
def test_a_certificate_does_not_hide_a_phase(tmp_path, sign, status):
    equation, out = rf"\[ -{NOT} {sign} X \]", tmp_path / "out"
    paper = write(tmp_path / "a.tex", f"{ANY_PHASE}\n{equation}")
    assert deczx("prove", paper, "--out", out).status == 1 - status
    write(paper, f"{EXACT}\n{equation}")
    assert deczx("check", out, "--against", paper).status == status
    next(out.rglob("*.json")).unlink()
    assert deczx("prove", paper, "--out", out).status == deczx("check", out, "--against", paper).status == status


def test_a_phase_that_depends_on_a_bit(tmp_path):
    copied = spider("X dot", r"a\pi", 0, 1)
    equation = rf"Z \circ {copied} = {copied}"
    assert result(tmp_path, equation)["usual"] == {"exact": False, "factor": "-1", "at": {"a": 1}}
    assert result(tmp_path, equation, EXACT)["verdict"] == "refuted"
    assert result(tmp_path, rf"Z \circ {copied} = (-1)^a \ket a \sqrt2", EXACT)["verdict"] == "proved"


def test_a_sum_of_phases_is_written_as_one(tmp_path):
    closed = spider("Z dot", r"\alpha + \pi/4", 0, 0)
    usual = result(tmp_path, rf"{closed} = 1 - e^{{i\alpha}}")["usual"]
    assert (usual["left"], usual["right"]) == ("1 + e^(i*(alpha + pi/4))", "1 - e^(i*alpha)")


Z_PI = spider("Z dot", r"\pi")


@pytest.mark.parametrize(
    ("display", "verdicts"),
    [
        (rf"X := {Z_PI} \qquad {Z_PI} = X \qquad {NOT} = X", ["defined", "proved", "refuted"]),
        (rf"{Z_PI} =: X \qquad {Z_PI} = X", ["defined", "proved"]),
        (rf"S \overset{{\text{{def}}}}{{=}} {NOT} \qquad {Z_PI} = SS", ["defined", "skipped"]),
        (rf"{NOT} = X = HZH = Z = V", ["proved", "proved", "refuted"]),
        (rf"{NOT} = X \quad\text{{and}}\quad {Z_PI} = Z", ["proved", "proved"]),
        *((rf"{NOT} = X \qquad {tag}", ["proved"]) for tag in (r"(\pi)", r"(\textsc{Fusion})", r"[\pi\text{-copy}]")),
        *((rf"{NOT} = X \qquad {factor}", ["skipped"]) for factor in ("(p-q)", r"(\pi/2)", r"(\mu)")),
    ],
    ids=lambda value: "",
)
def test_a_display(tmp_path, display, verdicts):
    found = deczx("prove", write(tmp_path / "a.tex", rf"\[ {display} \]"), "--json").verdicts
    assert list(found.values()) == verdicts


@pytest.mark.parametrize("seed", range(25))
def test_the_factor_is_that_of_pyzx(tmp_path, seed):
    """A seeded graph against its own simplification, both drawn without their scalars."""
    zx = pytest.importorskip("pyzx")
    generator, graph = random.Random(seed), zx.Graph()
    inputs, outputs = generator.randrange(3), generator.randrange(3)
    kinds = [generator.choice([zx.VertexType.Z, zx.VertexType.X]) for _ in range(4)]
    nodes = [graph.add_vertex(kind, phase=Fraction(generator.randrange(8), 4)) for kind in kinds]
    for pair in generator.sample(list(combinations(nodes, 2)), 4):
        graph.add_edge(pair, generator.choice([zx.EdgeType.SIMPLE, zx.EdgeType.HADAMARD]))
    ends = [graph.add_vertex(zx.VertexType.BOUNDARY) for _ in range(inputs + outputs)]
    graph.add_edges(zip(ends, nodes, strict=False))
    graph.set_inputs(ends[:inputs]), graph.set_outputs(ends[inputs:])
    reduced = graph.copy()
    zx.full_reduce(reduced)
    reduced.scalar = type(reduced.scalar)()
    left, right = graph.to_matrix(), reduced.to_matrix()
    found = result(tmp_path, f"{drawn(graph)} = {drawn(reduced)}")
    if np.allclose(left, 0):
        assert found["verdict"] == ("proved" if np.allclose(right, 0) else "refuted")
    elif ends:
        assert np.allclose(left, number(found["usual"].get("factor", 1)) * right)
    else:
        assert np.allclose([number(found["usual"][side]) for side in ("left", "right")], [left[0, 0], right[0, 0]])


def drawn(graph):
    """The spiders stand on a circle, so that no edge passes through one."""
    spiders = [v for v in graph.vertices() if graph.type(v)]
    at = {v: 20 * np.exp(2j * np.pi * (k + 0.3) / len(spiders)) for k, v in enumerate(spiders)}
    at |= {
        v: complex(x, 7 - 12 * k)
        for x, side in ((-90, graph.inputs()), (90, graph.outputs()))
        for k, v in enumerate(side)
    }
    lines = []
    for v, z in at.items():
        style, turns = ["none", "Z dot", "X dot"][graph.type(v)], Fraction(graph.phase(v))
        label = rf"$\frac{{{turns.numerator}\pi}}{{{turns.denominator}}}$" * bool(turns)
        lines.append(rf"\node[style={style}] (v{v}) at ({z.real:.3f},{z.imag:.3f}) {{{label}}};")
    for edge in graph.edges():
        style = "[style=hadamard edge]" * (graph.edge_type(edge) == 2)
        lines.append(r"\draw{} (v{}) to (v{});".format(style, *graph.edge_st(edge)))
    return picture("\n".join(lines)) if lines else "1"
