"""Holds what the scanner met against the plain count, so that no equation goes missing unseen."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ..scope import Account
from ..scope.census import Census, Kind, Site, printed, share_paragraph, touch
from ..text import read_text
from ..tikz.limits import MAX_SOURCE_BYTES
from .frames import Span


class Fate(Enum):
    SEEN = auto()  # a picture that was met, or a file that was opened
    PICTURE_LISTED = auto()
    SIGN_LISTED = auto()
    BETWEEN_FORMULAS = auto()  # a sign that was read, and has no picture on either side
    UNPRINTED = auto()  # as after \iffalse
    DROPPED = auto()  # by a macro that does not print its argument
    UNSETTLED = auto()  # a macro with several definitions, of which one was read


class Missed(NamedTuple):
    """What the plain count takes for an equation, or for a place that may hold one, and no result covers."""

    where: Location
    site: Site
    text: str
    fates: Counter[Fate]


class Ledger:
    def __init__(self) -> None:
        self.sources: dict[str, None] = {}
        self.packages: dict[str, None] = {}  # of which only the definitions count
        self._records: dict[str, list[tuple[int, int, Fate]]] = defaultdict(list)

    def record(self, fate: Fate, trail: Iterable[Span]) -> None:
        for file, start, end in trail:
            self._records[file].append((start, end, fate))

    def audit(self, main: Path) -> tuple[Account, list[Missed]]:
        raw = {file: read_text(file, MAX_SOURCE_BYTES) for file in self.sources}
        texts = {file: printed(text) for file, text in raw.items()}
        census = Census([*texts.values(), *self._package_texts(main)])
        totals: Counter[tuple[bool, bool]] = Counter()
        missed = []
        for file, text in texts.items():
            sites = census.sites(text)
            fates = self._fates(file, sites)
            lost = _once_each(sites, list(_lost(text, sites, fates)))
            missed += [
                Missed(
                    _locate(file, raw[file], sites[k].start), sites[k], text[sites[k].start : sites[k].end], fates[k]
                )
                for k in lost
            ]
            for k in lost:
                fates[k] = fates[k] + Counter({Fate.SIGN_LISTED: sites[k].drawn + 1, Fate.PICTURE_LISTED: 1})
            for site, fate in zip(sites, fates, strict=True):
                # A figure file's picture is counted where the file is named.
                if site.kind != Kind.FILE and not (site.kind == Kind.PICTURE and file.endswith(".tikz")):
                    totals[site.kind == Kind.PICTURE, _is_listed(site, fate)] += 1
        return Account(totals[True, True], totals[True, False], totals[False, True], totals[False, False]), missed

    def _package_texts(self, main: Path) -> Iterator[str]:
        beside = (os.fspath(path) for ending in ("sty", "cls") for path in sorted(main.parent.glob(f"*.{ending}")))
        for file in dict.fromkeys([*self.packages, *beside]):
            with suppress(InputError):
                yield printed(read_text(file, MAX_SOURCE_BYTES))

    def _fates(self, file: str, sites: list[Site]) -> list[Counter[Fate]]:
        starts = [site.start for site in sites]
        fates: list[Counter[Fate]] = [Counter() for _ in sites]
        for (start, end, fate), times in Counter(self._records[file]).items():
            for k in range(bisect_left(starts, start), bisect_left(starts, end)):
                fates[k][fate] += times
        return fates


def _locate(file: str, text: str, offset: int) -> Location:
    return Location(file, text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))


def _is_listed(site: Site, fates: Counter[Fate]) -> bool:
    if site.kind == Kind.PICTURE:
        return bool(fates[Fate.PICTURE_LISTED] or fates[Fate.SIGN_LISTED])
    return fates[Fate.SIGN_LISTED] >= max(site.drawn, 1)


def _was_read(fates: Counter[Fate]) -> bool:
    return bool(fates[Fate.SEEN] or fates[Fate.BETWEEN_FORMULAS])


def _lost(text: str, sites: list[Site], fates: list[Counter[Fate]]) -> Iterator[int]:
    pictures = [k for k, site in enumerate(sites) if site.kind == Kind.PICTURE]
    for k, (site, fate) in enumerate(zip(sites, fates, strict=True)):
        if site.kind in (Kind.PICTURE, Kind.FILE):
            is_unread = not (fate[Fate.SEEN] or fate[Fate.UNPRINTED])
            if site.may_hold and (is_unread or (fate[Fate.UNSETTLED] and fate[Fate.SIGN_LISTED])):
                yield k
        elif _is_listed(site, fate) or fate[Fate.UNPRINTED] or (_was_read(fate) and not site.drawn):
            continue
        elif site.drawn:
            yield k
        else:
            following = bisect_left(pictures, k)
            neighbours = pictures[max(following - 1, 0) : following + 1]
            beside = [_is_beside(text, site, sites[j], fates[j]) for j in neighbours]
            is_between = (
                sum(touch(text, *_in_order(site, sites[j])) and not fates[j][Fate.UNPRINTED] for j in neighbours) == 2
            )
            if sum(beside) >= (2 if site.kind == Kind.ARROW else 1) or (is_between and site.kind == Kind.SIGN):
                yield k


def _once_each(sites: list[Site], lost: list[int]) -> list[int]:
    """A lost sign speaks for the pictures on its sides."""
    signs = {k for k in lost if sites[k].kind in (Kind.SIGN, Kind.ARROW)}
    sides = {j for k in signs for j in (k - 1, k + 1) if j in range(len(sites)) and sites[j].kind == Kind.PICTURE}
    return [k for k in lost if k not in sides]


def _is_beside(text: str, sign: Site, picture: Site, fates: Counter[Fate]) -> bool:
    """Where the scanner never came, nothing is known of how far a side reaches."""
    pair, is_unmet = _in_order(sign, picture), not fates[Fate.SEEN] and not picture.may_hold
    is_near = is_unmet or sign.may_hold or touch(text, *pair)
    return not fates[Fate.UNPRINTED] and is_near and share_paragraph(text, *pair)


def _in_order(*sites: Site) -> list[Site]:
    return sorted(sites, key=lambda site: site.start)
