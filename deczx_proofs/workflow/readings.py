"""A figure may have several usual readings. No verdict rests on a guess between them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

from ..exact.errors import InputError, Undecided
from ..families.claim import FamilyClaim, Statement
from ..formats.scope import Entry, FigureOptions, Reading, Usual
from ..formats.scope.conventions import LAYOUTS, Convention, Conventions, Doubt, rivals
from ..verdicts import REFUTED, UNDECIDED


def with_other_readings(read: Callable[[FigureOptions], list[Entry]], options: FigureOptions) -> list[Entry]:
    """The entries of a file, each with the claims that it would be under the other conventions that are in doubt."""
    stated = options.conventions.stated
    first = Conventions(stated)
    entries = read(replace(options, conventions=first))
    doubts = list(first.doubts)
    if not doubts:
        return entries
    readings: dict[frozenset[Convention], dict[str, Entry] | None] = {}
    for tried in _combinations(doubts):
        try:
            found = read(replace(options, conventions=Conventions(stated, tried)))
            readings[tried] = {entry.name: entry for entry in found}
        except (InputError, Undecided):
            readings[tried] = None
    entries[:] = [_with_others(entry, readings, doubts) for entry in entries]
    return entries


def _combinations(doubts: list[Doubt]) -> list[frozenset[Convention]]:
    """At most one other answer to each question. The smaller sets come first."""
    answers: dict[tuple[Convention, ...], dict[Convention | None, None]] = {}
    for doubt in doubts:
        answers.setdefault(rivals(doubt.other), {None: None})[doubt.other] = None
    return sorted((frozenset(filter(None, choice)) for choice in product(*answers.values())), key=len)[1:]


def _with_others(
    entry: Entry, readings: dict[frozenset[Convention], dict[str, Entry] | None], doubts: list[Doubt]
) -> Entry:
    noted = [doubt for doubt in doubts if doubt.about in entry.notes]
    others: list[Reading] = []
    seen = [_statement(entry.claim)]
    for tried, found in readings.items() if entry.claim else ():
        claim = found[entry.name].claim if found and entry.name in found else None
        # A figure that `let` has bound leaves no note on the claims that use it.
        causes = [doubt for doubt in noted if doubt.other in tried] or [d for d in doubts if claim and d.other in tried]
        if causes and (_statement(claim) not in seen if claim else tried.isdisjoint(LAYOUTS)):
            seen.append(_statement(claim))
            distinct = {doubt.other: doubt for doubt in sorted(causes, key=lambda doubt: doubt.even)}
            usual = found[entry.name].usual if found and claim else None
            others.append(Reading(claim, tuple(distinct.values()), usual))
    quiet = {doubt.about for doubt in noted if not doubt.even}
    return replace(entry, others=tuple(others), notes=tuple(note for note in entry.notes if note not in quiet))


def _statement(claim: Statement | None) -> object:
    if isinstance(claim, FamilyClaim):
        return claim.lhs, claim.relation, claim.rhs, claim.assumptions
    return claim and (claim.lhs.wiring, claim.relation, claim.rhs.wiring, claim.domain)


def disagreement(
    verdict: str, others: Sequence[Reading], decide: Callable[[Statement, Usual | None], str]
) -> str | None:
    """Why the verdict cannot stand, if another reading would change it."""
    for other in others if verdict != UNDECIDED else ():
        if verdict == REFUTED or all(doubt.even for doubt in other.doubts):
            other_verdict = decide(other.claim, other.usual) if other.claim else "not read"
            if other_verdict != verdict:
                return _disagreement(verdict, other_verdict, other.doubts)
    return None


def _disagreement(verdict: str, other_verdict: str, doubts: Sequence[Doubt]) -> str:
    usual, other = (" and ".join(f"`{getattr(doubt, side)}`" for doubt in doubts) for side in ("usual", "other"))
    return (
        f"the verdict depends on the reading. {'; '.join(doubt.about for doubt in doubts)}. With {usual} it is "
        f"{verdict}, and with {other} it is {other_verdict}. Write the one that you mean after `% deczx:`."
    )
