"""The assumptions under which every picture of a derivation, and not only the claim, is a diagram."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..calculi.decohered import RULES
from ..exact.bases import SUM, Base
from ..exact.domain import Comparison, Domain
from ..exact.expr import Expr, num
from ..exact.intervals import Interval, bound
from ..exact.number import number
from ..exact.spelling import to_expr
from ..kernel.forms import POSITIVE, UNCERTAIN
from ..kernel.rewrite import Step
from .ranges import stated
from .scene import RED_STYLE
from .story import Story


def conditions(story: Story, domain: Domain) -> list[Comparison]:
    """Strict inequalities that hold at the recorded point, and keep the story's parameters defined and in range.

    A number is a product of powers of bases that are positive at the point, so it is enough that they stay positive.
    """

    def parameters(as_written: bool) -> set[tuple[Expr | None, bool]]:
        scenes = (scene for scene in story.scenes if scene.as_written == as_written)
        return {(node.parameter, node.style == RED_STYLE) for scene in scenes for node in scene.labelled()}

    bases: dict[Base, None] = {}
    shown = parameters(as_written=False) - parameters(as_written=True)
    for (text, is_probability), value in story.computed.items():
        bounds = _bounds(text, domain)
        if (text, is_probability) in shown and not (bounds and bounds.within(0, 1 if is_probability else None)):
            for part in (value, value.complement()) if is_probability else (value,):
                bases |= {
                    base: None for base, power in part.powers.items() if power < 0 or not _keeps_sign(base, domain)
                }
    waiting = list(bases)
    for base in waiting:
        inner = [root for roots in base.value for root, _ in roots if root not in bases] if base.kind == SUM else []
        bases |= dict.fromkeys(inner)
        waiting += inner
    # A root must be known to be defined before an assumption mentions it.
    ordered = sorted((base for base in bases if base.frame), key=lambda base: base.depth)
    texts = dict.fromkeys(map(_text, ordered))
    needed = [text for text in texts if not _is_positive(text, domain)]
    return [c for text in needed if (c := _positive(text)) not in domain.assumptions]


def may_fail_at_an_end(steps: Sequence[Step]) -> bool:
    """Whether a step that is valid near a point might not be an instance of its rule on the whole range."""
    return any(
        step.rule.name not in RULES  # a lemma
        or step.rule.conditions
        or any(parameter.range in (POSITIVE, UNCERTAIN) for parameter in step.rule.parameters)
        or (step.rule.name == "M" and len(steps) > 1)  # no weight stands for the probability 1
        for step in steps
    )


def _is_positive(expr: Expr, domain: Domain) -> bool:
    """Whether it plainly is, given the parameters that are assumed not to be 0."""
    not_zero = {name for span, names in stated(domain).ranges.items() if span.excludes_zero for name in names}

    def combine(node: Expr, operands: list[bool]) -> bool:
        if node.op in ("*", "^") and all(operands):
            return True
        if node.op == "+" and any(operands):
            return all((bounds := _bounds(part, domain)) and bounds.within(0) for part in node.args)
        return node.name in not_zero if node.op == "var" else node.op == "num" and node.value > 0

    bounds = _bounds(expr, domain)
    return bounds is not None and (bounds.is_positive or expr.fold(combine))


def _text(base: Base) -> Expr:
    return to_expr(number(1, {base: 1}))


def _keeps_sign(base: Base, domain: Domain) -> bool:
    bounds = _bounds(_text(base), domain) if base.frame else Interval(Fraction(0))
    return bounds is not None and bounds.within(0)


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
