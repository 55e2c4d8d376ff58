"""The axioms and derived rules of docs/reference/calculus.md. `deczx soundness` proves these very objects."""

from __future__ import annotations

from ..diagram.table import GREEN, RED
from ..evaluation.entries import require_difference
from ..exact.domain import Comparison
from ..exact.expr import Operand, num, var, xor
from ..kernel.forms import (
    BIT,
    HIDDEN_ROWS,
    POSITIVE,
    PROBABILITY,
    ROWS,
    SUBSETS,
    UNCERTAIN,
    WEIGHT,
    Bundle,
    Edge,
    Node,
    Parameter,
    Rule,
    Spectrum,
    Term,
)
from ..kernel.theory import Theory
from .notation import A_WIRE, any_spider, green, proofs, red, side

mu, nu, lam, p, q, b = map(var, ("mu", "nu", "lambda", "p", "q", "b"))
MU, NU = Parameter("mu", WEIGHT), Parameter("nu", WEIGHT)
P, Q, B_BIT = Parameter("p", PROBABILITY), Parameter("q", PROBABILITY), Parameter("b", BIT)


def gadget(parity: str, leaf: str, weight: Operand, over: str | None = None) -> tuple[Node, Node, str]:
    return red(parity, 0, over), green(leaf, weight, over), f"{parity} -- {leaf}"


BITS = any_spider("bits", GREEN, "n")

F1 = Rule(
    "F1",
    "Adjacent green spiders fuse, and their weights multiply.",
    (MU, NU),
    side(green("kept", mu, open=True), green("fused", nu), "kept -- fused"),
    side(green("kept", mu * nu, open=True)),
    (Bundle("moved", "fused", "kept", "n"),),
)

F2 = Rule(
    "F2",
    "Adjacent red spiders fuse, and their flips combine as XOR.",
    (P, Q),
    side(red("kept", p, open=True), red("fused", q), "kept -- fused"),
    side(red("kept", xor(p, q), open=True)),
    (Bundle("moved", "fused", "kept", "n"),),
)

THROUGH = (Bundle("first", "spider", "wire"), Bundle("second", "spider", "wire"))
V1 = Rule("V1", "A green spider of weight 1 with two legs is a wire.", (), side(green("spider")), A_WIRE, THROUGH)
V2 = Rule("V2", "A red spider that never flips, with two legs, is a wire.", (), side(red("spider")), A_WIRE, THROUGH)

B = Rule(
    "B",
    "A copy of a parity is the parity of the copies.",
    (B_BIT,),
    side(red("red", b), green("green"), "red -- green"),
    side(green("greens", 1, "m"), red("reds", b, "n"), "greens -- reds"),
    (Bundle("summed", "red", "greens", "m"), Bundle("copied", "green", "reds", "n")),
)

M = Rule(
    "M",
    "A weighted bit is a biased coin.",
    (MU,),
    side(green("green", mu)),
    side(red("red", mu / (1 + mu)), scalar=(1 + mu) / 2),
    (Bundle("leg", "green", "red"),),
)

S1 = Rule("S1", "A green spider with no leg is a scalar.", (MU,), side(green("spider", mu)), side(scalar=(1 + mu) / 2))
S2 = Rule("S2", "A red spider with no leg is a scalar.", (P,), side(red("spider", p)), side(scalar=2 * (1 - p)))

Z = Rule(
    "Z",
    "Beside the scalar 0, a wire can be cut.",
    (),
    A_WIRE,
    side(green("one_end"), green("other_end")),
    (Bundle("first", "wire", "one_end"), Bundle("second", "wire", "other_end")),
    needs_zero_scalar=True,
)


def summing_out(name: str, summary: str, gadgets: str, reads: Edge, derived_from: tuple[str, ...] = ()) -> Rule:
    one = num(1)
    return Rule(
        name,
        summary,
        (Parameter("lambda", POSITIVE), Parameter("mu", POSITIVE, gadgets)),
        side(BITS, green("hidden", lam), *gadget("reds", "leaves", mu, gadgets), "hidden -- reds", reads),
        side(BITS, *gadget("new_reds", "new_leaves", nu, "x"), Edge("new_reds", "bits", SUBSETS), scalar=var("s") / 2),
        spectrum=Spectrum(gadgets, "n", (Term(one, one, mu), Term(lam, mu, one)), exponent=-2 / var("N")),
        derived_from=derived_from,
    )


L = summing_out(
    "L", "Summing out a hidden bit leaves a gadget on each set of its neighbours.", "n", Edge("reds", "bits")
)

LA = summing_out(
    "LA",
    "Rule L where each gadget reads a parity of the neighbours.",
    "m",
    Edge("reds", "bits", ROWS),
    derived_from=("L", "F1", "F2", "V1", "V2", "merge", "add", "unit", "copy"),
)

LT = Rule(
    "LT",
    "Rule L on many hidden bits in turn, with the gadgets in between carried as their table.",
    (Parameter("lambda", POSITIVE, "h"), Parameter("p", UNCERTAIN, "m")),
    side(
        *(BITS, green("hidden", lam, "h"), red("reds", p, "m")),
        *(Edge("reds", "bits", ROWS), Edge("reds", "hidden", HIDDEN_ROWS)),
    ),
    side(BITS, *gadget("new_reds", "new_leaves", nu, "x"), Edge("new_reds", "bits", SUBSETS), scalar=var("s")),
    spectrum=Spectrum("m", "n", (Term(lam, 2 * (1 - p), 2 * p),), exponent=-2 / var("N"), hidden="h"),
    derived_from=("F2", "M", "LA", "merge", "unit", "copy"),
)

A_GREEN, A_RED = any_spider("green", GREEN), any_spider("red", RED)

HOPF = Rule(
    "Hopf",
    "Two parallel edges between a green and a red vanish.",
    (),
    side(A_GREEN, A_RED, "green -- red -- green"),
    side(A_GREEN, A_RED),
    derived_from=("B", "V1", "V2", "F1", "F2"),
)

O1 = Rule(
    "O1",
    "A self-loop on a green spider is the scalar 2.",
    (),
    side(A_GREEN, "green -- green"),
    side(A_GREEN, scalar=2),
    derived_from=("V2", "Hopf", "S2"),
)

O2 = Rule(
    "O2",
    "A self-loop on a red spider vanishes.",
    (),
    side(A_RED, "red -- red"),
    side(A_RED),
    derived_from=("V1", "Hopf", "S1"),
)

COPY = Rule(
    "copy",
    "A green spider copies a known bit.",
    (B_BIT, MU),
    side(red("red", b), green("green", mu), "red -- green"),
    side(red("reds", b, "n"), scalar=1 - b + b * mu),
    (Bundle("copied", "green", "reds", "n"),),
    derived_from=("F1", "F2", "B", "M", "S2"),
)

FLIP = Rule(
    "flip",
    "Negating a gadget's parity inverts its weight.",
    (Parameter("mu", POSITIVE),),
    side(red("red", 1, open=True), green("leaf", mu), "red -- leaf"),
    side(red("red", 0, open=True), green("leaf", 1 / mu), "red -- leaf", scalar=mu),
    derived_from=("M", "F2"),
)

MERGE = Rule(
    "merge",
    "Two gadgets on the same spiders are one, of the product weight.",
    (MU, NU),
    side(BITS, *gadget("red", "leaf", mu), *gadget("other_red", "other_leaf", nu), "red -- bits -- other_red"),
    side(BITS, *gadget("red", "leaf", mu * nu), "red -- bits"),
    derived_from=("B", "F1"),
)

UNIT = Rule(
    "unit",
    "A gadget of weight 1 vanishes.",
    (),
    side(BITS, *gadget("red", "leaf", 1), "red -- bits"),
    side(BITS),
    derived_from=("B", "F1"),
)

AGREE = 1 - xor(p, q)
MERGE_RED = Rule(
    "merge_red",
    "Two red spiders on the same greens are one.",
    (P, Q),
    side(BITS, red("red", p), red("other_red", q), "red -- bits -- other_red"),
    side(BITS, red("red", p * q / AGREE), "red -- bits", scalar=2 * AGREE),
    conditions=(Comparison(AGREE, "!=", num(0)),),
    derived_from=("F1", "F2", "B", "M", "S2", "copy"),
)

SUMS = any_spider("sums", RED, "n")
MERGE_NOISE = Rule(
    "merge_noise",
    "Two coins that are copied into the same reds are one coin.",
    (P, Q),
    side(
        *(SUMS, red("coin", p), green("copier"), red("other_coin", q), green("other_copier")),
        "coin -- copier -- sums -- other_copier -- other_coin",
    ),
    side(SUMS, red("coin", xor(p, q)), green("copier"), "coin -- copier -- sums"),
    derived_from=("B", "F2"),
)

EQUATION = (any_spider("shared", GREEN, "m"), any_spider("rest", GREEN, "n"), red("constraint", b))
ADD = Rule(
    "add",
    "A parity constraint can be added to another red spider: one row operation of Gaussian elimination.",
    (B_BIT, P),
    side(*EQUATION, red("red", p, open=True), "shared -- constraint -- rest", "red -- shared"),
    side(*EQUATION, red("red", xor(p, b), open=True), "shared -- constraint -- rest", "red -- rest"),
    derived_from=("B", "F1", "F2"),
)

READERS, PARITY = any_spider("reds", RED, "k"), (*EQUATION[:2], red("constraint"))
ADD_ALL = Rule(
    "add_all",
    "An even parity constraint can be added to many red spiders at once.",
    (),
    side(READERS, *PARITY, "shared -- constraint -- rest", "reds -- shared"),
    side(READERS, *PARITY, "shared -- constraint -- rest", "reds -- rest"),
    derived_from=("add",),
)

AXIOMS = (F1, F2, V1, V2, B, M, S1, S2, Z, L)
DERIVED = (HOPF, O1, O2, COPY, FLIP, MERGE, UNIT, MERGE_RED, MERGE_NOISE, ADD, ADD_ALL, LA, LT)
RULES = {rule.name: rule for rule in AXIOMS + DERIVED}
THEORY = Theory(RULES, proofs(), require_difference)

# The names under which B is shown and cited at its four smallest shapes (m, n).
BIALGEBRA_NAMES = {(2, 2): "B1", (0, 2): "B2", (2, 0): "B3", (0, 0): "B4"}
