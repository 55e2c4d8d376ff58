"""The benchmark's workloads at small sizes. Nothing here is timed."""

import pytest

from benchmarks import claims
from tests.core.support import last_outcome, rules_of


def test_a_circuit_equals_its_resynthesis():
    text = claims.cnot(12, 150)
    assert last_outcome(text).verdict == "proved"
    assert last_outcome(text.replace("= red;", "= red(1);", 1)).verdict == "refuted"


@pytest.mark.parametrize(("wires", "gates"), [(4, 10), (16, 20), (16, 80)])
def test_noise_moves_to_the_end_without_rule_l(wires, gates):
    outcome = last_outcome(claims.noise(wires, gates))
    assert outcome.verdict == "proved" and not {"L", "LA"} & set(rules_of(outcome))


def test_a_misplaced_coin_is_refuted_though_the_normal_form_is_out_of_reach():
    assert last_outcome(claims.noise(16, 80).replace("red(p_7)", "red(p_60)", 1)).verdict == "refuted"


def test_steps_grow_with_the_length_of_a_strip():
    short, long = (last_outcome(claims.strip(4, layers)) for layers in (25, 250))
    assert short.verdict == long.verdict == "proved" and long.steps <= 15 * short.steps
