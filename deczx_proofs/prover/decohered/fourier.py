"""Sums out the hidden greens of a network that has no constraint on them, by rule L."""

from __future__ import annotations

from ...calculi.decohered import F1, S1, V2
from ...exact.limits import MAX_WIDTH
from ...exact.number import ONE, TWO
from ..derivation import TooWide
from .blocks import Block, costly_blocks, sum_out_block
from .matches import summing_move
from .network import Network
from .order import Plan, plan, width

_CHEAP_RANK = 4
_MAX_REPLANS = 8
_PATIENCE = 64  # bits that are summed out in a row, in the hope that some weights cancel


def sum_out_hidden(network: Network) -> None:
    network.tidy(list(network.leaf))
    fair = [red for red in network.noisy_reds() if network.graph.value[red] == ONE / TWO]
    network.turn_noise_into_gadgets(fair, tidy=True)
    options = network.derivation.budget.options
    for _ in range(_MAX_REPLANS):
        allowed = options.table_width if network.is_rational() else options.width
        order = plan([frozenset(network.bits_of(red)) for red in network.readers()], list(network.hidden), allowed)
        needed, blocks = width(order), costly_blocks(network, order)
        if needed <= allowed:
            # Only a table may be wider than the gadgets that a use of L leaves.
            allowed, needed = options.width, _widest_gadgets(order, blocks)
        if needed <= allowed:
            for block in blocks:
                sum_out_block(network, block)
            for green, _ in order:
                if green in network.hidden:
                    _sum_out(network, green)
            network.turn_noise_into_gadgets(tidy=True)
            return
        if not _cancel_weights(network, order, min(_CHEAP_RANK, allowed)):
            break
    advice = (
        f"raise it with --max-width (at most {MAX_WIDTH})" if needed <= MAX_WIDTH else "--max-width cannot reach it"
    )
    reached = needed if needed <= MAX_WIDTH else f"{needed} or more"
    raise TooWide(f"summing out the hidden spiders reaches width {reached}, past the budget of {allowed}; {advice}")


def _widest_gadgets(order: Plan, blocks: list[Block]) -> int:
    carried = {green for block in blocks for green in block[:-1]}
    return width([(green, rank) for green, rank in order if green not in carried])


def _cancel_weights(network: Network, order: Plan, cheap_rank: int) -> bool:
    """A dry run cannot see weights cancel, so the cheap part is tried before giving up. Returns whether any did."""
    graph, cancelled, in_vain = network.graph, False, 0
    unread = list(network.hidden)
    for green in unread:
        # An unweighted bit that only one parity reads is a discarded wire, and takes that parity with it.
        if green in network.hidden and graph.value[green].is_one and len(graph.links[green]) == 1:
            unread += network.bits_of(*graph.links[green])
            cancelled |= _sum_out(network, green)
    if cancelled:
        return True
    for green, rank in order:
        if rank > cheap_rank or in_vain == _PATIENCE:
            break
        in_vain = 0 if _sum_out(network, green) else in_vain + 1
        cancelled |= not in_vain
    return cancelled


def _sum_out(network: Network, hidden: int) -> bool:
    """Returns whether a gadget vanished that the dry run counts on."""
    derivation, graph = network.derivation, network.graph
    vanished = network.vanished
    network.turn_noise_into_gadgets(list(graph.links[hidden]), tidy=True)
    del network.hidden[hidden]
    for red in [red for red in graph.links[hidden] if len(graph.links[red]) == 2]:
        derivation.forward(V2, spider=red)
        derivation.forward(F1, kept=hidden, fused=network.leaf.pop(red))
    if not graph.links[hidden]:
        derivation.forward(S1, spider=hidden)
    else:
        leaves = {red: network.leaf.pop(red) for red in graph.links[hidden]}
        network.adopt(derivation.apply(*summing_move(graph, hidden, leaves)))
    return network.vanished > vanished
