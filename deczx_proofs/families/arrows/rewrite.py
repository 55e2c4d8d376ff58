"""Applies a law to a graph of registers. Each register of the law stands for a list of them, one after another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from ...diagram.table import RED
from ...kernel.law import RANK, Half, Law
from ...kernel.untrusted import require
from ..counts import NONE, Count
from .polynomials import Blocks, Widths, total
from .ranks import Ranks
from .thick import Thick, plain


class Use(NamedTuple):
    """A value for each width and each matrix of the law, and the nodes for each register of its left side."""

    law: Law
    widths: Mapping[str, Widths]
    matrices: Mapping[str, Blocks]
    nodes: Mapping[str, Sequence[int]]


def apply(before: Thick, use: Use, ranks: Ranks) -> Thick:
    """Raises Rejected if the law does not apply there."""
    law, graph, nodes = use.law, before.copy(), dict(use.nodes)
    _require_match(graph, use)
    for name, needed in law.conditions.items():
        width = law.required_rank(name)
        rank = total(use.widths[width]) if width else NONE
        require(ranks.is_exactly(use.matrices[name], rank), f"the assumptions do not make its matrix {needed}")

    # Over F2, adding the arrows of the left side takes them away.
    _add_arrows(graph, law.lhs, use, nodes)
    closed = {key for register in law.lhs.registers if not register.open for key in nodes[register.name]}
    require(not any(closed.intersection(ends) for ends in graph.arrows), "the arrows are not those of the law")
    for register in law.rhs.registers:
        if register not in law.lhs.registers:
            nodes[register.name] = [graph.add(plain(register.colour, over)) for over in use.widths[register.width]]
    for register in law.lhs.registers:
        for key in use.nodes[register.name] if register not in law.rhs.registers else ():
            del graph.nodes[key]
    _add_arrows(graph, law.rhs, use, nodes)
    graph.doublings += _doublings(law.rhs, use, ranks) - _doublings(law.lhs, use, ranks)
    return graph


def _require_match(graph: Thick, use: Use) -> None:
    for name, (rows, columns) in use.law.matrices.items():
        require(use.matrices[name][:2] == (use.widths[rows], use.widths[columns]), f"{name} has other dimensions")
    matched = [key for register in use.law.lhs.registers for key in use.nodes[register.name]]
    require(len(matched) == len(graph.nodes.keys() & matched), "a node is matched twice, or is not in the graph")
    for name, colour, width, is_open in use.law.lhs.registers:
        keys = use.nodes[name]
        require(tuple(graph.nodes[key].over for key in keys) == use.widths[width], f"`{name}` has another width")
        require(all(graph.is_red(key) == (colour == RED) for key in keys), f"`{name}` is not {colour}")
        require(is_open or all(map(graph.is_plain, keys)), f"`{name}` is not a plain spider")


def _add_arrows(graph: Thick, half: Half, use: Use, nodes: Mapping[str, Sequence[int]]) -> None:
    for green, product, red in half.arrows:
        factors = [use.matrices[name] for name in product]
        identity = Blocks.identity(tuple(graph.nodes[key].over for key in nodes[green]))
        for key, row in zip(nodes[red], reduce(Blocks.times, factors or [identity]).entries, strict=True):
            for source, matrix in zip(nodes[green], row, strict=True):
                graph.join(key, source, matrix)


def _doublings(half: Half, use: Use, ranks: Ranks) -> Count:
    def value(name: str) -> Count:
        return ranks.of(use.matrices[name.removeprefix(RANK)]) if name.startswith(RANK) else total(use.widths[name])

    return sum((times * value(name) for times, name in half.doublings), NONE)
