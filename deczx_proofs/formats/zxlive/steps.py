"""The graphs in a proof or a rule, each with the step that leads to it."""

from __future__ import annotations

import os
from typing import Any, NamedTuple

from ...exact.errors import InputError, Location
from ...exact.expr import brief
from ..pyzx.decoding import decode
from ..pyzx.fields import SAVE_AGAIN, expect, inside
from ..text import read_text

MAX_STEPS = 10_000


class Stage(NamedTuple):
    step: str  # as a note names it
    record: Any


class Stages(NamedTuple):
    stages: list[Stage]
    is_rule: bool


def read_stages(path: str | os.PathLike[str]) -> Stages:
    file = os.fspath(path)
    try:
        content = decode(read_text(path), file)
        if isinstance(content, dict) and "lhs_graph" in content:
            right = Stage(f"the rule {_quoted(content.get('name'))}", _graph(content, "rhs_graph"))
            return Stages([Stage("", _graph(content, "lhs_graph")), right], is_rule=True)
        if isinstance(content, dict) and "proof_steps" in content:
            return Stages([Stage("", _graph(content, "initial_graph")), *_steps(content)], is_rule=False)
        raise InputError('this is neither a proof nor a rule of ZXLive. One graph is read by `pyzx("file")`.')
    except InputError as error:
        raise error.at(Location(file, 1, 1)) from None


def _steps(proof: dict[str, Any]) -> list[Stage]:
    """Groups are taken apart. The last step of one ends at the group's own graph, which is what ZXLive shows."""
    stages = []
    pending = [(step, None) for step in reversed(expect(proof["proof_steps"], list, "`proof_steps`"))]
    while pending:
        step, ending = pending.pop()
        step = expect(_decoded(step, "a step"), dict, "a step")
        record: Any = _graph(step, "graph") if ending is None else ending
        if inner := expect(step.get("grouped_rewrites") or [], list, "`grouped_rewrites`"):
            pending += [(inner[-1], record), *((earlier, None) for earlier in reversed(inner[:-1]))]
        else:
            stages.append(Stage(f"the step {_quoted(step.get('display_name') or step.get('rule'))}", record))
    if not 0 < len(stages) <= MAX_STEPS:
        cause = (
            f"is past the limit of {MAX_STEPS:,} steps. Split it" if stages else "has no step yet. Make one in ZXLive"
        )
        raise InputError(f"this proof {cause}.")
    return stages


def _graph(holder: dict[str, Any], key: str) -> Any:
    if holder.get(key) is None:
        raise InputError(f"`{key}` is missing. {SAVE_AGAIN}")
    return _decoded(holder[key], f"`{key}`")


def _decoded(value: Any, what: str) -> Any:
    """Rules, and older proofs, hold their parts as JSON text within the JSON."""
    with inside(what):
        return decode(value, "") if isinstance(value, str) else value


def _quoted(name: object) -> str:
    words = "".join(c if c.isprintable() else " " for c in name).split() if isinstance(name, str) else []
    return f"`{brief(' '.join(words), 80)}`" if words else "with no name"
