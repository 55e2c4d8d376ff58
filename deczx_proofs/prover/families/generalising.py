"""Proposes a more general claim, with new names for the parts of a goal that no method can take apart."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from ...diagram.table import ANGLE as TAKES_ANGLE
from ...diagram.table import GENERATORS, PROBABILITY
from ...exact.domain import PROB, WEIGHT
from ...exact.expr import ARITHMETIC
from ...families import growth
from ...families.claim import Condition, FamilyClaim
from ...families.counts import Count
from ...families.ranges import require_throughout
from ...families.records import claim_record, number_record
from ...families.terms import ANGLE, CONSTANT, NUMBER, SIZE, Term, named, term_of
from ...kernel.untrusted import Json
from .search import INAPPLICABLE, Search

Renamer = Callable[[Term, str], Term]  # from a parameter and the kind that its place takes


def generalise(goal: FamilyClaim, _: Search) -> Iterator[Json]:
    for propose in (_Names.for_products, _Names.for_awkward_parts, _Names.for_all_parts, _Names.for_parameters):
        names = _Names(goal)
        general = propose(names)
        if (general.lhs, general.rhs) != (goal.lhs, goal.rhs):
            values = {name.name: names.values.get(name, name) for name in general.names if name.kind != CONSTANT}
            written = {name: number_record(value) for name, value in values.items()}
            yield {"method": "generalise", "claim": claim_record(general), "values": written}


class _Names:
    def __init__(self, goal: FamilyClaim) -> None:
        self.goal = goal
        self.values: dict[Term, Term] = {}
        self._known: dict[tuple[Term, str], Term] = {}

    def _for(self, value: Term, kind: str) -> Term:
        if (value, kind) not in self._known:
            taken = {name.name for name in (*self.goal.names, *self.values)}
            letter = {SIZE: "k", PROB: "q", WEIGHT: "nu", ANGLE: "theta"}[kind]
            name = named(next(text for k in count() if (text := f"{letter}{k or ''}") not in taken), kind)
            self._known[value, kind], self.values[name] = name, value
        return self._known[value, kind]

    def for_products(self) -> FamilyClaim:
        """A size for each product of sizes, such as n*m."""

        def factors(monomial: tuple[Term, ...]) -> tuple[Term, ...]:
            is_product = len(monomial) > 1 and all(atom.kind == SIZE for atom in monomial)
            return (self._for(term_of(Count([(monomial, 1)])), SIZE),) if is_product else monomial

        def renamed(term: Term) -> Term:
            if term.polynomial is None:
                return term if term.op == "name" else term.with_args(*map(renamed, term.args))
            linear = Count((factors(monomial), c) for monomial, c in term.polynomial.terms.items())
            return term if linear == term.polynomial else term_of(linear)

        return replace(self.goal, lhs=renamed(self.goal.lhs), rhs=renamed(self.goal.rhs))

    def for_awkward_parts(self) -> FamilyClaim:
        """Only in the parameters that the members have no share in."""

        def renamed(term: Term, kind: str) -> Term:
            apart = growth.as_sum if kind == ANGLE else growth.as_product
            return term if all(apart(term, size) for size in self.goal.of_kind(SIZE)) else self._parts(term, kind)

        return self._with(renamed)

    def for_all_parts(self) -> FamilyClaim:
        return self._with(self._parts)

    def for_parameters(self) -> FamilyClaim:
        return self._with(lambda term, kind: self._for(term, kind) if _varies(term) else term)

    def _parts(self, term: Term, kind: str) -> Term:
        """A real name for each size, and for each power or product that depends on one."""
        if not _varies(term):
            return term
        is_arithmetic = term.op in ARITHMETIC or (term.op == "^" and not _varies(term.args[1]))
        if is_arithmetic and not (kind == ANGLE and term.op in ("/", "^") and _varies(term.args[term.op == "/"])):
            return term.with_args(*(self._parts(arg, kind) for arg in term.args))
        if kind == ANGLE:
            return self._for(term, ANGLE)
        try:
            require_throughout(term, PROBABILITY, self.goal.assumptions)
        except INAPPLICABLE:
            return self._for(term, WEIGHT)
        return self._for(term, PROB)

    def _with(self, rename: Renamer) -> FamilyClaim:
        def renamed(term: Term) -> Term:
            if term.op == "scalar" or (term.op in ("spider", "vertex") and term.data in GENERATORS):
                takes = WEIGHT if term.op == "scalar" else GENERATORS[term.data].takes
                kind = {TAKES_ANGLE: ANGLE, PROBABILITY: PROB}.get(takes or "", WEIGHT)
                *counts, parameter = term.args
                return term.with_args(*counts, rename(parameter, kind)) if parameter.sort == NUMBER else term
            return term.with_args(*map(renamed, term.args))

        goal = self.goal
        lhs, rhs = renamed(goal.lhs), renamed(goal.rhs)
        real = {value: name for name, value in self.values.items() if name.kind != ANGLE}
        copied = (Condition(_put(a.left, real), a.op, _put(a.right, real)) for a in goal.assumptions)
        kept = (each for each in goal.assumptions if each.gap.polynomial is not None or not _varies(each.gap))
        changed = (each for each in copied if not _varies(each.gap))
        return goal.about(lhs, rhs, dict.fromkeys([*kept, *changed]))


def _varies(term: Term) -> bool:
    return any(name.kind == SIZE for name in term.names)


def _put(term: Term, names: dict[Term, Term]) -> Term:
    if term in names or not (term.sort == NUMBER and term.op in ARITHMETIC):
        return names.get(term, term)
    return term.with_args(*(_put(arg, names) for arg in term.args))
