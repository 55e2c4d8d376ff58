"""Reads the LaTeX of a label as the number that it shows."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Container
from fractions import Fraction

from flint import fmpz

from ...exact.errors import InputError, Location
from ...exact.expr import Expr, num, var, xor
from ...exact.names import GREEK, canonical_name
from .coordinates import exact_value
from .limits import MAX_LABEL_CHARACTERS, Budget, require_shallow
from .source import quoted, unbraced

_INVISIBLE = re.compile(
    r"(?:\\(?:raisebox\s*\{[^{}]*\}|smash(?![A-Za-z]))|\\\\)(?:\s*\[[^\[\]]*\]){0,2}"
    r"|\\(?:hspace\*?|[hv]?phantom|label|hyper(?:link|target))\s*\{[^{}]*\}"
    r"|\\(?:text)?color\s*\{(?!\s*white\s*\})[^{}]*\}"  # white hides, so it stays and makes the label unreadable
    r"|\\hyperref\s*\[[^\[\]]*\]|\\scalebox\s*\{[0-9. ]*\}(?:\s*\[[0-9. ]*\]|(?!\s*\[))"
    r"|\\(?:tiny|scriptsize|footnotesize|small|normalsize|[lL]arge|LARGE|[hH]uge|boldmath|bf|rm|sf|it|em|displaystyle"
    r"|textstyle|scriptstyle|scriptscriptstyle|left|right|[bB]igg?[lr]?|strut|mathstrut|q?quad|relax|bm|boldsymbol"
    r"|phantomsection|protect|mathrel|mathbin|mathord|mathclap|limits|nolimits)(?![A-Za-z])|\\[,;:!>\s]|\\\Z|~"
)
_SHORT_SIGN = re.compile(r"\\(?:text(?:tt|rm|sf|normal)?|math(?:tt|rm|sf)|mbox)\s*\{\s*([-+])\s*\}")  # to fit a spider
_MATH_SHIFT = re.compile(r"(?<!\\)\$|\\[()]|\\ensuremath(?![A-Za-z])")
_SPACED_DIGITS = re.compile(r"(?<=[0-9])\s*(?:(?:\\[,;: \\]|\\q?quad|~)\s*)+(?![0-9]{3}(?![0-9]))(?=[0-9])")
_GAP = "␣"  # what is left of such a space, so that two numbers do not run into one
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
_GREEK = re.compile(rf"\\(?:up|var(?=epsilon|theta|phi|rho))?((?i:{'|'.join(n for n in GREEK if n != 'varsigma')}))")
_FRACTIONS = {r"\frac", r"\tfrac", r"\dfrac", r"\cfrac", r"\nicefrac", r"\sfrac"}
_FONTS = {rf"\math{font}" for font in ("it", "rm", "sf", "tt", "bf")} | {r"\text", r"\textit", r"\textrm", r"\textsf"}
_TIMES = {r"\cdot", r"\times", "*", r"\ast", "·", "×", "⋅"}
_XOR = {r"\oplus", "⊕"}
_BRACKETS = {"(": ")", "[": "]"}
LOWER_SIGN = "lower_sign"  # the bit that is 1 where ± is − and ∓ is +
_EITHER_SIGN = {r"\pm": 1, "±": 1, r"\mp": -1, "∓": -1}
_SIGNS = {"+", "-", *_EITHER_SIGN}
_ENDS_PRODUCT = {"", "/", ")", "]", "}", r"\over"} | _SIGNS | _TIMES | _XOR
_DIGITS = frozenset("0123456789")


def visible(text: str) -> str:
    """The text without the commands that only set a size, a colour or a space."""
    return _INVISIBLE.sub(" ", _SPACED_DIGITS.sub(_GAP, text))


def formula(text: str) -> str:
    return _MATH_SHIFT.sub(" ", visible(text)).strip()


def squeezed_label(text: str) -> str:
    return "".join(unbraced(formula(text)).split())


def is_blank(text: str) -> bool:
    return not formula(text).strip("{} \t\n")


def read_number(text: str, where: Location, known: Container[str] = (), is_phase: bool = False) -> Expr:
    """`known` holds the names in scope, which tell the name `odds` from the product of four letters."""
    Budget(MAX_LABEL_CHARACTERS, "characters in a label").spend(len(text), where)
    if _GAP in formula(text):
        raise InputError("two numbers stand side by side; write \\cdot between them")
    if re.search(r"[0-9][eE][-+][0-9]", text):
        raise InputError("`e` may be a name or a power of ten; write \\cdot 10^{…}")
    reader = _Reader(_TOKEN.findall(_SHORT_SIGN.sub(r"{\1}", formula(text))), where, known, is_phase, 0)
    return reader.whole().at(where)


class _Reader:
    """Recursive descent, to a bounded depth."""

    def __init__(self, tokens: list[str], where: Location, known: Container[str], is_phase: bool, depth: int) -> None:
        require_shallow(depth, "the groups of this label", where)
        self.pending, self.where, self.known, self.depth = tokens[::-1], where, known, depth
        self.is_phase = is_phase

    def _inner(self, tokens: list[str]) -> Expr:
        return _Reader(tokens, self.where, self.known, self.is_phase, self.depth + 1).whole()

    def _peek(self) -> str:
        """Braces that are no argument show nothing, so they group nothing: 2{1+p} is 21 + p on the page."""
        while self.pending[-1:] == ["{"]:
            inside = self._enclosed("{", "}")
            self.pending += [")", *inside[::-1], "("] if r"\over" in inside else inside[::-1]
            require_shallow(inside.count("{") and _depth(inside), "the groups of this label", self.where)
        return self.pending[-1] if self.pending else ""

    def _take(self, tokens: Container[str]) -> str:
        return self.pending.pop() if self._peek() and self._peek() in tokens else ""

    def _enclosed(self, opener: str, closer: str) -> list[str]:
        depth, inside = 0, []
        while self.pending:
            inside.append(self.pending.pop())
            depth += (inside[-1] == opener) - (inside[-1] == closer)
            if depth == 0:
                return inside[1:-1]
        raise InputError(f"`{opener}` is never closed")

    def _argument(self) -> list[str]:
        if not self.pending:
            raise InputError("an argument is missing at the end")
        if self.pending[-1] in _FONTS and self.pending[-2:-1] == ["{"]:
            return [self.pending.pop(), "{", *self._enclosed("{", "}"), "}"]
        if self.pending[-1] in _FRACTIONS:
            raise InputError("a fraction needs braces around it here")
        return self._enclosed("{", "}") if self.pending[-1] == "{" else [self.pending.pop()]

    def whole(self) -> Expr:
        value = self._chain(_XOR, self._sum)
        if self._take({r"\over"}):
            value = value / self._chain(_XOR, self._sum)
        if self._peek():
            raise InputError(f"{quoted(self._peek())} is not understood there")
        return value

    def _chain(self, operators: Container[str], operand: Callable[[], Expr]) -> Expr:
        value = operand()
        while operator := self._take(operators):
            right = operand()
            if operator in _XOR:
                value = xor(value, right)
            else:
                value = value - right if operator == "-" else value + _with_sign(operator, right)
        return value

    def _sum(self) -> Expr:
        return self._chain(_SIGNS, self._product)

    def _signed(self) -> Expr:
        return _with_sign(self._take(_SIGNS), self._power())

    def _product(self) -> Expr:
        value, after_slash = self._signed(), False
        last = value
        while True:
            if operator := self._take({"/", *_TIMES}):
                last, after_slash = self._signed(), operator == "/"
                value = value / last if after_slash else value * last
            elif self._peek() in _ENDS_PRODUCT:
                return value
            else:
                token, before, last = self._peek(), last, self._power()
                _require_plain_product(before, token, last, after_slash, self.known)
                value = value * last

    def _power(self) -> Expr:
        base = self._atom()
        if not self._take({"^"}):
            return base
        tokens = self._argument()
        exponent = self._inner(tokens)
        if (value := exact_value(exponent)) is None:
            if self.is_phase and exact_value(base) == -1 and (parity := _parity(exponent)):
                return 1 - 2 * xor(parity, num(0))  # in a phase, what stands under ⊕ must be bits
            raise InputError(f"the exponent {quoted(str(exponent))} is not a rational constant")
        if base.op == "var" and (value in (0, 1) or (tokens[0] == "(" and exponent.op == "num")):
            raise InputError(f"the superscript {quoted(''.join(tokens))} may be an index; write it as a subscript")
        return base**value

    def _atom(self) -> Expr:
        token = self._peek()
        if token in _BRACKETS:
            return self._inner(self._enclosed(token, _BRACKETS[token]))
        if token in _DIGITS or token == ".":
            return self._decimal()
        if self._take(_FRACTIONS):
            return self._inner(self._argument()) / self._inner(self._argument())
        if self._take({r"\sqrt", "√"}):
            index = exact_value(self._inner(self._enclosed("[", "]"))) if self.pending[-1:] == ["["] else Fraction(2)
            if not index:
                raise InputError("the index of a root must be a constant other than 0")
            return self._inner(self._argument()) ** (1 / index)
        if token and (fraction := unicodedata.decomposition(token[0])).startswith("<fraction>"):
            top, bottom = "".join(chr(int(code, 16)) for code in fraction.split()[1:]).split("\u2044")
            self.pending.pop()
            return num(int(top)) / int(bottom or "0")
        return self._name()

    def _decimal(self) -> Expr:
        characters = []
        while self.pending and (self.pending[-1] in _DIGITS or self.pending[-1] == "."):
            characters.append(self.pending.pop())
        whole, point, places = "".join(characters).partition(".")
        if point and not places.isdigit():
            raise InputError(f"{quoted(''.join(characters))} is not a decimal")
        return num(Fraction(int(fmpz(whole + places)), 10 ** len(places)))

    def _name(self) -> Expr:
        token = self._peek()
        if self._take(_FONTS):
            inside = self._argument()
            if not re.fullmatch(r"[^\W\d_]\w*", name := "".join(inside).replace(r"\_", "_")):
                return self._inner(inside)
        elif name := self._known_word() or _letter(token):
            del self.pending[-(len(name) if token.isascii() and token.isalpha() else 1) :]
        else:
            raise InputError(f"{quoted(token)} is not understood" if token else "it stops short")
        return var(canonical_name(name + self._suffix()), self.where)

    def _known_word(self) -> str:
        letters = ""
        while len(letters) < min(len(self.pending), 64) and re.fullmatch("[A-Za-z]", self.pending[-1 - len(letters)]):
            letters += self.pending[-1 - len(letters)]
        if len(letters) < 2 or letters not in self.known:
            return ""
        if all(letter in self.known for letter in letters):
            raise InputError(
                f"{quoted(letters)} may be one name or a product; write \\mathit{{{letters}}} or use \\cdot"
            )
        return letters

    def _suffix(self) -> str:
        """A subscript and primes. An exponent may come before the subscript, as in \\mu^2_1."""
        subscript, primes = "", 0
        exponent: list[str] = []
        while token := self._peek():
            if token == "'":
                primes += len(self.pending.pop())
            elif token == "^" and not exponent:
                exponent = [self.pending.pop(), "{", *self._argument(), "}"]
            elif token == "_" and not subscript:
                self.pending.pop()
                subscript = "_" + _subscript(self._argument())
            elif unicodedata.decomposition(token[0]).startswith("<sub>"):
                subscript += self.pending.pop()
            else:
                break
        self.pending += exponent[::-1]
        return subscript + "_prime" * primes


def _with_sign(sign: str, value: Expr) -> Expr:
    if sign in _EITHER_SIGN:
        twice = 2 * var(LOWER_SIGN)
        return (1 - twice if _EITHER_SIGN[sign] > 0 else twice - 1) * value
    return -value if sign == "-" else value


def _parity(exponent: Expr) -> Expr | None:
    """0 or 1, for sums and products of bits and whole numbers."""

    def combine(node: Expr, operands: list[Expr | None]) -> Expr | None:
        parts = [operand for operand in operands if operand is not None]
        if len(parts) < len(operands) or node.op in ("/", "^") or node.value.denominator > 1:
            return None
        if node.op in ("num", "var"):
            return node if node.op == "var" else num(node.value % 2)
        return parts[0] if node.op == "neg" else parts[0] * parts[1] if node.op == "*" else xor(*parts)

    return exponent.fold(combine)


def _depth(tokens: list[str]) -> int:
    depth = deepest = 0
    for token in tokens:
        depth += (token == "{") - (token == "}")
        deepest = max(deepest, depth)
    return deepest


def _letter(token: str) -> str:
    if greek := _GREEK.fullmatch(token):
        return token[1:].removeprefix("up") if greek[1] != "upsilon" else greek[1]
    return token if len(token) == 1 and token.isalpha() else ""


def _subscript(tokens: list[str]) -> str:
    shown = [token for token in tokens if token not in _FONTS and token not in ("{", "}")]
    if len(shown) == 3 and shown[1] == "-" and _letter(shown[0]) and shown[2] in _DIGITS:  # the last but one
        return f"{_letter(shown[0])}minus{shown[2]}"
    parts = ["_" if token in (",", r"\_") else token if token in _DIGITS else _letter(token) for token in shown]
    if not parts or not all(parts):
        raise InputError(f"the subscript {quoted(''.join(tokens))} is not made of letters and digits")
    return "".join(parts)


def _require_plain_product(before: Expr, token: str, factor: Expr, after_slash: bool, known: Container[str]) -> None:
    """Refuse two things side by side that a reader might not take for a product."""
    if after_slash:
        raise InputError("it is unclear how far the `/` reaches; use \\frac")
    if token in _DIGITS or token == ".":
        raise InputError("a digit follows a factor; write \\cdot, or put braces around the whole subscript or exponent")
    whole = before.args[0] if before.op == "neg" else before
    if whole.op == "num" and token != "(" and factor.op == "/" and all(part.op == "num" for part in factor.args):
        raise InputError("it may be a mixed number or a product; write + or \\cdot")
    is_function = whole.name in ("f", "g", "h", "P") and whole.name not in known
    if whole.op == "var" and token in _BRACKETS and (not factor.args or is_function):
        raise InputError(f"`{whole.name}` may be a function; write \\cdot for a product")
