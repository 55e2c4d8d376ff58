"""Asks z3 whether sizes, bits and ranks can meet polynomial conditions together."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from functools import reduce
from math import lcm
from typing import Any

from ..exact import limits
from ..exact.domain import SIGNS
from ..exact.errors import Undecided
from ..exact.solver import ask
from .claim import Condition
from .counts import Count
from .terms import BIT, Term

Constraint = tuple[Count, str]  # a polynomial, and how it compares with 0
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "!=": operator.ne}


def constraints_of(assumptions: Iterable[Condition]) -> list[Constraint]:
    """The polynomial ones. Leaving out the others only admits more sizes."""
    return [(each.gap.polynomial, each.op) for each in assumptions if each.gap.polynomial is not None]


def implies(assumptions: Iterable[Condition], count: Count, op: str) -> bool:
    """`op` is `>=` or `=`."""
    return solve([*constraints_of(assumptions), (count, {">=": "<", "=": "!="}[op])]) is None


def _signs(count: Count) -> set[int]:
    """Those that it may have, by its coefficients alone."""
    signs = {1 if coefficient > 0 else -1 for coefficient in count.terms.values()}
    return signs if len(signs) == 1 and () in count.terms else signs | {0}


def solve(constraints: Iterable[Constraint]) -> dict[Term, int] | None:
    """Values that meet them all, or None if there provably are none. A rank is only known to fit in its matrix."""
    open_ones = [(count, op) for count, op in constraints if not _signs(count) <= set(SIGNS[op])]
    if any(not _signs(count) & set(SIGNS[op]) for count, op in open_ones):
        return None
    if not open_ones:
        return {}

    import z3

    context = z3.Context()
    solver = z3.Solver(ctx=context)
    solver.set("timeout", int(1000 * limits.SOLVER_SECONDS))
    unknowns: dict[Term, Any] = {}

    def unknown(atom: Term) -> Any:
        if atom not in unknowns:
            value = unknowns[atom] = z3.Int(f"x{len(unknowns)}", context)
            bounds = atom.args[0].shape if atom.op == "rank" else [Count.of(1)] if atom.kind == BIT else []
            solver.add(value >= 0, *(z3.Or(value == 0, value <= polynomial(bound)) for bound in bounds))
        return unknowns[atom]

    def polynomial(count: Count) -> Any:
        terms = (reduce(operator.mul, map(unknown, m), z3.IntVal(int(c), context)) for m, c in count.terms.items())
        return sum(terms, z3.IntVal(0, context))

    for count, op in open_ones:
        solver.add(_COMPARE[op](polynomial(lcm(*(c.denominator for c in count.terms.values())) * count), 0))
    answer = ask(solver)
    if answer not in (z3.sat, z3.unsat):
        raise Undecided(f"z3 could not tell whether {open_ones[-1][0]} {open_ones[-1][1]} 0 can hold")
    if answer == z3.unsat:
        return None
    return {atom: solver.model().eval(value, model_completion=True).as_long() for atom, value in unknowns.items()}
