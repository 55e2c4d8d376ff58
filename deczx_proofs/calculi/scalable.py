"""The laws of arrows, for any matrices over F2. `deczx soundness` proves these very objects.

Every edge is an arrow from a green register to a red one. So an arrow is copied when two leave one green, arrows are
added when two reach one red, and a word is an arrow from the constant 1.
"""

from __future__ import annotations

from ..diagram.table import GREEN, RED
from ..kernel.law import INJECTIVE, RANK, SURJECTIVE, VANISHING, Arrow, Half, Law, Register


def half(*parts: Register | Arrow, doublings: tuple[tuple[int, str], ...] = ()) -> Half:
    registers = tuple(part for part in parts if isinstance(part, Register))
    return Half(registers, tuple(part for part in parts if isinstance(part, Arrow)), doublings)


SOURCES, TARGETS = Register("sources", GREEN, "a", open=True), Register("targets", RED, "b", open=True)
COPY, SUM = Register("copy", GREEN, "n"), Register("sum", RED, "n")
INTO_SUM, OUT_OF_COPY = Arrow("sources", "M", "sum"), Arrow("copy", "N", "targets")
BOTH, M_THEN_N = Arrow("sources", "NM", "targets"), {"M": ("n", "a"), "N": ("b", "n")}

PRODUCT = Law(
    "arrow_product",
    "A sum of arrows that is copied into further arrows is each product of one with another.",
    M_THEN_N,
    half(SOURCES, SUM, COPY, TARGETS, INTO_SUM, Arrow("copy", "", "sum"), OUT_OF_COPY),
    half(SOURCES, TARGETS, BOTH),
)

ROWS = Law(
    "arrow_rows",
    "A sum that is tested to be 0 can be added to other reds, through any arrow.",
    M_THEN_N,
    half(SOURCES, SUM, TARGETS, INTO_SUM),
    half(SOURCES, SUM, TARGETS, INTO_SUM, BOTH),
)

COLUMNS = Law(
    "arrow_columns",
    "A uniform word stays uniform when other greens are added to it, through any arrow.",
    M_THEN_N,
    half(SOURCES, COPY, TARGETS, OUT_OF_COPY),
    half(SOURCES, COPY, TARGETS, OUT_OF_COPY, BOTH),
)

DISCARD = Law("arrow_discard", "A green register with no arrow vanishes.", {}, half(COPY), half())
EMPTY_SUM = Law(
    "arrow_empty_sum", "A red register with no arrow is 2 for each wire.", {}, half(SUM), half(doublings=((1, "n"),))
)

IMAGE, ANY_A = Register("image", RED, "m"), {"A": ("m", "n")}

INJECTION = Law(
    "arrow_injective",
    "An injective arrow gives 0 only for 0.",
    ANY_A | {"M": ("n", "a")},
    half(SOURCES, IMAGE, Arrow("sources", "AM", "image")),
    half(SOURCES, SUM, INTO_SUM, doublings=((1, "m"), (-1, "n"))),
    {"A": INJECTIVE},
)

SURJECTION = Law(
    "arrow_surjective",
    "A surjective arrow takes a uniform word to a uniform word.",
    ANY_A | {"N": ("b", "m")},
    half(COPY, TARGETS, Arrow("copy", "NA", "targets")),
    half(Register("uniform", GREEN, "m"), TARGETS, Arrow("uniform", "N", "targets")),
    {"A": SURJECTIVE},
)

KERNEL = Law(
    "arrow_rank",
    "An arrow takes a uniform word to 0 with a chance that its rank decides.",
    ANY_A,
    half(COPY, IMAGE, Arrow("copy", "A", "image")),
    half(doublings=((1, "m"), (-1, RANK + "A"))),
)

ZERO = Law(
    "arrow_zero",
    "An arrow through a matrix of rank 0 vanishes.",
    ANY_A | {"M": ("n", "a"), "N": ("b", "m")},
    half(SOURCES, TARGETS, Arrow("sources", "NAM", "targets")),
    half(SOURCES, TARGETS),
    {"A": VANISHING},
)

LAWS = {law.name: law for law in (PRODUCT, ROWS, COLUMNS, DISCARD, EMPTY_SUM, INJECTION, SURJECTION, KERNEL, ZERO)}
