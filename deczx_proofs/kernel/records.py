"""The JSON form of claims and steps. docs/reference/certificates.md describes it."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache

from ..diagram.diagram import Diagram, Spider
from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.angles import require_angle
from ..exact.domain import PROB, SIGNS, WEIGHT, Comparison, Domain, Point
from ..exact.errors import TooLarge
from ..exact.expr import Expr, brief, rational_text
from ..exact.field import Field
from ..exact.limits import MAX_PARAMETERS, MAX_TABLE_BITS
from ..exact.names import PI, is_canonical
from ..exact.number import ONE, Number
from ..exact.reading import read_expr
from ..exact.roots import symbolic_roots
from ..exact.sorts import NUMBERS, Sort, Value, spelled
from ..verdicts import PROVED
from .claim import Claim
from .forms import Rule
from .plan import Argument, Values, plan_of
from .rewrite import Match, Step, readable_parameters, set_bits
from .untrusted import Json, Rejected, fields, list_of, require, typed

FORMAT, VERSION = "deczx-certificate", 1
SIDES, DIRECTIONS = ("left", "right"), ("forward", "backward")
DERIVATION, EVALUATION = "derivation", "evaluation"
_WIRES = {Calculus.DISCARD: "qubits", Calculus.MEASURED: "bits"}

# Longer numbers are not spelled out where the checker computes them anyway.
_SHORT_BITS, _SHORT_BASES = 240, 16
_RATIONAL, _VERTEX = re.compile(r"-?[0-9]+(/[0-9]+)?"), re.compile(r"@[0-9]{1,18}")


def digest(certificate: Json) -> str:
    """Tells an edited file from an untouched one. It proves nothing, since anyone can compute it."""
    content = {key: value for key, value in certificate.items() if key != "digest"}
    text = json.dumps(content, sort_keys=True, separators=(",", ":"), check_circular=False)
    return hashlib.sha256(text.encode()).hexdigest()


def sealed(proof: Json) -> Json:
    """A certificate with this content."""
    content = {"format": FORMAT, "version": VERSION, **proof}
    return content | {"digest": digest(content)}


def require_known_format(certificate: object) -> Json:
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        raise Rejected("not a deczx certificate")
    version = certificate.get("version")
    require(type(version) is int, "its version is not a whole number")
    require(version == VERSION, f"version {brief(version)} is unknown; upgrade deczx")
    return certificate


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


def read_diagram(written: object, calculus: Calculus = Calculus.DECOHERED) -> Diagram:
    record, read = fields(written, "inputs outputs spiders edges scalars"), cache(read_expr)
    spiders = (list_of(spider, str, 2) for spider in typed(record["spiders"], list))
    edges = (list_of(edge, int, 2) for edge in typed(record["edges"], list))
    return Diagram.of(
        typed(record["inputs"], int),
        typed(record["outputs"], int),
        [Spider(colour, read(parameter)) for colour, parameter in spiders],
        [(u, v) for u, v in edges],
        map(read, list_of(record["scalars"], str)),
        calculus,
    )


def context_record(before: Diagram, after: Diagram) -> Json:
    return {"before": diagram_record(before), "after": diagram_record(after)}


def read_context(written: object, calculus: Calculus) -> tuple[Diagram, Diagram]:
    record = fields(written, "before after")
    return read_diagram(record["before"], calculus), read_diagram(record["after"], calculus)


def claim_record(claim: Claim) -> Json:
    record = {
        "lhs": diagram_record(claim.lhs),
        "relation": claim.relation,
        "rhs": diagram_record(claim.rhs),
        "parameters": dict(sorted(claim.domain.kinds.items())),
        "assumptions": [[str(a.left), a.op, str(a.right)] for a in claim.domain.assumptions],
        "by": list(claim.cites),
    }
    if claim.calculus in _WIRES:
        record |= {"angles": list(claim.angles), "wires": _WIRES[claim.calculus]}
    return record


def read_claim(name: str, written: object) -> Claim:
    keys, calculus = "lhs relation rhs parameters assumptions by", Calculus.DECOHERED
    if isinstance(written, dict) and "wires" in written:
        require(written["wires"] in _WIRES.values(), "the wires are qubits or bits")
        keys, calculus = f"{keys} angles wires", next(c for c in _WIRES if _WIRES[c] == written["wires"])
    record = fields(written, keys)
    kinds, angles = typed(record["parameters"], dict), list_of(record.get("angles", []), str)
    require(max(len(kinds), len(angles)) <= MAX_PARAMETERS, f"there are more than {MAX_PARAMETERS:,} parameters")
    require(all(kind in (PROB, WEIGHT) for kind in kinds.values()), "a parameter is a prob or a weight")
    for each in (*kinds, *angles):
        require(is_canonical(typed(each, str)), f"`{brief(each)}` is not a name as a claims file reads it")
    comparisons = [list_of(assumption, str, 3) for assumption in typed(record["assumptions"], list)]
    assumptions = tuple(Comparison(read_expr(left), op, read_expr(right)) for left, op, right in comparisons)
    require(all(assumption.op in SIGNS for assumption in assumptions), "an assumption is not a comparison")
    lhs, rhs = read_diagram(record["lhs"], calculus), read_diagram(record["rhs"], calculus)
    domain, cites = Domain(dict(sorted(kinds.items())), assumptions), tuple(list_of(record["by"], str))
    return Claim(name, lhs, record["relation"], rhs, domain, cites, angles=tuple(angles))


def point_record(point: Point, angles: Mapping[str, Expr] | None = None) -> dict[str, str]:
    written = {name: rational_text(value) for name, value in point.items()}
    return dict(sorted((written | {name: str(value) for name, value in (angles or {}).items()}).items()))


def closing_record(argument: str, point: Point, domain: Domain, angles: Mapping[str, Expr] | None = None) -> Json:
    """Coordinates that are not those of parameters belong to roots."""
    roots = {name: value for name, value in point.items() if name not in domain.kinds}
    record = {"argument": argument, "point": point_record({name: point[name] for name in domain.kinds}, angles)}
    return record | ({"roots": point_record(roots)} if roots else {})


def read_free_roots(written: object, claim: Claim) -> dict[str, Fraction]:
    """The roots that are taken as parameters, each by its text, with its coordinate."""
    record = typed(written, dict)
    known = set(map(str, symbolic_roots(claim.magnitudes()))) if record else set()
    require(record.keys() <= known, "only a root that is written in the claim can be taken as a parameter")
    return {text: _coordinate(value) for text, value in record.items()}


def _coordinate(written: object) -> Fraction:
    text = typed(written, str)
    value = Field().evaluate(read_expr(text)).as_fraction() if _RATIONAL.fullmatch(text) else None
    if value is None:
        raise Rejected("each coordinate of the point must be an integer, or one over another")
    return value


def read_point(written: object, domain: Domain, angles: Sequence[str]) -> tuple[dict[str, Fraction], dict[str, Expr]]:
    """The values of the parameters, and those of the angles."""
    record = typed(written, dict)
    require(record.keys() == {*domain.kinds, *angles}, "the point must give each parameter a value")
    point = {name: _coordinate(record[name]) for name in domain.kinds}
    fixed = {name: read_expr(typed(record[name], str)) for name in angles}
    for name, angle in fixed.items():
        require(angle.variables() <= {PI}, f"the value of {brief(name)} is not a constant")
        require_angle(angle)
    return point, fixed


def is_short(value: Value) -> bool:
    if not isinstance(value, Number):
        return len(value.terms) <= _SHORT_BASES
    return len(value.powers) <= _SHORT_BASES and value.bits * value.denominator <= _SHORT_BITS


def step_record(side: str, step: Step) -> Json:
    match: Json = {"spiders": dict(step.match.spiders)}
    if step.match.legs:
        match["legs"] = dict(step.match.legs)
    if step.match.rows:
        match["rows"] = [list(set_bits(row)) for row in step.match.rows]
    record: Json = {
        "side": side,
        "rule": step.rule.name,
        "direction": DIRECTIONS[step.backward],
        "match": match,
        "parameters": {name: _parameter_record(step, name) for name in step.parameters},
        "soundness": soundness_record(step.rule, step.backward),
    }
    if step.scalar is not ONE:
        record["scalar"] = spelled(step.scalar) if is_short(step.scalar) else None
    return record


def _parameter_record(step: Step, name: str) -> str | list[str]:
    value = step.parameters[name]
    if not isinstance(value, list):
        holder = None if is_short(value) else _holder(step, value)
        return spelled(value) if holder is None else f"@{step.match.spiders[holder]}"
    node = readable_parameters(step.rule, step.backward).get(name)
    if node is None:
        return list(map(spelled, value))
    return [spelled(x) if is_short(x) else f"@{v}" for x, v in zip(value, step.match.members(node.name), strict=True)]


def _holder(step: Step, value: Value) -> str | None:
    """A matched spider that has this very value, as one does whose whole parameter is unfused."""
    plan = plan_of(step.rule, step.backward)
    for name, compute in plan.expected:
        with suppress(KeyError):  # it mentions a size or a cosine
            if not plan.old_nodes[name].over and compute(step.parameters) is value:
                return name
    return None


def soundness_record(rule: Rule, backward: bool) -> Json:
    return {"obligation": rule.name, "conditions": list(_conditions(rule, backward))}


@lru_cache(maxsize=256)
def _conditions(rule: Rule, backward: bool) -> tuple[str, ...]:
    divisor = (rule.right if backward else rule.left).scalar
    return tuple(rule.side_conditions if divisor.is_constant else [*rule.side_conditions, f"{divisor} != 0"])


def read_match(written: object) -> Match:
    record = fields(written, "spiders", "legs rows")
    spiders, legs = typed(record["spiders"], dict), typed(record.get("legs", {}), dict)
    for vertices in (*(named for named in spiders.values() if type(named) is not int), *legs.values()):
        list_of(vertices, int)
    if "rows" not in record:
        return Match(spiders, legs)
    rows = [list_of(row, int) for row in typed(record["rows"], list)]
    columns = sum(len(named) for named in spiders.values() if type(named) is list)
    require(all(0 <= k < columns for row in rows for k in row), "a row of the matrix names no matched spider")
    if sum(max(row, default=0) for row in rows) > MAX_TABLE_BITS:
        raise TooLarge(f"the matrix of a step is past the limit of {MAX_TABLE_BITS:,} bits")
    require(all(len(set(row)) == len(row) for row in rows), "a row of the matrix names a spider twice")
    return Match(spiders, legs, [sum(1 << k for k in row) for row in rows])


class ValueReader:
    """Reads the values in the steps of one derivation. The same few texts come again and again."""

    def __init__(self, numbers: Field) -> None:
        self.number = cache(lambda text: numbers.evaluate(read_expr(text)))
        self._value = cache(lambda sort, text: sort.evaluate(numbers, read_expr(text)))

    def parameters(self, record: object, rule: Rule, graph: Graph[Value]) -> Values:
        sorts = {parameter.name: parameter.sort for parameter in rule.parameters}
        return {name: self._read(text, sorts.get(name, NUMBERS), graph) for name, text in typed(record, dict).items()}

    def _read(self, written: object, sort: Sort, graph: Graph[Value]) -> Argument:
        if type(written) is list:
            return [self._one(typed(text, str), sort, graph) for text in written]
        return self._one(typed(written, str), sort, graph)

    def _one(self, text: str, sort: Sort, graph: Graph[Value]) -> Value:
        if not text.startswith("@"):
            return self._value(sort, text)
        require(_VERTEX.fullmatch(text) and int(text[1:]) in graph.value, f"{brief(text)} names no spider")
        return graph.value[int(text[1:])]


def obligation_records(rules: Iterable[Rule], proofs: Mapping[str, str]) -> list[Json]:
    """Only the calculus's own table vouches for a rule. A lemma is vouched for by its own, replayed, proof."""
    records = []
    for rule in sorted(set(rules), key=lambda rule: rule.name):
        proof = rule.proved_by or proofs.get(rule.digest)
        if proof is None:
            raise Rejected(f"this package holds no soundness proof of {rule.name} as it now stands")
        records.append({"rule": rule.name, "statement": rule.statement, "discharged_by": proof, "verdict": PROVED})
    return records
