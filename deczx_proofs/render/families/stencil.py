"""A graph in which a part may stand for any number of like parts. It is drawn with dots, or with thick wires."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from ...diagram.table import DECOHERENCE, GENERATORS, GROUND, NO_PARAMETER, Z_SPIDER
from ...exact.expr import Expr, num
from ..layout.stages import stages_of
from ..scene import ARROW_STYLES, BLANK, Node, Repeat, Scene

_MEMBERS = 2  # the first and the last are drawn

# The parameter of the member with this index, or with None that of all the members at once.
Labelling = Callable[[Expr | None], Expr]


@dataclass(eq=False)
class Part:
    """A generator, an arrow, or a BLANK point of a wire. With a `size` there are so many. Stages run left to right."""

    colour: str = BLANK
    size: Expr | None = None
    label: Labelling = lambda index: NO_PARAMETER
    stage: float = 0


class Join(NamedTuple):
    """Between two families it joins like-numbered members, unless it `is_crossing`: then each to each."""

    first: Part
    second: Part
    is_crossing: bool = False

    @property
    def is_like(self) -> bool:
        return self.first.size is not None and self.second.size is not None and not self.is_crossing

    def far_from(self, part: Part) -> Part:
        return self.second if self.first is part else self.first


Piece = tuple[Part, ...]  # open ends: all of these for one member, and then all for the next


@dataclass
class Stencil:
    """`parts` has the open ends too."""

    parts: list[Part] = field(default_factory=list)
    joins: list[Join] = field(default_factory=list)
    inputs: list[Piece] = field(default_factory=list)
    outputs: list[Piece] = field(default_factory=list)
    scalars: list[Expr] = field(default_factory=list)
    is_classical: bool = True

    def add(self, part: Part, *joined: Part) -> Part:
        self.parts.append(part)
        self.joins += [Join(other, part) for other in joined]
        return part

    def add_generator(self, part: Part) -> Part:
        """Decoherence is drawn as a Z spider with a discarded leg."""
        if part.colour == DECOHERENCE:
            part.colour = Z_SPIDER
            self.add(Part(GROUND, part.size, stage=part.stage + 0.5), self.add(part))
            return part
        return self.add(part)

    def around(self, part: Part) -> list[Part]:
        return [join.far_from(part) for join in self.joins if part in join[:2]]

    def family_of(self, part: Part) -> list[Part]:
        """All that makes up one member with it."""
        found = [part]
        for known in found:
            near = [join.far_from(known) for join in self.joins if join.is_like and known in join[:2]]
            near += [mate for piece in self.inputs + self.outputs if known in piece for mate in piece]
            found += [other for other in dict.fromkeys(near) if other not in found]
        return found

    def families(self) -> list[list[Part]]:
        found: list[list[Part]] = []
        for part in self.parts:
            if part.size is not None and not any(part in family for family in found):
                found.append(self.family_of(part))
        return found

    def stage_by_distance(self, parts: Sequence[Part], inputs: Sequence[Part], outputs: Sequence[Part]) -> None:
        """For a graph, which has no order of composition. The stages are between 0 and 1."""
        family = {part: k for k, members in enumerate(self.families(), 1) for part in members}
        grounds = [part for part in parts if part.colour == GROUND]
        for part, stage in stages_of({p: self.around(p) for p in parts}, inputs, outputs, grounds, family).items():
            part.stage = stage

    def straighten(self) -> None:
        """Remove the points that a wire only passes. One stays to carry the size of a bundle of parallel wires."""
        for part in [part for part in self.parts if part.colour == BLANK]:
            near = sorted(self.around(part), key=lambda other: other.stage)
            is_passed = len(near) == 2 and near[0].stage < part.stage < near[1].stage
            if is_passed and (part.size is None or any(other.size is not None for other in near)):
                self.parts.remove(part)
                self.joins = [join for join in self.joins if part not in join[:2]] + [Join(near[0], near[1])]

    @property
    def suits_dots(self) -> bool:
        """Whether the open ends of one member are next to each other."""
        return all(part.colour not in ARROW_STYLES for part in self.parts) and all(
            sum(piece[0] in family for piece in row) < 2
            for family in self.families()
            for row in (self.inputs, self.outputs)
        )

    @property
    def suits_thick_wires(self) -> bool:
        is_crossed = any(join.is_crossing for join in self.joins)
        return not is_crossed and all(len(piece) == 1 for piece in self.inputs + self.outputs)

    def dotted(self) -> Scene:
        scene, keys = self._scene(lambda part: [None] if part.size is None else [num(1), part.size])
        for family in self.families():
            first, last = (tuple(keys[part][k] for part in family) for k in range(_MEMBERS))
            scene.repeats.append(Repeat(first, last, family[0].size))
        return scene

    def thick(self) -> Scene:
        scene, keys = self._scene(lambda part: [None])
        scene.registers = {keys[part][0]: part.size for part in self.parts if part.size is not None}
        return scene

    def _scene(self, indices: Callable[[Part], list[Expr | None]]) -> tuple[Scene, dict[Part, list[int]]]:
        def ends(row: Iterable[Piece]) -> list[Part]:
            return [part for piece in row for _ in indices(piece[0]) for part in piece]

        inputs, outputs = ends(self.inputs), ends(self.outputs)
        scene = Scene(len(inputs), len(outputs), {}, [], self.scalars, self.is_classical, stages={})
        keys: dict[Part, list[int]] = {}
        for key, part in enumerate(inputs + outputs):
            keys.setdefault(part, []).append(key)
        for part in self.parts:
            for index in () if part in inputs + outputs else indices(part):
                keys.setdefault(part, []).append(key := scene.ports + len(scene.nodes))
                scene.nodes[key] = _node(part, index)
        scene.stages = {key: part.stage for part in self.parts for key in keys[part]}
        for join in self.joins:
            first, second = keys[join.first], keys[join.second]
            scene.edges += zip(first, second, strict=True) if join.is_like else product(first, second)
        return scene, keys


def _node(part: Part, index: Expr | None) -> Node:
    if part.colour in GENERATORS:
        return Node.of(part.colour, part.label(index))
    return Node(part.colour, part.label(None) if part.colour in ARROW_STYLES else None)
