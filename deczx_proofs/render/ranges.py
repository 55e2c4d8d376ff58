"""A domain as an author would state it: bounds on single parameters as intervals, and then what is left."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ..exact.domain import PROB, Comparison, Domain

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "!=": "!="}


class Range(NamedTuple):
    """A probability's or a weight's own range, with either end perhaps left out."""

    is_probability: bool
    excludes_zero: bool = False
    excludes_one: bool = False


class Stated(NamedTuple):
    ranges: dict[Range, list[str]]
    assumptions: list[Comparison]


def stated(domain: Domain) -> Stated:
    ranges = {name: Range(kind == PROB) for name, kind in domain.kinds.items()}
    rest = []
    for assumption in domain.assumptions:
        left, op, right = assumption.left, assumption.op, assumption.right
        if left.op == "num":
            left, op, right = right, _MIRRORED[op], left
        bound = (op, right.value) if left.op == "var" and right.op == "num" else None
        if bound in ((">", Fraction(0)), ("!=", Fraction(0))):
            ranges[left.name] = ranges[left.name]._replace(excludes_zero=True)
        elif bound in (("<", Fraction(1)), ("!=", Fraction(1))) and ranges[left.name].is_probability:
            ranges[left.name] = ranges[left.name]._replace(excludes_one=True)
        else:
            rest.append(assumption)
    groups: dict[Range, list[str]] = {}
    for name in sorted(ranges, key=lambda name: not ranges[name].is_probability):
        groups.setdefault(ranges[name], []).append(name)
    return Stated(groups, rest)
