"""Writes exact complex numbers as text, and reads real ones back.

The text is that of a claims file wherever that can say it. Otherwise it holds `cos(...)` and `sin(...)`, which an Expr
carries as variables of those names, and `i`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import reduce
from math import gcd
from operator import mul

from ..exact.angles import cosine, require_angle
from ..exact.errors import InputError, TooLarge
from ..exact.expr import Expr, num, var
from ..exact.field import Field
from ..exact.number import ONE, ZERO, Number, rational
from ..exact.reading import read_expr
from ..exact.spelling import to_expr
from .enclosure import PI_SYMBOL
from .number import Complex, symbol
from .ring import Base, Kind
from .values import Values, cos, sin

_CALL = re.compile(r"\b(cos|sin)\(([^()]*)\)")
_QUARTER_TURN = Fraction(1, 4)
_FINEST_TURN = 24  # past cos(2 pi / 24), roots are harder to read than the cosine

_Terms = Iterable[tuple[Fraction | int, dict[Base, Fraction]]]
_Monomial = tuple[Expr, ...]


def spell(value: Complex) -> str:
    if value.imag.is_zero():
        return str(real_expr(value))
    unit = symbol("sqrt(-1)" if "i" in value.symbols() else "i")
    return str(real_expr(value.real + value.imag * unit))


def real_expr(value: Complex) -> Expr:
    """A real number or function, as an expression."""
    try:
        return _quotient(*value.fraction())
    except InputError:  # nobody wrote this number, so its length is no fault in the claim
        raise TooLarge("a number in the evaluation is too long to write") from None


def _quotient(top: Complex, bottom: Complex) -> Expr:
    if (divisor := bottom.as_fraction()) is not None:
        return _real_part((top / divisor).terms())
    # Two conjugate phases make one cosine, of twice the coefficient.
    terms = [*top.terms(), *bottom.terms()]
    common = gcd(*(int(c) << any(base.kind == Kind.PHASE for base in powers) for c, powers in terms))
    common *= -1 if str(_real_part(top.terms())).startswith("-") else 1
    quotient = _real_part((top / common).terms()) / _real_part((bottom / common).terms())
    return to_expr(Field().evaluate(quotient)) if quotient.is_constant else quotient


def _real_part(terms: _Terms) -> Expr:
    coefficients: dict[_Monomial, Number] = {}
    for coefficient, powers in terms:
        constant, monomial = rational(coefficient), []
        for base, exponent in powers.items():
            if base.kind == Kind.SYMBOL or base.radicand:
                inner = _real_part(base.radicand) if base.radicand else _name(base.name)
                if inner.is_constant:
                    constant *= Field().evaluate(inner) ** exponent
                else:
                    monomial.append(inner if exponent == 1 else inner**exponent)
        for size, calls in _cosine_of_phase(powers):
            key = (*monomial, *calls)
            coefficients[key] = coefficients.get(key, ZERO) + constant * size
    return _sum(coefficients)


def _name(name: str) -> Expr:
    return var("pi" if name == PI_SYMBOL else name)


def _cosine_of_phase(powers: dict[Base, Fraction]) -> Iterator[tuple[Number, _Monomial]]:
    turns = sum((exponent for base, exponent in powers.items() if base.kind == Kind.UNITY), Fraction(0))
    angle = {base.name: exponent for base, exponent in powers.items() if base.kind == Kind.PHASE}
    if not angle:
        yield _cosine(turns)
        return
    sign = 1 if angle[max(angle)] > 0 else -1
    text = _sum({tuple(map(_name, names)): rational(sign * coefficient) for names, coefficient in angle.items()})
    for function, shift in (("cos", Fraction(0)), ("sin", _QUARTER_TURN)):
        size, calls = _cosine(sign * turns + shift)
        yield size, (*calls, var(f"{function}({text})"))


def _cosine(turns: Fraction) -> tuple[Number, _Monomial]:
    """cos(2 pi turns), in square roots if a few are enough."""
    turns = abs(turns - round(turns))
    halvings = turns.denominator & -turns.denominator
    if turns.denominator // halvings > 5 or turns.denominator > _FINEST_TURN:
        sign, acute = (ONE, turns) if turns < _QUARTER_TURN else (-ONE, Fraction(1, 2) - turns)
        return sign, (var(f"cos({_sum({(var('pi'),): rational(2 * acute)})})"),)
    return cosine(turns), ()


def _sum(coefficients: dict[_Monomial, Number]) -> Expr:
    """Simple terms first, but a positive one in front."""
    terms = [(monomial, c) for monomial, c in coefficients.items() if not c.is_zero]
    if not terms:
        return num(0)
    terms.sort(key=lambda term: (len(term[0]), list(map(str, term[0]))))
    monomial, coefficient = terms.pop(next((k for k, (_, c) in enumerate(terms) if c.sign > 0), 0))
    total = _term(monomial, coefficient)
    for monomial, c in terms:
        total = total + _term(monomial, c) if c.sign > 0 else total - _term(monomial, -c)
    return total


def _term(monomial: _Monomial, coefficient: Number) -> Expr:
    value = coefficient.as_fraction()
    if value is None or not monomial:
        return reduce(mul, monomial, to_expr(coefficient))
    first, *rest = monomial
    first = first if value.numerator == 1 else -first if value.numerator == -1 else value.numerator * first
    product = reduce(mul, rest, first)
    return product if value.denominator == 1 else product / value.denominator


def trigonometric_call(name: str) -> tuple[str, Expr] | None:
    """The function and its angle, if a variable's name is such a call."""
    call = _CALL.fullmatch(name)
    return call and (call[1], read_expr(call[2]))


def read_spelled(text: str) -> Expr:
    """The expression that `spell` wrote for a real number."""
    prefix = "call" + "_" * (text.count("_") + 1)
    calls: dict[str, Expr] = {}

    def placeholder(call: re.Match[str]) -> str:
        name = f"{prefix}{len(calls)}"
        calls[name] = var(call[0])
        return name

    def restored(node: Expr, operands: list[Expr]) -> Expr:
        return calls.get(node.name) or Expr(node.op, tuple(operands), node.value, node.name)

    return read_expr(_CALL.sub(placeholder, text)).fold(restored)


def read_value(text: str, values: Values) -> Complex:
    expr = read_spelled(text)
    calls = {}
    for name in expr.variables():
        if call := trigonometric_call(name):
            require_angle(call[1])
            calls[name] = (cos if call[0] == "cos" else sin)(values.evaluate(call[1]))
    return Values(values.values | calls).evaluate(expr)
