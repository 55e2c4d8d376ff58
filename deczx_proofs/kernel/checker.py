"""Replays a certificate. It believes nothing in the file, and searches for nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.domain import Point
from ..exact.errors import InputError, SpecialPoint, TooLarge, Undefined
from ..exact.expr import Expr, brief, num
from ..exact.field import Field
from ..exact.limits import MAX_EDGES
from ..exact.number import ONE
from ..verdicts import PROVED
from . import ending as endings
from . import records
from .claim import Claim, require_meaningful, verdict_of
from .forms import Rule
from .lemma import lemma_rule
from .records import DERIVATION, DIRECTIONS, EVALUATION, SIDES, ValueReader
from .rewrite import RuleError, Step, apply, repeat
from .theory import Theory
from .untrusted import Json, Rejected, fields, require, typed

_PROOF_KEYS = "name verdict claim steps ending obligations"
_ENVELOPE = "format version digest"
# What a wrong certificate raises. Anything else is a bug in the checker, and must not be blamed on the file.
_FAULTS = (Rejected, RuleError, InputError, Undefined, SpecialPoint)

Theories = Callable[[Calculus], Theory]


class InvalidCertificate(ValueError):
    """`step` counts from 1, and is None when the fault lies outside the steps."""

    def __init__(self, reason: str, step: int | None = None) -> None:
        super().__init__(reason, step)
        self.reason, self.step = reason, step

    def __str__(self) -> str:
        return self.reason if self.step is None else f"step {self.step}: {self.reason}"


@dataclass(frozen=True)
class Checked:
    """A valid certificate, replayed. Pairs are (left, right). One by evaluation has no steps and no final graphs."""

    claim: Claim
    verdict: str
    method: str
    ending: Json
    rewritten: Claim  # what the steps start from: the claim, or the claim in the context that refutes it
    point: Point = field(default_factory=dict)
    angles: Mapping[str, Expr] = field(default_factory=dict)
    numbers: Field = field(default_factory=Field)
    steps: tuple[list[Step], list[Step]] = ([], [])
    final: tuple[Graph, ...] = ()
    closing: str = ""
    lemmas: tuple[Checked, ...] = ()

    @property
    def entries(self) -> list[Json]:
        """Those at which the sides differ, as the certificate states them."""
        return self.ending.get("entries", [])

    @property
    def at(self) -> dict[str, Expr]:
        """The point, with its angles."""
        return dict(sorted({**{name: num(value) for name, value in self.point.items()}, **self.angles}.items()))

    def start(self, side: int) -> Graph:
        return Graph.of((self.rewritten.lhs, self.rewritten.rhs)[side], self.numbers)

    def frames(self, side: int) -> Iterator[tuple[Step, Graph]]:
        """Each step of one side with the graph after it. It is one graph, changed in place: copy it to keep it."""
        graph = self.start(side)
        for step in self.steps[side]:
            yield repeat(graph, step), graph


def check(certificate: object, theory_of: Theories) -> Checked:
    """Raises InvalidCertificate; or Undecided, if a limit is passed or the solver gives no answer about a range."""
    with blaming("the file"):
        file = records.require_known_format(certificate)
        fields(file, f"{_ENVELOPE} {_keys_of(file)}", "lemmas" if "method" in file else "lemmas context")
        proofs = [fields(proof, _keys_of(proof)) for proof in typed(file.get("lemmas", []), list)]
    lemmas: list[Checked] = []
    rules: dict[str, tuple[Calculus, Rule]] = {}
    for proof in proofs:
        with blaming(f"lemma {brief(proof['name'])}"):
            lemma = _check_proof(proof, theory_of, rules, ())
            require((lemma.claim.relation, lemma.verdict) == ("=", PROVED), "it is not a proved equation")
            rule = lemma_rule(lemma.claim, lemma.method)
            require(rule.name not in rules, "two lemmas have this name")
        rules[rule.name] = lemma.claim.for_rewriting().calculus, rule
        lemmas.append(lemma)
    checked = _check_proof(file, theory_of, rules, tuple(lemmas))
    with blaming("the digest"):
        records.require_unedited(file)
    return checked


def _keys_of(proof: object) -> str:
    return f"{_PROOF_KEYS} {'method' if isinstance(proof, dict) and 'method' in proof else 'closing'}"


@contextmanager
def blaming(part: str) -> Iterator[None]:
    try:
        yield
    except (*_FAULTS, InvalidCertificate) as error:
        raise InvalidCertificate(f"{part}: {error}") from None


def _check_proof(
    proof: Json, theory_of: Theories, proved: Mapping[str, tuple[Calculus, Rule]], lemmas: tuple[Checked, ...]
) -> Checked:
    with blaming("the claim"):
        claim = records.read_claim(typed(proof["name"], str), proof["claim"])
        require_meaningful(claim)
    theory = theory_of(claim.calculus)
    if "method" in proof:
        checked = _check_evaluation(proof, claim, theory)
    else:
        # A lemma holds only in its own calculus: a wire that carries a bit is not one that carries a qubit.
        calculus = claim.for_rewriting().calculus
        usable = {name: rule for name, (home, rule) in proved.items() if home is calculus}
        checked = _check_derivation(proof, claim, theory._replace(rules={**theory.rules, **usable}), lemmas)
    with blaming("the verdict"):
        require(proof["verdict"] == checked.verdict, f"the {checked.method} shows that the claim is {checked.verdict}")
    with blaming("the obligations"):
        expected = records.obligation_records((step.rule for side in checked.steps for step in side), theory.proofs)
        require(proof["obligations"] == expected, "they are not those of the rules that the steps use")
    return checked


def _check_evaluation(proof: Json, claim: Claim, theory: Theory) -> Checked:
    with blaming("the file"):
        require(proof["method"] == EVALUATION, f"the method {brief(proof['method'])} is unknown")
        require(proof["steps"] == [], "an evaluation has no steps and no obligations")
    with blaming("the ending"):
        if theory.require_evaluation is None:
            raise Rejected(f"a {claim.calculus.value} claim is not decided by evaluation")
        ending = typed(proof["ending"], dict)
        theory.require_evaluation(claim, ending)
        differ = ending["kind"] == endings.ENTRIES
        point, angles = records.read_point(ending["point"], claim.domain, claim.angles) if differ else ({}, {})
    return Checked(claim, verdict_of(claim.relation, differ), EVALUATION, ending, claim, point, angles)


def _check_derivation(proof: Json, claim: Claim, theory: Theory, lemmas: tuple[Checked, ...]) -> Checked:
    with blaming("the closing step"):
        ending, closing = typed(proof["ending"], dict), fields(proof["closing"], "argument point", "roots")
        require(ending.get("kind") in (endings.ISOMORPHISM, endings.ENTRIES), "the ending is of no known kind")
        differ = ending["kind"] == endings.ENTRIES
        require(claim.calculus is Calculus.DECOHERED or not claim.shadows_pi, "in a derivation, pi is the constant")
        point, angles = records.read_point(closing["point"], claim.domain, claim.angles if differ else ())
        roots = records.read_free_roots(closing.get("roots", {}), claim)
        require(not (differ and roots), "at a counterexample each root has its own value")
        numbers = endings.numbers_for(ending["kind"], point | roots, claim.domain, angles)
    rewritten = claim.for_rewriting()
    if "context" in proof:
        with blaming("the context"):
            require(differ, "sides that agree in one context may differ in another")
            rewritten = rewritten.within(*records.read_context(proof["context"], rewritten.calculus))
            require_meaningful(rewritten)
    with blaming("the steps"):
        graphs = Graph.of(rewritten.lhs, numbers), Graph.of(rewritten.rhs, numbers)
        written = typed(proof["steps"], list)
    steps = _replay(written, graphs, theory.rules, numbers)
    with blaming("the ending"):
        if differ:
            verdict, argument = endings.check_difference(claim, *graphs, ending, theory)
        else:
            verdict, argument = endings.check_sameness(claim, *graphs, ending, numbers)
    with blaming("the verdict"):
        require(closing["argument"] == argument, f"the closing argument that applies is `{argument}`")
    return Checked(
        claim, verdict, DERIVATION, ending, rewritten, point, angles, numbers, steps, graphs, argument, lemmas
    )


def _replay(
    written: list[object], graphs: tuple[Graph, Graph], rules: Mapping[str, Rule], numbers: Field
) -> tuple[list[Step], list[Step]]:
    steps: tuple[list[Step], list[Step]] = [], []
    reader = ValueReader(numbers)
    growth = 0
    for position, item in enumerate(written, 1):
        try:
            record = fields(item, "side rule direction match parameters soundness", "scalar")
            require(record["side"] in SIDES, "the side is left or right")
            side = SIDES.index(record["side"])
            steps[side].append(_replay_step(record, graphs[side], rules, reader))
        except _FAULTS as error:
            raise InvalidCertificate(str(error), position) from None
        growth += steps[side][-1].new_edges
        if growth > 2 * MAX_EDGES:
            raise TooLarge(f"the steps add more than {2 * MAX_EDGES:,} edges")
    return steps


def _replay_step(record: Json, graph: Graph, rules: Mapping[str, Rule], reader: ValueReader) -> Step:
    rule = rules.get(typed(record["rule"], str))
    if rule is None:
        raise Rejected(f"there is no rule {brief(record['rule'])}")
    require(record["direction"] in DIRECTIONS, "the direction is forward or backward")
    backward = record["direction"] == DIRECTIONS[1]
    match, given = records.read_match(record["match"]), reader.parameters(record["parameters"], rule, graph)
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
        require(step.scalar == reader.number(typed(record["scalar"], str)), "the step's scalar is misstated")
    return step
