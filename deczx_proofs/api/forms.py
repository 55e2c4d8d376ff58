"""Normal forms, with the paper's data as sympy numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ..diagram.diagram import Diagram as Decohered
from ..exact.budget import Options
from ..exact.domain import Domain, point_text
from ..exact.expr import Expr
from ..kernel.untrusted import Json
from ..prover.decohered import paper_forms
from ..scalable.binary import Bits, Matrix
from ..stopping import reading_within, within
from ..workflow.evaluating import normal_form
from ..workflow.proving import prover_options
from .diagrams import Diagram, decohered, domain_of
from .kinds import Kinds
from .symbols import to_sympy


@dataclass(frozen=True)
class NormalForm:
    """The entry at Ay + x is `Lambda` times the `weights` of the sets on which y is odd; all other entries are 0.

    Wires are ordered inputs first. A set is a word such as "101", and weights of 1 are left out. `compact` is the same
    diagram in registers and arrows. `domain` says where the form is valid, which can be less than was declared;
    `certificate` proves that, and is None if the form was shown valid only near one point.
    """

    A: Matrix
    x: Bits
    weights: Mapping[str, Any]
    Lambda: Any
    diagram: Diagram = field(repr=False)
    compact: Diagram = field(repr=False, compare=False)
    certificate: Json | None = field(repr=False, compare=False)
    domain: list[str] = field(compare=False)

    def __str__(self) -> str:
        return str(self.diagram)

    def _repr_svg_(self) -> str:
        return self.diagram.svg()


def normalize(
    diagram: Diagram, assume: Any = None, *, timeout: float | None = None, max_width: int | None = None
) -> NormalForm:
    """The normal form. Two diagrams have equal ones just when they have the same matrix."""
    options = prover_options(timeout, max_width)
    with reading_within(timeout):
        declared, kinds = domain_of(diagram, assume)
    return within(timeout, _normal_form, diagram, declared, kinds, options)


def _normal_form(diagram: Diagram, declared: Domain, kinds: Kinds, options: Options) -> NormalForm:
    normal, domain = normal_form(decohered(diagram, "a normal form"), declared, options)
    valid = domain.describe() if normal.certificate else [f"near {point_text(normal.point)}"]
    return NormalForm(**public_fields(paper_forms.from_normalised(normal), kinds), domain=valid)


def public_fields(record: Any, kinds: Kinds) -> dict[str, Any]:
    """The fields of one of the package's own dataclasses, with diagrams and numbers as users hold them."""

    def public(name: str, value: Any) -> Any:
        if name == "weights":
            return {subset: to_sympy(weight, kinds) for subset, weight in value.items()}
        if isinstance(value, Decohered):
            return Diagram(value, kinds)
        return to_sympy(value, kinds) if isinstance(value, Expr) else value

    return {entry.name: public(entry.name, getattr(record, entry.name)) for entry in fields(record)}
