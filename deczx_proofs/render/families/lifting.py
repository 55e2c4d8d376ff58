"""Derivations that keep their dots or their thick wires, where the certificate has one leg or one wire for many."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...diagram.table import H_BOX
from ...exact.expr import Expr, var
from ...families.build import Builder
from ...families.cases import name_in
from ...families.checker import Proof
from ...families.claim import FamilyClaim
from ...families.dots import peeled
from ...families.flattening import pattern_of
from ...families.terms import IN, ONE, OUT, SIZE, VECTOR, Term
from ...kernel.checker import Checked
from ...kernel.records import DERIVATION
from ..columns import in_stages
from ..conditions import conditions
from ..limits import MOST_SPIDERS_WITH_DOTS
from ..scene import Node, Repeat, Scene, alike, style_of
from ..story import Story, tell
from .numbers import expr_of, tidied


class _Leg(NamedTuple):
    """A boundary vertex of the derivation. With a `size` it stands for so many legs of a spider of this colour."""

    port: int
    size: Expr | None = None
    colour: str = ""


def lifted(proof: Proof, detail: str, highlight: bool) -> Story | None:
    """None unless one chain of pictures is the whole proof."""
    lift: Callable[[Scene], Scene | None]
    if proof.step["method"] == "members" and (found := _legs(proof)):
        leaf, lift = found[0], partial(_dotted, found[1])
    elif proof.step["method"] == "registers" and (thin := proof.parts[0].checked) and is_nothing(proof.parts[1]):
        assert isinstance(proof.goal, FamilyClaim)
        leaf, lift = thin, partial(_thick, proof.goal, name_in(proof.goal, proof.step["size"], SIZE))
    else:
        return None
    is_plain = leaf.method == DERIVATION and leaf.closing in ("rational", "numeric") and any(leaf.steps)
    story = tell([leaf], detail, highlight) if is_plain else None
    if story is None or story.left_out or conditions(story, leaf.claim.domain):
        return None
    scenes = [scene for each in story.scenes if len(each.nodes) <= MOST_SPIDERS_WITH_DOTS and (scene := lift(each))]
    return replace(story, scenes=list(map(in_stages, alike(scenes)))) if len(scenes) == len(story.scenes) else None


def is_nothing(proof: Proof) -> bool:
    """Whether both sides of its goal are the empty diagram, with no scalar but 1."""
    if proof.step["method"] == "cases":
        return all(map(is_nothing, proof.parts))
    if proof.checked is None:
        return False
    sides = (tidied(side).wiring for side in (proof.checked.claim.lhs, proof.checked.claim.rhs))
    return not any(map(any, sides))


def _thick(goal: FamilyClaim, size: Term, scene: Scene) -> Scene:
    """A number of the one wire becomes a vector, and a scalar its product."""
    vectors = {name.name: name for name in goal.names if name.sort == VECTOR}
    builder = Builder({name.name: name.kind for name in goal.names}, vectors)

    def scalar(value: Expr) -> Expr:
        term = builder.term(value)
        return expr_of(Term("prod", term) if term.sort == VECTOR else Term("^", term, size))

    nodes = {key: Node(style, label and expr_of(builder.term(label))) for key, (style, label) in scene.nodes.items()}
    registers = dict.fromkeys((*range(scene.ports), *nodes), var(size.name))
    return replace(scene, nodes=nodes, scalars=list(map(scalar, scene.scalars)), registers=registers)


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


def _dotted(rows: dict[str, list[_Leg]], scene: Scene) -> Scene | None:
    """None unless spiders of their own colours hold the legs."""
    near, places, repeats = scene.neighbours(), dict[int, list[int]](), []
    for leg in rows[IN] + rows[OUT]:
        first = sum(map(len, places.values()))
        places[leg.port] = [first, first + 1] if leg.size else [first]
        if leg.size:
            holder = scene.nodes.get(near[leg.port][0])
            if holder is None or holder.style != style_of(leg.colour) or leg.colour == H_BOX:
                return None
            repeats.append(Repeat((first,), (first + 1,), leg.size))
    inputs, outputs = (sum(len(places[leg.port]) for leg in rows[side]) for side in (IN, OUT))
    edges = [(a, b) for u, v in scene.edges for a in places.get(u, [u]) for b in places.get(v, [v])]
    marked = frozenset(edge for edge in scene.matched_edges if min(edge) >= scene.ports)
    return replace(scene, inputs=inputs, outputs=outputs, edges=edges, repeats=repeats, matched_edges=marked)
