"""Finds the dots by which a picture stands for many diagrams, however they are typed."""

from __future__ import annotations

import re
from dataclasses import replace
from math import prod

from .contacts import Surveyor, comparison_budget
from .drawing import Drawing, Node, exact_point
from .geometry import departure, heading
from .labels import formula
from .meanings import Meaning
from .signs import read_sign
from .sketch import Dots
from .texts import is_prose

_DOT = r"(?:[.·⋅•∙]|\\(?:[cl]dotp?|centerdot|bullet|textbullet|textperiodcentered)(?![A-Za-z]))"
_DOTS = re.compile(
    rf"\\[A-Za-z]*(?:dots[A-Za-z]?|ellipsis)(?![A-Za-z])|[…⋮⋯⋱⋰‥]|{_DOT}\s*{_DOT}|\betc\b|\band so on\b|\A\s*:[\s.:]*\Z"
)
_MANY = re.compile(  # a caption that does the work of dots
    r"\\[vd]dots|[⋮⋱]|\b(?:[j-nN]|many|more|further|number of)\s+(?:wire|leg|edge|qubit|input|output|line|spider)s\b"
)
_DRESSING = re.compile(
    r"\\(?:rotatebox|vspace\*?)\s*(?:\[[^\]]*\])?\s*\{[^{}]*\}|\[-?[0-9.]+[a-z]{2}\]"
    r"|\\(?:text(?:bf|rm|tt|sf)?|math(?:bf|rm)|shortstack|substack|mbox)(?![A-Za-z])|[{}]"
)
_SIZE = re.compile(r"\d?[j-orsNM](?:[-+](?:\d|[j-orsNM]))?")
_PLAIN = re.compile(
    rf"(?P<before>{_SIZE.pattern})?(?:(?P<upright>\\vdots|⋮|:)|\\[cl]?dots[bcmio]?|[…⋯]|{_DOT}{{2,4}})"
    rf"(?P<after>{_SIZE.pattern})?"
)
_BRACED = re.compile(r"(?:\\overbrace\^|\\underbrace_)(\d?[A-Za-z](?:[-+][A-Za-z0-9])?)")
_ROTATED = re.compile(r"\\rotatebox\s*(?:\[[^\]]*\])?\s*\{\s*(-?\d{1,3})\s*\}")
_SLANTS = {r"\ddots": heading(-45), "⋱": heading(-45), r"\iddots": heading(45), "⋰": heading(45)}
_LEVEL, _BESIDE = 0.4, 1.6  # how far a size may be from its dots, along them and to the side
_BETWEEN_DOTS = 1.1  # periods that are further apart each end a sentence


def _bare(text: str) -> str:
    return _DRESSING.sub(" ", formula(text)).strip()


def has_dots(text: str) -> bool:
    return bool(_DOTS.search(_bare(text)))


def is_period(text: str) -> bool:
    return bool(re.fullmatch(_DOT, _bare(text)))


def take_ellipses(drawing: Drawing) -> dict[Node, complex]:
    """Take out the texts that show dots, each with its axis. A group of texts that show a dot each is one ellipsis."""
    found, periods = dict[Node, complex](), dict[Node, Node]()
    for node in drawing.nodes:
        is_free = node.meaning == Meaning.NONE or (node.meaning == Meaning.CAPTION and not is_prose(node.text))
        is_many = node.meaning in (Meaning.NONE, Meaning.CAPTION) and bool(_MANY.search(_bare(node.text)))
        is_many = is_many or (is_free and has_dots(node.text))
        if node.meaning == Meaning.DOTS or (is_many and not read_sign(node.text, node.where)):
            found[replace(node, meaning=Meaning.DOTS)] = _axis(node)
            node.meaning = Meaning.CAPTION
        elif is_free and is_period(node.text):
            periods[replace(node, meaning=Meaning.DOTS, text="...")] = node
        for side, text in node.labels:
            beside = replace(node, at=exact_point(node.z + 0.3 * side), meaning=Meaning.DOTS, text=text, labels=[])
            if has_dots(text):
                found[beside] = 0j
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
            middle = replace(period, at=exact_point(sum(member.z for member in group) / len(group)))
            found[middle] = departure([group[0].z, group[-1].z])
            for node in (periods[member] for member in group if not periods[member].is_mark):
                node.meaning = Meaning.CAPTION
    return found


def _axis(node: Node) -> complex:
    """0 for dots that are a part of some text."""
    bare = _bare(node.text).replace(" ", "")
    shown = _PLAIN.fullmatch(bare)
    if not shown:
        return _SLANTS.get(bare, 0j)
    turns = [heading(float(angle)) for angle in _ROTATED.findall(node.text)]
    is_upright = bool(shown["upright"]) or "stack" in node.text
    return prod(turns, start=departure([0, node.body.axes.across.z if node.body else 1]) * (1j if is_upright else 1))


def _size_shown(text: str) -> str:
    """On a brace that spans the wires, any letter is a size."""
    shown = re.sub(r"\s", "", _bare(text))
    return braced[1] if (braced := _BRACED.fullmatch(shown)) else shown * bool(_SIZE.fullmatch(shown))


def with_sizes(axes: dict[Node, complex], texts: list[Node], parameters: set[str]) -> tuple[list[Dots], list[Node]]:
    """The ellipses among the texts, each with the size that is written in it or level with it, and the other texts."""
    comparison_budget().spend(len(axes) * len(texts), texts[0].where if texts else None)
    sizes = {text: shown for text in texts if (shown := _size_shown(text.text))}
    found, taken = [], set(axes)
    for node, axis in axes.items():
        offsets = {text: (text.z - node.z) / axis for text in sizes if axis and sizes[text] not in parameters}
        level = [text for text, at in offsets.items() if abs(at.real) <= _LEVEL and abs(at.imag) <= _BESIDE]
        nearest = min(level, key=lambda text: abs(offsets[text]), default=None)
        own = _PLAIN.fullmatch(_bare(node.text).replace(" ", ""))
        size = own and (own["before"] or own["after"])
        found.append(Dots(node, axis, size) if size else Dots(node, axis, sizes[nearest] if nearest else "", nearest))
        taken.update([nearest] if nearest else [])
    return found, [text for text in texts if text not in taken]
