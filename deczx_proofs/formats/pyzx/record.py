"""Reads the record of a PyZX graph, as `to_dict` returns it and JSON files hold it, into exact terms."""

from __future__ import annotations

import math
from collections import Counter
from difflib import get_close_matches
from fractions import Fraction
from typing import Any, NamedTuple

from ...diagram.diagram import GREEN, RED, require_within_limits
from ...exact.errors import InputError
from ...exact.expr import Expr
from .fields import SAVE_AGAIN, expect, flag, inside, only_keys, shown
from .numbers import read_complex, read_label, read_phase
from .scalar import Scalar, read_scalar

VERSION = 2
BOUNDARY, Z, X, H_BOX, W_INPUT, W_OUTPUT, Z_BOX, DUMMY = 0, 1, 2, 3, 4, 5, 6, 99
PLAIN, HADAMARD = 1, 2

_OPTIONAL = ("scalar", "inputs", "outputs", "variable_types")
_OTHER_FILES = {
    "proof_steps": "this is a ZXLive proof. Copy one of its graphs into a tab of its own, and save that as .zxg.",
    "lhs_graph": "this is a ZXLive rule. Copy each side into a tab of its own, and save that as .zxg.",
    "node_vertices": "this is the format of PyZX 0.8 and before. Load it in PyZX 0.9, and save it again.",
}


class Vertex(NamedTuple):
    """A Z spider (GREEN) or an X spider (RED). A Z-box is green, and has a `label` in place of e^(iπ phase)."""

    name: int
    colour: str
    phase: Fraction = Fraction(0)
    label: Expr | None = None
    ground: bool = False


class PyzxGraph(NamedTuple):
    """Vertices are numbered as in a `Wiring`. An edge has its two ends, and whether it is a Hadamard edge."""

    inputs: int
    outputs: int
    spiders: list[Vertex]
    edges: list[tuple[int, int, bool]]
    scalar: Scalar


def read_record(record: Any) -> PyzxGraph:
    _require_a_graph(record)
    vertices = _vertices(record)
    edges = [_edge(edge, vertices) for edge in expect(record.get("edges"), list, "`edges`")]
    require_within_limits(spiders=len(vertices), edges=len(edges))
    degrees = Counter(end for edge in edges for end in edge[:2])
    booleans = {
        name for name, is_bool in expect(record.get("variable_types", {}), dict, "variable_types").items() if is_bool
    }
    spiders = []
    for name, vertex in vertices.items():
        with inside(f"vertex {name}"):
            spiders += _spider(name, vertex, degrees[name], booleans)
    with inside("the scalar"):
        scalar = read_scalar(record.get("scalar", {}))
    # An H-box with two legs is sqrt(2) times a Hadamard gate. It is read as a Z spider with the gate on one leg.
    boxes = {name for name, vertex in vertices.items() if vertex["t"] == H_BOX}
    scalar = scalar._replace(power2=scalar.power2 + len(boxes))
    for k, (u, v, hadamard) in enumerate(edges):
        edges[k] = u, v, hadamard ^ (len(boxes & {u, v}) == 1)
        boxes -= {u, v}
    inputs, outputs = _boundary(record, vertices, edges)
    number = {name: k for k, name in enumerate([*inputs, *outputs, *(spider.name for spider in spiders)])}
    return PyzxGraph(len(inputs), len(outputs), spiders, [(number[u], number[v], h) for u, v, h in edges], scalar)


def _require_a_graph(record: Any) -> None:
    if not isinstance(record, dict) or "vertices" not in record:
        known = [message for key, message in _OTHER_FILES.items() if isinstance(record, dict) and key in record]
        raise InputError(known[0] if known else "this is not a PyZX graph. Write one with `graph.to_json()`.")
    if record.get("version") != VERSION:
        raise InputError(
            f"deczx reads version {VERSION} of PyZX's format, and here it is {shown(record.get('version'))}."
        )
    # Programs add keys of their own, but a misspelt one must not turn into its default.
    for key in sorted(record.keys() - _OPTIONAL):
        if meant := get_close_matches(key[:40].lower(), _OPTIONAL, n=1, cutoff=0.8):
            raise InputError(f'the key "{key[:40]}" is unknown. Did you mean "{meant[0]}"?')


def _vertices(record: dict[str, Any]) -> dict[int, dict[str, Any]]:
    vertices: dict[int, dict[str, Any]] = {}
    for vertex in expect(record["vertices"], list, "`vertices`"):
        name = expect(expect(vertex, dict, "a vertex").get("id"), int, "the id of a vertex")
        with inside(f"vertex {name}"):
            only_keys(vertex, "id t pos phase data is_ground")
            expect(vertex.get("t"), int, "its type `t`")
            if vertices.setdefault(name, vertex) is not vertex:
                raise InputError(f"two vertices have this id. {SAVE_AGAIN}")
    return vertices


def _edge(edge: Any, vertices: dict[int, Any]) -> tuple[int, int, bool]:
    if len(expect(edge, list, "an edge")) != 3:
        raise InputError(f"an edge is two vertices and a type, and this is {shown(edge)}. {SAVE_AGAIN}")
    u, v, kind = (expect(part, int, "each part of an edge") for part in edge)
    if u not in vertices or v not in vertices:
        raise InputError(f"the edge from {u} to {v} ends on a vertex that does not exist. {SAVE_AGAIN}")
    if kind not in (PLAIN, HADAMARD) and vertices[u]["t"] not in (W_INPUT, W_OUTPUT):
        raise InputError(f"the edge from {u} to {v} is neither a plain edge nor a Hadamard edge.")
    return u, v, kind == HADAMARD


def _spider(name: int, vertex: dict[str, Any], degree: int, booleans: set[str]) -> list[Vertex]:
    """The spider that a vertex is, if it is one."""
    kind, phase, ground = vertex["t"], read_phase(vertex.get("phase", 0)), flag(vertex, "is_ground")
    data = expect(vertex.get("data", {}), dict, "`data`")
    if kind in (Z, X):
        return [Vertex(name, GREEN if kind == Z else RED, phase, None, ground)]
    if kind in (W_INPUT, W_OUTPUT):
        raise InputError("this is a W node, which ZX diagrams do not have. Write it with spiders.")
    if ground:
        raise InputError("only a Z or an X spider can be grounded.")
    if kind == H_BOX:
        standard = read_complex(data["label"]) == (-1, 0) if "label" in data else phase == 1
        if degree != 2 or not standard:
            raise InputError("the only H-box that ZX diagrams have is the Hadamard gate. Write this one with spiders.")
        return [Vertex(name, GREEN)]
    if phase:
        raise InputError("only a Z spider, an X spider or an H-box can have a phase.")
    if kind == Z_BOX:
        return [Vertex(name, GREEN, label=read_label(data, booleans))]
    if kind not in (BOUNDARY, DUMMY):
        raise InputError(f"its type {kind} is unknown.")
    if degree != (kind == BOUNDARY):
        needs = "a boundary needs exactly one edge" if kind == BOUNDARY else "a text label can have no edge"
        raise InputError(f"{needs}, and this has {degree}.")
    return []


def _boundary(
    record: dict[str, Any], vertices: dict[int, Any], edges: list[tuple[int, int, bool]]
) -> tuple[list[int], list[int]]:
    inputs, outputs = (
        [expect(name, int, f"each of the {key}") for name in expect(record.get(key, []), list, f"`{key}`")]
        for key in ("inputs", "outputs")
    )
    ports = {name for name, vertex in vertices.items() if vertex["t"] == BOUNDARY}
    listed = Counter(inputs + outputs)
    for name, times in listed.items():
        if name not in ports or times > 1:
            fault = "twice" if name in ports else "and is not a boundary"
            raise InputError(f"vertex {name} is listed in the inputs or outputs {fault}. Call auto_detect_io in PyZX.")
    if len(listed) == len(ports):
        return inputs, outputs
    # ZXLive does not list the boundaries that are drawn in it.
    drawn = _boundary_as_drawn(ports, vertices, edges)
    if tuple([name for name in side if name in listed] for side in drawn) != (inputs, outputs):
        raise InputError(
            f"vertex {min(ports - listed.keys())} is neither an input nor an output, and the others are not listed as "
            "they are drawn. List them all, with set_inputs and set_outputs."
        )
    return drawn


def _boundary_as_drawn(
    ports: set[int], vertices: dict[int, Any], edges: list[tuple[int, int, bool]]
) -> tuple[list[int], list[int]]:
    """An input is to the left of its neighbour and an output to the right. Both are in order from the top."""
    sides: tuple[dict[float, int], dict[float, int]] = {}, {}
    for port, neighbour in (ends for u, v, _ in edges for ends in ((u, v), (v, u)) if ends[0] in ports):
        (x, y), (neighbour_x, _) = _position(vertices[port]), _position(vertices[neighbour])
        if x == neighbour_x:
            raise InputError(
                f"vertex {port} is neither left nor right of its neighbour. Move it, to make it an input or an output."
            )
        if (rival := sides[x > neighbour_x].setdefault(y, port)) != port:
            raise InputError(f"the boundaries {rival} and {port} are at one height, so they have no order. Move one.")
    return [sides[0][y] for y in sorted(sides[0])], [sides[1][y] for y in sorted(sides[1])]


def _position(vertex: dict[str, Any]) -> tuple[float, float]:
    position = expect(vertex.get("pos"), list, f"the position of vertex {vertex['id']}")
    if len(position) != 2 or not all(type(x) is int or (isinstance(x, float) and math.isfinite(x)) for x in position):
        raise InputError(f"the position of vertex {vertex['id']} is not two numbers. {SAVE_AGAIN}")
    return position[0], position[1]
