"""Decides which steps share an equals sign, and what is written over it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate

from ..calculi.citations import citable
from ..calculi.decohered import BIALGEBRA_NAMES
from ..kernel.claim import Claim
from ..kernel.rewrite import Step
from .options import DETAILS, RUNS, STEPS

_ALIKE = {"F2": "F1", "V2": "V1", "S2": "S1", "O2": "O1"}

# The phases of normalisation, after fusion: parameters become gadgets, parities are solved, gadgets are tidied, hidden
# bits are summed out, and a zero diagram is cut up. Any other rule belongs to the phase in which it is used.
_PHASES = (
    ("M",),
    ("B", "add", "add_all"),
    ("flip", "merge", "unit", "merge_red", "merge_noise"),
    ("L", "LA", "LT"),
    ("Z",),
)
_PHASE_OF = {rule: phase for phase, rules in enumerate(_PHASES, 1) for rule in rules}


def cited_as(step: Step) -> str:
    if step.rule.name == "B":
        return BIALGEBRA_NAMES.get((step.sizes["m"], step.sizes["n"]), "B")
    return step.rule.name


def shown_name(citation: str) -> str:
    return "L[A]" if citation == "LA" else citation.replace("_", " ")


def citations(steps: Iterable[Step]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(cited_as, steps)))


def keeps_to_citations(claim: Claim, steps: Iterable[Step]) -> bool:
    """Whether the author cites rules, and the derivation uses no others. The checker does not look at citations."""
    known = citable(claim.calculus)
    cited = {name for cite in claim.cites for name in known.get(cite, (cite,))}
    return bool(claim.cites) and all(step.rule.name in cited or cited_as(step) in cited for step in steps)


def groups(steps: Sequence[Step], detail: str, most: int) -> list[Sequence[Step]]:
    """The steps of one side, in at most `most` pieces. A level of detail that needs more gives way to the next."""
    for level in DETAILS[DETAILS.index(detail) :]:
        kinds = _kinds(steps, level)
        starts = [k for k in range(len(steps)) if k == 0 or kinds[k] != kinds[k - 1]]
        if len(starts) <= most:
            return [steps[start:end] for start, end in zip(starts, [*starts[1:], len(steps)], strict=False)]
    return [steps]


def _kinds(steps: Sequence[Step], detail: str) -> Sequence[object]:
    if detail == STEPS:
        return range(len(steps))
    if detail == RUNS:
        return [(_ALIKE.get(step.rule.name, step.rule.name), step.backward) for step in steps]
    return list(accumulate((_PHASE_OF.get(step.rule.name, 0) for step in steps), max))
