"""Altered certificates. Each gets a fresh digest, so only the mathematics can reject it."""

import json
import re
from copy import deepcopy
from random import Random

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.calculi.decohered import RULES
from deczx_proofs.exact.errors import Undecided
from deczx_proofs.kernel import records
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.prover.certify import dumps
from tests.core.support import GENERIC, last_outcome
from tests.reference import matrix_of, same_matrix

CASCADE = "prob p, q prove x: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q)"
COIN = "weight mu prove x: green(0, 1, mu) ; green(1, 1, 2) = scalar((1 + 2*mu)/2) * red(0, 1, 2*mu/(1 + 2*mu))"
WRONG = "prob p prove x: red(1, 1, p) ; green(1, 1, 2) ; red(1, 1, 1/3) = red(1, 1, p)"
ODDS = "prob p assume p < 1 prove x: red(0, 1, p) ~ green(0, 1, p/(1 - p))"
LEMMA = """prob p assume p <= 1/2 prove half: red(1, 1, 2*p) ; red(1, 1, 1) = red(1, 1, 1 - 2*p)
prove x: green(1, 1, 3) ; red(1, 1, 1/3) ; red(1, 1, 1) = green(1, 1, 3) ; red(1, 1, 2/3) by lemma half"""
GADGET = "c = green(2); r = red; w = green(3); x = green; c -- r -- x -- a; r -- w"
SUMMED = f"prove x: graph {{ out a; {GADGET} }} = scalar(7/2) * green(0, 1, 5/7)"


def certificate(text, **options):
    return json.loads(dumps(last_outcome(text, **options).certificate))


def rejection(forged):
    forged["digest"] = records.digest(forged)
    with pytest.raises(InvalidCertificate) as caught:
        check(forged)
    return caught.value


def altered(original, path, value):
    forged = place = deepcopy(original)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return forged


@pytest.mark.parametrize(
    ("text", "path", "value", "step", "reason"),
    [
        (CASCADE, ["claim", "rhs", "spiders", 0, 1], "p*q", None, "different parameters"),
        (CASCADE, ["claim", "rhs", "scalars"], ["2"], None, "different scalars"),
        (CASCADE, ["claim", "rhs", "scalars"], ["-1", "-1"], None, "must not be negative"),
        (CASCADE, ["claim", "rhs", "scalars"], ["p/p"], None, "divides by zero"),
        (CASCADE, ["claim", "relation"], "!=", None, "is refuted"),
        (CASCADE, ["claim", "parameters", "p"], "weight", None, "needs a probability"),
        (CASCADE, ["verdict"], "refuted", None, "is proved"),
        (CASCADE, ["version"], 2, None, "upgrade"),
        (CASCADE, ["version"], "1", None, "not a whole number"),
        (CASCADE, ["steps", 0, "rule"], "F1", 1, "parameters are|must be a green"),
        (CASCADE, ["steps", 0, "rule"], "magic", 1, "no rule"),
        (CASCADE, ["steps", 0, "side"], "right", 1, "must be a red"),
        (CASCADE, ["steps", 0, "direction"], "backward", 1, "names kept"),
        (CASCADE, ["steps", 0, "parameters", "p"], "1/3", 1, "does not have the parameter"),
        (CASCADE, ["steps", 0, "parameters"], {}, 1, "not recorded"),
        (CASCADE, ["steps", 0, "match", "spiders"], {"kept": 2, "fused": 2}, 1, "matched twice"),
        (CASCADE, ["steps", 0, "match", "spiders", "kept"], 0, 1, "must be a red"),
        (CASCADE, ["steps", 0, "match", "legs", "moved"], [], 1, "has a leg"),
        (CASCADE, ["steps", 0, "soundness", "conditions"], [], 1, "side conditions"),
        (CASCADE, ["steps", 0, "scalar"], "2", 1, "misstated"),
        (CASCADE, ["obligations"], [], None, "obligations"),
        (CASCADE, ["obligations", 0, "statement"], "anything", None, "obligations"),
        (CASCADE, ["closing", "point", "p"], "2", None, "outside the domain"),
        (CASCADE, ["closing", "point", "p"], "0", None, "strictly inside"),
        (CASCADE, ["closing", "point", "p"], "1", None, "strictly inside"),
        (CASCADE, ["claim", "assumptions"], [["p", ">", "1/2"]], None, "outside the domain"),
        (ODDS, ["claim", "assumptions"], [], None, "divides by zero"),
        (ODDS, ["ending", "factor"], "1", None, "another factor"),
        (WRONG, ["verdict"], "proved", None, "is refuted"),
        (WRONG, ["closing", "point", "p"], "3/2", None, "outside the domain"),
        (WRONG, ["ending", "entries", 0, "left"], "7", None, "misstated"),
        (WRONG, ["steps"], [], None, "unfinished"),
        (LEMMA, ["lemmas"], [], 1, "no rule lemma half"),
        (LEMMA, ["lemmas", 0, "steps"], [], None, "lemma half"),
        (LEMMA, ["lemmas", 0, "claim", "assumptions", 0, 2], "1/8", None, "outside the domain"),
    ],
)
def test_one_altered_field(text, path, value, step, reason):
    error = rejection(altered(certificate(text), path, value))
    assert error.step == step and re.search(reason, error.reason)


def test_an_edit_that_stays_true_is_caught_by_the_digest():
    with pytest.raises(InvalidCertificate, match="edited"):
        check(altered(certificate(CASCADE), ["name"], "other"))


@pytest.mark.parametrize("text", [CASCADE, COIN, SUMMED])
def test_dropping_or_repeating_any_step(text):
    original = certificate(text, normal_form=True)
    steps = original["steps"]
    for k in range(len(steps)):
        rejection({**original, "steps": steps[:k] + steps[k + 1 :]})
        rejection({**original, "steps": steps[: k + 1] + steps[k:]})


def test_an_extra_edge_on_the_hidden_spider():
    forged = certificate(SUMMED, normal_form=True)
    position, step = next((k, step) for k, step in enumerate(forged["steps"], 1) if step["rule"] == "L")
    hidden = step["match"]["spiders"]["hidden"]
    forged["claim"]["lhs"]["edges"].append([hidden, step["match"]["spiders"]["bits"][0]])
    error = rejection(forged)
    assert error.step == position and "has a leg" in error.reason


def test_an_isomorphism_that_permutes_the_boundary():
    forged = certificate("prove x: id(2) = id(2)")
    forged["claim"]["lhs"]["edges"] = [[0, 3], [1, 2]]
    forged["ending"]["mapping"] = [[0, 0], [1, 1], [2, 3], [3, 2]]
    assert "permutes the boundary" in rejection(forged).reason


def with_steps(text, *steps):
    forged = certificate(text)
    forged["steps"] = [
        {
            "side": side,
            "rule": rule,
            "direction": direction,
            "match": match,
            "parameters": parameters,
            "soundness": records.soundness_record(RULES[rule], direction == "backward"),
            "scalar": None,
        }
        for side, rule, direction, match, parameters in steps
    ]
    return forged


@pytest.mark.parametrize(
    ("text", "step", "reason"),
    [
        ("id", ("Z", "forward", {"spiders": {"wire": [0, 1]}}, {}), "scalar is not 0"),
        ("scalar(0)", ("S2", "backward", {"spiders": {}}, {"p": "1"}), "is 0"),
        ("empty", ("S1", "backward", {"spiders": {}}, {"mu": "-3"}), "mu >= 0 fails"),
        ("red(1, 1)", ("F2", "backward", {"spiders": {"kept": 2}}, {"p": "2", "q": "2/3"}), "p <= 1 fails"),
        ("red(1, 1, 1/2) ; green(1, 1)", ("B", "forward", {"spiders": {"red": 2, "green": 3}}, {}), "0 or 1 fails"),
        ("green(1, 1) ; red(1, 1)", ("Hopf", "forward", {"spiders": {"green": 2, "red": 3}}, {}), "one more edge"),
        ("green(1, 2)", ("V1", "forward", {"spiders": {"spider": 3}}, {}), "has a leg"),
        ("green(1, 1, 2)", ("M", "forward", {"spiders": {"green": 2}}, {}), "has a leg"),
    ],
)
def test_a_step_outside_its_rule(text, step, reason):
    error = rejection(with_steps(f"prove x: {text} = {text}", ("left", *step)))
    assert error.step == 1 and reason in error.reason


def test_equality_near_one_point_is_not_enough_under_a_root():
    forged = certificate("prob p assume p >= 1/2 prove x: scalar(1 + sqrt((2*p - 1)^2)) = scalar(2*p)")
    for assumptions in ([], [["p", "!=", "1/2"]], [["(2*p - 1)^2", ">", "0"]]):
        assert "does not extend" in rejection(altered(forged, ["claim", "assumptions"], assumptions)).reason


def test_a_factor_that_vanishes():
    forged = certificate("prob p assume p > 0 prove x: scalar(p) * id ~ id")
    assert "must be positive" in rejection(altered(forged, ["claim", "assumptions"], [])).reason


def test_a_lemma_outside_its_domain():
    forged = certificate(LEMMA)
    forged["lemmas"][0]["claim"]["assumptions"].append(["p", ">", "1/5"])
    forged["lemmas"][0]["closing"]["point"]["p"] = "1/3"
    error = rejection(forged)
    assert error.step == 1 and "p > 1/5 fails" in error.reason


def paths(value, path=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from paths(child, (*path, key))


@pytest.mark.parametrize("text", [COIN, WRONG, ODDS, LEMMA, SUMMED])
def test_fuzzed_certificates_fail_cleanly_or_stay_true(text):
    original = certificate(text, normal_form=text != LEMMA)
    junk = [None, True, -1, 0, 1, 2, 3, 5, 1.5, 10**30, "", "0", "1", "2", "p", "@3", "@x", "1/0", "red", "="]
    junk += [[], {}, [1], [2, 3], [[0]], ["1"], {"a": 1}]
    random, places = Random(0), list(paths(original))
    rejected = 0
    for _ in range(250):
        forged = altered(original, random.choice(places), random.choice(junk))
        forged["digest"] = records.digest(forged)
        try:
            checked = check(forged)
        except (InvalidCertificate, Undecided):
            rejected += 1
            continue
        if checked.claim.relation == "=":
            point = {**GENERIC, **checked.point}
            same = same_matrix(matrix_of(checked.claim.lhs, point), matrix_of(checked.claim.rhs, point))
            assert same == (checked.verdict == "proved")
    assert rejected > 200
