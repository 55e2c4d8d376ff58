"""How the sides of an equation in ordinary ZX compare in PyZX's normalisation, global phase included."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod

from ..evaluation.enclosure import PI_SYMBOL
from ..evaluation.number import ONE, Complex, as_complex, power_of, symbol, turn
from ..evaluation.pure import is_pure, pure_tensors
from ..evaluation.ring import Kind
from ..evaluation.spelling import real_expr, spell
from ..evaluation.tensor import evaluate, ratio
from ..evaluation.values import Values
from ..exact.budget import Budget, Options
from ..exact.errors import OutOfTime, Undecided, Undefined
from ..exact.names import PI
from ..formats.scope import Usual
from ..kernel.claim import verdict_of
from ..prover.outcome import Comparison, Outcome
from ..verdicts import PROVED, REFUTED, UNDECIDED

MAX_BITS = 6
MAX_SPIDERS = 500  # past this, a remark that nobody asked for is not worth the wait
_TURNS = 16  # a constant phase is named if it is a multiple of 2π over this


def with_comparison(outcome: Outcome, relation: str, usual: Usual | None, options: Options) -> Outcome:
    """A claim is about completely positive maps, so a global phase that is `demanded` is checked here."""
    if usual is None or outcome.verdict not in (PROVED, REFUTED):
        return outcome
    is_closed = usual.lhs.inputs + usual.lhs.outputs == 0
    are_equal_as_maps = relation != "~" and outcome.verdict == verdict_of(relation, sides_differ=False)
    must_compare = usual.demands_phase and are_equal_as_maps
    is_small = len(usual.lhs.wiring.spiders) + len(usual.rhs.wiring.spiders) <= MAX_SPIDERS
    if not (must_compare or (is_small and (is_closed or relation != "~" or outcome.verdict == PROVED))):
        return outcome
    try:
        comparison = _compared(usual, Budget(options))
    except (Undecided, Undefined) as error:
        if not must_compare:
            return outcome
        advice = "" if isinstance(error, OutOfTime) else ". Write `scalars are exact up to a phase` to leave it open"
        return Outcome(UNDECIDED, reason=f"the sides agree up to a global phase, which was not found: {error}{advice}")
    if must_compare and not comparison.is_exact:
        return Outcome(verdict_of(relation, sides_differ=True), usual=comparison)
    return replace(outcome, usual=comparison)


def _compared(usual: Usual, budget: Budget) -> Comparison:
    """At the first value of the bits at which the sides are not equal."""
    if len(usual.bits) > MAX_BITS:
        raise Undecided(f"there are more than {MAX_BITS} bits")
    names = (usual.lhs.variables() | usual.rhs.variables()) - {PI}
    found = []
    for bits in product((0, 1), repeat=len(usual.bits)):
        at = dict(zip(usual.bits, bits, strict=True))
        values = Values({name: as_complex(at[name]) if name in at else symbol(name) for name in names})
        found.append(replace(_compared_at(usual, values, budget), at=at))
    return next((comparison for comparison in found if not comparison.is_exact), found[0])


def _compared_at(usual: Usual, values: Values, budget: Budget) -> Comparison:
    sides = usual.lhs, usual.rhs
    are_pure = all(map(is_pure, sides))
    left, right = (pure_tensors if are_pure else evaluate)(sides, values, budget)
    factor = ONE if left.is_zero() and right.is_zero() else ratio(left, right)
    if factor is None and any(base.kind == Kind.SYMBOLIC_ROOT for side in (left, right) for base in side.scale.bases()):
        raise Undecided("a root of a parameter stands in a factor")
    is_exact = factor is not None and factor == 1
    if not is_exact and usual.demands_phase and factor is not None and factor.symbols() - usual.angles:
        raise Undecided("their ratio depends on a parameter")
    if usual.lhs.inputs + usual.lhs.outputs == 0:
        return Comparison(is_exact, left=in_polar_form(left.value()), right=in_polar_form(right.value()))
    return Comparison(is_exact, None if factor is None or is_exact else in_polar_form(factor), not are_pure)


def in_polar_form(value: Complex) -> str:
    """As r*e^(i*θ) where θ is plain to see."""
    value = value.simplified()
    try:
        ((_, powers), *_) = value.terms() if not value.is_zero() else [(0, {})]
    except ValueError:  # its denominator is a sum
        return spell(value)
    phases = {base: exponent for base, exponent in powers.items() if base.kind == Kind.PHASE}
    rest = value / prod((power_of(base, exponent) for base, exponent in phases.items()), start=ONE)
    angle = sum((prod(map(symbol, base.name), start=ONE) * k for base, k in phases.items()), as_complex(0))
    if not phases and rest.real.is_zero():
        return spell(value)
    for step in range(-_TURNS // 2 + 1, _TURNS // 2 + 1) if not rest.symbols() else ():
        size = rest * turn(Fraction(-step % _TURNS, _TURNS))
        if size.imag.is_zero() and size.sign() > 0 and (phases or step % (_TURNS // 2)):
            exponent = str(real_expr(angle + symbol(PI_SYMBOL) * Fraction(2 * step, _TURNS)))
            exponent = f"i*({exponent})" if " " in exponent else f"i*{exponent}".replace("i*-", "-i*")
            radius = spell(size)
            return ("" if radius == "1" else f"({radius})*" if " " in radius else f"{radius}*") + f"e^({exponent})"
    return spell(value)
