"""Each tactic proposes steps for a goal."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice, permutations, product
from math import prod
from typing import Any

from ...diagram.table import GREEN, H_BOX, RED, X_SPIDER, Z_SPIDER
from ...families import dots
from ...families.claim import FamilyClaim
from ...families.counts import Count
from ...families.integers import constraints_of, implies
from ...families.meaning import Meaning
from ...families.points import least_sizes
from ...families.records import number_record
from ...families.substitution import are_alike
from ...families.terms import BINARY, BIT, IN, ONE, OUT, SIZE, Term, number, term_of
from ...kernel.untrusted import Json, Rejected
from .arrows import arrows
from .factors import builder_for, factor_at, guessed_factor
from .generalising import generalise
from .layouts import laid_out
from .rewriting import by_lemmas, shrinking_by_lemmas
from .search import Search, Tactic

_MOST_BITS, _FEW_BITS, _MOST_CHOICES = 10, 3, 24
_LARGEST_SPLIT, _LARGEST_CUTOFF, _LARGEST_GRID, _MOST_QUBITS = 100, 40, 300, 10


def same(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    if are_alike(goal.lhs, goal.rhs):
        yield {"method": "same"}


def factor(goal: FamilyClaim, search: Search) -> Iterator[Json]:
    if goal.relation == "~" and goal.of_kind(SIZE) and (guess := guessed_factor(goal, search.leaves)):
        yield {"method": "factor", "factor": number_record(guess)}


def _binding(goal: FamilyClaim) -> Iterator[tuple[Count, str]]:
    """The assumptions about sizes alone that rule something out."""
    for count, op in constraints_of(goal.assumptions):
        gap = {">=": count, ">": count - Count.of(1), "<=": -count, "<": -count - Count.of(1)}.get(op)
        if all(atom.kind == SIZE for monomial in count.terms for atom in monomial) and count.is_whole:
            if gap is None:
                if not (count.is_plainly_natural and () in count.terms):
                    yield count, "!="
            elif not gap.is_plainly_natural:
                yield gap, ">="


def shift(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    """So that an assumption such as n >= 1 or n >= m holds by itself."""
    # After a shift by 2, m <= n would be m <= n + 2, which no shift removes.
    for gap, op in sorted(_binding(goal), key=lambda bound: -len(bound[0].terms.keys() - {()})):
        for size in goal.of_kind(SIZE):
            by = size.count - gap
            if op == ">=" and by.is_plainly_natural and all(size not in monomial for monomial in by.terms):
                yield {"method": "shift", "size": size.name, "by": number_record(term_of(by))}


def split(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    """Past all that an assumption such as n <= 5, n != 3 or n + m >= 1 tells apart."""
    for gap, op in _binding(goal):
        at = abs(int(gap.terms.get((), 0))) + 1
        sizes = [size for size in goal.of_kind(SIZE) if any(size in monomial for monomial in gap.terms)]
        if len(sizes) > 1 and op == ">=" and at <= _LARGEST_SPLIT and (gap + Count.of(at)).is_plainly_natural:
            # In a monomial of the least degree, or the splitting would not end.
            yield {"method": "split", "size": min(filter(None, gap.terms), key=len)[0].name, "at": at - 1}
        for size in sizes if at <= _LARGEST_SPLIT else ():
            if len(sizes) == 1 or implies(goal.assumptions, Count.of(at - 1) - size.count, ">="):
                yield {"method": "split", "size": size.name, "at": at}


def registers(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    for size in goal.of_kind(SIZE):
        yield {"method": "registers", "size": size.name}


def _peeled(goal: FamilyClaim) -> Iterator[tuple[Json, dots.Peeled, dots.Peeled]]:
    """For each size at which it can be done, with what a step says of it."""
    for size in goal.of_kind(SIZE):
        layouts, pattern = laid_out(goal)
        try:
            left, right = dots.peeled(pattern.left, size), dots.peeled(pattern.right, size)
        except Rejected:
            continue
        yield {"size": size.name, "layouts": layouts}, left, right


def members(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    for about, left, right in _peeled(goal):
        colours = [left.rest.nodes[hub].colour for hub in left.hubs]
        directions = [_direction(left, hub) for hub in left.hubs]
        orders = (order for order in islice(permutations(right.hubs), 720) if _are(colours, right, order))
        for order in islice(orders, _MOST_CHOICES):
            yield {"method": "members", **about, "hubs": [left.hubs, list(order)], "directions": directions}


def _are(colours: list[str], side: dots.Peeled, hubs: tuple[Any, ...]) -> bool:
    return colours == [side.rest.nodes[hub].colour for hub in hubs]


def _direction(side: dots.Peeled, hub: object) -> str:
    """The leg that stands for the members points the way that they do."""
    near = {end for edge in side.member.edges if hub in edge[:2] for end in edge[:2]}
    ports = {key: node.colour for key, node in side.member.nodes.items() if node.colour in (IN, OUT)}
    found = {ports[key] for key in near & ports.keys()} or set(ports.values())
    return IN if found == {IN} else OUT


def induction(goal: FamilyClaim, search: Search) -> Iterator[Json]:
    """Only where the step holds."""
    for about, left, right in _peeled(goal):
        ports = [node.colour for node in left.member.nodes.values() if node.colour in (IN, OUT)]
        colours = (GREEN, RED) if goal.is_decohered else (Z_SPIDER, X_SPIDER, GREEN, RED)
        has_box = any(node.colour == H_BOX for side in (left, right) for node in side.rest.nodes.values())
        for context in islice(chain(_conjunctions(ports) * has_box, _contexts(ports, colours)), _MOST_CHOICES):
            step = {"method": "induction", **about, "context": context, "scalar": number_record(ONE)}
            if not (parts := search.parts(goal, step)):
                break
            if goal.relation == "=":
                step["scalar"] = number_record(_scalar_of(parts[2], search) or ONE)
            if (parts := search.parts(goal, step)) and all(map(search.prove, parts[2:])):
                yield step


def _conjunctions(ports: list[str]) -> list[Json]:
    """An H-box sees only the AND of its legs, so one member gets that of two wires, or of two controls."""
    if ports == [IN, OUT]:
        spiders = [H_BOX, Z_SPIDER, H_BOX, Z_SPIDER, Z_SPIDER]
        return [{"spiders": spiders, "edges": [[0, 2], [2, 3], [2, 4]], "legs": [3, 3, 4, 4]}]
    return [{"spiders": [H_BOX, H_BOX], "edges": [[0, 1]], "legs": [1, 1]}] * (len(ports) == 1)


def _contexts(ports: list[str], colours: tuple[str, ...]) -> Iterator[Json]:
    """A fork on each wire; and, where a member sits on a wire as a phase gadget does, a CNOT before and after it."""
    for forks in product(colours[:2], repeat=len(ports)):
        yield {"spiders": list(forks), "edges": [], "legs": [*range(len(ports))] * 2}
    for target, control in permutations(colours[:2]) if ports == [IN, OUT] else ():
        yield {"spiders": [target, target, control, control], "edges": [[0, 2], [1, 3], [2, 3]], "legs": [0, 1, 2, 3]}
    for forks in product(colours, repeat=len(ports)):
        if not set(forks) <= set(colours[:2]):
            yield {"spiders": list(forks), "edges": [], "legs": [*range(len(ports))] * 2}


def _scalar_of(step: FamilyClaim, search: Search) -> Term | None:
    """What the left side is of the right, if they are in proportion."""
    if any(name.args for name in step.of_kind(BIT, BINARY)):
        return None
    found = factor_at(step, {name.name: 0 for name in step.of_kind(SIZE, BIT)}, search.leaves)
    return builder_for(step).term(found) if found else None


def cutoff(goal: FamilyClaim, search: Search) -> Iterator[Json]:
    """For all sizes at once if there are few enough instances, and otherwise for the size that has fewest."""
    if goal.relation != "=" or not goal.of_kind(SIZE):
        return
    layouts, pattern = laid_out(goal)
    below = {}
    for size in goal.of_kind(SIZE):
        try:
            if (needed := dots.enough(pattern, size)) <= _LARGEST_CUTOFF:
                below[size.name] = needed
        except Rejected:
            continue
    if below and (prod(below.values()) > _LARGEST_GRID or _is_too_wide(goal, below)):
        below = dict([min(below.items(), key=lambda item: item[1])])
    if below and not _is_too_wide(goal, below):
        search.reach = max(search.reach, sum(below.values()))
        yield {"method": "cutoff", "layouts": layouts, "below": below}


def _is_too_wide(goal: FamilyClaim, below: dict[str, int]) -> bool:
    largest = dict.fromkeys(least_sizes(goal), 0) | {name: count - 1 for name, count in below.items()}
    wires = term_of(goal.lhs.shape[0] + goal.lhs.shape[1]).substituted({k: number(v) for k, v in largest.items()})
    return not goal.is_decohered and (wires.count.constant or 0) > _MOST_QUBITS


def _fixed_bits(goal: FamilyClaim) -> dict[Term, int]:
    return {name: prod(map(Meaning().whole, name.args)) for name in goal.of_kind(BIT, BINARY) if name.names == {name}}


def relax(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    if goal.is_decohered and sum(_fixed_bits(goal).values()) > _FEW_BITS:
        yield {"method": "relax", "names": [name.name for name in goal.of_kind(BIT)]}


def cases(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    fixed = _fixed_bits(goal)
    if fixed and sum(fixed.values()) <= _MOST_BITS:
        yield {"method": "cases", "name": next(iter(fixed)).name}


# In the order that an author would like.
TACTICS = [
    Tactic(same),
    Tactic(by_lemmas),
    Tactic(arrows),
    Tactic(factor),
    Tactic(registers),
    Tactic(members),
    Tactic(shift, loses_nothing=True),
    Tactic(split, loses_nothing=True),
    Tactic(induction, loses_nothing=True),
    Tactic(cutoff),
    Tactic(relax),
    Tactic(cases, loses_nothing=True),
    Tactic(shrinking_by_lemmas),
    Tactic(generalise),
]
