"""Reads a figure file as a list of equations, with the boxes that the other figure files of the run define."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...exact.errors import InputError, Undecided
from ...verdicts import UNCHECKED
from ..scope import Entry, FigureOptions, Original, Scope
from ..scope.conventions import Conventions
from ..scope.limits import MAX_EXPANDED_SIZE
from .definitions import Definitions, mentions
from .figure import open_figure, read_figure, read_sides, without_repeated_signs
from .limits import Budget
from .links import Links
from .signs import RELATIONS, Sign
from .sketch import Sketch, Term, Unread


def read_document(path: Path, scope: Scope) -> list[Entry]:
    """An entry for each sign in the picture."""
    figure = _Figure(path, scope)
    if not figure.chains:
        read_figure(path, scope, replace(scope.figure_options, infer=True))  # it may have a fault to report first
        raise InputError(
            "this figure shows one diagram and no equation. Compare it with another in a .dzx file.", figure.where
        )
    entries = figure.entries(_borrowed(path, figure.labels, scope))
    names = [path.stem + f".{number}" * (len(entries) > 1) for number in range(1, len(entries) + 1)]
    return [
        replace(entry, name=name, original=figure.original, claim=entry.claim and replace(entry.claim, name=name))
        for entry, name in zip(entries, names, strict=True)
    ]


class _Figure:
    def __init__(self, path: Path, scope: Scope) -> None:
        body, self.where, context, self.skip = open_figure(path, scope, scope.figure_options)
        self.scope = context.scope
        source = f"{{\\tikzset{{every picture/.style=tikzfig}}\n\\begin{{tikzpicture}}{body.text}\\end{{tikzpicture}}}}"
        self.original = Original(source, path.parent, context.sheet.written)
        shown, self.notes = read_sides(body, self.where, context)
        self.labels = {box.label for entry in shown if isinstance(entry, Sketch) for box in entry.boxes}
        self.chains = _chains(without_repeated_signs(shown))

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
        return replace(entry, notes=tuple(dict.fromkeys((*self.notes, *entry.notes)))) if entry.claim else entry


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
    options, definitions = scope.figure_options, Definitions()
    paths = list(options.run) if labels and path in options.run and len(options.run) > 1 else []
    subjects = {other: _subjects(other, scope) for other in paths}
    others = [other for other in paths if subjects[other] and other != path]
    if not any(mentions(label, name) for other in others for name in subjects[other] for label in labels):
        return definitions
    earlier = [other for other in others if paths.index(other) < paths.index(path)]
    for other in earlier:
        _define_from(other, scope, options, definitions)
    everything = Definitions(dict(definitions.by_name))
    for other in others[len(earlier) :]:
        _define_from(other, scope, options, everything)
    times = Counter(name for names in subjects.values() for name in names)
    sole = {name: definition for name, definition in everything.by_name.items() if times[name] == 1}
    later = {name: each.where for name, each in everything.by_name.items() if name not in sole | definitions.by_name}
    return Definitions(sole | definitions.by_name, doubted=later | definitions.doubted)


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
