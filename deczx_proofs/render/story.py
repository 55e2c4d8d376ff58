"""Replays checked certificates as one row of scenes: left side = … = meeting point = … = right side."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..exact.limits import MAX_SPIDERS
from ..kernel.checker import Checked
from ..kernel.ending import ISOMORPHISM
from .grouping import citations, groups, keeps_to_citations
from .limits import IN_A_CHAIN, MAX_CHAIN_PICTURES, MAX_CHAIN_SIZE
from .options import DETAILS, STEPS
from .replay import Cast, Computed, Replay
from .scene import Scene


class Link(NamedTuple):
    relation: str
    cites: tuple[str, ...] = ()

    def then(self, other: Link) -> Link:
        """The link that is left when the picture between these two is left out."""
        relation = other.relation if self.relation == "=" else self.relation
        return Link(relation, tuple(dict.fromkeys(self.cites + other.cites)))


@dataclass
class Story:
    """`links[k]` stands between `scenes[k]` and the next. `left_out` counts the scenes that were too large."""

    scenes: list[Scene]
    links: list[Link]
    computed: Computed = field(default_factory=dict)
    left_out: int = 0
    is_coarser: bool = False  # it has less detail than was asked for

    def drop(self, position: int) -> None:
        del self.scenes[position]
        self.links[position - 1 : position + 1] = [self.links[position - 1].then(self.links[position])]
        self.left_out += 1


def tell(proofs: Sequence[Checked], detail: str, highlight: bool = False, normal_form: bool = False) -> Story | None:
    """Each proof after the first starts with the diagram on which the one before ends. None if an end is too large."""
    if not all(IN_A_CHAIN.holds(side) for checked in proofs for side in (checked.rewritten.lhs, checked.rewritten.rhs)):
        return None
    for level in DETAILS[DETAILS.index(detail) :]:
        cast = Cast()
        story = _told(proofs, level, normal_form, cast)
        if story is None:
            return None
        story.is_coarser |= level != detail
        if _size(story.scenes) <= MAX_CHAIN_SIZE:
            break
    assert story is not None
    while len(story.scenes) > 2 and _size(story.scenes) > MAX_CHAIN_SIZE:
        story.drop(max(range(1, len(story.scenes) - 1), key=lambda k: _size([story.scenes[k]])))
    for link, (scene, following) in zip(story.links, pairwise(story.scenes), strict=True):
        scene.kin = cast.kin(scene, following)
        if highlight and link.cites:
            _mark_match(scene, following)
    return story


def has_context(checked: Checked) -> bool:
    bare, rewritten = checked.claim.for_rewriting(), checked.rewritten
    return (bare.lhs.wiring, bare.rhs.wiring) != (rewritten.lhs.wiring, rewritten.rhs.wiring)


def as_drawn(diagrams: Sequence[Diagram], relations: Sequence[str]) -> Story:
    """Diagrams side by side, with no derivation between them."""
    scenes = [Scene.of(diagram, k * MAX_SPIDERS) for k, diagram in enumerate(diagrams)]
    return Story(scenes, list(map(Link, relations)))


def _told(proofs: Sequence[Checked], detail: str, normal_form: bool, cast: Cast) -> Story | None:
    story = Story([], [])
    most = max(MAX_CHAIN_PICTURES // (2 * len(proofs)), 1)
    for checked in proofs:
        row, links = _row(checked, detail, normal_form, most, cast, story)
        first, *rest = row
        if first is None or rest[-1] is None:
            return None
        if story.scenes:
            rest = cast.identified(rest, zip(first.nodes, story.scenes[-1].nodes, strict=True))
            story.scenes[-1].is_normal_form |= first.is_normal_form
        else:
            story.scenes.append(first)
        link = Link("=")
        for following, scene in zip(links, rest, strict=True):
            link = link.then(following)
            if scene is not None:
                story.scenes.append(scene)
                story.links.append(link)
                link = Link("=")
        story.left_out += rest.count(None)
    return story


def _row(
    checked: Checked, detail: str, normal_form: bool, most: int, cast: Cast, story: Story
) -> tuple[list[Scene | None], list[Link]]:
    claim, meets = checked.claim, checked.ending["kind"] == ISOMORPHISM
    all_steps = checked.steps[0] + checked.steps[1]
    as_cited = meets and detail != STEPS and not normal_form and keeps_to_citations(claim, all_steps)
    sides = Replay(checked, 0, cast), Replay(checked, 1, cast)
    scenes: tuple[list[Scene | None], ...] = tuple([side.first] for side in sides)
    links: tuple[list[Link], ...] = [], []
    for k, (side, steps) in enumerate(zip(sides, checked.steps, strict=True)):
        pieces = groups(steps, detail, most)
        story.is_coarser |= not as_cited and len(pieces) != len(groups(steps, detail, len(steps)))
        for piece in pieces:
            side.take(piece)
            if not as_cited:
                scenes[k].append(side.snapshot())
                links[k].append(Link("=", citations(piece[::-1] if k else piece)))
        story.computed |= side.computed
        if normal_form and all_steps and (last := scenes[k][-1]):
            last.is_normal_form = True
    later = scenes[1][::-1]
    if meets:
        pairs = [(sides[1].key[v], sides[0].key[u]) for u, v in checked.ending["mapping"] if u in sides[0].key]
        later = cast.identified(later, pairs)
    relation = "!=" if not meets else "~" if claim.relation == "~" else "="
    if relation != "=" or not (links[0] or links[1]):
        return scenes[0] + later, [*links[0], Link(relation, claim.cites * as_cited), *reversed(links[1])]
    # The meeting point is shown once, and as the author wrote it if they did.
    return scenes[0] + later[1:] if links[1] else scenes[0][:-1] + later, links[0] + links[1][::-1]


def _size(scenes: Iterable[Scene]) -> int:
    return sum(len(scene.nodes) + len(scene.edges) + scene.ports for scene in scenes)


def _mark_match(scene: Scene, following: Scene) -> None:
    scene.matched = frozenset(scene.nodes.keys() - following.nodes.keys())
    edges, remaining = ({(min(edge), max(edge)) for edge in each.edges} for each in (scene, following))
    inside = {edge for edge in edges if scene.matched.issuperset(edge)}
    scene.matched_edges = frozenset(inside if scene.matched else edges - remaining)
