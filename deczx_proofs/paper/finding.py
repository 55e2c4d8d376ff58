"""What is reported about one statement of the paper."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

DERIVATION, SOLVER, EVALUATION, INSTANCES, CITED = (
    "derivation",
    "solver proof",
    "exact evaluation",
    "instances",
    "cited",
)
AS_PRINTED = "/as-printed"
DERIVED_RULES = "The derived rules that the derivations use"

_KINDS = {
    "proposition": "the paper's propositions and theorem",
    "rule": "the paper's rules",
    "other": "the paper's equations, examples and remarks",
    "slip": "the paper's slips",
    "derived rule": "this project's derived rules",
}


@dataclass(frozen=True)
class Finding:
    """`statement` and `note` hold mathematics as LaTeX between dollar signs. `certificates` are paths."""

    name: str
    section: str
    statement: str
    method: str
    scope: str
    verdict: str
    expected: str
    inferred: bool = False  # the paper has it in a figure, so the statement is worked out from the text
    note: str = ""
    counterexample: str | None = None
    reason: str | None = None
    certificates: tuple[str, ...] = ()

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected

    @property
    def kind(self) -> str:
        if self.name.endswith(AS_PRINTED):
            return "slip"
        if self.name.startswith("rule:"):
            return "derived rule" if self.section == DERIVED_RULES else "rule"
        return "proposition" if re.fullmatch(r"thm|prop:\w+", self.name) else "other"

    def to_json(self) -> dict[str, Any]:
        always = ("name", "verdict", "expected", "method", "scope", "section", "statement", "inferred", "kind")
        record = {key: getattr(self, key) for key in always}
        record |= {key: getattr(self, key) for key in ("note", "counterexample", "reason") if getattr(self, key)}
        return record | ({"certificates": list(self.certificates)} if self.certificates else {})


def summary(findings: Sequence[Finding]) -> list[str]:
    """The verdicts of each kind of statement, so that this project's rules do not swell the count of the paper's."""
    counts = {title: Counter(each.verdict for each in findings if each.kind == kind) for kind, title in _KINDS.items()}
    return [
        f"{title}: {', '.join(f'{count} {verdict}' for verdict, count in verdicts.most_common())}"
        for title, verdicts in counts.items()
        if verdicts
    ]
