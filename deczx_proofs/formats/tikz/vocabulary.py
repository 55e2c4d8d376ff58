"""What the text of a box means in one equation: the author's binding, or else the usual gate, state or matrix."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from ...diagram.diagram import Diagram
from ...diagram.table import ANGLE
from ...exact.domain import Domain
from ...exact.errors import InputError
from ...exact.names import PI
from ..scope import Scope, Skip
from ..scope.conventions import Convention, Doubt
from .boxes import Box
from .dirac import Unbound, Written, controlled, read_written, reversed_wires
from .drawing import Node
from .limits import PastLimit
from .phases import BIT
from .sketch import Sketch
from .source import quoted

_GREEK_ANGLE = re.compile(r"(?:alpha|beta|gamma|delta|(?:var)?(?:theta|phi)|psi|chi|omega|lambda|xi|eta)(?:_\w+)?")


def read_label(label: str, node: Node, scope: Scope, wires: tuple[int, int] | None = None) -> Written:
    try:
        return read_written(label, node.where, scope, wires)
    except PastLimit:
        raise
    except Unbound as unbound:
        cause, line = f"the box {quoted(label)} is not bound to a diagram", f"let {unbound.name} = …"
        raise _skip(node, label, cause, f"Add `{line}` before the figure is used.", line) from None
    except InputError as error:
        raise _unreadable(label, node, error) from None


def _skip(node: Node, label: str, cause: str, advice: str, setting: str = "") -> Skip:
    place = "" if node.written_at == quoted(label) else f"{node}: "  # a side in writing is no node
    return Skip(f"{place}{cause}. {advice}", node.where, cause * bool(setting), setting)


def _unreadable(label: str, node: Node, error: InputError) -> Skip:
    return _skip(node, label, f"{quoted(label)} is not read: {error.message.rstrip('.')}", "Bind a name with `let`.")


def read_box(box: Box, sketch: Sketch) -> Written:
    is_controlled, box = box.is_controlled, box._replace(inputs=box.inputs - box.is_controlled)
    written = read_label(box.label, box.node, sketch.scope, (box.inputs, box.outputs))
    if written.is_instance and not sketch.dots:
        raise box.node.refusal(f"{quoted(box.label)} stands for any number of wires. Draw dots between them.")
    operator = written.operator
    wanted, drawn = operator.inputs + operator.outputs, box.inputs + box.outputs
    if wanted != drawn:
        raise box.node.refusal(
            f"{quoted(box.label)} has {wanted} wires, but {drawn} meet this box. Join each wire to the box itself."
        )
    if operator.inputs != box.inputs:
        raise box.node.refusal(
            f"{quoted(box.label)} is {operator}, but is drawn as {box.inputs} -> {box.outputs}. Draw its inputs and "
            f"its outputs on opposite sides."
        )
    if is_controlled and written.bound:
        raise box.node.refusal(f"{quoted(box.label)} is bound to a diagram, whose global phase a control would show.")
    return replace(written, operator=controlled(operator)) if is_controlled else written


def box_diagram(box: Box, written: Written, sketch: Sketch, on_bits: Domain | None, notes: list[str]) -> Diagram:
    """Among decohered spiders, whose parameters have the domain `on_bits`, a matrix is one of weights."""
    try:
        diagram = written.on_bits(on_bits) if on_bits is not None and not written.bound else written.operator.diagram()
    except InputError as error:
        raise _unreadable(box.label, box.node, error) from None
    notes += [f"`{gate}` is not bound, and is read as the usual gate" for gate in written.gates if gate != "H"]
    if max(box.inputs, box.outputs) > 1 and not (written.bound or box.is_controlled):
        about = f"the first qubit of {quoted(box.label)} may be on the first wire or on the last"
        doubt = Doubt(about, Convention.KETS_FROM_TOP, Convention.KETS_FROM_BOTTOM)
        if sketch.conventions.choose(doubt, notes) == doubt.other:
            return reversed_wires(diagram)
    return diagram


def settle_letters(texts: Mapping[Box, Written], scope: Scope, infer: bool, notes: list[str]) -> None:
    """A letter has the range that it was declared with or that the spiders gave it. A Greek one may be an angle."""
    for box, written in texts.items():
        for name in sorted(written.letters - {PI}):
            kinds = [BIT] if name in written.bits else [ANGLE, BIT] if name in written.angles else ["weight", "prob"]
            if name not in scope.kinds and infer and kinds[0] == ANGLE and _GREEK_ANGLE.fullmatch(name):
                scope.declare(name, ANGLE, box.node.where)
                notes.append(f"not declared, so given the range that the spiders need: {name} is any angle")
            if name not in scope.kinds:
                cause = f"`{name}` in {quoted(box.label)} is not declared"
                advice = f"Add `{kinds[0]} {name}` if that is what it is, or bind it with `let`."
                raise _skip(box.node, box.label, cause, advice, f"{kinds[0]} {name}  # if that is what it is")
            if scope.kinds[name] not in kinds or (name in written.magnitudes and scope.kinds[name] == ANGLE):
                raise box.node.refusal(
                    f"`{name}` is declared by `{scope.kinds[name]}`, which does not fit its place in "
                    f"{quoted(box.label)}. Use another name."
                )
