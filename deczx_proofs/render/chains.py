"""Sets strips as the chains of pictures that the templates print."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..exact.expr import Expr
from .labels import Labels
from .limits import MAX_PRINTED_NUMBER, WIDEST_IN_ONE_COLUMN, WIDEST_IN_TWO_COLUMNS
from .options import LatexOptions
from .story import Link
from .strip import Strip
from .tikz import UNREAD, definitions, picture_tikz


class Abbreviation(NamedTuple):
    name: Expr
    value: Expr

    @property
    def is_printable(self) -> bool:
        return len(str(self.value)) <= MAX_PRINTED_NUMBER


class Chain(NamedTuple):
    """`pictures` is LaTeX. `comments` must come before it; `where` explains the short names that are new in it."""

    pictures: list[str]
    links: list[Link]
    comments: list[str]
    where: list[Abbreviation]
    left_out: int
    normal_forms: list[int]  # positions in `pictures`


def safe_name(text: str) -> str:
    """A name that means nothing special to TeX or to a file system."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:48].rstrip("-") or "x"


class Figures:
    """Writes each picture in place, or else collects it in `files` and writes an \\input."""

    def __init__(self, options: LatexOptions) -> None:
        self.options = options
        self.files: dict[str, str] = {}
        self.explained: set[str] = set()  # notations and methods that need no words a second time
        stem = options.stem
        self.stem = stem if re.fullmatch(r"[A-Za-z0-9_.-]+", stem) else safe_name(stem)

    @property
    def widest(self) -> float:
        return WIDEST_IN_TWO_COLUMNS if self.options.two_columns else WIDEST_IN_ONE_COLUMN

    def chain(
        self, strip: Strip, labels: Labels, name: str, scope: Sequence[str] | None, known: Sequence[Abbreviation] = ()
    ) -> Chain:
        """`scope` declares the parameters, or is None for a family. `known` are the short names met so far."""
        texts = []
        for position, picture in enumerate(strip.pictures, 1):
            if self.options.separate_figures:
                path = f"{self.stem}-figures/{name}-{position}.tikz"
                comments = [UNREAD] if scope is None else [*scope, *definitions(labels.abbreviations([picture]))]
                self.files[path] = picture_tikz(picture, comments, self.options.templates) + "\n"
                texts.append(rf"\input{{{path}}}")
            else:
                texts.append(picture_tikz(picture, (), self.options.templates))
        new = [
            item for item in map(Abbreviation._make, labels.abbreviations(strip.pictures).items()) if item not in known
        ]
        normal_forms = [k for k, picture in enumerate(strip.pictures) if picture.scene.is_normal_form]
        return Chain(
            texts, strip.links, [] if scope is None else definitions(dict(new)), new, strip.left_out, normal_forms
        )
