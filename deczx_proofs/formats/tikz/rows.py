"""Splits a picture at its signs into the diagrams of an equation, in reading order."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from ...exact.errors import InputError
from .boxes import is_state
from .contacts import comparison_budget
from .drawing import Node
from .limits import PastLimit
from .pieces import Piece
from .signs import TURNED
from .texts import is_prose, is_separator, is_tag

_SAME_ROW = 0.6  # signs whose heights differ by less are in one row
_CLEARLY_WIDER = 1.3
_BETWEEN_EQUATIONS, _BETWEEN_OPEN_ENDS = 2.0, 1.4

Span = tuple[float, float]


@dataclass(eq=False)
class Cell:
    """What stands between two signs. It is empty at an end of a row that runs on."""

    pieces: list[Piece] = field(default_factory=list)
    texts: list[Node] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return any(piece.is_open for piece in self.pieces)


def arrange(pieces: list[Piece], signs: list[Node], texts: list[Node]) -> list[Cell | Node]:
    """Cells and signs. Two cells in a row end one equation and start another."""
    if not signs:
        return [Cell(pieces, texts)]
    try:
        return _in_rows(pieces, signs, texts)
    except PastLimit:
        raise
    except InputError:
        if not any(TURNED.search(sign.text) for sign in signs) and (table := _as_table(Cell(pieces, texts), signs)):
            return table
        raise


def _as_table(whole: Cell, signs: list[Node]) -> list[Cell | Node]:
    """A table of rules has no common rows. Cut it where it is empty from edge to edge, into whole equations."""
    comparison_budget().spend(len(signs) ** 2 * len(whole.pieces), signs[0].where)
    blocks: list[Cell | Node] = []
    pending = [(whole, signs)]
    while pending:
        block, inside = pending.pop()
        if halves := _halves(block, inside):
            pending += halves[::-1]
            continue
        if max(sign.z.imag for sign in inside) - min(sign.z.imag for sign in inside) >= _SAME_ROW:
            return []
        row = _row(sorted(inside, key=lambda sign: sign.at.x), block)
        if not all(cell.is_open for cell in row if isinstance(cell, Cell)):
            return []
        blocks += row
    return blocks


def _halves(block: Cell, signs: list[Node]) -> list[tuple[Cell, list[Node]]]:
    """The upper and the lower part, or else the left and the right."""
    heights = [(piece.extent.bottom, piece.extent.top) for piece in block.pieces]
    gaps = _gaps(heights + [(sign.z.imag, sign.z.imag) for sign in signs])
    levels = [sign.z.imag for sign in signs]
    if between := [(low, high) for low, high in gaps if min(levels) <= low and high <= max(levels)]:
        cut = sum(max(between, key=lambda gap: gap[1] - gap[0])) / 2
        above, below = _bands([cut], block.pieces, block.texts)
        return [(above, [s for s in signs if s.z.imag > cut]), (below, [s for s in signs if s.z.imag <= cut])]
    for before, after in pairwise(sorted(signs, key=lambda sign: sign.at.x)):
        inner = [piece for piece in block.pieces if before.z.real < piece.extent.right < after.z.real]
        gaps = _gaps((piece.extent.left, piece.extent.right) for piece in inner)
        wide = [sum(gap) / 2 for gap in _widest(gaps)]
        # Were one diagram cut into two that both have open wires, neither would fit the other side of its sign.
        if len(wide) == 1 and all(half.is_open for half in _split(Cell(inner), wide[0])):
            left, right = _split(block, wide[0])
            return [(left, [s for s in signs if s.z.real < wide[0]]), (right, [s for s in signs if s.z.real > wide[0]])]
    return []


def _in_rows(pieces: list[Piece], signs: list[Node], texts: list[Node]) -> list[Cell | Node]:
    comparison_budget().spend(len(signs) * len(pieces) // 4, signs[0].where)
    signs = sorted(signs, key=lambda sign: -sign.at.y)
    if all(_is_stacked(sign, pieces) for sign in signs):
        cells = _bands([sign.z.imag for sign in signs], pieces, texts)
        return [cells[0], *(item for pair in zip(signs, cells[1:], strict=True) for item in pair)]
    if turned := next((sign for sign in signs if TURNED.search(sign.text)), None):
        raise turned.refusal("it is turned, and the picture is not one column. Give each column a picture of its own.")
    rows: list[list[Node]] = []
    for sign in signs:
        if rows and rows[-1][0].z.imag - sign.z.imag < _SAME_ROW:
            rows[-1].append(sign)
        else:
            rows.append([sign])
    rows = [sorted(row, key=lambda sign: sign.at.x) for row in rows]
    heights = [(piece.extent.bottom, piece.extent.top) for piece in pieces]
    gaps = _gaps(heights + [(sign.z.imag, sign.z.imag) for sign in signs])
    bands = _bands(
        [_cut(upper[0], lower[0], gaps) for upper, lower in zip(rows, rows[1:], strict=False)], pieces, texts
    )
    head = _overhang(bands[0], rows[0][0], upwards=True)
    tail = _overhang(bands[-1], rows[-1][-1], upwards=False)
    return head + [item for row, band in zip(rows, bands, strict=True) for item in _row(row, band)] + tail


def _gaps(spans: Iterable[Span]) -> list[Span]:
    ordered, gaps = sorted(spans), []
    reached = ordered[0][1] if ordered else 0
    for low, high in ordered:
        if low > reached:
            gaps.append((reached, low))
        reached = max(reached, high)
    return gaps


def _widest(gaps: list[Span]) -> list[Span]:
    """The widest gap, and those that are nearly as wide."""
    widest = max((high - low for low, high in gaps), default=0)
    return [(low, high) for low, high in gaps if (high - low) * _CLEARLY_WIDER > widest]


def _is_stacked(sign: Node, pieces: list[Piece]) -> bool:
    """Whether the sign stands between a diagram above it and one below it."""
    x, y = sign.z.real, sign.z.imag
    in_column = [piece.extent for piece in pieces if piece.extent.left <= x <= piece.extent.right]
    is_alone = not any(piece.extent.bottom <= y <= piece.extent.top for piece in pieces)
    has_side = any(piece.is_open and not piece.extent.left <= x <= piece.extent.right for piece in pieces)
    is_between = any(box.bottom > y for box in in_column) and any(box.top < y for box in in_column)
    return is_alone and is_between and not has_side


def _bands(cuts: list[float], pieces: list[Piece], texts: list[Node]) -> list[Cell]:
    """`cuts` runs from top to bottom, and no piece reaches across one."""
    depths, bands = [-cut for cut in cuts], [Cell() for _ in range(len(cuts) + 1)]
    for piece in pieces:
        bands[bisect_left(depths, -piece.extent.top)].pieces.append(piece)
    for text in texts:
        bands[bisect_left(depths, -text.z.imag)].texts.append(text)
    return bands


def _cut(upper: Node, lower: Node, gaps: list[Span]) -> float:
    wide = _widest([(low, high) for low, high in gaps if lower.z.imag <= low and high <= upper.z.imag])
    if len(wide) > 1:
        wide = [(low, high) for low, high in wide if low < (upper.z.imag + lower.z.imag) / 2 < high]
    if len(wide) != 1:
        raise lower.refusal(
            f"it is unclear where its row ends and the row of {upper} begins. Leave more space between rows."
        )
    return sum(wide[0]) / 2


def _overhang(band: Cell, sign: Node, upwards: bool) -> list[Cell | Node]:
    """Take from the first band a diagram above its opening sign, or from the last band one below its closing sign."""
    way = 1 if upwards else -1
    x, y = sign.z.real, way * sign.z.imag
    spans = {piece: sorted((way * piece.extent.bottom, way * piece.extent.top)) for piece in band.pieces}
    outer = [piece for piece in band.pieces if (piece.extent.left < x if upwards else piece.extent.right > x)]
    if not spans or any(spans[piece][0] < y + _SAME_ROW for piece in outer):
        return []
    # The row itself is centred on its sign.
    mirror = 2 * y - min(y, *(low for low, _ in spans.values()))
    edges = [
        *_gaps([(y, y), *((low, high) for low, high in spans.values())]),
        (max(high for _, high in spans.values()), 1e9),
    ]
    low, high = min((gap for gap in edges if gap[1] > y), key=lambda gap: abs(gap[0] - mirror))
    cell = Cell([piece for piece in band.pieces if spans[piece][0] >= high])
    if not cell.pieces or any(spans[piece][0] < high for piece in outer):
        return []
    cell.texts = [text for text in band.texts if way * text.z.imag > (low + high) / 2]
    band.pieces = [piece for piece in band.pieces if spans[piece][0] < high]
    band.texts = [text for text in band.texts if way * text.z.imag <= (low + high) / 2]
    return [cell]


def _row(signs: list[Node], band: Cell) -> list[Cell | Node]:
    stops, cells = [sign.z.real for sign in signs], [Cell() for _ in range(len(signs) + 1)]
    for piece in band.pieces:
        index = bisect_left(stops, piece.extent.left)
        if index < len(stops) and stops[index] <= piece.extent.right:
            raise signs[index].refusal(f"the diagram at {piece.node} reaches both sides of this sign. Move them apart.")
        cells[index].pieces.append(piece)
    for text in band.texts:
        cells[bisect_left(stops, text.z.real)].texts.append(text)
    row: list[Cell | Node] = [cells[0]]
    for index, sign in enumerate(signs, 1):
        row += [sign, *(_separated(cells[index], sign, signs[index]) if index < len(signs) else [cells[index]])]
    return row


def _separated(cell: Cell, before: Node, after: Node) -> list[Cell]:
    """In `A = B, C = D`, the cell between the signs holds the end of one equation and the start of another."""
    level = [text for text in cell.texts if abs(text.z.imag - before.z.imag) < _SAME_ROW]
    spans = [(piece.extent.left, piece.extent.right) for piece in cell.pieces]
    if not spans and len(level) == 2 and all(is_state(text.text) for text in level):
        wide = _wide_gaps([(text.z.real, text.z.real) for text in level], before, after)
        return _split(cell, wide[0]) if wide else [cell]
    if not (gaps := _gaps(spans)):
        return [cell]
    words = [
        text
        for text in level
        if any(low < text.z.real < high for low, high in gaps) and (is_separator(text) or is_prose(text.text))
    ]
    stops = [text.z.real for text in words] or _wide_gaps(spans, before, after) or _open_gaps(cell, before, after)
    if not stops:
        return [cell]
    halves = _split(cell, stops[0])
    has_wires = all(half.is_open for half in halves)
    if len(stops) > 1 or not (is_separator(words[0]) or is_tag(words[0].text) if words else has_wires):
        raise after.refusal(
            f"between it and {before} there may be one diagram, or the sides of two equations. Give each equation "
            f"a row of its own."
        )
    return halves


def _open_gaps(cell: Cell, before: Node, after: Node) -> list[float]:
    """A narrower gap will do if a wire stops at it, level with an open end beyond it. One diagram has no such wire."""
    ends = [end for piece in cell.pieces for end in piece.open_ends]
    spans = [(piece.extent.left, piece.extent.right) for piece in cell.pieces]
    middles = _wide_gaps(spans, before, after, _BETWEEN_OPEN_ENDS)
    comparison_budget().spend(len(middles) * len(ends) ** 2, before.where)
    return [
        (low + high) / 2
        for low, high in _gaps(spans)
        if (low + high) / 2 in middles
        and any(
            a.real <= low < b.real and a.imag == b.imag and (a.real == low or b.real == high)
            for a in ends
            for b in ends
        )
    ]


def _wide_gaps(spans: list[Span], before: Node, after: Node, least: float = _BETWEEN_EQUATIONS) -> list[float]:
    """The middles of the gaps that are clearly wider than the space between a sign and its side."""
    if not spans:
        return []
    margin = max(min(spans)[0] - before.z.real, after.z.real - max(high for _, high in spans))
    return [sum(gap) / 2 for gap in _gaps(spans) if gap[1] - gap[0] > max(least, _CLEARLY_WIDER * margin)]


def _split(cell: Cell, x: float) -> list[Cell]:
    halves = [Cell(), Cell()]
    for piece in cell.pieces:
        halves[piece.extent.left > x].pieces.append(piece)
    for text in cell.texts:
        halves[text.z.real > x].texts.append(text)
    return halves
