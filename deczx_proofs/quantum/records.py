"""The JSON form of a claim that is decided by evaluation. docs/guide/quantum.md describes it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..diagram.diagram import GREEN, Spider
from ..exact.limits import MAX_PARAMETERS
from ..exact.reading import read_expr
from ..kernel import records
from ..kernel.records import Json, fields, list_of, require, typed
from .claim import QuantumClaim
from .diagram import QuantumDiagram, from_wiring
from .relation import Entry
from .spelling import spell

METHOD = "evaluation"
EQUAL, PROPORTIONAL, ENTRIES = "equal", "proportional", "entries"
_WIRES = ("qubits", "bits")


def claim_record(claim: QuantumClaim) -> Json:
    shared = records.claim_record(claim)  # type: ignore[arg-type]  # it reads only what both kinds of claim have
    return shared | {"angles": list(claim.angles), "wires": _WIRES[claim.is_classical]}


def read_claim(name: str, record: Any) -> QuantumClaim:
    fields(record, "lhs relation rhs parameters assumptions by angles wires")
    require(record["wires"] in _WIRES, "the wires are qubits or bits")
    angles = list_of(record["angles"], str)
    require(len(angles) <= MAX_PARAMETERS, f"there are more than {MAX_PARAMETERS:,} angles")
    require(all(angle and read_expr(angle).name == angle for angle in angles), "an angle has no name")
    # The kernel reads everything but the kinds of the nodes.
    plain = {key: value for key, value in record.items() if key not in ("angles", "wires")}
    kinds = {}
    for side in ("lhs", "rhs"):
        nodes = list_of(fields(record[side], "inputs outputs spiders edges scalars")["spiders"], list)
        kinds[side] = [typed(kind, str) for kind, _ in nodes]
        plain[side] = record[side] | {"spiders": [[GREEN, parameter] for _, parameter in nodes]}
    claim = records.read_claim(name, plain)

    def with_kinds(side: str) -> QuantumDiagram:
        wiring = getattr(claim, side).wiring
        nodes = tuple(Spider(kind, spider.parameter) for kind, spider in zip(kinds[side], wiring.spiders, strict=True))
        return from_wiring(wiring._replace(spiders=nodes), is_classical=record["wires"] == _WIRES[True])

    lhs, rhs = with_kinds("lhs"), with_kinds("rhs")
    return QuantumClaim(name, lhs, claim.relation, rhs, claim.domain, claim.cites, angles=tuple(angles))


def entry_records(claim: QuantumClaim, entries: Sequence[Entry]) -> list[Json]:
    inputs = claim.lhs.inputs
    return [
        {"inputs": states[:inputs], "outputs": states[inputs:], "left": spell(left), "right": spell(right)}
        for states, left, right in entries
    ]


def verdict_of(relation: str, ending_kind: str) -> str:
    return "proved" if (relation == "!=") == (ending_kind == ENTRIES) else "refuted"


def certificate(claim: QuantumClaim, ending: Json) -> Json:
    content = {
        "format": records.FORMAT,
        "version": records.VERSION,
        "name": claim.name,
        "verdict": verdict_of(claim.relation, ending["kind"]),
        "method": METHOD,
        "claim": claim_record(claim),
        "steps": [],
        "obligations": [],
        "ending": ending,
    }
    return content | {"digest": records.digest(content)}
