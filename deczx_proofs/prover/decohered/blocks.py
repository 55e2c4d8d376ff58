"""Sums out a connected block of hidden greens in one step, where doing so one by one would make too many gadgets."""

from __future__ import annotations

from ...calculi.decohered import F2, LT, M
from ...exact.limits import MAX_TABLE_BITS
from ...kernel.rewrite import Match
from .network import Network
from .order import Plan

Block = list[int]  # hidden greens, in the order in which they are summed out

_COSTLY = 20_000  # exponents that rule L would compute on the way


def costly_blocks(network: Network, order: Plan) -> list[Block]:
    ranks, links = dict(order), network.graph.links
    place = {green: k for k, green in enumerate(ranks)}
    blocks, seen = [], set[int]()
    for first in ranks:
        if first in seen:
            continue
        seen.add(first)
        block, readers = [first], set[int]()
        for green in block:
            for red in links[green].keys() - readers:
                readers.add(red)
                block += (fresh := [far for far in links[red] if far in ranks and far not in seen])
                seen.update(fresh)
        fits = len(readers) * (len(block) + len(network.wires)) <= MAX_TABLE_BITS
        if fits and len(block) > 1 and sum(4 ** ranks[green] for green in block) > _COSTLY:
            blocks.append(sorted(block, key=place.__getitem__))
    return blocks


def sum_out_block(network: Network, block: Block) -> None:
    derivation, links = network.derivation, network.graph.links
    reds = list(dict.fromkeys(red for green in block for red in links[green]))
    for red in reds:
        if red in network.leaf:
            (coin,) = derivation.forward(M, green=network.leaf.pop(red)).result["red"]
            derivation.forward(F2, kept=red, fused=coin)
    bits = list(dict.fromkeys(green for red in reds for green in links[red] if green not in network.hidden))
    column = {green: k for k, green in enumerate(bits + block)}
    rows = [sum(1 << column[green] for green in links[red]) for red in reds]
    network.adopt(derivation.apply(LT, Match({"bits": bits, "hidden": block, "reds": reds}, rows=rows)))
    for green in block:
        del network.hidden[green]
