"""Equals signs, and what is written over them."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...exact.errors import Location
from .labels import formula
from .source import COMMAND, Cursor, unbraced

RELATIONS = {
    **dict.fromkeys(("=", r"\equiv", "≡"), "="),
    **dict.fromkeys((r"\sim", r"\propto", r"\approx", r"\simeq", r"\cong", "∼", "∝", "≈", "≃"), "~"),
    **dict.fromkeys((r"\neq", r"\ne", r"\not=", "≠"), "!="),
}
_DEFINING = {
    **dict.fromkeys((":=", "≔", r"\coloneqq", r"\coloneq", r"\colon=", r"\triangleq"), ":="),
    **dict.fromkeys(("=:", r"\eqqcolon"), "=:"),
}
RELATIONS |= dict.fromkeys(_DEFINING, "=")
STACKERS = (r"\overset", r"\stackrel", r"\underset")
LONG_EQUALS = r"\xlongequal"

_ARROW_COMMAND = r"\\(?:to|(?:long)?mapsto|leadsto|(?:long|x)?(?:left)?right(?:squig)?arrow)|[→↦⇝↔↭]"
_ARROW = re.compile(
    rf"({_ARROW_COMMAND})(?:\s*\{{.*\}})?|\\(?:overset|stackrel)\s*\{{.*\}}\s*\{{?\s*({_ARROW_COMMAND})\s*\}}?"
)
_DEF = re.compile(r"[\s{(]*(?:[Dd]efn?\.?|\\Delta|\\(?:var)?triangle)[\s})]*")
_OPERATOR = re.compile(r"\A\s*\\mathop\s*\{\s*=\s*\}")  # how ZXLive sets a name over the sign
TURNED = re.compile(r"\\rotatebox\s*(?:\[[^\]]*\])?\s*\{\s*-?(?:90|270)\s*\}(?=[\s{$]*=[\s}$]*\Z)")
_STRIKE = re.compile(
    r"[/\\|×✗]|\\?not|\\(?:times|(?:back)?slash|diag(?:up|down)|(?:small)?setminus|mid|vert|lightning|neg|xmark)"
)
WRAPPERS = re.compile(r"\\(?:text[a-z]*|math[a-z]+|[mh]box|substack|(?:eq|c|auto)?ref|deczxrule|emph)(?![A-Za-z])")


class Sign(NamedTuple):
    """`remarks` is what is written over or under it."""

    relation: str
    remarks: tuple[str, ...]
    where: Location
    starts_row: bool = False
    defines: str = ""  # `:=` or `=:`, if the sign is one of them
    may_join: bool = False  # an unknown command, which may be an operator such as \fatsemi


def read_sign(text: str, where: Location) -> Sign | None:
    """The sign that `text` shows, if it shows one and nothing else."""
    remarks: list[str] = []
    shown = formula(TURNED.sub("", re.sub(r"\\\\", ",", text)))
    for _ in range(4):
        cursor = Cursor.pinned(_OPERATOR.sub("=", unbraced(shown)), where)
        if relation := RELATIONS.get("".join(cursor.text.split())):
            by_remark = ":=" * any(_DEF.fullmatch(WRAPPERS.sub("", remark)) for remark in remarks)
            return Sign(relation, tuple(remarks), where, defines=_DEFINING.get("".join(cursor.text.split()), by_remark))
        if cursor.take("=") and cursor.peek() in ("^", "_"):
            cursor.position += 1
            remark, shown = cursor.argument(), "="
        elif cursor.position or not (command := cursor.match(COMMAND)):
            return None
        elif command[0] in STACKERS:
            remark, shown = cursor.argument(), cursor.argument()
        elif command[0] == LONG_EQUALS:
            remark, shown = f"{cursor.optional() or ''},{cursor.argument()}", "="
        else:
            return None
        if cursor.peek():
            return None
        remarks.append(remark)
    return None


def read_arrow(text: str, where: Location) -> Sign | None:
    """An arrow parts two diagrams as a sign does, but claims nothing. Its `relation` is its command."""
    found = _ARROW.fullmatch(unbraced(formula(text)))
    return found and Sign(found[1] or found[2], (), where)


def may_negate(remark: str) -> bool:
    """Whether text on a sign may strike it out."""
    return bool(_STRIKE.fullmatch(re.sub(r"[\s{}]", "", WRAPPERS.sub("", formula(remark)))))
