"""What a run leaves to be done: its skips by cause, and the account of each paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from ..formats.scope import Account, Entry
from ..formats.scope.skips import gist
from ..prover.outcome import Outcome
from ..verdicts import SKIPPED
from .wording import counted


@dataclass(frozen=True)
class SkipGroup:
    """`setting` is a line of the settings file that would settle them all, if there is one."""

    cause: str
    setting: str
    entries: list[Entry]


def skip_groups(results: Iterable[tuple[Entry, Outcome]]) -> list[SkipGroup]:
    """Of the skips that the author did not ask for, the largest group first."""
    groups: dict[tuple[str, str], list[Entry]] = {}
    for entry, outcome in results:
        if outcome.verdict == SKIPPED and not entry.marked:
            groups.setdefault(_cause_and_setting(entry, outcome), []).append(entry)
    found = [SkipGroup(_particular(cause, members), setting, members) for (cause, setting), members in groups.items()]
    return sorted(found, key=lambda group: -len(group.entries))


def _particular(cause: str, members: list[Entry]) -> str:
    """What a cause leaves out is given again if it is the same for all, and otherwise by an example."""
    gists = Counter(gist(entry.reason) for entry in members if entry.reason)
    if "…" not in cause or not gists:
        return cause
    return gists.most_common(1)[0][0] + ", and the like" * (len(gists) > 1)


def _cause_and_setting(entry: Entry, outcome: Outcome) -> tuple[str, str]:
    doubts = [doubt for other in entry.others for doubt in other.doubts if doubt.about in (outcome.reason or "")]
    if doubts:
        return "the verdict depends on the reading", f"{doubts[0].usual}  # or: {doubts[0].other}"
    return entry.cause or outcome.reason or "", entry.setting


def describe_account(account: Account) -> str:
    pictures, other_pictures, signs, other_signs = account
    return (
        f"{counted(pictures + other_pictures, 'picture')}, {other_pictures:,} of them in no equation; "
        f"{counted(signs + other_signs, 'sign')}, {other_signs:,} of them in no equation between diagrams"
    )
