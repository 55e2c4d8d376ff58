"""What each operator does to numbers and to diagrams."""

from __future__ import annotations

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, Location
from ...exact.expr import PRECEDENCE, Expr
from ...families.meaning import copies
from ...families.terms import NUMBER, Term
from ..scope.numbers import rational_constant
from . import families
from .context import Context
from .source import Source
from .values import Value, is_diagram, kind_of

SEQUENCE, PRODUCT, NEGATION, POWER = 0, PRECEDENCE["*"], PRECEDENCE["neg"], PRECEDENCE["^"]
BINARY = {
    ";": SEQUENCE,
    "--": PRECEDENCE["-"],
    **{sign: PRECEDENCE[sign] for sign in ("xor", "+", "-", "/")},
    **dict.fromkeys(("*", "⊗", "×", "·"), PRODUCT),
    **dict.fromkeys(("^", "**"), POWER),
}
_SAME_AS = {"**": "^", "--": "-"}

_NOT_FOR_DIAGRAMS = {
    "+": "Diagrams cannot be added: compose them with `;`, or stack them with `*`.",
    "-": "Diagrams cannot be subtracted or negated. An edge is `--`, inside `graph { }`.",
    "/": "To scale a diagram, write `scalar(1/2) * D`.",
    "xor": "The XOR gate is `red(2, 1)`.",
    "^": "`D^n` is n copies of D, one above another.",
    "×": "Write `*` to stack diagrams, and `scalar(2) * D` to scale one.",
    "·": "Write `A ; B` for the matrix product B·A, `*` to stack diagrams, and `scalar(2) * D` to scale one.",
}


def negated(reader: Context, at: int, operand: Value) -> Expr | Term:
    source = reader.source
    if isinstance(operand, Term) and not is_diagram(operand):
        return reader.scope.builder(source.where(at)).arithmetic("neg", operand)
    if not isinstance(operand, Expr):
        raise source.error(at, f"`-` takes a number, not {kind_of(operand)}. {_NOT_FOR_DIAGRAMS['-']}")
    return Expr("neg", (operand,), where=source.where(at))


def combined(reader: Context, span: tuple[int, int, int], left: Value, right: Value) -> Value:
    """`span` has the first token of the left operand, the operator's token, and the token after the right operand."""
    source, (start, at, _) = reader.source, span
    sign = _SAME_AS.get(source.tokens[at], source.tokens[at])
    try:
        if isinstance(left, Diagram) and isinstance(right, Diagram) and sign in (";", "*", "⊗"):
            return _composed(source, span, left, right) if sign == ";" else left @ right
        if families.has_term((left, right)) or (sign == "^" and families.is_variable_count(right, reader.scope)):
            if term := families.combined(sign, left, right, reader.scope, source.where(start if sign != ";" else at)):
                return term
        elif isinstance(left, Expr) and isinstance(right, Expr) and sign not in (";", "⊗"):
            if sign == "^":
                return _power(source, span, left, right)
            return Expr("*" if sign in "×·" else sign, (left, right), where=source.where(start))
        elif isinstance(left, Diagram) and isinstance(right, Expr) and sign == "^":
            return _copies(reader, left, right, source.where(at + 1))
    except InputError as error:
        raise error.at(source.where(at)) from None
    raise _mismatch(source, sign, span, left, right)


def _composed(source: Source, span: tuple[int, int, int], left: Diagram, right: Diagram) -> Diagram:
    start, at, stop = span
    if left.outputs != right.inputs:
        missing = abs(left.outputs - right.inputs)
        raise InputError(
            f"the wires do not meet: {source.quoted(start, at)} has {_count(left.outputs, 'output')}, but "
            f"{source.quoted(at + 1, stop)} has {_count(right.inputs, 'input')}. Correct the arities, or pad the "
            f"narrower part with `* {'id' if missing == 1 else f'id({missing})'}`."
        )
    return left >> right


def _copies(reader: Context, diagram: Diagram, exponent: Expr, where: Location) -> Diagram:
    count = rational_constant(exponent, where)
    if count is None or count.denominator != 1 or count < 0:
        raise InputError("`D^n` is n copies of D, one above another, so n is 0, 1, 2, … or a `size`.", where)
    reader.scope.spend(int(count), where)
    return copies(diagram, int(count))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _power(source: Source, span: tuple[int, int, int], base: Expr, exponent: Expr) -> Expr:
    start, at, stop = span
    value = rational_constant(exponent, source.where(at + 1))
    if value is None:
        first, second = (source.quoted(*part).strip("`") for part in ((start, at), (at + 1, stop)))
        meant = "" if exponent.is_constant else f" If you meant the XOR of two flips, write `{first} xor {second}`."
        raise InputError(
            f"an exponent must be a rational constant, such as 2 or (1/3), or a `size`, but this is {second}.{meant}"
        )
    try:
        return Expr("^", (base,), value, where=source.where(start))
    except InputError as error:
        raise InputError(f"{error.message} Use a smaller number.", source.where(at)) from None


def _mismatch(source: Source, sign: str, span: tuple[int, int, int], left: Value, right: Value) -> InputError:
    start, at, stop = span
    for value, first, last in ((left, start, at), (right, at + 1, stop)):
        if isinstance(value, list):
            return misplaced_list(source.where(first))
        if (isinstance(value, Expr) or getattr(value, "sort", None) == NUMBER) and sign in (";", "*", "⊗"):
            both = isinstance(left, Expr) and isinstance(right, Expr)
            return number_for_diagram(source, first, last, " Numbers multiply with `*`." * (both and sign == "⊗"))
    if sign not in _NOT_FOR_DIAGRAMS:
        return source.error(at, f"this joins {kind_of(left)} and {kind_of(right)}. A matrix is a diagram in `arrow`.")
    return source.error(at, f"{source.quoted(at)} takes numbers, not diagrams. {_NOT_FOR_DIAGRAMS[sign]}")


def number_for_diagram(source: Source, start: int, stop: int, more: str = "") -> InputError:
    number = source.quoted(start, stop).strip("`")
    return source.error(start, f"`{number}` is a number, and a diagram is needed. Write `scalar({number})`.{more}")


def misplaced_list(where: Location) -> InputError:
    return InputError(
        "a list can only be written inside `green`, `red`, `arrow` or `matrix`, as in `matrix([[1, 0], [0, 1]])`. "
        "To group, use ( ).",
        where,
    )
