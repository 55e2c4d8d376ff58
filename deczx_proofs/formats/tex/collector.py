"""Gathers items into passages, under the `% deczx:` comments that are in force."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from ...exact.errors import InputError, Location
from ..scope.census import DRAWN_SIGN, Kind, drawn_signs
from ..tikz.directives import Context, first_word
from ..tikz.figure import read_sides
from ..tikz.limits import MAX_PAPER_ITEMS, Budget, PastLimit, require_shallow
from ..tikz.signs import Sign
from ..tikz.sketch import Sketch
from ..tikz.source import Cursor, Directive
from .excerpts import Mark
from .frames import Span
from .ledger import Fate, Ledger
from .passage import Formula, Gap, Item, Passage, Picture
from .restated import Restatement, restatements
from .vocabulary import MAY_RELATE

_ITEMS_PER_PICTURE = 10  # about what it costs to read an empty one
_MOST_NEARBY = 20


class Collector:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.settled = context.scope  # as the settings leave it
        self.paper_context: Context | None = None  # kept aside while a figure file is read
        self.passages: list[Passage] = []
        self.current = Passage()
        self.restated: dict[int, list[Restatement]] = defaultdict(list)  # before the passage with that index
        self.blocks: list[tuple[Context, str | None, Location]] = []
        self.drawn = Budget(MAX_PAPER_ITEMS, "commands, nodes and segments in the pictures of one paper")
        self.skip_all: str | None = None
        self.formula: list[Formula] = []
        self.after_words = True
        self.sentence: list[str] = []  # the formulas since the last full stop
        self.ledger = Ledger()
        self.trail: Callable[[], list[Span]] = list  # of what is being read
        self.marks: Callable[[], list[Mark]] = list
        self.display: tuple[list[Mark], int] | None = None  # where the open one starts, and the passages before it
        self.in_preamble: int | None = None  # how many of the definitions came before \begin{document}
        self.skip_all_from: list[tuple[Location, str | None]] = []

    def add(self, item: Item) -> None:
        if not isinstance(item, Gap) or item.text == "$":  # TeX cannot set a table's `&` or `\hline` without the table
            self.current.last = self.marks()
            self.current.first = self.current.first or self.current.last
        if isinstance(item, Sign) or (isinstance(item, Formula) and MAY_RELATE.search(item.text)):
            first = self.formula[0] if self.formula and isinstance(item, Formula) else item
            self.current.trails.append((first.where, self.trail()))
        if isinstance(item, Formula):
            self.formula.append(item)
            return
        self._close_formula()
        self.current.items.append(item)
        if isinstance(item, Picture):
            item.trail = self.trail()
            self.ledger.record(Fate.SEEN, item.trail)
            self.current.is_adjacent |= self.current.scope is None and not self.after_words
            self.after_words = False
            if self.current.scope is None:
                self.current.written = (self.paper_context or self.context).sheet.written
            self.current.scope = self.current.scope or (self.paper_context or self.context).scope

    def _close_formula(self) -> None:
        if self.formula:
            self.current.items.append(Formula("".join(part.text for part in self.formula), self.formula[0].where))
            self.formula = []

    def end_passage(self, where: Location | None = None) -> None:
        """A name or a mark waits for the next passage that has a picture."""
        self._close_formula()
        passage = self.current
        if passage.scope is None:
            self.restated[len(self.passages)] += restatements(passage.items, self.context.scope)
            written = (item for item in passage.items if isinstance(item, Formula | Sign))
            shown = " ".join(item.relation if isinstance(item, Sign) else item.text for item in written)
            self.sentence += [" ".join(shown.split())] * (len(self.sentence) < _MOST_NEARBY and bool(shown))
            passage.items, passage.trails, passage.first, passage.tags, passage.label = [], [], [], [], ""
            return
        passage.nearby = self.sentence  # which goes on to its full stop
        passage.skip = self.skip_all if passage.skip is None else passage.skip
        passage.last_line = where[:2] if where else passage.last_line
        self.passages.append(passage)
        self.current = Passage()

    def end_display(self) -> None:
        """A passage in a display is shown with all of it."""
        if self.display:
            (first, count), self.display = self.display, None
            for passage in [*self.passages[count:], self.current]:
                passage.first, passage.last = first, self.marks()

    def end_sentence(self) -> None:
        self.end_passage()
        self.sentence = []

    def add_words(self, text: str) -> None:
        (self.end_sentence if text == "." else self.end_passage)()
        self.after_words = True

    def add_picture(self, body: Cursor, where: Location, included_at: Location | None) -> None:
        self.drawn.spend(_ITEMS_PER_PICTURE, where)
        try:
            entries, notes = read_sides(body, where, self.context, self.drawn)
        except PastLimit:
            raise
        except InputError as error:
            self._add_unread(body, included_at or where, error)
            return
        edge = [Gap("", firm=False)] * (len(entries) > 1)
        items: list[Item] = []
        for entry in entries:
            if isinstance(entry, Sign):
                items.append(entry._replace(where=included_at or entry.where))
                continue
            items += [Gap("", firm=True)] * (bool(items) and isinstance(items[-1], Picture))
            if isinstance(entry, Sketch):
                items.append(Picture(included_at or where, entry, notes=(*notes, *entry.notes)))
            else:
                may_be_equation = len(entries) == 1 and bool(DRAWN_SIGN.search(body.text))
                items.append(Picture(included_at or where, None, entry.error, may_be_equation))
        for item in (*edge, *items, *edge):
            self.add(item)

    def _add_unread(self, body: Cursor, where: Location, problem: InputError) -> None:
        """Each sign that is drawn in it is still listed."""
        signs = ["=" if kind == Kind.SIGN else sign for _, sign, kind in drawn_signs(body.text)]
        self.add(Picture(where, None, problem, may_be_equation=not signs and bool(DRAWN_SIGN.search(body.text))))
        for sign in signs:
            self.add(Sign(sign, (), where))
            self.add(Picture(where, None, problem))

    def obey(self, directive: Directive, in_mathematics: bool) -> None:
        in_figure = self.paper_context is not None
        word, rest = first_word(directive)
        is_for_all = word == "skip" and re.match(r"all\b", rest)
        if word in ("skip", "name") and not is_for_all:
            self._mark(word, rest, directive.where, is_inside=in_mathematics or in_figure)
            return
        if not (in_mathematics or in_figure):
            self.end_passage()
        if word == "begin" and not rest:
            self.blocks.append((self.context, self.skip_all, directive.where))
            require_shallow(len(self.blocks), "`begin` comments", directive.where)
            self.context = replace(self.context, scope=self.settled.copy(), bridge="")
        elif word == "end" and not rest:
            if not self.blocks:
                raise InputError(
                    "this `end` has no `% deczx: begin` before it. Remove it, or add one.", directive.where
                )
            outer, self.skip_all, _ = self.blocks.pop()
            sheet = self.context.sheet.copy()
            sheet.chosen = outer.sheet.chosen
            self.context = replace(outer, sheet=sheet)
        elif is_for_all:
            self.skip_all = rest[3:].strip(" :,")
        else:
            self.context = self.context.copy()  # pictures already read keep the scope that they had
            self.context.obey(directive, more="skip, name, begin, end, ")
        self.skip_all_from.append((directive.where, self.skip_all))

    def _mark(self, word: str, rest: str, where: Location, is_inside: bool) -> None:
        """A mark is for the equation that it is in or that ends on its line, and otherwise for the next one."""
        passage = self.current
        if not is_inside and passage.last_line != where[:2]:
            if self.passages and self.passages[-1].last_line == where[:2]:
                passage = self.passages[-1]
            elif not (passage.items and isinstance(passage.items[-1], Sign)):
                self.end_passage()
                passage = self.current
        if word == "skip":
            passage.skip = rest
        elif rest:
            passage.name = rest
        else:
            raise InputError("`name` needs the name of the next equation after it. Add one.", where)

    def finish(self) -> None:
        if self.blocks:
            raise InputError("this `begin` is never closed. Add `% deczx: end`.", self.blocks[-1][2])
        self.end_passage()
