"""The moves that a search may make: all the built-in ones, or only those that an author cites."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from ..calculi.citations import citable, rules_cited
from ..calculi.decohered import BIALGEBRA_NAMES
from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.sorts import Value
from ..kernel.claim import Claim
from ..kernel.forms import Rule
from ..kernel.lemma import LEMMA, lemma_rule
from ..kernel.records import DERIVATION, read_claim
from ..kernel.rewrite import Step
from ..kernel.untrusted import Json
from ..verdicts import PROVED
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
    def citing(claim: Claim, lemmas: Mapping[str, Json], namesakes: Mapping[str, Value]) -> Repertoire:
        """`lemmas` are certificates. Only a proved equation of the same calculus becomes a rule."""
        calculus, cites = claim.calculus, claim.cites
        strategy = strategy_of(calculus)
        known = citable(calculus)
        names = [name for cite in cites for name in ((cite,) if cite.startswith(LEMMA) else rules_cited(cite, known))]
        shapes = dict.fromkeys(BIALGEBRA_NAMES.values(), "B")
        rules = {**strategy.rules, **{rule.name: rule for rule in _lemma_rules(lemmas, calculus)}}
        allowed = (rules[rule] for name in names if (rule := shapes.get(name, name)) in rules)
        return Repertoire(strategy, tuple(dict.fromkeys(allowed)), frozenset(names), namesakes)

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


def _lemma_rules(lemmas: Mapping[str, Json], calculus: Calculus) -> Iterator[Rule]:
    for name, proof in lemmas.items():
        lemma = read_claim(name, proof["claim"]).for_rewriting()
        is_usable = lemma.calculus is calculus and (lemma.is_decohered or not lemma.shadows_pi)
        if is_usable and (proof["verdict"], lemma.relation) == (PROVED, "="):
            yield lemma_rule(lemma, proof.get("method", DERIVATION))


def _make(move: Move, derivation: Derivation) -> None:
    derivation.apply(*move)
