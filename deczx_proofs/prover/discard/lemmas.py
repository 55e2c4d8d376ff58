"""The lemmas that the prover states for itself, and how it applies one at a place that it already knows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ...diagram.diagram import Diagram
from ...exact.angles import Angle
from ...exact.field import Field
from ...exact.sorts import Value
from ...kernel.claim import Claim
from ...kernel.forms import WIRE, Rule
from ...kernel.rewrite import Match
from ..derivation import Derivation


def namesakes(claim: Claim, numbers: Field) -> dict[str, Value]:
    """Each name of the claim, as the value that stands for it in a derivation."""
    return {**numbers.values, **{name: Angle([((name,), Fraction(1))]) for name in claim.angles}}


def part_of(claim: Claim, name: str, lhs: Diagram, rhs: Diagram) -> Claim:
    """An equation on as much of the claim's domain as it mentions."""
    names = lhs.variables() | rhs.variables()
    angles = tuple(angle for angle in claim.angles if angle in names)
    return Claim(name, lhs, "=", rhs, claim.domain.around(names), angles=angles)


def apply_lemma(
    derivation: Derivation,
    rule: Rule,
    values: Mapping[str, Value],
    ends: Sequence[int],
    spiders: Sequence[int],
    backward: bool = False,
) -> list[int]:
    """`ends` are the distinct vertices that the lemma's open wires lead to, and `spiders` are those of the side that
    goes, in its order. Returns the spiders of the side that comes."""
    old, new = (rule.right, rule.left) if backward else (rule.left, rule.right)
    names = [node.name for node in old.nodes if node.colour != WIRE]
    wires: dict[str, list[int]] = {node.name: [] for node in old.nodes if node.colour == WIRE}
    for bundle, end in zip(rule.bundles, ends, strict=True):
        wires.get(bundle.right if backward else bundle.left, []).append(end)
    legs = {bundle.name: [end] for bundle, end in zip(rule.bundles, ends, strict=True)}
    match = Match({**dict(zip(names, spiders, strict=True)), **wires}, legs)
    step = derivation.apply(rule, match, backward, {p.name: values[p.name] for p in rule.parameters})
    return [step.result[node.name][0] for node in new.nodes if node.colour != WIRE]
