"""Asks z3 whether comparisons between written expressions can hold together."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpz

from . import limits
from .domain import Comparison
from .errors import Undecided
from .expr import Expr, brief, rational_text
from .field import Field

_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "!=": operator.ne}
_DIGITS_OF_AN_IRRATIONAL = 30


class Solution(NamedTuple):
    point: dict[str, Fraction]
    exact: bool  # False if an irrational coordinate was rounded


def _degree(node: Expr, operands: list[int]) -> int:
    """Roughly, the degree that z3 has to deal with."""
    if node.op == "^":
        return max(operands[0] * max(1, abs(node.value.numerator)), node.value.denominator * node.is_root)
    if node.op in ("+", "-", "neg"):
        return max(operands)
    return sum(operands) + (node.op == "var")


def _bits(node: Expr, operands: list[int]) -> int:
    """Roughly, the size of the coefficients once it is multiplied out."""
    if node.op == "num":
        return node.value.numerator.bit_length() + node.value.denominator.bit_length() - 1
    if node.op == "^":
        return operands[0] * abs(node.value.numerator)
    return max(operands) if node.op in ("+", "-", "neg") else sum(operands)


def _require_tractable(comparisons: list[Comparison]) -> None:
    """z3 ignores its time limit while it multiplies out a high power, or factors a polynomial of long numbers."""
    gaps = [comparison.left - comparison.right for comparison in comparisons]
    degrees = [gap.fold(_degree) for gap in gaps]
    digits = limits.MAX_LINEAR_DIGITS if max(degrees, default=0) <= 1 else limits.MAX_NONLINEAR_DIGITS
    for comparison, gap, degree in zip(comparisons, gaps, degrees, strict=True):
        if degree > limits.MAX_SOLVER_DEGREE:
            raise Undecided(f"{brief(comparison)} is past the solver's limit of degree {limits.MAX_SOLVER_DEGREE}")
        if gap.fold(_bits) > digits * 10 // 3:
            raise Undecided(f"{brief(comparison)} is past the solver's limit of {digits:,} digits")


def ask(solver: Any) -> Any:
    """z3 takes Ctrl-C for itself while it works, and answers unknown. This passes the interrupt on."""
    answer = solver.check()
    if str(answer) == "unknown" and "keyboard" in solver.reason_unknown():
        raise KeyboardInterrupt
    return answer


def solve(comparisons: Iterable[Comparison]) -> Solution | None:
    """A point where all of them hold, or None if there is provably none.

    Each comparison must be defined wherever those before it hold. Raises Undecided if z3 gives no answer.
    """
    listed = list(comparisons)
    _require_tractable(listed)

    import z3

    context = z3.Context()  # a fresh one, so that the answer does not depend on earlier questions
    solver = z3.SolverFor("QF_NRA", ctx=context)
    solver.set("timeout", int(1000 * limits.SOLVER_SECONDS))
    unknowns: dict[str, Any] = {}
    roots: dict[tuple[Expr, int], Any] = {}
    one = z3.RealVal(1, context)

    def times(a: Any, b: Any) -> Any:
        return b if a is one else a if b is one else a * b

    def power(base: Any, exponent: int) -> Any:
        return one if exponent == 0 or base is one else base if exponent == 1 else z3.Product([base] * exponent)

    def quotient(node: Expr, operands: list[tuple[Any, Any]]) -> tuple[Any, Any]:
        """Numerator and denominator, because z3 gives x/0 a value."""
        if node.op == "num":
            return z3.RealVal(rational_text(node.value), context), one
        if node.op == "var":
            return unknowns.setdefault(node.name, z3.Real(f"parameter {node.name}", context)), one
        a, b = operands[0]
        if node.op == "neg":
            return -a, b
        if node.op == "^":
            if node.is_constant and (value := Field().evaluate(node).as_fraction()) is not None:
                return z3.RealVal(rational_text(value), context), one
            if node.is_root:
                key = node.args[0], node.value.denominator
                if key not in roots:
                    roots[key] = z3.Real(f"root {len(roots)}", context)
                    solver.add(roots[key] >= 0, times(power(roots[key], key[1]), b) == a)
                a, b = roots[key], one
            a, b = (power(part, abs(node.value.numerator)) for part in (a, b))
            return (a, b) if node.value >= 0 else (b, a)
        c, d = operands[1]
        if node.op in "*/":
            return (times(a, c), times(b, d)) if node.op == "*" else (times(a, d), times(b, c))
        total = times(a, d) - times(c, b) if node.op == "-" else times(a, d) + times(c, b)
        return total - 2 * a * c if node.op == "xor" else total, times(b, d)

    for comparison in listed:
        top, bottom = (comparison.left - comparison.right).fold(quotient)
        solver.add(_COMPARE[comparison.op](times(top, bottom), 0))
    answer = ask(solver)
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise Undecided(f"z3 could not tell whether {brief(listed[-1])} can hold ({solver.reason_unknown()})")
    values = {name: solver.model().eval(unknowns[name], model_completion=True) for name in sorted(unknowns)}
    rounded = {n: v if z3.is_rational_value(v) else v.approx(_DIGITS_OF_AN_IRRATIONAL) for n, v in values.items()}
    point = {name: Fraction(*(int(fmpz(part)) for part in v.as_string().split("/"))) for name, v in rounded.items()}
    return Solution(point, all(map(z3.is_rational_value, values.values())))
