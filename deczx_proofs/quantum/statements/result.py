"""A statement is a list of equations. Its verdict is what evaluating them gives, whatever was expected."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from ...exact.domain import Domain
from ...exact.errors import Undecided
from ..checker import check
from ..claim import QuantumClaim
from ..decide import decide
from ..diagram import AnyDiagram
from ..maps import CPMap
from ..number import ZERO

EVALUATION, INSTANCES, CITED = "exact evaluation", "instances", "cited"
AS_PRINTED = "/as-printed"

_PASSING = {EVALUATION: "proved", INSTANCES: "checked", CITED: "skipped"}
_PARAMETERS = Domain({"mu": "weight", "p": "prob"})


class Equation(NamedTuple):
    """Between maps, numbers, matrices or truth values. `case` names it in a counterexample."""

    case: str
    left: Any
    right: Any


Equations = Iterator[Equation | QuantumClaim]
Adder = Callable[[Callable[[], Equations] | None], None]


@dataclass(frozen=True)
class Result:
    """`statement` and `note` hold mathematics as LaTeX between dollar signs."""

    name: str
    section: str
    statement: str
    method: str
    scope: str
    note: str
    inferred: bool  # the paper has it in a figure, so the statement is worked out from the text
    expected: str
    verdict: str = "undecided"
    counterexample: str | None = None
    reason: str | None = None
    certificates: tuple[dict[str, Any], ...] = ()


@dataclass(frozen=True)
class Statement:
    unsettled: Result
    equations: Callable[[], Iterable[Equation | QuantumClaim]] | None

    def settle(self) -> Result:
        result = self.unsettled
        if self.equations is None:
            return replace(result, verdict="skipped", reason="the paper takes this from elsewhere")
        certificates: list[dict[str, Any]] = []
        try:
            for equation in self.equations():
                fault = _unequal(equation) if isinstance(equation, Equation) else _refuted(equation, certificates)
                if fault:
                    return replace(result, verdict="refuted", counterexample=fault, certificates=(*certificates[-1:],))
        except Undecided as error:
            return replace(result, reason=str(error))
        kept = certificates if result.method == EVALUATION else []
        return replace(result, verdict=_PASSING[result.method], certificates=tuple(kept))


class Catalogue(list[Statement]):
    """The statements of one section."""

    def __init__(self, section: str) -> None:
        self.section = section

    def add(self, name: str, text: str, method: str, scope: str, note: str = "", inferred: bool = False) -> Adder:
        expected = "refuted" if name.endswith(AS_PRINTED) else _PASSING[method]
        result = Result(name, self.section, text, method, scope, note, inferred, expected)
        return lambda equations: self.append(Statement(result, equations))

    def cite(self, name: str, text: str, note: str) -> None:
        self.add(name, text, CITED, "none", note)(None)


def claim(name: str, lhs: AnyDiagram, rhs: AnyDiagram, relation: str = "=") -> QuantumClaim:
    """`mu` is a weight, `p` is a probability, and any other name is an angle."""
    names = (lhs.variables() | rhs.variables()) - {"pi"}
    domain = _PARAMETERS.around(names)
    return QuantumClaim(name, lhs, relation, rhs, domain, angles=tuple(names - domain.kinds.keys()))


def arities(most_legs: int) -> list[tuple[int, int]]:
    return [(n, m) for n, m in product(range(most_legs + 1), repeat=2) if n + m <= most_legs]


def _unequal(equation: Equation) -> str | None:
    case, left, right = equation
    if left == right:
        return None
    if isinstance(left, CPMap) and (left.inputs, left.outputs) == (right.inputs, right.outputs):
        pairs = ((left.entries.get(k, ZERO), right.entries.get(k, ZERO)) for k in sorted(left.entries | right.entries))
        a, b = next((a, b) for a, b in pairs if a != b)
        return f"For {case}, an entry is {a} on the left and {b} on the right."
    return f"For {case}, the left side is {left} and the right side is {right}."


def _refuted(equation: QuantumClaim, certificates: list[dict[str, Any]]) -> str | None:
    """The verdict that counts is the checker's. A false equation is certified as an inequation that holds."""
    outcome = decide(equation)
    is_false = outcome.verdict == "refuted"
    if is_false and equation.relation == "=":
        outcome = decide(replace(equation, relation="!="))
    if outcome.certificate is None:
        raise Undecided(outcome.reason)
    checked = check(outcome.certificate)
    certificates.append(outcome.certificate)
    if not is_false:
        return None
    if not checked.entries:
        return f"The two sides of {equation.name} are equal."
    inputs, outputs, left, right = (checked.entries[0][key] for key in ("inputs", "outputs", "left", "right"))
    place = f"entry {inputs} → {outputs or '()'}" if inputs else f"entry {outputs}" if outputs else "value"
    point = ", ".join(f"{name} = {value}" for name, value in checked.point.items())
    return f"The {place} is {left} on the left and {right} on the right{f' at {point}' * bool(point)}."
