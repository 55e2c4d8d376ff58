"""Proves the kernel's rules sound at every arity, from the rule objects themselves. See docs/internals/soundness.md."""

from .counterexample import Counterexample
from .printed import refute_l_as_printed
from .prove import TIMEOUT, prove_character_sum, prove_graph_formula, prove_rules
from .report import RuleReport

__all__ = [
    "TIMEOUT",
    "Counterexample",
    "RuleReport",
    "prove_character_sum",
    "prove_graph_formula",
    "prove_rules",
    "refute_l_as_printed",
]
