"""Writes derivations down as certificates. The verdict is the one that the kernel gives the ending."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence

from ..calculi import theory_of
from ..diagram.diagram import Diagram
from ..exact.domain import Point
from ..exact.errors import InputError
from ..exact.expr import Expr
from ..exact.field import Field
from ..exact.number import ONE, Number
from ..exact.spelling import spell
from ..kernel import ending as endings
from ..kernel import records
from ..kernel.claim import Claim, verdict_of
from ..kernel.lemma import LEMMA
from ..kernel.records import SIDES
from ..kernel.theory import Entry
from ..kernel.untrusted import Json, Rejected
from .derivation import Derivation
from .search import Meeting

_NOT_IN_A_LEMMA = ("format", "version", "lemmas", "digest")


def factor_between(left: Number, right: Number) -> Number:
    return ONE if right.is_zero or left == right else left / right


def of_sameness(claim: Claim, met: Meeting, point: Point, numbers: Field, lemmas: Mapping[str, Json] = {}) -> Json:
    left, right = met.left.graph, met.right.graph
    ending: Json = {"kind": endings.ISOMORPHISM, "mapping": sorted(map(list, met.mapping.items()))}
    if claim.relation == "~":
        ending["factor"] = spell(factor_between(left.scalar, right.scalar))
    try:
        verdict, argument = endings.check_sameness(claim, left, right, ending, numbers)
    except InputError as factor_is_unfit:
        ending["vanish_together"] = True
        try:
            verdict, argument = endings.check_sameness(claim, left, right, ending, numbers)
        except (InputError, Rejected):
            raise factor_is_unfit from None
    closing = records.closing_record(argument, point, claim.domain)
    return _certificate(claim, verdict, (met.left, met.right), ending, closing, lemmas)


def of_difference(
    claim: Claim,
    sides: Sequence[Derivation],
    entries: Sequence[Entry],
    point: Point,
    angles: Mapping[str, Expr] | None = None,
    context: tuple[Diagram, Diagram] | None = None,
) -> Json:
    """With a context, the derivations start from `claim.for_rewriting().within(*context)`."""
    left, right = (side.graph for side in sides)
    ending = {"kind": endings.ENTRIES, "entries": entry_records(entries, len(left.inputs))}
    verdict, argument = endings.check_difference(claim, left, right, ending, theory_of(claim.calculus))
    closing = records.closing_record(argument, point, claim.domain, angles)
    return _certificate(claim, verdict, sides, ending, closing, {}, context)


def entry_records(entries: Sequence[Entry], inputs: int) -> list[Json]:
    return [
        {"inputs": e.states[:inputs], "outputs": e.states[inputs:], "left": e.left, "right": e.right} for e in entries
    ]


def of_evaluation(claim: Claim, ending: Json) -> Json:
    verdict = verdict_of(claim.relation, sides_differ=ending["kind"] == endings.ENTRIES)
    proof = {"name": claim.name, "verdict": verdict, "method": records.EVALUATION, "claim": records.claim_record(claim)}
    return records.sealed(proof | {"steps": [], "obligations": [], "ending": ending})


def _certificate(
    claim: Claim,
    verdict: str,
    sides: Sequence[Derivation],
    ending: Json,
    closing: Json,
    lemmas: Mapping[str, Json],
    context: tuple[Diagram, Diagram] | None = None,
) -> Json:
    used = {step.rule for side in sides for step in side.steps}
    certificate: Json = {
        "name": claim.name,
        "verdict": verdict,
        "claim": records.claim_record(claim),
        **({"context": records.context_record(*context)} if context else {}),
        "steps": [
            records.step_record(name, step) for name, side in zip(SIDES, sides, strict=True) for step in side.steps
        ],
        "ending": ending,
        "closing": closing,
        "obligations": records.obligation_records(used, theory_of(claim.calculus).proofs),
    }
    embedded: dict[str, Json] = {}
    for name in sorted(rule.name.removeprefix(LEMMA) for rule in used if rule.name.startswith(LEMMA)):
        for proof in (*lemmas[name].get("lemmas", ()), lemmas[name]):
            embedded.setdefault(proof["name"], {k: v for k, v in proof.items() if k not in _NOT_IN_A_LEMMA})
    if embedded:
        certificate["lemmas"] = list(embedded.values())
    return records.sealed(certificate)


def dumps(certificate: Json) -> str:
    """One line for each step, so that files can be read and compared."""
    encode = json.JSONEncoder(check_circular=False).encode
    lines = []
    for key, value in certificate.items():
        if key in ("steps", "obligations", "lemmas", "proof") and value:
            text = "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        elif key == "claim":
            text = "{\n  " + ",\n  ".join(f"{encode(name)}: {encode(part)}" for name, part in value.items()) + "\n }"
        else:
            text = encode(value)
        lines.append(f" {encode(key)}: {text}")
    return "{\n" + ",\n".join(lines) + "\n}\n"
