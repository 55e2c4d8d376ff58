"""The JSON form of terms, of family claims and of values. docs/internals/families.md describes it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ..diagram.table import GENERATORS, Calculus
from ..exact.expr import brief, rational_text
from ..exact.names import is_canonical
from ..exact.reading import read_expr
from ..kernel import records
from ..kernel.claim import Claim
from ..kernel.untrusted import Json, Rejected, fields, list_of, require, typed
from .claim import Condition, FamilyClaim, Statement
from .integers import implies
from .meaning import Meaning, Table, Value, Values, rational
from .shapes import demands_within
from .terms import BIT, DIMENSIONS, DISCRETE, IN, NUMBER, OUT, SIGNATURES, SIZE, Term

FAMILY = "family"
_RATIONAL = re.compile(r"[0-9]+(/[0-9]+)?")


def terms_record(*roots: Term) -> tuple[list[list[Any]], dict[Term, int]]:
    """A row for each distinct part: its operator, its data, and the rows of its arguments. And the row of each."""
    row = {term: k for k, term in enumerate(dict.fromkeys(part for root in roots for part in root.walk()))}
    return [[term.op, _data_record(term), *(row[arg] for arg in term.args)] for term in row], row


def _data_record(term: Term) -> Any:
    if term.op == "num":
        return rational_text(term.data)
    if term.op == "table":
        return [term.data[0], list(map(list, term.data[1]))]
    return (
        term.data.value
        if isinstance(term.data, Calculus)
        else list(term.data)
        if type(term.data) is tuple
        else term.data
    )


def read_terms(written: object) -> list[Term]:
    terms: list[Term] = []
    for row in list_of(written, list):
        require(len(row) >= 2 and typed(row[0], str) in SIGNATURES, f"{brief(row)} is not a term")
        terms.append(Term(row[0], *(_pick(terms, k) for k in row[2:]), data=_read_data(row[0], row[1])))
    return terms


def _pick(terms: Sequence[Term], position: object) -> Term:
    require(typed(position, int) in range(len(terms)), "a term refers to one that is not above it")
    return terms[typed(position, int)]


def _read_data(op: str, data: Any) -> Any:
    match op, data:
        case "num", str() if _RATIONAL.fullmatch(data):
            return rational(read_expr(data))
        case "name", [str(name), str(kind)] if is_canonical(name) and kind in DIMENSIONS:
            return name, kind
        case "table", [columns, rows] if typed(columns, int) >= 0:
            return _read_table(rows, columns)
        case "spider" | "vertex", str() if data in GENERATORS or (op == "vertex" and data in (IN, OUT)):
            return data
        case "graph", _ if data in (None, *(calculus.value for calculus in Calculus)):
            return data and Calculus(data)
        case "edge", [u, v, bool(like)] if min(list_of([u, v], int)) >= 0:
            return u, v, like
        case _, None if op not in ("num", "name", "table", "spider", "vertex", "edge"):
            return None
    raise Rejected(f"`{op}` does not take {brief(data)}")


def _read_bits(written: object, length: int) -> tuple[int, ...]:
    require(set(list_of(written, int, length)) <= {0, 1}, "a bit is 0 or 1")
    return tuple(list_of(written, int))


def _read_table(written: object, columns: int, rows: int | None = None) -> Table:
    return Table(columns, tuple(_read_bits(row, columns) for row in list_of(written, list, rows)))


def number_record(term: Term) -> list[list[Any]]:
    return terms_record(term)[0]


def read_number(written: object, claim: FamilyClaim) -> Term:
    """The last of these terms, which may mention only what the claim does, and is well shaped wherever that is."""
    terms = read_terms(written)
    require(
        terms and terms[-1].sort == NUMBER and terms[-1].names <= set(claim.names), "expected a number of the claim"
    )
    # Ranges are argued from shapes, so anything could be shown of `rank(id(-1))`.
    for demand in demands_within(terms[-1]):
        require(implies(claim.assumptions, demand.gap, demand.op), demand.fault)
    return terms[-1]


def claim_record(claim: Statement) -> Json:
    if isinstance(claim, Claim):
        return records.claim_record(claim)
    terms, row = terms_record(claim.lhs, claim.rhs, *(side for a in claim.assumptions for side in (a.left, a.right)))
    return {
        "text": str(claim),
        "lhs": row[claim.lhs],
        "relation": claim.relation,
        "rhs": row[claim.rhs],
        "assumptions": [[row[each.left], each.op, row[each.right]] for each in claim.assumptions],
        "by": list(claim.cites),
        "terms": terms,
    }


def read_claim(name: str, written: object) -> Statement:
    if "terms" not in typed(written, dict):
        return records.read_claim(name, written)
    record = fields(written, "text lhs relation rhs assumptions by terms")
    terms, rows = read_terms(record["terms"]), list_of(record["assumptions"], list)
    require(all(len(row) == 3 for row in rows), "an assumption is not a comparison")
    assumptions = tuple(Condition(_pick(terms, left), typed(op, str), _pick(terms, right)) for left, op, right in rows)
    lhs, rhs = _pick(terms, record["lhs"]), _pick(terms, record["rhs"])
    claim = FamilyClaim(name, lhs, typed(record["relation"], str), rhs, assumptions, tuple(list_of(record["by"], str)))
    require(record["text"] == str(claim), "its text is not that of its terms")
    return claim


def values_record(values: Values) -> Json:
    def plain(value: Value) -> Any:
        if isinstance(value, Table):
            return list(map(list, value.rows))
        return value if isinstance(value, int) else list(value)

    return {name: plain(value) for name, value in values.items()}


def read_values(written: object, claim: FamilyClaim) -> dict[str, Value]:
    """One for each size, bit and matrix of the claim, in its shape."""
    record = typed(written, dict)
    require(
        record.keys() == {name.name for name in claim.of_kind(*DISCRETE)}, "each size, bit and matrix needs a value"
    )
    values: dict[str, Value] = {size.name: typed(record[size.name], int) for size in claim.of_kind(SIZE)}
    require(all(record[name] >= 0 for name in values), "a size is not negative")
    at_sizes = Meaning(dict(values))
    for name in claim.of_kind(*DISCRETE):
        given, shape = record[name.name], list(map(at_sizes.whole, name.args))
        if name.kind == BIT:
            values[name.name] = _read_bits(given, shape[0]) if shape else _read_bits([given], 1)[0]
        elif name.kind != SIZE:
            values[name.name] = _read_table(given, shape[1], shape[0])
    return values
