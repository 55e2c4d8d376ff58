"""The constructions of Carette, Cojocaru and Vilmart, arXiv:2508.04296. docs/guide/scalable.md describes them."""

from __future__ import annotations

from dataclasses import replace
from inspect import isfunction, signature
from typing import Any

from ..exact.errors import InputError
from ..exact.expr import brief
from ..prover.decohered import paper_forms
from ..prover.decohered.paper_forms import AffineMap, AffineState
from ..scalable import binary, fourier, laws, registers
from ..scalable.binary import Matrix
from .diagrams import Diagram, decohered, domain_of
from .forms import NormalForm, public_fields
from .generators import read_bits
from .kinds import Kinds
from .numbers import is_list, read_count, read_number

__all__ = [
    "affine_map_form",
    "affine_state_form",
    "as_map",
    "as_state",
    "compact_latex",
    "fourier_form",
    "law",
    "subset_matrix",
    "subset_permutation",
]

_LAWS = {
    name: function
    for name, function in (vars(laws) | vars(fourier)).items()
    if isfunction(function) and function.__annotations__.get("return") == "Equation" and not name.startswith("_")
}


def fourier_form(diagram: Diagram, assume: Any = None) -> NormalForm:
    """The normal form of a diagram with full support: its data are `Lambda` and the `weights`."""
    domain, kinds = domain_of(diagram, assume)
    form = paper_forms.fourier_form(decohered(diagram, "a normal form"), domain)
    return NormalForm(**public_fields(form, kinds), domain=domain.describe())


def affine_state_form(diagram: Diagram, assume: Any = None) -> AffineState:
    """A state whose non-zero entries are equal, as `s` times the sum over y of |Ay + x>."""
    domain, kinds = domain_of(diagram, assume)
    form = paper_forms.affine_state_form(decohered(diagram, "a normal form"), domain)
    return replace(form, **public_fields(form, kinds))


def affine_map_form(diagram: Diagram, assume: Any = None) -> AffineMap:
    """A map whose non-zero entries are equal, as `rank` plain wires between the invertible matrices `P` and `Q`."""
    domain, kinds = domain_of(diagram, assume)
    form = paper_forms.affine_map_form(decohered(diagram, "a normal form"), domain)
    return replace(form, **public_fields(form, kinds))


def as_state(diagram: Diagram) -> Diagram:
    """Map/state duality: cups bend the inputs round to be the first outputs."""
    return Diagram(registers.as_state(decohered(diagram, "this duality")), diagram._kinds)


def as_map(state: Diagram, inputs: int) -> Diagram:
    """The inverse of `as_state`."""
    return Diagram(registers.as_map(decohered(state, "this duality"), read_count(inputs)), state._kinds)


def subset_matrix(size: int) -> Matrix:
    """Its columns are the non-zero vectors of this length, in counting order."""
    return binary.subset_matrix(read_count(size))


def subset_permutation(rows: Any) -> Matrix:
    """For an invertible matrix A of bits, the permutation that takes each non-empty subset t to At."""
    return binary.subset_permutation(read_bits(rows))


def law(name: str, *arguments: Any) -> tuple[Diagram, Diagram]:
    """The two sides of a law of scalable notation, such as `law("sF1", [2, 3], [5, 7])`, to hand to `prove`."""
    if not isinstance(name, str) or name not in _LAWS:
        raise InputError(f"there is no law {brief(name)}. The laws are {', '.join(_LAWS)}.")
    kinds: Kinds = {}
    readers = {
        "Operand": lambda value: read_number(value, kinds),
        "Vector": lambda vector: [read_number(value, kinds) for value in _listed(vector)],
        "Rows": read_bits,
        "Sequence[int]": lambda word: read_bits([_listed(word)])[0],
        "int": read_count,
    }
    wanted = signature(_LAWS[name])
    try:
        given = wanted.bind(*arguments).arguments
    except TypeError:
        raise InputError(f"the arguments of the law {name} are {', '.join(wanted.parameters)}.") from None
    lhs, rhs = _LAWS[name](*(readers[wanted.parameters[key].annotation](value) for key, value in given.items()))
    return Diagram(lhs, kinds), Diagram(rhs, kinds)


def _listed(vector: Any) -> list[Any]:
    if not is_list(vector):
        raise InputError(f"a vector is a list, such as [1, 0], and this is {brief(repr(vector))}.")
    return list(vector)


def compact_latex(diagram: Diagram, *others: Diagram, relation: str = "=") -> str:
    """A LaTeX document that shows a diagram, or an equation, with the paper's thick wires for registers."""
    from ..render.thick import thick_document

    if relation not in ("=", "~", "!="):
        raise InputError(f"a relation is =, ~ or !=, and this is {brief(repr(relation))}.")
    return thick_document(*(decohered(side, "thick wires") for side in (diagram, *others)), relation=relation)
