"""Finds where a cited family applies to a goal, at sizes that stay symbolic. It goes by how the two are written."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import combinations, product

from ...families.claim import FamilyClaim
from ...families.counts import Count
from ...families.records import number_record
from ...families.substitution import CHAINS, CONTEXTS, DIRECTIONS, SIDES, are_alike, links, part_of
from ...families.terms import CONSTANT, DIAGRAM, NUMBER, SIZE, VECTOR, Term, term_of
from ...kernel.untrusted import Json
from .search import Search

_DEPTH, _MOST_GOALS = 6, 150
Values = dict[str, Term]


def by_lemmas(goal: FamilyClaim, search: Search) -> Iterator[Json]:
    """The first of a few steps after which the sides are alike, or differ only in their numbers."""
    level: list[tuple[FamilyClaim, Json]] = [(goal, {})]
    seen, nearly = {(goal.lhs, goal.rhs)}, None
    for _ in range(_DEPTH if goal.cites and _skeleton(goal.lhs) != _skeleton(goal.rhs) else 0):
        earlier, level = level, []
        for before, first in earlier:
            for step, after in _rewrites(before, search) if len(seen) < _MOST_GOALS else ():
                if are_alike(after.lhs, after.rhs):
                    yield first or step
                    return
                if (after.lhs, after.rhs) not in seen:
                    seen.add((after.lhs, after.rhs))
                    level.append((after, first or step))
        if nearly := next((first for after, first in level if _skeleton(after.lhs) == _skeleton(after.rhs)), None):
            yield nearly
            return


def shrinking_by_lemmas(goal: FamilyClaim, search: Search) -> Iterator[Json]:
    """Any step that leaves fewer diagrams, for the other tactics to go on from."""
    return (step for step, after in _rewrites(goal, search) if _parts(after) < _parts(goal))


def _parts(goal: FamilyClaim) -> int:
    def count(term: Term) -> int:
        return (term.sort not in (NUMBER, VECTOR)) + sum(map(count, term.args))

    return count(goal.lhs) + count(goal.rhs)


def _skeleton(term: Term) -> Hashable:
    return term.op, term.data, term.shape, tuple(_skeleton(arg) for arg in term.args if arg.sort == DIAGRAM)


def _rewrites(goal: FamilyClaim, search: Search) -> Iterator[tuple[Json, FamilyClaim]]:
    for name, lemma in search.leaves.lemmas.cited_by(goal).items():
        for (direction, old), (side, term) in product(
            zip(DIRECTIONS, (lemma.lhs, lemma.rhs), strict=True), zip(SIDES, (goal.lhs, goal.rhs), strict=True)
        ):
            for path, part in _places(term, old):
                search.leaves.budget.tick(lambda: "looking for a use of a lemma")
                if (values := _match(lemma, old, part, goal)) is not None:
                    written = {own: number_record(value) for own, value in sorted(values.items())}
                    step: Json = {"method": "lemma", "lemma": name, "values": written}
                    step |= {"side": side, "direction": direction, "path": path}
                    yield from ((step, after) for after in search.parts(goal, step) or ())


def _places(term: Term, old: Term) -> Iterator[tuple[list[list[int]], Term]]:
    yield [], term
    if term.op == old.op and term.op in CHAINS:
        for start, stop in combinations(range(len(term.args) + 1), 2):
            if stop - start == len(old.args) < len(term.args):
                yield [[start, stop]], part_of(term, start, stop)
    for k, arg in enumerate(term.args if term.op in CONTEXTS else ()):
        if arg.sort == DIAGRAM:
            yield from (([[k, k + 1], *path], part) for path, part in _places(arg, old))


def _match(lemma: FamilyClaim, old: Term, part: Term, goal: FamilyClaim) -> Values | None:
    """A guess, which the checker judges. A name that the match leaves open is taken to be the goal's own."""
    values: Values = {}
    counts: list[tuple[Count, Count]] = []

    def meet(pattern: Term, term: Term) -> bool:
        if pattern.op == "name" and pattern.kind not in (SIZE, CONSTANT):
            counts.extend(zip(pattern.shape, term.shape, strict=False))
            values.setdefault(pattern.name, term)
            return pattern.sort == term.sort
        if pattern.polynomial is not None and all(name.kind == SIZE for name in pattern.names):
            counts.extend([(pattern.polynomial, term.polynomial)] if term.polynomial is not None else [])
            return term.polynomial is not None
        ours, theirs = (links(each.op, each) if each.op in CHAINS else each.args for each in (pattern, term))
        if (pattern.op, pattern.data, len(ours)) != (term.op, term.data, len(theirs)):
            return pattern.sort == NUMBER  # it may be a polynomial in bits
        return all(map(meet, ours, theirs))

    if not meet(old, part):
        return None
    for pattern, count in counts * len(lemma.of_kind(SIZE)):
        _solve(pattern, count, values)
    namesakes = {name.name: name for name in goal.names}
    wanted = [name.name for name in lemma.names if name.kind != CONSTANT]
    values = {name: value for name in wanted if (value := values.get(name) or namesakes.get(name))}
    return values if len(values) == len(wanted) else None


def _solve(pattern: Count, count: Count, values: Values) -> None:
    """For the one size in the pattern that has no value yet, if it stands by itself."""
    unknown = [monomial for monomial in pattern.terms if any(size.name not in values for size in monomial)]
    if len(unknown) == 1 and len(unknown[0]) == 1:
        rest = Count(term for term in pattern.terms.items() if term[0] != unknown[0])
        value = 1 / pattern.terms[unknown[0]] * (count - term_of(rest).substituted(values).count)
        if value.is_whole:
            values[unknown[0][0].name] = term_of(value)
