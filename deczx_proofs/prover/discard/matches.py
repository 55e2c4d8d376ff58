"""Finds where the rules of discard ZX apply. A *link* is a Hadamard gate between two Z spiders."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction

from ...calculi import discard as rules
from ...diagram.graph import Graph
from ...diagram.table import DECOHERENCE, GREEN, GROUND, HADAMARD_BOX, RED
from ...diagram.table import X_SPIDER as X
from ...diagram.table import Z_SPIDER as Z
from ...exact.angles import HALF_TURN, NO_ANGLE, Angle
from ...exact.number import ZERO
from ...kernel.forms import Rule
from ...kernel.plan import Values
from ...kernel.rewrite import NOTHING, Match
from ..bialgebra import Bialgebra
from ..matches import Finder, fusions, is_leaf, neighbours
from ..moves import identities, is_neutral
from .phases import bit_of, has_cosine, is_pauli, is_quarter, quarter_turns

Links = Mapping[int, int]  # a spider's neighbours, each with the Hadamard gate that leads to it

OTHER = {Z: X, X: Z}
BIALGEBRA = Bialgebra(rules.BIALGEBRA, lambda angle: not angle.terms)
_FLIPS = {Fraction(0): NO_ANGLE, Fraction(1, 2): Angle.of(Fraction(1, 2)), Fraction(1): HALF_TURN}


def beyond(graph: Graph, middle: int, near: int) -> int:
    """The other end of a vertex with two legs."""
    for far in graph.links[middle]:
        if far != near:
            return far
    return near


def links_of(graph: Graph, spider: int) -> dict[int, int]:
    colour, edges, links = graph.colour, graph.links, {}
    for gate in edges[spider]:
        if colour.get(gate) == HADAMARD_BOX:
            for far in edges[gate]:
                if far != spider and colour.get(far) == Z:
                    links[far] = gate
    return links


def _only_links(graph: Graph, spider: int) -> Links | None:
    """Its links, if it has no other leg and no two are parallel."""
    links = links_of(graph, spider)
    return links if len(links) == graph.degree(spider) else None


def ground_of(graph: Graph, spider: int) -> int | None:
    for far in graph.links[spider]:
        if graph.colour.get(far) == GROUND:
            return far
    return None


def _passing(graph: Graph, spider: int, colour: str) -> list[int]:
    """Its neighbours of this colour that have just one other leg, which leads elsewhere."""
    return [far for far in neighbours(graph, spider, colour) if len(graph.links[far]) == 2 == graph.degree(far)]


# ---- Spiders and Hadamard gates


def _alone(name: str) -> Finder:
    return lambda _, vertex: iter([Match({name: vertex})])


def _scalars(graph: Graph, spider: int) -> Iterator[Match]:
    if not graph.links[spider] and has_cosine(graph.value[spider]):
        yield Match({"spider": spider})


def _loops(graph: Graph, spider: int) -> Iterator[Match]:
    if spider in graph.links[spider]:
        yield Match({"spider": spider})


def _double_edges(graph: Graph, x: int) -> Iterator[Match]:
    return (Match({"z": z, "x": x}) for z, count in graph.links[x].items() if count > 1 and graph.colour.get(z) == Z)


def _gate_pairs(graph: Graph, gate: int) -> Iterator[Match]:
    for other in neighbours(graph, gate, HADAMARD_BOX):
        yield Match({"gate": min(gate, other), "other_gate": max(gate, other)})


def _colours_back(graph: Graph, z: int) -> Iterator[Match]:
    if len(gates := _passing(graph, z, HADAMARD_BOX)) == graph.degree(z):
        yield Match({"z": z, "added": gates})


def recolouring(graph: Graph, spider: int) -> Match:
    """It takes every Hadamard gate that it can."""
    gates = _passing(graph, spider, HADAMARD_BOX)
    return Match({"removed": gates, "x": spider} if graph.colour[spider] == X else {"z": spider, "added": gates})


def _recolourings(graph: Graph, spider: int) -> Iterator[Match]:
    yield recolouring(graph, spider)


def _copies(graph: Graph, spider: int) -> Iterator[Match]:
    other = OTHER[graph.colour[spider]]
    for state in graph.links[spider]:
        if is_leaf(graph, state, other) and is_pauli(graph.value[state]):
            yield Match({"state": state, "spider": spider})


def _half_turns(graph: Graph, spider: int) -> Iterator[Match]:
    flips = [far for far in _passing(graph, spider, OTHER[graph.colour[spider]]) if graph.value[far] == HALF_TURN]
    yield from (Match({"flips": [flip], "spider": spider}) for flip in flips)
    if len(flips) > 1 or not graph.links[spider]:
        yield Match({"flips": flips, "spider": spider})


def _three_turns(graph: Graph, middle: int) -> Iterator[Match]:
    angle = graph.value[middle]
    if is_quarter(angle) and graph.degree(middle) == 2:
        ends = [end for end in _passing(graph, middle, OTHER[graph.colour[middle]]) if graph.value[end] == angle]
        if len(ends) == 2:
            yield Match({"before": ends[0], "middle": middle, "after": ends[1]})


def _turns_back(graph: Graph, gate: int) -> Iterator[Match]:
    ends = _passing(graph, gate, Z)
    for turn, back in (ends, ends[::-1]) if len(ends) == 2 else ():
        if quarter_turns(graph.value[back]) == 3:
            yield Match({"turn": turn, "gate": gate, "back": back})


def _quarter_states(name: str) -> Finder:
    def find(graph: Graph, state: int) -> Iterator[Match]:
        if graph.degree(state) == 1 and is_quarter(graph.value[state]):
            yield Match({name: state})

    return find


def _gadgets(graph: Graph, hub: int) -> Iterator[tuple[int, list[int]]]:
    """Each way to read an X spider as a gadget: its leaf, and the spiders that it is on."""
    around = neighbours(graph, hub, Z)
    if is_neutral(graph, hub) and len(around) == graph.degree(hub):
        yield from ((leaf, [z for z in around if z != leaf]) for leaf in around if graph.degree(leaf) == 1)


def _twin_gadgets(graph: Graph, hub: int) -> Iterator[Match]:
    for leaf, targets in _gadgets(graph, hub):
        for other in neighbours(graph, targets[0], X) if targets else ():
            for other_leaf, other_targets in _gadgets(graph, other) if other > hub else ():
                if set(targets) == set(other_targets):
                    yield Match(
                        {"targets": targets, "hub": hub, "leaf": leaf, "other_hub": other, "other_leaf": other_leaf}
                    )


# ---- Links


def _parallel_links(graph: Graph, spider: int) -> Iterator[Match]:
    colour, edges = graph.colour, graph.links
    seen: dict[int, int] = {}
    for gate in edges[spider]:
        for far in edges[gate] if colour.get(gate) == HADAMARD_BOX else ():
            if far != spider and colour.get(far) == Z:
                if far in seen:
                    yield Match({"z": spider, "other": far, "link": seen[far], "other_link": gate})
                seen[far] = gate


def _linked_loops(graph: Graph, spider: int) -> Iterator[Match]:
    for gate, count in graph.links[spider].items():
        if count == 2 and graph.colour.get(gate) == HADAMARD_BOX:
            yield Match({"spider": spider, "link": gate})


def fusion_through(kept: int, middle: int, fused: int, links: Links) -> Match:
    return Match({"kept": kept, "link": links[kept], "middle": middle, "other_link": links[fused], "fused": fused})


def _fusions_through(graph: Graph, middle: int) -> Iterator[Match]:
    if graph.degree(middle) == 2 and is_neutral(graph, middle) and (links := _only_links(graph, middle)):
        kept, fused = sorted(links)
        yield fusion_through(kept, middle, fused, links)


def star(centre: int, links: Links) -> Match:
    return Match({"centre": centre, "around": list(links), "links": list(links.values())})


def copy_along(state: int, centre: int, links: Links) -> Match:
    rest = {far: gate for far, gate in links.items() if far != state}
    return Match({"state": state, "link": links[state], **star(centre, rest).spiders})


def _copies_along(graph: Graph, centre: int) -> Iterator[Match]:
    for state in (links := _only_links(graph, centre) or {}):
        if graph.degree(state) == 1 and is_pauli(graph.value[state]):
            yield copy_along(state, centre, links)


def _quarter_stars(graph: Graph, centre: int) -> Iterator[Match]:
    if is_quarter(graph.value[centre]) and (links := _only_links(graph, centre)) is not None:
        yield star(centre, links)


def _graph_state_stars(graph: Graph, centre: int) -> Iterator[Match]:
    if is_neutral(graph, centre) and (links := links_of(graph, centre)) and len(links) + 1 == graph.degree(centre):
        yield star(centre, links)


def pivot_on(u: int, at_u: Links, v: int, at_v: Links) -> Match:
    of_u = [far for far in at_u if far != v and far not in at_v]
    of_v = [far for far in at_v if far != u and far not in at_u]
    both = [far for far in at_u if far in at_v]
    gates = {"u_links": (at_u, of_u), "v_links": (at_v, of_v), "u_shared": (at_u, both), "v_shared": (at_v, both)}
    spiders: dict[str, int | list[int]] = {"u": u, "v": v, "link": at_u[v], "of_u": of_u, "of_v": of_v, "of_both": both}
    return Match(spiders | {name: [links[far] for far in ends] for name, (links, ends) in gates.items()})


def _pivots(graph: Graph, u: int) -> Iterator[Match]:
    for v in (at_u := (is_pauli(graph.value[u]) and _only_links(graph, u)) or {}):
        if v > u and is_pauli(graph.value[v]) and (at_v := _only_links(graph, v)):
            yield pivot_on(u, at_u, v, at_v)


def _flipped_hubs(graph: Graph, hub: int) -> Iterator[Match]:
    for leaf, stem in links_of(graph, hub).items() if graph.value[hub] == HALF_TURN else ():
        if graph.degree(leaf) == 1:
            yield Match({"leaf": leaf, "stem": stem, "hub": hub})


def linked_twins(graph: Graph, kept: tuple[int, int], other: tuple[int, int]) -> Match:
    """Each gadget is its hub and its leaf."""
    targets = [far for far in links_of(graph, kept[0]) if far != kept[1]]
    spiders: dict[str, int | list[int]] = {"targets": targets}
    for prefix, (hub, leaf) in (("", kept), ("other_", other)):
        links = links_of(graph, hub)
        spiders |= {f"{prefix}hub": hub, f"{prefix}leaf": leaf, f"{prefix}stem": links[leaf]}
        spiders[f"{prefix}links"] = [links[target] for target in targets]
    return Match(spiders)


def _linked_gadgets(graph: Graph, hub: int) -> Iterator[tuple[int, set[int]]]:
    for leaf in (links := (is_neutral(graph, hub) and _only_links(graph, hub)) or {}):
        if graph.degree(leaf) == 1:
            yield leaf, links.keys() - {leaf}


def _linked_twin_gadgets(graph: Graph, hub: int) -> Iterator[Match]:
    for leaf, targets in _linked_gadgets(graph, hub):
        for other in links_of(graph, min(targets)) if targets else ():
            for other_leaf, other_targets in _linked_gadgets(graph, other) if other > hub else ():
                if targets == other_targets:
                    yield linked_twins(graph, (hub, leaf), (other, other_leaf))


# ---- Discards


def _discarded(name: str, legs: int | None = None, with_angle: bool | None = None) -> Finder:
    def find(graph: Graph, vertex: int) -> Iterator[Match]:
        ground = ground_of(graph, vertex)
        fits = ground is not None and legs in (None, graph.degree(vertex))
        if ground is not None and fits and (with_angle is None or with_angle != is_neutral(graph, vertex)):
            yield Match({name: vertex, "ground": ground})

    return find


def _discarded_pairs(graph: Graph, ground: int) -> Iterator[Match]:
    return (Match({"ground": ground, "other_ground": other}) for other in neighbours(graph, ground, GROUND))


def _discarded_twice(graph: Graph, z: int) -> Iterator[Match]:
    if len(grounds := neighbours(graph, z, GROUND)) > 1:
        yield Match({"z": z, "ground": grounds[0], "other_ground": grounds[1]})


def _discarded_edges(graph: Graph, z: int) -> Iterator[Match]:
    if (ground := ground_of(graph, z)) is not None:
        for x in neighbours(graph, z, X):
            if (other := ground_of(graph, x)) is not None:
                yield Match({"z": z, "ground": ground, "x": x, "other_ground": other})


def _discarded_cnots(graph: Graph, z: int) -> Iterator[Match]:
    for edge in _discarded_edges(graph, z):
        x, grounds = edge.vertex("x"), {name: edge.vertex(name) for name in ("ground", "other_ground")}
        if all(graph.degree(spider) == 3 and is_neutral(graph, spider) for spider in (z, x)):
            yield Match({"control": z, "target": x, **grounds})


def _discarded_links(graph: Graph, z: int) -> Iterator[Match]:
    if (ground := ground_of(graph, z)) is not None:
        for far, gate in links_of(graph, z).items():
            if (other := ground_of(graph, far)) is not None:
                yield Match({"z": z, "ground": ground, "other": far, "other_ground": other, "link": gate})


# ---- Embedded decohered spiders


def _greens(weighted: bool) -> Finder:
    return lambda graph, green: iter([Match({"green": green})] * (weighted != is_neutral(graph, green)))


def _clifford_reds(graph: Graph, red: int) -> Iterator[Match]:
    if graph.value[red].as_fraction() in _FLIPS:
        yield Match({"red": red})


def _biased_reds(graph: Graph, red: int) -> Iterator[Match]:
    if graph.degree(red) != 1 and graph.value[red].as_fraction() not in _FLIPS:
        yield Match({"red": red})


_FORWARD: dict[Rule, tuple[str, Finder]] = {
    rules.FUSE_Z: (Z, fusions),
    rules.FUSE_X: (X, fusions),
    rules.ID_Z: (Z, identities),
    rules.ID_X: (X, identities),
    rules.SCALAR_Z: (Z, _scalars),
    rules.SCALAR_X: (X, _scalars),
    rules.LOOP_Z: (Z, _loops),
    rules.LOOP_X: (X, _loops),
    rules.COPY_Z: (Z, _copies),
    rules.COPY_X: (X, _copies),
    rules.PI_Z: (Z, _half_turns),
    rules.PI_X: (X, _half_turns),
    rules.BIALGEBRA: (X, BIALGEBRA.pairs),
    rules.HOPF_ZX: (X, _double_edges),
    rules.HH: (HADAMARD_BOX, _gate_pairs),
    rules.COLOUR: (X, _alone("x")),
    rules.RECOLOUR: (X, _recolourings),
    rules.EULER: (HADAMARD_BOX, _turns_back),
    rules.EULER_Z: (HADAMARD_BOX, _alone("gate")),
    rules.EULER_X: (HADAMARD_BOX, _alone("gate")),
    rules.QUARTER: (X, _quarter_states("x")),
    rules.GADGETS: (X, _twin_gadgets),
    rules.HOPF_H: (Z, _parallel_links),
    rules.LOOP_H: (Z, _linked_loops),
    rules.FUSE_H: (Z, _fusions_through),
    rules.COPY_H: (Z, _copies_along),
    rules.LCOMP: (Z, _quarter_stars),
    rules.LCOMP_STATE: (Z, _graph_state_stars),
    rules.PIVOT: (Z, _pivots),
    rules.PI_H: (Z, _flipped_hubs),
    rules.GADGETS_H: (Z, _linked_twin_gadgets),
    rules.DISCARD_STATE: (X, _discarded("state", legs=1, with_angle=False)),
    rules.DISCARD_PLUS: (Z, _discarded("state", legs=1)),
    rules.DISCARD_HADAMARD: (HADAMARD_BOX, _discarded("gate")),
    rules.DISCARD_PHASE: (Z, _discarded("gate", legs=2)),
    rules.DISCARD_Z: (Z, _discarded("spider", with_angle=True)),
    rules.DISCARD_X: (X, _discarded("spider", with_angle=True)),
    rules.DISCARD_PAIR: (GROUND, _discarded_pairs),
    rules.DISCARD_TWICE: (Z, _discarded_twice),
    rules.DISCARD_CNOT: (Z, _discarded_cnots),
    rules.DISCARD_EDGE: (Z, _discarded_edges),
    rules.DISCARD_LINK: (Z, _discarded_links),
    rules.ZERO_SPIDER: (Z, _alone("spider")),
    rules.EMBED_WIRE: (DECOHERENCE, _alone("decoherence")),
    rules.EMBED_GREEN: (GREEN, _greens(weighted=False)),
    rules.EMBED_WEIGHT: (GREEN, _greens(weighted=True)),
    rules.EMBED_RED: (RED, _clifford_reds),
    rules.EMBED_COIN: (RED, _biased_reds),
}
_BACKWARD: dict[Rule, tuple[str, Finder]] = {
    rules.BIALGEBRA: (X, BIALGEBRA.bicliques),
    rules.COLOUR: (Z, _colours_back),
    rules.RECOLOUR: (Z, _recolourings),
    rules.EULER_Z: (X, _three_turns),
    rules.EULER_X: (Z, _three_turns),
    rules.QUARTER: (Z, _quarter_states("z")),
}
FINDERS = {(rule, table is _BACKWARD): finder for table in (_FORWARD, _BACKWARD) for rule, finder in table.items()}

# The node whose Clifford angle gives a rule its bit b.
_BIT_ON = {
    **dict.fromkeys((rules.COPY_Z, rules.COPY_X, rules.COPY_H), "state"),
    **dict.fromkeys((rules.EULER_Z, rules.EULER_X), "middle"),
    rules.LCOMP: "centre",
    rules.QUARTER: "x",
}
# Either bit will do for these, forwards.
FREE_BIT = (rules.EULER_Z, rules.EULER_X, rules.LCOMP_STATE)


def implied_parameters(graph: Graph, rule: Rule, match: Match, backward: bool) -> Values:
    def angle_of(name: str) -> Angle:
        return graph.value[match.vertex(name)]

    if rule is rules.PIVOT and not backward:
        return {"a": bit_of(angle_of("u")), "b": bit_of(angle_of("v"))}
    if rule in FREE_BIT and not backward:
        return {"b": ZERO}
    if rule is rules.QUARTER and backward:
        return {"b": bit_of(-angle_of("z"))}
    if rule is rules.EMBED_RED and not backward:
        return {"alpha": _FLIPS[graph.value[match.vertex("red")].as_fraction()]}
    return {"b": bit_of(angle_of(_BIT_ON[rule]))} if rule in _BIT_ON else NOTHING
