"""The kinds of the declared parameters, and the refusal of floats: what text and sympy are both read with."""

import math
from fractions import Fraction

from ..exact.errors import InputError
from ..families.terms import Term

Kinds = dict[str, str]  # prob, weight, angle, size or bit, for each parameter

# The latest declaration of each name, for parameters that are mentioned in strings.
DECLARED: Kinds = {}
SHAPED: dict[str, Term] = {}  # the same for vectors and matrices


def declare(kinds: Kinds, name: str, kind: str) -> None:
    if kinds.setdefault(name, kind) != kind:
        raise InputError(f'{name} is both {kinds[name]}("{name}") and {kind}("{name}") here. Rename one of the two.')


def inexact(value: float) -> InputError:
    if not math.isfinite(value):
        return InputError(f"{value} is not a number that a diagram can hold.")
    simple = Fraction(value).limit_denominator(10_000)
    written = Fraction(repr(value))
    meant = simple if float(simple) == value else written
    text = repr(value) if meant == written else str(meant)
    spelling = meant if meant.denominator == 1 else f'"{text}" or Fraction({meant.numerator}, {meant.denominator})'
    return InputError(f"{value!r} is a float, and floats are not exact. Write {spelling}.")
