"""What a family asks of its sizes: that wires meet, that dimensions agree, and that no count is negative."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..diagram.table import GENERATORS, ON_QUBITS, Calculus
from ..exact.errors import InputError, Location
from ..exact.expr import ARITHMETIC, brief
from .claim import FamilyClaim
from .counts import NONE, ONCE, Count
from .terms import IN, OUT, VECTOR, Term, default_parameter, parts_of

# The positions of the arguments that count something.
_COUNTS = {"name": (0, 1), "spider": (0, 1), "copies": (1,)} | dict.fromkeys(
    ["fill", "unit", "wires", "vertex", "edge"], (0,)
)


class Demand(NamedTuple):
    """`gap op 0` at every size, where `op` is `=` or `>=`. `fault` says what is wrong if not."""

    gap: Count
    op: str
    fault: str
    where: Location | None


def demands(claim: FamilyClaim) -> Iterator[Demand]:
    yield from demands_within(*claim.terms)
    left, right = (" -> ".join(map(str, side.shape)) for side in (claim.lhs, claim.rhs))
    for ours, theirs in zip(claim.lhs.shape, claim.rhs.shape, strict=True):
        yield Demand(ours - theirs, "=", f"the left side is {left} and the right side is {right}", claim.where)


def demands_within(*roots: Term) -> Iterator[Demand]:
    for term in dict.fromkeys(part for root in roots for part in root.walk()):
        for arg in (arg for k, arg in enumerate(term.args) if k in _COUNTS.get(term.op, ())):
            if not arg.count.is_plainly_natural:
                yield Demand(arg.count, ">=", f"the count {brief(arg)} is negative", arg.where or term.where)
        yield from _of_term(term)


def _of_term(term: Term) -> Iterator[Demand]:
    op, args = term.op, term.args
    if op == "then":
        for first, second in pairwise(args):
            if (outputs := first.shape[1]) != (inputs := second.shape[0]):
                fault = f"`{brief(first)}` has {outputs} outputs, but `{brief(second)}` has {inputs} inputs"
                yield Demand(outputs - inputs, "=", f"the wires do not meet: {fault}", second.where or term.where)
    elif op in (*ARITHMETIC, "fill", "vertex"):
        for vector in (arg for arg in args if arg.sort == VECTOR and arg.shape != term.shape):
            fault = f"the lengths differ: {brief(vector)} has {vector.shape[0]} entries, and {term.shape[0]} are needed"
            yield Demand(vector.shape[0] - term.shape[0], "=", fault, term.where)
    elif op in ("plus", "times"):
        first, second = args
        shapes = " and ".join(f"{brief(arg)} is {' by '.join(map(str, arg.shape))}" for arg in args)
        pairs = zip(first.shape, second.shape, strict=True) if op == "plus" else [(first.shape[1], second.shape[0])]
        yield from (Demand(a - b, "=", f"the dimensions do not fit: {shapes}", term.where) for a, b in pairs)
    elif op == "spider":
        yield from _of_node(term.data, ONCE, args[0].count + args[1].count, args[2], term.where)
    elif op == "graph":
        yield from _of_graph(term)


def _of_graph(graph: Term) -> Iterator[Demand]:
    vertices, edges = parts_of(graph)
    if not all(vertex.data in (IN, OUT, *(graph.data.generators if graph.data else ())) for vertex in vertices):
        raise InputError("a node of this graph is not of its calculus.", graph.where)
    degrees = [NONE] * len(vertices)
    for edge in edges:
        u, v, like = edge.data
        if vertices[u].shape != vertices[v].shape if like else u == v:
            raise InputError("an edge of this graph does not fit its ends.", edge.where)
        for near, far in ((u, v), (v, u)):
            degrees[near] += edge.shape[0] * (ONCE if like else vertices[far].shape[0])
            # Glued to another such graph it would pass a qubit, so a lemma about it would not hold in every context.
            if graph.data is Calculus.MEASURED and vertices[near].data in (IN, OUT) and vertices[far].data in ON_QUBITS:
                raise InputError("an open wire of this graph carries a bit, and nothing measures it.", edge.where)
    for vertex, degree in zip(vertices, degrees, strict=True):
        yield from _of_node(vertex.data, vertex.shape[0], degree, vertex.args[1], vertex.where)


def _of_node(colour: str, members: Count, degree: Count, parameter: Term, where: Location | None) -> Iterator[Demand]:
    is_port = colour in (IN, OUT)
    if (is_port or GENERATORS[colour].takes is None) and parameter != default_parameter(colour):
        raise InputError(f"a {colour} takes no parameter.", where)
    if (legs := 1 if is_port else GENERATORS[colour].legs) is not None:
        fault = f"a {'boundary wire' if is_port else colour} needs exactly {legs} of the edge ends, and has {degree}"
        yield Demand(members * (degree - Count.of(legs)), "=", fault, where)
