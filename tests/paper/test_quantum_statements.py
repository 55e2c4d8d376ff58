"""The paper's quantum statements."""

import cmath
import math
from dataclasses import replace

import pytest

from deczx_proofs import check
from deczx_proofs.diagram.generators import PI, hbox, xspider, zspider
from deczx_proofs.paper import decohering, discard, mixed_states, translating
from deczx_proofs.paper.evidence import Evidence, Sources
from deczx_proofs.paper.samples import claim
from tests.quantum import density

STATEMENTS = [statement for module in (mixed_states, discard, decohering) for statement in module.section.statements]
BY_NAME = {statement.name: statement for statement in STATEMENTS}
SOURCES = Sources()


def settle(statement):
    return statement.settle(Evidence(statement.name, SOURCES))


def test_every_verdict_is_the_expected_one():
    results = {result.name: result for result in map(settle, STATEMENTS)}
    assert len(results) == len(STATEMENTS)
    assert [name for name, result in results.items() if result.verdict != result.expected] == []
    assert results["rule:discard/euler"].verdict == "proved"
    assert {results[name].verdict for name in ("prop:cpmstruct", "prop:decpure", "prop:wavecomp")} == {"checked"}
    assert {results[name].verdict for name in ("prop:univcpm", "prop:compcpm")} == {"skipped"}
    assert "0 on the left and 1 on the right at alpha = pi" in results["eq:decohered-green/as-printed"].counterexample


def test_the_translations_that_are_called_derived_expand_into_axioms():
    derived = set()
    for statement in translating.section.statements:
        evidence = Evidence(statement.name, SOURCES)
        result = statement.settle(evidence)
        assert result.verdict == "proved"
        if result.method == "derivation":
            assert check(evidence.derivations[0].certificate, axioms_only=True).method == "derivation"
            derived.add(result.name.rpartition("/")[2])
    assert derived >= {"F1-plain", "F2-plain", "V1", "V2", "B1", "B2", "B3", "B4", "M", "Z"}


def test_a_wrong_euler_rule_is_refuted(monkeypatch):
    def swapped(t, gamma, theta):
        return xspider(1, 1, theta + gamma + PI / 2) >> zspider(1, 1, t) >> xspider(1, 1, theta - gamma + PI / 2)

    monkeypatch.setattr(discard, "_euler_right", swapped)
    assert settle(BY_NAME["rule:discard/euler"]).verdict == "refuted"
    assert settle(BY_NAME["rule:discard/euler-degenerate"]).verdict == "refuted"


def test_a_statement_past_the_limits_is_undecided():
    wide = replace(
        BY_NAME["rule:discard/copy"],
        check=lambda evidence: evidence.prove(claim("wide", hbox(0, 300), hbox(0, 300, 2))),
    )
    assert settle(wide).verdict == "undecided"


@pytest.mark.parametrize(("alpha", "beta"), [(0.3, 1.1), (2.5, -0.4), (-2.0, 3.0), (4.0, 5.5)])
def test_euler_with_the_papers_formulas_in_floats(alpha, beta):
    t = math.acos(math.cos(beta) ** 2 - math.cos(alpha) ** 2)
    gamma = cmath.phase(complex(math.cos(alpha), math.sin(beta)))
    theta = cmath.phase(complex(math.cos(beta), math.sin(alpha)))

    def gate(kind, angle):
        return density.spider(kind, 1, 1, "a", {"a": angle})

    left = gate("z", alpha + beta) >> density.HADAMARD >> gate("z", alpha - beta)
    right = gate("x", theta - gamma + math.pi / 2) >> gate("z", t) >> gate("x", theta + gamma + math.pi / 2)
    assert density.same(left.array, right.array)
