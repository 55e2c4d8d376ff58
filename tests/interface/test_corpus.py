"""The committed certificates. When one is invalid, stale or missing, `make certificates` writes them again."""

import json

import pytest

from deczx_proofs.calculi.decohered import RULES

from .command import ROOT, deczx

CORPUS = ROOT / "certificates"
CLAIMS = sorted(CORPUS.rglob("*.dzx"))


def committed():
    return [json.loads(path.read_bytes()) for path in CORPUS.glob("*/*.json")]


@pytest.mark.parametrize("claims", CLAIMS, ids=lambda path: path.relative_to(CORPUS).as_posix())
def test_the_certificates_prove_exactly_their_claims(claims):
    run = deczx("check", claims.with_suffix(""), "--against", claims, "--deep", "--axioms-only", "--json")
    assert [result for result in run.json["results"] if not result["valid"]] == []
    expected = ("refuted", 1) if claims.stem == "refutations" else ("proved", 0)
    assert (set(run.verdicts.values()), run.status) == ({expected[0]}, expected[1])


def test_no_folder_has_lost_its_claims():
    assert {path.parent for path in CORPUS.rglob("*.json")} == {path.with_suffix("") for path in CLAIMS}


def test_every_rule_and_a_lemma_is_used():
    used = {step["rule"] for certificate in committed() for step in certificate["steps"]}
    assert used == {*RULES, "lemma forget"} - {"add_all", "LT"}  # only large claims use those


def test_every_closing_argument_is_used():
    arguments = {certificate["closing"]["argument"] for certificate in committed()}
    assert arguments == {"numeric", "rational", "analytic", "counterexample"}


def test_every_citation_is_confirmed():
    results = deczx("prove", *CORPUS.glob("*.dzx"), "--json").json["results"]
    assert {result["citation"] for result in results if "citation" in result} == {"confirmed"}


@pytest.mark.parametrize(("name", "verdict"), [("noise", "proved"), ("lemmas", "proved"), ("mistakes", "refuted")])
def test_the_examples_do_what_they_say(name, verdict):
    run = deczx("prove", ROOT / "examples" / f"{name}.dzx", "--strict", "--json")
    assert (set(run.verdicts.values()), run.status) == ({verdict}, int(verdict == "refuted"))
