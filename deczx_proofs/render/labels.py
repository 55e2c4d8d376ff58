"""The text in nodes. A parameter too long for one gets a short name, which a "where" list explains."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count

from ..exact.expr import Expr, var
from .formulas import Notation, plain, typeset
from .marks import Label, Picture
from .scene import ARROW_STYLES, GREEN_STYLE, RED_STYLE, SCALAR, SIZE, Node

_LETTERS = {GREEN_STYLE: "w", RED_STYLE: "r", SCALAR: "s", SIZE: "N"} | dict.fromkeys(ARROW_STYLES, "M")
_NARROW = "()/·₀₁₂₃₄₅₆₇₈₉²³ᵢⱼₖₗₙ₊₋ⁿ⁺⁻"
_WIDEST, _WIDEST_SCALAR, _TALLEST = 32.0, 48.0, 11.5


def tex_label(expr: Expr) -> Label:
    formula = typeset(expr)
    return Label(formula.text, formula.width, formula.height)


def plain_label(expr: Expr) -> Label:
    text = plain(expr)
    return Label(text, sum(2.7 if c in _NARROW else 3.9 if c.isdigit() else 4.6 for c in text), 5.6)


def _is_plain_tex(node: Expr) -> bool:
    return isinstance(node, Notation) or node.name.isascii()


class Labels:
    """Labels the nodes of one claim. `taken` are its parameters' names. `leeway` scales the longest label."""

    def __init__(self, spell: Callable[[Expr], Label], taken: Iterable[str], leeway: float = 1.0) -> None:
        self._spell, self._taken, self._leeway = spell, set(taken), leeway
        self._labels: dict[Node, Label] = {}
        self._names: dict[Expr, Expr] = {}
        self._short: dict[Node, Expr] = {}

    def __call__(self, node: Node) -> Label:
        if node.parameter is None:
            return Label()
        if node not in self._labels:
            label = self._spell(node.parameter)
            if self._is_unfit(label, node.style, node.parameter):
                self._short[node] = self._name(node.parameter, _LETTERS.get(node.style, "theta"))
                label = self._spell(self._short[node])
            self._labels[node] = label
        return self._labels[node]

    def _is_unfit(self, label: Label, style: str, parameter: Expr) -> bool:
        if self._spell is tex_label and not all(map(_is_plain_tex, parameter.nodes())):
            return True  # its TeX form would not read back
        widest = (_WIDEST_SCALAR if style == SCALAR else _WIDEST) * (1.5 if parameter.op == "var" else 1)
        return label.width > widest * self._leeway or label.height > _TALLEST * self._leeway

    def _name(self, parameter: Expr, letter: str) -> Expr:
        if parameter not in self._names:
            name = next(name for k in count(1) if (name := f"{letter}_{k}") not in self._taken)
            self._taken.add(name)
            self._names[parameter] = var(name)
        return self._names[parameter]

    def abbreviations(self, pictures: Iterable[Picture]) -> dict[Expr, Expr]:
        """What each short name in these pictures stands for, in the order in which they were given out."""
        used = {self._short.get(node) for picture in pictures for node in picture.scene.labelled()}
        return {name: parameter for parameter, name in self._names.items() if name in used}
