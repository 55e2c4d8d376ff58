"""Turns a drawing into open graphs and the signs between them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ...exact.errors import InputError
from .boxes import close_ends, drawn_box
from .contacts import End, Stretch
from .controls import add_gate, find_gates
from .directives import Context
from .drawing import Drawing, Node
from .ellipses import take_ellipses, with_sizes
from .ends import Flow, find_flow
from .limits import PastLimit
from .marks import MarkReader
from .meanings import BOXES, CIRCUIT, Meaning
from .outlines import read_outlines
from .pieces import Piece, pieces
from .repeats import Tracks, find_repeats
from .rows import Cell, arrange
from .signs import Sign
from .sketch import Item, Sketch, Unread
from .texts import TextReader, is_condition, is_remark, require_off_wires, signs_and_texts, wire_names, without_times
from .vocabulary import read_label
from .wires import connected_parts, read_frames
from .written import written_chain, written_side

T = TypeVar("T")

_LEGS = {Meaning.HADAMARD: 2, Meaning.DISCARD: 1, Meaning.SCALAR: 0, Meaning.EMPTY: 0}


def sketches(drawing: Drawing, context: Context) -> list[Sketch | Sign | Unread]:
    """The diagrams and signs in reading order. Two diagrams with no sign between them are in different equations."""
    dots = take_ellipses(drawing)
    read_frames(drawing)
    read_outlines(drawing)
    signs, texts = signs_and_texts(drawing)
    faults = [node for node in drawing.nodes if node.fault]
    whole = [Piece([node for node in drawing.nodes if node.is_mark], drawing.strokes)]
    layout = arrange(pieces(drawing) if signs else whole, list(signs), texts + faults + list(dots))
    sides = {
        cell: _attempt(drawing, _Side, cell, list(signs), dots, drawing, context)
        for cell in layout
        if isinstance(cell, Cell)
    }
    read = [side for side in sides.values() if isinstance(side, _Side)]
    ports = [end for side in read for box in side.labels for end in side.legs[box]]
    flow = find_flow([side.open_ends for side in read], ports, context.conventions, drawing.notes)
    taken = {name for side in read for value in side.values.values() if value for name in value.variables()}
    written = {text for side in read for text in side.written}
    conditions = tuple(text.text for text in texts if is_condition(text.text) and text not in written)
    drawn = {
        k: side if isinstance(side, Unread) else _attempt(drawing, side.sketch, flow, taken, conditions)
        for k, entry in enumerate(layout)
        if isinstance(entry, Cell) and not (isinstance(side := sides[entry], _Side) and side.written)
    }
    shown: list[Sketch | Sign | Unread] = []
    blanks = 0  # there are two between the last sign of one row and the first of the next
    for k, entry in enumerate(layout):
        found: Sequence[Sketch | Sign | Unread]
        if isinstance(entry, Node):
            found = [signs[entry]._replace(starts_row=blanks > 1)]
        elif isinstance(side := sides[entry], _Side) and side.written:
            near = (drawn.get(j) for j in (k - 2, k + 2))
            blank = Sketch(drawing.where, context.scope, context.bridge, conventions=context.conventions)
            like = next((sketch for sketch in near if isinstance(sketch, Sketch)), blank)
            chain = _attempt(drawing, side.written_chain, like, taken, conditions)
            found = [chain] if isinstance(chain, Unread) else chain
        else:
            found = list(filter(None, [drawn[k]]))
        blanks = 0 if found else blanks + 1
        shown += found
    if texts and not shown:
        raise texts[0].refusal("this picture holds only text. Draw the empty diagram as a dashed square.")
    return shown or [Sketch(drawing.where, context.scope)]


def _attempt(drawing: Drawing, read: Callable[..., T], *arguments: object) -> T | Unread:
    try:
        return read(*arguments)
    except PastLimit:
        raise
    except InputError as error:
        return Unread(error.at(drawing.where))


class _Side:
    """What stands between two signs. Its wires are followed first, since they give the picture its direction."""

    def __init__(
        self, cell: Cell, signs: list[Node], axes: dict[Node, complex], drawing: Drawing, context: Context
    ) -> None:
        if fault := next((text.fault for text in cell.texts if text.fault), None):
            raise fault
        self.context, self.reader, self.notes = context, MarkReader(context), list[str]()
        marks = [mark for piece in cell.pieces for mark in piece.marks]
        self.values = {mark: self.reader.value(mark, self.notes) for mark in marks if mark.meaning not in BOXES}
        self.labels = {mark: self.reader.text(mark, self.notes) for mark in marks if mark.meaning in BOXES}
        strokes = [stroke for piece in cell.pieces for stroke in piece.strokes]
        self.edges = Counter(node for stroke in strokes for node in (stroke.start, stroke.end))
        own = replace(drawing, nodes=marks + cell.texts, strokes=strokes, notes=self.notes)
        self.parts = connected_parts(own, self._wires_wanted, context.conventions)
        self.dots, texts = with_sizes(
            {text: axes[text] for text in cell.texts if text in axes}, cell.texts, self.values
        )
        self.texts = close_ends(self.parts, texts)
        self.written = (
            [text for text in self.texts if not is_remark(text)] if signs and not (self.parts or self.dots) else []
        )
        require_off_wires([*signs, *self.texts], self.parts)
        self.wires = [wire for part in self.parts if not part.is_loop for wire in part.wires]
        self.marks = [mark for part in self.parts for mark in part.marks]
        self.labels = {mark: self.labels.get(mark, mark.text) for mark in self.marks if mark.meaning in BOXES}
        self.open_ends = [end for part in self.parts for end in part.open_ends]
        self.legs: dict[Node, list[End]] = defaultdict(list)
        for end in (end for wire in self.wires for end in wire.ends):
            self.legs[end.node].append(end)

    def _wires_wanted(self, box: Node) -> int | None:
        with suppress(InputError):
            operator = read_label(self.labels[box], box, self.context.scope).operator
            return operator.inputs + operator.outputs
        return None

    def written_chain(self, like: Sketch, taken: set[str], conditions: tuple[str, ...]) -> list[Sketch | Sign]:
        remarks = [text for text in self.texts if text not in self.written]
        TextReader([], self.context, taken).factors(remarks, self.notes)
        chain = written_chain(self.written, like, taken)
        for sketch in (entry for entry in chain if isinstance(entry, Sketch)):
            sketch.conditions, sketch.notes = conditions, self.notes
        return chain

    def sketch(self, flow: Flow, taken: set[str], conditions: tuple[str, ...]) -> Sketch | None:
        context = self.context
        factors = TextReader(self.parts, context, taken).factors(self.texts, self.notes)
        if self.dots and not self.parts:
            raise self.dots[0].node.refusal("an ellipsis stands here in place of a diagram. Draw the step.")
        if not self.parts and not factors:
            return None
        sketch = Sketch((self.parts[0].node if self.parts else factors[0]).where, context.scope, context.bridge)
        sketch.conditions, sketch.conventions, sketch.notes = conditions, context.conventions, self.notes
        sketch.dots = self.dots
        sketch.loops = sum(part.is_loop for part in self.parts)
        for node in factors:
            factor = written_side(replace(node, text=without_times(node.text)), sketch, taken)
            sketch.scalars += factor.scalars
            sketch.boxes += factor.boxes
        ends = flow.open_ends(self.open_ends)
        ports = [end for side in ends for end in side]
        sketch.inputs, sketch.outputs = len(ends.inputs), len(ports) - len(ends.inputs)
        sketch.side_legs = len(ends.above), len(ends.below)
        sketch.wire_names = wire_names(self.texts, [end.at for end in ports])
        gates, wires = find_gates(self.marks, self.wires, self.legs, flow)
        for node in self.marks:
            if node.meaning in CIRCUIT:
                continue
            if node in self.labels:
                inputs, outputs = flow.ports(self.legs[node])
                ports += inputs + outputs
                sketch.boxes.append(drawn_box(node, self.labels[node], inputs, outputs, flow))
            elif item := self._item(node):
                (sketch.scalars if node.meaning == Meaning.SCALAR else sketch.items).append(item)
        self._add_edges(sketch, ports, gates, wires)
        return sketch

    def _item(self, node: Node) -> Item | None:
        legs, value = len(self.legs[node]), self.values[node]
        # A Hadamard that is laid where two wires cross is no H-box, so only edges that name it count.
        if node.meaning == Meaning.HADAMARD and (value or (legs != 2 and legs == self.edges[node] > 0)):
            node.meaning = Meaning.HBOX
        if legs != _LEGS.get(node.meaning, legs):
            raise node.refusal(
                f"a node that means `{node.meaning}` has {_LEGS[node.meaning]} wires, and {legs} meet this one. Move "
                f"it, or change its style."
            )
        return None if node.meaning == Meaning.EMPTY else Item(node, value)

    def _add_edges(self, sketch: Sketch, ports: list[End], gates: list[list[Node]], wires: list[Stretch]) -> None:
        vertex = {end: index for index, end in enumerate(ports)}
        vertex |= {end: index for index, item in enumerate(sketch.items, len(ports)) for end in self.legs[item.node]}
        on_wires = {end for wire in wires for end in wire.ends}
        for gate in gates:
            add_gate(sketch, gate, {node: [end for end in self.legs[node] if end in on_wires] for node in gate}, vertex)
        tracks: Tracks = []
        for wire in wires:
            a, b = (vertex[end] for end in wire.ends)
            if wire.is_hadamard:
                middle, near = len(ports) + len(sketch.items), wire.ends[0].node
                sketch.items.append(Item(Node(near.at, near.where, near.name, Meaning.HADAMARD), None))
            sketch.edges += [(a, middle), (middle, b)] if wire.is_hadamard else [(a, b)]
            tracks.append(
                ((a, middle), (b, middle), wire.points) if wire.is_hadamard else ((a, b), (b, a), wire.points)
            )
        if self.dots:
            places = {index: end.at for index, end in enumerate(ports)}
            places |= {k: item.node.z for k, item in enumerate(sketch.items, len(ports)) if item.node in self.values}
            sketch.repeats = None if gates else find_repeats(sketch, places, tracks)
