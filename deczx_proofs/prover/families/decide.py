"""Decides a family: the smallest instances first, then a proof for all sizes, and failing that more instances."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...exact.budget import Options
from ...exact.errors import InputError, OutOfTime, Undecided
from ...families import records
from ...families.checker import COUNTEREXAMPLE
from ...families.claim import Condition, FamilyClaim, Statement
from ...families.meaningful import require_meaningful, require_well_shaped
from ...families.summary import factor_in, summary
from ...families.terms import ONE, SIZE
from ...kernel.claim import Claim, verdict_of
from ...kernel.records import sealed
from ...kernel.untrusted import Json
from ...verdicts import CHECKED, UNDECIDED
from ..outcome import Outcome
from .instances import Failure, Sweep
from .leaves import Decider, Leaves
from .search import Search
from .tactics import TACTICS

# How far above the least sizes instances are tried, and how many of them: before a proof is sought, and after.
_BEFORE, _AFTER = (2, 12), (8, 250)
_TO_REACH_A_FAILURE = 3_000


def decide(claim: Statement, options: Options, lemmas: Mapping[str, Json], ordinary: Decider) -> Outcome:
    leaves = Leaves(ordinary, options, lemmas)
    try:
        if not isinstance(claim, FamilyClaim):
            return _by_family_lemmas(claim, leaves)
        require_well_shaped(claim)
        return _Attempt(claim, leaves).run()
    except Undecided as error:
        return Outcome(UNDECIDED, reason=str(error))
    except InputError as error:
        raise error.at(claim.where) from None


def _certificate(claim: Statement, verdict: str, steps: list[Json], leaves: Leaves) -> Json:
    lemmas = leaves.lemmas.embedded(steps)
    head = {"name": claim.name, "verdict": verdict, "method": records.FAMILY, "claim": records.claim_record(claim)}
    return sealed(head | {"proof": steps} | ({"lemmas": lemmas} if lemmas else {}))


def _by_family_lemmas(claim: Claim, leaves: Leaves) -> Outcome:
    if claim.relation == "!=":
        return leaves.ordinary(claim)
    outcome, step = leaves.goal(claim)
    if "using" not in step:
        return replace(outcome, certificate=step.get("certificate"))
    return replace(outcome, certificate=_certificate(claim, outcome.verdict, [step], leaves))


class _Attempt:
    def __init__(self, claim: FamilyClaim, leaves: Leaves) -> None:
        self.claim, self.leaves = claim, leaves
        self.goal = replace(claim, relation="=") if claim.relation == "!=" else claim
        self.sweep, self.search = Sweep(self.goal, leaves), Search(leaves, TACTICS)

    def run(self) -> Outcome:
        sweep, doubt = self.sweep, "no proof for all sizes was found"
        try:
            if failure := sweep.up_to(*_BEFORE):
                return self._differ(failure)
            if steps := self.search.prove(self.goal):
                try:
                    return self._agree(steps)
                except Undecided as error:
                    doubt = f"the sides agree wherever they are in range, but {error}"
            failure = sweep.up_to(*_AFTER) or sweep.up_to(self.search.reach, _TO_REACH_A_FAILURE)
            if not failure and (failure := sweep.beyond()):
                failure = sweep.up_to(sweep.excess_of(failure.values), _TO_REACH_A_FAILURE) or failure
            if failure:
                return self._differ(failure)
        except OutOfTime as error:
            doubt = str(error)
        if sweep.stopped:
            doubt = f"{doubt}, and {sweep.stopped}"
        if not sweep.held or not sweep.excess:
            return Outcome(UNDECIDED, reason=sweep.stopped or f"no instance was decided, and {doubt}")
        if self.claim.relation == "!=":
            return Outcome(UNDECIDED, reason=f"the sides are equal for {sweep.scope}, and {doubt}")
        return Outcome(CHECKED, reason=f"it holds for {sweep.scope}; {doubt}", scope=sweep.scope)

    def _outcome(self, steps: list[Json], sides_differ: bool) -> Outcome:
        verdict = verdict_of(self.claim.relation, sides_differ)
        certificate = _certificate(self.claim, verdict, steps, self.leaves)
        return Outcome(verdict, certificate, **summary(certificate))

    def _agree(self, steps: list[Json]) -> Outcome:
        require_meaningful(self.claim)
        if all(step["method"] != "ordinary" for step in steps) and not self.sweep.held:
            raise Undecided("no instance of it was found")
        outcome = self._outcome(steps, sides_differ=False)
        if not self.claim.cites:
            return outcome
        leaves = [leaf for step in steps if (leaf := self.search.outcomes.get(id(step))) and leaf.steps]
        is_confirmed = self.claim.relation != "!=" and all(leaf.citation == "confirmed" for leaf in leaves)
        return replace(outcome, citation="confirmed" if is_confirmed else "not found")

    def _differ(self, failure: Failure) -> Outcome:
        at, certificate = records.values_record(failure.values), failure.outcome.certificate
        outcome = self._outcome([{"method": COUNTEREXAMPLE, "at": at, "certificate": certificate}], sides_differ=True)
        citation = "not found" if self.claim.cites else None
        return replace(outcome, reason=self._advice(failure), factor=self._factor(failure), citation=citation)

    def _factor(self, failure: Failure) -> str | None:
        """That of one instance says nothing of the others, so only one that is proved of them all is told."""
        if self.goal.relation != "=" or not failure.outcome.factor:
            return None
        similar = replace(self.goal, relation="~", cites=())
        try:
            steps = None if Sweep(similar, self.leaves).up_to(*_BEFORE) else self.search.prove(similar)
        except (Undecided, InputError):
            return None
        return factor_in(steps) if steps else None

    def _advice(self, failure: Failure) -> str | None:
        sweep, excess = self.sweep, self.sweep.excess_of(failure.values)
        if sweep.excess < excess or (sweep.sampled_from is not None and sweep.sampled_from < excess):
            return "smaller sizes were only sampled, so this may not be the smallest failure"
        zeros = [size for size in self.goal.of_kind(SIZE) if failure.values[size.name] == 0]
        if self.claim.relation == "!=":
            return None
        try:
            for sizes in [[size] for size in zeros] + [zeros] * (len(zeros) > 1):
                added = [Condition(size, ">=", ONE) for size in sizes]
                narrowed = replace(self.goal, assumptions=(*self.goal.assumptions, *added), cites=())
                again, assumption = Sweep(narrowed, self.leaves), ", ".join(map(str, added))
                if again.up_to(*_BEFORE) or not again.held:
                    continue
                if self.search.prove(narrowed):
                    return f"it fails only at 0, and is proved for {assumption}. Add `assume {assumption}`"
                if not again.up_to(*_AFTER):
                    return f"from 1 it holds as far as it was tried, {again.scope}. Add `assume {assumption}`"
        except (Undecided, InputError):
            pass
        return None
