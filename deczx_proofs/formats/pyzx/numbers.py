"""PyZX's phases and Z-box labels as exact numbers, and back. No fraction is ever fitted to a float."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq, fmpz

from ...exact import radicals
from ...exact.bases import INTEGER, POLYNOMIAL
from ...exact.errors import InputError, SpecialPoint
from ...exact.expr import Expr, brief, num, rational_text, var
from ...exact.field import Field
from ...exact.limits import MAX_DIGITS, MAX_PARAMETERS
from ...exact.number import Number, split
from ...exact.reading import read_expr
from ...exact.spelling import to_expr
from ..scope import PI

# Vertex data that holds an irrational label as an expression. The label itself is then the nearest float.
EXACT_LABEL = "deczx_label"

Phase: TypeAlias = Fraction | Expr  # in units of π; an Expr has variables

_TIMES = "\N{DOT OPERATOR}"
_FRACTION = re.compile(r"(-?)([0-9]*)(\*?(?:\\?pi|π))?(?:/([0-9]+))?")
_POWER = re.compile(r"([A-Za-z_][A-Za-z0-9_]*(?:\[[0-9]+\])?)(?:\^([0-9]{1,4}))?")
_MISREAD = re.compile(r"j|(inf|infinity|nan)j?|pi(pi|[0-9_e])*", re.IGNORECASE)  # names that PyZX takes for numbers
_PYTHON_DIGITS = 4_000  # PyZX reads with `int`, which refuses more than 4,300
_LARGEST_EXACT_FLOAT = 2**53


def _fraction(text: str) -> Fraction | None:
    """Text such as 3/2 or 3π/2. PyZX counts in units of π, and writes the π in labels too."""
    found = _FRACTION.fullmatch(text.replace(" ", "")) if len(text) <= MAX_DIGITS else None
    if found is None or not (found[2] or found[3]) or fmpz(found[4] or 1) == 0:
        return None
    value = fmpq(fmpz(found[1] + (found[2] or "1")), fmpz(found[4] or 1))
    return Fraction(int(value.p), int(value.q))


def _exactly(value: float) -> Fraction:
    """A float that is the very number that it prints as, such as 2.0 or 0.375."""
    if not abs(value) < _LARGEST_EXACT_FLOAT or Fraction(repr(value)) != Fraction(value):
        raise InputError(f"{value!r} is a rounded float, and deczx is exact. Give the number as a Fraction.")
    return Fraction(value)


def read_complex(value: Any) -> tuple[Fraction, Fraction] | None:
    """The real and imaginary parts of a number, or of its text. None for anything else."""
    if isinstance(value, str):
        if (fraction := _fraction(value or "0")) is not None:
            return fraction, Fraction(0)
        try:
            value = complex(value) if re.search("[0-9]", value) else None
        except ValueError:
            return None
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return Fraction(value), Fraction(0)
    return (_exactly(float(value.real)), _exactly(float(value.imag))) if isinstance(value, float | complex) else None


def read_phase(value: Any) -> Phase:
    """A number is brought into the range from 0 up to 2."""
    if isinstance(value, str) and value.startswith("~"):
        raise InputError(f"the phase `{brief(value)}` was rounded when it was saved. Save it with PyZX 0.10 or later.")
    parts = read_complex(re.sub(r"(?<=\.)([0-9]+)(?:π|pi)$", r"\1", value) if isinstance(value, str) else value)
    if parts is None and isinstance(value, str):
        return reduced(_read_polynomial(value, "phase"))
    if parts is None or parts[1]:
        raise InputError(f"the phase `{brief(value)}` is not a real number.")
    return parts[0] % 2


def is_whole(phase: Phase) -> bool:
    return isinstance(phase, Fraction) and phase.denominator == 1


def reduced(phase: Phase) -> Phase:
    if isinstance(phase, Fraction):
        return phase % 2
    value = _evaluated(phase)
    constant = value.as_fraction()
    return to_expr(value) if constant is None else constant % 2


def read_label(data: dict[str, Any], booleans: frozenset[str]) -> Expr:
    label = data.get("label", 1)
    if isinstance(label, float) and isinstance(text := data.get(EXACT_LABEL), str):
        exact = read_expr(text)
        if not exact.is_constant or nearest_float(Field().evaluate(exact)) != label:
            raise InputError(f"the label {label!r} is no longer `{brief(text)}`. Give the new one as a Fraction.")
        return exact
    parts = read_complex(label)
    if parts is None and isinstance(label, str):
        polynomial = _read_polynomial(label, "label")
        if bits := polynomial.variables() & booleans:
            raise InputError(f"{min(bits)} is a Boolean variable. Give it a value with substitute_variables.")
        return polynomial
    if parts is None or parts[1]:
        raise InputError(f"the label `{brief(label)}` is not a real number. Write it with phases.")
    return num(parts[0])


def parameter_name(variable: str) -> str:
    """PyZX calls the bits of a classical register c[0], c[1], …, and here they are c__0, c__1, …."""
    if "__" in variable:
        raise InputError(f"the variable `{brief(variable)}` could be taken for one with an index. Use a single `_`.")
    return variable.replace("[", "__").removesuffix("]")


def _read_polynomial(text: str, what: str) -> Expr:
    def factor(word: str) -> Expr:
        power = _POWER.fullmatch(word)
        if power and power[1] not in ("pi", "xor"):
            variable = var(parameter_name(power[1]))
            return variable ** int(power[2]) if power[2] else variable
        parts = read_complex(word) if word else None
        if parts is None or parts[1]:
            raise InputError(f"the {what} `{brief(text)}` is not a polynomial as PyZX writes one, such as -2⋅p + 1.")
        return num(parts[0])

    terms = (re.split(f"[*{_TIMES}]", term) for term in text.split(" + "))
    return reduce(operator.add, (reduce(operator.mul, (factor(word.strip()) for word in term)) for term in terms))


def _evaluated(expr: Expr) -> Number:
    """The value as a function of its variables."""
    names = sorted(expr.variables())
    if len(names) > MAX_PARAMETERS:
        raise InputError(f"a number is past the limit of {MAX_PARAMETERS:,} parameters.")
    # Where no variable is under a root, any point at which no factor vanishes will do.
    for seed in (1_000_003, 998_244_353, 2**61 - 1):
        point = {name: Fraction(1, pow(seed, k + 2, 2**89 - 1)) for k, name in enumerate(names)}
        try:
            return Field.near(point).evaluate(expr)
        except SpecialPoint:
            continue
    raise InputError(f"`{brief(expr)}` cannot be simplified.")


def simplified(expr: Expr) -> Expr:
    """A constant or a polynomial, in its shortest spelling."""
    return to_expr(_evaluated(expr))


def write_phase(angle: Expr) -> str:
    """The angle in units of π."""
    turns = None if any(node.is_root for node in angle.nodes()) else simplified(angle / var(PI))
    if turns is None or PI in turns.variables():
        raise InputError(
            f"PyZX needs a rational multiple of pi for the angle `{brief(angle)}`. Its variables count in units of pi "
            "too: write a*pi for a."
        )
    phase = reduced(turns)
    return _short(rational_text(phase)) if isinstance(phase, Fraction) else str(write_label(phase)["label"])


def write_label(expr: Expr) -> dict[str, Any]:
    """The vertex data of a Z-box with this label."""
    refusal = InputError(
        f"PyZX has no label for `{brief(expr)}`: it takes numbers, and polynomials with rational coefficients. "
        "Give the parameters values, or name this expression by a new parameter."
    )
    if any(node.is_root and not node.is_constant for node in expr.nodes()):
        raise refusal
    value = _evaluated(expr)
    if value.is_constant:
        return _constant_label(value)
    above, below = split(value.powers)
    kinds = {base.kind for base in above}, {base.kind for base in below}
    if value.denominator != 1 or not kinds[0] <= {INTEGER, POLYNOMIAL} or not kinds[1] <= {INTEGER}:
        raise refusal
    if unfit := [name for name in expr.variables() if _MISREAD.fullmatch(name) or not _POWER.fullmatch(name)]:
        raise InputError(f"PyZX would not read {min(unfit)} as a variable. Give it another name, in ASCII.")
    terms = []
    for coefficient, exponents in _terms(value):
        powers = [name if e == 1 else f"{name}^{e}" for name, e in exponents.items()]
        terms.append(_TIMES.join([_short(rational_text(coefficient)), *powers]))
    return {"label": " + ".join(terms)}


def _terms(polynomial: Number) -> Iterator[tuple[Fraction, dict[str, int]]]:
    """Each coefficient, with the exponents of the variables beside it."""
    above, below = split(polynomial.powers)
    expanded = radicals.expand(above, 1)[()] * fmpq(polynomial.sign, radicals.expand(below, 1)[()])
    for powers, coefficient in expanded.terms():
        yield Fraction(int(coefficient.p), int(coefficient.q)), dict(powers)


def as_angle(phase: Phase) -> Expr:
    """In radians, and term by term as an author writes it: a*pi + 3*pi/2."""
    terms = [(phase, {})] if isinstance(phase, Fraction) else _terms(_evaluated(phase))
    angle = None
    for coefficient, exponents in terms:
        if not exponents:
            coefficient %= 2
        if coefficient:
            factors = [num(abs(coefficient.numerator))] if abs(coefficient.numerator) != 1 else []
            factors += [var(name) if e == 1 else var(name) ** e for name, e in exponents.items()]
            term = reduce(operator.mul, [*factors, var(PI)])
            term = term if coefficient.denominator == 1 else term / coefficient.denominator
            if angle is None:
                angle = term if coefficient > 0 else -term
            else:
                angle = angle + term if coefficient > 0 else angle - term
    return num(0) if angle is None else angle


def _constant_label(value: Number) -> dict[str, Any]:
    fraction = value.as_fraction()
    if fraction is None:
        exact = to_expr(value)
        return {"label": nearest_float(Field().evaluate(exact)), EXACT_LABEL: str(exact)}
    if fraction.denominator != 1:
        return {"label": _short(rational_text(fraction))}
    # PyZX reads the text of an integer as a float, and a quotient exactly.
    small = abs(fraction) < _LARGEST_EXACT_FLOAT
    return {"label": int(fraction) if small else _short(f"{rational_text(fraction)}/1")}


def _short(text: str) -> str:
    if any(len(part) > _PYTHON_DIGITS for part in text.split("/")):
        raise InputError(f"`{brief(text)}` has more than {_PYTHON_DIGITS:,} digits, which PyZX cannot read.")
    return text


def enclosure(value: Number) -> Any:
    """A narrow interval around a constant."""
    expr = to_expr(value)
    for precision in (256, 4_096, 65_536):
        with ctx.workprec(precision):
            ball = expr.fold(_enclose)
            if ball.rel_accuracy_bits() >= 128:
                return ball
    raise InputError(f"`{brief(expr)}` is too close to 0 for a float.")


def _enclose(node: Expr, operands: list[Any]) -> Any:
    if node.op == "num":
        return arb(fmpq(node.value.numerator, node.value.denominator))
    if node.op == "^":
        return operands[0].root(node.value.denominator) ** node.value.numerator
    operations = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
    return -operands[0] if node.op == "neg" else operations[node.op](*operands)


def nearest_float(value: Number) -> float:
    nearest = float(enclosure(value))
    if not math.isfinite(nearest):
        raise InputError(f"`{brief(to_expr(value))}` is too large for a float.")
    return nearest
