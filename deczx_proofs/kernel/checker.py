"""Replays a certificate. It believes nothing in the file, and searches for nothing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..diagram.graph import Graph
from ..diagram.ranges import require_parameters_in_range
from ..exact.domain import Point
from ..exact.errors import InputError, TooLarge
from ..exact.expr import brief
from ..exact.field import Field
from ..exact.limits import MAX_EDGES
from ..exact.number import ONE
from ..exact.ranges import require_assumptions_defined
from . import ending as endings
from . import records
from .claim import Claim
from .forms import Rule
from .lemma import lemma_rule
from .records import DIRECTIONS, SIDES, Json, NumberReader, Rejected, fields, require, typed
from .rewrite import RuleError, Step, apply, repeat
from .rules import RULES

_PROOF_KEYS = "name verdict claim steps ending closing obligations"
_FAULTS = (ValueError, ArithmeticError, LookupError, TypeError, AttributeError)


class InvalidCertificate(ValueError):
    """`step` counts from 1, and is None when the fault lies outside the steps."""

    def __init__(self, reason: str, step: int | None = None) -> None:
        super().__init__(reason, step)
        self.reason, self.step = reason, step

    def __str__(self) -> str:
        return self.reason if self.step is None else f"step {self.step}: {self.reason}"


@dataclass(frozen=True)
class Checked:
    """A valid certificate, replayed. Pairs are (left, right)."""

    claim: Claim
    verdict: str
    point: Point
    numbers: Field
    steps: tuple[list[Step], list[Step]]
    final: tuple[Graph, Graph]
    ending: Json
    closing: str
    lemmas: tuple[Checked, ...] = ()

    def start(self, side: int) -> Graph:
        return Graph.of((self.claim.lhs, self.claim.rhs)[side], self.numbers)

    def frames(self, side: int) -> Iterator[tuple[Step, Graph]]:
        """Each step of one side with the graph after it. It is one graph, changed in place: copy it to keep it."""
        graph = self.start(side)
        for step in self.steps[side]:
            yield repeat(graph, step), graph


def check(certificate: Any) -> Checked:
    """Raises InvalidCertificate; or Undecided, if a limit is passed or the solver gives no answer about a range."""
    with blaming("the file"):
        records.require_known_format(certificate)
        fields(certificate, f"format version {_PROOF_KEYS} digest", "lemmas")
        proofs = [fields(proof, _PROOF_KEYS) for proof in typed(certificate.get("lemmas", []), list)]
    rules = dict(RULES)
    lemmas = []
    for proof in proofs:
        with blaming(f"lemma {brief(proof['name'])}"):
            lemmas.append(_check_proof(proof, rules, ()))
            require((lemmas[-1].claim.relation, lemmas[-1].verdict) == ("=", "proved"), "it is not a proved equation")
            rule = lemma_rule(lemmas[-1].claim)
            require(rules.setdefault(rule.name, rule) is rule, "two lemmas have this name")
    checked = _check_proof(certificate, rules, tuple(lemmas))
    with blaming("the digest"):
        records.require_unedited(certificate)
    return checked


def _reason(error: Exception) -> str:
    if isinstance(error, Rejected | RuleError | InputError | InvalidCertificate | ArithmeticError):
        return str(error)
    return f"malformed ({brief(error, 120)})"


@contextmanager
def blaming(part: str) -> Iterator[None]:
    try:
        yield
    except _FAULTS as error:
        raise InvalidCertificate(f"{part}: {_reason(error)}") from None


def require_meaningful(claim: Claim) -> None:
    """Every expression written in the claim is defined, and in range, on all of its domain."""
    require_assumptions_defined(claim.domain)
    require_parameters_in_range(claim.lhs, claim.domain)
    require_parameters_in_range(claim.rhs, claim.domain)


def _check_proof(proof: Json, rules: Mapping[str, Rule], lemmas: tuple[Checked, ...]) -> Checked:
    with blaming("the claim"):
        claim = records.read_claim(typed(proof["name"], str), proof["claim"])
        require_meaningful(claim)
    with blaming("the closing step"):
        ending, closing = typed(proof["ending"], dict), fields(proof["closing"], "argument point")
        require(ending.get("kind") in (endings.ISOMORPHISM, endings.ENTRIES), "the ending is of no known kind")
        point = records.read_point(closing["point"], claim.domain)
        numbers = endings.numbers_for(ending["kind"], point, claim.domain)
        graphs = Graph.of(claim.lhs, numbers), Graph.of(claim.rhs, numbers)
    with blaming("the steps"):
        written = typed(proof["steps"], list)
    steps = _replay(written, graphs, rules, numbers)
    with blaming("the ending"):
        finish = endings.check_sameness if ending["kind"] == endings.ISOMORPHISM else endings.check_difference
        verdict, argument = finish(claim, *graphs, ending, numbers)
    with blaming("the verdict"):
        require(proof["verdict"] == verdict, f"the derivation shows that the claim is {verdict}")
        require(closing["argument"] == argument, f"the closing argument that applies is `{argument}`")
    with blaming("the obligations"):
        expected = records.obligation_records(step.rule for side in steps for step in side)
        require(proof["obligations"] == expected, "they are not those of the rules that the steps use")
    return Checked(claim, verdict, point, numbers, steps, graphs, ending, argument, lemmas)


def _replay(
    written: list[Any], graphs: tuple[Graph, Graph], rules: Mapping[str, Rule], numbers: Field
) -> tuple[list[Step], list[Step]]:
    steps: tuple[list[Step], list[Step]] = [], []
    reader = NumberReader(numbers)
    growth = 0
    for position, record in enumerate(written, 1):
        try:
            fields(record, "side rule direction match parameters soundness", "scalar")
            require(record["side"] in SIDES, "the side is left or right")
            side = SIDES.index(record["side"])
            steps[side].append(_replay_step(record, graphs[side], rules, reader))
        except _FAULTS as error:
            raise InvalidCertificate(_reason(error), position) from None
        growth += steps[side][-1].new_edges
        if growth > 2 * MAX_EDGES:
            raise TooLarge(f"the steps add more than {2 * MAX_EDGES:,} edges")
    return steps


def _replay_step(record: Json, graph: Graph, rules: Mapping[str, Rule], reader: NumberReader) -> Step:
    rule = rules.get(record["rule"])
    if rule is None:
        raise Rejected(f"there is no rule {brief(record['rule'])}")
    require(record["direction"] in DIRECTIONS, "the direction is forward or backward")
    backward = record["direction"] == DIRECTIONS[1]
    match, given = records.read_match(record["match"]), reader.parameters(record["parameters"], graph)
    try:
        step = apply(graph, rule, match, backward, given)
    except RuleError as error:
        raise Rejected(f"{rule.name} does not apply: {error}") from None
    require(len(given) == len(rule.parameters), "a parameter of the rule is not recorded")
    require(len(match.legs) == len(rule.bundles), "a bundle of legs is not recorded")
    require(record["soundness"] == records.soundness_record(rule, backward), "these are not the rule's side conditions")
    if "scalar" not in record:
        require(step.scalar == ONE, "the step's scalar is not recorded")
    elif record["scalar"] is not None:
        require(step.scalar == reader.read(typed(record["scalar"], str)), "the step's scalar is misstated")
    return step
