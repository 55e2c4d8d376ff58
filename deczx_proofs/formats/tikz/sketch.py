"""Turns a drawing into open graphs and the signs between them. Labels become numbers here, but not yet parameters."""

from __future__ import annotations

import cmath
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ..scope import AnyDiagram, Scope
from ..scope.conventions import Convention, Conventions
from .contacts import SAME_POINT, End
from .directives import Context
from .drawing import Drawing, Node
from .ellipses import find_ellipses
from .labels import is_blank, read_number
from .limits import PastLimit
from .meanings import SPIDERS, Meaning
from .rows import Cell, arrange
from .signs import Sign
from .source import quoted
from .texts import (
    TextReader,
    has_words_and_mathematics,
    is_condition,
    is_spider_caption,
    is_tag,
    require_off_wires,
    signs_and_texts,
    without_times,
)
from .wires import connected_parts

_LEGS = {Meaning.HADAMARD: 2, Meaning.DISCARD: 1, Meaning.SCALAR: 0, Meaning.EMPTY: 0}
_BOLD_NAME = re.compile(r"\\(?:mathbf|textbf|bm|boldsymbol)\s*\{?\s*\\?(?![a-z]?frac|sqrt)[^\W\d]")
_SIDEWAYS = 0.05  # the sine of the angle within which a wire leaves its end neither forwards nor backwards


class Item(NamedTuple):
    """A spider, a Hadamard, a discard or a scalar, with the number that is written on it."""

    node: Node
    value: Expr | None


@dataclass(eq=False)
class Sketch:
    """Vertices are numbered: the inputs, the outputs, the ports of the boxes, and the items."""

    where: Location
    scope: Scope
    bridge: str = ""
    inputs: int = 0
    outputs: int = 0
    boxes: list[tuple[Node, AnyDiagram]] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    edges: list[tuple[int, int]] = field(default_factory=list)
    scalars: list[Item] = field(default_factory=list)
    loops: int = 0
    conditions: tuple[str, ...] = ()  # the captions of its picture that may say where a claim holds
    conventions: Conventions = field(default_factory=Conventions)


def sketches(drawing: Drawing, context: Context) -> list[Sketch | Sign]:
    """The diagrams and signs in reading order. Two diagrams with no sign between them are in different equations."""
    for dots in find_ellipses(drawing):
        raise dots.refusal(
            f"{quoted(dots.text)} is an ellipsis, so the picture stands for many diagrams and not for one. Draw an "
            f"instance with all its wires."
        )
    reader = _Sketcher(drawing, context)
    parts = connected_parts(
        drawing, lambda box: reader.boxes[box].inputs + reader.boxes[box].outputs, context.conventions
    )
    signs, texts = signs_and_texts(drawing)
    require_off_wires([*signs, *texts], parts)
    shown: list[Sketch | Sign] = []
    blanks = 0  # there are two between the last sign of one row and the first of the next
    for entry in arrange(parts, list(signs), texts):
        found = signs[entry]._replace(starts_row=blanks > 1) if isinstance(entry, Node) else reader.sketch(entry)
        blanks = 0 if found else blanks + 1
        shown += [found] if found else []
    if texts and not shown:
        raise texts[0].refusal("this picture holds only text. Draw the empty diagram as a dashed square.")
    conditions = tuple(text.text for text in texts if is_condition(text.text))
    for sketch in shown:
        if isinstance(sketch, Sketch):
            sketch.conditions, sketch.conventions = conditions, context.conventions
    return shown or [Sketch(drawing.where, context.scope)]


def substituted(value: Expr, scope: Scope) -> Expr:
    """`value` with the names that `let` binds replaced."""

    def combine(node: Expr, operands: list[Expr]) -> Expr:
        bound = scope.bindings.get(node.name) if node.op == "var" else None
        if bound is not None and not isinstance(bound, Expr):
            raise InputError(f"`{node.name}` is a diagram and not a number; draw it as a box")
        return bound or Expr(node.op, tuple(operands), node.value, node.name, node.where)

    return value.fold(combine) if value.variables() & scope.bindings.keys() else value


class _Sketcher:
    def __init__(self, drawing: Drawing, context: Context) -> None:
        self.drawing, self.scope, self.bridge = drawing, context.scope, context.bridge
        self.turn = -1j if Convention.UPWARD in context.conventions.stated else 1
        self.conventions = context.conventions
        self.known = self.scope.kinds.keys() | self.scope.bindings.keys()
        self.boxes: dict[Node, AnyDiagram] = {}
        self.values: dict[Node, Expr | None] = {}
        for node in drawing.nodes:
            if node.meaning == Meaning.BOX:
                self._bind(node)
            elif node.is_mark:
                self.values[node] = self._value(node)
        self.taken = self.known | {name for value in self.values.values() if value for name in value.variables()}

    def _bind(self, box: Node) -> None:
        text = self._text(box)
        name = self._read(box, text).name if text else ""
        bound = self.scope.bindings.get(name)
        if bound is not None and not isinstance(bound, Expr):
            self.boxes[box] = bound
        elif name == "H":
            box.meaning, self.values[box] = Meaning.HADAMARD, None
        else:
            shown = re.sub(r"[^\w]", "", text)
            name = name or (shown if shown.isidentifier() and "\\" not in text and "^" not in text else "")
            remedy = f"Add `let {name} = …` before the figure is used" if name else "Give it a name that `let` binds"
            raise box.refusal(f"the box {quoted(text)} is not bound to a diagram. {remedy}.")

    def _text(self, node: Node) -> str:
        """The one text that is its parameter or its name."""
        labels = [label for _, label in node.labels if not is_blank(label)]
        captions = [label for label in labels if is_spider_caption(label, self.known)]
        if tags := [label for label in labels if label not in captions and is_tag(label)]:
            raise node.refusal(f"its label {quoted(tags[0])} may be a parameter or a tag. Write a tag without `$`.")
        self.drawing.notes += [f"{quoted(label)} at {node} is read as a caption, and ignored" for label in captions]
        texts = [node.text] * (not is_blank(node.text)) + [label for label in labels if label not in captions]
        if len(texts) > 1:
            raise node.refusal(f"it has two labels, {quoted(texts[0])} and {quoted(texts[1])}. Keep one.")
        return texts[0] if texts else ""

    def _read(self, node: Node, text: str) -> Expr:
        try:
            value = read_number(text, node.where, self.known)
            if node.meaning == Meaning.BOX:
                return value
            if "$" not in text and re.fullmatch("[A-Za-z ]{2,}", text) and value.op != "var":
                raise InputError("it is a word")
            if has_words_and_mathematics(text):
                raise InputError("it mixes words with mathematics")
            if node.meaning in (Meaning.GREEN, Meaning.RED) and _BOLD_NAME.search(text):
                raise InputError("a bold name may be a vector")
            return substituted(value, self.scope)
        except PastLimit:
            raise
        except InputError as error:
            raise node.refusal(
                f"the label {quoted(text)} cannot be read: {error.message.rstrip('.')}. Labels hold numbers, names, "
                f"+, -, \\oplus, \\frac, \\sqrt and constant powers."
            ) from None

    def _value(self, node: Node) -> Expr | None:
        text = self._text(node)
        if not text and node.meaning == Meaning.SCALAR:
            raise node.refusal("this scalar has no value. Write one in it.")
        value = self._read(node, text) if text else None
        if value is None or node.meaning in (*SPIDERS, Meaning.SCALAR):
            return value
        if node.meaning == Meaning.HADAMARD and value.name == "H":
            return None
        raise node.refusal(
            f"a node that means `{node.meaning}` takes no label, and this has {quoted(text)}. Remove it."
        )

    def sketch(self, cell: Cell) -> Sketch | None:
        factors = TextReader(cell.parts, self.known, self.taken).factors(cell.texts, self.drawing.notes)
        if not cell.parts and not factors:
            return None
        sketch = Sketch((cell.parts[0].node if cell.parts else factors[0]).where, self.scope, self.bridge)
        sketch.loops = sum(part.is_loop for part in cell.parts)
        sketch.scalars = [Item(node, self._read(node, without_times(node.text))) for node in factors]
        wires = [wire for part in cell.parts if not part.is_loop for wire in part.wires]
        legs: dict[Node, list[End]] = defaultdict(list)
        for end in (end for wire in wires for end in wire.ends):
            legs[end.node].append(end)
        inputs, outputs = self._sides([end for part in cell.parts for end in part.open_ends], is_box=False)
        sketch.inputs, sketch.outputs, ports = len(inputs), len(outputs), inputs + outputs
        for node in (mark for part in cell.parts for mark in part.marks):
            if node in self.boxes:
                ports += self._ports(node, legs[node])
                sketch.boxes.append((node, self.boxes[node]))
                continue
            if len(legs[node]) != _LEGS.get(node.meaning, len(legs[node])):
                raise node.refusal(
                    f"a node that means `{node.meaning}` has {_LEGS[node.meaning]} wires, and {len(legs[node])} meet "
                    f"this one. Move it, or change its style."
                )
            if node.meaning != Meaning.EMPTY:
                (sketch.scalars if node.meaning == Meaning.SCALAR else sketch.items).append(
                    Item(node, self.values[node])
                )
        vertex = {end: index for index, end in enumerate(ports)}
        vertex |= {end: index for index, item in enumerate(sketch.items, len(ports)) for end in legs[item.node]}
        for wire in wires:
            a, b = (vertex[end] for end in wire.ends)
            if wire.is_hadamard:
                middle, near = len(ports) + len(sketch.items), wire.ends[0].node
                sketch.items.append(Item(Node(near.at, near.where, near.name, Meaning.HADAMARD), None))
            sketch.edges += [(a, middle), (middle, b)] if wire.is_hadamard else [(a, b)]
        return sketch

    def _ports(self, box: Node, legs: list[End]) -> list[End]:
        # Seen from the box, the wire of an input leaves backwards.
        outputs, inputs = self._sides(legs, is_box=True)
        diagram = self.boxes[box]
        if len(inputs) != diagram.inputs:
            raise box.refusal(
                f"{quoted(box.text)} is {diagram.inputs} -> {diagram.outputs}, but is drawn as {len(inputs)} -> "
                f"{len(outputs)}. Draw its inputs and its outputs on opposite sides."
            )
        return inputs + outputs

    def _sides(self, ends: list[End], is_box: bool) -> tuple[list[End], list[End]]:
        """The ends whose wires leave forwards, and those whose wires leave backwards, each from first to last."""
        for end in ends:
            if abs((end.way * self.turn).real) < _SIDEWAYS:
                way, remedy = (
                    ("vertically", "Bend it to the left or right, or use `--upward` for a figure read from the bottom")
                    if self.turn == 1
                    else ("sideways", "Bend it up or down, or do not read the figure upward")
                )
                raise end.node.refusal(f"a wire leaves it {way}, so that is neither an input nor an output. {remedy}.")
        forwards, backwards = ([end for end in ends if (end.way * self.turn).real * way > 0] for way in (1, -1))
        return self._ordered(forwards, is_box), self._ordered(backwards, is_box)

    def _ordered(self, ends: list[End], is_box: bool) -> list[End]:
        def heights(end: End) -> tuple[float, ...]:
            """Wires that meet a box at one point are told apart by how they leave it."""
            at, way, onward = (point * self.turn for point in (end.at, end.way, end.onward))
            if not is_box:
                return (at.imag,)
            return round(at.imag, 6), round(cmath.phase(complex(abs(way.real), way.imag)), 6), onward.imag

        ends = sorted(ends, key=heights, reverse=True)
        for upper, lower in zip(ends, ends[1:], strict=False):
            if all(abs(a - b) <= SAME_POINT for a, b in zip(heights(upper), heights(lower), strict=True)):
                other = "another of its wires" if is_box else upper.node
                raise lower.node.refusal(
                    f"its wire is level with {other}, so their order is unclear. Move one of them."
                )
        return ends
