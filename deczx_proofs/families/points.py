"""Lists the values of a family's sizes, bits and matrices, the smallest first. Nothing is proved by it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from random import Random

from .cases import value_from, values_in
from .claim import FamilyClaim, comparisons_left
from .counts import NONE, Count
from .integers import Constraint, constraints_of, solve
from .meaning import Meaning, Value, Values, rational
from .records import values_record
from .terms import BINARY, BIT, SIZE, Term

Sizes = dict[str, int]


def smallest(constraints: Sequence[Constraint], names: Sequence[Term]) -> dict[Term, int] | None:
    """A solution in which these have the least sum."""
    total, best, low = sum((name.count for name in names), NONE), solve(constraints), 0
    while best is not None and low < (high := sum(best.get(name, 0) for name in names)):
        middle = (low + high) // 2
        found = solve([*constraints, (total - Count.of(middle), "<=")])
        best, low = (best, middle + 1) if found is None else (found, low)
    return best if best is None else {name: best.get(name, 0) for name in names}


def least_sizes(claim: FamilyClaim) -> Sizes:
    """The least value of each size by itself."""
    constraints = constraints_of(claim.assumptions)
    return {size.name: (smallest(constraints, [size]) or {}).get(size, 0) for size in claim.of_kind(SIZE)}


def shell(least: Sizes, excess: int) -> Iterator[Sizes]:
    """All sizes that are, in total, this much above the least."""
    if not least:
        yield from [{}] * (excess == 0)
        return
    (name, low), *others = least.items()
    for own in range(excess + 1) if others else [excess]:
        yield from ({name: low + own} | rest for rest in shell(dict(others), excess - own))


def choices(claim: FamilyClaim, sizes: Sizes, most: int, samples: int) -> tuple[Iterator[Values], bool]:
    """Values for all that is discrete; and whether they are all that there are, as opposed to seeded samples."""
    at_sizes = Meaning(sizes)
    shapes = {name.name: list(map(at_sizes.whole, name.args)) for name in claim.of_kind(BIT, BINARY)}
    random = Random(str(sizes))

    def sample(shape: list[int]) -> Value:
        return value_from(tuple(random.getrandbits(1) for _ in range(prod(shape))), shape)

    is_all = sum(map(prod, shapes.values())) < most.bit_length()
    listed = (
        product(*map(values_in, shapes.values())) if is_all else (map(sample, shapes.values()) for _ in range(samples))
    )
    return ({**sizes, **dict(zip(shapes, values, strict=True))} for values in listed), is_all


def admits(claim: FamilyClaim, sizes: Sizes) -> bool:
    """Whether these sizes meet the assumptions that are about sizes alone, and give no negative dimension."""
    at_sizes = Meaning(sizes)
    about_sizes = (each for each in claim.assumptions if all(name.kind == SIZE for name in each.gap.names))
    if comparisons_left(about_sizes, at_sizes) is None:
        return False
    return all(rational(at_sizes(length)) >= 0 for name in claim.names for length in name.args)


def values_text(values: Values) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values_record(values).items())
