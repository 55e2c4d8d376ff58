"""The rules that are cited over a sign, by our names or by the author's own."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from ...calculi.citations import chief_names, citable
from ...diagram.table import Calculus
from ...exact.errors import InputError, Location
from .labels import formula
from .signs import WRAPPERS, Sign
from .source import quoted

OwnNames = Mapping[str, tuple[str, ...]]  # by the key of each: the rules that it stands for

_LABEL_PREFIX = re.compile(r"(?<=ref\{)(?:rule|eq|ax):")
_REPEATS = re.compile(r"(?:\\times|×)\s*\d+|^\W*\d+\s*(?:\\times|×)|\^\s*(?:\{[^{}]*\}|\\[a-z]+|.)")


class Cited(NamedTuple):
    rules: tuple[str, ...] = ()
    among_qubits: bool = False
    notes: tuple[str, ...] = ()


def _keys(text: str) -> list[str]:
    """The names in a list, without their case and their typography."""
    text = WRAPPERS.sub("", formula(_LABEL_PREFIX.sub("", text.replace("\\\\", ","))))
    words = [_REPEATS.sub("", word) for word in re.split(r"[,;+&/]|\)\s*\(|\band\b", text)]
    return [key for word in words if (key := re.sub(r"^(?:by|rule)\s|[\s{}()\[\]_\\*-]", "", word.strip().lower()))]


@cache
def _our_names(calculus: Calculus) -> dict[str, str]:
    """Among qubits, authors number their rules in many ways, so a name such as B1 or S1 is not taken for ours."""
    foreign = citable(Calculus.DECOHERED).keys() - {"copy"} if calculus is Calculus.DISCARD else set()
    return {name.lower().replace("_", ""): name for name in citable(calculus) if name not in foreign}


def own_name(text: str, where: Location) -> OwnNames:
    """Reads `NAME = RULE, RULE`."""
    name, _, listed = text.rpartition("=")
    keys, known = _keys(name), citable(Calculus.DISCARD)
    rules = tuple(listed.replace(",", " ").split())
    if len(keys) != 1 or not rules:
        raise InputError("write `rule NAME = RULES` with one name of your own, as in `rule f = fuse, loop`.", where)
    if unknown := [rule for rule in rules if rule not in known]:
        raise InputError(
            f"there is no rule {quoted(unknown[0])}. Among qubits the rules are {', '.join(chief_names(known))}; "
            f"among bits they are {', '.join(citable(Calculus.DECOHERED))}.",
            where,
        )
    return {keys[0]: rules}


def cited_on(sign: Sign, own: OwnNames, on_bits: bool, on_qubits: bool) -> Cited:
    """The flags say how the sides can be read. One remark that is not a rule's name voids the whole citation."""
    if not (keys := _keys(",".join(sign.remarks))):
        return Cited()
    for calculus in [Calculus.DISCARD] * on_qubits + [Calculus.DECOHERED] * on_bits:
        ours = _our_names(calculus)
        rules = [rule for key in keys for rule in own.get(key) or (ours.get(key, ""),)]
        if set(rules) <= set(ours.values()):
            return Cited(tuple(dict.fromkeys(rules)), calculus is Calculus.DISCARD)
    remark = quoted(", ".join(sign.remarks).strip(", "))
    note = f"{remark} on the sign is not a list of this calculus's rules, so no citation is checked"
    return Cited(notes=(f"{note}. A name of your own is given by `% deczx: rule NAME = RULES`",))
