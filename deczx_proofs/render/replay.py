"""Replays one side of a checked certificate, and keeps track of which spiders the steps leave alone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

from ..diagram.table import DECOHERENCE, GROUND, NO_PARAMETER, RED, Z_SPIDER
from ..exact.angles import Angle
from ..exact.expr import Expr, xor
from ..exact.limits import MAX_WIRES
from ..exact.number import Number
from ..exact.spelling import to_expr
from ..kernel.checker import Checked
from ..kernel.ending import ISOMORPHISM
from ..kernel.forms import WIRE
from ..kernel.rewrite import Step, repeat
from .limits import IN_A_CHAIN, is_worth_spelling, is_writable
from .scene import Node, Scene

# The symbolic parameters that steps produced, by their text and whether they must be probabilities.
Computed = dict[tuple[Expr, bool], Number]

_SHORT = 12  # nodes of an expression, or characters of a fraction


class Cast:
    """Hands out keys. A spider gets a new one whenever a step touches it, and is remembered to be the same."""

    def __init__(self) -> None:
        self._keys = count(2 * MAX_WIRES)  # above every boundary vertex
        self._ancestor: dict[int, int] = {}

    def new_key(self, earlier: int | None = None) -> int:
        key = next(self._keys)
        if earlier is not None:
            self._ancestor[key] = self._root(earlier)
        return key

    def _root(self, key: int) -> int:
        while key in self._ancestor:
            key = self._ancestor[key]
        return key

    def identified(self, scenes: Sequence[Scene | None], pairs: Iterable[tuple[int, int]]) -> list[Scene | None]:
        """The scenes with the first key of each pair replaced by the second."""
        keys = dict(pairs)
        for key, other in keys.items():
            if self._root(key) != self._root(other):
                self._ancestor[self._root(key)] = self._root(other)
        return [scene and scene.renamed(keys) for scene in scenes]

    def kin(self, scene: Scene, following: Scene) -> list[tuple[int, int]]:
        heirs = {self._root(key): key for key in following.nodes if key not in scene.nodes}
        return [(key, heirs[self._root(key)]) for key in scene.nodes if self._root(key) in heirs]


class Replay:
    """A parameter keeps the author's text until a step changes it. A scene is None if it is too large to draw."""

    def __init__(self, checked: Checked, side: int, cast: Cast) -> None:
        written = (checked.rewritten.lhs, checked.rewritten.rhs)[side].wiring
        self._cast, self._numbers, self._graph = cast, checked.numbers, checked.start(side)
        self.key = {v: cast.new_key() for v in self._graph.colour}
        self.computed: Computed = {}
        self._grounds: dict[int, int] = {}  # a decoherence is drawn as a Z spider with one

        # The steps of a refutation are taken at the counterexample's numbers, so those replace the parameters.
        def stands(text: Expr) -> bool:
            return text.variables().isdisjoint(checked.at) or checked.ending["kind"] == ISOMORPHISM

        texts = (spider.parameter for spider in written.spiders)
        self._text = {v: text for v, text in zip(self.key, texts, strict=True) if stands(text)}
        self._spellings = list(filter(stands, dict.fromkeys(checked.claim.magnitudes())))
        self._scalars: Sequence[Expr] = written.scalars
        self._scalar = self._graph.scalar if all(map(stands, written.scalars)) else None
        self.first = self.snapshot()
        if self.first:
            self.first.as_written = True
        if len(self._scalars) > 1:
            self._scalar = None  # from now on they are one

    def take(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self._take(step)

    def _take(self, step: Step) -> None:
        old_side = step.rule.right if step.backward else step.rule.left
        named = (step.match.spiders[node.name] for node in old_side.nodes if node.colour != WIRE)
        before = {v: self._graph.value[v] for part in named for v in ([part] if isinstance(part, int) else part)}
        after = dict.fromkeys(v for part in repeat(self._graph, step).result.values() for v in part)
        if step.rule.name in ("F1", "F2") and not step.backward:
            self._remember_fusion(step.rule.name, *map(self._text.get, before))
        earlier = {v: self.key.pop(v) for v in before}
        gone, born = [v for v in before if v not in after], [v for v in after if v not in before]
        if len(gone) == len(born) == 1:
            earlier[born[0]] = earlier[gone[0]]
        for v in after:
            self.key[v] = self._cast.new_key(earlier.get(v))
            if v in before and before[v] != self._graph.value[v]:
                self._text.pop(v, None)
        if step.rule.toggles:  # they add and remove links that no match names
            self.key = {v: self.key.get(v) or self._cast.new_key() for v in self._graph.colour}

    def _remember_fusion(self, rule: str, first: Expr | None, second: Expr | None) -> None:
        """p ⊕ q reads better than its expansion, and a product of two powers better than its digits."""
        if first in self._spellings and second in self._spellings and first and second:
            first, second = sorted((first, second), key=self._spellings.index)
            fused = xor(first, second) if rule == "F2" else first * second
            if fused.size <= _SHORT and fused.is_constant == (rule == "F1"):
                self._spellings.append(fused)

    def snapshot(self) -> Scene | None:
        graph = self._graph
        if len(graph.colour) > IN_A_CHAIN.spiders or sum(map(graph.degree, graph.links)) > 2 * IN_A_CHAIN.edges:
            return None
        angles = (v for v, value in graph.value.items() if isinstance(value, Angle) and v not in self._text)
        self._text |= {v: graph.value[v].written for v in angles}
        unspelled = [v for v in graph.colour if v not in self._text]
        rescaled = self._scalar is None or graph.scalar != self._scalar
        if not all(map(is_worth_spelling, [graph.scalar] * rescaled + [graph.value[v] for v in unspelled])):
            return None
        for v in unspelled:
            self._text[v] = self._spell(graph.value[v], graph.colour[v] == RED)
        if rescaled:
            self._scalar = graph.scalar
            self._scalars = () if graph.scalar.is_one else (self._spell(graph.scalar, False),)
        if not all(map(is_writable, [*self._scalars, *(self._text[v] for v in graph.colour)])):
            return None
        nodes = {self.key[v]: Node.of(colour, self._text[v]) for v, colour in graph.colour.items()}
        edges = [(self.key.get(u, u), self.key.get(v, v)) for u, v in graph.edges()]
        for key in [key for key, node in nodes.items() if node.style == DECOHERENCE]:
            ground = self._grounds.setdefault(key, self._cast.new_key())
            nodes[key], nodes[ground] = Node.of(Z_SPIDER, NO_PARAMETER), Node(GROUND)
            edges.append((key, ground))
        return Scene(len(graph.inputs), len(graph.outputs), nodes, edges, self._scalars, graph.calculus.is_classical)

    def _spell(self, value: Number, is_probability: bool) -> Expr:
        """The author's text for this number, so that it has one name in a chain; but a short one stays short."""
        text = to_expr(value)
        length = len(str(text))
        if value.as_fraction() is None or length > _SHORT:
            known = (other for other in self._spellings if length > _SHORT or len(str(other)) <= length)
            same = [other for other in known if self._numbers.evaluate(other) == value]
            text = min(same, key=lambda other: len(str(other)), default=text)
        if not text.is_constant:
            self.computed[text, is_probability] = value
        return text
