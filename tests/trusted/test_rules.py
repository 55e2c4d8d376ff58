"""The rules in `calculi/` are those that were proved."""

import json

import pytest

from deczx_proofs.calculi import decohered, discard, scalable
from deczx_proofs.calculi.notation import PROVED_RULES
from deczx_proofs.kernel.law import Law, Register


def test_the_table_has_each_rule_as_it_now_stands():
    proved = json.loads(PROVED_RULES.read_text(encoding="utf-8"))
    rules = [*decohered.THEORY.rules.values(), *discard.THEORY.rules.values(), *scalable.LAWS.values()]
    assert {rule.digest for rule in rules} == proved.keys() == decohered.THEORY.proofs.keys()


@pytest.mark.parametrize("shape", [(2, 2), (0, 2), (2, 0), (0, 0)])
def test_the_bialgebra_rule_has_the_names_of_the_paper(shape):
    assert decohered.BIALGEBRA_NAMES[shape] == f"B{1 + (shape[0] == 0) + 2 * (shape[1] == 0)}"


def test_the_widths_of_a_law_come_from_both_sides_and_its_matrices():
    left, right = (scalable.half(*(Register(name, "green", name) for name in names)) for names in ("fe", "dc"))
    assert Law("any", "", {"A": ("b", "a")}, left, right).widths == list("abcdef")
