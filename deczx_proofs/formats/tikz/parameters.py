"""Gives each name in a label its range: the declared one, or else the one that its spiders need."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...exact.domain import PROB, WEIGHT, Comparison
from ...exact.errors import InputError, Undecided
from ...exact.expr import Expr, brief, num
from ...exact.ranges import counterexample, require_defined
from ...stopping import while_reading
from ..scope import ANGLE, PI, Scope
from ..scope.conventions import Convention
from .coordinates import exact_value
from .drawing import Node
from .labels import LOWER_SIGN
from .marks import may_be_caption
from .meanings import Meaning
from .phases import BIT
from .sketch import Sketch

_MAGNITUDES = (Meaning.GREEN, Meaning.RED, Meaning.SCALAR)
_CONSTANTS = {"e": "Euler's number", "i": "the imaginary unit", PI: "the angle π"}
_RANGES = {PROB: "0 <= {} <= 1", WEIGHT: "{} >= 0", ANGLE: "{} is any angle"}


def settle_parameters(sketches: Sequence[Sketch], in_boxes: Iterable[str], scope: Scope, infer: bool) -> list[str]:
    """Returns notes. Without `infer`, a name that is not declared is an error, and `scope` gains no assumption."""
    labels = [(item.node, item.value) for sketch in sketches for item in sketch.items + sketch.scalars if item.value]
    used = {name for _, value in labels for name in value.variables()}
    labels = [(node, value) for node, value in labels if node.meaning != Meaning.HBOX]  # any real number will do
    used.update(in_boxes)
    notes = [
        note
        for inner in dict.fromkeys(sketch.scope for sketch in sketches)
        for note in _adopt(inner, used, scope, infer)
    ]
    kinds: dict[str, tuple[str, Node]] = {}
    for node, value in labels:
        if node.meaning not in _MAGNITUDES:
            _require_phase(node, value, scope)
        for name in sorted(value.variables()):
            kind = _needed_kind(name, node, value)
            if name in scope.kinds or (name == PI and kind == ANGLE):
                _require_same_sort(name, kind, scope.kinds.get(name, ANGLE), node)
            elif not infer or (name in _CONSTANTS and node.meaning != Meaning.RED) or name == PI:
                constant = f" It cannot be {_CONSTANTS[name]} here." if name in _CONSTANTS else ""
                raise node.refusal(f"`{name}` in its label is not declared.{constant} Add `{kind} {name}`.")
            else:
                earlier = kinds.setdefault(name, (kind, node))[0]
                _require_same_sort(name, kind, earlier, node)
                if kind == PROB:
                    kinds[name] = kind, node
    for name, (kind, node) in kinds.items():
        scope.declare(name, kind, node.where)
    ranges = [_RANGES[kind].format(name) for name, (kind, _) in kinds.items()]
    magnitudes = {(node.meaning == Meaning.RED, value): node for node, value in labels if node.meaning in _MAGNITUDES}
    for (is_probability, value), node in magnitudes.items():
        for need in _needs(value, is_probability) if value.variables() & kinds.keys() else ():
            if need.variables() & kinds.keys() and _assume_if_needed(need, node, scope):
                ranges.append(brief(need, 200))
    if kinds:
        notes.append(f"not declared, so given the range that the spiders need: {', '.join(ranges)}")
    return notes


def _adopt(inner: Scope, used: set[str], scope: Scope, with_assumptions: bool) -> Iterator[str]:
    """Take over what a figure declares in its own comments."""
    needed = used | set(inner.domain.around(used).kinds) if with_assumptions else used
    for name, kind in inner.kinds.items():
        if name in needed and scope.kinds.get(name) != kind:
            scope.declare(name, kind)
    for assumption in inner.domain.around(used).assumptions:
        if assumption not in scope.assumptions:
            if with_assumptions:
                scope.assume(assumption)
            else:
                yield f"the figure's own `assume {brief(assumption)}` does not reach the claims file"


def _needed_kind(name: str, node: Node, value: Expr) -> str:
    if node.meaning not in _MAGNITUDES:
        return ANGLE
    wanted = [value] * (node.meaning == Meaning.RED) + [
        arg for part in value.nodes() if part.op == "xor" for arg in part.args
    ]
    return PROB if any(str(part) in (name, f"1 - {name}") for part in wanted if part.size <= 3) else WEIGHT


def _require_phase(node: Node, value: Expr, scope: Scope) -> None:
    if value.variables() <= {LOWER_SIGN} and (not value.is_constant or exact_value(value) != 0):
        raise may_be_caption(
            node,
            f"its style is one of quantum ZX, where a label is a phase, but {brief(value)} has no π. For "
            f"a decohered spider use the style dvert or drouge, or `--style NAME=green`. If it counts multiples of π, "
            f"write `% deczx: {Convention.HALF_TURNS}`.",
        )
    added = {name for part in value.nodes() if part.op == "xor" for name in part.variables()}
    if any(scope.kinds.get(name) != BIT for name in added):
        raise node.refusal(
            "its label is a phase, where ⊕ and a power of −1 have no one meaning except for bits. Write +, or declare "
            "the bits."
        )


def _require_same_sort(name: str, needed: str, given: str, node: Node) -> None:
    if needed == ANGLE and given not in (ANGLE, BIT):
        raise node.refusal(
            f"its style is one of quantum ZX, where a label is a phase, but `{name}` is a {given}. For a decohered "
            f"spider use the style dvert or drouge, or `--style NAME=green`."
        )
    if needed != ANGLE == given:
        raise node.refusal(f"its label is a weight or a probability, but `{name}` is an angle. Use another name.")


def _needs(value: Expr, is_probability: bool) -> Iterator[Comparison]:
    """Inner parts come first, so that each condition is defined where those before it hold."""
    for part in value.nodes():
        if part.is_root:
            yield Comparison(part.args[0], ">=", num(0))
        if part.op == "/" or (part.op == "^" and part.value < 0):
            yield Comparison(part.args[-1], "!=", num(0))
    if value.op != "var":
        yield Comparison(value, ">=", num(0))
    if is_probability:
        yield Comparison(value, "<=", num(1))


def _assume_if_needed(need: Comparison, node: Node, scope: Scope) -> bool:
    if _is_evident(need, scope):
        return False
    try:
        scope.assume(Comparison(need.left, need.op, need.right, node.where))
    except InputError:
        raise node.refusal(
            f"its label needs {brief(need)}, which leaves the parameters no range. Check the label."
        ) from None
    return True


def _is_evident(need: Comparison, scope: Scope) -> bool:
    scope.admit([need.left], need.left.where)
    try:
        bounds = while_reading(require_defined, need.left, scope.domain.around(need.variables()))
        if bounds.is_positive if need.op == "!=" else bounds.within(0) if need.op == ">=" else bounds.within(0, 1):
            return True
        return while_reading(counterexample, need, scope.domain) is None
    except Undecided:
        return False
