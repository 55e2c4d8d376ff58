"""When an identity between roots of parameters that holds near one point holds wherever the roots are defined."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from .bases import POLYNOMIAL
from .expr import Expr
from .field import Field


def symbolic_roots(exprs: Iterable[Expr]) -> list[Expr]:
    """The roots with a parameter under them that stand under no other root."""
    found: dict[Expr, None] = {}
    seen: set[int] = set()
    pending = list(exprs)[::-1]
    while pending:
        node = pending.pop()
        if not node.is_constant and id(node) not in seen:
            seen.add(id(node))
            if node.is_root:
                found[node] = None
            else:
                pending += node.args[::-1]
    return list(found)


def are_independent(roots: Iterable[Expr], numbers: Field) -> bool:
    """Whether each radicand is a rational function with a simple prime factor that no other radicand has.

    Then, by Eisenstein's criterion, the roots obey no relation beyond root^n = radicand, and that holds at every point.
    Radicands that differ by a constant count as one.
    """
    radicands = set()
    for root in roots:
        if any(node.is_root for node in root.args[0].nodes()):
            return False
        value = numbers.evaluate(root.args[0])
        factors = {base: power for base, power in value.powers.items() if base.frame}
        if value.denominator != 1 or not all(base.kind == POLYNOMIAL and base.irreducible for base in factors):
            return False
        if factors:
            radicands.add(frozenset(factors.items()))
    uses = Counter(base for radicand in radicands for base, _ in radicand)
    return all(any(abs(power) == 1 == uses[base] for base, power in radicand) for radicand in radicands)
