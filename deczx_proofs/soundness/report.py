"""What was established about one rule."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..verdicts import PROVED, REFUTED
from .counterexample import Counterexample


@dataclass(frozen=True)
class RuleReport:
    """`kind` is "axiom", "derived", "law" for one of arrows, "semantics" for the graph formula, or "lemma".

    `obligations` names those that z3 proved. `cross_checked_arity` and `instances` say how far concrete graphs were
    compared, and `exponents_checked_to` up to how many wires the kernel's own exponents were proved right.
    """

    name: str
    kind: str
    statement: str
    verdict: str
    method: str
    discharged_by: str
    seconds: float
    obligations: tuple[str, ...] = ()
    cross_checked_arity: int | None = None
    instances: int | None = None
    exponents_checked_to: int | None = None
    reason: str | None = None
    counterexample: Counterexample | None = None
    as_printed: Counterexample | None = None
    digest: str | None = None

    @property
    def scope(self) -> str:
        return "all arities" if self.verdict == PROVED else "none"

    def to_json(self) -> dict[str, Any]:
        record = {
            "name": self.name,
            "kind": self.kind,
            "verdict": self.verdict,
            "method": self.method,
            "scope": self.scope,
            "statement": self.statement,
            "seconds": round(self.seconds, 3),
            "obligations": list(self.obligations),
            "cross_checked_arity": self.cross_checked_arity,
            "instances": self.instances,
            "exponents_checked_to": self.exponents_checked_to,
            "reason": self.reason,
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "as_printed": self.as_printed and {"verdict": REFUTED, "counterexample": self.as_printed.to_json()},
        }
        return {key: value for key, value in record.items() if value is not None}
