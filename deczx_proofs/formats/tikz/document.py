"""Reads a figure file as a list of equations, with the boxes that the other figure files of the run define."""

from __future__ import annotations

import os
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...exact.errors import InputError, Undecided
from ...exact.names import GREEK
from ...verdicts import UNCHECKED
from ..scope import Entry, FigureOptions, NoEquation, Original, Scope
from ..scope.census import DRAWN_SIGN, NO_SIGN, Kind, drawn_signs, node_texts
from ..scope.conventions import Conventions
from ..scope.limits import MAX_EXPANDED_SIZE
from ..scope.reading import folders_around
from ..text import read_text
from .definitions import Definitions, mentions
from .figure import BEGIN_PICTURE, only_picture, open_figure, read_sides, without_repeated_signs
from .labels import formula
from .limits import Budget, PastLimit
from .links import Links
from .macros import Macros
from .signs import RELATIONS, Sign
from .sketch import Sketch, Term, Unread
from .source import COMMAND, Cursor, open_source

_LONGEST_SIGN = 2_000  # characters
_SYMBOL = re.compile(
    rf"\\(?:(?:var)?(?i:{'|'.join(GREEK)})|ket|bra|(?:over|under)(?:line|brace)|bar|vec|hat|rotatebox|\w*arrow|\W)"
)
_LOST = "this sign was not read as a part of an equation. Put it in a plain node, between its sides."
_UNKNOWN = re.compile(r"`(\\[A-Za-z]+)` is not understood|the style `([^`]+)` is unknown|the text `\W*(\\[A-Za-z]+)")


def read_document(path: Path, scope: Scope) -> list[Entry]:
    """An entry for each sign in the picture."""
    figure = _Figure(path, scope)
    entries = figure.entries(_borrowed(path, figure.labels, scope))
    if not entries:
        raise NoEquation("this figure shows no equation. Compare it with another in a .dzx file.", figure.where)
    names = [path.stem + f".{number}" * (len(entries) > 1) for number in range(1, len(entries) + 1)]
    return [
        replace(entry, name=name, original=figure.original, claim=entry.claim and replace(entry.claim, name=name))
        for entry, name in zip(entries, names, strict=True)
    ]


class _Figure:
    def __init__(self, path: Path, scope: Scope) -> None:
        cursor, context, self.skip = open_figure(path, scope, scope.figure_options)
        self.scope, self.where, self.original = context.scope, cursor.locate(0), None
        shown: list[Sketch | Unread | Sign]
        try:
            body, self.where = only_picture(cursor, context.sheet)
            picture = f"\\begin{{tikzpicture}}{body.text}\\end{{tikzpicture}}"
            source = f"{{\\tikzset{{every picture/.style=tikzfig}}\n{picture}}}"
            self.original = Original(source, path.parent, context.sheet.written)
            shown, self.notes = read_sides(body, self.where, context)
        except InputError as error:
            if isinstance(error, PastLimit) or not BEGIN_PICTURE.search(cursor.text):
                raise
            shown, self.notes = [Unread(error)], []
        self.labels = {box.label for entry in shown if isinstance(entry, Sketch) for box in entry.boxes}
        self.chains = _chains(without_repeated_signs(shown))
        unread = shown[0] if len(shown) == 1 and isinstance(shown[0], Unread) else None
        signs = _lost_signs(cursor, [entry for entry in shown if isinstance(entry, Sign)])
        if unread and not signs:
            signs = _hidden_signs(cursor, context.sheet.macros)[:1]
        self.chains += [([unread.error if unread else InputError(_LOST)] * 2, [sign]) for sign in signs]

    def entries(self, definitions: Definitions) -> list[Entry]:
        size, entries = Budget(MAX_EXPANDED_SIZE, "edges in the equations of one figure"), []
        for sides, signs in self.chains:
            links = Links(sides, signs, self.scope, definitions, size)
            entries += [self._entry(links, k) for k in range(len(signs))]
        return entries

    def _entry(self, links: Links, k: int) -> Entry:
        sign = links.signs[k]
        if self.skip is not None:
            return Entry(
                "", sign.where, reason=": ".join(filter(None, ("marked to be skipped", self.skip))), marked=True
            )
        if sign.relation not in RELATIONS.values():
            reason = f"not checked: `{sign.relation}` is not an equation"
            return Entry("", sign.where, reason=reason, marked=True, listed_as=UNCHECKED)
        entry = links.entry(k)
        if file := _defining_file(entry.reason or "", sign.where.file, self.scope.figure_options):
            cause = f"a macro or a style is defined in {file}, which is not read with a figure"
            reason = f"{entry.reason} It is defined in {file}: add `preamble {file}` to deczx.settings."
            return replace(entry, reason=reason, cause=cause, setting=f"preamble {file}")
        return replace(entry, notes=tuple(dict.fromkeys((*self.notes, *entry.notes)))) if entry.claim else entry


def _defining_file(reason: str, figure: str, options: FigureOptions) -> str | None:
    """A source near the figure that defines what was not understood, as the settings would name it."""
    if not (unknown := _UNKNOWN.search(reason)):
        return None
    name = re.escape(unknown[unknown.lastindex or 0])
    definition = re.compile(rf"(?:command\*?|\\def|\\tikzstyle)\s*\{{?{name}(?![A-Za-z ])|[,{{]\s*{name}\s*/\.style")
    settings = options.settings_of(Path(figure))
    named = read_text(settings) if settings else ""
    for folder in folders_around(Path(figure)):
        for path in sorted([*folder.glob("*.tex"), *folder.glob("*.sty")]):
            with suppress(InputError, ValueError):
                if path.name not in named and definition.search(open_source(path)[0].text):
                    return Path(os.path.relpath(path, settings.parent if settings else folder)).as_posix()
    return None


def _lost_signs(source: Cursor, read: list[Sign]) -> list[Sign]:
    """Those that a plain count finds besides."""
    plain = [
        Sign("=" if kind == Kind.SIGN else sign, (), source.locate(at)) for at, sign, kind in drawn_signs(source.text)
    ]
    lines = {sign.where.line for sign in read}
    return sorted(plain, key=lambda sign: sign.where.line in lines)[: max(0, len(plain) - len(read))]


def _hidden_signs(source: Cursor, macros: Macros) -> list[Sign]:
    """The nodes that may show one in a longer text, or by a macro."""

    def may_show(node: Cursor) -> bool:
        with suppress(InputError):
            text = macros.expanded(node.group(), node.where)
            first = COMMAND.match(formula(text))
            is_unknown = first and not (NO_SIGN.fullmatch(first[0]) or _SYMBOL.fullmatch(first[0]))
            return bool(is_unknown or DRAWN_SIGN.match(f"){{{text}"))
        return True

    places = (at for at, _ in node_texts(source.text))
    return [Sign("=", (), source.locate(at)) for at in places if may_show(source.part(at, at + _LONGEST_SIGN))]


def _chains(shown: list[Sketch | Unread | Sign]) -> list[tuple[list[Term | InputError], list[Sign]]]:
    """A diagram that no sign joins to the others may be a part of a side, so the equations next to it are refused."""
    chains: list[tuple[list[Term | InputError], list[Sign]]] = []
    for entry in shown:
        is_after_side = bool(chains) and len(chains[-1][0]) > len(chains[-1][1])
        if not chains or (is_after_side and not isinstance(entry, Sign)):
            chains.append(([], []))
        sides, signs = chains[-1]
        if isinstance(entry, Sign):
            sides += [_missing("before", entry)] * (not is_after_side)
            signs.append(entry)
        else:
            sides.append(entry.error if isinstance(entry, Unread) else Term([[entry]]))
    for index, (sides, signs) in enumerate(chains):
        if len(sides) == len(signs):
            sides.append(_missing("after", signs[-1]))
        if not signs:
            where = sides[0].where if isinstance(sides[0], InputError) else sides[0].sketches[0].where
            error = InputError("this diagram is joined to no other by a sign. Add one, or move the diagram.", where)
            for neighbour, end in ((index - 1, -1), (index + 1, 0)):
                if 0 <= neighbour < len(chains) and chains[neighbour][1]:
                    chains[neighbour][0][end] = error
    return [chain for chain in chains if chain[1]]


def _missing(side: str, sign: Sign) -> InputError:
    return InputError(
        f"no diagram stands {side} this sign. Draw the empty diagram as a dashed square or as the scalar 1.", sign.where
    )


def _borrowed(path: Path, labels: set[str], scope: Scope) -> Definitions:
    """What the earlier files define. A shell lists files in no telling order, so a sole later definition counts too."""
    options = scope.figure_options
    paths = list(options.run) if labels and path in options.run and len(options.run) > 1 else []
    subjects = {other: _subjects(other, scope) for other in paths}
    others = [other for other in paths if subjects[other] and other != path]
    if not any(mentions(label, name) for other in others for name in subjects[other] for label in labels):
        return Definitions()
    earlier = [other for other in others if paths.index(other) < paths.index(path)]
    definitions, everything = _defined_by(earlier, scope), _defined_by(others, scope)
    times = Counter(name for names in subjects.values() for name in names)
    sole = {name: definition for name, definition in everything.by_name.items() if times[name] == 1}
    later = {name: each.where for name, each in everything.by_name.items() if name not in sole | definitions.by_name}
    return Definitions(sole | definitions.by_name, doubted=later | definitions.doubted)


def _defined_by(paths: list[Path], scope: Scope) -> Definitions:
    """Most files of a run ask for the same ones, so each stage is kept, with the doubts that it raised."""
    options, definitions = scope.figure_options, Definitions()
    stated, tried = options.conventions.stated, options.conventions.tried
    for count, path in enumerate(paths, 1):
        if (key := (stated, tried, *paths[:count])) not in options.defined:
            stage, asked = definitions.copy(), Conventions(stated, tried)
            _define_from(path, scope, replace(options, conventions=asked), stage)
            options.defined[key] = stage, asked.doubts
        definitions, doubts = options.defined[key]
        options.conventions.doubts.update(doubts)
    return definitions


def _subjects(path: Path, scope: Scope) -> frozenset[str]:
    options = scope.figure_options
    if (known := options.run[path]) is None:
        definitions = Definitions()
        _define_from(path, scope, replace(options, conventions=Conventions(options.conventions.stated)), definitions)
        known = options.run[path] = frozenset(definitions.subjects)
    return known


def _define_from(path: Path, scope: Scope, options: FigureOptions, definitions: Definitions) -> None:
    with suppress(InputError, Undecided):  # the file reports its own faults, in its turn
        if (figure := _Figure(path, type(scope)(options))).labels:
            figure.entries(definitions)
