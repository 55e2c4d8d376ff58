"""Confirms that a derived rule follows from the axioms at one shape. It believes nothing that a script does."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ..calculi import theory_of
from ..calculi.discard import HOPF_H
from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.errors import SpecialPoint
from ..exact.sorts import Value
from ..isomorphism import Colourer, find_isomorphism
from ..kernel.ending import check_isomorphism
from ..kernel.forms import Rule
from ..kernel.plan import Values
from ..kernel.rewrite import RuleError, Step, repeat
from ..kernel.untrusted import Rejected, require
from .derivation import Derivation
from .shape import Shape, require_fixed_signs

# Rewrites the left side of an instance, the right side, or both, until they are the same graph.
Script = Callable[[Derivation, Derivation], None]


class _ByShape(Colourer):
    """For roots that the two sides reach by different ways, and so spell differently."""

    def _label(self, value: Value) -> int:
        return 0


class Expander:
    """A script may use the axioms of the calculus, and the rules that come before its own in `scripts`."""

    def __init__(self, scripts: Mapping[Rule, Script], calculus: Calculus = Calculus.DECOHERED) -> None:
        self._scripts, self._calculus = dict(scripts), calculus
        self.axioms = {rule for rule in theory_of(calculus).rules.values() if not rule.derived_from}
        self._lengths: dict[Shape, int] = {}
        self._new_edges: dict[Shape, int] = {}  # from left to right, where a toggle finds no link

    def length(self, step: Step) -> int:
        """The number of axiom steps that this step stands for. Raises Rejected."""
        if step.rule in self.axioms:
            return 1
        shape = Shape.of(step)
        length = self.axiom_steps(shape)
        if not step.rule.toggles:
            return length
        # The derivation adds every link. Where one was there already, the two cancel, and that is four edges.
        surplus = self._new_edges[shape] + (step.new_edges if step.backward else -step.new_edges)
        return length + surplus // 4 * self.axiom_steps(Shape(HOPF_H, (), (), ()))

    def axiom_steps(self, shape: Shape) -> int:
        """The length of a derivation by axioms alone, at every parameter value of this shape. Raises Rejected."""
        if shape not in self._lengths:
            try:
                steps = self.derive(shape, shape.generic_parameters())
                require_fixed_signs(steps)
            except (Rejected, RuleError, SpecialPoint) as error:
                raise Rejected(f"{shape.rule.name} does not expand into axioms: {error}") from None
            self._lengths[shape] = sum(map(self.length, steps))
        return self._lengths[shape]

    def at_own_values(self, step: Step) -> list[Step]:
        """For a step with too many parameters to take them as symbols. Raises Rejected, or TooLarge."""
        try:
            return self.derive(Shape.of(step)._replace(rows=tuple(step.match.rows)), step.parameters)
        except (Rejected, RuleError, SpecialPoint) as error:
            raise Rejected(f"{step.rule.name} does not expand into axioms: {error}") from None

    def derive(self, shape: Shape, parameters: Values) -> list[Step]:
        """The steps that make the two sides meet at these parameters: those on the left, then those on the right."""
        require(shape.rule in self._scripts, "it has no script")
        order = list(self._scripts)
        allowed = {*self.axioms, *order[: order.index(shape.rule)]}
        left, right, left_match, right_match = shape.instance(parameters, self._calculus)
        self._new_edges[shape] = len(list(right.edges())) - len(list(left.edges()))
        proposed = Derivation(left.copy(), left_match), Derivation(right.copy(), right_match)
        self._scripts[shape.rule](*proposed)
        steps = _replay(left, proposed[0].steps, allowed) + _replay(right, proposed[1].steps, allowed)
        image = find_isomorphism(proposed[0].graph, proposed[1].graph)
        image = find_isomorphism(proposed[0].graph, proposed[1].graph, _ByShape()) if image is None else image
        require(image is not None, "no isomorphism was found between the graphs at which the two sides end")
        check_isomorphism(left, right, list((image or {}).items()))
        require(left.scalar == right.scalar, "the two sides end with different scalars")
        return steps


def _replay(graph: Graph, steps: list[Step], allowed: set[Rule]) -> list[Step]:
    for step in steps:
        require(step.rule in allowed, f"{step.rule.name} is neither an axiom nor an earlier rule")
    return [repeat(graph, step) for step in steps]
