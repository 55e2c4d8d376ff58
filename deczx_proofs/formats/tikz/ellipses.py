"""Finds the dots by which a picture stands for many diagrams, however they are typed."""

from __future__ import annotations

import re
from dataclasses import replace

from .contacts import Surveyor, comparison_budget
from .drawing import Drawing, Node, exact_point
from .labels import formula
from .meanings import Meaning
from .texts import is_prose

_DOT = r"(?:[.·⋅•∙]|\\(?:[cl]dotp?|centerdot|bullet|textbullet|textperiodcentered)(?![A-Za-z]))"
_DOTS = re.compile(
    rf"\\[A-Za-z]*(?:dots[A-Za-z]?|ellipsis)(?![A-Za-z])|[…⋮⋯⋱⋰‥]|{_DOT}\s*{_DOT}|\betc\b|\band so on\b|\A\s*:[\s.:]*\Z"
)
_DRESSING = re.compile(
    r"\\(?:rotatebox|vspace\*?)\s*(?:\[[^\]]*\])?\s*\{[^{}]*\}|\[-?[0-9.]+[a-z]{2}\]"
    r"|\\(?:text(?:bf|rm|tt|sf)?|math(?:bf|rm)|shortstack|substack|mbox)(?![A-Za-z])|[{}]"
)
_BETWEEN_DOTS = 1.1  # periods that are further apart each end a sentence


def _bare(text: str) -> str:
    return _DRESSING.sub(" ", formula(text)).strip()


def has_dots(text: str) -> bool:
    return bool(_DOTS.search(_bare(text)))


def is_period(text: str) -> bool:
    return bool(re.fullmatch(_DOT, _bare(text)))


def find_ellipses(drawing: Drawing) -> list[Node]:
    """The nodes that show dots, and one in the middle of each group of nodes that show a dot each."""
    found, periods = [], []
    for node in drawing.nodes:
        for side, text in ((0j, node.text), *node.labels):
            if has_dots(text) and (node.meaning != Meaning.CAPTION or not is_prose(text)):
                found.append(replace(node, text=text))
            elif is_period(text):
                periods.append(replace(node, at=exact_point(node.z + 0.3 * side), text="..."))
    surveyor, seen = Surveyor(periods, comparison_budget()), set[Node]()
    for period in periods:
        group = [] if period in seen else [period]
        seen.add(period)
        for member in group:
            near = [found.node for found in surveyor.passes([member.z] * 2, _BETWEEN_DOTS) if found.node not in seen]
            seen.update(near)
            group += near
        if len(group) > 1:
            found.append(replace(period, at=exact_point(sum(member.z for member in group) / len(group))))
    return found
