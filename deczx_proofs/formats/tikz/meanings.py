"""What a node or a line can stand for, and the style names that are known without a definition."""

from __future__ import annotations

import re
from enum import StrEnum

from ...exact.errors import InputError, Location
from .source import quoted


class Meaning(StrEnum):
    GREEN = "green"  # decohered
    RED = "red"
    ZSPIDER = "zspider"  # discard ZX, with the paper's normalisation
    XSPIDER = "xspider"
    Z = "Z"  # ordinary ZX, up to a scalar
    X = "X"
    HADAMARD = "hadamard"
    HBOX = "hbox"
    CONTROL = "control"
    ANTICONTROL = "anticontrol"  # a control on 0
    TARGET = "target"
    DISCARD = "discard"
    SCALAR = "scalar"
    BOX = "box"
    STATE = "state"  # a box whose label is that of a ket or a bra
    EMPTY = "empty"
    NONE = "none"
    CAPTION = "caption"
    WIRE = "wire"
    DOTS = "dots"  # an ellipsis


GREENS = (Meaning.GREEN, Meaning.ZSPIDER, Meaning.Z)
REDS = (Meaning.RED, Meaning.XSPIDER, Meaning.X)
SPIDERS = GREENS + REDS
BOXES = (Meaning.BOX, Meaning.STATE)
CIRCUIT = (Meaning.CONTROL, Meaning.ANTICONTROL, Meaning.TARGET)
PHASED = (Meaning.ZSPIDER, Meaning.XSPIDER, Meaning.Z, Meaning.X)

_SIZE = "(?:zx|small|tiny|little|medium|big|large|wide|tall|long)*"
_NOUN = "(?:dot|spider|node|phase|vertex|circle|label|labell?ed|small|big|wide)"
_NODES = {
    Meaning.GREEN: "dvert",
    Meaning.RED: "drouge",
    Meaning.ZSPIDER: "vert",
    Meaning.XSPIDER: "rouge",
    Meaning.Z: f"{_SIZE}(?:(?:z|gn|green){_NOUN}*|g{_NOUN}+|white(?:phase)?(?:dot|spider))",
    Meaning.X: f"{_SIZE}(?:(?:x|rn|red){_NOUN}*|r{_NOUN}+|gr[ae]y(?:phase)?(?:dot|spider))",
    Meaning.HADAMARD: f"{_SIZE}(?:h|had|hadamard)(?:box|gate|node)?",
    Meaning.CONTROL: "(?:cnot)?(?:ctrl|control)",
    Meaning.TARGET: "(?:cnot)?(?:targ|target)|oplus",
    Meaning.DISCARD: "discard|disc|(?:up|down|left|right)?ground|gnd",
    Meaning.SCALAR: "scalar",
    Meaning.BOX: f"{_SIZE}(?:box|gate)",
    Meaning.STATE: "state|effect|(?:co)?point|ket|bra",
    Meaning.EMPTY: "emptydiagram",
    Meaning.NONE: "none|empty|boundary|wire|label|text|(?:left|right|wire)label",
    Meaning.CAPTION: "caption|highlight",
}
_LINES = {
    Meaning.WIRE: "none|empty|simple|plain|edge|wire|dgrey|grey|gray",
    Meaning.HADAMARD: "(?:h|had|hadamard)(?:edge|wire)|hadamard",
    Meaning.CAPTION: "caption|highlight|brace(?:edge)?",
}
_BUNDLES = re.compile("svert|srouge|gros|[lr]?mat|.*(?:bold|doubled).*")


def _squeezed(name: str) -> str:
    return re.sub(r"[ _-]", "", name[:100].lower())


def known_meaning(name: str, on_line: bool) -> Meaning | None:
    table, squeezed = _LINES if on_line else _NODES, _squeezed(name)
    return next((meaning for meaning, pattern in table.items() if re.fullmatch(pattern, squeezed)), None)


def is_bundle(name: str) -> bool:
    """Whether the style is one for registers or for doubled wires."""
    return bool(_BUNDLES.fullmatch(_squeezed(name)))


def chosen_meaning(word: str, where: Location | None = None) -> Meaning:
    """What the user means by `word`: a meaning, or a style that is known."""
    meaning = next((meaning for meaning in Meaning if meaning == word), None)
    meaning = meaning or known_meaning(word, on_line=False) or known_meaning(word, on_line=True)
    if meaning is None:
        raise InputError(f"a style cannot mean {quoted(word)}. Choose one of {', '.join(Meaning)}.", where)
    return meaning
