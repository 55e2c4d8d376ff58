"""Writes a diagram as the record of a PyZX graph with the same matrix, or the same map."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from ...diagram import table
from ...diagram.diagram import Diagram, Spider, Wiring
from ...diagram.table import GREEN, GROUND, HADAMARD_BOX, ON_QUBITS, X_SPIDER, Z_SPIDER
from ...exact.errors import InputError
from ...exact.expr import Expr, brief, num
from ...exact.field import Field
from ...exact.number import TWO, Number, product
from ...exact.spelling import to_expr
from .fields import BOUNDARY, H_BOX, HADAMARD, PLAIN, VERSION, Z_BOX, X, Z
from .normalisation import map_excess, root_two_excess
from .numbers import enclosure, simplified, write_label, write_phase
from .scalar import ROOT_TWO

_Record = dict[str, Any]
_PLAIN_Z = Spider(Z_SPIDER, num(0))


def write_record(diagram: Diagram, bits: Collection[str] = ()) -> _Record:
    wiring = _without_bends(diagram.wiring, Spider(GREEN, num(1)) if diagram.is_decohered else _PLAIN_Z)
    inputs, ports = wiring.inputs, wiring.inputs + wiring.outputs
    vertices: list[_Record] = [{"t": BOUNDARY} for _ in range(ports)]
    edges = [[u, v, PLAIN] for u, v in wiring.edges]
    colours = [spider.colour for spider in wiring.spiders]
    if diagram.is_decohered:
        _add_decohered_spiders(wiring, vertices, edges)
        scalar, factors = _scalar(wiring.scalars, root_two_excess(inputs, wiring.outputs, colours, wiring.edges))
    else:
        _add_quantum_nodes(wiring, vertices, edges)
        # A map scales by the square of its matrix's factor.
        roots = [factor ** Fraction(1, 2) for factor in wiring.scalars]
        scalar, factors = _scalar(roots, map_excess(inputs, wiring.outputs, colours, wiring.edges))
    vertices += [{"t": Z_BOX, "data": write_label(factor - 1)} for factor in factors]
    positions = _positions(inputs, wiring.outputs, len(vertices), edges)
    is_simple = len(set(wiring.edges)) == len(wiring.edges) and all(u != v for u, v in wiring.edges)
    return {
        "version": VERSION,
        **({"backend": "simple"} if is_simple else {"backend": "multigraph", "auto_simplify": False}),
        "variable_types": {name: name in bits for name in sorted(diagram.variables() - {"pi"})},
        "scalar": scalar,
        "inputs": list(range(inputs)),
        "outputs": list(range(inputs, ports)),
        "vertices": [{"id": k, "pos": positions[k], **vertex} for k, vertex in enumerate(vertices)],
        "edges": edges,
    }


def _without_bends(wiring: Wiring, identity: Spider) -> Wiring:
    """PyZX cannot evaluate a bare cap, nor tell which way a bare cup or cap faces, so each gets a spider."""
    ports = wiring.inputs + wiring.outputs
    spiders, edges = list(wiring.spiders), []
    for u, v in wiring.edges:
        if v < wiring.inputs or wiring.inputs <= u <= v < ports:
            edges += [(u, ports + len(spiders)), (v, ports + len(spiders))]
            spiders.append(identity)
        else:
            edges.append((u, v))
    return wiring._replace(spiders=tuple(spiders), edges=tuple(edges))


def _add_decohered_spiders(wiring: Wiring, vertices: list[_Record], edges: list[list[int]]) -> None:
    """red(p) is an X spider with 1 - 2p for e^(i phase), which a Z-box supplies through a Hadamard edge."""
    label_of = cache(write_label)
    coins = {}
    for colour, parameter in wiring.spiders:
        data = label_of(parameter if colour == GREEN else 1 - 2 * parameter)
        if data == {"label": 1}:
            vertices.append({"t": Z if colour == GREEN else X})
        elif colour == GREEN:
            vertices.append({"t": Z_BOX, "data": data})
        elif data == {"label": -1}:
            vertices.append({"t": X, "phase": "1"})
        else:
            coins[len(vertices)] = data
            vertices.append({"t": X})
    for spider, data in coins.items():
        edges.append([spider, len(vertices), HADAMARD])
        vertices.append({"t": Z_BOX, "data": data})


def _add_quantum_nodes(wiring: Wiring, vertices: list[_Record], edges: list[list[int]]) -> None:
    """A Hadamard gate is a Z spider with one Hadamard edge, and a discard is a grounded Z spider."""
    gates = set()
    for kind, parameter in wiring.spiders:
        if kind not in ON_QUBITS:
            raise InputError("PyZX has no form for `embed` or `decohere`. Write the diagram inside it instead.")
        if kind == table.H_BOX:
            vertices.append(_h_box(parameter))
            continue
        if kind not in (table.Z_SPIDER, X_SPIDER, HADAMARD_BOX, GROUND):
            raise InputError(f"PyZX has no form for a {kind}. Write it with spiders.")
        if kind == HADAMARD_BOX:
            gates.add(len(vertices))
        vertex: _Record = {"t": X if kind == X_SPIDER else Z, "phase": write_phase(parameter)}
        vertices.append(vertex | {"is_ground": True} if kind == GROUND else vertex)
    for edge in edges:
        if len(gates.intersection(edge[:2])) == 1:
            edge[2] = HADAMARD
        gates.difference_update(edge[:2])


def _h_box(label: Expr) -> _Record:
    data = write_label(label)
    if not simplified(label).is_constant:
        raise InputError(f"PyZX takes only a number as the label of an H-box. Give `{brief(label)}` a value.")
    return {"t": H_BOX, "phase": "1"} if data == {"label": -1} else {"t": H_BOX, "data": data}


def _scalar(factors: Sequence[Expr], excess: int) -> tuple[_Record, list[Expr]]:
    """PyZX's own scalar, and the factors that it cannot hold exactly."""
    symbolic = [factor for factor in factors if not factor.is_constant]
    constant = product(Field().evaluate(factor) for factor in factors if factor.is_constant)
    if constant.is_zero:
        return {"power2": 0, "phase": "0", "is_zero": True}, symbolic
    power2 = _root_two_part(constant)
    rest = constant / ROOT_TWO**power2
    return {"power2": power2 + excess, "phase": "0"}, [to_expr(rest)] * (not rest.is_one) + symbolic


def _root_two_part(value: Number) -> int:
    """The k that leaves value / sqrt(2)^k near 1, where PyZX's floats lose least, and rational if it can be."""
    mantissa, exponent = enclosure(value).mid().man_exp()
    halvings = int(exponent) + mantissa.bit_length() - 1
    for power2 in (2 * halvings + 2, 2 * halvings + 1):
        if (value / ROOT_TWO**power2).is_one:
            return power2
    return 2 * halvings + ((value / TWO**halvings / ROOT_TWO).as_fraction() is not None)


def _positions(inputs: int, outputs: int, vertices: int, edges: list[list[int]]) -> dict[int, list[int]]:
    """A row and a height for each vertex: inputs first, spiders by their distance from them, outputs last."""
    ports = inputs + outputs
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    for u, v, _ in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    rows = dict.fromkeys(range(inputs), 0)
    for start in (range(inputs), *([spider] for spider in range(ports, vertices))):
        queue = [vertex for vertex in start if vertex < inputs or vertex not in rows]
        for vertex in queue:
            row = rows.setdefault(vertex, 1)
            further = [far for far in dict.fromkeys(neighbours[vertex]) if far >= ports and far not in rows]
            rows.update(dict.fromkeys(further, row + 1))
            queue += further
    rows.update(dict.fromkeys(range(inputs, ports), max(rows.values(), default=0) + 1))
    filled: Counter[int] = Counter()
    positions = {}
    for vertex, row in rows.items():
        positions[vertex] = [row, filled[row]]
        filled[row] += 1
    return positions
