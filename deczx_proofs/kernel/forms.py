"""The declarative forms in which rules are written. They describe a rule at every arity at once.

An *index* is a name for a size, such as "m". A form with `over="m"` stands for m copies.
"""

from __future__ import annotations

import hashlib
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from ..diagram.table import GENERATORS
from ..exact.angles import Angle
from ..exact.domain import Comparison
from ..exact.expr import Expr, num
from ..exact.sorts import ANGLES, NUMBERS, Sort, Value

WIRE = "wire"

# The ranges of a rule's parameters.
WEIGHT, POSITIVE, PROBABILITY, BIT = "{} >= 0", "{} > 0", "0 <= {} <= 1", "{} is 0 or 1"
UNCERTAIN, ANGLE = "0 < {} < 1", "{} is an angle"
_IN_RANGE = {
    WEIGHT: lambda x: x.sign >= 0,
    POSITIVE: lambda x: x.sign > 0,
    PROBABILITY: lambda x: x.sign >= 0 and x.complement().sign >= 0,
    UNCERTAIN: lambda x: x.sign > 0 and x.complement().sign > 0,
    BIT: lambda x: x.is_zero or x.is_one,
}

# Bit masks that say which members of two families are joined.
ROWS, HIDDEN_ROWS, SUBSETS = "rows", "hidden rows", "subsets"


@dataclass(frozen=True)
class Parameter:
    name: str
    range: str
    over: str | None = None

    @property
    def sort(self) -> Sort:
        return ANGLES if self.range == ANGLE else NUMBERS

    def admits(self, value: Value) -> bool:
        return self.range == ANGLE if isinstance(value, Angle) else self.range != ANGLE and _IN_RANGE[self.range](value)


@dataclass(frozen=True)
class Node:
    """A spider, a family of spiders, or (colour WIRE) a point on a plain wire.

    A name that is on both sides of a rule is the same vertex. An `open` spider may have any further legs, which stay
    on it; any other has exactly the edges and legs that the rule gives it. Parameter None means any, left as it is.
    """

    name: str
    colour: str
    parameter: Expr | None = None
    over: str | None = None
    open: bool = False


@dataclass(frozen=True)
class Edge:
    """Joins like-numbered members of two families over one index, and otherwise every member to every member.

    With `masks`, member k of `first` is joined to member j of `second` where bit j of mask k is set.
    """

    first: str
    second: str
    masks: str | None = None


@dataclass(frozen=True)
class Bundle:
    """Free legs that pass from node `left` of the left side to node `right` of the right side.

    There is one leg, or `over` many. A family over the same index has one of them on each member.
    """

    name: str
    left: str
    right: str
    over: str | None = None


@dataclass(frozen=True)
class Toggle:
    """The right side also links each member of `first` to each of `second`, or, in one family, each two members.

    A link is a two-legged node of the colour `through`. Two parallel links cancel, which is part of what the rule
    states. So where there is a link already it is taken away, and a toggle is its own inverse.
    """

    first: str
    second: str
    through: str


@dataclass(frozen=True)
class Side:
    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
    scalar: Expr = num(1)


@dataclass(frozen=True)
class Term:
    """coefficient * prod_i (even if (Ay)_i = 0 else odd), with `even` and `odd` read at gadget i."""

    coefficient: Expr
    even: Expr
    odd: Expr


@dataclass(frozen=True)
class Spectrum:
    """Defines the index x, the scalar s and the weights nu_x of rule L.

    f(y) is the sum of `terms`, and s = f(0). x runs over the non-zero vectors in the row space of A, and y over the
    N = 2^rank classes of vectors that A tells apart. nu_x = prod_y (f(y)/s)^(exponent * (-1)^(x.y)).
    A has a row for each of `gadgets` and a column for each of `wires`. If these are one index, A is the identity.

    With `hidden`, each row goes on with a column for each member j of that index, and there is one term. Then f(y) is
    the mean, over all bits z_j, of the term at (y, z), in which the coefficient counts once for each j with z_j = 1.
    """

    gadgets: str
    wires: str
    terms: tuple[Term, ...]
    exponent: Expr  # in the variable N
    hidden: str | None = None


@dataclass(frozen=True, eq=False)
class Rule:
    """left = right, for all sizes and all parameters that are in range and meet the conditions.

    Expressions may mention the parameters and the sizes, and a family of parameters is read member by member.
    `derived_from` is empty for an axiom. `proved_by` is the method of a lemma's own proof.
    """

    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    left: Side
    right: Side
    bundles: tuple[Bundle, ...] = ()
    conditions: tuple[Comparison, ...] = ()
    spectrum: Spectrum | None = None
    needs_zero_scalar: bool = False
    derived_from: tuple[str, ...] = ()
    _: KW_ONLY
    toggles: tuple[Toggle, ...] = ()
    proved_by: str | None = None

    @cached_property
    def side_conditions(self) -> list[str]:
        ranges = [p.range.format(_indexed(p.name, p.over)) for p in self.parameters]
        conditions = ranges + [str(c) for c in self.conditions]
        return [*conditions, "the diagram's scalar is 0"] if self.needs_zero_scalar else conditions

    @cached_property
    def statement(self) -> str:
        """Everything that the rule does, as one line. Certificates hold this text, so it must not change."""
        parts = [f"{_side_text(self.left)} = {_side_text(self.right)}"]
        parts += [f"legs {_indexed(b.name, b.over)}: {b.left} -> {b.right}" for b in self.bundles]
        parts += [f"toggle {t.first} -- {t.through} -- {t.second}" for t in self.toggles]
        if self.spectrum:
            gadgets, wires = self.spectrum.gadgets, self.spectrum.wires
            terms = (f"{t.coefficient} * prod[{gadgets}]({t.odd} if Ay else {t.even})" for t in self.spectrum.terms)
            f = " + ".join(terms)
            if hidden := self.spectrum.hidden:
                (t,) = self.spectrum.terms
                each = (
                    f"prod[{hidden}]({t.coefficient} if z else 1) * prod[{gadgets}]({t.odd} if Ay + Bz else {t.even})"
                )
                f = f"mean[z]({each}), B = hidden rows, {gadgets} by {hidden}"
            parts += [
                "A = identity" if gadgets == wires else f"A = rows, {gadgets} by {wires}",
                f"f(y) = {f}",
                f"s = f(0), N = 2^rank(A), nu[x] = prod[y](f(y)/s)^(({self.spectrum.exponent}) * (-1)^(x.y))",
            ]
        return "; ".join(parts + [f"if {condition}" for condition in self.side_conditions])

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.statement.encode()).hexdigest()


def _indexed(name: str, over: str | None) -> str:
    return f"{name}[{over}]" if over else name


def _node_text(node: Node) -> str:
    parameter = f"({node.parameter})" if node.parameter and GENERATORS[node.colour].takes else ""
    return f"{_indexed(node.name, node.over)}: {'open ' if node.open else ''}{node.colour}{parameter}"


def _side_text(side: Side) -> str:
    nodes = list(map(_node_text, side.nodes))
    edges = [f"{e.first} -- {e.second}{f' by {e.masks}' if e.masks else ''}" for e in side.edges]
    return f"({side.scalar}) {{{', '.join(nodes + edges)}}}"
