"""Checks a certificate that says "by evaluation". It believes nothing in the file, and evaluates again."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..exact.errors import Undecided
from ..exact.expr import brief, num
from ..exact.reading import read_expr
from ..kernel import ending as endings
from ..kernel import records as kernel_records
from ..kernel.checker import blaming
from ..kernel.records import Json, fields, require, typed
from . import records
from .claim import QuantumClaim
from .limits import Budget
from .network import STATES
from .number import Complex
from .records import claim_record
from .relation import AnglePoint, Entry, Sides, entry_at, require_meaningful, show_a_difference
from .spelling import read_value, spell
from .values import Values, require_angle

__all__ = ["CheckedEvaluation", "check", "claim_record"]


@dataclass(frozen=True)
class CheckedEvaluation:
    """A valid certificate. `point` and `entries` are its counterexample, and `factor` is that of a proved `~`."""

    claim: QuantumClaim
    verdict: str
    point: AnglePoint
    entries: tuple[Json, ...] = ()
    factor: str | None = None


def check(certificate: Any) -> CheckedEvaluation:
    """Raises InvalidCertificate; or Undecided, if a limit is passed or the solver gives no answer."""
    with blaming("the file"):
        _require_envelope(certificate)
    with blaming("the claim"):
        claim = records.read_claim(typed(certificate["name"], str), certificate["claim"])
        require_meaningful(claim)
    with blaming("the ending"):
        ending = typed(certificate["ending"], dict)
        finish = _check_difference if ending.get("kind") == records.ENTRIES else _check_sameness
        checked = finish(claim, ending)
    with blaming("the verdict"):
        require(certificate["verdict"] == checked.verdict, f"the evaluation shows that the claim is {checked.verdict}")
    with blaming("the digest"):
        kernel_records.require_unedited(certificate)
    return checked


def _require_envelope(certificate: Any) -> None:
    kernel_records.require_known_format(certificate)
    fields(certificate, "format version name verdict method claim steps obligations ending digest")
    require(certificate["method"] == records.METHOD, f"the method {brief(certificate['method'])} is unknown")
    require(certificate["steps"] == [] == certificate["obligations"], "an evaluation has no steps and no obligations")


def _check_sameness(claim: QuantumClaim, ending: Json) -> CheckedEvaluation:
    kind = records.PROPORTIONAL if claim.relation == "~" else records.EQUAL
    fields(ending, "kind factor" if claim.relation == "~" else "kind")
    require(ending["kind"] == kind, f"a claim with {claim.relation} ends in `{kind}` or in `{records.ENTRIES}`")
    sides = Sides(claim, Budget())
    if claim.relation == "~":
        require(sides.are_positive_multiples(), "evaluation does not show the sides to be positive multiples")
        require(sides.factor is not None and _says(ending["factor"], sides.factor, sides.values), "the factor is wrong")
    else:
        require(sides.are_equal, "evaluation does not show the sides to be equal")
    return CheckedEvaluation(claim, records.verdict_of(claim.relation, kind), {}, factor=ending.get("factor"))


def _check_difference(claim: QuantumClaim, ending: Json) -> CheckedEvaluation:
    point = _read_point(fields(ending, "kind point entries")["point"], claim)
    written = typed(ending["entries"], list)
    require(1 <= len(written) <= 1 + (claim.relation == "~"), "the ending has the wrong number of entries")
    entries = [_evaluated(record, claim, point) for record in written]
    require(show_a_difference(entries, claim.relation), "these entries show no difference between the sides")
    return CheckedEvaluation(claim, records.verdict_of(claim.relation, records.ENTRIES), point, tuple(written))


def _read_point(record: Any, claim: QuantumClaim) -> AnglePoint:
    names = {*claim.domain.kinds, *claim.angles}
    require(typed(record, dict).keys() == names, "the point must give each parameter and each angle a value")
    parameters = kernel_records.read_point({name: record[name] for name in claim.domain.kinds}, claim.domain)
    endings.numbers_for(endings.ENTRIES, parameters, claim.domain)
    point = {name: num(value) for name, value in parameters.items()}
    for name in claim.angles:
        point[name] = read_expr(typed(record[name], str))
        require(point[name].variables() <= {"pi"}, f"the value of {brief(name)} is not a constant")
        require_angle(point[name])
    return dict(sorted(point.items()))


def _evaluated(record: Any, claim: QuantumClaim, point: AnglePoint) -> Entry:
    fields(record, "inputs outputs left right")
    inputs, outputs = typed(record["inputs"], str), typed(record["outputs"], str)
    allowed = "01" if claim.is_classical else "".join(STATES)
    fits = (len(inputs), len(outputs)) == (claim.lhs.inputs, claim.lhs.outputs)
    require(fits and set(inputs + outputs) <= set(allowed), f"an entry needs one of {', '.join(allowed)} for each wire")
    entry = entry_at(claim, point, inputs + outputs, Budget())
    require(_says(record["left"], entry.left, Values()), "the left entry is misstated")
    require(_says(record["right"], entry.right, Values()), "the right entry is misstated")
    return entry


def _says(text: Any, value: Complex, values: Values) -> bool:
    """Any spelling that is provably the value will do."""
    try:
        return typed(text, str) == spell(value) or (read_value(text, values) - value).is_zero()
    except Undecided:
        return False
