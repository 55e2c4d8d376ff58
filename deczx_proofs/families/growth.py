"""How a number depends on one size n: by a share that each of the n members has in it, or as a sum of such."""

from __future__ import annotations

from functools import reduce

from ..exact.errors import InputError, TooLarge, Undecided
from ..exact.expr import ARITHMETIC
from .counts import MAX_FACTORS, Count
from .ranges import POSITIVE, require_throughout
from .terms import ONE, VECTOR, ZERO, Term, named, product_of, sum_of, term_of

Apart = tuple[Term, Term]  # the fixed part, and that of each member
Space = set[tuple[str, ...]]  # products of functions of the members, each function by its text
MAX_PRODUCTS = 100_000


def entry(term: Term, size: Term) -> Term | None:
    """What a number, or a vector of length `size`, is for any one member. Each vector is named as a single number.

    None if that depends on how many members there are, or on the others.
    """
    if term.sort == VECTOR and term.shape != (size.count,):
        return None
    if size not in term.names:
        return term
    if term.op == "name":
        return named(term.name, term.kind) if term.sort == VECTOR else None
    if term.op == "fill":
        return entry(term.args[1], size)
    operands = [part for arg in term.args if (part := entry(arg, size))]
    return term.with_args(*operands) if term.op in (*ARITHMETIC, "^") and len(operands) == len(term.args) else None


def linear_in(count: Count, size: Term) -> tuple[Count, Count] | None:
    """a and b, free of `size`, where count = a + b*size."""
    fixed = Count((monomial, c) for monomial, c in count.terms.items() if size not in monomial)
    each = Count((_without(monomial, size), c) for monomial, c in count.terms.items() if size in monomial)
    is_free = all(size not in atom.names for part in (fixed, each) for monomial in part.terms for atom in monomial)
    return (fixed, each) if is_free else None


def _without(monomial: tuple[Term, ...], size: Term) -> tuple[Term, ...]:
    position = monomial.index(size)
    return monomial[:position] + monomial[position + 1 :]


def as_product(term: Term, size: Term) -> Apart | None:
    """The number is the fixed part times the product of the other over the members."""
    if size not in term.names:
        return term, ONE
    if term.op == "prod":
        each = entry(term.args[0], size)
        return (ONE, each) if each else None
    if term.op not in ("*", "/", "^") or not (first := as_product(term.args[0], size)):
        return None
    if term.op == "^":
        return _of_power(first, term.args[1], size)
    if not (second := as_product(term.args[1], size)):
        return None
    fixed, each = (
        product_of(a, b) if term.op == "*" or b == ONE else Term("/", a, b) for a, b in zip(first, second, strict=True)
    )
    return fixed, each


def _of_power(base: Apart, exponent: Term, size: Term) -> Apart | None:
    parts = exponent.polynomial and linear_in(exponent.polynomial, size)
    if not parts or (base[1] != ONE and parts[1].terms):
        return None
    # x^(a + b) is x^a * x^b for whole a, b >= 0, and for x > 0. It is not for 0^(5 - n).
    if not (all(part.is_plainly_natural for part in parts) or all(map(is_positive, base))):
        return None
    return _power(base[0], parts[0]), product_of(_power(base[0], parts[1]), _power(base[1], parts[0]))


def _power(base: Term, exponent: Count) -> Term:
    if base == ONE or exponent.constant == 0:
        return ONE
    return base if exponent.constant == 1 else Term("^", base, term_of(exponent))


def is_positive(term: Term) -> bool:
    """With nothing assumed."""
    try:
        require_throughout(term, POSITIVE, ())
    except (Undecided, InputError):
        return False
    return True


def as_sum(term: Term, size: Term) -> Apart | None:
    """The number is the fixed part plus the sum of the other over the members."""
    if size not in term.names:
        return term, ZERO
    if term == size or term.op == "sum":
        each = ONE if term == size else entry(term.args[0], size)
        return (ZERO, each) if each else None
    parts = [part for arg in term.args if (part := as_sum(arg, size))] if term.op in ARITHMETIC else []
    if len(parts) < len(term.args) or not parts:
        return None
    if term.op in ("+", "-", "neg"):
        fixed, each = (sum_of(*both) if term.op == "+" else term.with_args(*both) for both in zip(*parts, strict=True))
    elif term.op == "/" and size not in term.args[1].names:
        fixed, each = (ZERO if part == ZERO else term.with_args(part, term.args[1]) for part in parts[0])
    elif term.op == "*" and size not in term.args[1].names:
        fixed, each = (ZERO if part == ZERO else product_of(part, term.args[1]) for part in parts[0])
    elif term.op == "*" and size not in term.args[0].names:
        fixed, each = (ZERO if part == ZERO else product_of(term.args[0], part) for part in parts[1])
    else:
        return None
    return fixed, each


def product_space(spaces: list[Space]) -> Space:
    return reduce(times, spaces, _of_product(ONE))


def times(first: Space, second: Space) -> Space:
    if len(first) * len(second) > MAX_PRODUCTS:
        raise TooLarge("a number depends on a size in too many ways")
    return {tuple(sorted(a + b)) for a in first for b in second}


def space_of(term: Term, size: Term) -> Space | None:
    """Functions of the members that span the number, and whose span is kept when one more member is given a value.

    A product over the members is then multiplied by a constant. A sum over them, such as n, gains one, so every
    product that has a sum in it comes with those that have fewer.
    """
    if parts := as_product(term, size):
        return _of_product(parts[1])
    if term.op in ("name", "sum"):
        parts = as_sum(term, size)
        return parts and {(), (f"sum {parts[1]}",)}
    if term.op not in (*ARITHMETIC, "^") or not (first := space_of(term.args[0], size)):
        return None
    if term.op == "neg":
        return first
    if term.op == "^":
        power = term.args[1].polynomial and term.args[1].polynomial.constant
        return product_space([first] * int(power or 0)) if power in range(MAX_FACTORS + 1) else None
    if term.op == "/":
        parts = as_product(Term("/", ONE, term.args[1]), size)
        return parts and times(first, _of_product(parts[1]))
    if not (second := space_of(term.args[1], size)):
        return None
    if term.op == "*":
        return times(first, second)
    return first | second | (times(first, second) if term.op == "xor" else set())


def _of_product(each: Term) -> Space:
    return {() if each == ONE else (f"prod {each}",)}
