"""What the search needs to know about a calculus. Each has a folder that says it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..kernel.forms import WIRE, Rule
from ..kernel.plan import Values
from ..kernel.rewrite import Match, Step
from .derivation import Derivation
from .matches import Finder, Move

Action = Callable[[Derivation], object]


@dataclass(frozen=True, kw_only=True)
class Strategy:
    rules: Mapping[str, Rule]
    # For each rule and direction: the colour of the spider that anchors a match, and the finder.
    finders: Mapping[tuple[Rule, bool], tuple[str, Finder]]
    # The parameters that a match determines but that are not written on one of its spiders.
    implied_parameters: Callable[[Graph, Rule, Match, bool], Values]
    fusions: Mapping[str, Rule]  # by colour
    identities: Mapping[str, Rule]
    shrinking: tuple[Rule, ...]  # these only make a graph smaller, and are applied in this order
    costly: tuple[Rule, ...]  # these match too often to be tried deep in a search
    is_affordable: Callable[[Graph, Move, bool], bool]  # the flag allows more
    combinations: Callable[[Graph, Collection[Rule]], Iterator[Action]]  # steps that make room, then a rule
    shown_name: Callable[[Step], str] = lambda step: step.rule.name

    def can_list(self, rule: Rule, backward: bool) -> bool:
        return (rule, backward) in self.finders or starts_from_a_wire(rule, backward)

    def find(self, graph: Graph, rule: Rule, backward: bool = False) -> list[Move]:
        """The moves that need no choice of parameter. Empty for a direction that has no finder."""
        if rule.needs_zero_scalar and not graph.scalar.is_zero:
            return []
        if starts_from_a_wire(rule, backward):
            return [Move(rule, Match({"wire": list(edge)}), backward) for edge in dict.fromkeys(graph.edges())]
        if (rule, backward) not in self.finders:
            return []
        colour, finder = self.finders[rule, backward]
        found = {repr(m): m for spider, own in graph.colour.items() if own == colour for m in finder(graph, spider)}
        return [Move(rule, m, backward, self.implied_parameters(graph, rule, m, backward)) for m in found.values()]


def starts_from_a_wire(rule: Rule, backward: bool) -> bool:
    nodes = (rule.right if backward else rule.left).nodes
    return len(nodes) == 1 and nodes[0].colour == WIRE


@cache
def strategy_of(calculus: Calculus) -> Strategy:
    folder = "decohered" if calculus is Calculus.DECOHERED else "discard"
    return import_module(f".{folder}.strategy", __package__).STRATEGY
