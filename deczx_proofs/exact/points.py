"""Finds points inside a domain. Whoever relies on one verifies it again."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from random import Random

from .domain import PROB, Comparison, Domain, Point
from .errors import InputError, SpecialPoint, Undecided, Undefined
from .field import Field
from .solver import solve

_SAMPLES_BEFORE_SOLVER = 30
_HALVINGS = 400


def is_inside(point: Point, domain: Domain) -> bool:
    """Whether every inequality of the domain holds strictly throughout a neighbourhood of the point."""
    if not all(point[name] > 0 and (kind != PROB or point[name] < 1) for name, kind in domain.kinds.items()):
        return False
    try:
        return not domain.assumptions or all(map(Field.near(point).holds, map(Comparison.strict, domain.assumptions)))
    except (SpecialPoint, Undefined):
        return False


def require_interior(domain: Domain) -> None:
    """Raise InputError, at the first assumption to blame, unless the domain has a point strictly inside."""
    if all(_inner_point(part, Random(0), 0) is not None for part in _independent_parts(domain)):
        return
    for length, assumption in enumerate(domain.assumptions, 1):
        part = Domain(domain.kinds, domain.assumptions[:length]).around(assumption.variables())
        if solve(part.constraints()) is None:
            raise InputError(
                f"no values satisfy `assume {assumption}` together with the declarations above it, so anything would "
                "follow. Correct or remove it.",
                assumption.where,
            )
        if _inner_point(part, Random(0), 0) is None:
            raise InputError(
                f"`assume {assumption}` never holds strictly, so it leaves no interior: it is an equation in disguise. "
                "Substitute the value instead.",
                assumption.where,
            )


def inner_points(domain: Domain) -> Iterator[dict[str, Fraction]]:
    """Points strictly inside the domain, simple ones first and ever more generic ones later. Always the same ones."""
    parts = _independent_parts(domain)
    for attempt in count():
        random = Random(attempt)
        point: dict[str, Fraction] = {}
        for part in parts:
            found = _inner_point(part, random, attempt, len(point))
            if found is None:
                raise InputError("the assumptions leave no interior. Substitute values instead of assuming them.")
            point |= found
        yield {name: point[name] for name in domain.kinds}


def _independent_parts(domain: Domain) -> list[Domain]:
    parts = [domain.around(())]
    seen: set[str] = set()
    for name in domain.kinds:
        if name not in seen:
            parts.append(domain.around([name]))
            seen.update(parts[-1].kinds)
    return parts


def _inner_point(domain: Domain, random: Random, attempt: int, skip: int = 0) -> dict[str, Fraction] | None:
    if attempt == 0:
        simple = {
            name: Fraction(1, k + 3) if kind == PROB else Fraction(k + 2)
            for k, (name, kind) in enumerate(domain.kinds.items(), skip)
        }
        if is_inside(simple, domain):
            return simple
    scale = 10 ** min(1 + attempt // 2, 9)
    for _ in range(_SAMPLES_BEFORE_SOLVER):
        odds = {name: Fraction(random.randint(1, scale), random.randint(1, scale)) for name in domain.kinds}
        point = {name: value / (1 + value) if domain.kinds[name] == PROB else value for name, value in odds.items()}
        if is_inside(point, domain):
            return point
    found = solve(comparison.strict() for comparison in domain.constraints())
    if found is None:
        return None
    return found.point if attempt == 0 and is_inside(found.point, domain) else nudged(found.point, domain, random)


def nudged(centre: Point, domain: Domain, random: Random) -> dict[str, Fraction]:
    """A generic point inside the domain, close to `centre`."""
    for halvings in range(_HALVINGS):
        step = Fraction(1, 1000 << (halvings * (1 + halvings // 50)))
        point = {name: centre[name] + step * random.randint(-99, 99) for name in domain.kinds}
        if is_inside(point, domain):
            return point
    raise Undecided("no rational point was found inside the domain")
