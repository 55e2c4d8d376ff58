"""The obligations that prove a rule at every arity: its ranges, an induction for each index, and its conclusion."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..diagram.table import GREEN, RED
from ..exact.domain import Comparison
from ..exact.expr import Expr, num, var
from ..kernel.forms import ANGLE, BIT, WEIGHT, Parameter, Rule
from .algebra import Weight, assignments, compare, defined, equal, in_range, total
from .invariant import guess_invariant
from .obligation import Obligation
from .semantics import RANGES, on_circle
from .shapes import NU, S, mentioned_sizes
from .summary import Summarised, Summary

_AMBIENT = var("the diagram's scalar")


def parameter_ranges(rule: Rule) -> list[Comparison]:
    """A family's parameter stands for that of any one member."""
    return [bound for parameter in rule.parameters for bound in _bounds(parameter)]


def _bounds(parameter: Parameter) -> list[Comparison]:
    if parameter.range != ANGLE:
        return in_range(var(parameter.name), parameter.range)
    cos, sin = on_circle(parameter.name)
    return [equal(cos * cos + sin * sin, 1)]


def _premises(rule: Rule) -> list[Comparison]:
    """What the kernel checks before it applies the rule. A size is taken to be any non-negative real."""
    sizes = [compare(var(index), ">=", 0) for index in mentioned_sizes(rule)]
    spectrum = [compare(var(name), ">", 0) for name in (S, NU) if rule.spectrum]  # see `fourier`
    return [*parameter_ranges(rule), *sizes, *spectrum, *rule.conditions]


def range_obligation(rule: Rule) -> Obligation:
    """The kernel checks the rule's parameters, and relies on this for those of the spiders that it writes."""
    goals = []
    for side in (rule.left, rule.right):
        values = [(n.parameter, RANGES[n.colour]) for n in side.nodes if n.parameter and n.colour in (GREEN, RED)]
        for value, bounds in [*values, (side.scalar, WEIGHT)]:
            goals += defined(value) + in_range(value, bounds)
    return Obligation("every parameter and scalar is defined and in range", _premises(rule), list(dict.fromkeys(goals)))


def equality_obligations(rule: Rule, summarised: Summarised) -> Iterator[Obligation]:
    """A parameter that is 0 or 1 is taken case by case, since the invariants may differ."""
    for case in assignments([p.name for p in rule.parameters if p.range == BIT and p.over is None]):
        prefix = "".join(f"{name} = {bit}, " for name, bit in case.items())
        premises = _premises(rule) + [equal(var(name), bit) for name, bit in case.items()]
        invariants = []
        for index, summary in summarised.summaries.items():
            invariant = [equal(var(name), value) for name, value in guess_invariant(summary, case).items()]
            invariants += invariant
            yield from _induction(f"{prefix}induction on {index}", summary, invariant, premises)
        yield from _conclusion(prefix, rule, summarised.values, premises + invariants)


def _induction(
    title: str, summary: Summary, invariant: list[Comparison], premises: list[Comparison]
) -> Iterator[Obligation]:
    start = [equal(var(name), value) for name, value in summary.start.items()]
    yield Obligation(f"{title}: base", start, invariant)
    after = [equal(_replaced(c.left, step), _replaced(c.right, step)) for step in summary.steps for c in invariant]
    yield Obligation(f"{title}: step", premises + invariant, after)


def _replaced(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    def rebuild(node: Expr, operands: list[Expr]) -> Expr:
        return values.get(node.name, node) if node.op == "var" else Expr(node.op, tuple(operands), node.value)

    return expr.fold(rebuild)


def _conclusion(
    prefix: str, rule: Rule, values: Mapping[str, list[Weight]], hypotheses: list[Comparison]
) -> Iterator[Obligation]:
    if rule.spectrum:
        terms = [values[f"term {k}"][0].real for k in range(len(rule.spectrum.terms))]
        hypotheses = [*hypotheses, equal(values["fourier"][0].real, total(terms))]  # see `fourier`
        title = "the left side sums to f, so the sides are equal"
    else:
        title = "the sides are equal"
    if rule.needs_zero_scalar:
        hypotheses = [*hypotheses, equal(_AMBIENT, 0)]
    ambient = _AMBIENT if rule.needs_zero_scalar else num(1)
    goals = []
    for left, right in zip(values["left"], values["right"], strict=True):
        goals.append(equal(ambient * left.real, ambient * right.real))
        if not (left.is_real and right.is_real):
            goals.append(equal(ambient * left.imag, ambient * right.imag))
    yield Obligation(prefix + title, hypotheses, goals)
