"""The matrix of a graph, by the graph formula: put a bit on each edge, and sum.

The prover never compares matrices. The checker reads single entries of finished diagrams, where no sum is left.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from ..exact.errors import TooLarge
from ..exact.number import ONE, TWO, ZERO, Number
from .graph import Graph
from .table import GREEN

MAX_MATRIX_WIRES = 20
MAX_STATES = 1 << 20


def matrix(graph: Graph[Number], max_states: int = MAX_STATES) -> list[list[Number]]:
    """Rows are outputs and columns are inputs. The first wire is the high bit."""
    inputs, outputs = len(graph.inputs), len(graph.outputs)
    if inputs + outputs > MAX_MATRIX_WIRES:
        raise TooLarge(f"a matrix may have at most {MAX_MATRIX_WIRES} wires, and this has {inputs + outputs}")
    rows = [[ZERO] * (1 << inputs) for _ in range(1 << outputs)]
    for bits, value in _contract(graph, None, max_states):
        index = int("0" + "".join(map(str, bits)), 2)
        rows[index % (1 << outputs)][index >> outputs] = value
    return rows


def entry(graph: Graph[Number], bits: Sequence[int], max_states: int = MAX_STATES) -> Number:
    """The entry with these bits on the inputs and then the outputs."""
    return next((value for _, value in _contract(graph, bits, max_states)), ZERO)


def _contract(graph: Graph[Number], fixed: Sequence[int] | None, max_states: int) -> Iterator[tuple[list[int], Number]]:
    """Absorb one spider at a time. A state is the set of edges leaving the absorbed part that are 1."""
    ends: dict[int, list[int]] = {vertex: [] for vertex in graph.links}
    edges = list(graph.edges())
    doublings = len(graph.inputs)
    for index, (u, v) in enumerate(edges):
        ends[u].append(index)
        ends[v].append(index)
        doublings += (u in graph.colour) + (v in graph.colour) - 1
    ports = [ends[vertex][0] for vertex in graph.boundary]
    bare = {index for index in ports if not graph.colour.keys() & set(edges[index])}
    if fixed is None:
        known, kept = set(bare), set(ports)
        if 1 << len(bare) > max_states:
            raise _too_many(max_states)
        states = dict.fromkeys(_subsets(sorted(bare)), ONE)
    else:
        known, kept = set(ports), set()
        ones = frozenset(index for index, bit in zip(ports, fixed, strict=True) if bit)
        consistent = all((index in ones) == bool(bit) for index, bit in zip(ports, fixed, strict=True))
        states = {ones - bare: ONE} if consistent else {}
    for spider in _cheapest_first(graph, ends, edges, known):
        legs = ends[spider]
        old = frozenset(index for index in legs if index in known)
        new = [index for index in dict.fromkeys(legs) if index not in known]
        loops = {index for index in new if edges[index][0] == edges[index][1]}
        onward = [index for index in new if index not in loops]
        is_green = graph.colour[spider] == GREEN
        doublings += -1 if is_green else 1 - len(legs) + len(loops)
        if not is_green and len(onward) > max_states.bit_length():
            raise _too_many(max_states)
        following: dict[frozenset[int], Number] = {}
        for state, value in states.items():
            rest = state - (old - kept)
            for chosen, weight in _options(is_green, graph.value[spider], len(state & old), len(old), onward):
                if not weight.is_zero:
                    following[rest | chosen] = following.get(rest | chosen, ZERO) + value * weight
            if len(following) > max_states:
                raise _too_many(max_states)
        states = following
        known.update(new)
    factor = graph.scalar * TWO**doublings
    for state, value in states.items():
        yield [int(index in state) for index in ports], value * factor


def _too_many(max_states: int) -> TooLarge:
    return TooLarge(f"evaluating this diagram takes more than {max_states:,} partial sums")


def _options(
    is_green: bool, parameter: Number, ones: int, known: int, onward: list[int]
) -> Iterator[tuple[frozenset[int], Number]]:
    """Each way to put bits on the onward legs, with its weight, when `ones` of the `known` legs are 1."""
    if is_green:
        if ones == 0:
            yield frozenset(), ONE
        if ones == known:
            yield frozenset(onward), parameter
    else:
        for chosen in _subsets(onward):
            yield chosen, parameter if (ones + len(chosen)) % 2 else parameter.complement()


def _subsets(items: list[int]) -> list[frozenset[int]]:
    subsets = [frozenset[int]()]
    for item in items:
        subsets += [subset | {item} for subset in subsets]
    return subsets


def _cheapest_first(
    graph: Graph[Number], ends: dict[int, list[int]], edges: list[tuple[int, int]], known: set[int]
) -> Iterator[int]:
    """Spiders in an order that branches late. The caller adds to `known` as it goes."""
    unknown = {spider: sum(index not in known for index in ends[spider]) for spider in graph.colour}

    def branching(spider: int) -> int:
        if graph.colour[spider] == GREEN:
            return 2 * (unknown[spider] == len(ends[spider]))
        sure = graph.value[spider].is_zero or graph.value[spider].is_one
        return 2 * max(unknown[spider] - sure, 0) + (unknown[spider] == len(ends[spider]))

    queue = sorted((branching(spider), spider) for spider in unknown)
    while queue:
        _, spider = heappop(queue)
        if spider in unknown:
            del unknown[spider]
            fresh = [index for index in ends[spider] if index not in known]
            yield spider
            for far in (end for index in fresh for end in edges[index] if end in unknown):
                unknown[far] -= 1
                heappush(queue, (branching(far), far))
