"""A story drawn: the pictures that are readable, and the signs between them."""

from __future__ import annotations

from typing import NamedTuple

from .labels import Labels
from .picture import Picture, draw
from .story import Link, Story

_TALLEST = 110.0


class Strip(NamedTuple):
    pictures: list[Picture]
    links: list[Link]
    left_out: int


def draw_story(story: Story | None, labels: Labels, widest: float) -> Strip | None:
    """None if the first or the last picture would be unreadable. Any other such picture is left out."""
    if story is None:
        return None
    pictures = [picture if picture and _fits(picture, widest) else None for picture in draw(story.scenes, labels)]
    if pictures[0] is None or pictures[-1] is None:
        return None
    for position in reversed(range(len(pictures))):
        if pictures[position] is None:
            story.drop(position)
    return Strip([picture for picture in pictures if picture], story.links, story.left_out)


def _fits(picture: Picture, widest: float) -> bool:
    box = picture.box
    return box.right - box.left <= widest and box.top - box.bottom <= max(widest, _TALLEST)
