"""Chooses the calculus that the sketches of one equation are in, and builds their diagrams."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import matmul
from typing import NamedTuple

from ...diagram.bridges import decohere
from ...diagram.diagram import Diagram, Spider, Wiring
from ...diagram.generators import identity
from ...diagram.table import (
    DECOHERENCE,
    GENERATORS,
    GREEN,
    GROUND,
    H_BOX,
    HADAMARD_BOX,
    NO_PARAMETER,
    ON_QUBITS,
    RED,
    X_SPIDER,
    Z_SPIDER,
    Calculus,
)
from ...exact.errors import InputError
from ...exact.expr import Expr, num
from ..scope import Link, Scope
from ..scope.conventions import Convention
from .boxes import Box, require_one_shape
from .cited import OwnNames, cited_on
from .contacts import comparison_budget
from .dirac import as_in_textbooks, factor_diagram
from .directives import DECOHERE
from .meanings import GREENS, Meaning
from .normalisation import Normalised, demand_of
from .parameters import settle_parameters
from .phases import in_radians
from .signs import Sign, may_negate
from .sketch import Item, Sketch, Term
from .source import COMMAND, quoted
from .texts import defined_names, is_condition
from .vocabulary import box_diagram, read_box, settle_letters

UP_TO_SCALAR = "the figure is drawn in ordinary ZX styles, so it is read up to a non-zero scalar"
# What is said of a lone diagram, which the user compares with a relation of their own.
SCALAR_IS_OPEN = (
    "the figure is drawn in ordinary ZX styles, which fix it only up to a non-zero scalar. Compare it with `~`; "
    "`=` and `!=` take the paper's normalisation"
)

_CONTINUUM = re.compile(r"\\in\s*(?:[\[(]|\\(?:math[a-z]+\s*\{?\s*)?[RQ])|ℝ|\breal\b|[<>≤≥]|\\[lg]eq?(?![a-z])")
_DECOHERED, _ORDINARY = (Meaning.GREEN, Meaning.RED), (Meaning.Z, Meaning.X)
_NORMALISED = (Meaning.ZSPIDER, Meaning.XSPIDER)
_KINDS = {
    **dict.fromkeys((Meaning.Z, Meaning.ZSPIDER), Z_SPIDER),
    **dict.fromkeys((Meaning.X, Meaning.XSPIDER), X_SPIDER),
    Meaning.HADAMARD: HADAMARD_BOX,
    Meaning.HBOX: H_BOX,
    Meaning.DISCARD: GROUND,
}


class Built(NamedTuple):
    diagrams: dict[Sketch, Diagram]
    up_to_scalar: bool
    notes: list[str]
    conditions: tuple[str, ...]
    usual: Normalised | None = None
    rule_names: OwnNames = {}

    def link(self, left: Term, sign: Sign, right: Term, may_differ: bool = False) -> tuple[Link, list[str]]:
        """Sides with dots `may_differ` in the number of wires that are drawn."""
        lhs, rhs = left.diagram(self.diagrams), right.diagram(self.diagrams)
        if not may_differ and (lhs.inputs, lhs.outputs) != (rhs.inputs, rhs.outputs):
            is_unclear = any(sketch.repeats is None for sketch in left.sketches + right.sketches)
            advice = "Put each ellipsis midway between two like parts, and in line with them" * is_unclear
            raise InputError(
                f"the diagram before this sign is read as {lhs.inputs} -> {lhs.outputs}, and the one after it as "
                f"{rhs.inputs} -> {rhs.outputs}. {advice or 'Give both the same inputs and outputs'}.",
                sign.where,
            )
        if strike := next(filter(may_negate, sign.remarks), None):
            raise InputError(f"{quoted(strike)} may strike out this sign. Write the sign as \\neq.", sign.where)
        _require_names_in_order(left, right, sign)
        usual = self.usual.of(left, right) if self.usual else None
        is_exact = not self.up_to_scalar
        if usual and self.usual and self.usual.demand_on(lhs) != Convention.ANY_SCALAR:
            lhs, rhs, is_exact = usual.lhs, usual.rhs, True
        if not is_exact and sign.relation == "!=":
            raise InputError(
                "ordinary ZX styles leave the scalar open, so `≠` cannot be checked. Use the paper's styles, or write "
                f"`% deczx: {Convention.EXACT}`.",
                sign.where,
            )
        conditions = [*self.conditions, *filter(is_condition, sign.remarks)]
        _require_unconditional(sign, conditions, lhs, rhs)
        _require_real_range_declared(sign, conditions, usual.bits if usual else ())
        on_bits = lhs.is_decohered and rhs.is_decohered
        cited = cited_on(sign, self.rule_names, on_bits, on_qubits=not on_bits or usual is not None)
        if cited.among_qubits and on_bits and usual:
            lhs, rhs = usual.lhs, usual.rhs
        return Link(lhs, sign.relation if is_exact else "~", rhs, cited.rules, sign.where, usual), [*cited.notes]


def _require_names_in_order(left: Term, right: Term, sign: Sign) -> None:
    """Wires are matched by their places. An author who names them in another order matches them by name."""
    one, other = (
        {k: name for sketch in side.sketches for k, name in sketch.wire_names.items()} for side in (left, right)
    )
    for k in sorted(one.keys() & other.keys()) if len(left.operands) == len(right.operands) == 1 else ():
        if one[k] != other[k] and one[k] in other.values() and other[k] in one.values():
            raise InputError(
                f"the wire that is named {quoted(one[k])} on one side is {quoted(other[k])} on the other, so the "
                f"sides may be matched by their names. Draw the open ends in one order.",
                sign.where,
            )


def _require_real_range_declared(sign: Sign, conditions: list[str], bits: Sequence[str]) -> None:
    """The a of aπ is taken for a bit, which claims less than a condition such as a ∈ ℝ does."""
    for condition in filter(_CONTINUUM.search, conditions):
        letters = COMMAND.sub(" ", condition)
        if name := next((bit for bit in bits if re.search(rf"(?<![a-z]){re.escape(bit[0])}(?![a-z])", letters)), None):
            raise InputError(
                f"`{name}` is read as a bit, but {quoted(condition)} may let it be any real number. Add "
                f"`% deczx: angle {name}`.",
                sign.where,
            )


def _require_unconditional(sign: Sign, conditions: list[str], lhs: Diagram, rhs: Diagram) -> None:
    """Conditions are not read. Without an inequality, = only claims more; ≠ claims less without any condition."""
    names = lhs.variables() | rhs.variables() if conditions else set()
    if names and sign.relation == "!=":
        raise InputError(
            f"`≠` says that the sides differ somewhere, and {quoted(conditions[0])} may say where. Put the values in "
            f"the diagrams, or give the condition only with `assume`.",
            sign.where,
        )
    for condition in conditions if names else ():
        if fixed := sorted(names.intersection(defined_names(condition))):
            raise InputError(
                f"{quoted(condition)} gives `{fixed[0]}` a value, and is not read. Add `% deczx: let {fixed[0]} = …`.",
                sign.where,
            )


def build(drawn: Sequence[Sketch], scope: Scope, infer: bool) -> Built:
    """The parameters that the diagrams use end up declared in `scope`."""
    notes: list[str] = []
    require_one_shape([box for sketch in drawn for box in sketch.boxes])
    _require_one_direction(drawn)
    _require_same_side_legs(drawn)
    shown = {item.node.meaning for sketch in drawn for item in sketch.items}
    is_ordinary = bool(shown) and shown.isdisjoint(_DECOHERED + _NORMALISED) and not any(s.bridge for s in drawn)
    texts = {
        box: read_box(box, replace(sketch, scope=sketch.scope.among_ordinary()) if is_ordinary else sketch)
        for sketch in drawn
        for box in sketch.boxes
    }
    sketches = in_radians(drawn, scope, infer, notes)
    items = [item for sketch in sketches for item in sketch.items]
    decohered = [item.node for item in items if item.node.meaning in _DECOHERED]
    others = [item.node for item in items if item.node.meaning not in _DECOHERED]
    is_bridged = any(sketch.bridge for sketch in sketches)
    if decohered and others and not is_bridged:
        raise others[0].refusal(
            f"it belongs to quantum ZX, but {decohered[0]} is a decohered spider. Keep to one calculus, or "
            f"write `% deczx: embed` before the picture."
        )
    bound = [diagram for text in texts.values() for diagram in text.bound]
    in_boxes = set[str]().union(*(text.letters for text in texts.values()), *(box.variables() for box in bound))
    notes += settle_parameters(sketches, in_boxes, scope, infer)
    settle_letters(texts, scope, infer, notes)
    on_bits = not (others or is_bridged) and bool(decohered or any(not d.can_be(Calculus.DISCARD) for d in bound))
    boxes: dict[Box, Diagram] = {}
    for sketch in drawn:
        domain = scope.domain if on_bits or (sketch.bridge == DECOHERE and not sketch.items) else None
        boxes |= {box: box_diagram(box, texts[box], sketch, domain, notes) for box in sketch.boxes}
    is_quantum = (
        is_bridged
        or any(_affine(item) is None for item in items if item.node.meaning not in _DECOHERED)
        or any(not box.is_classical for box in boxes.values())
    )
    is_in_papers_styles = on_bits or is_bridged or any(node.meaning in _NORMALISED for node in others)
    has_spiders = any(node.meaning in _ORDINARY for node in others)
    has_spiders |= not is_in_papers_styles and any(node.meaning == Meaning.HBOX for node in others)
    demand = demand_of(sketches) if has_spiders or not is_in_papers_styles else None
    has_text = not all(text.is_name for text in texts.values())
    up_to_scalar = has_spiders or demand is not None or (has_text and not is_in_papers_styles)
    for box, text in () if up_to_scalar else texts.items():
        is_weights = on_bits and not text.bound
        if text.has_number and not is_weights and (text.bound or any(sketch.scalars for sketch in sketches)):
            raise box.node.refusal(
                f"a number in {quoted(box.label)} may multiply the matrix, or the map as a factor of a picture does. "
                f"Write it with `let` and `scalar(…)`."
            )
    diagrams = {key: _diagram(sketch, boxes, is_quantum) for key, sketch in zip(drawn, sketches, strict=True)}
    by_picture = {id(sketch.conditions): sketch.conditions for sketch in sketches}
    conditions = tuple(text for texts in by_picture.values() for text in texts)
    comparison_budget().spend(10 * len(conditions) * len(sketches), sketches[0].where if sketches else None)
    usual = None
    if up_to_scalar and not is_in_papers_styles and all(box.can_be(Calculus.DISCARD) for box in boxes.values()):
        scaled = {key: _usual_diagram(sketch, boxes) for key, sketch in zip(drawn, sketches, strict=True)}
        usual = Normalised(scaled, demand, has_spiders, scope.kinds)
    elif demand not in (None, Convention.ANY_SCALAR):
        raise InputError(
            f"`{demand}` is about PyZX's normalisation, and this mixes ordinary ZX with the paper's styles or with a "
            f"decohered diagram. Keep to one.",
            sketches[0].where,
        )
    for node in (node for sketch in sketches for node in sketch.unread_factors):
        if usual is None or demand not in (None, Convention.ANY_SCALAR):
            raise node.refusal(f"the factor {quoted(node.text)} is not read, and this equation is exact.")
        notes.append(f"the factor {quoted(node.text)} is not zero, and is not checked")
    notes += [UP_TO_SCALAR] * (has_spiders and demand in (None, Convention.ANY_SCALAR))
    return Built(diagrams, up_to_scalar, notes, conditions, usual, scope.rule_names)


def _require_one_direction(sketches: Sequence[Sketch]) -> None:
    """Each picture of a paper finds its direction alone."""
    directed = [sketch for sketch in sketches if sketch.direction]
    if other := next((sketch for sketch in directed if sketch.direction != directed[0].direction), None):
        raise InputError(
            "one picture of this equation seems to read from left to right, and another up or down. Say which way "
            "both read, as with `% deczx: upward`.",
            other.where,
        )


def _require_same_side_legs(sketches: Sequence[Sketch]) -> None:
    opened = [sketch for sketch in sketches if sketch.inputs + sketch.outputs]
    if other := next((sketch for sketch in opened if sketch.side_legs != opened[0].side_legs), None):
        raise InputError(
            "the wires that leave this diagram sideways, as neither inputs nor outputs, are not those of the other "
            "side. Let each wire end the same way on both.",
            other.where,
        )


def _half_turns(phase: Expr) -> Fraction | None:
    """The k for which `phase` is k·π, if it plainly is."""

    def combine(node: Expr, operands: list[tuple[Fraction, Fraction] | None]) -> tuple[Fraction, Fraction] | None:
        if not operands:
            return (
                (node.value, Fraction(0))
                if node.op == "num"
                else (Fraction(0), Fraction(1))
                if node.name == "pi"
                else None
            )
        if operands[0] is None or operands[-1] is None:
            return None
        (a, b), (c, d) = operands[0], operands[-1]  # a + bπ and c + dπ
        if node.op in ("+", "-", "neg"):
            return {"+": (a + c, b + d), "-": (a - c, b - d), "neg": (-a, -b)}[node.op]
        if node.op == "*" and not b * d:
            return a * c, a * d + b * c
        return (a / c, b / c) if node.op == "/" and c and not d else None

    value = phase.fold(combine) if phase.size < 200 else None
    return value[1] if value and not value[0] else None


def _affine(item: Item) -> Spider | None:
    """The decohered spider that is a positive multiple of this ordinary one, if there is one."""
    turns = _half_turns(item.value or num(0)) if item.node.meaning in _ORDINARY else None
    if turns is None or turns % (2 if item.node.meaning == Meaning.Z else 1):
        return None
    return Spider(GREEN, num(1)) if item.node.meaning == Meaning.Z else Spider(RED, num(turns % 2))


def _spider(item: Item, is_quantum: bool) -> Spider:
    meaning = item.node.meaning
    if is_quantum and meaning in _KINDS:
        return Spider(_KINDS[meaning], item.value or GENERATORS[_KINDS[meaning]].default)
    colour = GREEN if meaning in GREENS else RED
    return _affine(item) or Spider(colour, item.value or GENERATORS[colour].default)


def _usual_diagram(sketch: Sketch, boxes: Mapping[Box, Diagram]) -> Diagram:
    """In PyZX's normalisation."""
    on_qubits = {box: boxes[box].read_in(Calculus.DISCARD) for box in sketch.boxes}
    whole = _diagram(replace(sketch, scalars=[]), on_qubits, is_quantum=True, is_usual=True)
    return reduce(matmul, (factor_diagram(item.value) for item in sketch.scalars if item.value), whole)


def _diagram(sketch: Sketch, boxes: Mapping[Box, Diagram], is_quantum: bool, is_usual: bool = False) -> Diagram:
    """The ports of the boxes are extra outputs at first. Each box, with all its wires as inputs, closes them."""
    outputs = sketch.outputs + sum(box.inputs + box.outputs for box in sketch.boxes)
    has_qubits = any(item.node.meaning in _KINDS for item in sketch.items)
    is_quantum &= has_qubits or sketch.bridge != DECOHERE
    loops = [num(4 if is_quantum else 2)] * sketch.loops
    spiders = tuple(_spider(item, is_quantum) for item in sketch.items)
    scalars = (*(item.value for item in sketch.scalars if item.value), *loops)
    wiring, place = Wiring(sketch.inputs, outputs, spiders, tuple(sketch.edges), scalars), sketch.where
    try:
        whole: Diagram = _quantum(wiring, sketch.bridge) if is_quantum else Diagram.of(*wiring)
        if is_usual:  # bending a wire of a box doubles it
            whole = as_in_textbooks(whole, -sum(box.outputs for box in sketch.boxes))
        for node, box in ((drawn.node, boxes[drawn]) for drawn in reversed(sketch.boxes)):
            place, bent = node.where, box.wiring._replace(inputs=box.inputs + box.outputs, outputs=0)
            effect = Diagram.of(*bent, box.calculus)
            whole = whole >> identity(whole.outputs - effect.inputs) @ effect
    except InputError as error:
        raise error.at(place) from None
    return whole


def _quantum(wiring: Wiring, bridge: str) -> Diagram:
    if not bridge:
        return Diagram.of(*wiring, Calculus.DISCARD)
    wiring, ports = _with_decoherence(wiring), wiring.inputs + wiring.outputs
    outermost = [wiring.spiders[max(edge) - ports].colour for edge in wiring.edges if min(edge) < ports <= max(edge)]
    if bridge == DECOHERE and any(kind in ON_QUBITS for kind in outermost):
        return decohere(Diagram.of(*wiring, Calculus.DISCARD))
    return Diagram.of(*wiring, Calculus.MEASURED if bridge == DECOHERE else Calculus.DISCARD)


def _with_decoherence(wiring: Wiring) -> Wiring:
    """The paper draws decoherence as a plain green spider with a discard on its third leg."""
    ports, nodes = wiring.inputs + wiring.outputs, dict(enumerate(wiring.spiders, wiring.inputs + wiring.outputs))
    degree = Counter(end for edge in wiring.edges for end in edge)
    for u, v in (pair for edge in wiring.edges for pair in (edge, edge[::-1])):
        if degree[u] == 3 and (nodes.get(u), nodes.get(v)) == ((Z_SPIDER, NO_PARAMETER), (GROUND, NO_PARAMETER)):
            nodes[u] = Spider(DECOHERENCE, NO_PARAMETER)
            del nodes[v]
    number = {vertex: index for index, vertex in enumerate([*range(ports), *nodes])}
    edges = tuple((number[u], number[v]) for u, v in wiring.edges if u in number and v in number)
    return wiring._replace(spiders=tuple(nodes.values()), edges=edges)
