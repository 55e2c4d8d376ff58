"""Turns scenes into pictures: nodes with positions, and wires between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .columns import in_columns, in_stages
from .layout.board import Board
from .layout.curves import Route
from .layout.geometry import Box, Outline
from .layout.placement import place
from .layout.routing import NoRoom, Router
from .marks import Label, Labeller, Mark, Picture, shape
from .scene import BLANK, EMPTY, SCALAR, Node, Scene

_SPREADS = (1, 1.25, 1.5, 2, 3)
_SCALARS_IN_A_ROW = 4


class Drawing(NamedTuple):
    """A picture for each scene, and compact ones of the first and last alone. None is a scene too dense to draw."""

    pictures: list[Picture | None]
    ends: list[Picture | None]


def draw(scenes: Sequence[Scene], labeller: Labeller) -> Drawing:
    for scene in (scenes[0], scenes[-1], *scenes):
        for node in scene.labelled():
            labeller(node)  # short names are given out in reading order
    if any(scene.stages is not None for scene in scenes):
        bare = (in_columns(in_stages(scene) if scene.stages is None else scene, labeller) for scene in scenes)
        pictures = [picture and _with_scalars(picture, labeller) for picture in bare]
        return Drawing(pictures, pictures)
    board = place(scenes, lambda node: shape(node.style, labeller(node)))
    pictures = _pictures(board, labeller)
    return Drawing(pictures, _pictures(board.ends, labeller) if board.ends else pictures)


def _pictures(board: Board, labeller: Labeller) -> list[Picture | None]:
    best: list[Picture | None] = []
    for spread in _SPREADS:
        pictures: list[Picture | None] = []
        for scene in board.scenes:
            earlier = pictures[-1].routes if pictures and pictures[-1] else []
            pictures.append(_picture(scene, board, labeller, spread, earlier))
        if not best or pictures.count(None) < best.count(None):
            best = pictures
        if None not in best:
            break
    return best


def _picture(scene: Scene, board: Board, labeller: Labeller, spread: float, earlier: list[Route]) -> Picture | None:
    marks = {}
    for key, node in scene.nodes.items():
        body, label = board.bodies[key], labeller(node)
        marks[key] = Mark(node.style, Outline(body.x * spread, body.y * spread, *shape(node.style, label)), label)
    router = Router(scene, board, {key: mark.outline for key, mark in marks.items()}, spread, earlier)
    try:
        routes = router.route_all()
    except NoRoom:
        return None
    marks = {port: Mark(BLANK, outline) for port, outline in router.ports.items()} | marks
    return _with_scalars(Picture(scene, marks, [], routes), labeller)


def _with_scalars(picture: Picture, labeller: Labeller) -> Picture:
    labels = [labeller(Node(SCALAR, scalar)) for scalar in picture.scene.scalars]
    if not picture.marks and not labels:
        return replace(picture, extras=[Mark(EMPTY, Outline(0, 0, *shape(EMPTY, Label())))])
    return replace(picture, extras=picture.extras + _scalars(labels, picture))


def _scalars(labels: list[Label], picture: Picture) -> list[Mark]:
    """They stand in front of a state like a coefficient, and above the first input of anything else."""
    if not labels:
        return []
    box = picture.box if picture.marks else Box(0, 0, 0, 0)
    shapes = [shape(SCALAR, label) for label in labels]
    row_height = 2 * max(radius for _, radius in shapes) + 0.3
    spots, x = [], 0.0
    for k, (core, radius) in enumerate(shapes):
        x = x if k % _SCALARS_IN_A_ROW else 0.0
        spots.append(Outline(x + core + radius, k // _SCALARS_IN_A_ROW * row_height, core, radius))
        x += 2 * (core + radius) + 0.3

    def moved(dx: float, dy: float) -> list[Outline]:
        return [spot._replace(x=round(spot.x + dx, 2), y=round(spot.y + dy, 2)) for spot in spots]

    if picture.scene.inputs:
        height = picture.marks[0].outline.y + 0.75
        left = picture.marks[0].outline.x if picture.braces else box.left
        while not all(_is_free(spot, picture) for spot in moved(left, height)):
            height += 0.25
        placed = moved(left, height)
    else:
        placed = moved(box.left - 0.4 - max(spot.x + spot.reach for spot in spots), -spots[-1].y / 2)
    return [Mark(SCALAR, spot, label) for spot, label in zip(placed, labels, strict=True)]


def _is_free(spot: Outline, picture: Picture) -> bool:
    clear_of_nodes = all(spot.gap_to(mark.outline) > 0.35 for mark in (*picture.marks.values(), *picture.extras))
    return clear_of_nodes and all(spot.gap_to_path(route.path) > 0.2 for route in picture.routes)
