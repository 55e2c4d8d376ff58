"""What the files of rules share: a short way to write a side, and the table of the rules that are proved."""

from __future__ import annotations

import json
from pathlib import Path

from ..diagram.table import GREEN, RED
from ..exact.expr import Operand, as_expr
from ..kernel.forms import WIRE, Edge, Node, Side

PROVED_RULES = Path(__file__).with_name("proved_rules.json")


def proofs() -> dict[str, str]:
    table = json.loads(PROVED_RULES.read_text(encoding="utf-8"))
    return {digest: proof["discharged_by"] for digest, proof in table.items()}


def green(name: str, weight: Operand = 1, over: str | None = None, open: bool = False) -> Node:
    return Node(name, GREEN, as_expr(weight), over, open)


def red(name: str, flip: Operand = 0, over: str | None = None, open: bool = False) -> Node:
    return Node(name, RED, as_expr(flip), over, open)


def any_spider(name: str, colour: str, over: str | None = None) -> Node:
    return Node(name, colour, None, over, open=True)


def side(*parts: Node | Edge | str, scalar: Operand = 1) -> Side:
    """A string is a path, as in "a -- b -- c"."""
    edges = [part for part in parts if isinstance(part, Edge)]
    for path in (part.split(" -- ") for part in parts if isinstance(part, str)):
        edges += map(Edge, path, path[1:])
    return Side(tuple(part for part in parts if isinstance(part, Node)), tuple(edges), as_expr(scalar))


A_WIRE = side(Node("wire", WIRE))
