"""Reads one side of an equation: a picture, with any factors, tensor products and compositions around it."""

from __future__ import annotations

import re

from ...diagram.diagram import Diagram
from ...exact.errors import InputError
from ...exact.expr import Expr
from ..scope import Scope
from ..tikz.drawing import Node
from ..tikz.geometry import ORIGIN
from ..tikz.labels import formula, read_number
from ..tikz.limits import PastLimit
from ..tikz.meanings import Meaning
from ..tikz.sketch import Item, Sketch, Term, substituted
from ..tikz.source import outside_brackets, quoted
from .chains import Side
from .passage import Formula, Picture

_BRACKETS = ((r"\llbracket", r"\rrbracket"), ("⟦", "⟧"), ("[[", "]]"), ("(", ")"))
_OPERATORS = {r"\otimes": "⊗", "⊗": "⊗", r"\circ": "∘", "∘": "∘"}
_OPERATOR = re.compile(r"(?<!\^)(\\otimes|\\circ(?![A-Za-z])|[⊗∘])")
_TIMES = re.compile(r"\A(?:\\(?:cdot|times)(?![A-Za-z])|[·×])|(?:\\cdot|\\times|[·×])\Z")


def read_side(side: Side, scope: Scope, drawn: set[str]) -> Term:
    """`drawn` holds the names in the pictures of the equation. Any other name needs a declaration."""
    if problem := next((picture.problem for picture in side.pictures if picture.problem), None):
        raise problem
    if side.problem:
        raise InputError(side.problem)
    if not side.items:
        raise InputError("nothing that can be read stands on one side of the sign.")
    operands: list[list[Sketch | Diagram]] = [[]]
    operators: set[str] = set()
    for item in _unwrapped(side.items):
        if isinstance(item, Picture):
            operands[-1] += [item.sketch] if item.sketch else []
            continue
        for text in _OPERATOR.split(item.text) if _OPERATOR.search(outside_brackets(item.text)) else [item.text]:
            if text in _OPERATORS:
                operators.add(_OPERATORS[text])
                operands.append([])
            elif text := _TIMES.sub("", text.strip()).strip():
                operands[-1].append(_factor(Formula(text, item.where), scope, drawn, is_alone=not side.pictures))
    if len(operators) > 1 or not all(operands):
        raise InputError("one side mixes \\otimes with \\circ, or lacks an operand. Draw that side as one picture.")
    if any(sum(factor.inputs + factor.outputs > 0 for factor in operand) > 1 for operand in operands):
        raise InputError("two diagrams stand side by side with no operator. Write \\otimes or \\circ between them.")
    return Term(operands, "".join(operators))


def _unwrapped(items: list[Picture | Formula]) -> list[Picture | Formula]:
    """Without the brackets around a picture: two diagrams are equal exactly when their interpretations are."""
    items = [item._replace(text=formula(item.text)) if isinstance(item, Formula) else item for item in items]
    for index in range(1, len(items) - 1):
        before, after = items[index - 1], items[index + 1]
        if isinstance(before, Formula) and isinstance(items[index], Picture) and isinstance(after, Formula):
            for opener, closer in _BRACKETS:
                # With letters before it, a round bracket may hold the argument of a function.
                is_call = opener == "(" and re.search(r"[A-Za-z]\s*\(\Z", _OPERATOR.sub("", before.text))
                if before.text.endswith(opener) and after.text.startswith(closer) and not is_call:
                    items[index - 1] = before._replace(text=before.text.removesuffix(opener).strip())
                    items[index + 1] = after._replace(text=after.text.removeprefix(closer).strip())
                    break
    return items


def _factor(item: Formula, scope: Scope, drawn: set[str], is_alone: bool) -> Sketch | Diagram:
    known = scope.kinds.keys() | scope.bindings.keys()
    unreadable = InputError(f"one side has {quoted(item.text)}, which is neither a diagram nor a factor.")
    try:
        value = read_number(item.text, item.where, known)
    except PastLimit:
        raise
    except InputError:
        raise unreadable from None
    bound = scope.bindings.get(value.name)
    if bound is not None and not isinstance(bound, Expr):
        return bound
    # Next to a picture, `1 + p` is no factor, and neither is `1/2`, which may divide by the picture too.
    is_sum = item.text.startswith(("+", "-")) or re.search(r"[-+/]|\\oplus", outside_brackets(item.text, "{}()[]"))
    if is_sum and not is_alone:
        raise unreadable
    if strange := sorted(value.variables() - known - drawn):
        raise InputError(f"one side has `{strange[0]}`, which no `% deczx:` comment declares or binds.")
    node = Node(ORIGIN, item.where, meaning=Meaning.SCALAR, text=item.text, written_at=quoted(item.text))
    return Sketch(item.where, scope, scalars=[Item(node, substituted(value, scope))])
