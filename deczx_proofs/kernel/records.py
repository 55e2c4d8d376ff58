"""The JSON form of claims and steps. docs/reference/certificates.md describes it."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ..diagram.diagram import Diagram, Spider
from ..diagram.graph import Graph
from ..exact.domain import PROB, SIGNS, WEIGHT, Comparison, Domain, Point
from ..exact.expr import brief, rational_text
from ..exact.field import Field
from ..exact.limits import MAX_PARAMETERS
from ..exact.number import ONE, Number
from ..exact.reading import read_expr
from ..exact.spelling import spell
from .claim import Claim
from .forms import Rule
from .lemma import LEMMA
from .rewrite import Match, Step, Values, readable_parameters

FORMAT, VERSION = "deczx-certificate", 1
SIDES, DIRECTIONS = ("left", "right"), ("forward", "backward")
PROVED_RULES = Path(__file__).with_name("proved_rules.json")
Json = dict[str, Any]

# Longer numbers are not spelled out where the checker computes them anyway.
_SHORT_BITS, _SHORT_BASES = 240, 16
_RATIONAL = re.compile(r"-?[0-9]+(/[0-9]+)?")


class Rejected(ValueError):
    """A certificate is wrong at this place."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def fields(record: Any, required: str, optional: str = "") -> Json:
    """`record`, if it is an object with these keys, given as words, and no others."""
    needed, allowed = _key_sets(required, optional)
    if not isinstance(record, dict) or not needed <= record.keys() <= allowed:
        found = brief(", ".join(record), 120) if isinstance(record, dict) else brief(record)
        raise Rejected(f"expected an object with {', '.join(required.split())}; found {found}")
    return record


@cache
def _key_sets(required: str, optional: str) -> tuple[set[str], set[str]]:
    return set(required.split()), set(required.split() + optional.split())


def typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise Rejected(f"expected {kind.__name__}, found {brief(value)}")
    return value


def list_of(values: Any, kind: type) -> list[Any]:
    if type(values) is not list or not {kind}.issuperset(map(type, values)):
        raise Rejected(f"expected a list of {kind.__name__}, found {brief(values)}")
    return values


def digest(certificate: Json) -> str:
    """Tells an edited file from an untouched one. It proves nothing, since anyone can compute it."""
    content = {key: value for key, value in certificate.items() if key != "digest"}
    text = json.dumps(content, sort_keys=True, separators=(",", ":"), check_circular=False)
    return hashlib.sha256(text.encode()).hexdigest()


def require_known_format(certificate: Any) -> None:
    require(isinstance(certificate, dict) and certificate.get("format") == FORMAT, "not a deczx certificate")
    version = certificate.get("version")
    require(type(version) is int, "its version is not a whole number")
    require(version == VERSION, f"version {brief(version)} is unknown; upgrade deczx")


def require_unedited(certificate: Json) -> None:
    require(certificate["digest"] == digest(certificate), "the file was edited after it was written")


def diagram_record(diagram: Diagram) -> Json:
    wiring = diagram.wiring
    return {
        "inputs": wiring.inputs,
        "outputs": wiring.outputs,
        "spiders": [[colour, str(parameter)] for colour, parameter in wiring.spiders],
        "edges": list(map(list, wiring.edges)),
        "scalars": list(map(str, wiring.scalars)),
    }


def read_diagram(record: Any) -> Diagram:
    fields(record, "inputs outputs spiders edges scalars")
    read = cache(read_expr)
    spiders = (list_of(spider, str) for spider in typed(record["spiders"], list))
    return Diagram.of(
        typed(record["inputs"], int),
        typed(record["outputs"], int),
        [Spider(colour, read(parameter)) for colour, parameter in spiders],
        [(typed(u, int), typed(v, int)) for u, v in list_of(record["edges"], list)],
        map(read, list_of(record["scalars"], str)),
    )


def claim_record(claim: Claim) -> Json:
    return {
        "lhs": diagram_record(claim.lhs),
        "relation": claim.relation,
        "rhs": diagram_record(claim.rhs),
        "parameters": dict(sorted(claim.domain.kinds.items())),
        "assumptions": [[str(a.left), a.op, str(a.right)] for a in claim.domain.assumptions],
        "by": list(claim.cites),
    }


def read_claim(name: str, record: Any) -> Claim:
    fields(record, "lhs relation rhs parameters assumptions by")
    kinds = dict(sorted(typed(record["parameters"], dict).items()))
    require(len(kinds) <= MAX_PARAMETERS, f"there are more than {MAX_PARAMETERS:,} parameters")
    require(all(kind in (PROB, WEIGHT) for kind in kinds.values()), "a parameter is a prob or a weight")
    require(all(parameter and read_expr(parameter).name == parameter for parameter in kinds), "a parameter has no name")
    written = [list_of(assumption, str) for assumption in typed(record["assumptions"], list)]
    assumptions = tuple(Comparison(read_expr(left), op, read_expr(right)) for left, op, right in written)
    require(all(assumption.op in SIGNS for assumption in assumptions), "an assumption is not a comparison")
    lhs, rhs, cites = read_diagram(record["lhs"]), read_diagram(record["rhs"]), tuple(list_of(record["by"], str))
    return Claim(name, lhs, record["relation"], rhs, Domain(kinds, assumptions), cites)


def point_record(point: Point) -> dict[str, str]:
    return {name: rational_text(point[name]) for name in sorted(point)}


def read_point(record: Any, domain: Domain) -> dict[str, Fraction]:
    require(typed(record, dict).keys() == domain.kinds.keys(), "the point must give each parameter a value")
    point = {}
    for name in domain.kinds:
        plain = _RATIONAL.fullmatch(typed(record[name], str))
        value = Field().evaluate(read_expr(record[name])).as_fraction() if plain else None
        if value is None:
            raise Rejected("each coordinate of the point must be an integer, or one over another")
        point[name] = value
    return point


def is_short(value: Number) -> bool:
    return len(value.powers) <= _SHORT_BASES and value.bits * value.denominator <= _SHORT_BITS


def step_record(side: str, step: Step) -> Json:
    match: Json = {"spiders": dict(step.match.spiders)}
    if step.match.legs:
        match["legs"] = dict(step.match.legs)
    if step.match.rows:
        match["rows"] = [[k for k in range(row.bit_length()) if row >> k & 1] for row in step.match.rows]
    record: Json = {
        "side": side,
        "rule": step.rule.name,
        "direction": DIRECTIONS[step.backward],
        "match": match,
        "parameters": {name: _parameter_record(step, name) for name in step.parameters},
        "soundness": soundness_record(step.rule, step.backward),
    }
    if step.scalar is not ONE:
        record["scalar"] = spell(step.scalar) if is_short(step.scalar) else None
    return record


def _parameter_record(step: Step, name: str) -> str | list[str]:
    value = step.parameters[name]
    if not isinstance(value, list) and is_short(value):
        return spell(value)
    node = readable_parameters(step.rule, step.backward).get(name)
    if not isinstance(value, list):
        return spell(value) if node is None or node.over else f"@{step.match.spiders[node.name]}"
    if node is None:
        return list(map(spell, value))
    return [spell(x) if is_short(x) else f"@{v}" for x, v in zip(value, step.match.spiders[node.name], strict=True)]


def soundness_record(rule: Rule, backward: bool) -> Json:
    return {"obligation": rule.name, "conditions": list(_conditions(rule, backward))}


@lru_cache(maxsize=256)
def _conditions(rule: Rule, backward: bool) -> tuple[str, ...]:
    divisor = (rule.right if backward else rule.left).scalar
    return (*rule.side_conditions, *[f"{divisor} != 0"] * (not divisor.is_constant))


def read_match(record: Any) -> Match:
    fields(record, "spiders", "legs rows")
    spiders, legs = typed(record["spiders"], dict), typed(record.get("legs", {}), dict)
    for vertices in (*spiders.values(), *legs.values()):
        if type(vertices) is not int:
            list_of(vertices, int)
    if "rows" not in record:
        return Match(spiders, legs)
    rows = [list_of(row, int) for row in typed(record["rows"], list)]
    columns = len(spiders.get("bits", ()))
    require(all(0 <= k < columns for row in rows for k in row), "a row of the matrix names no matched spider")
    require(all(len(set(row)) == len(row) for row in rows), "a row of the matrix names a spider twice")
    return Match(spiders, legs, [sum(1 << k for k in row) for row in rows])


class NumberReader:
    def __init__(self, numbers: Field) -> None:
        self.read = cache(lambda text: numbers.evaluate(read_expr(text)))

    def parameters(self, record: Any, graph: Graph) -> Values:
        return {
            name: [self._parameter(x, graph) for x in text] if type(text) is list else self._parameter(text, graph)
            for name, text in typed(record, dict).items()
        }

    def _parameter(self, text: Any, graph: Graph) -> Number:
        if typed(text, str).startswith("@"):
            require(text[1:].isdecimal() and int(text[1:]) in graph.value, f"{brief(text)} names no spider")
            return graph.value[int(text[1:])]
        return self.read(text)


@cache
def _proved_rules() -> Mapping[str, Json]:
    return json.loads(PROVED_RULES.read_text(encoding="utf-8"))


def obligation_records(rules: Iterable[Rule]) -> list[Json]:
    """Only the table in this package vouches for a rule. A lemma is vouched for by its own, replayed, derivation."""
    records = []
    for rule in sorted(set(rules), key=lambda rule: rule.name):
        proof = {"discharged_by": "derivation"} if rule.name.startswith(LEMMA) else _proved_rules().get(rule.digest)
        if proof is None:
            raise Rejected(f"this package holds no soundness proof of {rule.name} as it now stands")
        records.append(
            {
                "rule": rule.name,
                "statement": rule.statement,
                "discharged_by": proof["discharged_by"],
                "verdict": "proved",
            }
        )
    return records
