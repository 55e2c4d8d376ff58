"""tests/cases, through the command, as its README says."""

import re
from fractions import Fraction

import pytest

from deczx_proofs.exact.reading import read_expr
from deczx_proofs.formats.dzx import read_claims

from ..reference import close, matrix_of, real, value_of
from .command import CASES, deczx


def cases(folder, pattern="*.dzx"):
    return pytest.mark.parametrize("path", sorted((CASES / folder).glob(pattern)), ids=lambda path: path.stem)


def decide_and_check(path, out, verdict, *options):
    status = int(verdict == "refuted")
    claims = read_claims(path)
    proved = deczx("prove", path, "--out", out, "--json", *options)
    assert (proved.verdicts, proved.status, proved.err) == ({claim.name: verdict for claim in claims}, status, "")
    audits = () if options else ("--deep", "--axioms-only")
    checked = deczx("check", out, "--against", path, "--json", *audits)
    assert (checked.verdicts, checked.status) == (proved.verdicts, status)
    assert all(result["valid"] for result in checked.results.values())
    for claim in claims:
        result = proved.results[claim.name]
        assert result["certificate"] == str(out / path.stem / f"{claim.name}.json")
        assert ("counterexample" in result) == ((verdict == "proved") == (claim.relation == "!="))
        if "counterexample" in result:
            assert_real_counterexample(claim, result)
    return proved


def assert_real_counterexample(claim, result):
    found = result["counterexample"]
    point = {name: Fraction(value) for name, value in found["at"].items()}
    for constraint in claim.domain.constraints():
        gap = value_of(constraint.left - constraint.right, point)
        assert {"<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0, "!=": gap != 0}[constraint.op]
    left, right = matrix_of(claim.lhs, point), matrix_of(claim.rhs, point)
    values = []
    for entry in filter(None, (found, found.get("second"))):
        row, column = int(entry["outputs"] or "0", 2), int(entry["inputs"] or "0", 2)
        values.append((real(left[row][column]), real(right[row][column])))
        assert close(values[-1][0], value_of(read_expr(entry["left"])))
        assert close(values[-1][1], value_of(read_expr(entry["right"])))
    (a, b), (c, d) = values[0], values[-1]
    if claim.relation == "~":
        assert (a == 0) != (b == 0) or not close(a * d, b * c)
    else:
        assert not close(a, b)


@cases("true")
@pytest.mark.parametrize("options", [(), ("--normal-form",)], ids=["short", "normal-form"])
def test_true_claims_are_proved(path, options, tmp_path):
    proved = decide_and_check(path, tmp_path, "proved", *options)
    assert options or all(result.get("citation") != "not found" for result in proved.results.values())


@cases("false")
def test_false_claims_are_refuted(path, tmp_path):
    decide_and_check(path, tmp_path, "refuted")


def test_a_missing_scalar_is_named():
    path = CASES / "false" / "scalars.dzx"
    results = deczx("prove", path, "--json").results
    for claim in read_claims(path):
        point = dict.fromkeys(claim.domain.kinds, Fraction(2, 7))
        factor = value_of(read_expr(results[claim.name]["factor"]), point)
        assert matrix_of(claim.lhs, point) == [[factor * x for x in row] for row in matrix_of(claim.rhs, point)]


TOLD = {
    "caret-for-xor": ["xor"],
    "decimal-comma": ["0.5"],
    "divides-by-zero-somewhere": ["p = 1", "assume"],
    "forked-boundary": ["edge"],
    "huge-arity": ["limit"],
    "huge-power": ["limit"],
    "loose-boundary": ["edge"],
    "misspelt": ["green"],
    "negative-scalar": ["negative", "assume"],
    "negative-weight": ["negative"],
    "no-claim": ["prove"],
    "no-interior": ["ubstitute"],
    "number-for-diagram": ["scalar(2)"],
    "probability-above-one": ["3/2", "probability"],
    "range-left-somewhere": ["p = 1, q = 1", "assume p + q <= 1"],
    "registers-and-gate": ["affine"],
    "sides-differ-in-type": ["1 -> 2", "2 -> 1"],
    "unclosed": ["("],
    "undeclared": ["prob p"],
    "vacuous": ["no values"],
    "wires-do-not-meet": ["2", "1"],
}


@cases("bad")
def test_bad_input_is_refused_at_its_line(path, tmp_path):
    lines = path.read_text(encoding="utf-8").splitlines()
    line = next((k for k, text in enumerate(lines, 1) if text.startswith("assume")), len(lines))
    run = deczx("prove", path, "--out", tmp_path)
    place = re.fullmatch(rf"{re.escape(str(path))}:{line}:[1-9][0-9]*: (.+)\n", run.err)
    assert (run.status, run.out) == (2, "") and place, run.err
    assert [words for words in TOLD.get(path.stem, []) if words not in place[1]] == []
    assert list(tmp_path.iterdir()) == []


def test_figures_read_as_they_are_drawn(tmp_path):
    decide_and_check(CASES / "tikz" / "readings.dzx", tmp_path, "proved")


@cases("tikz", "refuse-*.tikz")
def test_an_unclear_figure_is_refused_by_node(path):
    run = deczx("draw", path)
    assert (run.status, run.out) == (2, "")
    assert re.match(rf"{re.escape(str(path))}:[0-9]+:[0-9]+: .*node", run.err)
