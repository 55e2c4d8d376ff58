"""Keeps each source of noise as a coin, and solves for everything else. Noisy circuits then meet without rule L."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from flint import fmpq

from ...calculi.decohered import F1, LT, MERGE_NOISE, S1
from ...diagram.graph import Graph
from ...diagram.table import GREEN
from ...exact.bases import SUM
from ...exact.number import ONE, ZERO, Number
from ...kernel.rewrite import Match
from ..derivation import Derivation
from ..moves import put_on_wire, unfuse
from .affine import solve_for_hidden, solve_for_wires, solve_from_the_outputs
from .matches import noise_match
from .moves import coin_to_weight
from .network import Network

_MANY_COINS = 300
_FEW_IDLE, _IDLE_AT_ONCE = 32, 2_000


class Coin(NamedTuple):
    spider: int
    origins: list[int]  # the noisy reds that went into it


class CoinForm(NamedTuple):
    graph: Graph
    wires: list[int]  # the green of each boundary wire
    solved: dict[int, int]  # for a wire that depends on others, by its position, the red that says how
    coins: dict[int, Coin]  # by the green that copies it


def to_coin_form(derivation: Derivation) -> CoinForm:
    network, graph = Network(derivation), derivation.graph
    made = {red: _as_coin(network, red) for red in network.noisy_reds()}
    for green in [green for green in network.hidden if not graph.value[green].is_one]:
        del network.hidden[green]
    if len(made) > _MANY_COINS:
        solve_from_the_outputs(network)
    solve_for_hidden(network)
    solved = solve_for_wires(network)
    idle = {copier: coin for coin, copier in made.values() if len(graph.links[copier]) == 1}
    _drop_idle(derivation, idle)
    coins: dict[int, Coin] = {}
    copier_into: dict[frozenset[int], int] = {}
    for origin, (coin, copier) in made.items():
        if copier not in idle:
            sums = [red for red in graph.links[copier] if red != coin]
            first = copier_into.setdefault(frozenset(sums), copier)
            coins.setdefault(first, Coin(coin, [])).origins.append(origin)
            if first != copier:
                derivation.apply(MERGE_NOISE, noise_match(sums, (coins[first].spider, first), (coin, copier)))
    return CoinForm(graph, network.wires, solved, coins)


def _drop_idle(derivation: Derivation, coins: dict[int, int]) -> None:
    """A coin that is copied nowhere is a scalar. They are given by their copiers."""
    copiers = list(coins)
    if len(copiers) <= _FEW_IDLE:
        for copier in copiers:
            derivation.forward(F1, kept=copier, fused=coin_to_weight(derivation, coins[copier]))
            derivation.forward(S1, spider=copier)
        return
    for start in range(0, len(copiers), _IDLE_AT_ONCE):
        hidden = copiers[start : start + _IDLE_AT_ONCE]
        spiders = {"bits": [], "hidden": hidden, "reds": [coins[copier] for copier in hidden]}
        derivation.apply(LT, Match(spiders, rows=[1 << k for k in range(len(hidden))]))


def _is_above_half(flip: Number) -> bool:
    """Only the sign at the point matters, and 1 - 2p is slow to factor if p is a long xor."""
    if flip.denominator != 1 or any(base.kind == SUM for base in flip.powers):
        return (flip - flip.complement()).sign > 0
    values = (
        (base.frame.at_point(base.value) if base.frame else fmpq(base.value)) ** e for base, e in flip.powers.items()
    )
    return 2 * prod(values) > 1


def _as_coin(network: Network, red: int) -> tuple[int, int]:
    """A one-legged red with the noise of `red`, and the green that copies it."""
    derivation, graph = network.derivation, network.graph
    flip = graph.value[red]
    # Of p and 1 - p the smaller is the coin, so that both sides choose alike when a NOT has fused into one of them.
    negated = _is_above_half(flip)
    if len(graph.links[red]) == 1 and not negated:
        (green,) = graph.links[red]
        if green in network.hidden and graph.value[green].is_one:
            del network.hidden[green]
            return red, green
    coin = unfuse(derivation, red, ONE, flip.complement()) if negated else unfuse(derivation, red, ZERO, flip)
    network.constraints[red] = None
    return coin, put_on_wire(derivation, GREEN, red, coin)
