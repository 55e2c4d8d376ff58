"""A side of an equation, or a factor of one, that is written and not drawn."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from ...exact.errors import InputError
from ...exact.expr import Expr, num
from ..scope import Scope, Skip
from .dirac import Unbound, read_written
from .drawing import Node
from .labels import formula, read_number
from .limits import PastLimit
from .meanings import Meaning
from .signs import Sign
from .sketch import Dots, Item, Sketch
from .source import quoted, split

LINEAR_ALGEBRA = re.compile(r"\\(?:ket|bra|[lr]angle)|[⟨⟩]|matrix\}")
_JOINING = ("+", "-", r"\otimes", r"\circ", r"\cdot", r"\times")
_ONE_LINE = 0.3


def unreadable(text: str, why: str = "") -> Skip:
    message = f"one side has {quoted(text)}, which is neither a diagram nor a factor{f': {why}' * bool(why)}."
    return Skip(message, cause="one side has text that is neither a diagram nor a factor")


def written_side(node: Node, like: Sketch, drawn: set[str], is_alone: bool = False) -> Sketch:
    """A weight is a scalar of any calculus. All other text is a box."""
    scope, wires = like.scope, (like.inputs, like.outputs) if is_alone else None
    weight = _weight(node, scope, drawn)
    if weight is not None and not (wires and any(wires) and weight == num(0)):
        return Sketch(node.where, scope, scalars=[Item(node, weight)], conventions=like.conventions)
    dots: list[Dots] = []
    try:
        written = read_written(node.text, node.where, scope, wires)
        wires, dots = (written.operator.inputs, written.operator.outputs), [Dots(node, 0)] * written.is_instance
    except PastLimit:
        raise
    except Unbound as unbound:
        if not (wires and unbound.is_whole_text):  # which an equation may define
            cause = f"one side has `{unbound.name}`, which no `% deczx:` comment declares or binds"
            raise Skip(f"{cause}.", cause=cause, setting=f"let {unbound.name} = …") from None
    except InputError as error:
        raise unreadable(node.text, error.message.rstrip(".")) from None
    return replace(Sketch.of_text(replace(node, meaning=Meaning.BOX), *wires, like), dots=dots)


def _weight(node: Node, scope: Scope, drawn: set[str]) -> Expr | None:
    known = scope.kinds.keys() | scope.bindings.keys()
    try:
        value = scope.substituted(read_number(node.text, node.where, known))
    except PastLimit:
        raise
    except InputError:
        return None
    return None if value.variables() - known - drawn or formula(node.text).startswith("-") else value


def is_complex_factor(node: Node, scope: Scope) -> bool:
    """Whether it is a number such as e^{iα}."""
    with suppress(InputError):
        written = read_written(node.text, node.where, scope)
        return not (written.operator.inputs or written.operator.outputs or written.magnitudes or written.bits)
    return False


def written_chain(texts: list[Node], like: Sketch, drawn: set[str]) -> list[Sketch | Sign]:
    """The texts that stand between two signs of a picture, with no diagram. One text may hold further signs."""
    texts = sorted(texts, key=lambda text: text.at.x)
    for before, after in pairwise(texts):
        is_joined = formula(before.text).endswith(_JOINING) or formula(after.text).startswith(_JOINING)
        if not is_joined or abs(before.z.imag - after.z.imag) > _ONE_LINE:
            raise after.refusal(f"no operator joins it to {before}, so it is unclear what this side is. Add one.")
    whole = " ".join(text.text for text in texts)
    sides = split(whole, "=") if LINEAR_ALGEBRA.search(whole) else [whole]
    chain: list[Sketch | Sign] = []
    for side in sides:
        node = replace(texts[0], meaning=Meaning.SCALAR, text=side, labels=[])
        try:
            chain += [Sign("=", (), node.where), written_side(node, like, drawn, is_alone=True)]
        except Skip as skip:
            raise Skip(f"{node}: {skip.message}", node.where, skip.cause, skip.setting) from None
    return chain[1:]
