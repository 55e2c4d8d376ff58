"""The moves that a search may make: all the built-in ones, or only those that an author cites."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.errors import InputError
from ..exact.sorts import Value
from ..kernel.forms import Rule
from ..kernel.lemma import LEMMA
from ..kernel.rewrite import Step
from .derivation import Derivation
from .lemma_matches import find_lemma
from .matches import Move
from .strategy import Action, Strategy, starts_from_a_wire, strategy_of


@dataclass(frozen=True)
class Repertoire:
    """`cited` is None when the author cites nothing."""

    strategy: Strategy
    rules: tuple[Rule, ...]
    cited: frozenset[str] | None = None
    namesakes: Mapping[str, Value] = field(default_factory=dict)

    @staticmethod
    def of(calculus: Calculus) -> Repertoire:
        strategy = strategy_of(calculus)
        return Repertoire(strategy, tuple(strategy.rules.values()))

    @staticmethod
    def citing(
        calculus: Calculus, cites: Sequence[str], lemmas: Mapping[str, Rule], namesakes: Mapping[str, Value]
    ) -> Repertoire:
        strategy = strategy_of(calculus)
        known = {**strategy.rules, **strategy.other_names, **lemmas}
        if unknown := [name for name in cites if name not in known and not name.startswith(LEMMA)]:
            raise InputError(f"there is no rule {unknown[0]}. The rules are {', '.join(strategy.rules)}.")
        rules = tuple(dict.fromkeys(known[name] for name in cites if name in known))
        return Repertoire(strategy, rules, frozenset(cites), namesakes)

    def permits(self, step: Step) -> bool:
        """Citing B1 does not allow B at another shape."""
        return self.cited is None or step.rule.name in self.cited or self.strategy.shown_name(step) in self.cited

    def single_steps(self, graph: Graph, everything: bool = True) -> Iterator[Move]:
        """Without `everything`, the moves that shrinking would make, and the costly ones, are left out."""
        strategy = self.strategy
        for rule in self.rules:
            if not everything and rule in strategy.shrinking + strategy.costly:
                continue
            for backward in (False, True):
                if rule.name.startswith(LEMMA):
                    yield from find_lemma(graph, rule, backward, self.namesakes)
                elif not (backward and self.cited is None and starts_from_a_wire(rule, backward)):
                    moves = strategy.find(graph, rule, backward)
                    yield from (move for move in moves if strategy.is_affordable(graph, move, everything))

    def actions(self, graph: Graph, everything: bool) -> Iterator[Action]:
        for move in self.single_steps(graph, everything):
            yield partial(_make, move)
        yield from self.strategy.combinations(graph, self.rules)


def _make(move: Move, derivation: Derivation) -> None:
    derivation.apply(*move)
