"""A statement of the paper, with the check that settles it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ..exact.errors import Undecided
from ..families.summary import ALL_SIZES
from ..kernel.checker import InvalidCertificate
from ..verdicts import CHECKED, PROVED, REFUTED, SKIPPED, UNDECIDED
from .evidence import Counterexample, Evidence
from .finding import (
    AS_PRINTED,
    CITED,
    DERIVATION,
    EVALUATION,
    INSTANCES,
    SOLVER,
    Finding,
)

Check = Callable[[Evidence], None]

ALL_ARITIES = "all arities"

# Whether fixed diagrams are rewritten or evaluated is the prover's choice, and the finding says which it was.
_SETTLED_BY = {SOLVER: (SOLVER,), DERIVATION: (DERIVATION, EVALUATION), EVALUATION: (EVALUATION, DERIVATION)}


@dataclass(frozen=True)
class Statement:
    """A slip is checked like any other statement, in the words of the paper, and is expected to fail."""

    name: str
    section: str
    text: str
    method: str
    scope: str
    check: Check | None
    inferred: bool = False
    note: str = ""

    def settle(self, evidence: Evidence) -> Finding:
        is_slip = self.name.endswith(AS_PRINTED)
        passing = {INSTANCES: CHECKED, CITED: SKIPPED}.get(self.method, PROVED)
        verdict, method, counterexample, reason = passing, self.method, None, None
        try:
            if self.check is None:
                verdict, reason = SKIPPED, "the paper takes this from elsewhere"
            else:
                self.check(evidence)
                method = self._supported_method(evidence.methods)
            if is_slip:
                raise Undecided("the counterexample did not refute it")
        except Counterexample as failure:
            verdict, counterexample = REFUTED, str(failure)
        except (Undecided, InvalidCertificate) as failure:
            verdict, reason = UNDECIDED, str(failure)
        expected = REFUTED if is_slip else passing
        described = self.name, self.section, self.text, method, self.scope
        return Finding(*described, verdict, expected, self.inferred, self.note, counterexample, reason)

    def _supported_method(self, recorded: set[str]) -> str:
        """A label proves nothing: it only says which evidence to look for."""
        if self.method == INSTANCES and recorded:
            return INSTANCES
        for method in _SETTLED_BY.get(self.method, ()):
            # Only the solver, and the certificate of a family, can speak of every size at once.
            is_general = method == SOLVER or ALL_SIZES in recorded
            if method in recorded and (is_general or not self.scope.startswith((ALL_ARITIES, ALL_SIZES))):
                return method
        found = ", ".join(sorted(recorded)) or "nothing"
        raise Undecided(f"the evidence that was recorded ({found}) does not amount to {self.method} for this scope")


@dataclass
class Section:
    """Collects statements in the order of the paper."""

    title: str
    statements: list[Statement] = field(default_factory=list)

    def states(
        self, name: str, text: str, method: str, scope: str, inferred: bool = False, note: str = ""
    ) -> Callable[[Check], Check]:
        def register(check: Check) -> Check:
            self.statements.append(Statement(name, self.title, text, method, scope, check, inferred, note))
            return check

        return register

    def cites(self, name: str, text: str, inferred: bool = False, note: str = "") -> None:
        self.statements.append(Statement(name, self.title, text, CITED, "none", None, inferred, note))
