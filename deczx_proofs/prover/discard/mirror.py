"""Proves A = B for two circuits by way of B†, the mirror image of B: A = A ; B† ; B = B.

Two reduced circuits need not look alike, but A ; B† and B† ; B reduce to bare wires. Those are the two lemmas.
"""

from __future__ import annotations

from dataclasses import replace

from ...diagram.diagram import Diagram
from ...diagram.generators import identity, scalar
from ...diagram.graph import Graph
from ...diagram.table import HADAMARD_BOX, Z_SPIDER
from ...exact.angles import Angle
from ...exact.budget import Budget
from ...exact.domain import Point
from ...exact.field import Field
from ...exact.number import ONE
from ...exact.sorts import written
from ...kernel.claim import Claim
from ...kernel.forms import Rule
from ...kernel.lemma import lemma_rule
from ...kernel.untrusted import Json
from .. import certify
from ..derivation import Derivation
from ..locality import Difference
from ..meet import proportional
from ..search import Meeting, ScalarTest
from .lemmas import apply_lemma, namesakes
from .reduce import Apart, by_reduction
from .windows import Windows


def could_be_circuits(ends: Apart) -> bool:
    graphs = [end.derivation.graph for end in ends]
    is_pure = all(colour in (Z_SPIDER, HADAMARD_BOX) for graph in graphs for colour in graph.colour.values())
    return is_pure and all(end.form for end in ends) and len(graphs[0].inputs) == len(graphs[0].outputs) > 0


def mirrored(graph: Graph) -> Diagram:
    """Without its scalar."""
    negated = {v: (-value).reduced if isinstance(value, Angle) else value for v, value in graph.value.items()}
    return replace(graph, inputs=graph.outputs, outputs=graph.inputs, value=negated, scalar=ONE).to_diagram()


class Mirror:
    def __init__(self, claim: Claim, ends: Apart, point: Point, numbers: Field, budget: Budget) -> None:
        self.claim, self.point, self.numbers, self.budget = claim, point, numbers, budget
        self.left, self.right = (end.derivation for end in ends)
        a, self.b = (replace(side.graph, scalar=ONE).to_diagram() for side in (self.left, self.right))
        self.undo = mirrored(self.right.graph)
        self.cancelling = self._is_wires("cancelling", a >> self.undo)
        self.residue = self._reduce(self.cancelling)
        self.proofs: dict[str, Json] = {}

    def _is_wires(self, name: str, diagram: Diagram) -> Claim:
        return replace(
            self.claim,
            name=f"{self.claim.name}, {name}",
            relation="=",
            lhs=diagram,
            rhs=identity(diagram.inputs),
            cites=(),
        )

    def _reduce(self, lemma: Claim) -> Meeting | Apart:
        sides = Difference(Graph.of(lemma.lhs, self.numbers), Graph.of(lemma.rhs, self.numbers))
        return by_reduction(sides, self.budget, proportional)

    def by_rules(self, scalars_fit: ScalarTest) -> Meeting | None:
        return self._conclude(self.residue, {}, scalars_fit) if isinstance(self.residue, Meeting) else None

    def by_windows(self, scalars_fit: ScalarTest) -> Meeting | None:
        if isinstance(self.residue, Meeting):
            return None
        windows = Windows(self.cancelling, self.numbers, self.budget)
        met = windows.after(self.residue[0].derivation, self.residue[1].derivation, proportional, whole=True)
        return met and self._conclude(met, windows.proofs, scalars_fit)

    def _conclude(self, cancelled: Meeting, windows: dict[str, Json], scalars_fit: ScalarTest) -> Meeting | None:
        unitary = self._is_wires("unitary", self.undo >> self.b)
        if not isinstance(undone := self._reduce(unitary), Meeting):
            return None
        insert, remove = self._proved(unitary, undone, {}), self._proved(self.cancelling, cancelled, windows)
        left, right, values = self.left.fork(), self.right, namesakes(self.claim, self.numbers)
        graph, spiders = left.graph, sorted(left.graph.colour)
        last = [next(iter(graph.links[port])) for port in graph.outputs]
        made = apply_lemma(left, insert, values, [*last, *graph.outputs], [], backward=True)
        image, copy = made[: len(made) // 2], made[len(made) // 2 :]
        in_copy = dict(zip(sorted(right.graph.colour), copy, strict=True))
        first = [in_copy[next(iter(right.graph.links[port]))] for port in right.graph.inputs]
        apply_lemma(left, remove, values, [*graph.inputs, *first], spiders + image)
        if not scalars_fit(graph.scalar, right.graph.scalar):
            return None
        mapping = dict(zip(graph.boundary, right.graph.boundary, strict=True)) | {u: v for v, u in in_copy.items()}
        return Meeting(left, right, mapping)

    def _proved(self, lemma: Claim, met: Meeting, windows: dict[str, Json]) -> Rule:
        """The lemma gets the factor that its derivation found."""
        factor = met.left.graph.scalar / met.right.graph.scalar
        if not factor.is_one:
            lemma = replace(lemma, rhs=scalar(written(factor)) @ lemma.rhs)
        right = Derivation(replace(met.right.graph, scalar=met.left.graph.scalar), self.budget, met.right.steps)
        self.proofs[lemma.name] = certify.of_sameness(
            lemma, met._replace(right=right), self.point, self.numbers, windows
        )
        return lemma_rule(lemma)
