"""Declares parameters. A single number is a sympy symbol, and a vector or a matrix is a Quantity."""

from __future__ import annotations

from typing import Any

from ..exact.errors import InputError
from ..exact.expr import Expr, brief
from ..families.terms import Term
from ..formats.dzx import Scope
from .families import Quantity, arithmetic
from .kinds import DECLARED, SHAPED, Kinds
from .numbers import read_number, read_part
from .symbols import symbol, to_sympy


def prob(name: str, length: Any = None) -> Any:
    """A parameter that ranges from 0 to 1, ends included. With a length, it is a vector of them."""
    return _declared(name, "prob", length)


def weight(name: str, length: Any = None) -> Any:
    """A parameter that ranges from 0 upwards."""
    return _declared(name, "weight", length)


def angle(name: str, length: Any = None) -> Any:
    """A parameter of `zspider` and `xspider`, in radians, that ranges over all reals."""
    return _declared(name, "angle", length)


def size(name: str) -> Any:
    """A parameter that ranges over 0, 1, 2, …. It counts wires or copies, and is also a number or an exponent."""
    return _declared(name, "size")


def bit(name: str, length: Any = None) -> Any:
    """A parameter that is 0 or 1."""
    return _declared(name, "bit", length)


def binary(name: str, rows: Any, columns: Any) -> Any:
    """Any matrix over F2 with these dimensions."""
    return _declared(name, "binary", rows, columns)


def _declared(name: str, kind: str, *dimensions: Any) -> Any:
    if not isinstance(name, str):
        raise InputError(f'a parameter\'s name is a string, as in {kind}("x"), and this is {brief(repr(name))}.')
    scope = Scope()
    scope.declare(name, kind, None, [read_number(each, scope.kinds) for each in dimensions if each is not None])
    *_, canonical = scope.kinds
    if canonical == "pi":
        raise InputError("`pi` is the constant. Give the parameter another name.")
    DECLARED.pop(canonical, None)
    SHAPED.pop(canonical, None)
    if scope.terms:
        SHAPED.update(scope.terms)
        return Quantity(scope.terms[canonical])
    DECLARED[canonical] = kind
    return symbol(canonical, kind)


def xor(first: Any, second: Any) -> Any:
    """The probability that exactly one of two independent flips happens."""
    kinds: Kinds = {}
    if any(isinstance(read_part(operand, {}), Term) for operand in (first, second)):
        return arithmetic("xor", first, second)
    return to_sympy(Expr("xor", (read_number(first, kinds), read_number(second, kinds))), kinds)
