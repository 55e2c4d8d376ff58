"""Reads entries off the decohered graphs in which a derivation ends, where no sum is left to take."""

from __future__ import annotations

from collections.abc import Sequence

from ..diagram.graph import Graph
from ..diagram.matrix import entry
from ..exact.errors import TooLarge
from ..exact.field import Field
from ..exact.number import Number
from ..exact.reading import read_expr
from ..kernel.theory import Entry
from ..kernel.untrusted import Rejected, require


def require_difference(left: Graph, right: Graph, entries: Sequence[Entry], relation: str) -> None:
    values = [(_read(left, e.states, e.left, "left"), _read(right, e.states, e.right, "right")) for e in entries]
    (a, b), (c, d) = values[0], values[-1]
    if relation == "~":
        require(a.sign != b.sign or a * d != b * c, "these entries are in proportion")
    else:
        require(a != b, "the sides agree at this entry")


def _read(graph: Graph[Number], bits: str, stated: str, side: str) -> Number:
    require(set(bits) <= {"0", "1"}, "an entry needs one bit for each boundary wire")
    try:
        value = entry(graph, list(map(int, bits)), max_states=1)
    except TooLarge:
        raise Rejected(f"the {side} derivation is unfinished: its entry is still a sum") from None
    require(value == Field().evaluate(read_expr(stated)), f"the {side} entry is misstated")
    return value
