"""The two ways between decohered diagrams and discard ZX."""

from __future__ import annotations

from ..exact.errors import InputError
from .diagram import Diagram, Spider, Wiring
from .table import DECOHERENCE, GENERATORS, NO_PARAMETER, Calculus


def embed(diagram: Diagram) -> Diagram:
    """The map that measures its inputs, applies the diagram's matrix, and prepares its outputs."""
    if diagram.calculus is Calculus.DISCARD:
        raise InputError("`embed` takes a decohered diagram, and this one is already in discard ZX. Remove `embed`.")
    wiring = diagram.wiring
    ports = wiring.inputs + wiring.outputs
    # One decoherence for each open wire that no node measures: the embedding of a bare wire is not the identity.
    unmeasured = {
        u for u, v in wiring.edges if u < ports and (v < ports or not GENERATORS[wiring.spiders[v - ports][0]].on_bits)
    }
    return Diagram.of(*_decohered_at(wiring, unmeasured), Calculus.DISCARD)


def decohere(diagram: Diagram) -> Diagram:
    """The classical process that is left when every input and output is measured."""
    if not diagram.can_be(Calculus.DISCARD):
        raise InputError(
            "`decohere` takes a discard ZX diagram, and this one is already decohered. Remove `decohere`, or write "
            "`decohere(embed(...))`."
        )
    wiring = diagram.read_in(Calculus.DISCARD).wiring
    return Diagram.of(*_decohered_at(wiring, set(range(wiring.inputs + wiring.outputs))), Calculus.MEASURED)


def _decohered_at(wiring: Wiring, ports: set[int]) -> Wiring:
    first = wiring.inputs + wiring.outputs + len(wiring.spiders)
    node = {port: first + k for k, port in enumerate(sorted(ports))}
    edges = [(node.get(u, u), node.get(v, v)) for u, v in wiring.edges] + list(node.items())
    added = [Spider(DECOHERENCE, NO_PARAMETER)] * len(node)
    return wiring._replace(spiders=(*wiring.spiders, *added), edges=tuple(edges))
