"""Exact angles: polynomials with rational coefficients in pi and in names that stand for real numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from operator import mul

from .errors import InputError, TooLarge, Undefined
from .expr import ARITHMETIC, Expr, brief, num, var
from .field import Field
from .limits import MAX_ANGLE_DEGREE, MAX_BITS, MAX_TERMS, TOO_MANY_DIGITS
from .names import PI
from .number import ONE, TWO, ZERO, Number
from .reading import read_expr
from .spelling import to_expr

Monomial = tuple[str, ...]  # its names in order, each as often as it is a factor

POLYNOMIAL = "An angle is a polynomial in pi and the declared names, with rational coefficients, such as a/2 + pi/4."
_ODD_COSINES = {
    Fraction(0): "1",
    Fraction(1, 3): "-1/2",
    Fraction(1, 5): "(sqrt(5) - 1)/4",
    Fraction(2, 5): "-(sqrt(5) + 1)/4",
}


class Angle:
    """A real number of radians, not yet taken modulo 2 pi. Two that compare equal are equal at every point."""

    __slots__ = ("terms", "half_turns", "_hash", "_reduced", "_written")

    def __init__(self, terms: Iterable[tuple[Monomial, Fraction]] = ()) -> None:
        self.terms: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            self.terms[monomial] = self.terms.get(monomial, 0) + coefficient
        self.terms = {monomial: coefficient for monomial, coefficient in self.terms.items() if coefficient}
        # The angle over pi, if that is rational.
        self.half_turns = self.terms.get((PI,), Fraction(0)) if self.terms.keys() <= {(PI,)} else None
        self._hash = hash(frozenset(self.terms.items()))
        self._reduced: Angle | None = None
        self._written: Expr | None = None

    @staticmethod
    def of(half_turns: int | Fraction) -> Angle:
        return Angle([((PI,), Fraction(half_turns))])

    @property
    def reduced(self) -> Angle:
        """The same phase, with its multiple of pi above -pi and at most pi. This is what a spider holds."""
        if self._reduced is None:
            full_turns = (1 - self.terms.get((PI,), 0)) // 2
            self._reduced = _interned(self + Angle.of(2 * full_turns))
        return self._reduced

    @property
    def written(self) -> Expr:
        """Positive terms first, and the multiple of pi after the names."""
        if self._written is None:
            terms = sorted(self.terms.items(), key=lambda term: (term[1] < 0, term[0] in ((), (PI,)), term[0]))
            total = _term(*terms[0]) if terms else num(0)
            for monomial, size in terms[1:]:
                total = total + _term(monomial, size) if size > 0 else total - _term(monomial, -size)
            self._written = total
        return self._written

    def __add__(self, other: Angle) -> Angle:
        return Angle([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Angle:
        return Angle((monomial, -coefficient) for monomial, coefficient in self.terms.items())

    def __sub__(self, other: Angle) -> Angle:
        return self + -other

    def __mul__(self, other: Angle) -> Angle:
        if len(self.terms) * len(other.terms) > MAX_TERMS:
            raise TooLarge(f"an angle is past the limit of {MAX_TERMS:,} terms")
        terms = [(tuple(sorted(m + n)), a * b) for m, a in self.terms.items() for n, b in other.terms.items()]
        if any(len(monomial) > MAX_ANGLE_DEGREE for monomial, _ in terms):
            raise TooLarge(f"an angle is past the limit of degree {MAX_ANGLE_DEGREE}")
        if any(max(abs(c.numerator), c.denominator).bit_length() > MAX_BITS for _, c in terms):
            raise TooLarge(TOO_MANY_DIGITS)
        return Angle(terms)

    def __rmul__(self, times: int) -> Angle:
        return _constant(Fraction(times)) * self

    def __truediv__(self, other: Angle) -> Angle:
        if other.terms.keys() != {()}:
            raise Undefined("an angle is only divided by a rational number that is not 0")
        return self * _constant(1 / other.terms[()])

    def __pow__(self, exponent: int | Fraction) -> Angle:
        if exponent.denominator != 1 or not 0 <= exponent <= MAX_ANGLE_DEGREE:
            raise Undefined(f"an angle only has the powers 0 to {MAX_ANGLE_DEGREE}")
        return reduce(mul, [self] * int(exponent), _constant(Fraction(1)))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Angle) and self._hash == other._hash and self.terms == other.terms)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, tuple[object]]:
        return Angle, (list(self.terms.items()),)  # the hash of a name differs from one process to the next

    def __repr__(self) -> str:
        return str(self.written)


@lru_cache(maxsize=1 << 12)
def _interned(angle: Angle) -> Angle:
    return angle


def _constant(value: Fraction) -> Angle:
    return Angle([((), value)])


def _term(monomial: Monomial, coefficient: Fraction) -> Expr:
    factors = [var(name) for name in sorted(monomial, key=lambda name: name == PI)]
    if not factors or abs(coefficient.numerator) != 1:
        factors.insert(0, num(abs(coefficient.numerator)))
    product = reduce(mul, factors[1:], -factors[0] if coefficient < 0 else factors[0])
    return product if coefficient.denominator == 1 else product / coefficient.denominator


NO_ANGLE, HALF_TURN = Angle().reduced, Angle.of(1).reduced
_UNIT = _constant(Fraction(1))


def require_angle(angle: Expr) -> None:
    """Raise InputError unless it is a polynomial with rational coefficients as written, and so defined everywhere."""
    for node in angle.nodes():
        if node.op == "/" or node.is_root or (node.op == "^" and node.value < 0):
            part = node.args[1] ** -1 if node.op == "/" else node
            try:
                is_rational = part.is_constant and Field().evaluate(part).as_fraction() is not None
            except Undefined as error:
                raise InputError(f"{brief(node)} is {error}. Correct it.", node.where or angle.where) from None
            if not is_rational:
                raise InputError(f"{brief(node)} cannot stand in an angle. {POLYNOMIAL}", node.where or angle.where)


def evaluate_angle(expr: Expr, values: Mapping[str, Angle]) -> Angle:
    """A name that has no value, such as `pi`, stands for itself."""

    def combine(node: Expr, operands: list[Angle]) -> Angle:
        if node.op == "var":
            return values[node.name] if node.name in values else Angle([((node.name,), Fraction(1))])
        if node.op == "num":
            return _constant(node.value)
        if node.op != "^":
            return ARITHMETIC[node.op](*operands)
        if node.is_constant and (value := Field().evaluate(node).as_fraction()) is not None:
            return _constant(value)
        return operands[0] ** node.value

    return expr.fold(combine)


def as_angle(value: Number | Angle) -> Angle:
    """Raises Undefined unless it is a polynomial."""
    if isinstance(value, Angle):
        return value
    return NO_ANGLE if value is ZERO else _UNIT if value is ONE else evaluate_angle(to_expr(value), {})


@lru_cache(maxsize=4096)
def angle_formula(expr: Expr) -> Callable[[Mapping[str, Number | Angle]], Angle]:
    """The phase that `expr` stands for, as a function of its variables' values. A circuit repeats the same few."""
    names = sorted(expr.variables() - {PI})

    @lru_cache(maxsize=256)
    def phase(*arguments: Angle) -> Angle:
        return evaluate_angle(expr, dict(zip(names, arguments, strict=True))).reduced

    return lambda values: phase(*[as_angle(values[name]) for name in names])


@lru_cache(maxsize=256)
def cosine(turns: Fraction) -> Number:
    """cos(2 pi turns) in square roots. Raises Undefined unless the denominator is 1, 3 or 5 times a power of 2."""
    turns = abs(turns - round(turns))
    halvings = turns.denominator & -turns.denominator
    if turns.denominator // halvings > 5 or halvings > 1 << 8:
        raise Undefined("this cosine is not written in square roots")
    if turns in _ODD_COSINES:
        return Field().evaluate(read_expr(_ODD_COSINES[turns]))
    if halvings == 2:
        return -cosine(Fraction(1, 2) - turns)
    size = ((ONE + cosine(2 * turns)) / TWO) ** Fraction(1, 2)
    return size if turns < Fraction(1, 4) else -size
