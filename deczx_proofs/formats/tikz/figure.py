"""Reads a figure file: one diagram, or the equations that are drawn in it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ...exact.errors import InputError, Location
from ..scope import Figure, FigureOptions, Scope
from ..scope.conventions import Convention
from ..text import path_beside
from .building import SCALAR_IS_OPEN, UP_TO_SCALAR, build
from .directives import Context, first_word, joined
from .limits import Budget
from .picture import read_picture
from .settings_file import settings_for
from .signs import RELATIONS, Sign
from .sketch import Sketch, Term, Unread
from .sketching import sketches
from .source import COMMAND, Cursor, open_source, quoted
from .styles import SETTERS, Stylesheet
from .totals import require_no_total

Side = TypeVar("Side")

BEGIN_PICTURE = re.compile(r"\\begin\s*\{tikzpicture\}")
_PICTURE_EDGE = re.compile(r"\\(begin|end)\s*\{tikzpicture\}")
_ZXLIVE_SIGN = r"\mathrel{\mathop{=}\limits^{\mathit{"  # its export prints the phase (a + 1)π as a + 1
# What may stand around the picture in a figure file without adding to it or turning it.
_SURROUNDINGS = re.compile(
    r"\\(?:documentclass|usepackage|usetikzlibrary|pgfdeclarelayer|pgfsetlayers|pagestyle)\s*(?:\[[^\]]*\])?\s*(?=\{)"
)
_HARMLESS = re.compile(
    r"[{}$]|\\[\[\]]|\\(?:begin|end)\s*\{(?:document|center)\}|\\scalebox\s*\{[0-9.]+\}|\\resizebox\s*\{[^{}-]*\}\s*\{[^{}-]*\}"
    r"|\\(?:centering|beginpgfgraphicnamed\s*\{[^{}]*\}|endpgfgraphicnamed|endinput)"
)


def starting_context(scope: Scope, path: Path, options: FigureOptions) -> Context:
    """The options of a run outweigh the settings."""
    context = Context(scope, Stylesheet({}), options.conventions)
    if options.style_file is None:
        context.sheet.load_beside(path)
    settings_for(path, options).apply(context)
    if options.style_file is not None:
        context.sheet.load(Path(options.style_file))
    context.sheet.chosen |= Stylesheet(options.styles).chosen
    if options.upward:
        context.conventions = context.conventions.stating(Convention.UPWARD)
    return context


def open_figure(path: Path, scope: Scope, options: FigureOptions) -> tuple[Cursor, Context, str | None]:
    """Its text, what is in force there, and the author's reason to skip it, if it is marked."""
    cursor, directives = open_source(path)
    context, skip = starting_context(scope.copy(), path, options), None
    for directive in (*settings_for(path, options).of_file(path), *joined(directives)):
        word, rest = first_word(directive)
        if word == "skip":
            skip = rest
        elif word != "name":  # that is for the paper that includes the figure
            context.obey(directive)
    return cursor, context, skip


def read_figure(path: str | os.PathLike[str], scope: Scope, options: FigureOptions | None = None) -> Figure:
    """Parameters that the figure declares for itself, or that `infer` gives a range, are added to `scope`."""
    options = options or FigureOptions()
    cursor, context, _ = open_figure(Path(path), scope, options)
    entries, notes = read_entries(*only_picture(cursor, context.sheet), context)
    chain = _whole_equations(entries)
    drawn = [entry for entry in chain if isinstance(entry, Sketch)]
    if dots := next((dots for sketch in drawn for dots in sketch.dots), None):
        raise dots.node.refusal(
            f"{quoted(dots.node.text)} is an ellipsis, so the picture stands for many diagrams and not for one. "
            f"Draw an instance with all its wires, or give a drawn equation to `deczx prove` itself."
        )
    for sketch in drawn:
        require_no_total(sketch.names, sketch.where)
        if sketch.tie:
            raise sketch.tie
    built = build(drawn, scope, options.infer)
    if built.usual:
        scope.ordinary += [(built.diagrams[sketch], built.usual.diagrams[sketch]) for sketch in drawn]
    links = [built.link(Term([[a]]), sign, Term([[b]])) for a, sign, b in _triples(chain)]
    notes += built.notes + [note for _, link_notes in links for note in link_notes]
    notes = [SCALAR_IS_OPEN if note == UP_TO_SCALAR and not links else note for note in notes]
    return Figure(
        tuple(built.diagrams.values()),
        tuple(link for link, _ in links),
        built.up_to_scalar,
        tuple(dict.fromkeys(notes)),
    )


def read_entries(
    body: Cursor, where: Location, context: Context, paper: Budget | None = None
) -> tuple[list[Sketch | Sign], list[str]]:
    """As `read_sides`, for a picture that must be read whole."""
    entries, notes = read_sides(body, where, context, paper)
    for entry in entries:
        if isinstance(entry, Unread):
            raise entry.error
        if isinstance(entry, Sign) and entry.relation not in RELATIONS.values():
            raise InputError(
                f"`{entry.relation}` is not a sign, and claims nothing. Write = or remove it.", entry.where
            )
        notes += entry.notes if isinstance(entry, Sketch) else []
    return [entry for entry in entries if not isinstance(entry, Unread)], notes


def read_sides(
    body: Cursor, where: Location, context: Context, paper: Budget | None = None
) -> tuple[list[Sketch | Sign | Unread], list[str]]:
    """The diagrams and signs of one picture, and notes on how it was read."""
    drawing = read_picture(body, context.sheet, where, paper)
    if not context.conventions.answer(Convention.HALF_TURNS) and any(_ZXLIVE_SIGN in n.text for n in drawing.nodes):
        context = replace(context, conventions=context.conventions.stating(Convention.HALF_TURNS))
    try:
        return sketches(drawing, context), drawing.notes
    except InputError as error:
        raise error.at(where) from None


def picture_body(cursor: Cursor, where: Location) -> Cursor:
    """Move from just after \\begin{tikzpicture} to just after its \\end."""
    start, depth = cursor.position, 1
    for edge in _PICTURE_EDGE.finditer(cursor.text, start):
        depth += 1 if edge[1] == "begin" else -1
        if depth == 0:
            cursor.position = edge.end()
            return cursor.part(start, edge.start())
    raise InputError("this picture is never closed. Add `\\end{tikzpicture}`.", where)


def only_picture(cursor: Cursor, sheet: Stylesheet) -> tuple[Cursor, Location]:
    if not BEGIN_PICTURE.search(cursor.text):
        raise InputError(
            "there is no tikzpicture in this file. Name a figure that TikZiT or TikZ draws.", cursor.locate(0)
        )
    pictures = []
    while cursor.peek():
        where, ahead = cursor.where, cursor.upcoming()
        if cursor.match(BEGIN_PICTURE):
            pictures.append((picture_body(cursor, where), where))
        elif cursor.match(_SURROUNDINGS):
            cursor.group()
        elif not cursor.match(_HARMLESS):
            command = cursor.match(COMMAND)
            if (
                command
                and command[0] == r"\input"
                and (name := cursor.argument()).endswith((".tikzstyles", ".tikzdefs"))
            ):
                sheet.load(path_beside(where.file, name))
            elif pictures or not command or command[0] not in SETTERS:
                raise InputError(
                    f"{ahead} stands outside the picture, and may change what the figure says. Keep one tikzpicture "
                    f"in a figure file, or check it as a LaTeX source with the ending .tex.",
                    where,
                )
            else:
                sheet.define(command[0], cursor)
    if len(pictures) != 1:
        raise InputError("a figure file holds exactly one tikzpicture. Give each its own file.", where)
    return pictures[0]


def without_repeated_signs(entries: Sequence[Side | Sign]) -> list[Side | Sign]:
    """A sign that ends one row is often written again at the start of the next."""
    kept: list[Side | Sign] = []
    for entry in entries:
        if (
            kept
            and isinstance(entry, Sign)
            and isinstance(last := kept[-1], Sign)
            and entry.relation == last.relation
            and entry.starts_row
        ):
            kept[-1] = entry._replace(remarks=last.remarks + entry.remarks)
        else:
            kept.append(entry)
    return kept


def _whole_equations(entries: list[Sketch | Sign]) -> list[Sketch | Sign]:
    for entry in entries:
        if isinstance(entry, Sketch) and any(entry.side_legs) and len(entries) == 1:
            raise InputError(
                "a wire leaves this diagram vertically while others do not, so that is neither an input nor an output. "
                "Bend it to the left or right, or use `--upward` for a figure read from the bottom.",
                entry.where,
            )
    chain = without_repeated_signs(entries)
    for before, entry, after in zip([None, *chain], chain, [*chain[1:], None], strict=False):
        if isinstance(entry, Sign) and not (isinstance(before, Sketch) and isinstance(after, Sketch)):
            side = "after" if isinstance(before, Sketch) else "before"
            raise InputError(
                f"no diagram stands {side} this sign. Draw the empty diagram as a dashed square or as the scalar 1.",
                entry.where,
            )
        if isinstance(entry, Sketch) and len(chain) > 1 and not (isinstance(before, Sign) or isinstance(after, Sign)):
            raise InputError("this diagram is joined to no other by a sign. Add one, or move the diagram.", entry.where)
    return chain


def _triples(chain: Sequence[Sketch | Sign]) -> Iterator[tuple[Sketch, Sign, Sketch]]:
    for left, sign, right in zip(chain, chain[1:], chain[2:], strict=False):
        if isinstance(left, Sketch) and isinstance(sign, Sign) and isinstance(right, Sketch):
            yield left, sign, right
