"""Turns the passages of a LaTeX source into claims, or into the reasons why they cannot be checked."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from ...exact.errors import InputError, Location
from ...verdicts import UNCHECKED
from ..scope import Entries, Entry, NoEquation, Original, Scope, skipped
from ..scope.census import Kind
from ..scope.limits import MAX_EXPANDED_SIZE
from ..tikz.definitions import Definitions
from ..tikz.figure import starting_context
from ..tikz.limits import Budget, PastLimit
from ..tikz.links import Links
from ..tikz.signs import Sign
from ..tikz.sketch import Sketch, Term
from ..tikz.source import quoted
from ..tikz.texts import is_condition
from .chains import Chain, chains, runs_on
from .excerpts import excerpt
from .ledger import Fate, Ledger, Missed
from .passage import Formula, Gap, Passage, Picture
from .restated import withdraw_if_unusual
from .scanner import scan
from .sides import read_side
from .vocabulary import NO_EQUATION

_MAX_NAME_BYTES = 100
_FIXES = re.compile(r"=|\\in\s*\\\{")  # a range seldom makes an equation hold
_RUNS_ON = "one of its sides runs on across a display or a paragraph. Set the whole side in one display."


def read_document(path: str | os.PathLike[str], scope: Scope) -> Entries:
    """An entry for each sign between diagrams."""
    size = Budget(MAX_EXPANDED_SIZE, "edges in the equations of one paper")
    taken: dict[str, int] = {}
    entries, definitions = Entries(), Definitions()
    context = starting_context(scope, Path(path), scope.figure_options)
    settled, paper = context.sheet.written, scan(Path(path), context)
    preamble = settled if paper.in_preamble is None else (Path(path),)
    in_preamble = len(settled) if paper.in_preamble is None else paper.in_preamble
    joins = [False, *(b.is_adjacent and runs_on(a.items, b.items) for a, b in pairwise(paper.passages)), False]
    for index, (passage, joined) in enumerate(zip(paper.passages, pairwise(joins), strict=False)):
        for stated in paper.restated[index]:
            withdraw_if_unusual(stated, definitions)
        further: list[Entry] = []
        found = sorted(
            _equations(passage, joined, size, paper.ledger, definitions, further), key=lambda entry: entry.where[1:]
        )
        stem = _unique(passage.name or passage.label or f"line{found[0].where.line}", taken) if found else ""
        source = excerpt(passage.first, passage.last) if found else ""
        original = Original(source, Path(path).parent, preamble, passage.written[in_preamble:]) if source else None
        for count, entry in enumerate(found + further, 1):
            name = f"{stem}.{count}" if len(found) > 1 or count > 1 else stem
            entries.append(
                replace(entry, name=name, original=original, claim=entry.claim and replace(entry.claim, name=name))
            )
    entries.account, missed = paper.ledger.audit(Path(path))
    for place in missed:
        name = _unique(f"line{place.where.line}", taken)
        entries.append(_missed(name, place, paper.skip_all_from))
    if not entries:
        raise NoEquation(
            "this file has no equation between diagrams. Put pictures on both sides of `=`, or draw the sign in one.",
            Location(os.fspath(path), 1, 1),
        )
    return entries


def _missed(name: str, place: Missed, skip_all_from: list[tuple[Location, str | None]]) -> Entry:
    where = place.where
    marks = [mark for start, mark in skip_all_from if start.file == where.file and start < where]
    if marks and marks[-1] is not None:
        return _marked(name, where, marks[-1])
    if place.fates[Fate.DROPPED]:
        return _unchecked(name, where, "it is an argument of a macro that does not print it")
    if place.site.kind == Kind.ARROW:
        return _unchecked(name, where, "an arrow is not an equation")
    if place.fates[Fate.UNSETTLED]:
        cause = f"{quoted(place.text)} has several definitions, and only TeX can tell which holds"
    elif place.site.kind == Kind.SIGN:
        cause = "this sign stands in or beside a picture, but was not read as a part of an equation"
    else:
        cause = f"{quoted(place.text)} may hold an equation, but only TeX can follow it here"
    advice = "Write the equation out, or put it between `% deczx: begin`, `% deczx: skip all` and `% deczx: end`."
    return skipped(name, where, InputError(f"{cause}. {advice}"))


def _marked(name: str, where: Location, reason: str) -> Entry:
    return Entry(name, where, reason=": ".join(filter(None, ("marked to be skipped", reason))), marked=True)


def _unchecked(name: str, where: Location, reason: str) -> Entry:
    return Entry(name, where, reason=f"not checked: {reason}", marked=True, listed_as=UNCHECKED)


def _unique(wish: str, taken: dict[str, int]) -> str:
    """A name that can also be that of a file, even where case is not told apart."""
    base = re.sub(r"\W+", "_", wish).strip("_").encode()[:_MAX_NAME_BYTES].decode(errors="ignore") or "equation"
    name = base
    while name.casefold() in taken:
        taken[base.casefold()] += 1
        name = f"{base}_{taken[base.casefold()]}"
    taken[name.casefold()] = 1
    return name


def _equations(
    passage: Passage,
    joined: tuple[bool, bool],
    size: Budget,
    ledger: Ledger,
    definitions: Definitions,
    further: list[Entry],
) -> Iterator[Entry]:
    """`joined` says whether an operator joins the passage to the one before, and to the one after.

    Where a chain runs on in linear algebra past its pictures, the links that can be read go into `further`.
    """
    found, remarks = chains(passage.items)
    for end, is_joined in zip((0, -1), joined, strict=True):
        if found and is_joined:
            found[end].sides[end].problem = _RUNS_ON
    pictures: set[Picture] = set()
    signs: set[Location] = set()
    for chain in found:
        drawn = [k for k, side in enumerate(chain.sides) if side.pictures]
        wanted = list(range(max(0, drawn[0] - 1), min(len(chain.signs), drawn[-1] + 1)))
        pictures.update(picture for k in wanted for side in chain.sides[k : k + 2] for picture in side.pictures)
        signs.update(chain.signs[k].where for k in wanted)
        if passage.skip is not None:
            yield from (_marked("", chain.signs[k].where, passage.skip) for k in wanted)
        elif wanted and passage.scope:
            links = _links(chain, passage.scope, remarks, size, definitions)
            links.nearby = (*passage.tags, *filter(_FIXES.search, passage.nearby))
            for k, sign in enumerate(chain.signs):
                if k in wanted:
                    yield _entry(chain, k, links, remarks)
                elif _go_on_from(links, k, wanted) and (entry := _entry(chain, k, links, remarks)).claim:
                    further.append(entry)
                    signs.add(sign.where)
    for item in passage.items:
        if isinstance(item, Picture) and item.problem and item.may_be_equation and item not in pictures:
            pictures.add(item)
            yield (
                skipped("", item.where, item.problem) if passage.skip is None else _marked("", item.where, passage.skip)
            )
    _record(passage, pictures, signs, ledger)


def _record(passage: Passage, pictures: set[Picture], signs: set[Location], ledger: Ledger) -> None:
    """Tell the ledger which pictures and signs have a result."""
    shown = [item for item in passage.items if not isinstance(item, Gap)]
    among_formulas = set()
    for before, item, after in zip([None, *shown], shown, [*shown[1:], None], strict=False):
        if isinstance(item, Sign) and isinstance(after, Sign) and after.where in signs:
            signs.add(item.where)  # it is written again on the next line
        elif isinstance(before, Formula) and isinstance(item, Sign) and isinstance(after, Formula):
            among_formulas.add(item.where)
    ledger.record(Fate.PICTURE_LISTED, (span for picture in pictures for span in picture.trail))
    for fate, places in ((Fate.SIGN_LISTED, signs), (Fate.BETWEEN_FORMULAS, among_formulas)):
        ledger.record(fate, (span for where, trail in passage.trails if where in places for span in trail))


def _links(chain: Chain, scope: Scope, remarks: list[str], size: Budget, definitions: Definitions) -> Links:
    size.spend(len(remarks) * len(chain.signs), chain.signs[0].where)
    sketches = [picture.sketch for side in chain.sides for picture in side.pictures if picture.sketch]
    values = [item.value for sketch in sketches for item in sketch.items + sketch.scalars if item.value]
    drawn = {name for value in values for name in value.variables()}
    terms: list[Term | InputError] = []
    for k, side in enumerate(chain.sides):
        try:
            terms.append(read_side(side, scope, drawn, _nearest_sketch(chain, k)))
        except PastLimit:
            raise
        except InputError as error:
            terms.append(error)
    return Links(terms, chain.signs, scope, definitions, size, tuple(filter(is_condition, remarks)))


def _go_on_from(links: Links, k: int, drawn: list[int]) -> bool:
    """Whether a link is between maps on the wires of the pictures. Two weights may be a condition, as p = 1/2 is."""
    sides = [side for side in links.sides[k : k + 2] if isinstance(side, Term)]
    pictured = [side for side in links.sides[drawn[0] : drawn[-1] + 2] if isinstance(side, Term)]
    wires = {sum(sketch.inputs + sketch.outputs for sketch in side.sketches) for side in sides + pictured}
    return any(side.boxes for side in sides) and len(wires) == 1


def _nearest_sketch(chain: Chain, place: int) -> Sketch | None:
    """The picture that a side in writing is compared with."""
    nearest = [chain.sides[place + step] for step in (0, -1, 1, -2, 2, -3, 3) if 0 <= place + step < len(chain.sides)]
    sketches = [picture.sketch for side in nearest for picture in side.pictures if picture.sketch]
    return max(sketches, key=lambda sketch: sketch.inputs + sketch.outputs > 0, default=None)


def _entry(chain: Chain, k: int, links: Links, remarks: list[str]) -> Entry:
    sign, pictures = chain.signs[k], [picture for side in chain.sides[k : k + 2] for picture in side.pictures]
    if NO_EQUATION.fullmatch(sign.relation):
        return _unchecked("", sign.where, f"{quoted(sign.relation)} is not an equation")
    entry = links.entry(k)
    if problem := next((picture.problem for picture in pictures if picture.problem), None):
        return skipped("", sign.where, problem)
    ignored = [
        f"the remark {quoted(remark)} is ignored" + "; `assume` or `let` gives a condition" * is_condition(remark)
        for remark in remarks
    ]
    notes = (*entry.notes, *(note for picture in pictures for note in picture.notes), *ignored)
    return replace(entry, notes=tuple(dict.fromkeys(notes))) if entry.claim else entry
