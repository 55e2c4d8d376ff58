"""`check --deep`: takes nothing from the table of proved rules, and evaluates the steps that are small enough."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..diagram.table import GENERATORS, Calculus
from ..exact.angles import Angle
from ..exact.errors import SpecialPoint, Undecided
from ..exact.sorts import spelled
from ..kernel.checker import Checked, InvalidCertificate
from ..kernel.forms import Rule
from ..kernel.lemma import LEMMA
from ..kernel.rewrite import Step
from ..verdicts import PROVED, REFUTED
from .prove import FORMULAS, TIMEOUT, prove_graph_formula, prove_rule
from .report import RuleReport
from .semantics import PURE
from .states import mean_the_same
from .window import catch_up, changed_vertices, windows

# What "small enough" means. These are counts, not times, so that every machine gives the same report.
_MAX_WIRES, _MAX_MIXED_WIRES = 8, 6  # a pure map is evaluated apart from its conjugate, and so is like a matrix
_MAX_STATES, _MAX_SYMBOLIC_ANGLES = 1 << 10, 8
_MAX_SPIDERS, _MAX_BASES = 48, 24  # of a whole diagram
_MAX_WINDOW = 256  # vertices

WHOLE, LOCAL, SKIPPED = "whole", "local", "skipped"

_proved: dict[Rule | Calculus, RuleReport] = {}  # for this process only; a calculus stands for its graph formula


@dataclass(frozen=True)
class DeepReport:
    """The rules that were proved again, and what became of the steps, those of lemmas included.

    Of the `evaluated` steps, `evaluated_locally` were compared only on the part of the diagram that they match or
    change, since the whole was too large. The others were compared as whole diagrams. A derivation with arrows has no
    steps to evaluate, and is compared at some `instances` of its goal.
    """

    rules: list[str]
    obligations: int
    evaluated: int
    evaluated_locally: int
    not_evaluated: int
    instances: int | None = None

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}

    def __str__(self) -> str:
        parts = [
            f"obligations solved again: {self.obligations}",
            f"steps evaluated: {self.evaluated} of {self.evaluated + self.not_evaluated}",
        ]
        if self.instances is not None:
            parts = parts if self.obligations else []
            parts.append(f"laws of arrows proved again; instances evaluated: {self.instances}")
        parts += [f"only around their match: {self.evaluated_locally}"] * bool(self.evaluated_locally)
        return "; ".join(parts + [f"too large to evaluate: {self.not_evaluated}"] * bool(self.not_evaluated))


def audit(checked: Checked, timeout: float = TIMEOUT) -> DeepReport:
    """Raises InvalidCertificate if a rule or a step is wrong, and Undecided if a rule is not proved."""
    proofs = [*checked.lemmas, checked]
    used = {step.rule for proof in proofs for side in proof.steps for step in side}
    rules = sorted((rule for rule in used if not rule.name.startswith(LEMMA)), key=lambda rule: rule.name)
    reports = [*(_prove_again(rule, timeout) for rule in rules), _prove_again(checked.rewritten.calculus, timeout)]
    counts: Counter[str] = Counter()
    for proof in proofs:
        counts.update(_evaluate_steps(proof, "" if proof is checked else f" of lemma {proof.claim.name}"))
    if open_question := next((report for report in reports if report.verdict != PROVED), None):
        raise Undecided(f"{_called(open_question)} was not proved again: {open_question.reason}")
    obligations = sum(len(report.obligations) for report in reports)
    names = [rule.name for rule in rules]
    return DeepReport(names, obligations, counts[WHOLE] + counts[LOCAL], counts[LOCAL], counts[SKIPPED])


def together(reports: list[DeepReport]) -> DeepReport:
    """Of the derivations that one family rests on. A rule that several use is proved again only once."""
    rules = sorted({name for report in reports for name in report.rules})
    solved = {report.name: report for rule, report in _proved.items() if rule is None or rule.name in rules}
    return DeepReport(
        rules,
        sum(len(report.obligations) for report in solved.values()),
        sum(report.evaluated for report in reports),
        sum(report.evaluated_locally for report in reports),
        sum(report.not_evaluated for report in reports),
    )


def _called(report: RuleReport) -> str:
    return f"the {report.name}" if report.name in FORMULAS.values() else f"rule {report.name}"


def _prove_again(rule: Rule | Calculus, timeout: float) -> RuleReport:
    if rule in _proved:
        return _proved[rule]
    report = prove_rule(rule, timeout) if isinstance(rule, Rule) else prove_graph_formula(timeout, calculus=rule)
    if report.verdict == REFUTED:
        raise InvalidCertificate(f"{_called(report)} is not sound: {report.reason}")
    if report.verdict == PROVED:
        _proved[rule] = report
    return report


def _evaluate_steps(proof: Checked, owner: str) -> Iterator[str]:
    """`before` follows the graph that the kernel rewrites, one step behind."""
    seen: dict[object, bool | None] = {}
    for side, called in enumerate(("left", "right")):
        if not proof.steps[side]:
            continue
        before = proof.start(side)
        for position, (step, after) in enumerate(proof.frames(side), 1):
            changed = changed_vertices(before, after)
            extent, equal = WHOLE, _equal(before, after) if _is_small(before) and _is_small(after) else None
            if equal is None and len(changed | (matched := _matched(step))) <= _MAX_WINDOW:
                extent, equal = LOCAL, _equal_windows(*windows(before, after, changed, matched), seen)
            if equal is False or (before.inputs, before.outputs) != (after.inputs, after.outputs):
                place = f"step {position} on the {called} side{owner}"
                meaning = "matrix" if after.calculus is Calculus.DECOHERED else "map"
                raise InvalidCertificate(f"{place}: this use of {step.rule.name} changes the {meaning}")
            yield extent if equal else SKIPPED
            catch_up(before, after, changed)


def _matched(step: Step) -> set[int]:
    return {vertex for name in step.match.spiders for vertex in step.match.members(name)}


def _equal_windows(before: Graph, after: Graph, seen: dict[object, bool | None]) -> bool | None:
    """A circuit makes the same few windows again and again."""
    if before.calculus is Calculus.DECOHERED:
        return _equal(before, after)
    key = tuple(
        (graph.outputs, *graph.colour.items(), *map(spelled, (graph.scalar, *graph.value.values())), *graph.edges())
        for graph in (before, after)
    )
    if key not in seen:
        seen[key] = _equal(before, after)
    return seen[key]


def _is_small(graph: Graph) -> bool:
    if len(graph.colour) > _MAX_SPIDERS:
        return False
    # Rational numbers add cheaply. Sums of many different roots or polynomials do not.
    awkward = {
        base
        for value in graph.value.values()
        if not isinstance(value, Angle)
        for base, exponent in value.powers.items()
        if base.frame or exponent % value.denominator
    }
    return len(awkward) <= _MAX_BASES


def _is_well_formed(graph: Graph) -> bool:
    degrees = {vertex: GENERATORS[colour].legs for vertex, colour in graph.colour.items()}
    degrees |= dict.fromkeys(graph.boundary, 1)
    return degrees.keys() == graph.links.keys() and all(d in (None, graph.degree(v)) for v, d in degrees.items())


def _equal(before: Graph, after: Graph) -> bool | None:
    """None if they are too large to tell."""
    if len(before.boundary) != len(after.boundary) or not _is_well_formed(after):
        return False
    symbolic = [v for v in before.value.values() if isinstance(v, Angle) and v.half_turns is None]
    is_mixed = before.calculus is Calculus.DISCARD and not {*before.colour.values(), *after.colour.values()} <= {*PURE}
    if len(before.boundary) > (_MAX_MIXED_WIRES if is_mixed else _MAX_WIRES) or len(symbolic) > _MAX_SYMBOLIC_ANGLES:
        return None
    try:
        if before.calculus is Calculus.DECOHERED:
            return matrix(before, _MAX_STATES) == matrix(after, _MAX_STATES)
        return mean_the_same(before, after)
    except (Undecided, SpecialPoint):
        return None
