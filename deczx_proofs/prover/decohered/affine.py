"""Gaussian elimination on a network's constraints, one `add` step for each row operation."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from ...calculi.decohered import ADD, ADD_ALL
from ...kernel.rewrite import Match
from .matches import addition_match
from .network import Network

_MANY_REDS = 4


def _substitute(network: Network, constraint: int, green: int) -> list[int]:
    """Use a constraint to take a green out of every other red. Returns those reds."""
    graph = network.graph
    others = [red for red in graph.links[green] if red != constraint and red in graph.colour]
    if len(others) <= _MANY_REDS or not graph.value[constraint].is_zero:
        for red in others:
            network.derivation.apply(ADD, addition_match(graph, constraint, red))
        return others
    reads = graph.links[constraint].keys()
    alike: dict[frozenset[int], list[int]] = {}
    for red in others:
        alike.setdefault(frozenset(reads & graph.links[red].keys()), []).append(red)
    for reds in alike.values():
        spiders = dict(addition_match(graph, constraint, reds[0]).spiders)
        if len(reds) > 1:
            del spiders["red"]
            network.derivation.apply(ADD_ALL, Match(spiders | {"reds": reds}))
        else:
            network.derivation.apply(ADD, Match(spiders))
    return others


def _eliminate(network: Network, constraint: int, green: int) -> list[int]:
    """The hidden green becomes the leaf of a gadget on the constraint. Returns the reds that changed."""
    changed = _substitute(network, constraint, green)
    del network.hidden[green], network.constraints[constraint]
    network.leaf[constraint] = green
    network.drop_if_trivial(constraint)
    return changed


def solve_from_the_outputs(network: Network) -> None:
    """Undo a circuit from its last gate to its first, so that no constraint ever reads more than its gate does.

    From the first gate on, each wire would come to read all the coins before it.
    """
    links = network.graph.links
    unknown = {*network.hidden, *network.wires[len(network.graph.inputs) :]}
    waiting = {red: len(links[red].keys() & unknown) for red in network.constraints}
    ready, gates = [red for red, count in waiting.items() if count == 1], []
    for red in ready:
        for green in links[red].keys() & unknown:
            unknown.remove(green)
            gates.append((red, green))
            for reader in links[green].keys() & waiting.keys():
                waiting[reader] -= 1
                if waiting[reader] == 1:
                    ready.append(reader)
    for red, green in reversed(gates):
        if green in network.hidden:
            _eliminate(network, red, green)


def solve_for_hidden(network: Network) -> None:
    """Solve each constraint that reads a hidden green for one of them, which becomes the leaf of a gadget."""
    graph, hidden = network.graph, network.hidden
    outputs = set(network.wires[len(graph.inputs) :])

    def urgency(constraint: int) -> tuple[int, bool, int]:
        # With one unknown and no output, a circuit is solved from left to right and nothing fills in.
        reads = graph.links[constraint].keys()
        return len(reads & hidden.keys()), not outputs.isdisjoint(reads), constraint

    queue = list(map(urgency, network.constraints))
    heapify(queue)
    while queue and not graph.scalar.is_zero:
        unknowns, _, constraint = queued = heappop(queue)
        if constraint not in network.constraints or queued != urgency(constraint):
            continue
        if not unknowns:
            network.drop_if_empty(constraint)
            continue
        candidates = graph.links[constraint].keys() & hidden.keys()
        green = min(candidates, key=lambda g: (len(graph.links[g]), not graph.value[g].is_one, g))
        for red in _eliminate(network, constraint, green):
            if red in network.constraints:
                heappush(queue, urgency(red))


def solve_for_wires(network: Network) -> dict[int, int]:
    """Solve the remaining constraints for their latest boundary wire. Returns the red of each dependent wire."""
    graph = network.graph
    unused = set(network.constraints)
    solved = {}
    for position, green in reversed(list(enumerate(network.wires))):
        if candidates := graph.links[green].keys() & unused:
            constraint = solved[position] = min(candidates, key=lambda red: (len(graph.links[red]), red))
            unused.remove(constraint)
            _substitute(network, constraint, green)
    for constraint in sorted(unused):
        network.drop_if_empty(constraint)
    return solved
