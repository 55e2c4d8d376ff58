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
from .texts import is_prose, is_tag

_DOT = r"(?:[.·⋅•∙]|\\(?:[cl]dotp?|centerdot|bullet|textbullet|textperiodcentered)(?![A-Za-z]))"
_DOTS = re.compile(
    rf"\\[A-Za-z]*(?:dots[A-Za-z]?|ellipsis)(?![A-Za-z])|[…⋮⋯⋱⋰‥]|{_DOT}\s*{_DOT}|\betc\b|\band so on\b|\A\s*:[\s.:]*\Z"
)
_MANY = re.compile(  # a caption that does the work of dots
    r"\\[vd]dots|[⋮⋱]|\b(?:[j-nN]|many|more|further|number of)\s+(?:wire|leg|edge|qubit|input|output|line|spider)s\b"
    r"|\A\s*(?:\\forall\s*[i-k]|(?:\\forall\s*)?[i-k]\s*\\in\s*[A-Z\[].*)\s*\Z"  # on a frame that repeats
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
_TYPED_BRACE = re.compile(r"\A\.?\\(?=\w(?:[-+]?\w)?\Z)|\\\.?\Z")  # what is left of \left.\right\} and \left\{\right.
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
    """Without a brace that spans the wires. Over or under one, any letter is a size."""
    shown = _TYPED_BRACE.sub("", re.sub(r"\s", "", _bare(text)), 1)
    return braced[1] if (braced := _BRACED.fullmatch(shown)) else shown * bool(_SIZE.fullmatch(shown))


def may_count(text: str) -> bool:
    """Whether it has a letter by itself, as x_n and `d` have, and no rule's name has."""
    return not (is_tag(text) or has_dots(text)) and bool(re.search(r"(?<![\\A-Za-z])[A-Za-z](?![A-Za-z])", _bare(text)))


def with_sizes(
    axes: dict[Node, complex], texts: list[Node], parameters: set[str], ends: list[complex]
) -> tuple[list[Dots], list[Node]]:
    """The ellipses among the texts, each with the size that is written in it or level with it, and the other texts."""
    sizes = {text: shown for text in texts if axes and (shown := _size_shown(text.text)) and shown not in parameters}
    comparison_budget().spend(len(axes) * len(sizes) * (len(axes) + len(ends)), texts[0].where if texts else None)

    def is_level(text: Node, dots: Node) -> bool:
        """A size may stand further off, beyond the open ends on either side of its dots."""
        at, legs = (text.z - dots.z) / axes[dots], [(end - dots.z) / axes[dots] for end in ends]
        if abs(at.real) > _LEVEL or abs(at.imag) <= _BESIDE:
            return abs(at.real) <= _LEVEL
        passed = [leg.real for leg in legs if 0 <= leg.imag / at.imag < 1 and abs(leg.imag - at.imag) <= _BESIDE]
        is_flanked = bool(passed) and min(passed) < 0 < max(passed) and min(map(abs, passed)) > _LEVEL
        return is_flanked and abs(at.imag) <= 2 * _BESIDE and dots is min(axes, key=lambda near: abs(near.z - text.z))

    found, taken = [], set(axes)
    for node, axis in axes.items():
        level = [text for text in sizes if axis and is_level(text, node)]
        nearest = min(level, key=lambda text: abs(text.z - node.z), default=None)
        own = _PLAIN.fullmatch(_bare(node.text).replace(" ", ""))
        size = (own and (own["before"] or own["after"])) or "".join(_size_shown(text) for _, text in node.labels[:1])
        found.append(Dots(node, axis, size) if size else Dots(node, axis, sizes[nearest] if nearest else "", nearest))
        taken.update([nearest] if nearest else [])
    return found, [text for text in texts if text not in taken]
