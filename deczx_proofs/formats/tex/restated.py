"""A paper may give a gate a matrix of its own, with no picture in sight. The usual meaning then no longer holds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...exact.errors import InputError
from ..scope import Scope
from ..tikz.definitions import Definition, Definitions, box_name
from ..tikz.dirac import read_written
from ..tikz.dirac.gates import GATES
from ..tikz.drawing import Node
from ..tikz.geometry import ORIGIN
from ..tikz.limits import PastLimit
from ..tikz.links import is_as_usual
from ..tikz.meanings import Meaning
from ..tikz.signs import Sign
from ..tikz.sketch import Sketch, Term
from .passage import Formula, Gap, Item

_OPERATOR = re.compile(r"(?:matrix|array)\*?\}|\\(?:ket|dyad|rangle)|⟩")
_RUNS_ON = re.compile(r"\s*(?:[-+]|\\(?:otimes|cdot|times|circ))")
_LONGEST_NAME = 40


class Restatement(NamedTuple):
    name: Formula
    matrix: Formula
    scope: Scope


def restatements(items: list[Item], scope: Scope) -> Iterator[Restatement]:
    """In a passage with no picture."""
    shown = [item for item in items if not isinstance(item, Gap)]
    for name, sign, matrix, after in zip(shown, shown[1:], shown[2:], [*shown[3:], None], strict=False):
        if not (isinstance(name, Formula) and isinstance(sign, Sign) and isinstance(matrix, Formula)):
            continue
        is_whole = not (isinstance(after, Formula) and _RUNS_ON.match(after.text))
        is_gate = len(name.text) <= _LONGEST_NAME and box_name(name.text) in GATES
        if is_gate and is_whole and sign.relation == "=" and _OPERATOR.search(matrix.text):
            yield Restatement(name, matrix, scope)


def withdraw_if_unusual(stated: Restatement, definitions: Definitions) -> None:
    """A matrix of another size is some other thing with that letter, such as a parity check H."""
    name, where = box_name(stated.name.text), stated.name.where
    if name in definitions.by_name or name in stated.scope.bindings:
        return
    try:
        own = read_written(stated.matrix.text, where, stated.scope).operator
    except PastLimit:
        raise
    except InputError:
        return
    if (own.inputs, own.outputs) != (GATES[name].inputs, GATES[name].outputs):
        return
    gate, matrix = (
        Sketch.of_text(
            Node(ORIGIN, where, meaning=Meaning.BOX, text=text), own.inputs, own.outputs, Sketch(where, stated.scope)
        )
        for text in (stated.name.text, stated.matrix.text)
    )
    if not is_as_usual(Term([[gate]]), matrix, stated.scope):
        definitions.by_name[name] = Definition(gate.boxes[0], None, where, "is given a matrix other than the usual one")
