"""A term as `.dzx` text. Nothing is decided by it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

from ..diagram.table import GENERATORS
from ..exact.expr import ATOM, PRECEDENCE, rational_text

_SIGNS = {"plus": "+", "times": "*", "stack": "*", "then": ";", "copies": "^"}
_LEVELS = PRECEDENCE | {";": 0}
_CALLS = {"wires": "id", "unit": "id"}


class Tree(Protocol):
    """All that is read of a term. `str` of one is `text_of`, remembered."""

    op: str
    data: Any

    @property
    def args(self) -> Sequence[Tree]: ...


def text_of(term: Tree) -> str:
    op, args = _SIGNS.get(term.op, term.op), term.args
    if op == "num":
        return rational_text(term.data)
    if op == "name":
        return str(term.data[0])
    if op in ("list", "table"):
        return str(list(args if op == "list" else map(list, term.data[1])))
    if op == "neg":
        return "-" + _operand(args[0], _LEVELS["^"])
    if op == "^":
        return f"{_operand(args[0], ATOM)}^{_operand(args[1], ATOM)}"
    if op in _LEVELS:
        sign = op if op in "*/" and term.op != "stack" else f" {op} "
        return sign.join(_operand(arg, _LEVELS[op] + (k > 0)) for k, arg in enumerate(args))
    if op == "graph":
        return _graph(term)
    if op == "spider":
        if GENERATORS[term.data].takes is None:
            return str(term.data)
        op, args = term.data, args[:2] if _is_default(term.data, args[2]) else args
    return f"{_CALLS.get(op, op)}({', '.join(map(str, args))})"


def _operand(term: Tree, lowest: int) -> str:
    op = "/" if term.op == "num" and term.data.denominator != 1 else _SIGNS.get(term.op, term.op)
    return str(term) if _LEVELS.get(op, ATOM) >= lowest else f"({term})"


def _is_default(colour: str, parameter: Tree) -> bool:
    return colour not in GENERATORS or str(parameter) == str(GENERATORS[colour].default)


def _graph(graph: Tree) -> str:
    items: list[str] = []
    names: list[str] = []
    for part in graph.args:
        count = "" if str(part.args[0]) == "1" else f"[{part.args[0]}]"
        if part.op == "edge":
            items.append(f"{names[part.data[0]]} --{count} {names[part.data[1]]}")
            continue
        names.append(name := f"{part.data[0]}{len(names) + 1}")
        parameter = "" if _is_default(part.data, part.args[1]) else f"({part.args[1]})"
        items.append(
            f"{name}{count} = {part.data}{parameter}" if part.data in GENERATORS else f"{part.data} {name}{count}"
        )
    return "graph { " + "; ".join(items) + " }"
