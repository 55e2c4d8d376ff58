"""The diagram that users hold: it knows what its parameters range over, and hides how it is stored."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import TYPE_CHECKING, Any

from ..diagram.diagram import Diagram as Inner
from ..diagram.diagram import require_within_limits
from ..exact.domain import Domain
from ..exact.errors import InputError
from ..exact.expr import brief
from ..families.build import Builder
from ..families.claim import FamilyClaim
from ..families.meaning import copies
from ..families.records import read_values
from ..families.terms import CONSTANT, DISCRETE, Term
from ..formats.dzx import write_diagram
from ..kernel import rewrite
from ..kernel.untrusted import Json, Rejected
from .kinds import Kinds, declare
from .numbers import read_count, read_number, read_part, scope_assuming

if TYPE_CHECKING:
    from .cp import CPMap


@dataclass(frozen=True)
class Match:
    """A place where a rule applies. `spiders` maps the rule's nodes to vertices, numbered as by `to_networkx`."""

    rule: str
    backward: bool
    spiders: Mapping[str, Any]
    _match: rewrite.Match = field(repr=False)
    _diagram: Diagram = field(repr=False)


class Diagram:
    """An immutable diagram from `inputs` wires to `outputs` wires. `a >> b` is a then b; `a @ b` is a above b.

    `==` says whether two diagrams are written alike. Whether their matrices are equal is for `prove` to say.
    """

    __slots__ = ("_side", "_kinds")

    def __init__(self, side: Inner | Term, kinds: Kinds | None = None) -> None:
        """Not for users, who build diagrams from the generators."""
        self._side, self._kinds = side, kinds or {}

    @property
    def _inner(self) -> Inner:
        if isinstance(self._side, Term):
            raise InputError("this is a family, and one diagram is needed. Give its sizes values, as in `.at(n=3)`.")
        return self._side

    def _wires(self, side: int) -> Any:
        if not isinstance(self._side, Term):
            return (self._side.inputs, self._side.outputs)[side]
        from .symbols import count_to_sympy

        return count_to_sympy(self._side.shape[side])

    @property
    def inputs(self) -> Any:
        """A whole number. Of a family it may be a polynomial in sizes, for sympy."""
        return self._wires(0)

    @property
    def outputs(self) -> Any:
        return self._wires(1)

    @property
    def parameters(self) -> dict[str, str]:
        """The kind of each parameter: "prob", "weight", "angle", "size", "bit" or "binary"."""
        if isinstance(self._side, Term):
            return {name.name: name.kind for name in sorted(self._side.names, key=str) if name.kind != CONSTANT}
        return {name: self._kinds[name] for name in sorted(self._inner.variables() & self._kinds.keys())}

    def at(self, **values: Any) -> Diagram:
        """The member of a family at these sizes, bits and matrices. The entries of a vector p are p_1, p_2, …."""
        builder = Builder(self._kinds)
        term = builder.term(self._side)
        discrete = {name.name: name for name in term.names if name.kind in DISCRETE}
        if values.keys() != discrete.keys():
            raise InputError(f"give a value to each of {', '.join(sorted(discrete)) or 'no names'}, and to no other.")
        listed = {name: value.tolist() if hasattr(value, "tolist") else value for name, value in values.items()}
        family = FamilyClaim("diagram", term, "=", term)
        try:
            member = family.instance(read_values(json.loads(json.dumps(listed, default=int)), family))
        except Rejected as error:
            raise InputError(f"these values do not fit the family: {error}.") from None
        assert member is not None
        return Diagram(member.lhs, {**member.domain.kinds, **dict.fromkeys(member.angles, "angle")})

    def __pow__(self, count: Any) -> Diagram:
        """That many copies, one above another."""
        if isinstance(count, Integral) and isinstance(self._side, Inner):
            require_within_limits(pieces=int(count))
            return Diagram(copies(self._side, read_count(count)), self._kinds)
        kinds = dict(self._kinds)
        return Diagram(Builder(kinds).copies(self._side, read_part(count, kinds)), kinds)

    def __rshift__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        if isinstance(self._side, Term) or isinstance(other._side, Term):
            kinds = joint_kinds(self, other)
            return Diagram(Builder(kinds).then(self._side, other._side), kinds)
        if self.outputs != other.inputs:
            raise InputError(
                f"the wires do not meet: {self.outputs} come out of the left part, and the right part takes "
                f"{other.inputs}. Pad the narrower one with `@ identity({abs(self.outputs - other.inputs)})`."
            )
        return Diagram(self._inner >> other._inner, joint_kinds(self, other))

    def __matmul__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        if isinstance(self._side, Term) or isinstance(other._side, Term):
            kinds = joint_kinds(self, other)
            return Diagram(Builder(kinds).stack(self._side, other._side), kinds)
        return Diagram(self._inner @ other._inner, joint_kinds(self, other))

    def __eq__(self, other: object) -> bool:
        return self._as_written() == other._as_written() if isinstance(other, Diagram) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._as_written())

    def _as_written(self) -> tuple[object, ...]:
        if isinstance(self._side, Term):
            return (self._side,)
        return self._inner.wiring, tuple(self.parameters.items()), self._inner.calculus

    def matrix(self, assume: Any = None) -> Any:
        """The exact matrix, for sympy. Rows are outputs, columns are inputs, and the first wire is the high bit.

        For a discard ZX diagram it is the matrix that acts on density matrices, read row after row.
        """
        import sympy

        from ..workflow.evaluating import exact_matrix, quantum_matrix
        from .symbols import to_sympy

        domain, kinds = domain_of(self, assume)
        if self._inner.is_decohered:
            rows = exact_matrix(self._inner, domain)[0]
            values = {entry: to_sympy(entry, kinds) for entry in {entry for row in rows for entry in row}}
            return sympy.Matrix([[values[entry] for entry in row] for row in rows])

        from .cp import sympy_matrix

        return sympy_matrix(quantum_matrix(self._inner), kinds)

    def cp_map(self, assume: Any = None) -> CPMap:
        """The completely positive map that this denotes. A decohered diagram is embedded."""
        from ..evaluation.maps import interpret
        from .cp import CPMap

        domain, kinds = domain_of(self, assume)
        return CPMap(interpret(self._inner), kinds, domain)

    def matches(self, rule: str, *, backward: bool = False, assume: Any = None) -> list[Match]:
        """Every place where the rule applies."""
        from ..prover.stepwise import matches

        found = matches(self._inner, domain_of(self, assume)[0], rule, backward)
        return [Match(rule, backward, dict(match.spiders), match, self) for match in found]

    def rewrite(
        self, match: Match, parameters: Mapping[str, Any] | None = None, *, assume: Any = None
    ) -> tuple[Diagram, Json]:
        """The diagram after one step, and the certificate that the two are equal.

        `parameters` gives those of the rule that the match leaves open, as when a spider is split in two.
        """
        from ..prover.stepwise import rewrite

        if not isinstance(match, Match) or match._diagram != self:
            raise InputError("this is not a match of this diagram. Take one from its own `matches(rule)`.")
        kinds = dict(self._kinds)
        given = {name: read_number(value, kinds) for name, value in (parameters or {}).items()}
        names = self._inner.variables().union(*(value.variables() for value in given.values()))
        domain = scope_assuming(assume, kinds).domain.around(names)
        after, certificate = rewrite(self._inner, domain, match.rule, match._match, match.backward, given)
        return Diagram(after, kinds), certificate

    def tikz(self) -> str:
        """A TikZiT file."""
        from ..render import diagram_tikz

        return diagram_tikz(self._inner, Domain(self.parameters))

    def svg(self) -> str:
        from ..render import diagram_svg

        return diagram_svg(self._side)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        """The diagram as `.dzx` text."""
        return str(self._side) if isinstance(self._side, Term) else write_diagram(self._side)

    def __repr__(self) -> str:
        return f"<Diagram {brief(self._side, 200)}>" if isinstance(self._side, Term) else repr(self._side)


def joint_kinds(first: Diagram, second: Diagram) -> Kinds:
    """Nobody changes a diagram's kinds, so a long chain of compositions can share them."""
    fewer, more = sorted((first._kinds, second._kinds), key=len)
    if fewer.items() <= more.items():
        return more
    kinds = dict(more)
    for name, kind in fewer.items():
        declare(kinds, name, kind)
    return kinds


def inner(diagram: Diagram) -> Inner:
    side_of(diagram)
    return diagram._inner


def side_of(diagram: Diagram) -> Inner | Term:
    if not isinstance(diagram, Diagram):
        advice = "Read text with parse(...)." if isinstance(diagram, str) else "A number becomes one with scalar(...)."
        if callable(diagram):
            advice = f"Call it, as in {getattr(diagram, '__name__', 'identity')}(...)."
        raise InputError(f"expected a diagram, but this is {brief(repr(diagram))}. {advice}")
    return diagram._side


def decohered(diagram: Diagram, wanted: str) -> Inner:
    plain = inner(diagram)
    if not plain.is_decohered:
        raise InputError(f"only decohered diagrams have {wanted}, and this one involves discard ZX.")
    return plain


def domain_of(diagram: Diagram, assume: Any) -> tuple[Domain, Kinds]:
    """The part of the domain that bears on the diagram. Its parameters are in range there."""
    plain, kinds = inner(diagram), dict(diagram._kinds)
    return scope_assuming(assume, kinds).domain_of([plain], None)[0], kinds
