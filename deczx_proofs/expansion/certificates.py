"""Expands every step of a certificate, and of the lemmas in it."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..calculi.decohered import LA, LT
from ..diagram.table import Calculus
from ..exact.errors import TooLarge
from ..kernel.checker import Checked, InvalidCertificate
from ..kernel.lemma import LEMMA
from ..kernel.records import EVALUATION, SIDES
from ..kernel.rewrite import Step
from ..kernel.untrusted import Rejected
from . import discard_scripts, scripts
from .replay import Expander

# LA passes through rule L on one wire for each distinct non-zero row, and so through 2^rows gadgets.
MAX_ROWS = 10

_EXPANDERS = {
    Calculus.DECOHERED: Expander(scripts.SCRIPTS),
    Calculus.DISCARD: Expander(discard_scripts.SCRIPTS, Calculus.DISCARD),
}


@dataclass
class ExpansionReport:
    """`axiom_steps` is the length of the derivation with `expanded` derived steps written out, each lemma once.

    `kept_whole` describes each use of LA or LT that was too large to expand, and each lemma that rests on evaluation.
    """

    axiom_steps: int = 0
    expanded: int = 0
    kept_whole: list[str] = field(default_factory=list)


def audit(checked: Checked, expander: Expander | None = None) -> ExpansionReport:
    """Raises InvalidCertificate if a step does not follow from the axioms."""
    report = ExpansionReport()
    for proof in (*checked.lemmas, checked):
        name = LEMMA + proof.claim.name
        owner = "" if proof is checked else f" of {name}"
        if proof.method == EVALUATION:
            report.kept_whole.append(f"{name} is proved by evaluation, and not from the axioms")
        for side, steps in zip(SIDES, proof.steps, strict=True):
            for position, step in enumerate(steps, 1):
                if not step.rule.name.startswith(LEMMA):
                    place = f"step {position} on the {side} side{owner}"
                    _expand(step, place, expander or _EXPANDERS[proof.rewritten.calculus], report)
    return report


def _expand(step: Step, place: str, expander: Expander, report: ExpansionReport) -> None:
    if step.rule is LA and (rows := len(set(step.match.rows) - {0})) > MAX_ROWS:
        report.kept_whole.append(f"LA at {place} has {rows} distinct rows, and is expanded only up to {MAX_ROWS}")
        return
    try:
        if step.rule is LT:
            _expand_table(step, place, expander, report)
            return
        report.axiom_steps += expander.length(step)
    except Rejected as error:
        raise InvalidCertificate(f"{place}: {error}") from None
    report.expanded += step.rule not in expander.axioms


def _expand_table(step: Step, place: str, expander: Expander, report: ExpansionReport) -> None:
    try:
        parts = expander.at_own_values(step)
    except TooLarge as error:
        report.kept_whole.append(f"LT at {place} is too large to expand: {error}")
        return
    expanded = report.expanded
    for part in parts:
        _expand(part, place, expander, report)
    report.expanded = expanded + 1
