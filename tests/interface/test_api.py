"""The Python API, as it is used."""

import ast
import json
import pickle
import re
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from operator import rshift
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest
import sympy

import deczx_proofs as zx
from deczx_proofs import InputError, check, constructions, green, identity, normalize, prob, prove, red, scalar, weight
from deczx_proofs.api.numbers import read_number

from ..reference import value_of
from .command import CASES, COMMAND, ROOT, deczx, process

p, q, mu = prob("p"), prob("q"), weight("mu")
CNOT = green(1, 2) @ identity() >> identity() @ red(2, 1)
CNOT_MATRIX = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]]


def test_every_public_name_loads_and_is_known_to_editors():
    tree = ast.parse(Path(zx.__file__).read_text(encoding="utf-8"))
    typed = {
        alias.name for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level for alias in node.names
    }
    assert typed == set(zx.__all__)
    assert all(getattr(zx, name) is not None for name in zx.__all__)
    # A submodule of the same name would replace it on import.
    assert not typed & {path.stem for path in Path(zx.__file__).parent.iterdir()}


def test_the_documented_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "guide" / "python.md").read_text(encoding="utf-8"), re.DOTALL
    )
    assert blocks
    exec("\n".join(blocks), {})


def test_a_result_is_true_only_when_proved():
    proved = prove(red(1, 1, p) >> red(1, 1, q), red(1, 1, p + q - 2 * p * q))
    assert (bool(proved), proved.verdict, proved.steps, proved.rules) == (True, "proved", 1, ("F2",))
    refuted = prove(green(1, 2) >> green(2, 1), identity())
    assert (bool(refuted), refuted.verdict, refuted.factor) == (False, "refuted", "2")
    assert "left = 2 · right" in repr(refuted)
    undecided = prove(scalar("sqrt((2*p - 1)^2)"), scalar("sqrt(sqrt((2*p - 1)^4))"))
    assert (bool(undecided), undecided.verdict, undecided.certificate) == (False, "undecided", None)
    with pytest.raises(zx.Undecided):
        undecided.latex()


@pytest.mark.parametrize("assume", [p < 1, "p < 1", [p >= 0, "0 < p < 1"], sympy.Ne(p, 1), (p < 1) & (q < p)])
def test_assumptions_are_strings_or_sympy(assume):
    assert prove(red(0, 1, p), green(0, 1, p / (1 - p)), relation="~", assume=assume)


@pytest.mark.parametrize(
    ("assume", "told"),
    [
        (None, "p = 1"),
        (p != 1, "sympy.Ne"),
        (p < 0, "no values"),
        (p > 1, "no values"),
        (sympy.Eq(p, q), "cannot be assumed"),
        ((p < q) | (p > q), "cannot be assumed"),
        (p < 0.5, "float"),
        (sympy.Symbol("p") < 1, "not declared"),
        ("never_declared < 1", 'prob("never_declared")'),
    ],
)
def test_a_missing_or_faulty_assumption_is_an_error(assume, told):
    with pytest.raises(InputError, match=re.escape(told)):
        prove(red(0, 1, p), green(0, 1, p / (1 - p)), "~", assume=assume)


@pytest.mark.parametrize("tenth", [Fraction(1, 10), "0.1", "1e-1", "1 / 10", Decimal("0.1"), sympy.Rational(1, 10)])
def test_exact_numbers_have_many_spellings(tenth):
    assert red(0, 1, tenth).matrix().tolist() == [[Fraction(9, 10)], [Fraction(1, 10)]]


@pytest.mark.parametrize(
    ("value", "told"),
    [
        (0.1, '"0.1" or Fraction(1, 10)'),
        (1 / 3, '"1/3" or Fraction(1, 3)'),
        (1.0, "Write 1."),
        (0.25 * p, '"0.25" or Fraction(1, 4)'),
        (p**0.5, "Fraction(1, 2)"),
        (float("nan"), "not a number"),
        (sympy.Symbol("p"), 'prob("p")'),
        ("never_declared", 'never_declared")'),
        (p ^ q, "xor(p, q)"),
        (sympy.exp(-p), "not a number"),
        (p / 0, "not a number"),
        (None, "not a number"),
        (1j, "not a number"),
        ("__import__('os')", ""),
        (2, "probability"),
        (sympy.pi / 4, "angle"),
    ],
    ids=str,
)
def test_what_is_not_an_exact_parameter_is_refused_with_the_remedy(value, told):
    with pytest.raises(InputError, match=re.escape(told) or None):
        red(1, 1, value)


def test_sympy_expressions_keep_their_value():
    random, point = Random(0), {"p": Fraction(2, 7), "mu": Fraction(13, 11)}
    for _ in range(200):
        terms = [
            random.choice([p, mu, sympy.Rational(random.randint(-5, 5) or 7, random.randint(1, 3))]) for _ in range(6)
        ]
        while len(terms) > 1:
            a, b = terms.pop(), terms.pop()
            choices = [a + b, a - b, a * b, -a * b**2, *([a / b, a * b**-3] if b != 0 else [])]
            terms.insert(random.randrange(len(terms) + 1), random.choice(choices))
        assert value_of(read_number(terms[0], {}), point) == terms[0].subs({p: point["p"], mu: point["mu"]})


def test_one_name_has_one_kind_in_a_claim():
    with pytest.raises(InputError, match="both"):
        prove(green(1, 1, prob("twice")), green(1, 1, weight("twice")))
    assert weight("λ") == weight("lambda") != sympy.Symbol("lambda")


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: green(-1, 1),
        lambda: green(1.0, 1),
        lambda: identity(10**12),
        lambda: green(1, 2) >> red(1, 1),
        lambda: prove(identity, identity()),
        lambda: prove(identity(), identity(2)),
        lambda: prove(identity(), identity(), "=="),
        lambda: prove(identity(), identity(), by="F3"),
        lambda: prove(identity(), identity(), max_width=99),
        lambda: prob("p q"),
        lambda: zx.arrow([[2]]),
        lambda: zx.matrix([1, 0]),
        lambda: zx.matrix([[1, 1, 1, 0], [0, 0, 0, 1]]),
        lambda: zx.hadamard >> red(1, 1),
        lambda: normalize(zx.hadamard),
        lambda: red(1, 1, 2 * p).matrix(),
    ],
)
def test_mistakes_are_input_errors(mistake):
    with pytest.raises(InputError):
        mistake()


def test_matrices_are_exact_and_symbolic():
    assert CNOT.matrix().tolist() == zx.arrow([[1, 0], [1, 1]]).matrix().tolist() == CNOT_MATRIX
    assert red(1, 1, p).matrix() == sympy.Matrix([[1 - p, p], [p, 1 - p]])
    assert green(1, 1, [mu, sympy.sqrt(2)]).matrix() == sympy.diag(1, sympy.sqrt(2), mu, sympy.sqrt(2) * mu)
    assert zx.matrix([[1, 2], [3, "1/4"]]).matrix().tolist() == [[1, 2], [3, Fraction(1, 4)]]


def test_a_matrix_that_has_no_one_formula_is_undecided():
    absolute = scalar(abs(2 * p - 1))
    with pytest.raises(zx.Undecided):
        absolute.matrix()
    assert absolute.matrix(assume=2 * p >= 1)[0] == 2 * p - 1


def test_a_normal_form_says_where_it_is_valid():
    form = normalize(red(0, 1, p))
    assert (form.Lambda, form.weights, form.domain) == (1 - p, {"1": p / (1 - p)}, ["0 <= p <= 1", "p < 1"])
    assert check(form.certificate).rhs == form.diagram
    assert normalize(CNOT >> CNOT) == normalize(identity(2)) != normalize(zx.swap)


def test_one_rewrite_at_a_time():
    diagram = green(1, 1, 2) >> green(1, 1, mu) >> green(1, 1, 3)
    assert len(diagram.matches("F1")) == 2 and diagram.matches("F2") == []
    while found := diagram.matches("F1"):
        before, (diagram, certificate) = diagram, diagram.rewrite(found[0])
        step = check(certificate)
        assert (step.lhs, step.rhs, step.rules) == (before, diagram, ("F1",)) and step
    assert diagram == green(1, 1, 6 * mu)
    with pytest.raises(InputError, match="not a match of this diagram"):
        diagram.rewrite(before.matches("F1")[0])
    (split,) = diagram.matches("F1", backward=True)
    assert diagram.rewrite(split, {"mu": 6, "nu": mu})[0].matrix() == sympy.diag(1, 6 * mu)
    with pytest.raises(InputError, match="does not apply"):
        diagram.rewrite(split, {"mu": 5, "nu": mu})


def test_a_result_is_a_lemma_only_if_it_is_a_proved_equation():
    forget = prove(red(1, 1, p) >> green(1, 0), green(1, 0), name="forget")
    used = prove((red(1, 1, "1/3") >> green(1, 0)) @ zx.swap, green(1, 0) @ zx.swap, by=forget)
    assert (used.citation, used.rules) == ("confirmed", ("lemma forget",)) and check(used)
    for lemmas in ([prove(zx.swap, identity(2))], [forget, prove(red(1, 1), identity(), name="forget")]):
        with pytest.raises(InputError, match="lemma"):
            prove(zx.swap, identity(2), by=lemmas)


def test_check_takes_every_form_of_a_certificate(tmp_path):
    result = prove(CNOT >> CNOT, identity(2))
    result.save(tmp_path / "a.json")
    for form in (result, result.certificate, json.dumps(result.certificate), tmp_path / "a.json", f"{tmp_path}/a.json"):
        assert check(form).steps == result.steps
    assert check(result, deep=True, axioms_only=True).audits.keys() == {"deep", "axioms_only"}
    assert deczx("check", tmp_path / "a.json").status == 0
    with pytest.raises(zx.InvalidCertificate):
        check(result.certificate | {"steps": result.certificate["steps"][1:]})
    refuted = prove(red(0, 1, p), red(0, 1, q), "~")
    assert not check(refuted) and check(refuted).counterexample == refuted.counterexample


def test_discard_zx():
    a = zx.angle("a")
    flip = prove(zx.decohere(zx.xspider(1, 1, zx.pi / 3)), red(1, 1, "1/4"))
    assert flip and "by evaluation" in str(flip) and check(flip)
    wrong = prove(zx.zspider(1, 1, a), zx.xspider(1, 1, a))
    assert wrong.verdict == "refuted" and check(wrong).counterexample == wrong.counterexample
    turn = sympy.cos(a) + sympy.I * sympy.sin(a)
    assert zx.zspider(1, 1, a).matrix() == sympy.diag(1, turn.conjugate(), turn, 1)
    assert zx.discard.cp_map() == zx.cp.discard()


def test_diagrams_travel():
    diagram = green(1, 2, mu) >> red(1, 1, p) @ scalar(3) @ identity()
    for copy in (
        zx.parse(str(diagram)),
        zx.from_networkx(zx.to_networkx(diagram)),
        pickle.loads(pickle.dumps(diagram)),
    ):
        assert copy == diagram and copy.parameters == {"mu": "weight", "p": "prob"}
    assert zx.parse("gate ; red(1, 1, x) * id", gate=CNOT, x=p / 2) == CNOT >> red(1, 1, p / 2) @ identity()
    assert zx.from_pyzx(zx.to_pyzx(CNOT)).matrix().tolist() == CNOT_MATRIX


def test_figures_go_both_ways(tmp_path):
    diagram = green(1, 2, mu) >> red(1, 1, 1 - p) @ identity()
    (tmp_path / "a.tikz").write_text(diagram.tikz(), encoding="utf-8")
    assert prove(zx.read_tikz(tmp_path / "a.tikz"), diagram)
    assert prove(zx.read_tikz(CASES / "tikz" / "plain.tikz"), diagram)
    assert prove(zx.read_tikz(CASES / "tikz" / "named-box.tikz", boxes={"D": red(1, 1, q)}), green(1, 0))


def test_notebooks_get_pictures():
    result = prove(CNOT >> CNOT, identity(2))
    for shown in (CNOT, zx.hadamard, result, normalize(CNOT)):
        assert ElementTree.fromstring(shown._repr_svg_()).tag.endswith("svg")
    assert r"\documentclass" in result.latex() and r"\documentclass" not in result.latex(fragment=True)


def test_the_papers_constructions():
    fourier = constructions.fourier_form(zx.matrix([[2], [6]]))
    assert (fourier.Lambda, fourier.weights) == (2, {"1": 3})
    state = constructions.affine_state_form(red(0, 2, 1))
    assert (state.A, state.x, state.s) == (((1,), (1,)), (0, 1), Fraction(1, 2)) and check(state.certificate)
    assert constructions.affine_map_form(red(2, 1)).rank == 1
    assert prove(constructions.as_map(constructions.as_state(CNOT), 2), CNOT)
    assert constructions.subset_matrix(2) == ((0, 1, 1), (1, 0, 1))
    assert constructions.subset_permutation([[0, 1], [1, 0]]) == ((0, 1, 0), (1, 0, 0), (0, 0, 1))
    lhs, rhs = constructions.law("sF2", [p, "1/3"], [q, 1])
    assert prove(lhs, red(1, 1, [zx.xor(p, q), "2/3"])) and prove(lhs, rhs)
    assert prove(*constructions.law("arrow_word", [[1, 1]], [1, 0]))
    assert r"\begin{tikzpicture}" in constructions.compact_latex(lhs, rhs)


def test_thousands_of_compositions_are_ordinary():
    assert prove(reduce(rshift, [red(1, 1, 1)] * 5000), identity())


def test_numbers_alone_do_not_load_sympy():
    script = "import sys; from deczx_proofs import prove, red; assert prove(red(1, 1, '1/2'), red(1, 1, '0.5'))"
    assert process([COMMAND[0], "-c", script + "; assert 'sympy' not in sys.modules"]) == (0, "", "")
