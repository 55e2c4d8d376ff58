"""Keeps each source of noise as a coin, and solves for everything else. Noisy circuits then meet without rule L."""

from __future__ import annotations

from ...calculi.decohered import F1, MERGE_NOISE, S1
from ...diagram.table import GREEN
from ...exact.number import ONE, ZERO
from ..derivation import Derivation
from ..moves import put_on_wire, unfuse
from .affine import solve_for_hidden, solve_for_wires, solve_from_the_outputs
from .matches import noise_match
from .moves import coin_to_weight
from .network import Network

_MANY_COINS = 300


def to_coin_form(derivation: Derivation) -> None:
    network, graph = Network(derivation), derivation.graph
    coins = [_as_coin(network, red) for red in network.noisy_reds()]
    for green in [green for green in network.hidden if not graph.value[green].is_one]:
        del network.hidden[green]
    if len(coins) > _MANY_COINS:
        solve_from_the_outputs(network)
    solve_for_hidden(network)
    solve_for_wires(network)
    first_into: dict[frozenset[int], tuple[int, int]] = {}
    for coin, copier in coins:
        sums = [red for red in graph.links[copier] if red != coin]
        if not sums:
            derivation.forward(F1, kept=copier, fused=coin_to_weight(derivation, coin))
            derivation.forward(S1, spider=copier)
        elif (twin := first_into.setdefault(frozenset(sums), (coin, copier))) != (coin, copier):
            derivation.apply(MERGE_NOISE, noise_match(sums, twin, (coin, copier)))


def _as_coin(network: Network, red: int) -> tuple[int, int]:
    """A one-legged red with the noise of `red`, and the green that copies it."""
    derivation, graph = network.derivation, network.graph
    flip = graph.value[red]
    # Of p and 1 - p the smaller is the coin, so that both sides choose alike when a NOT has fused into one of them.
    negated = (flip - flip.complement()).sign > 0
    if len(graph.links[red]) == 1 and not negated:
        (green,) = graph.links[red]
        if green in network.hidden and graph.value[green].is_one:
            del network.hidden[green]
            return red, green
    coin = unfuse(derivation, red, ONE, flip.complement()) if negated else unfuse(derivation, red, ZERO, flip)
    network.constraints[red] = None
    return coin, put_on_wire(derivation, GREEN, red, coin)
