"""Cuts a passage into chains of sides and signs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...exact.errors import InputError
from ..scope.census import NO_SIGN
from ..tikz.labels import formula, read_number
from ..tikz.signs import Sign
from ..tikz.source import outside_brackets, quoted
from ..tikz.texts import is_arithmetic, is_tag
from .passage import STACKED, Formula, Gap, Item, Picture
from .vocabulary import NO_EQUATION

_OPERATOR = r"(?:[-+*/×·⊗∘^_]|\\(?:otimes|circ|cdot|times|oplus|pm)(?![A-Za-z]))"
_REMARK = re.compile(r"\(?\s*\\(?:text\{|(?:forall|eqref|c?ref)\b)")
_COMPARISON = re.compile(r"\S\s*(?:[<>≤≥]|\\(?:[lg]eq?|in|to)(?![A-Za-z]))\s*\S")
_ONLY_MATHEMATICS = re.compile(r"\\text\{\s*\$([^$]*)\$\s*\}")
_GROUP = r"\s*(?:\[[^\[\]]*\]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})"
_ARROW = re.compile(
    rf"(?:\\(?:overset|underset|stackrel){_GROUP}\{{\s*(?P<base>{NO_EQUATION.pattern})\s*\}}"
    rf"|\{{?(?P<sign>{NO_EQUATION.pattern})(?:\s*\}}|(?:\s*[_^]?{_GROUP}){{0,2}}))(?P<factor>.*)",
    re.DOTALL,
)
_MAP = re.compile(r"\\(?:ket|bra|ketbra|[lr]angle)(?![A-Za-z])|[⟨⟩]|matrix\}|(?<![\\_A-Za-z])[A-Z]")
_FONT = re.compile(r"\\(?:math|text)(?:bf|rm|sf|it|tt|sc)?(?![A-Za-z])")
_RULE_NAME = re.compile(r"[(\[](?:\\pi-?[A-Za-z]*|[A-Za-z]{3,}(?:-[A-Za-z]+)*)\d?'*[)\]]")
_LONE_COMMAND = re.compile(rf"(\\[A-Za-z]+)(?:\s*[_^]?{_GROUP}){{0,3}}")
_RELATION = re.compile(r"(?i)\A\\[a-z]+\s*\{|eq|arrow|harpoon|sim|approx|prec|succ|su[bp]set|rewrite|\\[lg]e\b")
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
        return any(not picture.is_closed for picture in self.pictures) or self._is_written_map

    @property
    def _is_written_map(self) -> bool:
        """Whether it has a ket, a bra, a matrix or a capital, and does not open an inner product."""
        found = _MAP.findall(str(self))
        return len(found) == 1 or (bool(found) and found[0] not in (r"\bra", r"\langle", "⟨"))

    @property
    def is_scalar(self) -> bool:
        """A lone 0 or 1 is not, since it may be the zero map or the identity."""
        if isinstance(first := self.items[0], Picture) or self.is_open:
            return not self.is_open
        try:
            value = read_number(first.text, first.where)
        except InputError:
            return False
        return value.op != "var" and str(value) not in ("0", "1")

    def __str__(self) -> str:
        return " ".join(item.text.strip() for item in self.items if isinstance(item, Formula))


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
    """The chains that have a picture, and the remarks that stand beside them."""
    signs: list[Sign] = []
    between: list[list[Item]] = [[]]
    items = list(_with_relations(items))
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
    remarks: list[str] = []
    stretches = [_stretch(part, k > 0, k < len(signs), remarks) for k, part in enumerate(between)]
    found = [Chain([_outer(stretches[0], is_first=True)])]
    for sign, stretch, following in zip(signs, stretches[1:], [*stretches[2:], None], strict=True):
        sides = _inner(stretch, found[-1].sides[-1], following) if following else [_outer(stretch, is_first=False)]
        found[-1].signs.append(sign)
        if sign.may_join:
            found[-1].sides[-1].problem = sides[0].problem = (
                f"{quoted(sign.relation)} is unknown, and may be a sign or join two pictures into one side. Write =, "
                f"\\circ or \\otimes, or a plain macro for one."
            )
        found[-1].sides.append(sides[0])
        found += [Chain([side]) for side in sides[1:]]
    if problem := _doubt(items, stretches):
        for side in (side for chain in found for side in chain.sides):
            side.problem = problem
    drawn = []
    for chain in found:
        if any(side.pictures for side in chain.sides):
            drawn.append(chain)
        else:
            remarks.append(f" {chain.signs[0].relation} ".join(map(str, chain.sides)))
    return drawn, list(dict.fromkeys(remarks))


def _with_relations(items: list[Item]) -> Iterator[Item]:
    """Between pictures an arrow is a sign too, and so is a lone command that is not known."""
    shown = [k for k, item in enumerate(items) if _shows(item)]
    drawn = [k for k in shown if isinstance(items[k], Picture)] or [0]
    alone = {
        k for before, k, after in zip(shown, shown[1:], shown[2:], strict=False) if _are_pictures(items, before, after)
    }
    for k, item in enumerate(items):
        if not (isinstance(item, Formula) and drawn[0] < k < drawn[-1]):
            yield item
        elif arrow := _ARROW.fullmatch(text := item.text.strip()):
            yield Sign(arrow["sign"] or arrow["base"], (), item.where)
            yield item._replace(text=arrow["factor"])
        elif k in alone and (own := _LONE_COMMAND.fullmatch(text)) and not NO_SIGN.fullmatch(own[1]):
            is_text = _LOGIC.match(text) or _REMARK.match(text) or _is_tag(text)
            yield item if is_text else Sign(own[1], (), item.where, may_join=not _RELATION.search(text))
        else:
            yield item


def _are_pictures(items: list[Item], *places: int) -> bool:
    return all(isinstance(items[k], Picture) for k in places)


def runs_on(before: list[Item], after: list[Item]) -> bool:
    """Whether an operator joins the end of one passage to the start of the next."""
    last, first = (next(filter(_shows, items), None) for items in (reversed(before), after))
    return isinstance(last, Picture | Formula) and isinstance(first, Picture | Formula) and _is_joined(last, first)


def _shows(item: Item) -> bool:
    return bool(formula(item.text).strip("{} ")) if isinstance(item, Formula) else not isinstance(item, Gap)


def _is_line_break(items: list[Item], sign: Sign) -> bool:
    """A sign that ends one line is often written again at the start of the next."""
    return all(isinstance(item, Gap) for item in items) and (sign.starts_row or bool(items))


def _doubt(items: list[Item], stretches: list[_Stretch]) -> str:
    if logic := next(
        (found for item in items if isinstance(item, Formula) and (found := _LOGIC.search(item.text))), None
    ):
        word = re.split(r"[\s{]", logic[0])[-1]
        return f"it is part of a statement with {quoted(word)}, so it may not be claimed by itself."
    relations = [item.relation for item in items if isinstance(item, Sign)]
    if (
        len(relations) == 3
        and relations[1].endswith(("\\to", "arrow", "→"))
        and not any(map(NO_EQUATION.match, relations[::2]))
    ):
        return (
            f"{quoted(relations[1])} may say that one equation implies the other, so it is unclear how far a side "
            f"reaches. Set each in its own display."
        )
    has_columns = any(
        _has(gaps, "&") and not _has(gaps, "\\\\") for stretch in stretches[1:-1] for gaps in stretch.gaps[1:-1]
    )
    if has_columns and any(_has(stretch.gaps[-1], "\\\\") for stretch in stretches[1:-1]):
        return "equations run on in several columns, so it is unclear which line continues which. Set them one by one."
    return ""


def _stretch(items: list[Item], after_sign: bool, before_sign: bool, remarks: list[str]) -> _Stretch:
    raw = _Stretch()
    for item in items:
        if isinstance(item, Gap):
            raw.gaps[-1].append(item)
        elif not isinstance(item, Sign) and _shows(item):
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
            remarks.append(str(piece))
            stretch.gaps[-1] += [Gap("remark", firm=True), *gaps]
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
    if len(piece.items) > 1 or piece.pictures:
        return False
    text = boxed[1] if (boxed := _ONLY_MATHEMATICS.fullmatch(str(piece))) else str(piece)
    is_words = bool(_REMARK.match(text)) and not is_arithmetic(text)
    return is_words or _is_tag(text) or bool(_COMPARISON.search(outside_brackets(text)))


def _is_tag(text: str) -> bool:
    """Beyond (ii) and (f), a rule's name in brackets that a font or a π tells from a factor: (fusion), (πc)."""
    shown = re.sub(r"[\s{}]", "", _FONT.sub("", formula(text)))
    is_marked = bool(_FONT.search(text)) or r"\pi" in shown
    return is_tag(shown) or (is_marked and bool(_RULE_NAME.fullmatch(shown)))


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


def _inner(stretch: _Stretch, before: Side, following: _Stretch) -> list[Side]:
    """One side that two signs share, or the end of one chain and the start of the next."""
    if len(stretch.pieces) <= 1:
        return [_product(stretch)]
    first, last, parting = stretch.pieces[0], stretch.pieces[-1], stretch.gaps[1]
    is_parted = any(gap.firm for gap in parting) or (first.is_open and last.is_open)
    may_be_one_side = (
        all(gap.text in (";", ":", STACKED.text) for gap in parting)  # a composition, or one above the other
        or _has(stretch.gaps[-1], "\\\\")  # a line with no sign may continue the line above
        or (first.is_scalar and before.is_open)
        or (last.is_scalar and any(piece.is_open for piece in following.pieces[:1]))
    )
    if len(stretch.pieces) == 2 and is_parted and not may_be_one_side:
        return [first, last]
    return [_unclear(stretch)]
