"""Writes derivations down as certificates. The verdict is the one that the kernel gives the ending."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence

from ..diagram.matrix import entry
from ..exact.domain import Point
from ..exact.field import Field
from ..exact.number import ONE, Number
from ..exact.spelling import spell
from ..kernel import ending as endings
from ..kernel import records
from ..kernel.claim import Claim
from ..kernel.lemma import LEMMA
from ..kernel.records import SIDES, Json
from .derivation import Derivation
from .search import Meeting

_NOT_IN_A_LEMMA = ("format", "version", "lemmas", "digest")


def factor_between(left: Number, right: Number) -> Number:
    return ONE if right.is_zero else left / right


def of_sameness(claim: Claim, met: Meeting, point: Point, numbers: Field, lemmas: Mapping[str, Json] = {}) -> Json:
    left, right = met.left.graph, met.right.graph
    ending: Json = {"kind": endings.ISOMORPHISM, "mapping": sorted(map(list, met.mapping.items()))}
    if claim.relation == "~":
        ending["factor"] = spell(factor_between(left.scalar, right.scalar))
    verdict, argument = endings.check_sameness(claim, left, right, ending, numbers)
    return _certificate(claim, verdict, (met.left, met.right), ending, argument, point, lemmas)


def of_difference(
    claim: Claim, sides: Sequence[Derivation], entries: list[list[int]], point: Point, numbers: Field
) -> Json:
    listed = []
    for bits in entries:
        text, inputs = "".join(map(str, bits)), claim.lhs.inputs
        values = {name: spell(entry(side.graph, bits)) for name, side in zip(SIDES, sides, strict=True)}
        listed.append({"inputs": text[:inputs], "outputs": text[inputs:], **values})
    ending = {"kind": endings.ENTRIES, "entries": listed}
    verdict, argument = endings.check_difference(claim, sides[0].graph, sides[1].graph, ending, numbers)
    return _certificate(claim, verdict, sides, ending, argument, point, {})


def _certificate(
    claim: Claim,
    verdict: str,
    sides: Sequence[Derivation],
    ending: Json,
    argument: str,
    point: Point,
    lemmas: Mapping[str, Json],
) -> Json:
    used = {step.rule for side in sides for step in side.steps}
    certificate: Json = {
        "format": records.FORMAT,
        "version": records.VERSION,
        "name": claim.name,
        "verdict": verdict,
        "claim": records.claim_record(claim),
        "steps": [
            records.step_record(name, step) for name, side in zip(SIDES, sides, strict=True) for step in side.steps
        ],
        "ending": ending,
        "closing": {"argument": argument, "point": records.point_record(point)},
        "obligations": records.obligation_records(used),
    }
    embedded: dict[str, Json] = {}
    for name in sorted(rule.name.removeprefix(LEMMA) for rule in used if rule.name.startswith(LEMMA)):
        for proof in (*lemmas[name].get("lemmas", ()), lemmas[name]):
            embedded.setdefault(proof["name"], {k: v for k, v in proof.items() if k not in _NOT_IN_A_LEMMA})
    if embedded:
        certificate["lemmas"] = list(embedded.values())
    certificate["digest"] = records.digest(certificate)
    return certificate


def dumps(certificate: Json) -> str:
    """One line for each step, so that files can be read and compared."""
    encode = json.JSONEncoder(check_circular=False).encode
    lines = []
    for key, value in certificate.items():
        if key in ("steps", "obligations", "lemmas") and value:
            text = "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        elif key == "claim":
            text = "{\n  " + ",\n  ".join(f"{encode(name)}: {encode(part)}" for name, part in value.items()) + "\n }"
        else:
            text = encode(value)
        lines.append(f" {encode(key)}: {text}")
    return "{\n" + ",\n".join(lines) + "\n}\n"
