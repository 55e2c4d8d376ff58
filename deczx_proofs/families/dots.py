"""Methods that prove a claim for every value of one size at once. docs/internals/families.md has the arguments."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import chain, product
from math import prod
from typing import NamedTuple

from ..diagram.table import GREEN, H_BOX, RED, X_SPIDER, Z_SPIDER
from ..kernel.untrusted import Json, Rejected, fields, list_of, require, typed
from . import growth
from .cases import name_in, require_few
from .claim import Condition, FamilyClaim
from .flattening import pattern_of
from .pattern import Edge, Node, Pattern, Side
from .records import read_number
from .terms import IN, ONE, OUT, SIZE, VECTOR, ZERO, Term, default_parameter, number

# Any legs of one of these can be moved to a plain one that is joined to it, an H-box through a Hadamard.
FUSING = (GREEN, RED, Z_SPIDER, X_SPIDER, H_BOX)
# How the parameters of two spiders of a colour combine when they fuse.
_APART = {GREEN: growth.as_product, Z_SPIDER: growth.as_sum, X_SPIDER: growth.as_sum}
# How many states of a spider its legs depend on, whatever their number.
_STATES = {GREEN: 2, RED: 2, Z_SPIDER: 4, X_SPIDER: 4, H_BOX: 4}


class Peeled(NamedTuple):
    """A side is `rest`, with a copy of `member` for each of n. An edge of a member may end on a hub, in the rest."""

    rest: Side
    member: Side

    @property
    def hubs(self) -> list[Hashable]:
        return list(dict.fromkeys(v for edge in self.member.edges for v in edge[:2] if v not in self.member.nodes))


def peeled(side: Side, size: Term) -> Peeled:
    """Whatever share each member has in a scalar or in a fixed spider's parameter goes to the member."""
    rest, member = Side(), Side()
    for key, node in side.nodes.items():
        if node.over == size:
            parameter = growth.entry(node.parameter, size)
            if parameter is None:
                raise Rejected(f"the parameter of a member depends on {size}")
            member.nodes[key] = Node(node.colour, parameter)
            continue
        rest.nodes[key] = node
        may_share = size in node.parameter.names and node.over is None and node.colour in _APART
        if may_share and (parts := _APART[node.colour](node.parameter, size)):
            rest.nodes[key], member.nodes[key, "share"] = (Node(node.colour, part) for part in parts)
            member.edges.append(Edge(key, (key, "share")))
    for edge in side.edges:
        if edge.over == size:
            member.edges.append(Edge(edge.first, edge.second))
        else:
            rest.edges.append(edge)
    for u, v in side.crossings:
        if u in member.nodes or v in member.nodes:
            member.edges.append(Edge(u, v, side.nodes[v if u in member.nodes else u].over))
        else:
            rest.crossings.append((u, v))
    for scalar in side.scalars:
        fixed, each = growth.as_product(scalar, size) or (scalar, ONE)
        rest.scalars.append(fixed)
        member.scalars.append(each)
    return Peeled(rest, member)


def _apart(goal: FamilyClaim, step: Json) -> tuple[Term, Pattern, list[Peeled]]:
    """Both sides, each with a rest that is the same at every size and hubs that fuse."""
    size, pattern = name_in(goal, step["size"], SIZE), pattern_of(goal, step["layouts"])
    sides = [peeled(side, size) for side in (pattern.left, pattern.right)]
    for side in sides:
        rest = side.rest
        if goal.relation == "~":
            rest.scalars = [value for value in rest.scalars if size not in value.names or not growth.is_positive(value)]
        numbers = [*rest.scalars, *(node.parameter for node in rest.nodes.values())]
        require(all(size not in value.names for value in numbers), f"a number depends on {size} in another way")
        require(all(rest.nodes[hub].colour in FUSING for hub in side.hubs), "members meet a node that does not fuse")
    return size, pattern, sides


def without(size: Term, assumptions: Iterable[Condition]) -> list[Condition]:
    return [each for each in assumptions if size not in each.gap.names]


def for_a_member(size: Term, assumption: Condition) -> Condition | None:
    """What it says of any one member, whatever their number."""
    if size not in assumption.gap.names:
        return assumption
    gap = growth.entry(assumption.gap, size)
    return Condition(gap.args[0], assumption.op, gap.args[1]) if gap else None


def _open(side: Side, legs: Iterable[tuple[Hashable, str]]) -> Side:
    """With one more boundary wire on each of these nodes."""
    for key, direction in legs:
        over = side.nodes[key].over
        side |= Side({(key, "leg"): Node(direction, ZERO, over)}, [Edge(key, (key, "leg"), over)])
    return side


def _on_hubs(members: Side, rest: Side, hubs: list[Hashable]) -> Side:
    """Each hub is a plain spider, with one more leg by which it fuses with the real one."""
    plain = {hub: rest.nodes[hub]._replace(parameter=default_parameter(rest.nodes[hub].colour)) for hub in hubs}
    return _open(members | Side(plain), ((hub, IN) for hub in hubs))


def members(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """The sides meet their members at like hubs. So it is enough that one member is the same, and the rest is."""
    size, pattern, sides = _apart(goal, fields(step, "method size layouts hubs directions"))
    directions = list_of(step["directions"], str)
    require(set(directions) <= {IN, OUT}, "a leg is an input or an output")
    listed = [list_of(hubs, int, len(directions)) for hubs in list_of(step["hubs"], list, 2)]
    ones, rests, colours = [], [], []
    for (rest, member), hubs in zip(sides, listed, strict=True):
        require(Counter(hubs) == Counter(Peeled(rest, member).hubs), "these are not the hubs")
        require(not any(rest.nodes[hub].over for hub in hubs), "members of two sizes are joined")
        colours.append([rest.nodes[hub].colour for hub in hubs])
        ones.append(_on_hubs(member, rest, list(hubs)).term(pattern.calculus))
        rests.append(_open(rest, zip(hubs, directions, strict=True)).term(pattern.calculus))
    require(colours[0] == colours[1], "the hubs differ in colour")
    assumptions = [part for parts in pattern.assumptions.values() for part in parts]
    of_one = [part for each in assumptions if (part := for_a_member(size, each))]
    return [goal.about(ones[0], ones[1], of_one), goal.about(rests[0], rests[1], without(size, assumptions))]


def _twin(member: Side) -> Side:
    def twin(key: Hashable) -> Hashable:
        return (key, "twin") if key in member.nodes else key

    edges = [Edge(twin(u), twin(v), over) for u, v, over in member.edges]
    return Side({twin(key): node for key, node in member.nodes.items()}, edges, [], member.scalars)


def _in_context(member: Side, ports: list[Hashable], step: Json, colours: Iterable[str]) -> Side:
    """The member inside a graph that has the boundary of two. Its first spiders stand in for the member's wires."""
    context = fields(step["context"], "spiders edges legs")
    spiders, legs = list_of(context["spiders"], str), list_of(context["legs"], int, 2 * len(ports))
    edges = [list_of(edge, int, 2) for edge in typed(context["edges"], list)]
    require(len(spiders) >= len(ports) and set(spiders) <= set(colours), "the context is made of plain spiders")
    require(all(k in range(len(spiders)) for k in chain(legs, *edges)), "the context has no such spider")
    keys = [*ports, *(("context", k) for k in range(len(ports), len(spiders)))]
    nodes = {key: Node(colour, default_parameter(colour)) for key, colour in zip(keys, spiders, strict=True)}
    nodes |= {("wire", k): member.nodes[port] for k, port in enumerate(ports * 2)}
    links = [Edge(keys[u], keys[v]) for u, v in edges] + [Edge(("wire", k), keys[v]) for k, v in enumerate(legs)]
    return member | Side(nodes, links)


def induction(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """The bases 0 and 1, and the step on each side: two members are one, in the same context.

    Then either side at n + 1 is that side at n in that context, for each n >= 1.
    """
    size, pattern, sides = _apart(goal, fields(step, "method size layouts context scalar"))
    scalar, names = read_number(step["scalar"], goal), goal.lhs.names | goal.rhs.names
    require(not any(name.sort == VECTOR and size in name.names for name in names), "its members are not all alike")
    require(not any(size in name.names or name.args for name in scalar.names), "the scalar depends on the size")
    ports = [key for key, node in sides[0].member.nodes.items() if node.colour in (IN, OUT)]
    colours = set(FUSING) & set(pattern.calculus.generators)
    assumptions = without(size, (part for parts in pattern.assumptions.values() for part in parts))
    steps = []
    for side in sides:
        two = side.member | _twin(side.member)
        one = _in_context(side.member, ports, step, colours) | Side(scalars=[scalar])
        lhs, rhs = (_on_hubs(part, side.rest, side.hubs).term(pattern.calculus) for part in (two, one))
        steps.append(goal.about(lhs, rhs, assumptions))
    free = replace(goal, assumptions=tuple(without(size, goal.assumptions)))
    return [free.substituted({size.name: ZERO}), free.substituted({size.name: ONE}), *steps]


def enough(pattern: Pattern, size: Term) -> int:
    """If the sides agree at this many values of the size, from 0, they agree at all."""
    return sum(_dimension(peeled(side, size), size) for side in (pattern.left, pattern.right))


def _dimension(side: Peeled, size: Term) -> int:
    """Of a space that holds each entry of the side as a function of its members, and is kept when one is fixed."""
    rest, member = side
    states = [_STATES.get(rest.nodes[hub].colour, 0) for hub in side.hubs if rest.nodes[hub].over is None]
    for u, v, over in member.edges:
        if over:  # each to each, between opposite colours: only the parity of the other family matters
            colours = {(member.nodes | rest.nodes)[end].colour for end in (u, v)}
            states.append(_STATES[min(colours)] if colours in ({GREEN, RED}, {Z_SPIDER, X_SPIDER}) else 0)
    require(all(states), "members meet the rest in too many ways")
    varying = [node for node in rest.nodes.values() if size in node.parameter.names]
    require(all(node.colour in (GREEN, RED) and not node.over for node in varying), f"a parameter depends on {size}")
    # An entry is affine in each weight and probability, and linear in each scalar.
    numbers = [*rest.scalars, *(Term("+", ONE, node.parameter) for node in varying)]
    spaces = [space for value in numbers if (space := growth.space_of(value, size))]
    require(len(spaces) == len(numbers), f"a number depends on {size} in another way")
    return prod(states) * len(growth.product_space(spaces))


def cutoff(goal: FamilyClaim, step: Json) -> list[FamilyClaim]:
    """The instances at which each of some sizes is below a number that is enough for it."""
    below = typed(fields(step, "method layouts below")["below"], dict)
    pattern, sizes = pattern_of(goal, step["layouts"]), [name_in(goal, name, SIZE) for name in below]
    require(goal.relation == "=" and sizes, "a cut-off proves an equation, for some size")
    for size in sizes:
        needed = enough(pattern, size)
        require(typed(below[size.name], int) >= needed, f"it takes the first {needed} values of {size}")
    require_few(prod(below.values()))
    alike = (
        a for a, parts in pattern.assumptions.items() if all(for_a_member(*pair) for pair in product(sizes, parts))
    )
    free = replace(goal, assumptions=tuple(alike))
    grid = sorted(product(*map(range, below.values())), key=sum)
    return [free.substituted(dict(zip(below, map(number, values), strict=True))) for values in grid]
