"""Reads one side of an equation: text, or a picture with any factors, tensor products and compositions."""

from __future__ import annotations

import re
from dataclasses import replace

from ...exact.errors import InputError
from ..scope import Scope
from ..tikz.drawing import Node
from ..tikz.geometry import ORIGIN
from ..tikz.labels import formula
from ..tikz.meanings import Meaning
from ..tikz.sketch import Sketch, Term
from ..tikz.source import outside_brackets, quoted
from ..tikz.written import unreadable, written_side
from .chains import Side
from .passage import Formula, Picture

_BRACKETS = ((r"\llbracket", r"\rrbracket"), ("⟦", "⟧"), ("[[", "]]"), ("(", ")"))
_DOUBLED = re.compile(r"(?<=\[)\s+(?=\[)|(?<=\])\s+(?=\])")
_OPERATORS = {r"\otimes": "⊗", "⊗": "⊗", r"\circ": "∘", "∘": "∘"}
_OPERATOR = re.compile(r"(?<!\^)(\\otimes|\\circ(?![A-Za-z])|[⊗∘])")
_KET_OR_BRA = re.compile(r"\|[^|<>]{1,40}?(?:\\rangle|[>⟩])|(?:\\langle|[<⟨])[^|<>]{1,40}\|")
_TIMES = re.compile(r"\A(?:\\(?:cdot|times)(?![A-Za-z])|[·×])|(?:\\cdot|\\times|[·×])\Z")


def read_side(side: Side, scope: Scope, drawn: set[str], beside: Sketch | None) -> Term:
    """`drawn` holds the names in the pictures of the equation, and `beside` is the nearest of those."""
    if problem := next((picture.problem for picture in side.pictures if picture.problem), None):
        raise problem
    if side.problem:
        raise InputError(side.problem)
    if not side.items:
        raise InputError("nothing that can be read stands on one side of the sign.")
    like = replace(beside, scope=scope) if beside else Sketch(side.items[0].where, scope)
    if not side.pictures:
        return Term(
            [
                [
                    _factor(
                        Formula(
                            " ".join(item.text for item in side.items if isinstance(item, Formula)).lstrip(),
                            side.items[0].where,
                        ),
                        like,
                        drawn,
                        is_alone=True,
                    )
                ]
            ],
            "",
        )
    operands: list[list[Sketch]] = [[]]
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
                _require_one_term(text.removeprefix("-") if operands == [[]] else text, text)
                operands[-1].append(_factor(Formula("-1" if text == "-" else text, item.where), like, drawn))
    if len(operators) > 1 or not all(operands):
        raise InputError("one side mixes \\otimes with \\circ, or lacks an operand. Draw that side as one picture.")
    if any(sum(factor.inputs + factor.outputs > 0 for factor in operand) > 1 for operand in operands):
        raise InputError("two diagrams stand side by side with no operator. Write \\otimes or \\circ between them.")
    return Term(operands, "".join(operators))


def _unwrapped(items: list[Picture | Formula]) -> list[Picture | Formula]:
    """Without the brackets around a picture: two diagrams are equal exactly when their interpretations are."""
    items = [
        item._replace(text=_DOUBLED.sub("", formula(item.text))) if isinstance(item, Formula) else item
        for item in items
    ]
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


def _require_one_term(text: str, shown: str) -> None:
    """Next to a picture, `1 + p` is no factor, and neither is `1/2`, which may divide by the picture too."""
    if re.search(r"[-+/]|\\oplus", outside_brackets(_KET_OR_BRA.sub("", text), "{}()[]")):
        raise unreadable(shown)


def _factor(item: Formula, like: Sketch, drawn: set[str], is_alone: bool = False) -> Sketch:
    node = Node(ORIGIN, item.where, meaning=Meaning.SCALAR, text=item.text, written_at=quoted(item.text))
    return written_side(node, like, drawn, is_alone)
