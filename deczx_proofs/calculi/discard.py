"""Discard ZX."""

from __future__ import annotations

from ..evaluation.endings import require_difference, require_evaluation
from ..kernel.forms import Rule
from ..kernel.theory import Theory
from .notation import proofs

RULES: dict[str, Rule] = {}

THEORY = Theory(RULES, proofs(), require_difference, require_evaluation)
