"""Numerals, exponents and counts, and the limits on the size of a number."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from flint import fmpz

from ...exact.errors import InputError, Location, OutOfTime, Undecided, Undefined
from ...exact.expr import Expr, brief
from ...exact.field import Field
from ...exact.limits import MAX_DEGREE, MAX_DIGITS, MAX_ROOT_NESTING
from ...stopping import while_reading
from .limits import MAX_NUMBER_CHARACTERS

_SHORT = 100  # characters of a number that is certainly harmless


def numeral(token: str, where: Location) -> Expr:
    if len(token) < _SHORT and token.isdecimal():
        return Expr("num", value=Fraction(int(token)), where=where)
    mantissa, _, exponent = token.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    digits = (whole + decimals).lstrip("0") or "0"
    power = exponent.lstrip("+-0") or "0"
    shift = int(power[:_SHORT]) * (-1 if exponent.startswith("-") else 1) - len(decimals)
    if max(len(digits) + max(shift, 0), 1 - shift) > MAX_DIGITS:
        raise InputError(f"this number is past the limit of {MAX_DIGITS:,} digits. Use a shorter one.", where)
    return Expr("num", value=_scaled(digits, shift), where=where)


def _scaled(digits: str, shift: int) -> Fraction:
    # Python refuses to read long integers; flint does not.
    top, bottom = fmpz(digits) * fmpz(10) ** max(shift, 0), fmpz(10) ** max(-shift, 0)
    return Fraction(int(top), int(bottom))


def rational_constant(expr: Expr, where: Location) -> Fraction | None:
    """The value, unless it has a parameter in it or is irrational."""
    if expr.op == "num":
        return expr.value
    if not expr.is_constant:
        return None
    written_length(expr, where)
    try:
        return _evaluated(expr, where)
    except Undefined as error:
        raise InputError(f"{brief(expr)} is undefined: it has {error} in it. Correct it.", where) from None


class _Extent(NamedTuple):
    characters: int
    degree: int
    roots: int  # one inside another


def written_length(expr: Expr, where: Location | None) -> int:
    """Roughly the length of `str(expr)`, found without writing it out. Refuses a number that is past a limit."""
    characters, degree, roots = expr.fold(_extent)
    require_short(characters, expr.where or where)
    if degree > MAX_DEGREE:
        raise InputError(
            f"this number is past the limit of degree {MAX_DEGREE:,} in its parameters. Use smaller powers.",
            expr.where or where,
        )
    if roots > MAX_ROOT_NESTING:
        raise InputError(
            f"this number is past the limit of {MAX_ROOT_NESTING} roots, one inside another. Use a simpler one.",
            expr.where or where,
        )
    return characters


def require_short(characters: int, where: Location | None) -> None:
    if characters > MAX_NUMBER_CHARACTERS:
        raise InputError(
            f"written out, the numbers here are past the limit of {MAX_NUMBER_CHARACTERS:,} characters. "
            "Use a parameter for a long number that occurs many times.",
            where,
        )


def _extent(node: Expr, operands: list[_Extent]) -> _Extent:
    if node.op == "var":
        return _Extent(len(node.name), 1, 0)
    if node.op == "num":
        return _Extent(1 + (node.value.numerator.bit_length() + node.value.denominator.bit_length()) * 3 // 10, 0, 0)
    degrees = [operand.degree for operand in operands]
    if node.op == "^":
        degree = degrees[0] * abs(node.value.numerator) // node.value.denominator
    else:
        degree = sum(degrees) if node.op in ("*", "xor") else max(degrees)
    roots = node.is_root + max(operand.roots for operand in operands)
    return _Extent(1 + sum(operand.characters for operand in operands), degree, roots)


def require_computable(expr: Expr, where: Location | None) -> None:
    """Refuse a constant part with too many digits. The range checks do not always need its value, so can miss it."""
    parts = [expr] if expr.is_constant else [arg for node in expr.nodes() if not node.is_constant for arg in node.args]
    for part in parts:
        if part.is_constant and part.args:
            try:
                _evaluated(part, part.where or where)
            except (Undefined, OutOfTime):
                continue  # the range checks say more


def _evaluated(constant: Expr, where: Location | None) -> Fraction | None:
    has_root = any(node.is_root for node in constant.nodes())  # without one, the limit on digits bounds the work
    try:
        return while_reading(_as_fraction, constant) if has_root else _as_fraction(constant)
    except OutOfTime:
        raise
    except Undecided as error:
        raise InputError(f"this is past a limit: {error}. Use a simpler number.", where) from None


def _as_fraction(constant: Expr) -> Fraction | None:
    return Field().evaluate(constant).as_fraction()
