"""The sympy symbols that stand for parameters, and the ways between sympy and the package's own numbers."""

from __future__ import annotations

import operator
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from ..exact.domain import Comparison
from ..exact.errors import InputError
from ..exact.expr import ARITHMETIC, Expr, brief, num, var
from ..families.build import Builder
from ..families.claim import Condition
from ..families.counts import Count
from ..families.terms import Term
from .kinds import Kinds, declare, inexact

pi = sympy.pi


# sympy tells symbols apart by class, so a plain Symbol("p") is never taken for a declared one.
class Prob(sympy.Symbol):
    pass


class Weight(sympy.Symbol):
    pass


class Angle(sympy.Symbol):
    pass


class Size(sympy.Symbol):
    pass


class Bit(sympy.Symbol):
    pass


_CLASSES = {"prob": Prob, "weight": Weight, "angle": Angle, "size": Size, "bit": Bit}
_KINDS = {symbol_class: kind for kind, symbol_class in _CLASSES.items()}


def symbol(name: str, kind: str) -> Any:
    if kind in ("size", "bit"):
        return _CLASSES[kind](name, integer=True, nonnegative=True)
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


def count_to_sympy(count: Count) -> Any:
    def factor(atom: Term) -> Any:
        return symbol(atom.name, atom.kind) if atom.kind else sympy.Symbol(str(atom))

    return sum(int(c) * reduce(operator.mul, map(factor, monomial), 1) for monomial, c in count.terms.items())


def _named(name: str, kinds: Kinds) -> Any:
    if name in kinds or name == "pi":
        return symbol(name, kinds[name]) if name in kinds else pi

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


def part_from_sympy(expression: Any, kinds: Kinds) -> Expr | Term:
    """A term, if it has a power whose exponent is not constant."""
    if not any(power.exp.free_symbols for power in expression.atoms(sympy.Pow)):
        return from_sympy(expression, kinds)
    op = "^" if expression.is_Pow else "*" if expression.is_Mul else "+" if expression.is_Add else None
    if op is None:
        return from_sympy(expression, kinds)
    operands = [part_from_sympy(arg, kinds) for arg in expression.args]
    return reduce(lambda a, b: Builder(kinds).arithmetic(op, a, b), operands)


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


def comparisons(condition: Any, kinds: Kinds) -> list[Comparison | Condition]:
    """The comparisons whose conjunction is this sympy condition."""
    if condition is sympy.true:
        return []
    if condition is sympy.false:
        raise InputError("no values satisfy this assumption, so anything would follow. Correct or remove it.")
    if isinstance(condition, sympy.And):
        return [comparison for part in condition.args for comparison in comparisons(part, kinds)]
    if isinstance(condition, sympy.Eq) and all(isinstance(each, Size | Bit) for each in condition.free_symbols):
        return comparisons(sympy.And(condition.lhs <= condition.rhs, condition.lhs >= condition.rhs), kinds)
    if not getattr(condition, "is_Relational", False) or condition.rel_op == "==":
        raise InputError(f"{brief(condition)} cannot be assumed. Use one of < <= > >= != between two numbers.")
    left, right = part_from_sympy(condition.lhs, kinds), part_from_sympy(condition.rhs, kinds)
    if isinstance(left, Expr) and isinstance(right, Expr):
        return [Comparison(left, condition.rel_op, right)]
    return [Condition(Builder(kinds).term(left), condition.rel_op, Builder(kinds).term(right))]
