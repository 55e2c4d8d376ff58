"""Limits on figures and LaTeX sources."""

from __future__ import annotations

from ...exact.errors import InputError, Location

MAX_SOURCE_BYTES = 16_000_000  # one file, and all the files of one paper together
MAX_PICTURE_ITEMS = 50_000  # commands, nodes and path segments in one picture, after \foreach
MAX_PAPER_ITEMS = 500_000  # the same, in all the pictures of one paper
MAX_COMPARISONS = 3_000_000  # of a node with a stretch of wire, in one picture
MAX_COORDINATE = 100_000
MAX_NESTING = 50  # of groups in a label, scopes, styles, macros and \input
MAX_LABEL_CHARACTERS = 100_000
MAX_GROUPS = 255  # open braces and environments in a paper, as in TeX
MAX_TOKENS = 2_000_000  # commands and runs of text in one paper, outside its pictures
MAX_EXPANSIONS = 200_000  # uses of macros and of \input in one paper
MAX_EXPANDED_CHARACTERS = 16_000_000


class PastLimit(InputError):
    """Unlike a figure that cannot be read, this stops the reading of a whole paper."""


class Budget:
    def __init__(self, limit: int, what: str, shared: Budget | None = None) -> None:
        self.limit, self.what, self.shared, self.spent = limit, what, shared, 0

    def spend(self, amount: int, where: Location | None) -> None:
        self.spent += amount
        if self.spent > self.limit:
            raise PastLimit(
                f"this is past the limit of {self.limit:,} {self.what}. Split it into smaller parts.", where
            )
        if self.shared:
            self.shared.spend(amount, where)


def require_shallow(depth: int, what: str, where: Location | None) -> None:
    if depth > MAX_NESTING:
        raise PastLimit(f"{what} are nested past the limit of {MAX_NESTING} levels. Does one refer to itself?", where)
