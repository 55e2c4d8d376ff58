"""Reads the record of a PyZX graph, as `to_dict` returns it and JSON files hold it, into exact terms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from difflib import get_close_matches
from fractions import Fraction
from itertools import count
from typing import Any

from ...diagram import table
from ...diagram.diagram import require_within_limits
from ...diagram.table import GREEN, RED
from ...exact.errors import InputError
from ...exact.expr import num
from .boundary import read_boundary
from .fields import (
    BOUNDARY,
    DUMMY,
    H_BOX,
    HADAMARD,
    PLAIN,
    SAVE_AGAIN,
    VERSION,
    W_INPUT,
    W_OUTPUT,
    Z_BOX,
    X,
    Z,
    expect,
    flag,
    inside,
    only_keys,
    shown,
)
from .gadgets import Expansion
from .graph import PyzxGraph, Vertex
from .numbers import EXACT_LABEL, is_whole, parameter_name, read_complex, read_label, read_phase
from .scalar import read_scalar

# Gives the inputs and the outputs, from the record, its vertices by name, and its edges.
BoundaryReader = Callable[[dict[str, Any], dict[int, Any], list[tuple[int, int, bool]]], tuple[list[int], list[int]]]

_PHASE_OF_LABEL: dict[object, Fraction] = {
    label: Fraction(k, 2) for k, label in enumerate([(1, 0), (0, 1), (-1, 0), (0, -1)])
}
_OPTIONAL = ("scalar", "inputs", "outputs", "variable_types")
_OTHER_FILES = {
    "proof_steps": "this is a ZXLive proof. Give it the ending .zxp, and name it to `deczx prove` or in `zxlive(…)`.",
    "lhs_graph": "this is a ZXLive rule. Give it the ending .zxr, and name it to `deczx prove` or in `zxlive(…)`.",
    "node_vertices": "this is the format of PyZX 0.8 and before. Load it in PyZX 0.9, and save it again.",
}


def read_record(record: Any, boundary: BoundaryReader = read_boundary) -> PyzxGraph:
    _require_a_graph(record)
    vertices = _vertices(record)
    edges = [_edge(edge, vertices) for edge in expect(record.get("edges"), list, "`edges`")]
    require_within_limits(spiders=len(vertices), edges=len(edges))
    degrees = Counter(end for edge in edges for end in edge[:2])
    booleans = _booleans(record)
    with inside("the scalar"):
        added = Expansion(read_scalar(record.get("scalar", {})), count(max(vertices, default=0) + 1))
        if added.scalar.sum_in_quarters() is None:
            added.add_sum_of_phases()
    spiders, gates, legs = [], set(), {}
    for name, vertex in vertices.items():
        with inside(f"vertex {name}"):
            if vertex["t"] != H_BOX:
                spiders += _spider(name, vertex, degrees[name], booleans)
            elif (box := _h_box(name, vertex, booleans)).label == num(-1) and degrees[name] == 2:
                # This is sqrt(2) times a Hadamard gate. It is read as a Z spider with the gate on one leg.
                spiders.append(Vertex(name, GREEN))
                gates.add(name)
            elif box.label is not None:
                spiders.append(box)
            else:
                legs[name] = added.add_h_box(degrees[name], box.phase)
            require_within_limits(spiders=len(spiders) + len(added.spiders))
    inputs, outputs = boundary(record, vertices, edges)
    scalar = added.scalar._replace(power2=added.scalar.power2 + len(gates))
    spiders += added.spiders
    number = {name: k for k, name in enumerate([*inputs, *outputs, *(spider.name for spider in spiders)])}
    numbered = []
    for u, v, hadamard in edges + added.edges:
        first, second = (number[legs[end].pop() if end in legs else end] for end in (u, v))
        numbered.append((first, second, hadamard ^ (len(gates & {u, v}) == 1)))
        gates -= {u, v}
    return PyzxGraph(len(inputs), len(outputs), spiders, numbered, scalar, booleans)


def _booleans(record: dict[str, Any]) -> frozenset[str]:
    types = expect(record.get("variable_types", {}), dict, "variable_types")
    return frozenset(parameter_name(name) for name in types if flag(types, name))


def _h_box(name: int, vertex: dict[str, Any], booleans: frozenset[str]) -> Vertex:
    """It has a label where that is real, and otherwise a phase."""
    if flag(vertex, "is_ground"):
        raise InputError("only a Z or an X spider can be grounded.")
    data = expect(vertex.get("data", {}), dict, "`data`")
    if "label" not in data:
        phase = read_phase(vertex.get("phase", 0))
    elif EXACT_LABEL in data or (parts := read_complex(data["label"])) not in _PHASE_OF_LABEL:
        return Vertex(name, table.H_BOX, label=read_label(data, booleans))
    else:
        phase = _PHASE_OF_LABEL[parts]
    if is_whole(phase):
        return Vertex(name, table.H_BOX, label=num(-1 if phase else 1))
    return Vertex(name, table.H_BOX, phase)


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


def _spider(name: int, vertex: dict[str, Any], degree: int, booleans: frozenset[str]) -> list[Vertex]:
    """The spider that a vertex is, if it is one."""
    kind, phase, ground = vertex["t"], read_phase(vertex.get("phase", 0)), flag(vertex, "is_ground")
    data = expect(vertex.get("data", {}), dict, "`data`")
    if kind in (Z, X):
        return [Vertex(name, GREEN if kind == Z else RED, phase, None, ground)]
    if kind in (W_INPUT, W_OUTPUT):
        raise InputError("this is a W node, which ZX diagrams do not have. Write it with spiders.")
    if ground:
        raise InputError("only a Z or an X spider can be grounded.")
    if phase != Fraction(0):
        raise InputError("only a Z spider, an X spider or an H-box can have a phase.")
    if kind == Z_BOX:
        return [Vertex(name, GREEN, label=read_label(data, booleans))]
    if kind not in (BOUNDARY, DUMMY):
        raise InputError(f"its type {kind} is unknown.")
    if degree != (kind == BOUNDARY):
        needs = "a boundary needs exactly one edge" if kind == BOUNDARY else "a text label can have no edge"
        raise InputError(f"{needs}, and this has {degree}.")
    return []
