"""Runs the proof of each rule, and gives its verdict."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import Any

from ..calculi import decohered, theory_of
from ..calculi.scalable import LAWS
from ..diagram.table import Calculus
from ..exact.errors import Undecided
from ..formats.text import write_atomically
from ..kernel.forms import Rule
from ..kernel.law import Law
from ..verdicts import PROVED, REFUTED, UNDECIDED
from . import foundations, laws
from .composites import DOUBLED_ARITY, compare_composites, compare_doubled_composites
from .counterexample import MALFORMED, find_counterexample
from .crosscheck import ARITY, cross_check
from .exponents import WIRES, check_small_spectra
from .fourier import character_sum_obligations, fourier_obligations
from .induction import equality_obligations, range_obligation
from .obligation import Obligation, Solver
from .printed import refute_l_as_printed
from .report import RuleReport
from .semantics import LAYERS
from .shapes import Unsupported, indices, mentioned_sizes, require_supported
from .states import Mismatch
from .summary import summarise

TIMEOUT = 60.0  # seconds of z3 for each rule
FORMULAS = {Calculus.DISCARD: "doubled formula", Calculus.DECOHERED: "graph formula"}


def prove_rules(
    rules: Iterable[Rule] | None = None, timeout: float = TIMEOUT, smtlib: Path | None = None
) -> list[RuleReport]:
    """A report for each rule. By default these are the kernel's, the laws of arrows, and the formulas they rest on.

    Each obligation is written to the folder `smtlib`, if one is given, before it is solved.
    """
    if rules is not None:
        return [prove_rule(rule, timeout, smtlib) for rule in rules]
    every_rule = [rule for calculus in LAYERS for rule in theory_of(calculus).rules.values()]
    reports = [*prove_rules(every_rule, timeout, smtlib), *(prove_law(law, timeout) for law in LAWS.values())]
    return reports + [prove_graph_formula(timeout, smtlib, calculus) for calculus in FORMULAS]


class _Attempt:
    """One proof under way."""

    def __init__(self, name: str, timeout: float, smtlib: Path | None) -> None:
        self.hint: dict[str, Fraction] = {}
        self._name, self._smtlib, self._solver = name, smtlib, Solver(timeout)
        self._started = time.monotonic()
        self._written = 0
        self._proved: list[str] = []

    def discharge(self, obligations: Iterable[Obligation]) -> None:
        """Raises Mismatch if one is false, and Undecided if z3 does not say."""
        if self._smtlib is not None:  # all of them, for a solver that gets further
            obligations = list(obligations)
            for obligation in obligations:
                self._write(self._smtlib, obligation)
        for obligation in obligations:
            if (objection := self._solver.objection(obligation)) is not None:
                self.hint = objection
                raise Mismatch(f"z3 finds `{obligation.name}` false")
            self._proved.append(obligation.name)

    def _write(self, folder: Path, obligation: Obligation) -> None:
        self._written += 1
        stem = "-".join(re.findall(r"\w+", f"{self._name} {self._written:02} {obligation.name}"))[:80]
        write_atomically(Path(folder) / f"{stem}.smt2", obligation.smtlib)

    def report(self, **fields: Any) -> RuleReport:
        seconds = time.monotonic() - self._started
        return RuleReport(self._name, seconds=seconds, obligations=tuple(self._proved), **fields)


def prove_rule(rule: Rule, timeout: float = TIMEOUT, smtlib: Path | None = None) -> RuleReport:
    attempt = _Attempt(rule.name, timeout, smtlib)
    try:
        outcome = _prove(rule, attempt)
    except (Mismatch, Unsupported, ArithmeticError) as error:
        outcome = _refute(rule, str(error), attempt.hint)
    except Undecided as error:
        # A size in an expression is what makes an obligation hard, and such a rule is seldom true.
        gave_up = {"verdict": UNDECIDED, "reason": str(error)}
        outcome = _refute(rule, str(error), {}) if mentioned_sizes(rule) else gave_up
    report = attempt.report(
        kind="derived" if rule.derived_from else "axiom",
        statement=rule.statement,
        digest=rule.digest,
        method=_method(rule),
        discharged_by="z3 and sympy" if rule.spectrum else "z3",
        **outcome,
    )
    is_papers = rule is decohered.L and report.verdict == PROVED
    return replace(report, as_printed=refute_l_as_printed()) if is_papers else report


def _prove(rule: Rule, attempt: _Attempt) -> dict[str, Any]:
    require_supported(rule)
    summarised = summarise(rule)
    form = rule.spectrum
    spectral = fourier_obligations(rule, form) if form else ()
    attempt.discharge(chain(spectral, [range_obligation(rule)], equality_obligations(rule, summarised)))
    try:
        outcome = {"verdict": PROVED, "cross_checked_arity": ARITY, "instances": cross_check(rule, summarised)}
        at_each_size = check_small_spectra(rule, form) if form else []
    except MALFORMED as error:
        raise Mismatch(f"the kernel cannot use the rule ({type(error).__name__}: {error})") from None
    attempt.discharge(at_each_size)
    return {**outcome, "exponents_checked_to": WIRES if form else None}


def _refute(rule: Rule, failure: str, hint: dict[str, Fraction]) -> dict[str, Any]:
    if found := find_counterexample(rule, hint):
        return {"verdict": REFUTED, "reason": str(found), "counterexample": found}
    return {"verdict": UNDECIDED, "reason": f"{failure}; no counterexample was found"}


def _method(rule: Rule) -> str:
    method = f"z3, by induction on {' and '.join(indices(rule))}" if indices(rule) else "z3"
    return f"{method} and by character sums; z3 and sympy at each n up to {WIRES}" if rule.spectrum else method


def prove_law(law: Law, timeout: float = TIMEOUT) -> RuleReport:
    attempt, deadline = _Attempt(law.name, timeout, None), time.monotonic() + timeout
    try:
        laws.require_a_path(law)
        instances = [each for each in (*laws.summands(law), *laws.samples(law)) if laws.meets_conditions(law, *each)]
        outcome = {"verdict": PROVED, "cross_checked_arity": laws.WIDTH, "instances": len(instances)}
        if failure := next((each for each in instances if not laws.holds(law, *each)), None):
            outcome = {"verdict": REFUTED, "reason": f"the sides differ at {laws.instance_text(*failure)}"}
        elif time.monotonic() > deadline:
            raise Undecided(f"it took more than {timeout:g} s")
    except (Unsupported, Undecided) as error:
        outcome = {"verdict": UNDECIDED, "reason": str(error)}
    method = "for all matrices, by evaluating the summands into which they split"
    return attempt.report(
        kind="law", statement=law.statement, digest=law.digest, method=method, discharged_by="evaluation", **outcome
    )


def prove_graph_formula(
    timeout: float = TIMEOUT, smtlib: Path | None = None, calculus: Calculus = Calculus.DECOHERED
) -> RuleReport:
    """The formula by which graphs are evaluated is what composing the generators' matrices gives."""
    attempt, obligations = _Attempt(FORMULAS[calculus], timeout, smtlib), foundations.foundation_obligations(calculus)
    if calculus is Calculus.DECOHERED:
        outcome, tool = _settle(attempt, obligations, compare_composites), "sympy"
    else:
        outcome, tool = _settle(attempt, obligations, compare_doubled_composites, DOUBLED_ARITY), "evaluation"
    return attempt.report(
        kind="semantics",
        statement=foundations.STATEMENTS[calculus],
        method=f"z3, by induction on diagrams; {tool} on composites",
        discharged_by=f"z3 and {tool}",
        **outcome,
    )


def prove_character_sum(timeout: float = TIMEOUT) -> RuleReport:
    """The identity behind rule L and the Fourier normal form, by itself."""
    attempt = _Attempt("character sum", timeout, None)
    outcome = _settle(attempt, character_sum_obligations())
    statement = "sum[x in F2^n] (-1)^(x.w) = 2^n * [w = 0]"
    return attempt.report(
        kind="lemma", statement=statement, method="z3, by induction on n", discharged_by="z3", **outcome
    )


def _settle(
    attempt: _Attempt, obligations: Iterable[Obligation], compare: Callable[[], int] | None = None, arity: int = ARITY
) -> dict[str, Any]:
    try:
        attempt.discharge(obligations)
        compared = {"cross_checked_arity": arity, "instances": compare()} if compare else {}
    except (Mismatch, Undecided) as error:
        return {"verdict": REFUTED if isinstance(error, Mismatch) else UNDECIDED, "reason": str(error)}
    return {"verdict": PROVED, **compared}
