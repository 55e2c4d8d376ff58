"""Methods that use one family inside another, with terms of the goal in place of its names."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace

from ..diagram.table import GREEN, RED, Z_SPIDER
from ..exact.domain import PROB, SIGNS, WEIGHT
from ..exact.expr import brief
from ..kernel.untrusted import Json, Rejected, fields, list_of, require, typed
from .claim import Condition, FamilyClaim, Statement
from .integers import constraints_of, solve
from .meaningful import require_meaningful
from .ranges import POSITIVE, require_throughout
from .records import read_claim, read_terms
from .terms import ANGLE, BINARY, BIT, CONSTANT, DIAGRAM, NUMBER, SIZE, ZERO, Term

CHAINS = ("then", "stack")
# A lemma may be used inside these. `embed` and `decohere` change what a wire is.
CONTEXTS = (*CHAINS, "copies", "mirror")
SIDES, DIRECTIONS = ("left", "right"), ("forward", "backward")
_HOLDERS = {PROB: RED, BIT: RED, WEIGHT: GREEN, ANGLE: Z_SPIDER}
_OPPOSITES = {"<": [">="], "<=": [">"], ">": ["<="], ">=": ["<"], "!=": ["<=", ">="]}


def links(op: str, *terms: Term) -> list[Term]:
    """The terms in a row, with any chain of this kind among them opened."""
    return [link for term in terms for link in (links(op, *term.args) if term.op == op else [term])]


def spelling(term: Term) -> Hashable:
    """The same for terms that differ only in the brackets of a chain, or in how a polynomial in sizes is written."""
    if term.sort == NUMBER and term.polynomial is not None:
        return term.polynomial
    return term.op, term.data, tuple(map(spelling, links(term.op, term) if term.op in CHAINS else term.args))


def are_alike(first: Term, second: Term) -> bool:
    return spelling(first) == spelling(second)


def same(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """The sides are written alike."""
    fields(step, "method")
    require(are_alike(goal.lhs, goal.rhs), "the sides are not written alike")
    return []


def read_substitution(written: object) -> dict[str, Term]:
    rows = {name: read_terms(terms) for name, terms in typed(written, dict).items()}
    require(all(rows.values()), "a value has no term")
    return {name: terms[-1] for name, terms in rows.items()}


def specialised(general: FamilyClaim, written: object, goal: FamilyClaim) -> FamilyClaim:
    """`general` at these values, which must be in its domain wherever the goal's names are in theirs."""
    values, names = read_substitution(written), [name for name in general.names if name.kind != CONSTANT]
    require(values.keys() == {name.name for name in names}, "each name needs a value")
    for name in names:
        value, shape = values[name.name], tuple(length.substituted(values).count for length in name.args)
        require(all(own in goal.names or own.kind == CONSTANT for own in value.names), "a value has a new name in it")
        require((value.sort, value.shape) == (name.sort, shape), f"the value of {name} has another shape")
        require(name.kind != BIT or value.is_binary, f"the value of {name} is not made of bits")
        holder = _holding(value, name.kind)
        require_meaningful(replace(goal, lhs=holder, rhs=holder))
    special = general.substituted(values)
    for assumption in special.assumptions:
        _require_implied(assumption, goal)
    return special


def _holding(value: Term, kind: str) -> Term:
    """A diagram that makes sense just where the value is of this kind."""
    if kind in (SIZE, BINARY):
        return Term("wires" if kind == SIZE else "arrow", value)
    return Term("spider", ZERO, ZERO, value, data=_HOLDERS[kind])


def _require_implied(assumption: Condition, goal: FamilyClaim) -> None:
    gap, op = assumption.gap, assumption.op
    if any(own.op == op and are_alike(own.gap, gap) for own in goal.assumptions):
        return
    if gap.polynomial is not None:
        failure = [(gap.polynomial, opposite) for opposite in _OPPOSITES[op]]
        require(solve([*constraints_of(goal.assumptions), *failure]) is None, f"{assumption} is not assumed")
    elif op == "!=":
        require_throughout(Term("*", gap, gap), POSITIVE, goal.assumptions)
    else:
        margin = gap if 1 in SIGNS[op] else Term("neg", gap)
        require_throughout(margin, WEIGHT if 0 in SIGNS[op] else POSITIVE, goal.assumptions)


def generalise(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """A claim of which the goal is a special case."""
    general = read_claim(goal.name, fields(step, "method claim values")["claim"])
    if not isinstance(general, FamilyClaim) or (general.relation, general.calculus) != (goal.relation, goal.calculus):
        raise Rejected("the general claim is of another kind")
    require_meaningful(general)
    special = specialised(general, step["values"], goal)
    require(are_alike(special.lhs, goal.lhs) and are_alike(special.rhs, goal.rhs), "the goal is no case of it")
    return [general]


def rewrite(goal: FamilyClaim, step: Json, lemmas: Mapping[str, Statement]) -> list[FamilyClaim]:
    """The goal, with one side of a proved equation replaced by the other."""
    lemma = lemmas.get(typed(fields(step, "method lemma values side direction path")["lemma"], str))
    if not isinstance(lemma, FamilyClaim) or lemma.calculus is not goal.calculus:
        raise Rejected(f"no family of this calculus is proved above as {brief(step['lemma'])}")
    require(step["side"] in SIDES and step["direction"] in DIRECTIONS, "there is no such side or direction")
    special = specialised(lemma, step["values"], goal)
    old, new = (special.lhs, special.rhs)[:: 1 if step["direction"] == "forward" else -1]
    path = [list_of(span, int, 2) for span in typed(step["path"], list)]
    lhs = _replaced(goal.lhs, path, old, new) if step["side"] == "left" else goal.lhs
    rhs = _replaced(goal.rhs, path, old, new) if step["side"] == "right" else goal.rhs
    rewritten = replace(goal, lhs=lhs, rhs=rhs)
    # With its last spider gone, a closed loop of a qubit would be read as that of a bit.
    require(rewritten.calculus is goal.calculus or are_alike(lhs, rhs), "it would leave the calculus")
    return [rewritten]


def part_of(term: Term, start: int, stop: int) -> Term:
    """One argument, or a stretch of a chain."""
    args = term.args[start:stop]
    is_part = 0 <= start < stop <= len(term.args) and all(arg.sort == DIAGRAM for arg in args)
    require(term.op in CONTEXTS and is_part, "the path leads to no diagram")
    return term.with_args(*args) if len(args) > 1 else args[0]


def _replaced(term: Term, path: list[list[int]], old: Term, new: Term) -> Term:
    if not path:
        require(are_alike(term, old), f"{brief(term)} is not {brief(old)}")
        return new
    (start, stop), *rest = path
    require(stop - start < len(term.args) or term.op not in CHAINS, "a stretch is shorter than its chain")
    args = [*term.args[:start], _replaced(part_of(term, start, stop), rest, old, new), *term.args[stop:]]
    return term.with_args(*(links(term.op, *args) if term.op in CHAINS else args))
