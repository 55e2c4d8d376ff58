"""tests/cases/families, through the command, as the README there says."""

import json
import re
from fractions import Fraction

import pytest

from deczx_proofs.formats.dzx import read_claims

from ..core.test_format import SCHEMA
from ..interface.command import CASES, deczx
from ..reference import matrix_of, same_matrix

FAMILIES = CASES / "families"


def cases(folder):
    paths = sorted((FAMILIES / folder).glob("*.dzx"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def decide_and_check(path, out, verdict, *audits):
    status, names = int(verdict == "refuted"), [claim.name for claim in read_claims(path)]
    proved = deczx("prove", path, "--out", out, "--json")
    assert (proved.verdicts, proved.status, proved.err) == (dict.fromkeys(names, verdict), status, "")
    checked = deczx("check", out, "--against", path, "--json", *audits)
    assert (checked.verdicts, checked.status) == (proved.verdicts, status)
    for file in out.rglob("*.json"):
        if file.stat().st_size < 8_000:
            SCHEMA.validate(json.loads(file.read_text("utf-8")))
    return proved.results


@cases("true")
def test_true_claims_are_proved_for_all_sizes(path, tmp_path):
    audits = ("--deep", "--axioms-only") if path.stem in ("legs", "bits", "qubits", "surjective") else ()
    results = decide_and_check(path, tmp_path, "proved", *audits)
    assert {result["scope"] for result in results.values()} == {"all sizes"}


@cases("false")
def test_false_claims_are_refuted_where_their_comments_say(path, tmp_path):
    results = decide_and_check(path, tmp_path, "refuted")
    comments = dict(re.findall(r"^prove (\w+):[^#]*# (.*)", path.read_text("utf-8"), re.MULTILINE))
    for claim in read_claims(path):
        *names, smallest = comments[claim.name].split(" = ")
        at = results[claim.name]["counterexample"]["at"]
        assert [at[name] for name in names] == [smallest] * len(names)
        discrete = {name.name for name in claim.of_kind("size", "bit", "binary")}
        instance = json.loads((tmp_path / path.stem / f"{claim.name}.json").read_text("utf-8"))["proof"][0]["at"]
        assert {name: json.loads(at[name]) for name in discrete} == instance
        if not claim.of_kind("binary"):
            member, point = claim.instance(instance), {name: Fraction(at[name]) for name in at.keys() - discrete}
            assert not same_matrix(matrix_of(member.lhs, point), matrix_of(member.rhs, point))


def test_a_claim_that_fails_only_at_zero_gets_its_assumption():
    results = deczx("prove", FAMILIES / "false" / "sizes.dzx", "--json").results
    assert [name for name, result in results.items() if "`assume n >= 1`" in result.get("reason", "")] == [
        "only_at_zero"
    ]


def test_what_fails_at_one_large_size_is_never_proved():
    run = deczx("prove", FAMILIES / "never-proved.dzx", "--json")
    assert len(run.verdicts) == 2 and "proved" not in run.verdicts.values() and run.status != 0


TOLD = {
    "lengths-differ": ["lengths differ", "m = 0, n = 1"],
    "negative-size": ["at n = 0", "`assume n >= 1`"],
    "range-left-later": ["at n = 2", "probability"],
    "vacuous": ["no size"],
    "wires-do-not-meet": ["do not meet", "m = 0, n = 1"],
}


@cases("bad")
def test_a_fault_is_told_with_its_size(path, tmp_path):
    lines = path.read_text(encoding="utf-8").splitlines()
    line = next((k for k, text in enumerate(lines, 1) if text.startswith("assume")), len(lines))
    run = deczx("prove", path, "--out", tmp_path)
    assert (run.status, run.out) == (2, "") and run.err.startswith(f"{path}:{line}:")
    assert [words for words in TOLD[path.stem] if words not in run.err] == []
