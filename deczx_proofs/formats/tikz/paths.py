"""Reads one path command, up to its semicolon, into strokes and nodes."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from ...exact.errors import InputError, Location
from .coordinates import distance, measure, number
from .curves import Bend, arc
from .drawing import Anchor, Node, Stroke, exact_point
from .geometry import Point, along, tangent
from .keys import Role, is_tip, role
from .looks import SMALL_GAP, StrangeLook, judged_stroke
from .nodes import NodeSpec, place, read_node
from .placement import Spot
from .setting import Setting
from .source import Cursor, Option, options, quoted, split

_NODE = re.compile(r"(?:node|coordinate)(?![A-Za-z])")
_RELATIVE = re.compile(r"\+{1,2}")
_BRACE = re.compile(r"\bbrace\b")
_SHORTEST_CHORD = 0.01
ARC_KEYS = ("radius", "x radius", "y radius", "start angle", "end angle", "delta angle")


class PathReader:
    """Where TikZ's own state is not what a reader of the source would expect, the field is None and cannot be used."""

    def __init__(self, cursor: Cursor, setting: Setting, given: list[Option], where: Location) -> None:
        self.cursor, self.where, self.setting = cursor, where, setting.for_path(where, given)
        self.has_begun = False
        self.current: Anchor | None = None
        self.first: Anchor | None = None  # what `cycle` returns to
        self.base: Point | None = None  # what relative coordinates start from
        self.timed: Stroke | None = None  # what `midway` refers to, from border to border
        self.last_node: Node | None = None  # what an edge starts from, if that is not the current point
        self.is_edge_possible = True
        self.strokes: list[Stroke] = []  # they are judged at the end, since a later option paints the whole path
        self._origin: Anchor | None = None  # the current point of a path that has named none
        self.rounding = self.setting.line.rounding

    def read(self, first_operation: str = "") -> None:
        cursor = self.cursor
        if first_operation:
            self._operate(first_operation)
        while not cursor.take(";"):
            self.setting.canvas.budget.spend(1, self.where)
            if cursor.peek() == "[":
                self.setting = self._under(self.setting, self._without_brace(options(cursor.group("["))))
            elif cursor.peek() in ("(", "+"):
                self._begin()
                self._arrive(self._coordinate(), [], None)
                self.first = None if self._here().on_border else self.current
            elif operation := cursor.match(_OPERATION):
                self._operate(operation[0])
            else:
                raise InputError(
                    f"{cursor.upcoming()} is not understood in a path. Draw with `--`, `to`, `controls` or `arc`, "
                    f"and end the path with `;`.",
                    cursor.where,
                )
        self._paint(self.strokes, self.setting)

    def _operate(self, operation: str) -> None:
        self._begin()
        if operation not in ("node", "coordinate", "edge") and self.current is self._origin:
            raise InputError(f"no point stands before {quoted(operation)}. Start the path with a coordinate.")
        OPERATIONS[operation](self, operation)

    def _begin(self) -> None:
        if not self.has_begun:
            self.has_begun, self.base = True, self.setting.frame.transform.shift
            self.current = self._origin = self._bare(self.base)

    def _without_brace(self, given: list[Option]) -> list[Option]:
        """A line that is drawn as a brace is a caption."""
        kept = [option for option in given if option[0] not in ("decorate", "decoration")]
        is_brace = ("decorate", None) in given and _BRACE.search(dict(given).get("decoration") or "")
        return [*kept, ("style", "brace")] if is_brace and not self.has_begun else given

    def _under(self, setting: Setting, given: list[Option]) -> Setting:
        changed = setting.within(given, self.where)
        self.rounding = max(self.rounding, changed.line.rounding)
        if self.has_begun and changed.frame != setting.frame:
            raise InputError(
                "a transform in the middle of a path is not understood. Put it at the start, or in a scope."
            )
        return changed

    def _bare(self, at: Point) -> Anchor:
        return Anchor(Node(at, self.where), at)

    def _here(self) -> Anchor:
        if self.current is None:
            raise InputError("the path goes on after `cycle` or a loop, where TikZ loses its place. Give a coordinate.")
        return self.current

    def _coordinate(self) -> Anchor:
        relative = self.cursor.match(_RELATIVE)
        anchor = self.setting.frame.anchor(text := self.cursor.group("("), self.where)
        if anchor.on_border and (relative or anchor.at != anchor.node.at):
            raise InputError(
                f"TikZ ends the line on the node itself in {quoted(text)}. Name an anchor, such as `.center`."
            )
        if relative and self.base is None:
            raise InputError("TikZ loses its place before this relative coordinate. Give an absolute one.")
        if relative and self.base:
            anchor = self._bare(self.base.plus(anchor.at).plus(self.setting.frame.transform.shift, -1))
        if not relative or relative[0] == "++":
            self.base = anchor.at
        return anchor

    def _target(self) -> tuple[list[NodeSpec], Anchor, bool]:
        """The nodes that wait for a segment, its end, and whether that is `cycle`."""
        waiting = []
        while word := self.cursor.match(_NODE):
            waiting.append(read_node(self.cursor, word[0] == "coordinate", self.where))
        if not self.cursor.take("cycle"):
            return waiting, self._coordinate(), False
        if self.first is None:
            raise InputError(
                "`cycle` does not return to the start of a path that is broken, as by a node. Name the point."
            )
        return waiting, self.first, True

    def _node(self, operation: str) -> None:
        self.last_node = self._place(read_node(self.cursor, operation == "coordinate", self.where), self.setting, None)
        self.is_edge_possible = True

    def _place(self, spec: NodeSpec, setting: Setting, default_time: float | None) -> Node:
        setting.canvas.budget.spend(1, self.where)
        return place(spec, setting, partial(self._spot, default_time))

    def _spot(self, default_time: float | None, time: float | None) -> Spot:
        time = default_time if time is None else time
        if time is None:
            return Spot(self._here().at)
        if self.timed is None:
            raise InputError(
                "its place along this kind of path is not understood. Write it before the end of a `--` or a `to`, as "
                "in `to node {} (b)`, or place it with `at`."
            )
        for end in (self.timed.start, self.timed.end):
            if end.body:
                end.body.note_use()
        return Spot(exact_point(along(self.timed.controls, time)), tangent(self.timed.controls, time))

    def _arrive(self, end: Anchor, waiting: list[NodeSpec], timed: Stroke | None, is_cycle: bool = False) -> None:
        self.current, self.timed, self.last_node, self.is_edge_possible = end, timed, None, not waiting
        for spec in waiting:
            self._place(spec, self.setting, 0.5)
        self.first = None if end.on_border else self.first
        if is_cycle:
            self.current = self.base = self.timed = self.first = None

    def _segment(self, start: Anchor, end: Anchor, *pulls: complex) -> Stroke:
        """A line or a curve as TikZ draws it, which stops at the borders of nodes."""
        self.setting.canvas.budget.spend(1, self.where)
        last = end.toward(pulls[-1] if pulls else start.at.z)
        for tip in (start, end):
            if tip.on_border and not (tip.node.is_mark or tip.node.text) and not _is_small(tip.node, self.setting):
                raise tip.node.refusal(
                    "it is unseen and large, so a line stops short of it. End the line on `.center`."
                )
        return Stroke(start.node, end.node, (start.toward(pulls[0] if pulls else last), *pulls, last), self.where)

    def _line(self, start: Anchor, end: Anchor, strokes: list[Stroke]) -> Stroke:
        """The drawing gets the line from centre to centre, which does not depend on the size of a node."""
        segment = self._segment(start, end)
        strokes.append(segment._replace(controls=(start.at.z, end.at.z)))
        return segment

    def _straight(self, operation: str) -> None:
        start, (waiting, end, is_cycle) = self._here(), self._target()
        stops = [start, end]
        if operation != "--":
            transform = self.setting.frame.transform
            a, b = (transform.inverse().point(stop.at) for stop in stops)
            across, up = (self._bare(transform.point(corner)) for corner in (Point(b.x, a.y), Point(a.x, b.y)))
            stops = {"-|": [start, across, end], "|-": [start, up, end]}.get(operation, [start, up, end, across, start])
        if operation == "rectangle":
            stops, self.first = [stop._replace(on_border=False) for stop in stops], None
        segments = [self._line(near, far, self.strokes) for near, far in zip(stops, stops[1:], strict=False)]
        self._arrive(end, waiting, segments[0] if operation == "--" else None, is_cycle)
        if operation == "rectangle" and end.on_border:
            self.current = None

    def _to(self, operation: str) -> None:
        is_edge, given = operation == "edge", list(self.setting.every(operation))
        while self.cursor.peek() == "[":
            given += options(self.cursor.group("["))
        setting = self.setting.for_path(self.where, []) if is_edge else self.setting
        if is_edge and (setting.frame != self.setting.frame or not self.is_edge_possible):
            raise InputError("where this edge starts is not understood. Start a new path for it.")
        setting = self._under(setting, given) if given else setting
        bend, base, start = Bend.of(setting.line.ink), self.base, self._here()
        if is_edge and self.last_node:
            start = Anchor(self.last_node, self.last_node.at, on_border=bool(self.last_node.body))
        if bend.is_loop:
            setting, waiting, end, is_cycle = self._loop(setting, bend, start)
        else:
            waiting, end, is_cycle = self._target()
        if is_cycle and is_edge:
            raise InputError("an edge is a path of its own, and `cycle` does not end it. Name the point.")
        if bend.is_curved and bend.is_relative and abs(end.at.z - start.at.z) < _SHORTEST_CHORD:
            raise InputError("this line ends where it starts, so it has no side to bend to. Give it `in` and `out`.")
        strokes = [] if is_edge else self.strokes
        if bend.is_curved:
            setting.require_idle("curve to", self.where)
            strokes.append(segment := self._segment(start, end, *bend.pulls(start, end, setting.frame.transform)))
            if bend.is_relative:
                tips = bend.tips(start, end, setting.frame.transform)
                strokes[-1] = segment = segment._replace(controls=(tips[0], *segment.controls[1:3], tips[1]))
        else:
            segment = self._line(start, end, strokes)
        self.timed = segment
        for spec in waiting:
            self._place(spec, setting, 0.5)
        if is_edge:
            self._paint(strokes, setting)
            self.base, self.timed = base, None
            return
        if given and _shown(setting, segment) != _shown(self.setting, segment):
            raise InputError(
                "TikZ ignores a colour, a dash or a style after `to`. Put it after `\\draw`, or use `edge`."
            )
        if bend.is_curved and bend.is_relative and end.on_border:  # the path goes on from the border, not from the node
            end, self.first = Anchor(end.node, exact_point(segment.controls[-1])), None
            self.base = end.at if self.base != base else None
        self._arrive(end, [], None, is_cycle or bend.is_loop)
        self.is_edge_possible = not waiting

    def _loop(self, setting: Setting, bend: Bend, start: Anchor) -> tuple[Setting, list[NodeSpec], Anchor, bool]:
        # TikZ's own `every loop` has an arrow tip, which authors seldom mean.
        given = [
            ("looseness", "8"),
            ("min distance", "5mm"),
            *(key for key in setting.every("loop") if not is_tip(key)),
        ]
        looped = self._under(setting, given)
        for option in looped.line.ink[len(setting.line.ink) :]:
            if role(option[0]) == Role.CURVE:
                bend.set(*option)
        bend.is_loop = True
        waiting = []
        while word := self.cursor.match(_NODE):
            waiting.append(read_node(self.cursor, word[0] == "coordinate", self.where))
        self.cursor.group("(")  # TikZ goes back to the start, whatever is written here
        return looped, waiting, start, False

    def _controls(self, _: str) -> None:
        cursor, start, shift = self.cursor, self._here(), self.setting.frame.transform.shift
        given: list[tuple[bool, Point]] = []
        while len(given) < 2 and cursor.take("and" if given else "controls"):
            is_relative = bool(cursor.match(_RELATIVE))
            given.append((is_relative, self.setting.frame.anchor(cursor.group("("), self.where).at))
        if not given or not cursor.take(".."):
            raise InputError("a curve is written `.. controls (a) and (b) ..`. Check the syntax.", cursor.where)
        waiting, end, is_cycle = self._target()
        pulls = [
            at.z + (stop.at.z - shift.z) * relative for (relative, at), stop in zip(given, (start, end), strict=False)
        ]
        self.strokes.append(segment := self._segment(start, end, pulls[0], pulls[-1]))
        self._arrive(end, waiting, segment, is_cycle)

    def _round(self, operation: str) -> None:
        is_arc, frame, start = operation == "arc", self.setting.frame, self._here()._replace(on_border=False)
        self.setting.require_idle("arc" if is_arc else "circle", self.where)
        given = self._arc_keys()
        radii = [given.get(f"{axis} radius") or "" for axis in "xy"]
        if measure(radii[0])[1] != measure(radii[1])[1]:
            raise InputError("one radius has a unit and the other has none. Give both one.")
        x, y = (distance(radius, unit) for radius, unit in zip(radii, frame.units, strict=True))
        first, last = _angles(given) if is_arc else (0, 360)
        if not is_arc:
            start = self._bare(start.at.plus(frame.transform.vector(Point(x, Fraction(0)))))
        for controls in arc(start.at.z, first, last, complex(x, y), frame.transform):
            end = self._bare(exact_point(controls[-1]))
            self.strokes.append(self._segment(start, end, *controls[1:3]))
            start = end
        was_on_node = self._here().on_border
        self.base, self.first = start.at if is_arc else self.base, self.first if is_arc else None
        self._arrive(start if is_arc else self._here(), [], None)
        self.is_edge_possible = False  # it would start from the last node before the arc
        if was_on_node:  # TikZ would still take the next `to` or `edge` to start from the node
            self.current = None

    def _arc_keys(self) -> dict[str, str | None]:
        written = options(self.cursor.optional())
        if not written:
            *angles, radius = split(self.cursor.group("("), ":")
            radii = radius.split(" and ")
            written = [*zip(("start angle", "end angle"), angles, strict=False)]
            written += [("x radius", radii[0]), ("y radius", radii[-1])]
        given: dict[str, str | None] = {}
        for key, value in written:
            if key not in ARC_KEYS:
                raise InputError(f"the option {quoted(key)} of an arc or a circle is not understood. Remove it.")
            given |= dict.fromkeys(("x radius", "y radius") if key == "radius" else (key,), value)
        return given

    def _paint(self, strokes: list[Stroke], setting: Setting) -> None:
        sheet, line, canvas = setting.sheet, setting.line, setting.canvas
        try:
            shown = [judged for stroke in strokes if (judged := judged_stroke(sheet, line, stroke))]
        except StrangeLook as fault:
            shown = strokes
            canvas.drawing.refuse(
                InputError(fault.message, self.where), *(along(stroke.controls, 0.5) for stroke in strokes)
            )
        canvas.drawing.strokes += shown
        radius = self.rounding / canvas.drawing.unit
        if radius and len(shown) > 1:
            canvas.rounded += [(stroke.controls[-1], float(radius)) for stroke in shown[:-1] if not stroke.end.is_mark]


def _shown(setting: Setting, stroke: Stroke) -> Stroke | str | None:
    try:
        return judged_stroke(setting.sheet, setting.line, stroke)
    except StrangeLook as fault:
        return fault.message


def _is_small(node: Node, setting: Setting) -> bool:
    reach = max(abs(node.body.toward(way)) for way in (1, 1j)) if node.body else 0
    return reach * setting.canvas.drawing.unit <= SMALL_GAP


def _angles(given: dict[str, str | None]) -> tuple[float, float]:
    """The start and the end of an arc. `delta angle` counts only where one of them is missing."""
    first, last = (given.get(f"{end} angle") for end in ("start", "end"))
    start = number(first) if first else number(last) - number(given.get("delta angle"))
    end = number(last) if last else start + number(given.get("delta angle"))
    if abs(end - start) > 360:
        raise InputError("this arc runs over itself. Let it turn by at most 360 degrees.")
    return float(start), float(end)


OPERATIONS: dict[str, Callable[[PathReader, str], None]] = {
    **dict.fromkeys(("--", "-|", "|-", "rectangle"), PathReader._straight),
    **dict.fromkeys(("to", "edge"), PathReader._to),
    **dict.fromkeys(("node", "coordinate"), PathReader._node),
    **dict.fromkeys(("arc", "circle", "ellipse"), PathReader._round),
    "..": PathReader._controls,
}
_OPERATION = re.compile("|".join(re.escape(word) + "(?![A-Za-z])" * word.isalpha() for word in OPERATIONS))
