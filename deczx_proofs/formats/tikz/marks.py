"""Reads what is written on a spider, a scalar or a box."""

from __future__ import annotations

import re

from ...exact.domain import PROB, WEIGHT
from ...exact.errors import InputError
from ...exact.expr import Expr
from ..scope import PI, Skip
from ..scope.conventions import Convention
from .directives import Context
from .drawing import Node
from .labels import formula, is_blank, read_number, squeezed_label
from .limits import PastLimit
from .meanings import PHASED, SPIDERS, Meaning
from .source import quoted
from .texts import has_words_and_mathematics, is_spider_caption, is_tag
from .totals import with_totals_named

_BOLD_NAME = re.compile(r"\\(?:mathbf|textbf|bm|boldsymbol)\s*\{?\s*\\?(?![a-z]?frac|sqrt)[^\W\d]")
_SHORTHANDS = {"+": r"\pi/2", "-": r"-\pi/2", r"\pm": r"\pm\pi/2", r"\mp": r"\mp\pi/2"}  # for some, - is π
_SHORTHANDS |= {"Z": "0", "X": "0", "S": r"\pi/2", "T": r"\pi/4"}  # the kind of a spider, or a gate


class MarkReader:
    def __init__(self, context: Context) -> None:
        self.scope, self.shorthands = context.scope, context.shorthands
        self.known = self.scope.kinds.keys() | self.scope.bindings.keys()
        self.labels_are_captions = Convention.CAPTIONS in context.conventions.stated

    def text(self, node: Node, notes: list[str]) -> str:
        """The one text that is its parameter or its name."""
        labels = [label for _, label in node.labels if not is_blank(label)]
        captions = [label for label in labels if self.labels_are_captions or is_spider_caption(label, self.known)]
        if tags := [label for label in labels if label not in captions and is_tag(label)]:
            raise node.refusal(f"its label {quoted(tags[0])} may be a parameter or a tag. Write a tag without `$`.")
        if not self.labels_are_captions:
            notes += [f"{quoted(label)} at {node} is read as a caption, and ignored" for label in captions]
        texts = [node.text] * (not is_blank(node.text)) + [label for label in labels if label not in captions]
        if len(texts) > 1:
            raise may_be_caption(node, f"it has two labels, {quoted(texts[0])} and {quoted(texts[1])}. Keep one.")
        return texts[0] if texts else ""

    def number(self, node: Node, text: str) -> Expr:
        try:
            if (meant := self.shorthands.get(squeezed_label(text))) and node.meaning in SPIDERS:
                return self.scope.substituted(read_number(meant, node.where, self.known | {PI}, node.meaning in PHASED))
            value = read_number(with_totals_named(text, node.where), node.where, self.known, node.meaning in PHASED)
            if "$" not in text and re.fullmatch("[A-Za-z ]{2,}", text) and value.op != "var":
                raise InputError("it is a word")
            if node.meaning in PHASED and value.name in _SHORTHANDS and value.name not in self.known:
                raise InputError("it is no angle")
            if has_words_and_mathematics(text):
                raise InputError("it mixes words with mathematics")
            if node.meaning in (Meaning.GREEN, Meaning.RED) and _BOLD_NAME.search(text):
                raise InputError("a bold name may be a vector")
            return self.scope.substituted(value)
        except PastLimit:
            raise
        except InputError as error:
            if node.meaning in PHASED and (sign := squeezed_label(text)) in _SHORTHANDS:
                line, cause = f"label {sign} = {_SHORTHANDS[sign]}", f"the label {quoted(sign)} is a shorthand"
                message = f"{node}: {cause}. Say what for, as in `% deczx: {line}`."
                raise Skip(message, node.where, cause, f"{line}  # if that is what it means") from None
            raise may_be_caption(
                node,
                f"the label {quoted(text)} cannot be read: {error.message.rstrip('.')}. Labels hold numbers, names, "
                f"+, -, \\oplus, \\frac, \\sqrt and constant powers.",
            ) from None

    def value(self, node: Node, notes: list[str]) -> Expr | None:
        text = self.text(node, notes)
        if not text and node.meaning == Meaning.SCALAR:
            raise node.refusal("this scalar has no value. Write one in it.")
        if node.meaning == Meaning.TARGET and formula(text).strip("{} ") in ("+", r"\oplus", "⊕"):
            return None
        value = self.number(node, text) if text else None
        if value is None or node.meaning in (*SPIDERS, Meaning.SCALAR):
            return value
        if node.meaning in (Meaning.HADAMARD, Meaning.HBOX):
            if value.name == "H":
                return None
            if all(self.scope.kinds.get(name) in (PROB, WEIGHT) for name in value.variables()):
                return value
            raise node.refusal(
                f"the label {quoted(text)} of an H-box may be its entry, or the phase of that. Write a real number, "
                f"or declare its names with `weight`."
            )
        raise node.refusal(
            f"a node that means `{node.meaning}` takes no label, and this has {quoted(text)}. Remove it."
        )


def may_be_caption(node: Node, message: str) -> InputError:
    """A refusal of a node's parameter, which a setting settles if that came from `label=`."""
    if not node.labels:
        return node.refusal(message)
    advice = f"If `label=` only names the node, write `% deczx: {Convention.CAPTIONS}`."
    return Skip(f"{node}: {message} {advice}", node.where, "a `label=` is not a parameter", Convention.CAPTIONS)
