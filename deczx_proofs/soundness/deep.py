"""`check --deep`: takes nothing from the table of proved rules, and evaluates the steps that are small enough."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..diagram.table import GENERATORS
from ..exact.errors import SpecialPoint, Undecided
from ..exact.field import Field
from ..exact.number import Number
from ..kernel.checker import Checked, InvalidCertificate
from ..kernel.forms import Rule
from ..kernel.instance import instance
from ..kernel.lemma import LEMMA
from ..kernel.rewrite import Step
from ..verdicts import PROVED, REFUTED
from .prove import GRAPH_FORMULA, TIMEOUT, prove_graph_formula, prove_rule
from .report import RuleReport
from .shapes import open_nodes

# What "small enough" means. These are counts, not times, so that every machine gives the same report.
_MAX_WIRES, _MAX_STATES = 8, 1 << 10
_MAX_SPIDERS, _MAX_BASES = 48, 24  # of a whole diagram
_MAX_FAMILY = 64  # of a rule's side

WHOLE, LOCAL, SKIPPED = "whole", "local", "skipped"
Matrix = list[list[Number]]

_proved: dict[Rule | None, RuleReport] = {}  # for this process only; None is the graph formula


@dataclass(frozen=True)
class DeepReport:
    """The rules that were proved again, and what became of the steps, those of lemmas included.

    Of the `evaluated` steps, `evaluated_locally` were compared as the rule's two sides at the step's own sizes and
    parameters, since the whole diagram was too large. The others were compared as whole diagrams.
    """

    rules: list[str]
    obligations: int
    evaluated: int
    evaluated_locally: int
    not_evaluated: int

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def __str__(self) -> str:
        parts = [
            f"obligations solved again: {self.obligations}",
            f"steps evaluated: {self.evaluated} of {self.evaluated + self.not_evaluated}",
        ]
        parts += [f"only around their match: {self.evaluated_locally}"] * bool(self.evaluated_locally)
        return "; ".join(parts + [f"too large to evaluate: {self.not_evaluated}"] * bool(self.not_evaluated))


def audit(checked: Checked, timeout: float = TIMEOUT) -> DeepReport:
    """Raises InvalidCertificate if a rule or a step is wrong, and Undecided if a rule is not proved."""
    proofs = [*checked.lemmas, checked]
    used = {step.rule for proof in proofs for side in proof.steps for step in side}
    rules = sorted((rule for rule in used if not rule.name.startswith(LEMMA)), key=lambda rule: rule.name)
    reports = [_prove_again(rule, timeout) for rule in (*rules, None)]
    counts: Counter[str] = Counter()
    for proof in proofs:
        counts.update(_evaluate_steps(proof, "" if proof is checked else f" of lemma {proof.claim.name}"))
    if open_question := next((report for report in reports if report.verdict != PROVED), None):
        raise Undecided(f"{_called(open_question)} was not proved again: {open_question.reason}")
    obligations = sum(len(report.obligations) for report in reports)
    names = [rule.name for rule in rules]
    return DeepReport(names, obligations, counts[WHOLE] + counts[LOCAL], counts[LOCAL], counts[SKIPPED])


def _called(report: RuleReport) -> str:
    return f"the {GRAPH_FORMULA}" if report.name == GRAPH_FORMULA else f"rule {report.name}"


def _prove_again(rule: Rule | None, timeout: float) -> RuleReport:
    report = _proved.get(rule) or (prove_rule(rule, timeout) if rule else prove_graph_formula(timeout))
    if report.verdict == REFUTED:
        raise InvalidCertificate(f"{_called(report)} is not sound: {report.reason}")
    if report.verdict == PROVED:
        _proved[rule] = report
    return report


def _evaluate_steps(proof: Checked, owner: str) -> Iterator[str]:
    for side, called in enumerate(("left", "right")):
        before = _matrix_if_small(proof.start(side)) if proof.steps[side] else None
        for position, (step, graph) in enumerate(proof.frames(side), 1):
            after = _matrix_if_small(graph)
            extent, equal = WHOLE, _equal(before, after)
            if equal is None:
                extent, equal = LOCAL, _equal(*_local_sides(step))
            if equal is False:
                place = f"step {position} on the {called} side{owner}"
                raise InvalidCertificate(f"{place}: this use of {step.rule.name} changes the matrix")
            yield extent if equal else SKIPPED
            before = after


def _equal(first: Matrix | None, second: Matrix | None) -> bool | None:
    try:
        return None if first is None or second is None else first == second
    except (Undecided, SpecialPoint):
        return None


def _matrix_if_small(graph: Graph) -> Matrix | None:
    if len(graph.inputs) + len(graph.outputs) > _MAX_WIRES or len(graph.colour) > _MAX_SPIDERS:
        return None
    # Rational numbers add cheaply. Sums of many different roots or polynomials do not.
    awkward = {
        base
        for value in graph.value.values()
        for base, exponent in value.powers.items()
        if base.frame or exponent % value.denominator
    }
    return _matrix(graph) if len(awkward) <= _MAX_BASES else None


def _matrix(graph: Graph) -> Matrix | None:
    try:
        return matrix(graph, _MAX_STATES)
    except (Undecided, SpecialPoint):
        return None


def _local_sides(step: Step) -> tuple[Matrix | None, Matrix | None]:
    """The rule's two sides at this step's sizes and parameters. One further leg stands for an open spider's context."""
    rule, opened = step.rule, open_nodes(step.rule)
    wires = sum(step.sizes[form.over] if form.over else 1 for forms in (rule.bundles, opened) for form in forms)
    if wires > _MAX_WIRES or max(step.sizes.values(), default=0) > _MAX_FAMILY:
        return None, None
    members = {node: step.sizes[node.over] if node.over else 1 for node in opened}
    legs = {node.name: [1] * count for node, count in members.items()}
    kept = {node.name: [Field().evaluate(GENERATORS[node.colour].default)] * count for node, count in members.items()}
    left, right, *_ = instance(rule, step.sizes, step.parameters, legs, kept, step.match.rows)
    return _matrix(left), _matrix(right)
