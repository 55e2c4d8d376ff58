"""An outcome in words."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Protocol

from ..exact.expr import brief
from ..families.claim import FamilyClaim, Statement
from ..families.terms import SIZE
from ..kernel.records import DERIVATION, EVALUATION
from ..methods import WINDOWS
from ..verdicts import PROVED, REFUTED

if TYPE_CHECKING:
    from ..evaluation.comparison import Comparison

_NUMBER_WIDTH, _LONG_FRACTION, _SHORT_WORD, _FEW_VALUES = 200, 60, 16, 6
_FRACTION = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")


@dataclass(frozen=True, match_args=False)
class Decided(Protocol):
    """What the prover's Outcome and Python's Result have in common."""

    verdict: str
    steps: int
    reason: str | None
    counterexample: dict[str, Any] | None
    factor: str | None
    citation: str | None
    rules: tuple[str, ...]
    argument: str | None
    method: str


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def in_words(method: str, steps: int) -> str:
    if method == EVALUATION:
        return "by evaluation"
    return counted(steps, "step") + ", with windows by evaluation" * (method == WINDOWS)


def describe(claim: Statement | None, outcome: Decided, usual: Comparison | None = None) -> list[str]:
    """A headline, and then the evidence."""
    if claim is None or outcome.verdict not in (PROVED, REFUTED):
        return [outcome.reason or ""]
    by_rewriting = outcome.method == DERIVATION
    finding = (usual and _usual_finding(claim.relation, outcome, usual)) or _finding(claim.relation, outcome)
    method = in_words(outcome.method, outcome.steps)
    lines = [method if finding is None else finding if by_rewriting and not usual else f"{finding} ({method})"]
    if isinstance(claim, FamilyClaim) and outcome.argument:
        scope = f"{'for all sizes' if claim.of_kind(SIZE) else 'in all cases'}, by {outcome.argument}"
        lines = [f"{finding}; {scope}" if finding else scope]
    if outcome.counterexample and not (usual and (usual.factor or usual.left) and not outcome.counterexample["at"]):
        lines += _evidence(outcome.counterexample) + ([outcome.reason] if outcome.reason else [])
    if outcome.citation == "confirmed":
        lines[0] += f", by {', '.join(claim.cites)} as cited"
    elif outcome.citation and outcome.verdict == PROVED:
        used = f"; this one uses {', '.join(outcome.rules)}" if outcome.rules else ""
        lines.append(f"citation not found: no derivation was found by {', '.join(claim.cites)} alone{used}")
    return lines


def _finding(relation: str, outcome: Decided) -> str | None:
    proved = outcome.verdict == PROVED
    ratio = outcome.factor and f"left = {_as_factor(outcome.factor)} · right"
    if relation == "~":
        return (ratio and f"up to a scalar: {ratio}") if proved else "neither side is a positive multiple of the other"
    if proved == (relation == "="):
        return None if proved else "the sides are equal"
    return f"the sides differ only by a factor: {ratio}" if ratio else "the sides differ" + ", as claimed" * proved


def _usual_finding(relation: str, outcome: Decided, usual: Comparison) -> str | None:
    at = ", ".join(f"{name} = {value}" for name, value in usual.at.items())
    where = "in PyZX's normalisation" + f", at {at}" * bool(at and (usual.left or not usual.is_exact))
    if usual.is_exact:
        values = f"; both sides are {brief(usual.left, _NUMBER_WIDTH)}" * bool(usual.left)
        return f"{'exact' if outcome.verdict == PROVED else 'the sides are equal'} in PyZX's normalisation" + (
            values + f" at {at}" * bool(at and values)
        )
    is_up_to_scalar = relation == "~" and outcome.verdict == PROVED
    if usual.left and usual.right:
        values = f"{brief(usual.left, _NUMBER_WIDTH)} on the left and {brief(usual.right, _NUMBER_WIDTH)} on the right"
        where += " and as channels" * usual.as_channels
        return f"{'only up to a scalar' if is_up_to_scalar else 'the sides differ'}: {where}, the value is {values}"
    if not usual.factor or usual.factor == "0":
        return None
    ratio = f"left = {_as_factor(usual.factor)} · right" + " as channels" * usual.as_channels
    return f"{'up to a scalar' if is_up_to_scalar else 'the sides differ only by a factor'}: {ratio} {where}"


def _as_factor(number: str) -> str:
    text, _ = _told_apart(number, "1")
    if text.startswith("about "):
        return text
    depths = accumulate((character == "(") - (character == ")") for character in text)
    is_sum = any(character == " " and depth == 0 for character, depth in zip(text, depths, strict=True))
    return f"({text})" if is_sum else text


def _evidence(counterexample: Mapping[str, Any]) -> list[str]:
    point = _point(counterexample.get("at", {}))
    lines = [f"at {point}, " * bool(point) + _entry(counterexample)]
    if second := counterexample.get("second"):
        lines.append(f"but {_entry(second)}")
    if parting := counterexample.get("lines"):
        places = (f"{_listed('line', found)} on the {side}" for side, found in parting.items() if found)
        lines.append(f"the sides part at {', and at '.join(places)}")
    return lines


def _point(point: Mapping[str, str]) -> str:
    shown = {name: value for name, value in point.items() if value != "0" or len(point) <= _FEW_VALUES}
    values = ", ".join(f"{name} = {brief(value, _NUMBER_WIDTH)}" for name, value in shown.items())
    if len(shown) == len(point):
        return values
    return f"{values} and every other parameter 0" if shown else "every parameter 0"


def _entry(entry: Mapping[str, Any]) -> str:
    inputs, outputs = _word(entry["inputs"]), _word(entry["outputs"])
    if "parity" in entry:
        read = _listed("output", entry["parity"], None)
        parity = f"the weight of {'odd' if outputs == '1' else 'even'} parity on {read}"
        place = (parity if entry["parity"] else "the total weight") + f", from input {inputs}," * bool(inputs)
    else:
        place = f"entry {inputs or '()'} → {outputs or '()'}" if inputs or outputs else "the value"
    left, right = _told_apart(entry["left"], entry["right"])
    return f"{place} is {left} on the left and {right} on the right"


def _word(states: str) -> str:
    """A long word that is mostly zeros is given by its ones."""
    ones = [wire for wire, state in enumerate(states, 1) if state != "0"]
    if len(states) <= _SHORT_WORD or set(states) - {"0", "1"} or 4 * len(ones) > len(states):
        return states
    return f"(1 only on {_listed('wire', ones, None)})" if ones else "(all 0)"


def _listed(noun: str, numbers: Sequence[int], most: int | None = _FEW_VALUES) -> str:
    shown = numbers[:most]
    return f"{noun}{'s' * (len(numbers) != 1)} {', '.join(map(str, shown))}" + ", …" * (len(shown) < len(numbers))


def _told_apart(left: str, right: str) -> tuple[str, str]:
    """Long fractions are rounded, to enough digits that they still differ. The certificate has them exactly."""
    fractions = [_FRACTION.fullmatch(number) for number in (left, right)]
    if max(len(left), len(right)) > _LONG_FRACTION and all(fractions):
        for digits in range(4, _LONG_FRACTION):
            rounding = Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
            one, other = (rounding.divide(Decimal(found[1]), Decimal(found[2] or 1)) for found in fractions if found)
            if one != other:
                return _shorter(left, one), _shorter(right, other)
    return brief(left, _NUMBER_WIDTH), brief(right, _NUMBER_WIDTH)


def _shorter(exact: str, rounded: Decimal) -> str:
    return min(exact, f"about {rounded:g}", key=len)
