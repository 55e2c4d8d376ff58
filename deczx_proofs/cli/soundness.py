"""`deczx soundness`: proves every rule sound."""

from __future__ import annotations

from argparse import Namespace

from ..soundness import TIMEOUT, RuleReport, prove_rules
from ..verdicts import STATUS_OF
from .console import Report


def run(arguments: Namespace, report: Report) -> None:
    if progress := report.progress():
        progress("proving the rules")
    rules = prove_rules(timeout=arguments.timeout or TIMEOUT, smtlib=arguments.smtlib)
    report.expect(rule.name for rule in rules)
    for rule in rules:
        report.result(rule.to_json(), STATUS_OF[rule.verdict], rule.verdict, rule.name, _lines(rule))
    report.summarise()


def _lines(rule: RuleReport) -> list[str]:
    lines = [rule.reason or f"{rule.scope}: {rule.method} ({rule.seconds:.2f} s)", rule.statement]
    if rule.cross_checked_arity is not None:
        lines.append(f"concrete graphs cross-checked up to arity {rule.cross_checked_arity}")
    if rule.as_printed:
        lines.append(f"as the paper prints it, the rule is refuted: {rule.as_printed}")
    return lines
