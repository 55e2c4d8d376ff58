"""Hands the ordinary claims that a family comes down to, one by one, to the ordinary prover."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from time import monotonic

from ...exact.budget import Budget, Options
from ...exact.errors import InputError, Undecided
from ...kernel.claim import Claim
from ...kernel.untrusted import Json
from ...verdicts import UNDECIDED
from ..outcome import Outcome

Decider = Callable[[Claim, Options, Mapping[str, Json]], Outcome]


class Leaves:
    def __init__(self, decide: Decider, options: Options, lemmas: Mapping[str, Json]) -> None:
        self._decide, self.budget, self.lemmas = decide, Budget(options), lemmas
        self.count = 0

    def _options(self) -> Options:
        self.count += 1
        self.budget.tick(lambda: f"{self.count:,} instances and goals decided")
        options = self.budget.options
        left = options.timeout and max(options.timeout - (monotonic() - self.budget.started), 0.01)
        return replace(options, timeout=left, progress=None)

    def instance(self, claim: Claim) -> Outcome:
        """With no citation. A fault in it is a fault of the family, and is raised."""
        claim, options = replace(claim, cites=()), self._options()
        # Normal forms are far quicker than the search for a short derivation, and nobody reads this one.
        outcome = self._decide(claim, replace(options, normal_form=True, shorten=False), {})
        return self._decide(claim, options, {}) if outcome.verdict == UNDECIDED else outcome

    def goal(self, claim: Claim) -> tuple[Outcome, Json]:
        """The outcome, and the step that holds its certificate. A goal that is at fault is only not proved."""
        options = self._options()
        try:
            outcome = self._decide(claim, options, self.lemmas)
        except (InputError, Undecided) as error:
            outcome = Outcome(UNDECIDED, reason=str(error))
        return outcome, {"method": "ordinary", "certificate": outcome.certificate}
