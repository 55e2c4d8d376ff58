"""The names by which an author may cite rules."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from ..diagram.diagram import Diagram
from ..diagram.table import Calculus
from ..exact.errors import InputError
from ..exact.expr import brief
from . import theory_of

Citable = Mapping[str, tuple[str, ...]]  # each name, and the rules that it allows

# What the names of decohered rules mean among qubits. The others allow no rule there.
_AMONG_QUBITS = {
    "F1": "fuse_z",
    "F2": "fuse_x",
    "V1": "id_z",
    "V2": "id_x",
    "B": "bialgebra",
    "B1": "bialgebra",
    "B2": "copy",
    "B3": "copy",
    "Hopf": "hopf",
    "Z": "zero",
}


def are_decohered(*sides: object) -> bool:
    """A side of a family is no diagram yet, and may cite the rules of either calculus."""
    return all(isinstance(side, Diagram) and side.is_decohered for side in sides)


@cache
def citable(calculus: Calculus) -> Citable:
    """In discard ZX the stem of a name, such as `fuse`, is the textbook's rule, and allows each form of it."""
    from .decohered import BIALGEBRA_NAMES, RULES

    among_bits = (*RULES, *BIALGEBRA_NAMES.values())
    if calculus is Calculus.DECOHERED:
        return {name: (name,) for name in among_bits}
    rules = theory_of(calculus).rules
    stems: dict[str, tuple[str, ...]] = {}
    for name in rules:
        stem = "colour" if name == "recolour" else name.partition("_")[0]
        stems[stem] = (*stems.get(stem, ()), name)
    known = stems | {name: (name,) for name in rules if name not in stems}
    return known | {name: known.get(_AMONG_QUBITS.get(name, name), ()) for name in among_bits}


def chief_names(known: Citable) -> list[str]:
    """Those to list in a message."""
    is_for_qubits = "fuse" in known
    others = {"recolour", *citable(Calculus.DECOHERED)} - {"copy"}
    return [name for name in known if not is_for_qubits or ("_" not in name and name not in others)]


def rules_cited(name: str, known: Citable) -> tuple[str, ...]:
    if name not in known:
        raise InputError(f"there is no rule {brief(name)}. The rules are {', '.join(chief_names(known))}.")
    return known[name]
