"""TeX's groups, and whether the text is mathematics."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from ...exact.errors import Location
from ..tikz.limits import MAX_GROUPS, Budget
from ..tikz.signs import Sign
from ..tikz.styles import Stylesheet
from .collector import Collector
from .passage import STACKED, Formula, Gap, Item, Passage, Picture
from .vocabulary import CELLS, LAYOUTS


class _Group(NamedTuple):
    """What a closing brace or an \\end restores. `command` is an unknown one that has the group as an argument."""

    name: str
    sheet: Stylesheet
    inline: bool
    enclosed: bool
    command: str
    passage: Passage
    start: int


def _is_lone_picture(items: list[Item]) -> bool:
    return any(isinstance(item, Picture) for item in items) and not any(isinstance(item, Sign) for item in items)


class Nesting:
    def __init__(self, out: Collector) -> None:
        self.out = out
        self.groups: list[_Group] = []
        self.inline = False  # between $ and $
        self.enclosed = False  # in a display, or in a box inside mathematics

    @property
    def in_mathematics(self) -> bool:
        return self.inline or self.enclosed

    @property
    def innermost(self) -> str:
        return self.groups[-1].name if self.groups else ""

    @property
    def may_end_unseen(self) -> bool:
        """Whether this is in a group that is not followed: between $ and $, or in a cell."""
        return self.inline or bool(CELLS.search(self.innermost))

    def open(self, name: str, where: Location, command: str = "") -> None:
        passage, sheet = self.out.current, self.out.context.sheet
        self.groups.append(_Group(name, sheet, self.inline, self.enclosed, command, passage, len(passage.items)))
        Budget(MAX_GROUPS, "open braces and environments").spend(len(self.groups), where)

    def unsettle(self, names: Collection[str]) -> None:
        """These macros may have changed, here and in every group around."""
        for sheet in (self.out.context.sheet, *(group.sheet for group in self.groups)):
            sheet.macros.unsettle(names)

    def close(self, name: str, where: Location) -> str:
        """Returns the unknown command that the group was an argument of, if any."""
        if not any(group.name == name for group in self.groups):
            return ""
        while (group := self.groups.pop()).name != name:
            pass
        self.inline, self.enclosed, out = group.inline, group.enclosed, self.out
        if group.sheet is not out.context.sheet:  # TeX's definitions end with their group; the author's comments do not
            if group.command:  # but an argument, as of \ifthenelse, may be no group
                inner = out.context.sheet.macros
                group.sheet.macros.unsettle([key for key, old in group.sheet.macros.items() if inner.get(key) != old])
            sheet = group.sheet.copy()
            sheet.chosen = out.context.sheet.chosen
            out.context = replace(out.context, sheet=sheet)
        items, start = out.current.items, group.start if group.passage is out.current else 0
        if name in LAYOUTS and _is_lone_picture(items[start:]):
            items[start:] = [STACKED if isinstance(item, Gap) and item.firm else item for item in items[start:]]
        if group.command:
            if self.in_mathematics or _is_lone_picture(items[start:]):
                out.add(Formula(f" {group.command} ", where))  # it may turn the picture, or add to it
            else:
                out.end_passage()
        return group.command
