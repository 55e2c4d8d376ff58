"""The order in which claims are printed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..families.checker import CheckedFamily
from ..families.claim import FamilyClaim
from ..families.records import claim_record
from ..kernel.checker import Checked
from ..kernel.ending import ISOMORPHISM

Item = Checked | CheckedFamily


def plainest(item: Item) -> Item:
    """An ordinary claim that only cites a family is told like any other."""
    if isinstance(item, Checked) or isinstance(item.claim, FamilyClaim) or item.proof.checked is None:
        return item
    return replace(item.proof.checked, claim=item.claim, verdict=item.verdict)


def in_chains(items: Iterable[Item]) -> list[list[Checked] | CheckedFamily]:
    """Each lemma once and before its use, and the proved links NAME.1, NAME.2, … of a chain together."""
    found: list[list[Checked] | CheckedFamily] = []
    shown: list[Item] = []
    for item, is_lemma in ((plainest(each), each is not user) for user in items for each in _after_lemmas(user)):
        if any(_is_same(item, other) for other in shown):
            continue
        shown.append(item)
        if isinstance(item, CheckedFamily):
            found.append(item)
        elif found and not is_lemma and isinstance(chain := found[-1], list) and _continues(chain[-1], item):
            chain.append(item)
        else:
            found.append([item])
    return found


def _after_lemmas(item: Item) -> Iterator[Item]:
    if isinstance(item, CheckedFamily):
        yield from (each for lemma in item.lemmas for each in _after_lemmas(lemma))
        yield from (lemma for part in item.proof.walk() if part.checked for lemma in part.checked.lemmas)
    else:
        yield from item.lemmas
    yield item


def _is_same(first: Item, second: Item) -> bool:
    return first.claim.name == second.claim.name and claim_record(first.claim) == claim_record(second.claim)


def _continues(earlier: Checked, later: Checked) -> bool:
    link = re.fullmatch(r"(.*)\.([0-9]{1,9})", earlier.claim.name)
    return (
        link is not None
        and later.claim.name == f"{link[1]}.{int(link[2]) + 1}"
        and all(each.verdict == "proved" and each.ending["kind"] == ISOMORPHISM for each in (earlier, later))
        and earlier.claim.rhs.wiring == later.claim.lhs.wiring
        and all(earlier.claim.domain.kinds.get(name, kind) == kind for name, kind in later.claim.domain.kinds.items())
    )
