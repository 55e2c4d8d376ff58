"""The method `arrows`: laws rewrite each side, and then the arrows that are left are cut out."""

from __future__ import annotations

from typing import NamedTuple

from ...calculi.notation import proofs
from ...calculi.scalable import LAWS
from ...exact.expr import brief
from ...kernel.untrusted import Json, Rejected, fields, list_of, require, typed
from ..cases import name_in
from ..claim import FamilyClaim
from ..terms import SIZE
from .ending import remainders
from .polynomials import Blocks, read_polynomial, text_of
from .reading import Reading, read
from .rewrite import Use, apply
from .thick import Thick

ARROWS = "arrows"


class Chain(NamedTuple):
    """Use k takes graph k to graph k + 1."""

    graphs: list[Thick]
    uses: list[Use]


def arrows(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    reading, left, right = replayed(goal, step)
    pairs = [list_of(pair, int, 2) for pair in list_of(step["pairs"], list)]
    rest = remainders(left.graphs[-1], right.graphs[-1], pairs, reading.words)
    return [goal.about(*rest, reading.assumptions)] if rest else []


def replayed(goal: FamilyClaim, step: Json) -> tuple[Reading, Chain, Chain]:
    reading, proved = read(goal, fields(step, "method layouts left right pairs")["layouts"]), proofs()
    chains = Chain([reading.left], []), Chain([reading.right], [])
    for side, (graphs, uses) in zip(("left", "right"), chains, strict=True):
        for position, written in enumerate(list_of(step[side], dict), 1):
            try:
                uses.append(_read_use(written, goal, reading))
                require(uses[-1].law.digest in proved, "it is not in the table of proved rules")
                graphs.append(apply(graphs[-1], uses[-1], reading.ranks))
            except Rejected as error:
                raise Rejected(f"law {position} on the {side}, {brief(written.get('law'))}: {error}") from None
    return reading, *chains


def laws_in(step: Json) -> list[str]:
    """The name of each use, in a step of any method that has been checked."""
    return [use["law"] for use in step["left"] + step["right"]] if step["method"] == ARROWS else []


def use_record(use: Use) -> Json:
    return {
        "law": use.law.name,
        "widths": {name: [over and over.name for over in use.widths[name]] for name in use.law.widths},
        "matrices": {name: [list(map(text_of, row)) for row in each.entries] for name, each in use.matrices.items()},
        "nodes": {name: list(keys) for name, keys in use.nodes.items()},
    }


def _read_use(written: Json, goal: FamilyClaim, reading: Reading) -> Use:
    require(typed(fields(written, "law widths matrices nodes")["law"], str) in LAWS, "there is no such law")
    law = LAWS[written["law"]]
    widths = {
        name: tuple(None if size is None else name_in(goal, size, SIZE) for size in typed(sizes, list))
        for name, sizes in fields(written["widths"], " ".join(law.widths)).items()
    }
    matrices = {}
    for name, lines in fields(written["matrices"], " ".join(law.matrices)).items():
        rows, columns = (widths[width] for width in law.matrices[name])
        texts = [list_of(line, str, len(columns)) for line in list_of(lines, list, len(rows))]
        entries = (
            [read_polynomial(text, row, column, reading.letters) for text, column in zip(line, columns, strict=True)]
            for line, row in zip(texts, rows, strict=True)
        )
        matrices[name] = Blocks.of(rows, columns, entries)
    nodes = fields(written["nodes"], " ".join(register.name for register in law.lhs.registers))
    return Use(law, widths, matrices, {name: list_of(keys, int) for name, keys in nodes.items()})
