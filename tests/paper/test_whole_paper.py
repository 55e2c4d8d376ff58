import re
import shutil
from pathlib import Path

import pytest

from deczx_proofs.paper.evidence import Sources
from deczx_proofs.paper.report import correction
from deczx_proofs.render.pdf import compile_with_log
from tests.interface.command import deczx

ROOT = Path(__file__).parents[2]
PROPOSITIONS = """cpmstruct decpure wavecomp univcpm compcpm matrules uniquefnf lfnf perm sanf interpgaa banf mapstate
diagtonf paramaff uniquenf"""
RULES = "F1 F2 V1 V2 B B1 B2 B3 B4 M S1 S2 Z L sF1 sF2 sM D4"
GENERAL = """prop:matrules prop:perm rule:sF1 rule:sF2 rule:sM rule:discard/fusion rule:discard/colour-change eq:arrow
eq:scaled-rules eq:decohered-green eq:decohered-red eq:embedded-generators eq:subset-induction eq:generator-matrices
eq:red-spider eq:fourier-interpretation eq:normal-form-interpretation"""
VERDICTS = {
    "derivation": {"proved", "refuted"},
    "solver proof": {"proved", "refuted"},
    "exact evaluation": {"proved", "refuted"},
    "instances": {"checked"},
    "cited": {"skipped"},
}
# Worked out from the printed formulas.
COUNTEREXAMPLES = {
    "rule:L/as-printed": "5/4 on the left and 7/4 on the right",
    "def:fourier-form/as-printed": "3 weights other than 1, not 2",
    "def:normal-form/as-printed": "3 weights other than 1, not 2",
    "eq:red-spider/as-printed": "1 → 1 is 1 - p, and the formula gives 0",
    "proof:lfnf/as-printed": "01 is 10 on the left and 6 on the right",
    "prop:perm/size/as-printed": "2 by 3",
    "prop:paramaff/as-printed": "{00, 11} has 2; {01, 10} has none",
    "prop:paramaff/echelon/as-printed": "{00, 11} has none",
    "prop:uniquenf/as-printed": "01 is 10, and the formula gives 4",
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("paper")
    finished = deczx("paper", "--out", out, "--json")
    assert finished.status == 0, [r for r in finished.results.values() if r["verdict"] != r["expected"]]
    assert len(finished.results) == len(finished.json["results"]), "two results share a name"
    return out, finished.results


def test_each_labelled_statement_and_each_rule_has_a_result_that_holds(run):
    _, results = run
    names = ["thm", *(f"prop:{label}" for label in PROPOSITIONS.split()), *(f"rule:{name}" for name in RULES.split())]
    assert {results[name]["verdict"] for name in names} == {"proved", "checked", "skipped"}
    assert (results["thm"]["verdict"], results["rule:L"]["scope"]) == ("checked", "all arities")


def test_what_a_claim_can_state_is_proved_for_all_sizes(run):
    for result in map(run[1].get, GENERAL.split()):
        assert (result["verdict"], result["scope"][:9]) == ("proved", "all sizes"), result
        assert any(Path(path).name.startswith("any_") for path in result["certificates"]), result


def test_each_verdict_is_one_that_its_method_can_give(run):
    for result in run[1].values():
        assert result["verdict"] in VERDICTS[result["method"]], result
        assert result["method"] != "instances" or re.search(r"\d|\bone\b", result["scope"]), result


def test_each_slip_is_refuted_beside_its_correction_and_is_in_the_docs(run):
    _, results = run
    slips = {name for name in results if name.endswith("/as-printed")}
    assert slips == {name for name in results if results[name]["verdict"] == "refuted"}
    assert all(results[correction(slip, results)]["verdict"] in ("proved", "checked") for slip in slips)
    assert all(text in results[name]["counterexample"] for name, text in COUNTEREXAMPLES.items())
    assert slips == set(
        re.findall(r"`(\S+/as-printed)`", (ROOT / "docs" / "reference" / "errata.md").read_text(encoding="utf-8"))
    )


def test_every_certificate_is_listed_and_valid_and_every_written_claim_is_used(run):
    out, results = run
    listed = {Path(path) for result in results.values() for path in result.get("certificates", ())}
    assert listed == set(out.rglob("*.json"))
    assert {out / "certificates" / stem / f"{name}.json" for name, (stem, _) in Sources().claims.items()} <= listed
    assert deczx("check", out / "certificates").status == 0


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_report_compiles_with_no_overfull_box_and_no_dead_link(run):
    log = compile_with_log(run[0] / "report.tex")
    assert not re.findall(r"Overfull.*|.*has been referenced but does not exist.*|.*same identifier.*", log)


def test_a_folder_that_cannot_be_written_is_bad_input(tmp_path):
    (tmp_path / "file").write_text("")
    finished = deczx("paper", "--out", tmp_path / "file")
    assert (finished.status, "cannot be written" in finished.err) == (2, True)
