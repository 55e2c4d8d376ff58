"""A claim that is made only of registers of one size is the claim about one wire, repeated."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from ..kernel.untrusted import Json, Rejected, fields, require
from . import growth
from .cases import name_in
from .claim import FamilyClaim
from .counts import NONE, ONCE
from .dots import for_a_member, without
from .terms import ONE, SIZE, VECTOR, ZERO, Term, term_of


def registers(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """A side at n is that side at 0, which is a scalar, times n copies of its thin form."""
    size = name_in(goal, fields(step, "method size")["size"], SIZE)
    lhs, rhs = thin(goal.lhs, size), thin(goal.rhs, size)
    require(lhs.shape == rhs.shape, "the sides have different registers")
    of_one = [part for each in goal.assumptions if (part := for_a_member(size, each))]
    at_zero = replace(goal, assumptions=tuple(without(size, goal.assumptions))).substituted({size.name: ZERO})
    return [goal.about(lhs, rhs, of_one), at_zero]


def thin(term: Term, size: Term) -> Term:
    """One wire for each register, and of each scalar what one wire adds to it."""
    op, args = term.op, term.args
    if size not in term.names:
        require(term.shape == (NONE, NONE), "it has a wire that is no register")
        return Term("copies", term, ZERO) if term.calculus else Term("wires", ZERO)
    if op in ("then", "stack", "mirror", "embed", "decohere"):
        parts = [thin(arg, size) for arg in args]
        require(op != "then" or all(a.shape[1] == b.shape[0] for a, b in pairwise(parts)), "registers do not meet")
        return term.with_args(*parts)
    if op == "scalar" and (shares := growth.as_product(args[0], size)):
        return term.with_args(shares[1])
    if op == "wires":
        return term.with_args(_registers_in(args[0], size))
    if op == "spider" and args[2].sort == VECTOR and size not in args[0].names | args[1].names:
        return term.with_args(*args[:2], _entry(args[2], size))
    if op == "copies" and size not in args[1].names:
        return term.with_args(thin(args[0], size), args[1])
    # Copies of a diagram with two wires on a side have them in another order than a register does.
    if op == "copies" and size not in args[0].names and set(args[0].shape) <= {NONE, ONCE}:
        return term.with_args(args[0], _registers_in(args[1], size))
    if op == "graph":
        return term.with_args(*(_thin_part(part, size) for part in args))
    raise Rejected(f"not all of it is made of registers of size {size}")


def _thin_part(part: Term, size: Term) -> Term:
    if part.op == "edge":
        require(part.data[2] and size not in part.names, "an edge does not join like-numbered members")
        return part
    require(part.shape == (size.count,), f"a vertex does not have {size} members")
    return part.with_args(ONE, _entry(part.args[1], size))


def _entry(parameter: Term, size: Term) -> Term:
    if entry := growth.entry(parameter, size):
        return entry
    raise Rejected(f"a parameter is no vector of length {size}, or depends on that")


def _registers_in(count: Term, size: Term) -> Term:
    parts = growth.linear_in(count.count, size)
    if not parts or parts[0] != NONE or not parts[1].is_plainly_natural:
        raise Rejected(f"{count} is no multiple of {size}")
    return term_of(parts[1])
