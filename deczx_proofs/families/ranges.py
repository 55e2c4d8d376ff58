"""Shows that the numbers of a family are defined and in range at every size.

A part that varies with the sizes, such as p^n or prod(v), becomes a new real parameter, bounded by what can be shown of
its base. The ordinary check of ranges then covers more values than occur, so its yes is a proof, and its no is not.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from operator import mul

from ..diagram.table import ANGLE as TAKES_ANGLE
from ..diagram.table import GENERATORS, PROBABILITY, REAL
from ..diagram.table import WEIGHT as TAKES_WEIGHT
from ..exact.angles import POLYNOMIAL
from ..exact.domain import PROB, WEIGHT, Comparison, Domain
from ..exact.errors import InputError, Undecided, Undefined
from ..exact.expr import ARITHMETIC, Expr, brief, num, var
from ..exact.field import Field
from ..exact.ranges import counterexample, require_defined, require_in_range, require_positive
from .claim import Condition, FamilyClaim
from .counts import Count
from .integers import implies
from .terms import ANGLE, BIT, CONSTANT, DISCRETE, SIZE, VECTOR, Term, term_of

POSITIVE, NOT_ZERO = "positive number", "number that is not 0"


def numbers_in(claim: FamilyClaim) -> Iterator[tuple[Term, str]]:
    """Each number or vector in a diagram, with what it must be."""
    for term in dict.fromkeys(part for side in (claim.lhs, claim.rhs) for part in side.walk()):
        if term.op == "scalar":
            yield term.args[0], TAKES_WEIGHT
        elif term.op in ("spider", "vertex") and term.data in GENERATORS and (takes := GENERATORS[term.data].takes):
            yield term.args[-1], takes


def require_in_range_throughout(claim: FamilyClaim) -> None:
    """Raises InputError for what is wrong at any size, and Undecided if a range could not be shown."""
    for count, assumption in enumerate(claim.assumptions):
        require_throughout(assumption.gap, REAL, claim.assumptions[:count])
    for term, needed in dict.fromkeys(numbers_in(claim)):
        if needed == TAKES_ANGLE:
            for divisor in _divisors_of_angle(term):
                require_throughout(divisor, NOT_ZERO, claim.assumptions)
        else:
            require_throughout(term, needed, claim.assumptions)


def _divisors_of_angle(angle: Term) -> Iterator[Term]:
    for part in angle.walk():
        if part.op == "/" or (part.op == "^" and not _exponent(part).is_plainly_natural):
            divisor = part.args[part.op == "/"]
            is_root = part.op == "^" and not _exponent(part).is_whole
            if is_root or any(name.kind not in DISCRETE for name in divisor.names):
                raise InputError(f"{brief(part)} cannot stand in an angle. {POLYNOMIAL}", part.where)
            yield divisor


def _exponent(power: Term) -> Count:
    assert power.args[1].polynomial is not None
    return power.args[1].polynomial


def require_throughout(term: Term, needed: str, assumptions: Sequence[Condition]) -> None:
    for name in sorted(term.names, key=str):
        if name.kind in (ANGLE, CONSTANT):
            raise InputError(f"{name} can only stand in the angle of a spider. Use a `prob` or a `weight`.", term.where)
    try:
        relaxed = _Relaxation(assumptions, term)
        expr = relaxed.expr(term)
        if needed == POSITIVE:
            require_positive(expr, relaxed.domain, "")
        elif needed in (REAL, NOT_ZERO):
            require_defined(expr if needed == REAL else 1 / expr, relaxed.domain)
        else:
            require_in_range(expr, relaxed.domain, "", at_most_one=needed == PROBABILITY)
    except (InputError, Undefined):
        raise Undecided(f"{brief(term)} could not be shown to be a {needed} at every size") from None


class _Relaxation:
    """A vector stands for any one of its entries. So an assumption about one counts only beside vectors as long."""

    def __init__(self, assumptions: Sequence[Condition], subject: Term) -> None:
        self.given = assumptions
        self.kinds: dict[str, str] = {}
        self.facts: list[Comparison] = []
        self.known: dict[Term, Expr] = {}
        self.products: dict[object, list[tuple[Term, Expr]]] = {}  # the factors and the value, of those as long
        if not subject.names:
            return
        if subject.sort == VECTOR:
            self._know(self.expr(term_of(subject.shape[0])), ">=", 1)
        for each in assumptions:
            if each.gap.sort != VECTOR or each.gap.shape == subject.shape:
                self._know(self.expr(each.left), each.op, self.expr(each.right))

    @property
    def domain(self) -> Domain:
        return Domain(self.kinds, tuple(self.facts))

    def _know(self, left: Expr, op: str, right: Expr | int) -> None:
        self.facts.append(Comparison(left, op, num(right) if isinstance(right, int) else right))

    def _new(self, kind: str) -> Expr:
        name = f"x{len(self.kinds)}"
        self.kinds[name] = kind
        return var(name)

    def expr(self, term: Term) -> Expr:
        if term not in self.known:
            self.known[term] = self._relaxed(term)
        return self.known[term]

    def _relaxed(self, term: Term) -> Expr:
        op, args = term.op, term.args
        if op == "num":
            return num(term.data)
        if op in ARITHMETIC:
            return Expr(op, tuple(map(self.expr, args)))
        if op == "fill":
            return self.expr(args[1])
        if op == "^":
            return self._power(term)
        if op in ("prod", "sum"):
            return self._gathered(op, args[0])
        if op == "list":
            return self._like([_Bounds(self, entry) for entry in args])
        if term.kind in (PROB, WEIGHT):
            return self._new(term.kind)
        if term.kind == BIT or op == "times":
            value, gaps = self._new(PROB), 1
        elif term.kind == SIZE or op == "rank":
            value, gaps = self._new(WEIGHT), 3
            for bound in args[0].shape if args else ():
                self._know(value, "<=", self.expr(term_of(bound)))
        else:
            raise InputError("an angle has no range.")
        for k in range(gaps):  # nothing lies between the first few whole numbers
            self._know((value - k) * (value - k - 1), ">=", 0)
        return value

    def _power(self, term: Term) -> Expr:
        base, exponent = term.args[0], _exponent(term)
        if exponent.constant is not None:
            return self.expr(base) ** exponent.constant
        bounds = _Bounds(self, base)
        if bounds.holds(">", 0) and list(exponent.terms.values()) != [1]:
            # So that 2^n and 2^(n - 1) share a parameter.
            parts = ((Term("^", base, term_of(Count([(m, 1)]))), c) for m, c in exponent.terms.items())
            return reduce(mul, (self.expr(power) ** coefficient for power, coefficient in parts))
        if exponent.is_whole and implies(self.given, exponent, ">="):
            return self._compared("^", exponent, base, self._like([bounds]))
        raise InputError("this power may be undefined.")

    def _gathered(self, op: str, vector: Term) -> Expr:
        bounds = self._of_any_entry(vector)
        if op == "prod":
            return self._compared(op, vector.shape[0], vector, self._like([bounds]))
        total = self._new(WEIGHT) if bounds.holds(">=", 0) else self._new(WEIGHT) - self._new(WEIGHT)
        if bounds.holds("<=", 1):
            self._know(total, "<=", self.expr(term_of(vector.shape[0])))
        return total

    def _of_any_entry(self, term: Term) -> _Bounds:
        return _Bounds(_Relaxation([each for each in self.given if not _gathers(each.gap)], term), term)

    def _compared(self, op: str, length: Count, factor: Term, value: Expr) -> Expr:
        """Of two products as long, one bounds the other if its factors do: |1 - mu|^n <= (1 + mu)^n.

        And two powers vanish together only if their bases do: p^n + (1 - p)^n > 0.
        """
        own, others = (factor, value), self.products.setdefault((op, length, factor.shape), [])
        for base, power in others if op == "^" else ():
            if self._of_any_entry(Term("+", base, factor)).holds("!=", 0):
                self._know(power * power + value * value, ">", 0)
        for (large, upper), (small, lower) in (pair for other in others for pair in ((own, other), (other, own))):
            if all(self._of_any_entry(Term(sign, large, small)).holds(">=", 0) for sign in "-+"):
                self._know(upper - lower, ">=", 0)
                self._know(upper + lower, ">=", 0)
        others.append(own)
        return value

    def _like(self, factors: list[_Bounds]) -> Expr:
        """Any product of such factors, the empty one included."""

        def all_are(op: str, bound: int) -> bool:
            return all(factor.holds(op, bound) for factor in factors)

        if not all_are(">=", 0):
            is_small = all_are(">=", -1) and all_are("<=", 1)
            value = 2 * self._new(PROB) - 1 if is_small else self._new(WEIGHT) - self._new(WEIGHT)
        else:
            value = self._new(PROB) if all_are("<=", 1) else self._new(WEIGHT) + Fraction(all_are(">=", 1))
        if all_are("!=", 0):
            self._know(value, "!=", 0)
        return value


def _gathers(term: Term) -> bool:
    return any(part.op in ("prod", "sum") or (part.op == "^" and part.args[1].names) for part in term.walk())


class _Bounds:
    """What can be shown of one number, which must be defined."""

    def __init__(self, relaxed: _Relaxation, term: Term) -> None:
        self.expr = relaxed.expr(term)
        self.domain = relaxed.domain
        require_defined(self.expr, self.domain)

    def holds(self, op: str, bound: int) -> bool:
        need = Comparison(self.expr, op, num(bound))
        if self.expr.is_constant:
            return Field().holds(need)
        return counterexample(need, self.domain) is None
