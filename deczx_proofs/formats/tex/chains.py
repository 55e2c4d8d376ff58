"""Cuts a passage into chains of sides and signs."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..tikz.labels import formula
from ..tikz.signs import Sign
from ..tikz.source import quoted
from ..tikz.texts import is_tag
from .passage import Formula, Gap, Item, Picture

_OPERATOR = r"(?:[-+*/×·⊗∘^_]|\\(?:otimes|circ|cdot|times|oplus|pm))"
_REMARK = re.compile(
    r"\(?\s*\\text\{|\(?\s*\\(?:forall|eqref|ref|c?ref)\b|.*(?:[<>≤≥]|\\(?:[lg]eq?|in|to)(?![A-Za-z]))"
)
_LOGIC = re.compile(
    r"\\(?:iff|implies|impliedby|(?:Long)?(?:[Ll]eft)?[Rr]ightarrow(?<!\\rightarrow)|(?:Longl|L)eftarrow|vdash|lor|neg)(?![A-Za-z])"
    r"|\\text\{[^{}]*\b(?:iff?|or|implies|then|unless|when(?:ever)?|not|otherwise)\b"
)


@dataclass(eq=False)
class Side:
    items: list[Picture | Formula] = field(default_factory=list)
    problem: str = ""

    @property
    def pictures(self) -> list[Picture]:
        return [item for item in self.items if isinstance(item, Picture)]

    @property
    def is_open(self) -> bool:
        return any(not picture.is_closed for picture in self.pictures)


@dataclass
class Chain:
    """There is one more side than there are signs."""

    sides: list[Side]
    signs: list[Sign] = field(default_factory=list)


@dataclass
class _Stretch:
    """What stands between two signs, in the pieces that gaps leave, and the gaps before each piece and after all."""

    pieces: list[Side] = field(default_factory=list)
    gaps: list[list[Gap]] = field(default_factory=lambda: [[]])


def chains(items: list[Item]) -> tuple[list[Chain], list[str]]:
    """The chains, and notes on the remarks that stand beside them."""
    signs: list[Sign] = []
    between: list[list[Item]] = [[]]
    for item in items:
        if not isinstance(item, Sign):
            between[-1].append(item)
        elif signs and signs[-1].relation == item.relation and _is_line_break(between[-1], item):
            signs[-1], between[-1] = item._replace(remarks=signs[-1].remarks + item.remarks), []
        else:
            signs.append(item)
            between.append([])
    if not signs:
        return [], []
    notes: list[str] = []
    stretches = [_stretch(part, k > 0, k < len(signs), notes) for k, part in enumerate(between)]
    found = [Chain([_outer(stretches[0], is_first=True)])]
    for sign, stretch in zip(signs, stretches[1:], strict=True):
        sides = [_outer(stretch, is_first=False)] if stretch is stretches[-1] else _inner(stretch)
        found[-1].signs.append(sign)
        found[-1].sides.append(sides[0])
        found += [Chain([side]) for side in sides[1:]]
    if problem := _doubt(items, stretches):
        for side in (side for chain in found for side in chain.sides):
            side.problem = problem
    return found, notes


def _is_line_break(items: list[Item], sign: Sign) -> bool:
    """A sign that ends one line is often written again at the start of the next."""
    return all(isinstance(item, Gap) for item in items) and (sign.starts_row or bool(items))


def _doubt(items: list[Item], stretches: list[_Stretch]) -> str:
    if logic := next(
        (found for item in items if isinstance(item, Formula) and (found := _LOGIC.search(item.text))), None
    ):
        word = re.split(r"[\s{]", logic[0])[-1]
        return f"it is part of a statement with {quoted(word)}, so it may not be claimed by itself."
    has_columns = any(
        _has(gaps, "&") and not _has(gaps, "\\\\") for stretch in stretches[1:-1] for gaps in stretch.gaps[1:-1]
    )
    if has_columns and any(_has(stretch.gaps[-1], "\\\\") for stretch in stretches[1:-1]):
        return "equations run on in several columns, so it is unclear which line continues which. Set them one by one."
    return ""


def _stretch(items: list[Item], after_sign: bool, before_sign: bool, notes: list[str]) -> _Stretch:
    raw = _Stretch()
    for item in items:
        if isinstance(item, Gap):
            raw.gaps[-1].append(item)
        elif isinstance(item, Picture) or (isinstance(item, Formula) and formula(item.text).strip("{} ")):
            if not raw.pieces or (raw.gaps[-1] and not _is_joined(raw.pieces[-1].items[-1], item)):
                raw.pieces.append(Side())
                raw.gaps.append([])
            raw.pieces[-1].items.append(item)
            raw.gaps[-1].clear()
    stretch = _Stretch(gaps=raw.gaps[:1])
    # What stands next to a sign on its line is a side, whatever it looks like.
    sides = raw.pieces[:after_sign] + raw.pieces[-1:] * (before_sign and not _has(raw.gaps[-1], "\\\\"))
    for piece, gaps in zip(raw.pieces, raw.gaps[1:], strict=True):
        if piece not in sides and _is_remark(piece):
            notes += [f"the remark {quoted(item.text)} is ignored" for item in piece.items if isinstance(item, Formula)]
            stretch.gaps[-1] += gaps
        else:
            stretch.pieces.append(piece)
            stretch.gaps.append(gaps)
    return stretch


def _has(gaps: list[Gap], text: str) -> bool:
    return any(gap.text == text for gap in gaps)


def _is_joined(before: Picture | Formula, after: Picture | Formula) -> bool:
    """An operator holds its operands together across any gap."""
    ends = isinstance(before, Formula) and re.search(rf"{_OPERATOR}\Z", formula(before.text[-100:]))
    return bool(ends or (isinstance(after, Formula) and re.match(_OPERATOR, formula(after.text))))


def _is_remark(piece: Side) -> bool:
    first = piece.items[0]
    return (
        len(piece.items) == 1
        and isinstance(first, Formula)
        and bool(is_tag(first.text) or _REMARK.match(first.text.strip()))
    )


def _unclear(stretch: _Stretch) -> Side:
    return Side(
        [item for piece in stretch.pieces for item in piece.items],
        "space or punctuation parts one of its sides, so it is unclear how far that side reaches. Join the parts with "
        "\\otimes or \\cdot, or set the equation by itself.",
    )


def _product(stretch: _Stretch) -> Side:
    """A diagram and its scalars, with a little space between them."""
    is_loose = not any(gap.firm for gaps in stretch.gaps[1:-1] for gap in gaps)
    whole = _unclear(stretch)
    return (
        Side(whole.items)
        if len(stretch.pieces) <= 1 or (is_loose and sum(piece.is_open for piece in stretch.pieces) <= 1)
        else whole
    )


def _outer(stretch: _Stretch, is_first: bool) -> Side:
    """The side that a passage starts or ends with. A number at its far end may belong to the sentence instead."""
    if len(stretch.pieces) > 1 and not stretch.pieces[0 if is_first else -1].pictures:
        return _unclear(stretch)
    return _product(stretch)


def _inner(stretch: _Stretch) -> list[Side]:
    """One side that two signs share, or the end of one chain and the start of the next."""
    if len(stretch.pieces) <= 1:
        return [_product(stretch)]
    is_firm = any(gap.firm for gap in stretch.gaps[1])
    first, last = stretch.pieces[0], stretch.pieces[-1]
    if len(stretch.pieces) == 2 and (is_firm or (first.is_open and last.is_open)):
        return [first, last]
    return [_unclear(stretch)]
