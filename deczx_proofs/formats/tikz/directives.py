"""Carries out the `% deczx:` comments that figures and papers have in common."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from ...exact.errors import InputError
from ..scope import Scope, canonical_name
from ..scope.conventions import Convention, Conventions
from ..scope.names import DECLARATIONS
from .cited import own_name
from .labels import squeezed_label
from .meanings import chosen_meaning
from .source import Directive, quoted
from .styles import Stylesheet

EMBED, DECOHERE = "embed", "decohere"

_DECLARATIONS = (*DECLARATIONS, "bit")
STATEMENTS = (*_DECLARATIONS, "assume", "let")
_SHORTHAND = re.compile(r"([^=]+)=([^=]+)")
_NAME_LIST = re.compile(r"\s*(\w+)\s+(\w+(?:\s*,\s*\w+)*)\s*")


@dataclass
class Context:
    """What is in force where a picture stands."""

    scope: Scope
    sheet: Stylesheet
    conventions: Conventions
    bridge: str = ""  # EMBED or DECOHERE, where decohered spiders may stand among those of discard ZX
    shorthands: Mapping[str, str] = field(default_factory=dict)  # labels of spiders, with what they stand for

    def copy(self) -> Context:
        return replace(self, scope=self.scope.copy(), sheet=self.sheet.copy())

    def obey(self, directive: Directive, more: str = "") -> None:
        """`more` lists the further words that the caller understands, for the message."""
        word, rest = first_word(directive)
        where = directive.where
        if word in STATEMENTS:
            self._declare(directive)
        elif word == "style" and "=" in rest:
            name, meaning = (" ".join(side.strip(' "').split()) for side in rest.rsplit("=", 1))
            self.sheet.chosen[name] = chosen_meaning(meaning, where)
        elif word == "label" and (shorthand := _SHORTHAND.fullmatch(rest)):
            self.shorthands = {**self.shorthands, squeezed_label(shorthand[1]): shorthand[2]}
        elif word == "rule":
            self.scope.rule_names = {**self.scope.rule_names, **own_name(rest, where)}
        elif (line := f"{word} {rest}".strip()) in tuple(Convention):
            self.conventions = self.conventions.stating(Convention(line))
            self.sheet.bold_is_emphasis = Convention.EMPHASIS in self.conventions.stated
        elif word in (EMBED, DECOHERE) and not rest:
            self.bridge = word
        else:
            raise InputError(
                f"{quoted(directive.text)} is not understood after `% deczx:`. Write {', '.join(STATEMENTS)}, "
                f"{more}`style NAME = MEANING`, `label TEXT = VALUE`, `rule NAME = RULES`, embed, decohere, or one of: "
                f"{'; '.join(Convention)}.",
                where,
            )

    def _declare(self, directive: Directive) -> None:
        """Saying again what is already declared is no error: a figure must also read by itself."""
        scope, listed = self.scope, _NAME_LIST.fullmatch(directive.text)
        if listed and listed[1] in _DECLARATIONS:
            for name in map(canonical_name, re.findall(r"\w+", listed[2])):
                if scope.kinds.get(name) != listed[1]:
                    scope.declare(name, listed[1], directive.where)
        else:
            scope.run(directive.text, *directive.where)
            scope.assumptions[:] = dict.fromkeys(scope.assumptions)


def first_word(directive: Directive) -> tuple[str, str]:
    word, _, rest = " ".join(directive.text.split()).partition(" ")
    return word.rstrip(":,"), rest


def joined(directives: Iterable[Directive]) -> Iterator[Directive]:
    """A `let` that leaves a bracket open, or stops at an operator, runs on in the comments below it."""
    lines: list[Directive] = []
    depth = 0
    for directive in [*directives, None]:
        if lines and (directive is None or not (depth > 0 or lines[-1].text.rstrip().endswith(tuple("=;*+-/,")))):
            yield lines[0]._replace(text="\n".join(line.text for line in lines))
            lines, depth = [], 0
        if directive and (lines or first_word(directive)[0] == "let"):
            lines.append(directive)
            depth += sum(map(directive.text.count, "({[")) - sum(map(directive.text.count, ")}]"))
        elif directive:
            yield directive
