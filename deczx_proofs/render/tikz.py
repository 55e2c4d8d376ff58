"""Pictures as TikZiT files: plain nodes and edges, which TikZiT can edit and `formats.tikz` reads back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..diagram.table import GENERATORS
from ..exact.domain import PROB, WEIGHT, Domain
from ..exact.errors import InputError
from ..exact.expr import Expr
from .labels import Labels, tex_label
from .limits import ALONE, WIDEST_ALONE
from .marks import Mark, Picture, Wire
from .scene import BLANK, DOTS, GREEN_STYLE, RED_STYLE
from .story import as_drawn
from .strip import draw_story
from .templating import fill

ANGLE = "angle"
UNREAD = "skip it stands for a family"
_REGISTERS = {GREEN_STYLE: "svert", RED_STYLE: "srouge"}
_LEEWAY = 4.0  # a figure on its own has no "where" list, so only a very long parameter gets a short name


class TikzNode(NamedTuple):
    name: int
    style: str
    x: float
    y: float
    label: str = ""
    is_matched: bool = False
    options: Sequence[str] = ()


class TikzEdge(NamedTuple):
    start: TikzNode
    end: TikzNode
    is_grey: bool
    angles: tuple[int, ...] | None
    looseness: float
    is_matched: bool
    style: str = ""


def picture_tikz(picture: Picture, comments: Iterable[str] = (), templates: Path | None = None) -> str:
    """`comments` are statements of the claims language, which make the figure readable on its own."""
    nodes = [_node(k, key, mark, picture) for k, (key, mark) in enumerate(picture.everything)]
    named = dict(zip(picture.marks, nodes, strict=False))
    edges = []
    for wire in picture.wires:
        joints = [TikzNode(len(nodes) + k, BLANK, *point) for k, point in enumerate(wire.route.joints)]
        nodes += joints
        stops = [named[wire.route.start], *joints, named[wire.route.end]]
        for start, end, stroke in zip(stops, stops[1:], wire.route.strokes, strict=False):
            angles = stroke.angles and tuple(180 - (180 - angle) % 360 for angle in stroke.angles)
            edges.append(TikzEdge(start, end, wire.is_grey, angles, stroke.looseness, wire.is_matched, _style(wire)))
    for x, top, bottom, side in picture.braces:
        nodes += [TikzNode(len(nodes) + k, BLANK, x, y) for k, y in enumerate((top, bottom)[::side])]
        edges.append(TikzEdge(nodes[-2], nodes[-1], False, None, 1, False, "brace edge"))
    text = fill("picture.tikz.j2", templates, nodes=nodes, edges=edges, comments=list(comments)).rstrip("\n")
    if lost := next((edge.style for edge in edges if edge.style not in text and edge.style != "dgrey"), None):
        raise InputError(
            f"picture.tikz.j2 in {templates} would draw `{lost}` as a plain wire. Write `edge.style` in it."
        )
    return text


def _node(name: int, key: int | None, mark: Mark, picture: Picture) -> TikzNode:
    style, options = mark.style, []
    if key in picture.scene.registers and style != BLANK:
        style, options = _REGISTERS.get(style, style), ["thick"] * (style not in _REGISTERS)
    if key is not None and (turn := picture.turns.get(key)):
        options.append(f"rotate={turn}")
    text = r"\vdots" if style == DOTS else mark.label.text
    return TikzNode(name, style, *mark.outline.centre, text, key in picture.scene.matched, options)


def _style(wire: Wire) -> str:
    if wire.is_hadamard:
        return "hadamard edge"
    if wire.is_thick:
        return "gros" if wire.is_grey else "deczx register"
    return "dgrey" if wire.is_grey else ""


def declarations(domain: Domain, angles: Iterable[str] = ()) -> list[str]:
    kinds = {**domain.kinds, **dict.fromkeys(angles, ANGLE)}
    names = {kind: [name for name in kinds if kinds[name] == kind] for kind in (PROB, WEIGHT, ANGLE)}
    declared = [f"{kind} {', '.join(names[kind])}" for kind in names if names[kind]]
    return declared + [f"assume {assumption}" for assumption in domain.assumptions]


def calculus(diagrams: Sequence[Diagram]) -> list[str]:
    """A picture does not show whether `embed` or `decohere` was applied, so a comment says it."""
    quantum = [diagram for diagram in diagrams if not diagram.is_decohered]
    if any(diagram.is_classical for diagram in quantum):
        return ["decohere"]
    return ["embed"] * any(GENERATORS[kind].on_bits for diagram in quantum for kind, _ in diagram.wiring.spiders)


def definitions(abbreviations: Mapping[Expr, Expr]) -> list[str]:
    return [f"let {name} = {value}" for name, value in abbreviations.items()]


def diagram_tikz(diagram: Diagram, domain: Domain | None = None) -> str:
    """With a `domain`, the file declares the diagram's parameters."""
    labels = Labels(tex_label, diagram.variables(), _LEEWAY)
    strip = draw_story(as_drawn([diagram], []), labels, WIDEST_ALONE) if ALONE.holds(diagram) else None
    if strip is None:
        raise InputError(
            f"this diagram is too large or too dense to draw: a picture holds up to {ALONE.spiders:,} spiders and "
            f"{ALONE.edges:,} edges. Draw a part of it."
        )
    comments = calculus([diagram])
    if domain is not None:
        angles = {name for angle in diagram.angles() for name in angle.variables()} - {"pi", *domain.kinds}
        comments += declarations(domain.around(diagram.variables()), sorted(angles))
    return picture_tikz(strip.pictures[0], comments + definitions(labels.abbreviations(strip.pictures))) + "\n"
