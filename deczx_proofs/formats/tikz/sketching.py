"""Turns a drawing into open graphs and the signs between them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ...exact.errors import InputError
from ...families.terms import SIZE
from ..scope.conventions import Convention
from .boxes import close_ends, drawn_box
from .contacts import End, Stretch
from .controls import add_gate, find_gates
from .directives import Context
from .drawing import Drawing, Node
from .ellipses import may_count, take_ellipses, with_sizes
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
from .written import LINEAR_ALGEBRA, written_chain, written_side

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
    level = [node.z for node, axis in dots.items() if abs(axis.real) > abs(axis.imag)]
    flow = find_flow([side.open_ends for side in read], ports, level, context.conventions, drawing.notes)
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
        for mark in marks:  # a small square is also used for any gate
            if mark.meaning == Meaning.HADAMARD and mark.text and self._is_gate(mark.text, mark):
                mark.meaning = Meaning.BOX
        self.values = {mark: self.reader.value(mark, self.notes) for mark in marks if mark.meaning not in BOXES}
        self.labels = {mark: self.reader.text(mark, self.notes) for mark in marks if mark.meaning in BOXES}
        strokes = [stroke for piece in cell.pieces for stroke in piece.strokes]
        self.edges = Counter(node for stroke in strokes for node in (stroke.start, stroke.end))
        own = replace(drawing, nodes=marks + cell.texts, strokes=strokes, notes=self.notes)
        self.parts = connected_parts(own, self._wires_wanted, context.conventions)
        parameters = {name for value in self.values.values() if value for name in value.variables()} - set("nm")
        parameters |= {name for name, kind in context.scope.kinds.items() if kind != SIZE}
        dots = {
            text: axes[text]
            for text in cell.texts
            if text in axes and (self.parts or not LINEAR_ALGEBRA.search(text.text))
        }
        ends = [end.at for part in self.parts for end in part.open_ends]
        self.dots, texts = with_sizes(dots, cell.texts, parameters, ends)
        self.captions = [node for node in drawing.nodes if node.meaning == Meaning.CAPTION] if dots else []
        self.texts = close_ends(self.parts, texts)
        self.written = (
            [text for text in self.texts if not is_remark(text)] if signs and not (self.parts or self.dots) else []
        )
        require_off_wires([*signs, *self.texts], self.parts)
        self.wires = [wire for part in self.parts if not part.is_loop for wire in part.wires]
        self.marks = [mark for part in self.parts for mark in part.marks]
        self.labels = {mark: self.labels.get(mark, mark.text) for mark in self.marks if mark.meaning in BOXES}
        self.open_ends = [end for part in self.parts for end in part.open_ends]
        self.legs = _legs(self.wires)

    def _is_gate(self, text: str, node: Node) -> bool:
        with suppress(InputError):
            written = read_label(text, node, self.context.scope)
            return bool(written.bound) or list(written.gates) not in ([], ["H"])
        return False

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
        reader, meanings = TextReader(self.parts, context, taken), {mark.meaning for mark in self.marks}
        is_free = context.conventions.answer(Convention.EXACT) in (None, Convention.ANY_SCALAR)
        is_free &= bool(self.dots and self.open_ends and meanings & {Meaning.Z, Meaning.X})
        unread = [text for text in self.texts if is_free and reader.is_never_zero(text)]
        factors = reader.factors([text for text in self.texts if text not in unread], self.notes)
        if self.dots and not self.parts:
            raise self.dots[0].node.refusal("an ellipsis stands here in place of a diagram. Draw the step.")
        if not self.parts and not factors:
            return None
        sketch = Sketch((self.parts[0].node if self.parts else factors[0]).where, context.scope, context.bridge)
        sketch.conditions, sketch.conventions, sketch.notes = conditions, context.conventions, self.notes
        sketch.dots, sketch.unread_factors = self.dots, unread
        ignored = (text for text in self.texts + self.captions if text not in factors + unread)
        sketch.may_limit_sizes = bool(self.dots) and any(may_count(text.text) for text in ignored)
        sketch.loops = sum(part.is_loop for part in self.parts)
        for node in factors:
            factor = written_side(replace(node, text=without_times(node.text)), sketch, taken)
            sketch.scalars += factor.scalars
            sketch.boxes += factor.boxes
        ends = flow.open_ends(self.open_ends)
        ports = ends.inputs + ends.outputs + ends.above + ends.below
        sketch.direction = flow.direction if ports and not context.conventions.answer(flow.direction) else None
        sketch.inputs, sketch.outputs = len(ends.inputs), len(ports) - len(ends.inputs)
        sketch.side_legs, sketch.tie = (len(ends.above), len(ends.below)), ends.tie
        sketch.notes += ["open ends that are level are taken in the order from which their wires come"] * bool(ends.tie)
        sketch.wire_names = wire_names(self.texts, [end.at for end in ports])
        gates, wires = find_gates(self.marks, self.wires, self.legs, flow)
        self.legs = _legs(wires)
        switches = {node: End(node, node.z, 0j) for gate in gates for node in gate if node in self.labels}
        for node in self.marks:
            if node.meaning in CIRCUIT:
                continue
            if node in self.labels:
                inputs, outputs = flow.ports(self.legs[node])
                box = drawn_box(node, self.labels[node], inputs, outputs, flow)
                if node in switches:
                    inputs, box = [switches[node], *inputs], box._replace(inputs=box.inputs + 1, is_controlled=True)
                ports += inputs + outputs
                sketch.boxes.append(box)
            elif item := self._item(node):
                (sketch.scalars if node.meaning == Meaning.SCALAR else sketch.items).append(item)
        vertex = {end: index for index, end in enumerate(ports)}
        vertex |= {end: index for index, item in enumerate(sketch.items, len(ports)) for end in self.legs[item.node]}
        for gate in gates:
            add_gate(sketch, gate, self.legs, vertex, switches)
        tracks = _add_edges(sketch, wires, vertex)
        if self.dots:
            places = {index: end.at for index, end in enumerate(ports)}
            places |= {k: item.node.z for k, item in enumerate(sketch.items, len(ports)) if item.node in self.values}
            sketch.repeats = None if gates else find_repeats(sketch, places, tracks)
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


def _legs(wires: list[Stretch]) -> dict[Node, list[End]]:
    legs: dict[Node, list[End]] = defaultdict(list)
    for end in (end for wire in wires for end in wire.ends):
        legs[end.node].append(end)
    return legs


def _add_edges(sketch: Sketch, wires: list[Stretch], vertex: dict[End, int]) -> Tracks:
    tracks: Tracks = []
    for wire in wires:
        a, b = (vertex[end] for end in wire.ends)
        if wire.is_hadamard:
            middle, near = sketch.first_item + len(sketch.items), wire.ends[0].node
            sketch.items.append(Item(Node(near.at, near.where, near.name, Meaning.HADAMARD), None))
            sketch.edges += [(a, middle), (middle, b)]
            tracks.append(((a, middle), (b, middle), wire.points))
        else:
            sketch.edges.append((a, b))
            tracks.append(((a, b), (b, a), wire.points))
    return tracks
