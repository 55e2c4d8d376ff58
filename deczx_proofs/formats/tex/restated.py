"""A paper may give a gate a matrix of its own, with no picture in sight. The usual meaning then no longer holds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...exact.errors import InputError
from ..scope import Scope
from ..tikz.definitions import ROTATION, Definition, Definitions, box_name
from ..tikz.dirac import read_written
from ..tikz.dirac.gates import GATES
from ..tikz.dirac.operators import Operator
from ..tikz.drawing import Node
from ..tikz.geometry import ORIGIN
from ..tikz.limits import PastLimit
from ..tikz.links import is_as_usual
from ..tikz.meanings import Meaning
from ..tikz.signs import Sign
from ..tikz.sketch import Sketch, Term
from .passage import Formula, Gap, Item

_OPERATOR = re.compile(
    r"(?:matrix|array)\*?\}|\\(?:ket|dyad|rangle)|⟩|diag|\A\s*(?:e\s*\^\s*\{(?:[^{}]|\{[^{}]*\})*\}\s*\Z|\\exp)"
)
_DIAGONAL = re.compile(r"(?:\\[a-z]+\s*\{\s*diag\s*\}|\\?diag)\s*\((.*)\)")
_RUNS_ON = re.compile(r"\s*(?:[-+]|\\(?:otimes|cdot|times|circ))")
_TURN, _KET = re.compile(rf"{ROTATION.pattern}\\?[a-z]+ ?[)\]]?"), re.compile(r"\|[-+01]⟩")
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
        if isinstance(after, Formula) and _RUNS_ON.match(after.text):
            matrix = matrix._replace(text=f"{matrix.text} {after.text}")
        symbol = box_name(name.text[:_LONGEST_NAME])
        is_gate = symbol in GATES or _TURN.fullmatch(symbol) or (sign.defines and _KET.fullmatch(symbol))
        is_operator = _OPERATOR.search(matrix.text) or (sign.defines and "\\{" not in matrix.text)
        if is_gate and sign.relation == "=" and is_operator:
            yield Restatement(name, matrix._replace(text=_DIAGONAL.sub(_written_out, matrix.text)), scope)


def _written_out(diagonal: re.Match[str]) -> str:
    entries = diagonal[1].split(",", 8)
    rows = ("&".join(entry if j == k else "0" for j in range(len(entries))) for k, entry in enumerate(entries))
    return r"\begin{pmatrix}" + r"\cr ".join(rows) + r"\end{pmatrix}"


def withdraw_if_unusual(stated: Restatement, definitions: Definitions) -> None:
    """A matrix of another size is some other thing with that letter, such as a parity check H."""
    name, where = box_name(stated.name.text), stated.name.where
    if name in definitions.by_name or name in stated.scope.bindings:
        return
    usual, own = (_operator(text, stated.scope) for text in (stated.name, stated.matrix))
    if usual is None or (own and (own.inputs, own.outputs) != (usual.inputs, usual.outputs)):
        return
    if own is None and stated.matrix.text.count("&") > 2**usual.outputs * (2**usual.inputs - 1):
        return
    gate, matrix = (
        Sketch.of_text(
            Node(ORIGIN, where, meaning=Meaning.BOX, text=text),
            usual.inputs,
            usual.outputs,
            Sketch(where, stated.scope),
        )
        for text in (stated.name.text, stated.matrix.text)
    )
    if own is None or not is_as_usual(Term([[gate]]), matrix, stated.scope):
        fault = "is given a matrix other than the usual one" if own else "is given a meaning that cannot be read"
        definitions.by_name[name] = Definition(gate.boxes[0], None, where, fault)


def _operator(formula: Formula, scope: Scope) -> Operator | None:
    try:
        return read_written(formula.text, formula.where, scope).operator
    except PastLimit:
        raise
    except InputError:
        return None
