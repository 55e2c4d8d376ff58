"""How each derived rule follows from the axioms and the rules before it. `replay` checks all that happens here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..calculi import decohered as rules
from ..calculi.decohered import ADD, B_BIT, BITS, COPY, HOPF, MERGE, UNIT, B, L
from ..diagram.table import GREEN, RED
from ..exact.errors import TooLarge
from ..exact.number import ZERO
from ..kernel.forms import Bundle, Rule
from ..kernel.rewrite import Match
from ..kernel.spectrum import row_space
from .derivation import Derivation
from .replay import Script

MAX_RANK = 6  # of a table of LT that is written out as gadgets

# The common part of merge, merge_red and add. No certificate can cite it.
SHARE = Rule(
    "share",
    "A parity that is computed twice can be computed once and copied.",
    (B_BIT,),
    rules.side(BITS, rules.red("one", rules.b), rules.red("other", rules.b), "one -- bits -- other"),
    rules.side(BITS, rules.red("parity", rules.b), rules.green("copier"), "bits -- parity -- copier"),
    (Bundle("first", "one", "copier"), Bundle("second", "other", "copier")),
    derived_from=("B", "F1"),
)


def hopf(left: Derivation, _: Derivation) -> None:
    """Pad one of the two edges until it completes the square of B, and fold the square."""
    green, red = left["green"], left["red"]
    extra_red = left.insert(RED, green, red)
    extra_green = left.insert(GREEN, extra_red, red)
    zero = left.unfuse(extra_red)
    left.unfuse(extra_green)
    folded = left.rewrite(B, Match({"greens": [green, extra_green], "reds": [red, extra_red]}), backward=True)
    (parity,), (copier,) = folded["red"], folded["green"]
    zeros = left.bialgebra(zero, copier)["reds"]
    left.fuse(parity, *(spider for spider in zeros if parity in left.graph.links[spider]))
    left.straighten(parity)


def green_loop(left: Derivation, _: Derivation) -> None:
    red = left.insert(RED, left["green"], left["green"])
    left.use(HOPF, green=left["green"], red=red)
    left.to_scalar(red)


def red_loop(left: Derivation, _: Derivation) -> None:
    green = left.insert(GREEN, left["red"], left["red"])
    left.use(HOPF, green=green, red=left["red"])
    left.to_scalar(green)


def copy(left: Derivation, _: Derivation) -> None:
    """The weight moves to a leaf, and the copy of the bit that reaches the leaf makes a scalar with it."""
    leaf = left.unfuse_parameter(left["green"])
    left.bialgebra(left["red"], left["green"])
    (bit,) = left.graph.legs(leaf)
    left.fuse(bit, left.to_red(leaf))
    left.to_scalar(bit)


def flip(left: Derivation, right: Derivation) -> None:
    """Each side is one red spider."""
    for side in (left, right):
        side.fuse(side["red"], side.to_red(side["leaf"]))


def share(_: Derivation, right: Derivation) -> None:
    right.absorb(right.bialgebra(right["parity"], right["copier"])["greens"])


def _shared(side: Derivation, bits: Sequence[int], one: int, other: int) -> tuple[int, int]:
    result = side.use(SHARE, bits=bits, one=one, other=other)
    return result["parity"][0], result["copier"][0]


def merge(left: Derivation, _: Derivation) -> None:
    copier = _shared(left, left["bits"], left["red"], left["other_red"])[1]
    left.fuse(copier, left["leaf"], left["other_leaf"])


def unit(left: Derivation, _: Derivation) -> None:
    left.absorb(left.bialgebra(left["red"], left["leaf"])["greens"])


def merge_red(left: Derivation, _: Derivation) -> None:
    """Both coins meet on one green spider. There they multiply as weights, unless one of them is certainly 1."""
    coins = [left.unfuse_parameter(left[name]) for name in ("red", "other_red")]
    parity, copier = _shared(left, left["bits"], left["red"], left["other_red"])
    certain, other = sorted(coins, key=lambda coin: not left.graph.value[coin].is_one)
    if left.graph.value[certain].is_one:
        left.absorb(left.use(COPY, red=certain, green=copier)["reds"])
        left.to_scalar(other)
    else:
        left.fuse(copier, *map(left.to_green, coins))
        left.fuse(parity, left.to_red(copier))


def merge_noise(left: Derivation, right: Derivation) -> None:
    """The one coin is the sum of two, and B copies each of them."""
    p, q = (left.graph.value[left[name]] for name in ("coin", "other_coin"))
    right.unfuse(right["coin"], split=(q, p))
    right.unfuse_parameter(right["coin"])
    right.absorb(right.bialgebra(right["coin"], right["copier"])["reds"])


def add(left: Derivation, right: Derivation) -> None:
    """On each side one green spider copies the parity of `shared`, which is b plus the parity of `rest`."""
    shared, rest = left["shared"], right["rest"]
    p, b = (left.graph.value[left[name]] for name in ("red", "constraint"))
    _shared(left, shared, left.unfuse(left["red"], shared), left.unfuse(left["constraint"], shared))
    _shared(right, rest, right.unfuse(right["red"], rest, (p, b)), right.unfuse(right["constraint"], rest, (ZERO, b)))


def add_all(left: Derivation, _: Derivation) -> None:
    for red in left["reds"]:
        left.use(ADD, shared=left["shared"], rest=left["rest"], constraint=left["constraint"], red=red)


def sum_out_in_turn(left: Derivation, right: Derivation) -> None:
    """Each probability becomes a gadget, and LA sums out one hidden green after another."""
    links = left.graph.links
    gadgets = {red: left.to_green(left.unfuse_parameter(red)) for red in left["reds"]}
    for hidden in left["hidden"]:
        read = _merged(left, [(red, gadgets.pop(red)) for red in links[hidden]])
        bits = sorted(frozenset().union(*read) - {hidden})
        rows = [sum(1 << k for k, bit in enumerate(bits) if bit in support) for support in read]
        if len(row_space(rows)[0]) > 1 << MAX_RANK:
            raise TooLarge(f"it carries a table of rank above {MAX_RANK}")
        reds, leaves = ([gadget[k] for gadget in read.values()] for k in (0, 1))
        made = left.rewrite(
            rules.LA, Match({"bits": bits, "hidden": hidden, "reds": reds, "leaves": leaves}, rows=rows)
        )
        gadgets.update(zip(made["new_reds"], made["new_leaves"], strict=True))
    remaining = _merged(left, gadgets.items())
    if unread := remaining.get(frozenset()):
        left.use(COPY, red=unread[0], green=unread[1])
    # The right side has a gadget on every sum of rows. Those that the left side lacks have weight 1.
    partner = dict(zip(right["bits"], left["bits"], strict=True))
    for support, (red, leaf) in _merged(right, zip(right["new_reds"], right["new_leaves"], strict=True)).items():
        if frozenset(partner[bit] for bit in support) not in remaining:
            right.use(UNIT, bits=sorted(support), red=red, leaf=leaf)


def sum_out(left: Derivation, _: Derivation) -> None:
    """Name the parity of each row by a new green spider, use L on those, and substitute the parities back."""
    bits, hidden = left["bits"], left["hidden"]
    gadgets = _merged(left, zip(left["reds"], left["leaves"], strict=True))
    if alone := gadgets.pop(frozenset([hidden]), None):
        left.straighten(alone[0])
        left.fuse(hidden, alone[1])
    constraints = {}
    for support, (red, _leaf) in gadgets.items():
        constraint = left.unfuse(red, [bit for bit in bits if bit in support])
        constraints[left.insert(GREEN, constraint, red)] = constraint
    reds, leaves = ([gadget[k] for gadget in gadgets.values()] for k in (0, 1))
    summed = left.use(L, bits=list(constraints), hidden=hidden, reds=reds, leaves=leaves)
    for name, constraint in constraints.items():
        _substitute(left, name, constraint)
    gadgets = _merged(left, zip(summed["new_reds"], summed["new_leaves"], strict=True))
    if unread := gadgets.get(frozenset()):
        left.use(COPY, red=unread[0], green=unread[1])


def _merged(side: Derivation, gadgets: Iterable[tuple[int, int]]) -> dict[frozenset[int], tuple[int, int]]:
    """Merge gadgets on the same spiders. Returns the red and the leaf of those that remain, by their spiders."""
    remaining: dict[frozenset[int], tuple[int, int]] = {}
    for red, leaf in gadgets:
        support = frozenset(side.graph.links[red]) - {leaf}
        first_red, first_leaf = remaining.setdefault(support, (red, leaf))
        if first_red != red:
            side.use(MERGE, bits=sorted(support), red=first_red, leaf=first_leaf, other_red=red, other_leaf=leaf)
    return remaining


def _substitute(side: Derivation, name: int, constraint: int) -> None:
    """Every gadget that reads the spider `name` reads the parity that it stands for instead."""
    links = side.graph.links
    equation = list(links[constraint])
    for red in [far for far in links[name] if far != constraint]:
        shared = [bit for bit in equation if bit in links[red]]
        rest = [bit for bit in equation if bit not in links[red]]
        side.use(ADD, shared=shared, rest=rest, constraint=constraint, red=red)
    side.use(UNIT, bits=[bit for bit in equation if bit != name], red=constraint, leaf=name)


SCRIPTS: dict[Rule, Script] = {
    HOPF: hopf,
    rules.O1: green_loop,
    rules.O2: red_loop,
    COPY: copy,
    rules.FLIP: flip,
    SHARE: share,
    MERGE: merge,
    UNIT: unit,
    rules.MERGE_RED: merge_red,
    rules.MERGE_NOISE: merge_noise,
    ADD: add,
    rules.ADD_ALL: add_all,
    rules.LA: sum_out,
    rules.LT: sum_out_in_turn,
}
