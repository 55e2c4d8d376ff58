"""Finds the size at which a family goes wrong, for the message. `meaningful` is what the checker relies on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from ..diagram.table import ANGLE, PROBABILITY, REAL
from ..exact.angles import require_angle
from ..exact.errors import InputError, Undecided
from ..exact.expr import brief
from ..exact.ranges import require_defined, require_in_range
from .claim import FamilyClaim
from .counts import Count
from .integers import constraints_of
from .meaning import Meaning, Values
from .points import Sizes, admits, choices, least_sizes, shell, smallest, values_text
from .ranges import numbers_in, require_in_range_throughout
from .shapes import Demand, demands
from .terms import BIT, MATRIX, SIZE, VECTOR, term_of

_SMALL_SIZES, _LONGEST_VECTOR, _DOUBLINGS = 24, 32, 13


def require_no_fault(claim: FamilyClaim) -> None:
    """Raises InputError. What can be neither shown nor faulted is left to the prover, which asks again."""
    with suppress(Undecided):
        for demand in demands(claim):
            _require_met(demand, claim)
        try:
            require_in_range_throughout(claim)
        except Undecided:
            _require_no_range_left(claim)


def _require_met(demand: Demand, claim: FamilyClaim) -> None:
    failure = demand.gap, "<" if demand.op == ">=" else "!="
    names = [name for name in claim.of_kind(SIZE, BIT) if not name.args]
    found = smallest([*constraints_of(claim.assumptions), failure], names)
    if found is None:
        return
    involved = {atom for monomial in demand.gap.terms for atom in monomial}
    place = values_text({name.name: value for name, value in found.items() if name in involved})
    positive = Count((monomial, c) for monomial, c in demand.gap.terms.items() if c > 0)
    advice = "Make them the same at every size."
    if demand.op == ">=":
        advice = f"Add `assume {positive} >= {positive - demand.gap}`." if involved else "Correct it."
    link = " at " if demand.op == ">=" else ". They differ at "
    raise InputError(f"{demand.fault}{link * bool(place)}{place}. {advice}", demand.where or claim.where)


def _require_no_range_left(claim: FamilyClaim) -> None:
    least = least_sizes(claim)
    small = islice(chain.from_iterable(shell(least, excess) for excess in range(_SMALL_SIZES)), _SMALL_SIZES)
    for sizes in chain(small, _suspects(claim, least)):
        if fault := _fault_at(claim, sizes):
            for name, low in least.items():  # most faults stay once they have begun, so halving finds where
                while low < sizes[name]:
                    middle = (low + sizes[name]) // 2
                    if earlier := _fault_at(claim, sizes | {name: middle}):
                        fault, sizes = earlier, sizes | {name: middle}
                    else:
                        low = middle + 1
            raise fault


def _suspects(claim: FamilyClaim, least: Sizes) -> Iterator[Sizes]:
    """Where a polynomial in it is 0 or negative, and then ever larger sizes."""
    parts = (part.polynomial for term, _ in numbers_in(claim) for part in term.walk() if part.names)
    for count in dict.fromkeys(filter(None, parts)):
        for failure in ([(count, ">="), (count, "<=")], [(count, "<")]):
            if found := smallest([*constraints_of(claim.assumptions), *failure], claim.of_kind(SIZE)):
                yield {name.name: value for name, value in found.items()}
    for doubling in range(3, _DOUBLINGS):
        yield from (least | {name: low + 2**doubling} for name, low in least.items())
        yield {name: low + 2**doubling for name, low in least.items()}


def _fault_at(claim: FamilyClaim, sizes: Sizes) -> InputError | None:
    shaped = (term for root in claim.terms for term in root.walk() if term.sort in (VECTOR, MATRIX))
    in_lengths = {name.name for term in shaped for length in term.shape for name in term_of(length).names}
    if any(sizes.get(name, 0) > _LONGEST_VECTOR for name in in_lengths):
        return None
    values: Values = sizes
    try:
        for values in choices(claim, sizes, 16, 8)[0] if admits(claim, sizes) else ():
            _require_in_range_at(claim, values)
    except InputError as error:
        return InputError(f"at {brief(values_text(values), 200)}, {error.message}", error.where or claim.where)
    except Undecided:
        pass
    return None


def _require_in_range_at(claim: FamilyClaim, values: Values) -> None:
    meaning = Meaning(values)
    domain = claim.domain_at(meaning)
    if domain is None:
        return
    for term, needed in dict.fromkeys(numbers_in(claim)):
        for expr in dict.fromkeys(meaning(term) if term.sort == VECTOR else [meaning(term)]):
            advice, complaint = "Exclude that with `assume`.", f"{brief(term)} is no {needed}"
            try:
                require_angle(expr) if needed == ANGLE else require_defined(expr, domain)
                for bound in () if needed in (ANGLE, REAL) else (">= 0", "<= 1")[: 1 + (needed == PROBABILITY)]:
                    advice = f"Add `assume {brief(term, 200)} {bound}`."
                    require_in_range(expr, domain, complaint, at_most_one=bound == "<= 1")
            except InputError as error:
                cause = error.message.split(". Add `assume")[0].split(". It must be")[0].rstrip(".")
                raise InputError(
                    f"{cause.replace(complaint + ', but', complaint + ':')}. {advice}", term.where
                ) from None
