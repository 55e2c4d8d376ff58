"""Finds the dots by which a picture stands for many diagrams, however they are typed."""

from __future__ import annotations

import re
from dataclasses import replace

from .contacts import Surveyor, comparison_budget
from .drawing import Drawing, Node, exact_point
from .labels import formula
from .meanings import Meaning
from .signs import read_sign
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


def take_ellipses(drawing: Drawing) -> list[Node]:
    """Take out the texts that show dots. A group of texts that show a dot each is one ellipsis, at its middle."""
    found, periods = list[Node](), dict[Node, Node]()
    for node in drawing.nodes:
        is_free = node.meaning == Meaning.NONE or (node.meaning == Meaning.CAPTION and not is_prose(node.text))
        if node.meaning == Meaning.DOTS or (is_free and has_dots(node.text) and not read_sign(node.text, node.where)):
            found.append(replace(node, meaning=Meaning.DOTS))
            node.meaning = Meaning.CAPTION
        elif is_free and is_period(node.text):
            periods[replace(node, meaning=Meaning.DOTS, text="...")] = node
        for side, text in node.labels:
            beside = replace(node, at=exact_point(node.z + 0.3 * side), meaning=Meaning.DOTS, text=text, labels=[])
            if has_dots(text):
                found.append(beside)
            elif is_period(text):
                periods[replace(beside, text="...")] = node
        node.labels = [label for label in node.labels if not has_dots(label[1])]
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
            for node in (periods[member] for member in group if not periods[member].is_mark):
                node.meaning = Meaning.CAPTION
    return found
