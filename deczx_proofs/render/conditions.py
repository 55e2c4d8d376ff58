"""The assumptions under which every picture of a derivation, and not only the claim, is a diagram."""

from __future__ import annotations

from ..exact.bases import SUM, Base
from ..exact.domain import Comparison, Domain
from ..exact.expr import Expr, num
from ..exact.intervals import Interval, bound
from ..exact.number import number
from ..exact.spelling import to_expr
from .replay import Computed


def conditions(computed: Computed, domain: Domain) -> list[Comparison]:
    """Strict inequalities that hold at the recorded point, and keep these parameters defined and in range.

    A number is a product of powers of bases that are positive at the point, so it is enough that they stay positive.
    """
    bases: dict[Base, None] = {}
    for (text, is_probability), value in computed.items():
        bounds = _bounds(text, domain)
        if bounds is None or not bounds.within(0, 1 if is_probability else None):
            bases |= dict.fromkeys(value.powers) | dict.fromkeys(value.complement().powers if is_probability else ())
    waiting = list(bases)
    for base in waiting:
        inner = [root for roots in base.value for root, _ in roots if root not in bases] if base.kind == SUM else []
        bases |= dict.fromkeys(inner)
        waiting += inner
    # A root must be known to be defined before an assumption mentions it.
    ordered = sorted((base for base in bases if base.frame), key=lambda base: base.depth)
    texts = dict.fromkeys(to_expr(number(1, {base: 1})) for base in ordered)
    needed = [text for text in texts if not (bounds := _bounds(text, domain)) or not bounds.is_positive]
    return [c for text in needed if (c := _positive(text)) not in domain.assumptions]


def _positive(text: Expr) -> Comparison:
    if text.op == "-" and text.args[0].op == "num":
        return Comparison(text.args[1], "<", text.args[0])
    return Comparison(text, ">", num(0))


def _bounds(expr: Expr, domain: Domain) -> Interval | None:
    """Bounds over the declared ranges, or None unless it is plainly defined on all of them."""

    def combine(node: Expr, operands: list[Interval | None]) -> Interval | None:
        known = [operand for operand in operands if operand is not None]
        if len(known) < len(operands) or (node.is_root and not known[0].within(0)):
            return None
        if (node.op == "/" or (node.op == "^" and node.value < 0)) and not known[-1].is_positive:
            return None
        return bound(node, known, domain.kinds)

    return expr.fold(combine)
