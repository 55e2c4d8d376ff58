"""Numbers as mathematics, in the shape in which they were written, with an estimate of the room they take."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..exact.domain import Comparison
from ..exact.expr import ATOM, PRECEDENCE, Expr, rational_text, var
from ..exact.reading import read_expr
from .escaping import GREEK, escape

RELATIONS = {"=": "=", "~": r"\sim", "!=": r"\neq", "<": "<", ">": ">", "<=": r"\leq", ">=": r"\geq"}

# Points, at the 7 pt in which labels are set.
_DIGIT, _LETTER, _WIDE_LETTER, _SIGN, _BRACKET, _LINE = 4.0, 4.7, 7.2, 10.2, 3.2, 6.0
_SMALLER = 0.8
_WIDEST_PIECE = 120.0  # anything wider is set so that a line can break inside it
_TALLEST_PIECE = 30.0
_DIGITS_IN_A_GROUP = 8
_POWERS_OF_TEN = range(7, 301)  # so many zeros at the end of a number are not counted by eye
_SUM, _PRODUCT = PRECEDENCE["+"], PRECEDENCE["*"]
_SLASH, _STACKED = _PRODUCT - 0.5, PRECEDENCE["^"]


class Formula(NamedTuple):
    text: str
    width: float
    height: float = _LINE
    precedence: float = ATOM


class Notation(Expr):
    """What an expression cannot hold, such as a product over a vector, already set in Unicode and in LaTeX."""

    __slots__ = ("formula",)

    def __init__(self, text: str, formula: Formula) -> None:
        super().__init__("var", name=text)
        self.formula = formula

    @property
    def precedence(self) -> int:
        return int(self.formula.precedence)


def typeset(expr: Expr, breakable: bool = False) -> Formula:
    """LaTeX for math mode. With `breakable`, no piece of it is wider than a narrow column."""
    return expr.fold(lambda node, operands: _combine(node, operands, r"\allowbreak " * breakable))


def math(item: Expr | Comparison | str) -> str:
    """LaTeX for running text, where a long formula breaks over lines. A string is the name of a parameter."""
    if isinstance(item, Comparison):
        return f"{math(item.left)} {RELATIONS[item.op]} {math(item.right)}"
    return typeset(var(item) if isinstance(item, str) else item, breakable=True).text


def inline(*items: Expr | str) -> str:
    """Numbers, and the signs between them, as one formula in running text."""
    return "$" + " ".join(RELATIONS[item] if isinstance(item, str) else math(item) for item in items) + "$"


def _combine(node: Expr, operands: list[Formula], pause: str) -> Formula:
    if isinstance(node, Notation):
        return node.formula
    if node.op == "num":
        return _rational(node.value, pause)
    if node.op == "var":
        return _name(node.name, pause)
    first, last = operands[0], operands[-1]
    if node.op == "^":
        return _power(first, node.value)
    if node.op == "/":
        return _quotient(first, last, pause)
    if node.op == "neg":
        return _joined(Formula("", 0), "-", 6.2, at_least(first, _SLASH), _SUM)
    if node.op == "*":
        first, last = at_least(first, _PRODUCT), at_least(last, _PRODUCT)
        if last.text[0].isdigit() or last.text.startswith(r"\frac") or last.text == first.text:
            return _joined(first, r" \cdot ", 5.5, last, _PRODUCT)
        gap = r"\," if r"\mathit" in first.text[-24:] or last.text.startswith(r"\mathit") else " "
        return _joined(
            first, gap + pause * (first.width + last.width > _WIDEST_PIECE / 2), 0.2 + (gap != " "), last, _PRODUCT
        )
    if node.op == "xor":
        # Brackets round a sum here spare the reader a rule of precedence.
        first = first if first.precedence == PRECEDENCE["xor"] else at_least(first, _SLASH)
        return _joined(first, r" \oplus ", _SIGN, at_least(last, _SLASH), PRECEDENCE["xor"])
    return _joined(at_least(first, _SUM), f" {node.op} ", _SIGN, at_least(last, _SLASH), _SUM)


def _joined(first: Formula, sign: str, width: float, last: Formula, precedence: float) -> Formula:
    return Formula(
        first.text + sign + last.text, first.width + width + last.width, max(first.height, last.height), precedence
    )


def _is_small(*parts: Formula) -> bool:
    return max(part.width for part in parts) <= _WIDEST_PIECE and sum(part.height for part in parts) <= _TALLEST_PIECE


def at_least(formula: Formula, precedence: float) -> Formula:
    if formula.precedence >= precedence:
        return formula
    grows = formula.height > 9 and _is_small(formula)
    text = rf"\left({formula.text}\right)" if grows else f"({formula.text})"
    return Formula(text, formula.width + 2 * _BRACKET + 3 * grows, max(formula.height + 2 * grows, 7))


def _rational(value: Fraction, pause: str) -> Formula:
    parts = []
    for digits in rational_text(value).split("/"):
        zeros = len(digits) - len(digits.rstrip("0"))
        if zeros in _POWERS_OF_TEN and len(digits) - zeros <= _DIGITS_IN_A_GROUP:
            power = _power(Formula("10", 2 * _DIGIT, 4.6), Fraction(zeros))
            lead = Formula(digits[:-zeros], _DIGIT * (len(digits) - zeros), 4.6)
            parts.append(power if lead.text == "1" else _joined(lead, r" \cdot ", 5.5, power, _PRODUCT))
            continue
        groups = [digits[k : k + _DIGITS_IN_A_GROUP] for k in range(0, len(digits), _DIGITS_IN_A_GROUP)]
        width = _DIGIT * len(digits)
        parts.append(Formula(pause.join(groups) if width > _WIDEST_PIECE / 2 else digits, width, 4.6))
    return parts[0] if len(parts) == 1 else _quotient(parts[0], parts[1], pause)


def _quotient(top: Formula, bottom: Formula, pause: str) -> Formula:
    if not _is_small(top, bottom):
        return _joined(at_least(top, _PRODUCT), "/" + pause, _DIGIT, at_least(bottom, _STACKED), _SLASH)
    # A script style has no space round its signs.
    width = max(
        _SMALLER * part.width - 2.9 * len(re.findall(r" [-+] |oplus", part.text)) + 0.22 * part.width**0.9 / 2
        for part in (top, bottom)
    )
    height = max(0.72 * (top.height + bottom.height) + 2.2, 8.4, top.height + 3, bottom.height + 3)
    return Formula(rf"\frac{{{top.text}}}{{{bottom.text}}}", width + 2.4, height, _STACKED)


def _power(base: Formula, exponent: Fraction) -> Formula:
    if exponent.numerator == 1 and exponent.denominator > 1 and _is_small(base):
        index = f"[{exponent.denominator}]" * (exponent.denominator > 2)
        width = base.width + 6.6 + 2.2 * (base.height > 7) + 3.4 * max(len(index) - 2.6, 0)
        return Formula(
            rf"\sqrt{index}{{{base.text}}}", width, 12.4 if 7 < base.height < 10.5 else base.height + 3, _STACKED
        )
    base = at_least(base, ATOM)
    return Formula(
        f"{base.text}^{{{exponent}}}", base.width + 3.6 * len(str(exponent)) + 0.4, base.height + 1.6, _STACKED
    )


@lru_cache(maxsize=1024)
def _name(name: str, pause: str) -> Formula:
    """Distinct names get distinct text, so that a figure reads back as it was meant."""
    if name.startswith(("cos(", "sin(")):  # as in the values of a discard ZX counterexample
        angle = typeset(read_expr(name[3:]), bool(pause))
        return Formula(rf"\{name[:3]}({angle.text})", angle.width + 5 * _DIGIT, angle.height)
    if not name.isascii():
        return Formula(
            r"\allowbreak ".join(rf"\textit{{{escape(letter)}}}" for letter in name), 3 * _LETTER * len(name)
        )
    parts = re.fullmatch(r"([A-Za-z]+)(?:_([0-9]{1,8}|[A-Za-z]{1,8}))?", name)
    if parts is None or not (len(parts[1]) == 1 or parts[1] in GREEK):
        size = _DIGITS_IN_A_GROUP if pause and len(name) > 2 * _DIGITS_IN_A_GROUP else len(name)
        pieces = (name[k : k + size].replace("_", r"\_") for k in range(0, len(name), size))
        return Formula(pause.join(rf"\mathit{{{piece}}}" for piece in pieces), _width(name))
    stem, index = parts.groups()
    text, width = (f"\\{stem}", _LETTER + 1.6 * stem[0].isupper()) if stem in GREEK else (stem, _width(stem))
    if index is None:
        return Formula(text, width, 4.9 if stem.islower() else _LINE)
    subscript = index if index.isdigit() or len(index) == 1 else rf"\mathit{{{index}}}"
    return Formula(f"{text}_{{{subscript}}}", width + _SMALLER * _width(index) + 0.4, 4.9)


def _width(letters: str) -> float:
    return sum(
        _WIDE_LETTER if c.isupper() or c == "m" else 5.9 if c == "w" else _DIGIT if c.isdigit() else _LETTER
        for c in letters
    )


_SCRIPTS = {
    "_": str.maketrans("0123456789+−hijklmn", "₀₁₂₃₄₅₆₇₈₉₊₋ₕᵢⱼₖₗₘₙ"),
    "^": str.maketrans("0123456789+−ijklmnT", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱʲᵏˡᵐⁿᵀ"),
}


def raised(text: str, sign: str) -> str:
    """A superscript, or with "_" a subscript, in Unicode."""
    if all(ord(letter) in _SCRIPTS[sign] for letter in text):
        return text.translate(_SCRIPTS[sign])
    return sign + (text if len(text) == 1 else f"({text})")


def plain(expr: Expr) -> str:
    """One line of Unicode, for where there is no TeX."""

    def name(found: re.Match[str]) -> str:
        stem, _, index = found[0].partition("_")
        if index and not index.isdigit() and (len(index) > 1 or ord(index) not in _SCRIPTS["_"]):
            return found[0]
        return GREEK.get(stem, stem) + index.translate(_SCRIPTS["_"])

    def bracketed(node: Expr, operands: list[Expr]) -> Expr:
        if len(operands) == 2:
            unclear = (part.op == "neg" or (node.op == "xor" and part.precedence == _SUM) for part in operands)
            operands = [var(f"({part})") if flag else part for part, flag in zip(operands, unclear, strict=True)]
        return Expr(node.op, tuple(operands), node.value, node.name) if operands else node

    expr = expr.fold(bracketed)
    text = re.sub(
        r"\bsqrt\((\w+)\)|\bsqrt(?=\()", lambda found: "√" + (found[1] or ""), str(expr).replace(" xor ", "⊕")
    )
    text = re.sub(r"[^\W\d]\w*", name, text)
    text = re.sub(r"\^([0-9]+)", lambda found: raised(found[1], "^"), text)
    text = re.sub(r"(?<![\w/])([0-9]+)\*(?=[^\d])", r"\1", text)
    return text.replace("*", "·").replace("-", "−").replace(" ", "")
