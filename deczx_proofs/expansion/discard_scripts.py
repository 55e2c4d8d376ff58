"""How each derived rule of discard ZX follows from the axioms and the rules before it. `replay` checks all of it."""

from __future__ import annotations

from fractions import Fraction

from ..calculi import discard as rules
from ..diagram.table import GROUND, HADAMARD_BOX, X_SPIDER, Z_SPIDER
from ..exact.angles import HALF_TURN, NO_ANGLE, Angle
from ..exact.number import ONE, ZERO, Number
from ..kernel.forms import Rule
from ..kernel.plan import Values
from ..kernel.rewrite import Match, Members
from .derivation import Derivation
from .replay import Script

QUARTER = Angle.of(Fraction(1, 2)).reduced

# ---- Moves


def _minus(angle: Angle, less: Angle = NO_ANGLE) -> Angle:
    return (-angle - less).reduced


def _sign(quarter_turn: Angle) -> dict[str, Number]:
    return {"b": ZERO if quarter_turn == QUARTER else ONE}


def _beside(side: Derivation, vertex: int, colour: str) -> list[int]:
    return [far for far in side.graph.links[vertex] if side.graph.colour.get(far) == colour]


def _beyond(side: Derivation, near: int, vertex: int) -> int:
    """The other neighbour of a vertex that has two."""
    (far,) = side.graph.links[vertex].keys() - {near}
    return far


def _recolour(side: Derivation, spider: int) -> int:
    """Each Hadamard gate beside the spider goes, and each other leg gets one."""
    gates = _beside(side, spider, HADAMARD_BOX)
    if side.graph.colour[spider] == X_SPIDER:
        return side.use(rules.RECOLOUR, x=spider, removed=gates)["z"][0]
    return side.rewrite(rules.RECOLOUR, Match({"z": spider, "added": gates}), backward=True)["x"][0]


def _recolour_all(side: Derivation) -> dict[int, int]:
    """Twice is no change, so a rule in between is applied with its colours swapped."""
    spiders = [vertex for vertex, colour in side.graph.colour.items() if colour in (Z_SPIDER, X_SPIDER)]
    return {spider: _recolour(side, spider) for spider in spiders}


def _two_gates(side: Derivation, u: int, v: int) -> tuple[int, int]:
    """On an edge. The first is next to u."""
    result = side.rewrite(rules.HH, Match({"wire": (u, v)}, {"first": [u], "second": [v]}), backward=True)
    return result["gate"][0], result["other_gate"][0]


def _two_turns(side: Derivation, colour: str, u: int, v: int, angle: Angle) -> tuple[int, int]:
    """On an edge: this angle next to u, and its opposite next to v."""
    first = side.insert(colour, u, v)
    return first, side.unfuse(first, [v], (angle, _minus(angle)))


def _three_turns(side: Derivation, gate: int, near: int, angle: Angle) -> list[int]:
    """In place of a Hadamard gate, starting from its neighbour `near`."""
    return _chain(side.rewrite(rules.EULER_Z, Match({"gate": gate}, {"first": [near]}), given=_sign(angle)))


def _chain(turns: Members) -> list[int]:
    return [turns[name][0] for name in ("before", "middle", "after")]


def _cancel(side: Derivation, one: int, other: int) -> None:
    side.fuse(one, other)
    side.straighten(one)


def _bialgebra(side: Derivation, x: int, z: int) -> Members:
    return side.use(rules.BIALGEBRA, x=x, z=z)


def _forget_gate(side: Derivation, spider: int) -> int:
    """The Hadamard gate between the spider and a discard goes. Returns the discard."""
    ((ground, gate),) = (
        (far, gate) for gate in _beside(side, spider, HADAMARD_BOX) for far in _beside(side, gate, GROUND)
    )
    return side.use(rules.DISCARD_HADAMARD, gate=gate, ground=ground)["bare"][0]


def _complement(side: Derivation, centre: int) -> None:
    links = _beside(side, centre, HADAMARD_BOX)
    match = Match({"centre": centre, "links": links, "around": [_beyond(side, centre, link) for link in links]})
    side.rewrite(rules.LCOMP, match, given=_sign(side.graph.value[centre]))


def _copy(side: Derivation, state: int, spider: int) -> list[int]:
    rule = rules.COPY_Z if side.graph.colour[spider] == Z_SPIDER else rules.COPY_X
    bit = ONE if side.graph.value[state] == HALF_TURN else ZERO
    return list(side.rewrite(rule, Match({"state": state, "spider": spider}), given={"b": bit})["states"])


# ---- Colours, loops and turns


def hh(left: Derivation, _: Derivation) -> None:
    gates = [left["gate"], left["other_gate"]]
    match = Match({"z": left.insert(Z_SPIDER, *gates), "added": gates})
    left.straighten(left.rewrite(rules.COLOUR, match, backward=True)["x"][0])


def recolour(left: Derivation, _: Derivation) -> None:
    left.use(rules.COLOUR, x=left["x"])
    for gate in left["removed"]:
        left.use(rules.HH, gate=gate, other_gate=_beside(left, gate, HADAMARD_BOX)[0])


def copy_x(left: Derivation, _: Derivation) -> None:
    swapped = _recolour_all(left)
    _copy(left, swapped[left["state"]], swapped[left["spider"]])
    _recolour_all(left)


def hopf_zx(left: Derivation, _: Derivation) -> None:
    """Pad one of the two edges until it completes the square of the bialgebra rule, and fold the square."""
    z, x = left["z"], left["x"]
    extra_x = left.insert(X_SPIDER, z, x)
    extra_z = left.insert(Z_SPIDER, extra_x, x)
    state = left.unfuse(extra_x)
    left.unfuse(extra_z)
    folded = left.rewrite(rules.BIALGEBRA, Match({"zs": [z, extra_z], "xs": [x, extra_x]}), backward=True)
    (parity,), (copier,) = folded["x"], folded["z"]
    _copy(left, state, copier)
    _cancel(left, parity, *_beside(left, parity, X_SPIDER))


def hopf_h(left: Derivation, _: Derivation) -> None:
    x = _recolour(left, left["other"])
    left.use(rules.HOPF_ZX, z=left["z"], x=x)
    _recolour(left, x)


def loop_z(left: Derivation, _: Derivation) -> None:
    x = left.insert(X_SPIDER, left["spider"], left["spider"])
    left.use(rules.HOPF_ZX, z=left["spider"], x=x)
    left.to_scalar(x)


def loop_x(left: Derivation, _: Derivation) -> None:
    z = left.insert(Z_SPIDER, left["spider"], left["spider"])
    left.use(rules.HOPF_ZX, z=z, x=left["spider"])
    left.to_scalar(z)


def euler_z(left: Derivation, right: Derivation) -> None:
    """Three quarter turns back undo three forward, and so are a Hadamard gate as well."""
    if right.graph.value[right["middle"]] == QUARTER:
        _by_euler(left, left["gate"])
        return
    last = right["after"]
    gate, _ = _two_gates(right, last, _beyond(right, right["middle"], last))
    for forward, back in zip(_by_euler(right, gate, last), (last, right["middle"], right["before"]), strict=True):
        _cancel(right, forward, back)


def _by_euler(side: Derivation, gate: int, near: int | None = None) -> tuple[int, int, int]:
    """With a quarter turn back on both sides of the gate, Euler's rule leaves one X spider."""
    ends = sorted(side.graph.links[gate], key=lambda end: end != near)
    (first, turn), (last, back) = (_two_turns(side, Z_SPIDER, end, gate, QUARTER) for end in ends)
    before, middle, after = _chain(side.use(rules.EULER, turn=turn, gate=gate, back=back))
    side.straighten(middle)
    side.fuse(before, after)
    return first, before, last


def euler_x(_: Derivation, right: Derivation) -> None:
    swapped = _recolour_all(right)
    turns = {name: swapped[right[name]] for name in ("before", "middle", "after")}
    given = _sign(right.graph.value[turns["middle"]])
    (gate,) = right.rewrite(rules.EULER_Z, Match(turns), True, given)["gate"]
    right.use(rules.HH, gate=gate, other_gate=_beside(right, gate, HADAMARD_BOX)[0])


def pi_z(left: Derivation, _: Derivation) -> None:
    """A Z state absorbs a half turn, so one can be drawn from a new leaf. It is copied to every leg, and on the leg
    that holds the angle it passes that angle and is absorbed again."""
    spider = left["spider"]
    phase = left.unfuse_parameter(spider)
    end = left.unfuse(phase)
    drawn = left.rewrite(rules.COPY_X, Match({"states": [left.unfuse(spider)]}), True, {"b": ZERO, "alpha": HALF_TURN})
    (source,), (flip,) = drawn["state"], drawn["spider"]
    seed = left.unfuse_parameter(flip)
    _bialgebra(left, flip, spider)
    left.absorb(_copy(left, seed, *left.graph.links[seed]))
    (hub,) = left.graph.links[source]
    for flip in left["flips"]:
        _cancel(left, flip, *_beside(left, flip, X_SPIDER))
    negated, flip = _commute(left, hub, _beyond(left, end, phase), phase, end)
    left.fuse(hub, source, negated, *_copy(left, end, flip))


def _commute(side: Derivation, near: int, flip: int, phase: int, far: int) -> tuple[int, int]:
    """X(pi) then Z(alpha) is Z(-alpha) then X(pi), by Euler's rule backwards."""
    after, spare = _two_turns(side, X_SPIDER, phase, far, _minus(QUARTER))
    match = Match({"before": flip, "middle": phase, "after": after}, {"first": [near]})
    result = side.rewrite(rules.EULER, match, True, {"alpha": _minus(side.graph.value[phase], QUARTER)})
    (turn,), (gate,), (back,) = result["turn"], result["gate"], result["back"]
    first, middle, last = _three_turns(side, gate, turn, QUARTER)
    side.fuse(turn, first)
    _cancel(side, last, back)
    side.fuse(middle, spare)
    return turn, middle


def pi_x(left: Derivation, _: Derivation) -> None:
    swapped = _recolour_all(left)
    left.use(rules.PI_Z, spider=swapped[left["spider"]], flips=[swapped[flip] for flip in left["flips"]])
    _recolour_all(left)


def quarter(left: Derivation, _: Derivation) -> None:
    state = _recolour(left, left["x"])
    (gate,) = left.graph.links[state]
    first, middle, last = _three_turns(left, gate, state, _minus(left.graph.value[state]))
    left.fuse(state, first)
    left.fuse(last, *_copy(left, state, middle))


def loop_h(left: Derivation, _: Derivation) -> None:
    first, middle, last = _three_turns(left, left["link"], left["spider"], QUARTER)
    left.fuse(left["spider"], first, last)
    left.use(rules.HOPF_ZX, z=left["spider"], x=middle)
    left.to_scalar(middle)


# ---- Graph-like diagrams


def fuse_h(left: Derivation, _: Derivation) -> None:
    left.straighten(_recolour(left, left["middle"]))
    left.fuse(left["kept"], left["fused"])


def copy_h(left: Derivation, _: Derivation) -> None:
    states = _copy(left, _recolour(left, left["state"]), left["centre"])
    left.absorb([_recolour(left, state) for state in states])


def pi_h(left: Derivation, right: Derivation) -> None:
    flip = right.unfuse(right["hub"], [right["stem"]], (left.graph.value[left["hub"]], HALF_TURN))
    right.use(rules.PI_Z, spider=right["leaf"], flips=[_recolour(right, flip)])


def gadgets(left: Derivation, right: Derivation) -> None:
    """The one leaf is two, and the bialgebra rule gives each its own hub."""
    alpha, beta = (left.graph.value[left[name]] for name in ("leaf", "other_leaf"))
    right.unfuse(right["leaf"], split=(alpha, beta))
    right.unfuse_parameter(right["leaf"])
    right.absorb(_bialgebra(right, right["hub"], right["leaf"])["zs"])


def gadgets_h(left: Derivation, _: Derivation) -> None:
    hubs = {name: _recolour(left, left[name]) for name in ("hub", "other_hub")}
    left.use(rules.GADGETS, targets=left["targets"], leaf=left["leaf"], other_leaf=left["other_leaf"], **hubs)
    _recolour(left, hubs["hub"])


def lcomp(left: Derivation, _: Derivation) -> None:
    """The centre is an X spider on its neighbours. They come off it one by one, each linked to all that remain.

    Between the last neighbour and a Z spider that stands for the rest, the quarter turn is a link and two phases, by
    Euler's rule. The bialgebra rule then copies that link to each of the rest, and gives them the quarter turn again.
    """
    hub, rest = _recolour(left, left["centre"]), list(left["around"])
    turn = left.graph.value[hub]
    while rest:
        last = rest.pop()
        parity = left.unfuse(hub, rest)
        name = left.insert(Z_SPIDER, parity, hub)
        before, after = (left.unfuse(z, [hub], ((left.graph.value[z] - turn).reduced, turn)) for z in (last, name))
        match = Match({"before": before, "middle": hub, "after": after})
        (link,) = left.rewrite(rules.EULER_Z, match, True, _sign(turn))["gate"]
        leaf = left.unfuse_parameter(name)
        left.absorb(_bialgebra(left, parity, name)["zs"])
        left.fuse(last, _recolour(left, _beyond(left, last, link)))
        (hub,) = left.graph.links[leaf]
        left.fuse(hub, *left.rewrite(rules.QUARTER, Match({"z": leaf}), True, _sign(turn))["x"])
    left.to_scalar(hub)


def lcomp_state(_: Derivation, right: Derivation) -> None:
    """The turn is a Z spider between two links, and it and the vertex are each removed by local complementation."""
    port = _beyond(right, right["hub"], right["turn"])
    right.insert(Z_SPIDER, right["turn"], port)
    _complement(right, _recolour(right, right["turn"]))
    _complement(right, right["hub"])


def pivot(left: Derivation, _: Derivation) -> None:
    """A new leaf gives v a quarter turn. Removing v gives one to u, and removing u gives one back to the leaf."""
    given: Values = {"b": ZERO, "alpha": [(left.graph.value[left["v"]] + QUARTER).reduced]}
    (leaf,) = left.rewrite(rules.LCOMP, Match({"around": [left["v"]]}), True, given)["centre"]
    for centre in (left["v"], left["u"], leaf):
        _complement(left, centre)


# ---- Discarding, and zero


def discard_z(left: Derivation, _: Derivation) -> None:
    gate = left.unfuse(left["spider"], [left["ground"]], (NO_ANGLE, left.graph.value[left["spider"]]))
    left.use(rules.DISCARD_PHASE, gate=gate, ground=left["ground"])


def discard_x(left: Derivation, _: Derivation) -> None:
    spider = _recolour(left, left["spider"])
    left.use(rules.DISCARD_Z, spider=spider, ground=_forget_gate(left, spider))
    _forget_gate(left, _recolour(left, spider))


def discard_plus(left: Derivation, _: Derivation) -> None:
    left.use(rules.DISCARD_Z, spider=left["state"], ground=left["ground"])
    state = _recolour(left, left["state"])
    left.use(rules.DISCARD_STATE, state=state, ground=_forget_gate(left, state))


def discard_edge(left: Derivation, right: Derivation) -> None:
    grounds = {name: left[name] for name in ("ground", "other_ground")}
    left.use(rules.DISCARD_CNOT, control=left["z"], target=left["x"], **grounds)
    right.straighten(right["z"])
    right.straighten(right["x"])


def discard_link(left: Derivation, _: Derivation) -> None:
    x = _recolour(left, left["other"])
    left.use(rules.DISCARD_EDGE, z=left["z"], ground=left["ground"], x=x, other_ground=_forget_gate(left, x))
    _forget_gate(left, _recolour(left, x))


def discard_twice(left: Derivation, _: Derivation) -> None:
    """A copy is a CNOT gate onto the state 0."""
    grounds = {name: left[name] for name in ("ground", "other_ground")}
    x = left.insert(X_SPIDER, left["z"], left["other_ground"])
    left.use(rules.DISCARD_EDGE, z=left["z"], x=x, **grounds)
    left.use(rules.DISCARD_STATE, state=x, ground=left["other_ground"])


def discard_pair(left: Derivation, _: Derivation) -> None:
    grounds = {name: left[name] for name in ("ground", "other_ground")}
    z = left.insert(Z_SPIDER, *grounds.values())
    left.use(rules.DISCARD_TWICE, z=z, **grounds)
    left.use(rules.DISCARD_PLUS, state=z, ground=left["ground"])


def zero_spider(left: Derivation, _: Derivation) -> None:
    """Cut every leg. A cut between two Hadamard gates leaves a known bit on either end, which any spider copies."""
    spider = left["spider"]
    for far in left.graph.legs(spider):
        left.use(rules.ZERO, wire=(spider, far))
    left.fuse(spider, *_beside(left, spider, Z_SPIDER))
    leaf = left.unfuse(spider)
    gates = _two_gates(left, spider, leaf)
    left.use(rules.ZERO, wire=gates)
    for end, gate in zip((spider, leaf), gates, strict=True):
        _copy(left, _recolour(left, _beyond(left, end, gate)), end)


SCRIPTS: dict[Rule, Script] = {
    rules.HH: hh,
    rules.RECOLOUR: recolour,
    rules.COPY_X: copy_x,
    rules.HOPF_ZX: hopf_zx,
    rules.HOPF_H: hopf_h,
    rules.LOOP_Z: loop_z,
    rules.LOOP_X: loop_x,
    rules.EULER_Z: euler_z,
    rules.EULER_X: euler_x,
    rules.PI_Z: pi_z,
    rules.PI_X: pi_x,
    rules.QUARTER: quarter,
    rules.LOOP_H: loop_h,
    rules.FUSE_H: fuse_h,
    rules.COPY_H: copy_h,
    rules.PI_H: pi_h,
    rules.GADGETS: gadgets,
    rules.GADGETS_H: gadgets_h,
    rules.LCOMP: lcomp,
    rules.LCOMP_STATE: lcomp_state,
    rules.PIVOT: pivot,
    rules.DISCARD_Z: discard_z,
    rules.DISCARD_X: discard_x,
    rules.DISCARD_PLUS: discard_plus,
    rules.DISCARD_EDGE: discard_edge,
    rules.DISCARD_LINK: discard_link,
    rules.DISCARD_TWICE: discard_twice,
    rules.DISCARD_PAIR: discard_pair,
    rules.ZERO_SPIDER: zero_spider,
}
