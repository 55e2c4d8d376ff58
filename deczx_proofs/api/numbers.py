"""Reads what Python users pass as numbers and assumptions. sympy is imported only if they use it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from ..exact.errors import InputError, Location
from ..exact.expr import Expr, brief, num
from ..families.claim import Condition
from ..families.terms import Term
from ..formats.dzx import Scope, canonical_name
from ..formats.text import plain_text
from .kinds import DECLARED, SHAPED, Kinds, declare, inexact


class Holder:
    """What users hold of a term."""

    def __init__(self, term: Term) -> None:
        self.term = term


class Assumption:
    """A comparison of vectors or ranks, for `assume`."""

    def __init__(self, condition: Condition) -> None:
        self.condition = condition

    def __bool__(self) -> bool:
        # Python would keep only the second half of 0 < p < 1.
        raise InputError(f"{self} is neither true nor false. Give each comparison by itself: assume=[0 < p, p < 1].")

    def __repr__(self) -> str:
        return str(self.condition)


def scope_with(kinds: Mapping[str, str]) -> Scope:
    scope = Scope()
    scope.kinds.update(kinds)
    return scope


def _names_in(text: str) -> list[str]:
    return list(map(canonical_name, re.findall(r"[^\W\d]\w*", text)))


def mentioned_in(text: str) -> Kinds:
    """The declared parameters whose names appear in this text."""
    return {name: DECLARED[name] for name in _names_in(text) if name in DECLARED}


def admit_shaped(text: str, scope: Scope) -> None:
    """Lets the scope read the declared vectors and matrices whose names appear in this text."""
    taken = scope.kinds.keys() | scope.bindings.keys() | scope.terms.keys()
    scope.terms |= {name: SHAPED[name] for name in _names_in(text) if name in SHAPED and name not in taken}


def in_python_terms(error: InputError) -> InputError:
    """The `.dzx` reader's advice to write `prob p`, as a Python user must follow it."""
    return InputError(re.sub(r"`(prob|weight|angle|size) (\w+)`", r'`\1("\2")`', error.message), error.where)


def is_sympy(value: Any) -> bool:
    return any(base.__module__.startswith("sympy.") for base in type(value).__mro__)


def read_number(value: Any, kinds: Kinds) -> Expr:
    """The parameters that it mentions are added to `kinds`."""
    number = _read_one(value, kinds)
    if isinstance(number, Term):
        raise InputError(f"{brief(number)} depends on a vector or on a power of a size, and cannot stand here.")
    return number


def read_part(value: Any, kinds: Kinds) -> Any:
    """The same for a number, a vector or a matrix of a family."""
    if is_list(value):
        return [read_part(item, kinds) for item in (value.tolist() if hasattr(value, "tolist") else value)]
    return _read_one(value, kinds)


def _read_one(value: Any, kinds: Kinds) -> Expr | Term:
    if isinstance(value, Holder):
        return value.term
    if is_sympy(value) and hasattr(value, "is_Symbol"):
        from .symbols import part_from_sympy

        return part_from_sympy(value, kinds)
    if isinstance(value, Rational):
        return num(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, Real):
        raise inexact(float(value))
    if not isinstance(value, str | Decimal):
        raise InputError(f"{brief(repr(value))} is not a number. Use an int, a Fraction, a string or sympy.")
    text = plain_text(str(value))
    scope = scope_with(mentioned_in(text))
    admit_shaped(text, scope)
    try:
        expr = scope.number(text, Location(repr(brief(text, 30)), 1, 1))
    except InputError as error:
        raise in_python_terms(error) from None
    for name in expr.variables() & scope.kinds.keys() if isinstance(expr, Expr) else ():
        declare(kinds, name, scope.kinds[name])
    return expr


def read_count(value: Any) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 0:
        raise InputError(f"a number of wires is 0, 1, 2, …, but this is {brief(repr(value))}.")
    return int(value)


def is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "shape", ()) != ()


def read_rows(rows: Any) -> list[list[Any]]:
    """From nested lists, or a matrix of sympy or numpy."""
    listed = rows.tolist() if hasattr(rows, "tolist") else rows
    if not is_list(listed) or not all(map(is_list, listed)):
        raise InputError("a matrix is a list of rows, such as [[1], [0]] for a column.")
    return list(map(list, listed))


def scope_assuming(assume: Any, kinds: Kinds) -> Scope:
    """A scope with these parameters, and one assumption or several. What they mention is added to `kinds`."""
    scope = Scope()
    scope.kinds = kinds
    several = isinstance(assume, Iterable) and not isinstance(assume, str)
    for assumption in assume if several else () if assume is None else [assume]:
        if isinstance(assumption, str):
            _assume_text(plain_text(assumption), scope)
        elif isinstance(assumption, Assumption):
            scope.assume(assumption.condition)
        elif is_sympy(assumption):
            from .symbols import comparisons

            for comparison in comparisons(assumption, kinds):
                scope.assume(comparison)
        else:
            raise InputError(
                f"an assumption is a comparison, and this is {brief(repr(assumption))}. Python decides `!=` and `==` "
                'itself, so write "p != 1/2" or "n = m" as a string, or use sympy.Ne.'
            )
    return scope


def _assume_text(text: str, scope: Scope) -> None:
    scope.kinds.update(mentioned_in(text) | scope.kinds)
    admit_shaped(text, scope)
    try:
        scope.run(f"assume {text}", repr(brief(text, 30)), column=-len("assume"))
    except InputError as error:
        raise in_python_terms(error) from None
