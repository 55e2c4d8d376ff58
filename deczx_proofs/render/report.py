"""One page, with no script and no link to another file, that shows what was read of a paper and what was found."""

from __future__ import annotations

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from ..formats.scope import Original
from ..verdicts import REFUTED, STATUS_OF, Status
from .originals import Typeset
from .templating import fill

_MAX_SOURCE = 20_000  # characters


class Side(NamedTuple):
    """A factor and a picture, or else a matrix."""

    svg: str = ""
    factor: str = ""
    matrix: Sequence[Sequence[str]] = ()


class Row(NamedTuple):
    """One sign. `derivation` is SVG, and all other strings are plain text."""

    name: str
    place: str
    verdict: str
    lines: Sequence[str]
    notes: Sequence[str]
    original: Original | None
    sides: Sequence[Side] = ()
    relation: str = ""
    derivation: str = ""


class Cause(NamedTuple):
    text: str
    setting: str
    rows: Sequence[int]


def report_html(
    title: str,
    rows: Sequence[Row],
    figures: Mapping[Original, Typeset],
    causes: Sequence[Cause],
    remarks: Sequence[str],
) -> str:
    """The signs of one display share its figure."""
    cards = []
    for original, members in groupby(enumerate(rows), key=lambda found: found[1].original or found[0]):
        shown = original if isinstance(original, Original) else None
        figure = figures.get(shown, Typeset()) if shown else Typeset()
        image = "data:image/svg+xml;base64," + b64encode(figure.svg.encode()).decode() if figure.svg else ""
        source = re.sub(r"[ \t]+$", "", shown.source[:_MAX_SOURCE], flags=re.MULTILINE) if shown else ""
        cards.append({"rows": list(members), "figure": figure, "image": image, "source": source})
    counts = Counter(row.verdict for row in rows)
    worst_first = sorted(counts.items(), key=lambda pair: (pair[0] != REFUTED, STATUS_OF[pair[0]] == Status.HOLDS))
    return fill(
        "report.html.j2", title=title, rows=rows, cards=cards, counts=worst_first, causes=causes, remarks=remarks
    )
