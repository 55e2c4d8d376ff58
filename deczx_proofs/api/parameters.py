"""Declared parameters, which are sympy symbols, and the ways between sympy and the package's own numbers."""

from __future__ import annotations

import operator
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from ..exact.domain import Comparison
from ..exact.errors import InputError
from ..exact.expr import ARITHMETIC, Expr, brief, num, var
from ..formats.dzx import Scope
from .kinds import DECLARED, Kinds, declare, inexact

pi = sympy.pi


# sympy tells symbols apart by class, so a plain Symbol("p") is never taken for a declared one.
class Prob(sympy.Symbol):
    pass


class Weight(sympy.Symbol):
    pass


class Angle(sympy.Symbol):
    pass


_CLASSES = {"prob": Prob, "weight": Weight, "angle": Angle}
_KINDS = {symbol_class: kind for kind, symbol_class in _CLASSES.items()}


def prob(name: str) -> Any:
    """A parameter that ranges from 0 to 1, ends included."""
    return _declared(name, "prob")


def weight(name: str) -> Any:
    """A parameter that ranges from 0 upwards."""
    return _declared(name, "weight")


def angle(name: str) -> Any:
    """A parameter of `zspider` and `xspider`, in radians, that ranges over all reals."""
    return _declared(name, "angle")


def _declared(name: str, kind: str) -> Any:
    if not isinstance(name, str):
        raise InputError(f'a parameter\'s name is a string, as in {kind}("x"), and this is {brief(repr(name))}.')
    scope = Scope()
    scope.declare(name, kind)
    (canonical,) = scope.kinds
    if canonical == "pi":
        raise InputError("`pi` is the constant. Give the parameter another name.")
    DECLARED[canonical] = kind
    return _symbol(canonical, kind)


def _symbol(name: str, kind: str) -> Any:
    return Angle(name, real=True) if kind == "angle" else _CLASSES[kind](name, nonnegative=True)


def to_sympy(expr: Expr, kinds: Kinds) -> Any:
    def convert(node: Expr, operands: list[Any]) -> Any:
        if node.op == "var":
            return _named(node.name, kinds)
        if node.op in ARITHMETIC:
            return ARITHMETIC[node.op](*operands)
        value = sympy.Rational(node.value.numerator, node.value.denominator)
        return operands[0] ** value if operands else value

    return expr.fold(convert)


def _named(name: str, kinds: Kinds) -> Any:
    if name in kinds or name == "pi":
        return _symbol(name, kinds[name]) if name in kinds else pi

    from ..evaluation.spelling import trigonometric_call

    call = trigonometric_call(name)
    assert call is not None
    return (sympy.cos if call[0] == "cos" else sympy.sin)(to_sympy(call[1], kinds))


def from_sympy(expression: Any, kinds: Kinds) -> Expr:
    """The parameters that it mentions are added to `kinds`."""
    known: dict[Any, Expr] = {}
    stack = [expression]
    while stack:
        node = stack[-1]
        if unread := [arg for arg in node.args if arg not in known]:
            stack += unread
        else:
            known[stack.pop()] = _node(node, [known[arg] for arg in node.args], kinds)
    return known[expression]


def _node(node: Any, operands: list[Expr], kinds: Kinds) -> Expr:
    if node.is_Float:
        raise inexact(float(node))
    if node.is_Rational:
        return num(Fraction(int(node.p), int(node.q)))
    if node is pi:
        return var("pi")
    if node.is_Symbol:
        if type(node) not in _KINDS:
            name = node.name
            raise InputError(f'the symbol {name} is not declared. Make it with prob("{name}") or weight("{name}").')
        declare(kinds, node.name, _KINDS[type(node)])
        return var(node.name)
    if node.is_Add:
        first, *others = sorted(operands, key=lambda term: term.op == "neg")
        return reduce(lambda total, term: total - term.args[0] if term.op == "neg" else total + term, others, first)
    if node.is_Mul:
        return _product(operands)
    if node.is_Pow and node.exp.is_Rational:
        exponent = Fraction(int(node.exp.p), int(node.exp.q))
        power = operands[0] if abs(exponent) == 1 else operands[0] ** abs(exponent)
        return power if exponent > 0 else 1 / power
    if isinstance(node, sympy.Abs):  # what sympy makes of sqrt(x**2)
        return (operands[0] ** 2) ** Fraction(1, 2)
    if isinstance(node, sympy.Xor):
        raise InputError(f"`^` is not the xor of probabilities. Write xor({', '.join(map(str, node.args))}).")
    raise InputError(f"{brief(node)} is not a number here. Use + - * /, rational powers and declared parameters.")


def _product(factors: list[Expr]) -> Expr:
    """Written as a person would: one sign, one numerator and one denominator."""
    is_negative = False
    top, bottom = [], []
    for factor in factors:
        if factor.op == "neg":
            is_negative, factor = not is_negative, factor.args[0]
        if factor.op == "num":
            top.append(num(factor.value.numerator))
            bottom.append(num(factor.value.denominator))
        else:
            top.append(factor.args[0] if factor.op == "/" else factor)
            bottom += factor.args[1:] if factor.op == "/" else ()
    top, bottom = ([factor for factor in part if factor.op != "num" or factor.value != 1] for part in (top, bottom))
    body = reduce(operator.mul, top) if top else num(1)
    body = body / reduce(operator.mul, bottom) if bottom else body
    return -body if is_negative else body


def comparisons(condition: Any, kinds: Kinds) -> list[Comparison]:
    """The comparisons whose conjunction is this sympy condition."""
    if condition is sympy.true:
        return []
    if condition is sympy.false:
        raise InputError("no values satisfy this assumption, so anything would follow. Correct or remove it.")
    if isinstance(condition, sympy.And):
        return [comparison for part in condition.args for comparison in comparisons(part, kinds)]
    if not getattr(condition, "is_Relational", False) or condition.rel_op == "==":
        raise InputError(f"{brief(condition)} cannot be assumed. Use one of < <= > >= != between two numbers.")
    return [Comparison(from_sympy(condition.lhs, kinds), condition.rel_op, from_sympy(condition.rhs, kinds))]
