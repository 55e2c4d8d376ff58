"""Replays the certificate of a family. It works out every goal itself, and searches for nothing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from ..calculi import theory_of
from ..exact.expr import brief
from ..kernel import checker
from ..kernel import records as ordinary
from ..kernel.checker import Checked, InvalidCertificate, blaming
from ..kernel.claim import PROVED, Claim, verdict_of
from ..kernel.lemma import lemma_rule
from ..kernel.untrusted import Json, Rejected, fields, list_of, require, typed
from . import records
from .claim import FamilyClaim, Statement
from .meaningful import require_meaningful, require_well_shaped
from .records import FAMILY
from .substitution import rewrite

ORDINARY, COUNTEREXAMPLE, LEMMA = "ordinary", "counterexample", "lemma"
_PROOF_KEYS = "name verdict claim proof"


@dataclass
class Proof:
    """A goal, the step that was taken on it, and the proofs of what that left. A leaf has an ordinary replay."""

    goal: Statement
    step: Json = field(default_factory=dict)
    parts: list[Proof] = field(default_factory=list)
    checked: Checked | None = None

    def walk(self) -> Iterator[Proof]:
        waiting = [self]
        while waiting:
            yield (proof := waiting.pop())
            waiting += reversed(proof.parts)


@dataclass(frozen=True)
class CheckedFamily:
    """A valid certificate, replayed. Its claim is an ordinary one if that only uses a family as a lemma."""

    claim: Statement
    verdict: str
    proof: Proof
    lemmas: tuple[CheckedFamily, ...] = ()
    method = FAMILY

    @property
    def leaves(self) -> list[Checked]:
        """The ordinary replays that it rests on, those of its lemmas included."""
        return [part.checked for each in (*self.lemmas, self) for part in each.proof.walk() if part.checked]


def check(certificate: object) -> Checked | CheckedFamily:
    """Any certificate. Raises InvalidCertificate; or Undecided, if a limit is passed or a range cannot be shown."""
    if not isinstance(certificate, dict) or certificate.get("method") != FAMILY:
        return checker.check(certificate, theory_of)
    with blaming("the file"):
        file = fields(
            ordinary.require_known_format(certificate), f"format version digest method {_PROOF_KEYS}", "lemmas"
        )
        proofs = [fields(proof, _PROOF_KEYS) for proof in typed(file.get("lemmas", []), list)]
    lemmas: dict[str, CheckedFamily] = {}
    for proof in proofs:
        with blaming(f"lemma {brief(proof['name'])}"):
            lemma = _check_proof(proof, lemmas)
            require((lemma.claim.relation, lemma.verdict) == ("=", PROVED), "it is not a proved equation")
            require(lemmas.setdefault(lemma.claim.name, lemma) is lemma, "two lemmas have this name")
    checked = _check_proof(file, lemmas)
    with blaming("the digest"):
        ordinary.require_unedited(file)
    return replace(checked, lemmas=tuple(lemmas.values()))


def _check_proof(written: Json, lemmas: Mapping[str, CheckedFamily]) -> CheckedFamily:
    with blaming("the claim"):
        claim = records.read_claim(typed(written["name"], str), written["claim"])
        steps = list_of(written["proof"], dict)
        differ = len(steps) == 1 and steps[0].get("method") == COUNTEREXAMPLE
        if isinstance(claim, FamilyClaim):
            # A counterexample has its own ranges checked, and says nothing of those at other sizes.
            (require_well_shaped if differ else require_meaningful)(claim)
    # `!=` is decided by deciding `=`.
    root = Proof(replace(claim, relation="=") if claim.relation == "!=" else claim)
    waiting, proved = [root], {name: lemma.claim for name, lemma in lemmas.items()}
    for position, step in enumerate(steps, 1):
        try:
            with blaming(brief(step.get("method"))):
                require(waiting, "no goal is left for this step")
                proof = waiting.pop()
                proof.step = step
                if differ or step.get("method") == ORDINARY:
                    proof.checked = _check_leaf(proof.goal, step, differ, lemmas)
                else:
                    proof.parts = list(map(Proof, reduced(proof.goal, step, proved)))
                waiting += reversed(proof.parts)
        except InvalidCertificate as error:
            raise InvalidCertificate(error.reason, position) from None
    with blaming("the proof"):
        if waiting:
            raise Rejected(f"it leaves out {len(waiting)} of its goals, such as {brief(waiting[-1].goal, 200)}")
        verdict = verdict_of(claim.relation, sides_differ=differ)
        require(written["verdict"] == verdict, f"it shows that the claim is {verdict}")
    return CheckedFamily(claim, verdict, root)


def reduced(goal: Statement, step: Json, lemmas: Mapping[str, Statement] | None = None) -> list[FamilyClaim]:
    """What the step leaves to prove. `lemmas` are proved equations."""
    from .methods import METHODS  # an ordinary certificate is checked sooner without them

    method = typed(step.get("method"), str)
    if method not in (*METHODS, LEMMA) or not isinstance(goal, FamilyClaim):
        raise Rejected("there is no such method for this goal")
    return rewrite(goal, step, lemmas or {}) if method == LEMMA else METHODS[method](goal, step)


def _instance(claim: Statement, at: object) -> Claim:
    instance = claim.instance(records.read_values(at, claim)) if isinstance(claim, FamilyClaim) else claim
    if instance is None:
        raise Rejected("these values are outside the domain")
    return instance


def lemma_instance(lemma: Statement, at: Json) -> Claim:
    """It is named after the lemma and the values."""
    values = ", ".join(f"{name} = {value}" for name, value in sorted(at.items()))
    return replace(_instance(lemma, at), name=f"{lemma.name} at {values}")


def _check_leaf(goal: Statement, step: Json, differ: bool, lemmas: Mapping[str, CheckedFamily]) -> Checked:
    """An ordinary certificate: for the one instance of the goal, or for the instance that refutes it."""
    fields(step, "method at certificate" if differ else "method certificate", "using")
    claim = _instance(goal, step["at"] if differ else {})
    rules = {}
    for use in (fields(use, "lemma at") for use in typed(step.get("using", []), list)):
        require(typed(use["lemma"], str) in lemmas, f"no lemma above is named {brief(use['lemma'])}")
        instance = lemma_instance(lemmas[use["lemma"]].claim, typed(use["at"], dict))
        require(instance.for_rewriting().calculus is claim.for_rewriting().calculus, "a lemma is of another calculus")
        rule = lemma_rule(instance, FAMILY)
        rules[rule.name] = rule
    # The lemmas hold only in the claim's own calculus, and the certificate may hold proofs in others.
    own = theory_of(claim.calculus)
    extended = own._replace(rules={**own.rules, **rules})
    checked = checker.check(
        step["certificate"], lambda other: extended if other is claim.calculus else theory_of(other)
    )
    ours, theirs = (ordinary.claim_record(replace(each, cites=())) for each in (claim, checked.claim))
    require(ours == theirs, f"its certificate is about another claim than {brief(goal, 200)}")
    require(checked.verdict == verdict_of(claim.relation, differ), f"its certificate says {checked.verdict}")
    return checked
