"""The kernel's own rules are proved, and the report and the table say no more than that."""

import json
import re
from dataclasses import replace
from fractions import Fraction

import pytest
import z3

from deczx_proofs.calculi import decohered, discard
from deczx_proofs.calculi.decohered import F1
from deczx_proofs.calculi.notation import PROVED_RULES
from deczx_proofs.calculi.scalable import LAWS
from deczx_proofs.soundness import prove_character_sum, prove_rules, refute_l_as_printed, table

from .mutants import scaled

RULES = decohered.RULES | discard.RULES
AXIOMS = ["F1", "F2", "V1", "V2", "B", "M", "S1", "S2", "Z", "L"]
DERIVED = ["Hopf", "O1", "O2", "copy", "flip", "merge", "unit", "merge_red", "merge_noise", "add", "LA"]


def test_there_is_a_report_for_each_rule_and_for_the_graph_formula(reports):
    assert list(reports) == [*decohered.RULES, *discard.RULES, *LAWS, "doubled formula", "graph formula"]
    assert [name for name in decohered.RULES if reports[name].kind == "axiom"] == AXIOMS
    assert {name for name in reports if reports[name].kind == "derived"} >= set(DERIVED)


@pytest.mark.parametrize("name", [*RULES, "graph formula"])
def test_proved_for_all_arities(reports, name):
    record = json.loads(json.dumps(reports[name].to_json()))
    assert (record["verdict"], record["scope"]) == ("proved", "all arities"), record.get("reason")
    assert record["cross_checked_arity"] >= 4
    assert all(record[key] for key in ("statement", "method", "obligations", "instances"))


@pytest.mark.parametrize("name", ["L", "LA", "LT"])
def test_the_exponents_are_proved_at_each_size_up_to_six(reports, name):
    at_sizes = [title for title in reports[name].obligations if title.startswith("the kernel's exponents")]
    assert {int(re.search(r"\bn = (\d+)", title)[1]) for title in at_sizes} == set(range(7))
    assert {"the character sum: base", "the character sum: step"} <= set(reports[name].obligations)


def test_the_character_sum_by_itself():
    report = prove_character_sum()
    assert (report.verdict, len(report.obligations)) == ("proved", 2)


def test_the_table_is_what_the_proofs_give(reports):
    assert PROVED_RULES.read_text(encoding="utf-8") == table.table_text(reports.values()), (
        "run `python -m deczx_proofs.soundness.table`"
    )
    assert json.loads(PROVED_RULES.read_text(encoding="utf-8")).keys() == {
        rule.digest for rule in (RULES | LAWS).values()
    }


def test_the_table_is_written_only_if_all_is_proved(reports, monkeypatch, tmp_path, capsys):
    path = tmp_path / "table.json"
    monkeypatch.setattr(table, "prove_rules", lambda: list(reports.values()))
    assert table.write_table(path) == 0
    written = path.read_bytes()
    monkeypatch.setattr(table, "prove_rules", lambda: prove_rules([F1, replace(scaled(F1, 2), name="wrong")]))
    assert table.write_table(path) == 1
    assert path.read_bytes() == written == PROVED_RULES.read_bytes()
    assert "wrong is refuted" in capsys.readouterr().err


def test_each_obligation_is_a_script_that_stands_alone(reports, scripts):
    files = sorted(scripts.iterdir())
    assert len(files) == sum(len(report.obligations) for report in reports.values())
    for file in files:
        answer = z3.Z3_eval_smtlib2_string(z3.main_ctx().ref(), "(reset)" + file.read_text(encoding="ascii"))
        assert answer.strip() == "unsat", file.name


def test_no_obligation_holds_for_want_of_a_case(reports, scripts):
    for file in scripts.iterdir():
        solver = z3.SolverFor("QF_NRA")
        solver.add(list(z3.parse_smt2_file(str(file)))[:-1])
        assert solver.check() == z3.sat, file.name


def test_l_as_printed_is_refuted(reports):
    found = reports["L"].to_json()["as_printed"]
    assert found["verdict"] == "refuted"
    assert found["counterexample"].items() >= {"outputs": "1", "left": "5/4", "right": "7/4"}.items()
    assert found["counterexample"]["at"] == {"lambda": "2", "mu_1": "3"}


def test_l_as_printed_gives_every_entry_the_value_of_the_first():
    # The left side is (31, 11, 13, 17)/8.
    found = refute_l_as_printed(2, (3, 5))
    assert (found.outputs, found.left.as_fraction(), found.right.as_fraction()) == (
        "01",
        Fraction(11, 8),
        Fraction(31, 8),
    )
    assert refute_l_as_printed(2, (1, 1)) is None
