"""Reads `deczx.settings`, whose lines are the `% deczx:` comments that hold for all files near it."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...exact.errors import InputError, Location
from ..scope import FigureOptions, canonical_name
from ..text import path_beside, read_text
from .directives import STATEMENTS, Context, first_word, joined
from .source import Directive, quoted

_LINE = re.compile(r'(?i:\s*%+\s*deczx\s*:)?\s*((?:"[^"]*"|[^#%])*)')
_SECTION = re.compile(r"\[([^\[\]]+)\]")
_LOADERS = ("styles", "preamble")


@dataclass
class Settings:
    """`sections` holds further lines for single files, by their absolute paths."""

    common: list[Directive] = field(default_factory=list)
    sections: dict[str, list[Directive]] = field(default_factory=dict)

    def of_file(self, path: str | os.PathLike[str]) -> list[Directive]:
        """A figure that a `let` names is not itself read under that `let`, nor under the statements after it."""
        lines, named = self.sections.get(os.path.abspath(path), []), re.compile(rf'["/]{re.escape(Path(path).name)}"')
        own = next((k for k, line in enumerate(lines) if named.search(line.text)), len(lines))
        return lines[:own] + [line for line in lines[own:] if first_word(line)[0] not in STATEMENTS]

    def apply(self, context: Context) -> None:
        """What the scope already holds comes from nearer the figure, and so it stays."""
        scope = context.scope
        is_nested, taken = scope.figure_options.is_settled, scope.bindings.keys() | scope.kinds.keys()
        # A `let` can name a figure, which must not carry out that `let` again.
        scope.figure_options = replace(scope.figure_options, is_settled=True)
        for directive in self.common:
            word, rest = first_word(directive)
            if word in _LOADERS:
                context.sheet.load(_named_file(directive, rest))
            elif word == "let" and canonical_name(rest.partition("=")[0].strip()) in taken:
                continue
            elif not (is_nested and word in STATEMENTS):
                context.obey(directive, more="`styles FILE`, `preamble FILE`, ")


def settings_for(path: Path, options: FigureOptions) -> Settings:
    settings, file = Settings(), options.settings_of(path)
    if file is None:
        return settings
    targets = [settings.common]
    for directive in joined(_lines(file)):
        word = first_word(directive)[0]
        if section := _SECTION.fullmatch(directive.text):
            targets = [settings.sections.setdefault(name, []) for name in _matches(file, section[1].strip(), directive)]
        elif word in ("skip", "name") and targets[0] is settings.common:
            raise InputError(
                f"`{word}` is for one figure. Put it below a line such as `[figures/rule.tikz]`.", directive.where
            )
        elif word in _LOADERS and targets[0] is not settings.common:
            raise InputError(
                f"`{word}` holds for all files. Move it above the first line in brackets.", directive.where
            )
        else:
            for target in targets:
                target.append(directive)
    return settings


def _lines(file: Path) -> list[Directive]:
    found = (_LINE.match(line) for line in read_text(file).split("\n"))
    return [
        Directive(-1, line[1].strip(), Location(os.fspath(file), number, line.start(1) + 1))
        for number, line in enumerate(found, 1)
        if line and line[1].strip()
    ]


def _matches(file: Path, pattern: str, directive: Directive) -> list[str]:
    exact = path_beside(file, pattern)
    try:
        paths = [exact] if os.path.isfile(exact) else list(file.parent.glob(pattern.replace("\\", "/")))
    except (ValueError, NotImplementedError):
        paths = []
    if not (names := [os.path.abspath(path) for path in paths if path.is_file()]):
        raise InputError(
            f"no file is named {quoted(pattern)}. A path starts from the folder of {file.name}.", directive.where
        )
    return names


def _named_file(directive: Directive, name: str) -> Path:
    path = path_beside(directive.where.file, name.strip('"'))
    if not os.path.isfile(path):
        raise InputError(
            f"there is no file {quoted(name)}. A path starts from the folder of the settings.", directive.where
        )
    return path
