"""Complex numbers as sums of terms m·e^(iθ), with m and θ real and kept as they were written."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ....diagram.generators import PI
from ....exact.errors import InputError
from ....exact.expr import Expr, num

ONE, ZERO = num(1), num(0)
MAX_TERMS = 512


class Term(NamedTuple):
    magnitude: Expr = ONE
    angle: Expr = ZERO

    def times(self, other: Term) -> Term:
        magnitudes = [part for part in (self.magnitude, other.magnitude) if part != ONE] or [ONE]
        angles = [part for part in (self.angle, other.angle) if part != ZERO] or [ZERO]
        return Term(
            magnitudes[0] * magnitudes[1] if magnitudes[1:] else magnitudes[0],
            ZERO if angles == [PI, PI] else sum(angles[1:], angles[0]),
        )


Amplitude = Sequence[Term]

MINUS, IMAGINARY, HALF, ROOT_HALF = Term(ONE, PI), Term(ONE, PI / 2), Term(ONE / 2), Term(1 / num(2) ** Fraction(1, 2))


def require_few(terms: int) -> None:
    if terms > MAX_TERMS:
        raise InputError(f"written out, it has more than {MAX_TERMS} terms")


def product(*factors: Amplitude) -> Amplitude:
    result = [Term()]
    for factor in factors:
        require_few(len(result) * len(factor))
        result = [a.times(b) for a in result for b in factor]
    return result


def conjugate(value: Amplitude) -> Amplitude:
    return [term if term.angle in (ZERO, PI) else term._replace(angle=-term.angle) for term in value]


def cosine(angle: Expr) -> Amplitude:
    return product([HALF], [Term(ONE, angle), Term(ONE, -angle)])


def sine(angle: Expr) -> Amplitude:
    return cosine(angle - PI / 2)


def power(value: Amplitude, exponent: Fraction) -> Amplitude:
    """A root is that of a number which is plainly real. Only a single term, or a real sum, can divide."""
    if exponent.denominator == 1 and exponent >= 0:
        require_few(int(exponent))
        return product(*[value] * int(exponent))
    if len(value) > 1 and (total := as_real(value)) is not None:
        value = [Term(total)]
    if len(value) != 1 or (exponent.denominator > 1 and value[0].angle != ZERO):
        raise InputError("it divides by zero or by a complex sum, or takes the root of a number that is not positive")
    magnitude, angle = value[0]
    if magnitude != ONE:
        magnitude = 1 / magnitude if exponent == -1 else magnitude**exponent
    return [Term(magnitude, angle if angle == ZERO else -angle if exponent == -1 else angle * exponent)]


def as_real(value: Amplitude) -> Expr | None:
    """The sum as one expression, if it is plainly real."""
    if any(term.angle not in (ZERO, PI) for term in value):
        return None
    total = ZERO
    for magnitude, angle in value:
        if total == ZERO:
            total = magnitude if angle == ZERO else -magnitude
        else:
            total = total + magnitude if angle == ZERO else total - magnitude
    return total


def divided(exponent: Expr, name: str) -> Expr:
    """By a name that is a factor of each of its terms, once."""
    if exponent.op == "var" and exponent.name == name:
        return ONE
    holds = [name in operand.variables() for operand in exponent.args]
    is_linear = (
        (exponent.op in ("+", "-", "neg") and all(holds))
        or (exponent.op == "*" and sum(holds) == 1)
        or (exponent.op == "/" and holds == [True, False])
    )
    if not is_linear or exponent.size > 200:
        raise InputError("the exponent of e is not i times an angle")
    operands = [divided(part, name) if has else part for part, has in zip(exponent.args, holds, strict=True)]
    if exponent.op == "*" and ONE in operands:
        return operands[1 - operands.index(ONE)]
    return Expr(exponent.op, tuple(operands), where=exponent.where)
