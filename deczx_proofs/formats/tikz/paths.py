"""Reads one path command, up to its semicolon, into strokes and nodes."""

from __future__ import annotations

import re
from fractions import Fraction

from ...exact.errors import InputError, Location
from .coordinates import distance, number
from .curves import arc, is_loop, to_path
from .drawing import Anchor, Node, Stroke, exact_point
from .geometry import Point, along
from .looks import judged_stroke
from .nodes import NodeSpec, place, read_node
from .setting import Setting
from .source import Cursor, Option, options, quoted, split

_OPERATION = re.compile(r"--|-\||\|-|\.\.|(?:to|edge|node|coordinate|rectangle|circle|ellipse|arc)(?![A-Za-z])")
_NODE = re.compile(r"(?:node|coordinate)(?![A-Za-z])")
_RELATIVE = re.compile(r"\+{1,2}")


class PathReader:
    def __init__(self, cursor: Cursor, setting: Setting, command: str, where: Location) -> None:
        self.cursor, self.is_drawn, self.where = cursor, command == r"\draw", where
        self.setting = setting.for_path(where, is_filled=command.startswith(r"\fill"))
        self.current = self.first = self._bare(setting.frame.transform.shift)
        self.base = self.current.at  # what relative coordinates start from
        self.last_curve: tuple[complex, ...] = (self.base.z, self.base.z)
        self.last_node: Node | None = None

    def read(self, first_operation: str = "") -> None:
        cursor = self.cursor
        if first_operation:
            self._operate(first_operation)
        while not cursor.take(";"):
            self.setting.canvas.budget.spend(1, self.where)
            if cursor.peek() == "[":
                self.setting = self.setting.within(options(cursor.group("[")), self.where)
            elif cursor.peek() in ("(", "+"):
                self.current = self.first = self._coordinate()
                self.last_node = None
            elif operation := cursor.match(_OPERATION):
                self._operate(operation[0])
            else:
                raise InputError(
                    f"{cursor.upcoming()} is not understood in a path. Draw with `--`, `to`, `controls` or `arc`, "
                    f"and end the path with `;`.",
                    cursor.where,
                )

    def _operate(self, operation: str) -> None:
        if operation in ("node", "coordinate"):
            self.last_node = self._place(read_node(self.cursor, operation == "coordinate", self.where), None)
        elif operation in ("to", "edge"):
            self._to(operation)
        elif operation == "..":
            self._controls()
        elif operation in ("arc", "circle", "ellipse"):
            self._round(operation == "arc")
        else:
            self._straight(operation)

    def _bare(self, at: Point) -> Anchor:
        return Anchor(Node(at, self.where), at)

    def _coordinate(self) -> Anchor:
        if self.cursor.take("cycle"):
            return self.first
        relative = self.cursor.match(_RELATIVE)
        anchor = self.setting.frame.anchor(self.cursor.group("("), self.where)
        if relative:
            anchor = self._bare(self.base.plus(anchor.at).plus(self.setting.frame.transform.shift, -1))
        if not relative or relative[0] == "++":
            self.base = anchor.at
        return anchor

    def _waiting_nodes(self) -> list[NodeSpec]:
        specs = []
        while word := self.cursor.match(_NODE):
            specs.append(read_node(self.cursor, word[0] == "coordinate", self.where))
        return specs

    def _place(self, spec: NodeSpec, default_time: float | None) -> Node:
        def position(time: float | None) -> Point:
            time = default_time if time is None else time
            if time is not None and not self.last_curve:
                raise InputError("its place along this kind of path is not understood. Place it with `at`.")
            return self.current.at if time is None else exact_point(along(self.last_curve, time))

        self.setting.canvas.budget.spend(1, self.where)
        return place(spec, self.setting, position)

    def _straight(self, operation: str) -> None:
        waiting, start, end = self._waiting_nodes(), self.current, self._coordinate()
        stops = [start, end]
        if operation != "--":
            transform = self.setting.frame.transform
            a, b = (transform.inverse().point(stop.at) for stop in stops)
            across, up = (self._bare(transform.point(corner)) for corner in (Point(b.x, a.y), Point(a.x, b.y)))
            stops = {"-|": [start, across, end], "|-": [start, up, end]}.get(operation, [start, up, end, across, start])
        for near, far in zip(stops, stops[1:], strict=False):
            self._stroke(near, far, (near.at.z, far.at.z), self.setting)
        self._arrive(end, waiting, is_simple=operation == "--")

    def _to(self, operation: str) -> None:
        given: list[Option] = list(self.setting.every(operation))
        waiting: list[NodeSpec] = []
        while self.cursor.peek() == "[" or _NODE.match(self.cursor.text, self.cursor.position):
            given += options(self.cursor.optional())
            waiting += self._waiting_nodes()
        setting = (
            self.setting.within([("draw", None)] * (operation == "edge") + given, self.where)
            if given or operation == "edge"
            else self.setting
        )
        start, base = self.current, self.base
        if operation == "edge" and self.last_node:
            start = Anchor(self.last_node, self.last_node.at, on_border=True)
        if is_loop(setting.line.options):
            self.cursor.group("(")  # TikZ goes back to the start, whatever is written here
            end = start
        else:
            end = self._coordinate()
        self._stroke(start, end, to_path(start, end, setting.line.options, setting.frame.transform), setting)
        if operation == "edge":
            self.base = base
            for spec in waiting:
                self._place(spec, 0.5)
        else:
            self._arrive(end, waiting)

    def _controls(self) -> None:
        cursor, start, shift = self.cursor, self.current, self.setting.frame.transform.shift
        pulls: list[tuple[bool, Point]] = []
        while len(pulls) < 2 and cursor.take("and" if pulls else "controls"):
            is_relative = bool(cursor.match(_RELATIVE))
            pulls.append((is_relative, self.setting.frame.anchor(cursor.group("("), self.where).at))
        if not pulls or not cursor.take(".."):
            raise InputError("a curve is written `.. controls (a) and (b) ..`. Check the syntax.", cursor.where)
        waiting, end = self._waiting_nodes(), self._coordinate()
        inner = [
            at.z + (stop.at.z - shift.z) * relative for (relative, at), stop in zip(pulls, (start, end), strict=False)
        ]
        self._stroke(start, end, (start.at.z, inner[0], inner[-1], end.at.z), self.setting)
        self._arrive(end, waiting)

    def _round(self, is_arc: bool) -> None:
        given = dict(options(self.cursor.optional()))
        if not given:
            *angles, radius = split(self.cursor.group("("), ":")
            radii = radius.split(" and ")
            given = dict(zip(("start angle", "end angle"), angles, strict=False))
            given |= {"x radius": radii[0], "y radius": radii[-1]}
        if strange := [key for key in given if not re.fullmatch("(?:[xy] )?radius|(?:start|end|delta) angle", key)]:
            raise InputError(f"the option {quoted(strange[0])} of an arc or a circle is not understood. Remove it.")
        frame = self.setting.frame
        x, y = (distance(given.get(f"{axis} radius", given.get("radius")), getattr(frame.units, axis)) for axis in "xy")
        start, first, turn = self.current, 0.0, 360.0
        if is_arc:
            first = float(number(given.get("start angle")))
            turn = float(
                number(given["delta angle"])
                if "delta angle" in given
                else number(given.get("end angle")) - Fraction(first)
            )
        else:
            start = self._bare(start.at.plus(frame.transform.vector(Point(x, Fraction(0)))))
        if abs(turn) > 360:
            raise InputError("this arc runs over itself. Let it turn by at most 360 degrees.")
        for controls in arc(start.at.z, first, first + turn, complex(x, y), frame.transform):
            end = self._bare(exact_point(controls[-1]))
            self._stroke(start, end, controls, self.setting)
            start = end
        if is_arc:
            self.base = start.at
        self._arrive(start if is_arc else self.current, [], is_simple=False)

    def _arrive(self, end: Anchor, waiting: list[NodeSpec], is_simple: bool = True) -> None:
        self.current, self.last_node = end, None
        self.last_curve = self.last_curve if is_simple else ()
        for spec in waiting:
            self._place(spec, 0.5)

    def _stroke(self, start: Anchor, end: Anchor, controls: tuple[complex, ...], setting: Setting) -> None:
        self.last_curve, line = controls, setting.line
        setting.canvas.budget.spend(1, self.where)
        if stroke := judged_stroke(
            setting.sheet, line, self.is_drawn, Stroke(start.node, end.node, controls, self.where)
        ):
            setting.canvas.drawing.strokes.append(stroke)
