"""What is reported about one statement of the paper."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

PROVED, REFUTED, CHECKED, SKIPPED, UNDECIDED = "proved", "refuted", "checked", "skipped", "undecided"
DERIVATION, SOLVER, EVALUATION, INSTANCES, CITED = (
    "derivation",
    "solver proof",
    "exact evaluation",
    "instances",
    "cited",
)
AS_PRINTED = "/as-printed"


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

    def to_json(self) -> dict[str, Any]:
        always = ("name", "verdict", "expected", "method", "scope", "section", "statement", "inferred")
        record = {key: getattr(self, key) for key in always}
        record |= {key: getattr(self, key) for key in ("note", "counterexample", "reason") if getattr(self, key)}
        return record | ({"certificates": list(self.certificates)} if self.certificates else {})
