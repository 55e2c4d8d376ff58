"""A story drawn: the pictures that are readable, and the signs between them."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from .labels import Labels
from .marks import Picture
from .picture import Drawing, draw
from .scene import alike
from .story import Link, Story

_TALLEST = 110.0


class Strip(NamedTuple):
    """`ends` are the first and the last diagram again, for a statement of what the strip shows."""

    pictures: list[Picture]
    links: list[Link]
    left_out: int = 0
    ends: tuple[Picture, ...] = ()


def draw_story(story: Story | None, labels: Labels, widest: float) -> Strip | None:
    """None if the first or the last picture would be unreadable. Any other such picture is left out."""
    if story is None:
        return None
    story.scenes = alike(story.scenes)
    if len({(scene.inputs, scene.outputs) for scene in story.scenes}) == 1:
        drawing = draw(story.scenes, labels)
    else:  # a mistaken equation, which its author still needs to see
        apart = [draw([scene], labels).pictures[0] for scene in story.scenes]
        drawing = Drawing(apart, apart)
    pictures = [picture if picture and _fits(picture, widest) else None for picture in drawing.pictures]
    first, last = pictures[0], pictures[-1]
    if first is None or last is None:
        return None
    for position in reversed(range(len(pictures))):
        if pictures[position] is None:
            story.drop(position)
    ends = _unmarked(drawing.ends[0] or first), _unmarked(drawing.ends[-1] or last)
    return Strip([picture for picture in pictures if picture], story.links, story.left_out, ends)


def _fits(picture: Picture, widest: float) -> bool:
    box = picture.box
    return box.right - box.left <= widest and box.top - box.bottom <= max(widest, _TALLEST)


def _unmarked(picture: Picture) -> Picture:
    scene = replace(picture.scene, matched=frozenset(), matched_edges=frozenset(), is_normal_form=False)
    return replace(picture, scene=scene)
