"""Holds certificates against the claims that they are meant to prove."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..exact.budget import Budget
from ..exact.errors import Undecided, Undefined
from ..families.claim import FamilyClaim
from ..families.records import claim_record
from ..kernel.claim import verdict_of
from ..kernel.untrusted import Json
from ..verdicts import EXTRA, MISSING, STALE, UNCHECKED, UNDECIDED
from .checking import Finding
from .sources import Entry, Source

_PARTS = {"lhs": "left side", "rhs": "right side", "by": "citations"}


@dataclass
class _Expected:
    source: Path
    entry: Entry
    record: Json
    accounted_for: bool = False


class Expectations:
    """The claims of some sources. Show it each finding with `judge`, and then ask what is `missing`."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._files = ", ".join(str(source.path) for source in sources)
        self._by_name: dict[str, list[_Expected]] = {}
        for source in sources:
            for entry in source.entries:
                if entry.claim is not None and not entry.is_instance:
                    expected = _Expected(source.path, entry, claim_record(entry.claim))
                    self._by_name.setdefault(entry.name, []).append(expected)

    def judge(self, finding: Finding) -> Finding:
        namesakes = self._by_name.get(finding.name, [])
        if not namesakes:
            reason = f"no claim has this name in {self._files}. Delete the certificate, or restore the claim"
            return replace(finding, verdict=EXTRA, reason=reason) if finding.valid else finding
        # Where files share a name, the folder says which is meant, as `prove --out` lays them out.
        folder = finding.certificate and finding.certificate.absolute().parent.name
        meant = [expected for expected in namesakes if expected.source.stem == folder] or namesakes
        proved = [expected for expected in meant if expected.record == finding.claim]
        for expected in proved or meant[:1]:
            expected.accounted_for = True
        if proved and finding.valid and (on_phase := _decided_by_phase(proved[0].entry, finding.verdict)):
            return replace(on_phase, certificate=finding.certificate)
        if proved or finding.claim is None:
            return finding
        reason = (
            f"it is about another claim: the one at {meant[0].entry.where} differs in its "
            f"{_differences(finding.claim, meant[0].record)}. Run `deczx prove --out` again"
        )
        return replace(finding, verdict=STALE, reason=reason)

    def missing(self) -> Iterator[Finding]:
        for namesakes in self._by_name.values():
            for expected in namesakes:
                claim = expected.entry.claim
                if not expected.accounted_for and isinstance(claim, FamilyClaim) and claim.accepts_instances:
                    reason = f"the claim at {expected.entry.where} says `by instances`, and has no certificate to check"
                    yield Finding(claim.name, UNCHECKED, reason=reason)
                elif not expected.accounted_for:
                    reason = f"the claim at {expected.entry.where} has no certificate. Run `deczx prove --out`"
                    missing = Finding(expected.entry.name, MISSING, reason=reason)
                    yield _decided_by_phase(expected.entry, None) or missing


def _decided_by_phase(entry: Entry, certified: str | None) -> Finding | None:
    """No certificate covers a global phase. Where the author demands one, it is evaluated again."""
    claim, usual = entry.claim, entry.usual
    if claim is None or usual is None or not usual.demands_phase:
        return None
    from .scalars import compared, rests_on_phase

    if not rests_on_phase(claim, usual, certified or verdict_of(claim.relation, sides_differ=False)):
        return None
    try:
        comparison = compared(claim, usual, Budget())
        if comparison.is_phase:
            reason = f"the sides at {entry.where} differ by a global phase (by evaluation)"
            return Finding(entry.name, verdict_of(claim.relation, sides_differ=True), reason=reason)
        is_settled = comparison.is_exact
    except (Undecided, Undefined):
        is_settled = False
    reason = f"the global phase at {entry.where} was not found, and no certificate covers it"
    return None if is_settled or not certified else Finding(entry.name, UNDECIDED, reason=reason)


def _differences(one: Json, other: Json) -> str:
    if "terms" in one or "terms" in other:
        return "citations" if one | {"by": []} == other | {"by": []} else "statement"
    return " and ".join(_PARTS.get(key, key) for key in one | other if one.get(key) != other.get(key))
