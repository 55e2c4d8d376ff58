"""A derivation that keeps its dots. The certificate has one leg where the claim has any number on the same spider."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...diagram.table import H_BOX
from ...exact.expr import Expr, var
from ...families.cases import name_in
from ...families.checker import Proof
from ...families.claim import FamilyClaim
from ...families.dots import peeled
from ...families.flattening import pattern_of
from ...families.terms import IN, ONE, OUT, SIZE
from ...kernel.checker import Checked
from ...kernel.records import DERIVATION
from ..columns import in_stages
from ..conditions import conditions
from ..limits import MOST_SPIDERS_WITH_DOTS
from ..scene import Repeat, Scene, alike, style_of
from ..story import Story, tell


class _Leg(NamedTuple):
    """A boundary vertex of the derivation. With a `size` it stands for so many legs of a spider of this colour."""

    port: int
    size: Expr | None = None
    colour: str = ""


def with_dots(proof: Proof, detail: str, highlight: bool) -> Story | None:
    """None unless each member is a bare leg, and every picture has a spider of its colour to hold it."""
    found = None if proof.checked else _legs(proof)
    story = found and tell([found[0]], detail, highlight)
    if not found or not story or story.left_out or found[0].closing not in ("rational", "numeric"):
        return None
    scenes = [scene for each in story.scenes if (scene := _dotted(each, found[1]))]
    if len(scenes) < len(story.scenes) or conditions(story, found[0].claim.domain):
        return None
    return replace(story, scenes=[in_stages(scene) for scene in alike(scenes)])


def _legs(proof: Proof) -> tuple[Checked, dict[str, list[_Leg]]] | None:
    """The derivation that the proof comes to, and what each input and each output of the goal is in it."""
    goal, step, leaf = proof.goal, proof.step, proof.checked
    if leaf and leaf.method == DERIVATION:
        inputs, outputs = leaf.claim.lhs.inputs, leaf.claim.lhs.outputs
        return leaf, {IN: list(map(_Leg, range(inputs))), OUT: list(map(_Leg, range(inputs, inputs + outputs)))}
    if step["method"] != "members" or len(step["directions"]) != 1 or not isinstance(goal, FamilyClaim):
        return None
    size, pattern = name_in(goal, step["size"], SIZE), pattern_of(goal, step["layouts"])
    sides = [peeled(side, size) for side in (pattern.left, pattern.right)]
    for rest, member in sides:
        is_bare = [node.colour in (IN, OUT) for node in member.nodes.values()] == [True] and len(member.edges) == 1
        if not is_bare or set(member.scalars) - {ONE} or any(size in value.names for value in rest.scalars):
            return None
    if not (found := _legs(proof.parts[1])):
        return None
    leaf, rows = found
    hub = _Leg(rows[step["directions"][0]].pop().port, var(size.name), sides[0].rest.nodes[sides[0].hubs[0]].colour)
    nodes = pattern.left.nodes.values()
    return leaf, {
        side: [hub if node.over == size else row.pop(0) for node in nodes if node.colour == side]
        for side, row in rows.items()
    }


def _dotted(scene: Scene, rows: dict[str, list[_Leg]]) -> Scene | None:
    near, places, repeats = scene.neighbours(), dict[int, list[int]](), []
    for leg in rows[IN] + rows[OUT]:
        first = sum(map(len, places.values()))
        places[leg.port] = [first, first + 1] if leg.size else [first]
        if leg.size:
            holder = scene.nodes.get(near[leg.port][0])
            if holder is None or holder.style != style_of(leg.colour) or leg.colour == H_BOX:
                return None
            repeats.append(Repeat((first,), (first + 1,), leg.size))
    if len(scene.nodes) > MOST_SPIDERS_WITH_DOTS:
        return None
    inputs, outputs = (sum(len(places[leg.port]) for leg in rows[side]) for side in (IN, OUT))
    edges = [(a, b) for u, v in scene.edges for a in places.get(u, [u]) for b in places.get(v, [v])]
    marked = frozenset(edge for edge in scene.matched_edges if min(edge) >= scene.ports)
    return replace(scene, inputs=inputs, outputs=outputs, edges=edges, repeats=repeats, matched_edges=marked)
