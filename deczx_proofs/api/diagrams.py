"""The diagram that users hold: it knows what its parameters range over, and hides how it is stored."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..diagram.diagram import Diagram as Inner
from ..exact.domain import Domain
from ..exact.errors import InputError
from ..exact.expr import brief
from ..formats.dzx import write_diagram
from ..kernel import rewrite
from ..kernel.untrusted import Json
from .kinds import Kinds, declare
from .numbers import read_number, scope_assuming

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

    __slots__ = ("_inner", "_kinds")

    def __init__(self, inner: Inner, kinds: Kinds | None = None) -> None:
        """Not for users, who build diagrams from the generators."""
        self._inner, self._kinds = inner, kinds or {}

    @property
    def inputs(self) -> int:
        return self._inner.inputs

    @property
    def outputs(self) -> int:
        return self._inner.outputs

    @property
    def parameters(self) -> dict[str, str]:
        """The kind of each parameter: "prob", "weight" or "angle"."""
        return {name: self._kinds[name] for name in sorted(self._inner.variables() & self._kinds.keys())}

    def __rshift__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        if self.outputs != other.inputs:
            raise InputError(
                f"the wires do not meet: {self.outputs} come out of the left part, and the right part takes "
                f"{other.inputs}. Pad the narrower one with `@ identity({abs(self.outputs - other.inputs)})`."
            )
        return Diagram(self._inner >> other._inner, joint_kinds(self, other))

    def __matmul__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        return Diagram(self._inner @ other._inner, joint_kinds(self, other))

    def __eq__(self, other: object) -> bool:
        return self._as_written() == other._as_written() if isinstance(other, Diagram) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._as_written())

    def _as_written(self) -> tuple[object, ...]:
        return self._inner.wiring, tuple(self.parameters.items()), self._inner.calculus

    def matrix(self, assume: Any = None) -> Any:
        """The exact matrix, for sympy. Rows are outputs, columns are inputs, and the first wire is the high bit.

        For a discard ZX diagram it is the matrix that acts on density matrices, read row after row.
        """
        import sympy

        from ..workflow.evaluating import exact_matrix, quantum_matrix
        from .parameters import to_sympy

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

        found = matches(decohered(self, "rules"), domain_of(self, assume)[0], rule, backward)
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
        after, certificate = rewrite(decohered(self, "rules"), domain, match.rule, match._match, match.backward, given)
        return Diagram(after, kinds), certificate

    def tikz(self) -> str:
        """A TikZiT file."""
        from ..render import diagram_tikz

        return diagram_tikz(self._inner, Domain(self.parameters))

    def svg(self) -> str:
        from ..render import diagram_svg

        return diagram_svg(self._inner)

    _repr_svg_ = svg

    def __str__(self) -> str:
        """The diagram as `.dzx` text."""
        return write_diagram(self._inner)

    def __repr__(self) -> str:
        return repr(self._inner)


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
    if not isinstance(diagram, Diagram):
        advice = "Read text with parse(...)." if isinstance(diagram, str) else "A number becomes one with scalar(...)."
        if callable(diagram):
            advice = f"Call it, as in {getattr(diagram, '__name__', 'identity')}(...)."
        raise InputError(f"expected a diagram, but this is {brief(repr(diagram))}. {advice}")
    return diagram._inner


def decohered(diagram: Diagram, wanted: str) -> Inner:
    plain = inner(diagram)
    if not plain.is_decohered:
        raise InputError(f"only decohered diagrams have {wanted}, and this one involves discard ZX.")
    return plain


def domain_of(diagram: Diagram, assume: Any) -> tuple[Domain, Kinds]:
    """The part of the domain that bears on the diagram. Its parameters are in range there."""
    plain, kinds = inner(diagram), dict(diagram._kinds)
    return scope_assuming(assume, kinds).claim("diagram", plain, "=", plain).domain, kinds
