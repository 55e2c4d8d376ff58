"""The rules of discard ZX in docs/reference/calculus.md. `deczx soundness` proves these very objects.

A *link* is a Hadamard gate between two Z spiders. In the paper's normalisation it is exactly a CZ gate.
"""

from __future__ import annotations

from collections.abc import Callable

from ..diagram.table import DECOHERENCE, GROUND, HADAMARD_BOX, NO_PARAMETER, X_SPIDER, Z_SPIDER
from ..evaluation.endings import require_difference, require_evaluation
from ..exact.expr import Operand, as_expr, var
from ..exact.names import PI
from ..kernel.forms import ANGLE, BIT, PROBABILITY, WEIGHT, Bundle, Node, Parameter, Rule, Side, Toggle
from ..kernel.theory import Theory
from .notation import A_WIRE, any_spider, green, proofs, red, side

alpha, beta, gamma, a, b, mu, p, pi = map(var, ("alpha", "beta", "gamma", "a", "b", "mu", "p", PI))
cos_alpha = var("cos(alpha)")
quarter = pi / 2 + b * pi  # either quarter turn
ALPHA, BETA = Parameter("alpha", ANGLE), Parameter("beta", ANGLE)
A_BIT, B_BIT = Parameter("a", BIT), Parameter("b", BIT)

Spider = Callable[..., Node]
Parts = tuple[Node | str, ...]


def z(name: str, angle: Operand = 0, over: str | None = None, open: bool = False) -> Node:
    return Node(name, Z_SPIDER, as_expr(angle), over, open)


def x(name: str, angle: Operand = 0, over: str | None = None, open: bool = False) -> Node:
    return Node(name, X_SPIDER, as_expr(angle), over, open)


def hadamard(name: str, over: str | None = None) -> Node:
    return Node(name, HADAMARD_BOX, NO_PARAMETER, over)


def link(first: str, name: str, second: str, over: str | None = None) -> Parts:
    return hadamard(name, over), f"{first} -- {name} -- {second}"


def toggle(first: str, second: str) -> Toggle:
    return Toggle(first, second, HADAMARD_BOX)


def ground(name: str, over: str | None = None) -> Node:
    return Node(name, GROUND, NO_PARAMETER, over)


def discarded(spider: Node, name: str = "ground") -> Parts:
    """The spider, with one more leg that ends in a discard."""
    return spider, ground(name, spider.over), f"{spider.name} -- {name}"


def chain(*nodes: Node) -> Side:
    return side(*nodes, " -- ".join(node.name for node in nodes))


def both_ends(left: Side, right: Side) -> tuple[Side, Side, tuple[Bundle, ...]]:
    """Two sides that are chains, with a leg at either end."""
    ends = (Bundle(name, left.nodes[k].name, right.nodes[k].name) for name, k in (("first", 0), ("second", -1)))
    return left, right, tuple(ends)


# ---- Rules that come in both colours


def fusion(name: str, colour: str, spider: Spider) -> Rule:
    return Rule(
        name,
        f"Adjacent {colour} spiders fuse, and their angles add.",
        (ALPHA, BETA),
        chain(spider("kept", alpha, open=True), spider("fused", beta)),
        side(spider("kept", alpha + beta, open=True)),
        (Bundle("moved", "fused", "kept", "n"),),
    )


def identity(name: str, a_colour: str, spider: Spider) -> Rule:
    summary = f"{a_colour} spider with two legs and no angle is a wire."
    return Rule(name, summary, (), *both_ends(side(spider("spider")), A_WIRE))


def legless(name: str, a_colour: str, spider: Spider) -> Rule:
    summary = f"{a_colour} spider with no leg is a scalar."
    return Rule(name, summary, (ALPHA,), side(spider("spider", alpha)), side(scalar=1 + cos_alpha))


def copying(name: str, a_colour: str, spider: Spider, other: Spider, derived_from: tuple[str, ...] = ()) -> Rule:
    return Rule(
        name,
        f"{a_colour} spider copies the states of its basis, whatever its angle.",
        (B_BIT, ALPHA),
        chain(other("state", b * pi), spider("spider", alpha)),
        side(other("states", b * pi, "n")),
        (Bundle("copied", "spider", "states", "n"),),
        derived_from=derived_from,
    )


def self_loop(name: str, a_colour: str, colour: str, derived_from: tuple[str, ...]) -> Rule:
    spider = any_spider("spider", colour)
    summary = f"{a_colour} spider's self-loop is the scalar 2."
    return Rule(name, summary, (), side(spider, "spider -- spider"), side(spider, scalar=2), derived_from=derived_from)


def three_turns(name: str, outer: Spider, inner: Spider, derived_from: tuple[str, ...]) -> Rule:
    turns = chain(outer("before", quarter), inner("middle", quarter), outer("after", quarter))
    summary = "A Hadamard gate is three equal quarter turns."
    return Rule(name, summary, (B_BIT,), *both_ends(side(hadamard("gate")), turns), derived_from=derived_from)


def pi_copy(name: str, a_colour: str, spider: Spider, other: Spider, derived_from: tuple[str, ...]) -> Rule:
    return Rule(
        name,
        f"{a_colour} spider passes half turns of the other colour on to its other legs, and its angle is negated.",
        (ALPHA,),
        chain(other("flips", pi, "m"), spider("spider", alpha)),
        chain(spider("negated", -alpha), other("copies", pi, "n")),
        (Bundle("flipped", "flips", "negated", "m"), Bundle("plain", "spider", "copies", "n")),
        derived_from=derived_from,
    )


def forgetting(name: str, a_colour: str, spider: Spider, derived_from: tuple[str, ...]) -> Rule:
    return Rule(
        name,
        f"{a_colour} spider with a discarded leg loses its angle.",
        (ALPHA,),
        side(*discarded(spider("spider", alpha, open=True))),
        side(*discarded(spider("spider", open=True))),
        derived_from=derived_from,
    )


# ---- Axioms

FUSE_Z, FUSE_X = fusion("fuse_z", "Z", z), fusion("fuse_x", "X", x)
ID_Z, ID_X = identity("id_z", "A Z", z), identity("id_x", "An X", x)
SCALAR_Z, SCALAR_X = legless("scalar_z", "A Z", z), legless("scalar_x", "An X", x)
COPY_Z = copying("copy_z", "A Z", z, x)

BIALGEBRA = Rule(
    "bialgebra",
    "A copy of a parity is the parity of the copies.",
    (),
    chain(x("x"), z("z")),
    chain(z("zs", 0, "m"), x("xs", 0, "n")),
    (Bundle("summed", "x", "zs", "m"), Bundle("copied", "z", "xs", "n")),
)

COLOUR = Rule(
    "colour",
    "An X spider is a Z spider with a Hadamard gate on every leg.",
    (ALPHA,),
    side(x("x", alpha)),
    chain(z("z", alpha), hadamard("added", "n")),
    (Bundle("plain", "x", "added", "n"),),
)

# The paper's rule where its beta is its alpha + pi/2, so that t, gamma and theta are linear.
EULER = Rule(
    "euler",
    "Euler's rule, where one of the two angles around the Hadamard gate is a quarter turn back.",
    (ALPHA,),
    *both_ends(
        chain(z("turn", alpha), hadamard("gate"), z("back", -pi / 2)),
        chain(x("before", pi), z("middle", -alpha - pi / 2), x("after", -pi / 2)),
    ),
)

DISCARD_STATE = Rule("discard_state", "The state 0, discarded, is nothing.", (), side(*discarded(x("state"))), side())


def discarded_gate(name: str, summary: str, parameters: tuple[Parameter, ...], gate: Node) -> Rule:
    legs = (Bundle("leg", gate.name, "bare"),)
    return Rule(name, summary, parameters, side(*discarded(gate)), side(ground("bare")), legs)


DISCARD_HADAMARD = discarded_gate("discard_hadamard", "A discard absorbs a Hadamard gate.", (), hadamard("gate"))
DISCARD_PHASE = discarded_gate("discard_phase", "A discard absorbs a phase gate.", (ALPHA,), z("gate", alpha))

DISCARD_CNOT = Rule(
    "discard_cnot",
    "Two discards absorb a CNOT gate.",
    (),
    side(*discarded(z("control")), *discarded(x("target"), "other_ground"), "control -- target"),
    side(ground("bare"), ground("other_bare")),
    (Bundle("first", "control", "bare"), Bundle("second", "target", "other_bare")),
)

ZERO = Rule(
    "zero",
    "Beside the scalar 0, a wire can be cut.",
    (),
    *both_ends(A_WIRE, side(z("one_end"), z("other_end"))),
    needs_zero_scalar=True,
)

# ---- Axioms that say what the embedded decohered generators are

EMBED_WIRE = Rule(
    "embed_wire",
    "Decoherence is a Z spider with a discarded leg.",
    (),
    side(Node("decoherence", DECOHERENCE, NO_PARAMETER)),
    side(*discarded(z("spider"))),
    (Bundle("first", "decoherence", "spider"), Bundle("second", "decoherence", "spider")),
)

EMBED_GREEN = Rule(
    "embed_green",
    "A green spider of weight 1 is a Z spider with a discarded leg.",
    (),
    side(green("green")),
    side(*discarded(z("spider"))),
    (Bundle("legs", "green", "spider", "n"),),
)

EMBED_WEIGHT = Rule(
    "embed_weight",
    "A green spider of any weight is a Z spider that copies a biased coin.",
    (Parameter("mu", WEIGHT),),
    side(green("green", mu)),
    side(z("spider"), red("coin", mu / (1 + mu)), "spider -- coin", scalar=(1 + mu) / 2),
    (Bundle("legs", "green", "spider", "n"),),
)

MEASURED_LEGS = (*discarded(z("measured", 0, "n"), "grounds"), "spider -- measured")

EMBED_RED = Rule(
    "embed_red",
    "A red spider is an X spider with every leg decohered.",
    (ALPHA,),
    side(red("red", (1 - cos_alpha) / 2)),
    side(x("spider", alpha), *MEASURED_LEGS),
    (Bundle("legs", "red", "measured", "n"),),
)

EMBED_COIN = Rule(
    "embed_coin",
    "A red spider of any probability is a decohered X spider that adds a biased coin.",
    (Parameter("p", PROBABILITY),),
    side(red("red", p)),
    side(x("spider"), red("coin", p), *MEASURED_LEGS, "spider -- coin"),
    (Bundle("legs", "red", "measured", "n"),),
)

# ---- Derived rules

HH = Rule(
    "hh",
    "Two Hadamard gates cancel.",
    (),
    *both_ends(chain(hadamard("gate"), hadamard("other_gate")), A_WIRE),
    derived_from=("id_z", "id_x", "colour"),
)

RECOLOUR = Rule(
    "recolour",
    "A spider changes colour if each of its legs gains or loses a Hadamard gate.",
    (ALPHA,),
    chain(hadamard("removed", "m"), x("x", alpha)),
    chain(z("z", alpha), hadamard("added", "n")),
    (Bundle("gated", "removed", "z", "m"), Bundle("plain", "x", "added", "n")),
    derived_from=("colour", "hh"),
)

COPY_X = copying("copy_x", "An X", x, z, ("copy_z", "recolour"))

A_Z, OTHER_Z, AN_X = any_spider("z", Z_SPIDER), any_spider("other", Z_SPIDER), any_spider("x", X_SPIDER)

HOPF_ZX = Rule(
    "hopf_zx",
    "Two parallel edges between a Z and an X spider vanish.",
    (),
    side(A_Z, AN_X, "z -- x -- z"),
    side(A_Z, AN_X),
    derived_from=("fuse_z", "fuse_x", "id_z", "id_x", "copy_z", "bialgebra"),
)

HOPF_H = Rule(
    "hopf_h",
    "Two parallel Hadamard edges between Z spiders vanish.",
    (),
    side(A_Z, OTHER_Z, *link("z", "link", "other"), *link("z", "other_link", "other")),
    side(A_Z, OTHER_Z),
    derived_from=("recolour", "hopf_zx"),
)

LOOP_Z = self_loop("loop_z", "A Z", Z_SPIDER, ("id_x", "scalar_x", "hopf_zx"))
LOOP_X = self_loop("loop_x", "An X", X_SPIDER, ("id_z", "scalar_z", "hopf_zx"))
EULER_Z = three_turns("euler_z", z, x, ("fuse_z", "fuse_x", "id_z", "id_x", "euler", "hh"))
EULER_X = three_turns("euler_x", x, z, ("hh", "recolour", "euler_z"))
PI_Z = pi_copy(
    "pi_z", "A Z", z, x, ("fuse_z", "fuse_x", "id_z", "id_x", "copy_z", "bialgebra", "euler", "copy_x", "euler_z")
)
PI_X = pi_copy("pi_x", "An X", x, z, ("recolour", "pi_z"))

LOOP_H = Rule(
    "loop_h",
    "A Hadamard self-loop on a Z spider is a half turn.",
    (ALPHA,),
    side(z("spider", alpha, open=True), *link("spider", "link", "spider")),
    side(z("spider", alpha + pi, open=True)),
    derived_from=("fuse_z", "scalar_x", "hopf_zx", "euler_z"),
)

QUARTER = Rule(
    "quarter",
    "The X state of a quarter turn is the Z state of the opposite one.",
    (B_BIT,),
    side(x("x", quarter)),
    side(z("z", -quarter)),
    (Bundle("leg", "x", "z"),),
    derived_from=("fuse_z", "recolour", "copy_x", "euler_z"),
)

FUSE_H = Rule(
    "fuse_h",
    "Two Z spiders fuse across a Z spider that has no angle and just a Hadamard edge to each.",
    (ALPHA, BETA),
    chain(z("kept", alpha, open=True), hadamard("link"), z("middle"), hadamard("other_link"), z("fused", beta)),
    side(z("kept", alpha + beta, open=True)),
    (Bundle("moved", "fused", "kept", "n"),),
    derived_from=("fuse_z", "id_x", "recolour"),
)

ALPHAS = Parameter("alpha", ANGLE, "n")


def around(angle: Operand) -> Node:
    return z("around", angle, "n", open=True)


STAR = link("centre", "links", "around", "n")

COPY_H = Rule(
    "copy_h",
    "A Z spider copies a known bit along its Hadamard edges, as a half turn or none on each neighbour.",
    (B_BIT, ALPHAS, BETA),
    side(z("state", b * pi), z("centre", beta), around(alpha), *link("state", "link", "centre"), *STAR),
    side(around(alpha + b * pi)),
    derived_from=("fuse_z", "copy_z", "recolour"),
)

LCOMP = Rule(
    "lcomp",
    "Local complementation removes a quarter turn that has only Hadamard edges, and toggles those of its neighbours.",
    (B_BIT, ALPHAS),
    side(z("centre", quarter), around(alpha), *STAR),
    side(around(alpha - quarter)),
    toggles=(toggle("around", "around"),),
    derived_from=("fuse_z", "fuse_x", "id_z", "bialgebra", "scalar_x", "recolour", "euler_z", "quarter"),
)

LCOMP_STATE = Rule(
    "lcomp_state",
    "Local complementation of a graph state takes a quarter turn on the vertex and on each of its neighbours.",
    (B_BIT, ALPHAS),
    side(z("centre"), around(alpha), *STAR),
    side(z("hub"), x("turn", quarter), around(alpha - quarter), "hub -- turn", *link("hub", "links", "around", "n")),
    (Bundle("leg", "centre", "turn"),),
    toggles=(toggle("around", "around"),),
    derived_from=("id_z", "recolour", "lcomp"),
)


def neighbourhoods(of_u: Operand, of_v: Operand, of_both: Operand) -> Parts:
    return z("of_u", of_u, "l", open=True), z("of_v", of_v, "m", open=True), z("of_both", of_both, "n", open=True)


PIVOT = Rule(
    "pivot",
    "Pivoting removes two linked spiders of angle 0 or pi, and toggles the edges between their neighbourhoods.",
    (A_BIT, B_BIT, Parameter("alpha", ANGLE, "l"), Parameter("beta", ANGLE, "m"), Parameter("gamma", ANGLE, "n")),
    side(
        *(z("u", a * pi), z("v", b * pi), *neighbourhoods(alpha, beta, gamma), *link("u", "link", "v")),
        *(*link("u", "u_links", "of_u", "l"), *link("v", "v_links", "of_v", "m")),
        *(*link("u", "u_shared", "of_both", "n"), *link("v", "v_shared", "of_both", "n")),
    ),
    side(*neighbourhoods(alpha + b * pi, beta + a * pi, gamma + (a + b + 1) * pi)),
    toggles=(toggle("of_u", "of_v"), toggle("of_u", "of_both"), toggle("of_v", "of_both")),
    derived_from=("lcomp",),
)

TARGETS = any_spider("targets", Z_SPIDER, "n")


def gadget(angle: Operand, prefix: str = "") -> Parts:
    hub, leaf = f"{prefix}hub", f"{prefix}leaf"
    return x(hub), z(leaf, angle), f"{leaf} -- {hub} -- targets"


def linked_gadget(angle: Operand, prefix: str = "") -> Parts:
    hub, leaf = f"{prefix}hub", f"{prefix}leaf"
    return z(hub), z(leaf, angle), *link(leaf, f"{prefix}stem", hub), *link(hub, f"{prefix}links", "targets", "n")


def gadget_fusion(name: str, summary: str, drawn: Callable[..., Parts], derived_from: tuple[str, ...]) -> Rule:
    two, one = side(TARGETS, *drawn(alpha), *drawn(beta, "other_")), side(TARGETS, *drawn(alpha + beta))
    return Rule(name, summary, (ALPHA, BETA), two, one, derived_from=derived_from)


GADGETS = gadget_fusion("gadgets", "Two phase gadgets on the same spiders fuse.", gadget, ("fuse_z", "bialgebra"))
GADGETS_H = gadget_fusion(
    "gadgets_h",
    "Two phase gadgets with Hadamard edges to the same spiders fuse.",
    linked_gadget,
    ("recolour", "gadgets"),
)

PI_H = Rule(
    "pi_h",
    "A half turn on the hub of a phase gadget negates the angle of its leaf.",
    (ALPHA, BETA),
    chain(z("leaf", alpha), hadamard("stem"), z("hub", beta, open=True)),
    chain(z("leaf", -alpha), hadamard("stem"), z("hub", beta + pi, open=True)),
    derived_from=("fuse_z", "recolour", "pi_z"),
)

DISCARD_Z = forgetting("discard_z", "A Z", z, ("fuse_z", "discard_phase"))
DISCARD_X = forgetting("discard_x", "An X", x, ("discard_hadamard", "recolour", "discard_z"))

DISCARD_PLUS = Rule(
    "discard_plus",
    "A Z state, discarded, is nothing.",
    (ALPHA,),
    side(*discarded(z("state", alpha))),
    side(),
    derived_from=("discard_state", "discard_hadamard", "recolour", "discard_z"),
)

DISCARD_PAIR = Rule(
    "discard_pair",
    "A wire that is discarded at both ends is nothing.",
    (),
    chain(ground("ground"), ground("other_ground")),
    side(),
    derived_from=("id_z", "discard_plus", "discard_twice"),
)

DISCARD_TWICE = Rule(
    "discard_twice",
    "Two discards on one Z spider are one.",
    (),
    side(*discarded(A_Z), ground("other_ground"), "z -- other_ground"),
    side(*discarded(A_Z)),
    derived_from=("id_x", "discard_state", "discard_edge"),
)

DISCARD_EDGE = Rule(
    "discard_edge",
    "An edge vanishes between a Z and an X spider that each have a discarded leg.",
    (),
    side(*discarded(A_Z), *discarded(AN_X, "other_ground"), "z -- x"),
    side(*discarded(A_Z), *discarded(AN_X, "other_ground")),
    derived_from=("id_z", "id_x", "discard_cnot"),
)

DISCARD_LINK = Rule(
    "discard_link",
    "A Hadamard edge vanishes between Z spiders that each have a discarded leg.",
    (),
    side(*discarded(A_Z), *discarded(OTHER_Z, "other_ground"), *link("z", "link", "other")),
    side(*discarded(A_Z), *discarded(OTHER_Z, "other_ground")),
    derived_from=("discard_hadamard", "recolour", "discard_edge"),
)

ZERO_SPIDER = Rule(
    "zero_spider",
    "Beside the scalar 0, a Z spider falls apart and loses its angle.",
    (ALPHA,),
    side(z("spider", alpha)),
    side(z("ends", 0, "n")),
    (Bundle("legs", "spider", "ends", "n"),),
    needs_zero_scalar=True,
    derived_from=("fuse_z", "copy_z", "zero", "hh", "recolour"),
)

AXIOMS = (
    *(FUSE_Z, FUSE_X, ID_Z, ID_X, COPY_Z, BIALGEBRA, COLOUR, EULER, SCALAR_Z, SCALAR_X, ZERO),
    *(DISCARD_STATE, DISCARD_HADAMARD, DISCARD_PHASE, DISCARD_CNOT),
    *(EMBED_WIRE, EMBED_GREEN, EMBED_WEIGHT, EMBED_RED, EMBED_COIN),
)
DERIVED = (
    *(HH, RECOLOUR, COPY_X, HOPF_ZX, HOPF_H, LOOP_Z, LOOP_X, EULER_Z, EULER_X, PI_Z, PI_X, QUARTER, LOOP_H),
    *(FUSE_H, COPY_H, PI_H, GADGETS, GADGETS_H, LCOMP, LCOMP_STATE, PIVOT),
    *(DISCARD_Z, DISCARD_X, DISCARD_PLUS, DISCARD_EDGE, DISCARD_LINK, DISCARD_TWICE, DISCARD_PAIR),
    ZERO_SPIDER,
)
RULES = {rule.name: rule for rule in AXIOMS + DERIVED}
THEORY = Theory(RULES, proofs(), require_difference, require_evaluation)
