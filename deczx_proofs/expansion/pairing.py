"""Proposes an isomorphism between the graphs at which a script ends. The kernel checks it."""

from __future__ import annotations

from collections.abc import Mapping

from ..diagram.graph import Graph

# A spider's colour and degree, and its legs that end on vertices which are already paired.
_Signature = tuple[str, int, tuple[int, ...]]


def pair_vertices(left: Graph, right: Graph) -> list[tuple[int, int]]:
    """Pairs spiders outwards from the boundary. It never backtracks, which is enough for chains and gadgets."""
    pairs = list(zip(left.boundary, right.boundary, strict=True))
    while True:
        ours = _unpaired(left, {u: k for k, (u, _) in enumerate(pairs)})
        theirs = _unpaired(right, {v: k for k, (_, v) in enumerate(pairs)})
        common = ours.keys() & theirs.keys()
        if not common:
            return pairs
        if forced := [signature for signature in common if len(ours[signature]) == 1]:
            pairs += [(ours[signature][0], theirs[signature][0]) for signature in forced]
        else:
            tied = max(common, key=lambda signature: (len(signature[2]), signature))
            u = ours[tied][0]
            pairs.append((u, max(theirs[tied], key=lambda v: _look_alike(left, u, right, v))))


def _unpaired(graph: Graph, paired: Mapping[int, int]) -> dict[_Signature, list[int]]:
    groups: dict[_Signature, list[int]] = {}
    for spider, colour in graph.colour.items():
        if spider not in paired:
            legs = graph.legs(spider)
            signature = colour, len(legs), tuple(sorted(paired[far] for far in legs if far in paired))
            groups.setdefault(signature, []).append(spider)
    return groups


def _look_alike(left: Graph, u: int, right: Graph, v: int) -> bool:
    """Whether the two spiders have the same parameter, and so have their neighbours."""
    around = [right.value.get(far) for far in right.links[v]]
    return left.value[u] == right.value[v] and all(left.value.get(far) in around for far in left.links[u])
