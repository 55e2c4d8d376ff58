"""An outcome in words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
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

_NUMBER_WIDTH = 200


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
    text = brief(number, _NUMBER_WIDTH)
    depths = accumulate((character == "(") - (character == ")") for character in text)
    is_sum = any(character == " " and depth == 0 for character, depth in zip(text, depths, strict=True))
    return f"({text})" if is_sum else text


def _evidence(counterexample: Mapping[str, Any]) -> list[str]:
    point = ", ".join(f"{name} = {brief(value, _NUMBER_WIDTH)}" for name, value in counterexample.get("at", {}).items())
    lines = [f"at {point}, " * bool(point) + _entry(counterexample)]
    if second := counterexample.get("second"):
        lines.append(f"but {_entry(second)}")
    return lines


def _entry(entry: Mapping[str, Any]) -> str:
    inputs, outputs = entry["inputs"], entry["outputs"]
    place = f"entry {inputs or '()'} → {outputs or '()'}" if inputs or outputs else "the value"
    left, right = (brief(entry[side], _NUMBER_WIDTH) for side in ("left", "right"))
    return f"{place} is {left} on the left and {right} on the right"
