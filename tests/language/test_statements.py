import subprocess
import sys

import pytest

from deczx_proofs.exact import limits
from deczx_proofs.exact.errors import InputError, Location
from deczx_proofs.formats.dzx import Scope, read_claims, read_scope

from .reading import CASES, ROOT, claims, scope


def _parameters(side):
    return [str(expr) for expr in side.expressions()]


@pytest.mark.parametrize("path", sorted([*CASES.glob("true/*"), *CASES.glob("false/*")]), ids=lambda path: path.stem)
def test_every_claim_of_the_known_cases_is_read(path):
    written = [line.split()[1][:-1] for line in path.read_text("utf-8").splitlines() if line.startswith("prove")]
    assert list(dict.fromkeys(claim.name.split(".")[0] for claim in read_claims(path))) == written


def test_a_chain_is_one_claim_for_each_link():
    read = claims(
        "prove coin: id = id\n"
        "prove chain: green(1, 1, 2)\n"
        "  = green(1, 1, 3)  by F1, B2, lemma coin\n"
        "  ~ green(1, 1, 4)\n"
        "  ≠ green(1, 1, 5)  by lemma chain.1"
    )
    assert [(c.name, c.relation, c.cites, c.where.line, _parameters(c.lhs), _parameters(c.rhs)) for c in read] == [
        ("coin", "=", (), 1, [], []),
        ("chain.1", "=", ("F1", "B2", "lemma coin"), 3, ["2"], ["3"]),
        ("chain.2", "~", (), 4, ["3"], ["4"]),
        ("chain.3", "!=", ("lemma chain.1",), 5, ["4"], ["5"]),
    ]


def test_line_breaks_are_free():
    one_line = "prob p let f = red ( 1 , 1 , p ) prove a : f = f by F2 weight w prove b : id = id"
    for text in (one_line, one_line.replace(" ", ' # a comment with " and prove\n')):
        assert [(c.name, c.cites, _parameters(c.lhs)) for c in claims(text)] == [("a", ("F2",), ["p"]), ("b", (), [])]


@pytest.mark.parametrize("name", ["rule-l", "lemma-3.2", "4", "2e5", "1st_step", "λ₁", "été", "id", "xor-assoc"])
def test_a_claim_keeps_its_name_as_written(name):
    first, second = claims(f"prove {name}: id = id prove next: id = id by lemma {name}")
    assert (first.name, second.cites) == (name, (f"lemma {name}",))


def test_an_assumption_holds_below_it_and_brings_in_what_it_ties():
    above, below, apart = claims(
        "prob p, q, r weight mu prove a: red(0, 1, p) = red(0, 1)\n"
        "assume 0 < p ≤ q, mu ≠ 2 prove b: red(0, 1, p) = red(0, 1) prove c: id = id"
    )
    assert (above.domain.kinds, above.domain.assumptions) == ({"p": "prob"}, ())
    assert below.domain.describe() == ["0 <= p <= 1", "0 <= q <= 1", "0 < p", "p <= q"]
    assert apart.domain.describe() == []


def test_a_let_needs_to_be_in_range_only_where_it_is_used():
    (claim,) = claims("prob p let odds = p/(1 - p) assume p < 1 prove a: green(0, 1, 2*odds) ~ red(0, 1)")
    assert _parameters(claim.lhs) == ["2*(p/(1 - p))"]


def test_a_let_keeps_the_meaning_that_it_had():
    first, second = claims(
        "let w = 2 let d = green(1, 1, w) let e = id prove a: d = e\n"
        "let w = w + 1 let id = red(1, 1, 1) prove b: d ; green(1, 1, w) ; e = id"
    )
    assert (_parameters(first.lhs), _parameters(first.rhs)) == (["2"], [])
    assert (_parameters(second.lhs), _parameters(second.rhs)) == (["2", "2 + 1"], ["1"])


def test_built_ins_can_be_shadowed():
    (claim,) = claims("prob pi, cup let discard = green(1, 0) prove a: red(1, 1, pi*cup) ; discard = discard")
    assert claim.is_decohered
    assert claim.domain.kinds == {"cup": "prob", "pi": "prob"}


def test_a_claim_of_discard_zx_carries_its_angles_apart():
    (claim,) = claims("angle a, b prob p, q prove x: zspider(1, 1, a + pi) = embed(red(1, 1, p))")
    assert (claim.angles, claim.domain.kinds) == (("a",), {"p": "prob"})


def test_what_the_solver_cannot_settle_is_left_to_the_prover(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SOLVER_DEGREE", 1)
    (claim,) = claims("prob p prove a: scalar(p^4 - p^2 + 1/2) = empty")
    assert _parameters(claim.lhs) == ["p^4 - p^2 + 1/2"]


def test_a_copy_of_a_scope_goes_its_own_way():
    outer = scope("prob p")
    inner = outer.copy()
    inner.run("weight w assume p < 1 let d = id", "inner")
    assert (outer.kinds, outer.assumptions, outer.bindings) == ({"p": "prob"}, [], {})
    assert inner.domain.describe() == ["0 <= p <= 1", "w >= 0", "p < 1"]


def test_errors_in_borrowed_text_point_into_its_file():
    with pytest.raises(InputError, match="paper.tex:40:15: "):
        Scope().run("prob 1", "paper.tex", 40, 10)
    with pytest.raises(InputError, match="paper.tex:8:1: expected a declaration"):
        Scope().run("prob p\nprove a: id = id", "paper.tex", 7)
    with pytest.raises(InputError, match="figure.tikz:3:24: `z` is not declared"):
        Scope().number("1 + z", Location("figure.tikz", 3, 20))


def test_the_scope_of_a_file_with_no_claim(tmp_path):
    (tmp_path / "gates.dzx").write_text("angle t let n = 3")
    read = read_scope(tmp_path / "gates.dzx")
    assert (read.kinds, read.diagram("id(n)", "text").inputs) == ({"t": "angle"}, 3)


def test_reading_plain_claims_imports_nothing_heavy():
    program = (
        "import sys; from deczx_proofs.formats.dzx import parse_claims\n"
        "parse_claims('prob p, q prove a: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q) by F2', 'f')\n"
        "print([name for name in ('sympy', 'z3', 'networkx', 'jinja2', 'pyzx') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True).stdout == "[]\n"
