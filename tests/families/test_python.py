import re

import pytest
import sympy

import deczx_proofs as zx
from deczx_proofs import InputError, arrow, check, green, identity, prod, prove, red, scalar, xspider, zspider

from ..interface.command import ROOT, deczx


@pytest.fixture
def n():
    return zx.size("n")


def test_sizes_and_vectors_in_both_calculi(n):
    p, t, x = zx.prob("p", n), zx.angle("t", n), zx.bit("x", n)
    results = [
        prove(red(0, 1, p) >> red(n, 1), red(0, 1, (1 - prod(1 - 2 * p)) / 2)),
        prove(green(0, 1, p / (1 - p)), red(0, 1, p), "~", assume=p < 1),
        prove(zspider(0, n) >> zspider(1, 1, t), zspider(0, n, zx.sum(t))),
        prove(xspider(1, 1, x * zx.pi) >> xspider(1, 1, zx.pi * x), identity(n)),
    ]
    assert [(result.verdict, result.scope) for result in map(check, results)] == [("proved", "all sizes")] * 4


def test_a_refutation_gives_the_size_and_the_assumption(n):
    sides = green(1, n) >> green(n, 1), scalar(2 ** (n - 1)) @ identity()
    result = prove(*sides)
    assert (result.verdict, result.counterexample["at"]) == ("refuted", {"n": "0"}) and "n >= 1" in result.reason
    assert prove(*sides, assume=n >= 1) and prove(*sides, assume="n >= 1")
    assert prove(sides[0], identity(), "~", assume=n >= 1).factor == "2^(n - 1)"


def test_sizes_may_be_assumed_equal(n):
    m = zx.size("m")
    sides = green(1, n) >> red(n, 1), green(1, 0) >> red(0, 1)
    assert prove(*sides, assume=sympy.Eq(n, 2 * m)) and prove(*sides, assume="n = 2*m")
    assert prove(*sides, assume=sympy.Eq(n, 3 * m)).counterexample["at"] == {"m": "1", "n": "3"}


def test_a_result_is_a_lemma_at_any_size(n):
    m = zx.size("m")
    fusion = prove(green(n, 1) >> green(1, m), green(n, m), name="fusion")
    for inputs in (7, n * m):
        result = prove(green(inputs, 1) >> green(1, 3), green(inputs, 3), by=fusion)
        assert result.citation == "confirmed" and check(result)


def test_checked_is_not_true(n):
    m = zx.size("m")
    result = prove(green(1, n) >> green(1, m) ** n, green(1, n * m), by="instances")
    assert (result.verdict, bool(result), result.certificate) == ("checked", False, None)


def test_a_member_of_a_family(n):
    A, x = zx.binary("A", 2, n), zx.bit("x", n)
    assert (arrow(A).inputs, arrow(A).outputs) == (n, 2)
    assert red(0, 1, A @ x).at(n=3, A=[[1, 1, 0], [0, 1, 1]], x=[1, 1, 0]).matrix() == sympy.Matrix([0, 1, 0, 0])
    with pytest.raises(InputError, match=r"\.at\("):
        green(n, 1).matrix()


def test_a_chain_of_comparisons_is_not_cut_in_half(n):
    p = zx.prob("p", n)
    with pytest.raises(InputError, match="by itself"):
        prove(red(1, 1, p), red(1, 1, p), assume=0 < p < 1)


def test_the_examples_of_the_guide_hold(tmp_path):
    page = (ROOT / "docs/guide/families.md").read_text(encoding="utf-8")
    first, second = re.findall(r"```dzx\n(.*?)```", page, re.DOTALL)
    for text in (first, second):
        (tmp_path / "example.dzx").write_text(text, encoding="utf-8")
        assert deczx("prove", tmp_path / "example.dzx", "--strict").status == 0
    (program,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(program, {})


def test_many_bits_among_qubits_are_proved_case_by_case_in_good_time():
    bits = [zx.bit(f"b{k}") for k in range(7)]
    gates = identity()
    for bit in bits:
        gates = gates >> zx.hadamard >> zspider(1, 1, bit * zx.pi) >> zx.hadamard >> zspider(1, 1)
    assert prove(gates, xspider(1, 1, sum(bits) * zx.pi), timeout=30).verdict == "proved"
