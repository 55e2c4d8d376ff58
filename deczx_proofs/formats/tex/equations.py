"""Turns the passages of a LaTeX source into claims, or into the reasons why they cannot be checked."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from ...exact.errors import InputError, Location, Undecided
from ..scope import Entry as Equation
from ..scope import Scope
from ..scope.limits import MAX_EXPANDED_SIZE
from ..tikz.building import Built, build
from ..tikz.figure import starting_context
from ..tikz.limits import Budget, PastLimit
from ..tikz.signs import RELATIONS, Sign
from ..tikz.source import quoted
from ..tikz.texts import is_condition
from .chains import Chain, chains, runs_on
from .passage import Passage, Picture
from .scanner import scan
from .sides import Term, read_side

_MAX_NAME_BYTES = 100
_RUNS_ON = "one of its sides runs on across a display or a paragraph. Set the whole side in one display."


def read_document(path: str | os.PathLike[str], scope: Scope) -> list[Equation]:
    """An entry for each sign between diagrams."""
    size = Budget(MAX_EXPANDED_SIZE, "edges in the equations of one paper")
    taken: dict[str, int] = {}
    equations: list[Equation] = []
    passages = scan(Path(path), starting_context(scope, Path(path), scope.figure_options))
    joins = [False, *(b.is_adjacent and runs_on(a.items, b.items) for a, b in pairwise(passages)), False]
    for passage, joined in zip(passages, pairwise(joins), strict=False):
        found = sorted(_equations(passage, joined, size), key=lambda equation: equation.where[1:])
        stem = _unique(passage.name or passage.label or f"line{found[0].where.line}", taken) if found else ""
        for count, equation in enumerate(found, 1):
            name = f"{stem}.{count}" if len(found) > 1 else stem
            equations.append(replace(equation, name=name, claim=equation.claim and replace(equation.claim, name=name)))
    if not equations:
        raise InputError(
            "this file has no equation between diagrams. Put pictures on both sides of `=`, or draw the sign in one.",
            Location(os.fspath(path), 1, 1),
        )
    return equations


def _unique(wish: str, taken: dict[str, int]) -> str:
    """A name that can also be that of a file, even where case is not told apart."""
    base = re.sub(r"\W+", "_", wish).strip("_").encode()[:_MAX_NAME_BYTES].decode(errors="ignore") or "equation"
    name = base
    while name.casefold() in taken:
        taken[base.casefold()] += 1
        name = f"{base}_{taken[base.casefold()]}"
    taken[name.casefold()] = 1
    return name


def _equations(passage: Passage, joined: tuple[bool, bool], size: Budget) -> Iterator[Equation]:
    """`joined` says whether an operator joins the passage to the one before, and to the one after."""
    found, remarks = chains(passage.items)
    for end, is_joined in zip((0, -1), joined, strict=True):
        if found and is_joined:
            found[end].sides[end].problem = _RUNS_ON
    skip = None if passage.skip is None else ": ".join(filter(None, ("marked to be skipped", passage.skip)))
    reported: set[Picture] = set()
    for chain in found:
        drawn = [k for k, side in enumerate(chain.sides) if side.pictures]
        wanted = list(range(max(0, drawn[0] - 1), min(len(chain.signs), drawn[-1] + 1)))
        reported.update(picture for k in wanted for side in chain.sides[k : k + 2] for picture in side.pictures)
        if skip:
            yield from (Equation("", chain.signs[k].where, reason=skip, marked=True) for k in wanted)
        elif wanted and passage.scope:
            yield from _Links(chain, passage.scope, remarks, size).equations(wanted)
    for item in passage.items:
        if isinstance(item, Picture) and item.may_be_equation and item not in reported:
            yield Equation("", item.where, reason=skip or item.problem, marked=bool(skip))


class _Links:
    """The sides of a chain share one calculus and one range for each parameter, unless they cannot."""

    def __init__(self, chain: Chain, scope: Scope, remarks: list[str], size: Budget) -> None:
        self.chain, self.scope, self.size = chain, scope, size
        size.spend(len(remarks) * len(chain.signs), chain.signs[0].where)
        self.conditions = list(filter(is_condition, remarks))
        self.notes = [
            f"the remark {quoted(remark)} is ignored" + "; `assume` or `let` gives a condition" * is_condition(remark)
            for remark in remarks
        ]
        sketches = [picture.sketch for side in chain.sides for picture in side.pictures if picture.sketch]
        values = [item.value for sketch in sketches for item in sketch.items + sketch.scalars if item.value]
        drawn = {name for value in values for name in value.variables()}
        self.terms: list[Term | str] = []
        for side in chain.sides:
            try:
                self.terms.append(read_side(side, scope, drawn))
            except PastLimit:
                raise
            except InputError as error:
                self.terms.append(str(error))

    def equations(self, wanted: list[int]) -> Iterator[Equation]:
        try:
            together = self._built(self.terms)
        except InputError:
            together = None
        for k in wanted:
            sign = self.chain.signs[k]
            try:
                yield self._link(k, sign, together)
            except PastLimit:
                raise
            except (InputError, Undecided) as error:
                reason = str(error).removeprefix(f"{sign.where}: ")
                yield Equation("", sign.where, reason=reason)

    def _built(self, terms: list[Term | str]) -> tuple[Built, Scope]:
        scope = self.scope.copy()
        return build(
            [sketch for term in terms if isinstance(term, Term) for sketch in term.sketches], scope, True
        ), scope

    def _link(self, k: int, sign: Sign, together: tuple[Built, Scope] | None) -> Equation:
        left, right = self.terms[k : k + 2]
        if isinstance(left, str) or isinstance(right, str):
            unread = [picture.problem for side in self.chain.sides[k : k + 2] for picture in side.pictures]
            problems = [problem for problem in unread if problem] or [left if isinstance(left, str) else str(right)]
            raise InputError(" ".join(dict.fromkeys(problems)))
        if sign.relation not in RELATIONS.values():
            raise InputError(f"the sign {quoted(sign.relation)} is unknown. Define it with \\newcommand in this file.")
        built, scope = together or self._built([left, right])
        built = built._replace(conditions=(*built.conditions, *self.conditions))
        link, notes = built.link(left.diagram(built.diagrams), sign, right.diagram(built.diagrams))
        self.size.spend(len(link.lhs.wiring.edges) + len(link.rhs.wiring.edges), sign.where)
        claim = scope.copy().claim("equation", link.lhs, link.relation, link.rhs, link.cites, sign.where)
        read = [note for side in self.chain.sides[k : k + 2] for picture in side.pictures for note in picture.notes]
        return Equation("", sign.where, claim, notes=tuple(dict.fromkeys(built.notes + read + notes + self.notes)))
