"""Sums out the hidden greens of a network that has no constraint on them, by rule L."""

from __future__ import annotations

from itertools import takewhile

from ...calculi.decohered import F1, S1, V2
from ...exact.limits import MAX_WIDTH
from ..derivation import TooWide
from .matches import summing_move
from .network import Network
from .order import plan, width

_CHEAP_RANK = 4
_MAX_REPLANS = 8


def sum_out_hidden(network: Network) -> None:
    network.tidy(list(network.leaf))
    allowed = min(network.derivation.budget.options.max_width, MAX_WIDTH)
    for _ in range(_MAX_REPLANS):
        order = plan([frozenset(network.bits_of(red)) for red in network.leaf], list(network.hidden), allowed)
        needed = width(order)
        if needed > allowed:
            # A dry run cannot see weights cancel, so the cheap part is done before giving up.
            order = list(takewhile(lambda entry: entry[1] <= min(_CHEAP_RANK, allowed), order))
        for green, _ in order:
            _sum_out(network, green)
        if not network.hidden:
            return
        if not order:
            break
    advice = (
        f"raise it with --max-width (at most {MAX_WIDTH})" if needed <= MAX_WIDTH else "--max-width cannot reach it"
    )
    raise TooWide(f"summing out the hidden spiders reaches width {needed}, past the budget of {allowed}; {advice}")


def _sum_out(network: Network, hidden: int) -> None:
    derivation, graph = network.derivation, network.graph
    del network.hidden[hidden]
    for red in [red for red in graph.links[hidden] if len(graph.links[red]) == 2]:
        derivation.forward(V2, spider=red)
        derivation.forward(F1, kept=hidden, fused=network.leaf.pop(red))
    if not graph.links[hidden]:
        derivation.forward(S1, spider=hidden)
        return
    made = derivation.apply(*summing_move(graph, hidden, {red: network.leaf.pop(red) for red in graph.links[hidden]}))
    network.leaf.update(zip(made.result["new_reds"], made.result["new_leaves"], strict=True))
    network.tidy(list(made.result["new_reds"]))
