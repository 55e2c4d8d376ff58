"""The sides of a claim as their author would know them again."""

from __future__ import annotations

import re
from contextlib import suppress
from fractions import Fraction
from math import prod

from ..diagram.diagram import Diagram
from ..diagram.table import H_BOX
from ..evaluation.comparison import in_polar_form
from ..evaluation.number import Complex, as_complex
from ..evaluation.pure import is_pure, pure_matrix, root_of
from ..evaluation.values import Values, sqrt
from ..exact.budget import Budget
from ..exact.errors import InputError
from ..exact.expr import brief
from ..exact.names import PI
from ..families.claim import FamilyClaim, Statement
from ..families.terms import DISCRETE
from ..formats.scope import Usual
from ..formats.tikz.dirac import excess
from ..kernel.claim import Claim
from ..render import diagram_svg
from ..render.report import Side

_MAX_WIRES = 7  # of a matrix that is written out
_SYMBOLS = {"sqrt": "√", "pi": "π", "alpha": "α", "beta": "β", "gamma": "γ", "theta": "θ", "phi": "φ"}


def shown_sides(claim: Statement, usual: Usual | None, notes: list[str]) -> list[Side]:
    if usual is not None and not (isinstance(claim, FamilyClaim) and claim.of_kind("size")):
        return [_in_ordinary_zx(*side) for side in zip((usual.lhs, usual.rhs), usual.are_written, strict=True)]
    shown = _member(claim, notes) if isinstance(claim, FamilyClaim) else claim
    return [Side(diagram_svg(side)) for side in (shown.lhs, shown.rhs)] if shown else []


def _member(family: FamilyClaim, notes: list[str]) -> Claim | None:
    notes.append(f"it is read as the family `{brief(family, 2000)}`")
    at = {name.name: value for kind, value in (("size", 3), ("bit", 1)) for name in family.of_kind(kind)}
    with suppress(InputError):
        if len(at) == len(family.of_kind(*DISCRETE)) and (member := family.instance(at)):
            notes.append(f"the picture is its member at {', '.join(f'{name} = {at[name]}' for name in at)}")
            return member
    return None


def _in_ordinary_zx(diagram: Diagram, is_written: bool) -> Side:
    """In PyZX's normalisation. The diagram of a sum is a maze of H-boxes, so it is shown as the matrix that it has."""
    wiring, values = diagram.wiring, Values.symbolic(diagram.variables() - {PI})
    wires = diagram.inputs + diagram.outputs
    is_sum = any(node.colour == H_BOX for node in wiring.spiders)
    if is_written and (is_sum or not wires) and wires <= _MAX_WIRES and is_pure(diagram):
        return Side(matrix=[list(map(_text, row)) for row in pure_matrix(diagram, values, Budget())])
    unit = sqrt(as_complex(Fraction(2) ** excess(diagram)))
    factor = _text(prod((root_of(scalar, values) for scalar in wiring.scalars), start=unit))
    bare = Diagram.of(*wiring._replace(scalars=()), diagram.calculus)
    return Side(diagram_svg(bare), "" if factor == "1" else f"({factor})" if " " in factor else factor)


def _text(value: Complex) -> str:
    text = re.sub(r"[A-Za-z]+", lambda word: _SYMBOLS.get(word[0], word[0]), in_polar_form(value))
    return brief(re.sub(r"√\((\w+)\)", r"√\1", text).replace("*", "·").replace("-", "−"), 80)
