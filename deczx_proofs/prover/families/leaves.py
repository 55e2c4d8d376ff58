"""Hands the ordinary claims that a family comes down to, one by one, to the ordinary prover."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from time import monotonic

from ...exact.budget import Budget, Options
from ...kernel.claim import Claim
from ...kernel.untrusted import Json
from ...verdicts import REFUTED, UNDECIDED
from ..outcome import Outcome
from .lemmas import FamilyLemmas

Decider = Callable[[Claim, Options, Mapping[str, Json]], Outcome]


class Leaves:
    def __init__(self, decide: Decider, options: Options, lemmas: Mapping[str, Json]) -> None:
        self._decide, self.budget, self.lemmas = decide, Budget(options), FamilyLemmas(lemmas)
        self.count = 0

    def _options(self) -> Options:
        self.count += 1
        self.budget.tick(lambda: f"{self.count:,} instances and goals decided")
        options = self.budget.options
        left = options.timeout and max(options.timeout - (monotonic() - self.budget.started), 0.01)
        return replace(options, timeout=left, progress=None)

    def instance(self, claim: Claim) -> Outcome:
        """One whose derivation nobody will read: normal forms are far quicker than the search for a short one."""
        claim, options = replace(claim, cites=()), self._options()
        outcome = self._decide(claim, replace(options, normal_form=True, shorten=False), {})
        return self._decide(claim, options, {}) if outcome.verdict == UNDECIDED else outcome

    def ordinary(self, claim: Claim) -> Outcome:
        return self._decide(claim, self._options(), self.lemmas.ordinary)

    def goal(self, claim: Claim, is_one_of_many: bool = False) -> tuple[Outcome, Json]:
        """The outcome, and the step that holds its certificate."""
        for uses in [[]] if is_one_of_many else self.lemmas.offers(claim):
            citing, given = self.lemmas.citing(claim, uses)
            outcome = self.instance(claim) if is_one_of_many else self._decide(citing, self._options(), given)
            if outcome.citation == "confirmed" or outcome.verdict == REFUTED:
                break
        return outcome, self.lemmas.step(claim, outcome.certificate, uses) if outcome.certificate else {}
