"""Methods that divide a claim into cases. Between them, the cases have every instance of the claim."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import prod

from ..exact.domain import PROB
from ..exact.errors import TooLarge
from ..exact.solver import solve as solve_for_reals
from ..kernel.untrusted import Json, Rejected, fields, list_of, require, typed
from .claim import FamilyClaim
from .integers import constraints_of, implies, solve
from .meaning import Meaning, Table, Value, literal
from .ranges import POSITIVE, require_throughout
from .records import read_number
from .terms import BINARY, BIT, SIZE, Term, named, number, stacked

MAX_CASES = 4_096


def name_in(goal: FamilyClaim, written: object, *kinds: str) -> Term:
    for name in goal.of_kind(*kinds):
        if name.name == written:
            return name
    raise Rejected(f"the goal has no {' or '.join(kinds)} of this name")


def require_few(cases: int) -> None:
    if cases > MAX_CASES:
        raise TooLarge(f"one step has more than {MAX_CASES:,} cases")


def value_from(bits: tuple[int, ...], shape: list[int]) -> Value:
    if len(shape) < 2:
        return bits if shape else bits[0]
    return Table(shape[1], tuple(bits[k * shape[1] : (k + 1) * shape[1]] for k in range(shape[0])))


def values_in(shape: list[int]) -> Iterator[Value]:
    """Each bit, vector of bits or matrix that has these dimensions."""
    return (value_from(bits, shape) for bits in product((0, 1), repeat=prod(shape)))


def cases(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """Each value of a bit, or of a vector of bits or a matrix whose dimensions are fixed."""
    name = name_in(goal, fields(step, "method name")["name"], BIT, BINARY)
    require(name.names == {name}, "its dimensions are not fixed")
    shape = list(map(Meaning().whole, name.args))
    require_few(2 ** min(prod(shape), 64))
    return [goal.substituted({name.name: literal(value)}) for value in values_in(shape)]


def relax(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """The claim with probabilities in place of these bits, which says more."""
    bits = [name_in(goal, name, BIT) for name in typed(fields(step, "method names")["names"], list)]
    return [goal.substituted({bit.name: named(bit.name, PROB, *bit.args) for bit in bits})]


def split(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """Each size below `at`, and then n + `at` in place of n."""
    size, at = name_in(goal, fields(step, "method size at")["size"], SIZE), typed(step["at"], int)
    require(at > 0, "a split is above 0")
    require_few(at)
    return [goal.substituted({size.name: value}) for value in (*map(number, range(at)), Term("+", size, number(at)))]


def shift(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """n + `by` in place of n, where the assumptions say that n is at least that."""
    size, by = name_in(goal, fields(step, "method size by")["size"], SIZE), read_number(step["by"], goal)
    require(by.names <= set(goal.of_kind(SIZE)) - {size}, "a size is shifted by other sizes")
    require(implies(goal.assumptions, size.count - by.count, ">="), f"the assumptions allow {size} below {by}")
    return [goal.substituted({size.name: Term("+", size, by)})]


def forget(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """The claim without some of its assumptions."""
    dropped = list_of(fields(step, "method assumptions")["assumptions"], int)
    return [replace(goal, assumptions=tuple(each for k, each in enumerate(goal.assumptions) if k not in dropped))]


def factor(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """`~` as an equation, with a factor that is positive at every size."""
    ratio = read_number(fields(step, "method factor")["factor"], goal)
    require(goal.relation == "~", "only `~` allows a factor")
    require_throughout(ratio, POSITIVE, goal.assumptions)
    return [replace(goal, relation="=", rhs=stacked(Term("scalar", ratio), goal.rhs))]


def is_vacuous(goal: FamilyClaim) -> bool:
    if solve(constraints_of(goal.assumptions)) is None:
        return True
    if not goal.is_ordinary or not goal.assumptions:
        return False
    claim = goal.instance()
    return claim is None or (bool(claim.domain.assumptions) and solve_for_reals(claim.domain.constraints()) is None)


def vacuous(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """A case that the assumptions rule out."""
    fields(step, "method")
    require(is_vacuous(goal), "the assumptions allow this case")
    return []
