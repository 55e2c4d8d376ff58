"""Ties the graph formula to the code: a glued graph's matrix against the product of the generators' matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import chain, product
from random import Random
from typing import Any, NamedTuple

from ..diagram import generators
from ..diagram.bridges import embed
from ..diagram.diagram import Diagram
from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..diagram.table import Calculus
from ..evaluation.number import HALF, symbol
from ..evaluation.values import phase
from ..exact.expr import var
from ..exact.field import Field
from .crosscheck import ARITY
from .polynomials import RationalFunctions
from .states import Entries, Mismatch, Word, tensors

_POINT = {"mu": Fraction(3), "p": Fraction(1, 3)}
_CIRCUITS, _LAYERS, _WIDTH = 40, 6, 3
DOUBLED_ARITY = 2


class _Composite(NamedTuple):
    """A diagram, and its matrix as worked out with no graph."""

    text: str
    diagram: Diagram
    rows: list[list[Any]]

    def then(self, other: _Composite) -> _Composite:
        columns = list(zip(*self.rows, strict=True))
        rows = [[sum(a * b for a, b in zip(row, c, strict=True) if a and b) for c in columns] for row in other.rows]
        return _Composite(f"{self.text} ; {other.text}", self.diagram >> other.diagram, rows)

    def above(self, other: _Composite) -> _Composite:
        rows = [[a * b if a and b else 0 for a, b in product(*pair)] for pair in product(self.rows, other.rows)]
        return _Composite(f"{self.text} * {other.text}", self.diagram @ other.diagram, rows)


_WIRE = _Composite("id", generators.identity(), [[1, 0], [0, 1]])


def compare_composites() -> int:
    """Each generator, each small one followed by another, and seeded circuits. Returns how many. Raises Mismatch."""
    functions, numbers = RationalFunctions(_POINT), Field.near(_POINT)
    singles = list(_generators(functions))
    small = [one for one in singles if max(one.diagram.inputs, one.diagram.outputs) <= 2]
    pairs = [a.then(b) for a, b in product(small, repeat=2) if a.diagram.outputs == b.diagram.inputs]
    composites = singles + pairs + [_circuit(small, Random(seed)) for seed in range(_CIRCUITS)]
    for text, diagram, rows in composites:
        if [list(map(functions.of_number, row)) for row in matrix(Graph.of(diagram, numbers))] != rows:
            raise Mismatch(f"the matrix of the graph of {text} is not the composite of its generators' matrices")
    return len(composites)


def _generators(functions: RationalFunctions) -> Iterator[_Composite]:
    mu, p, two = functions.symbols["mu"], functions.symbols["p"], functions.field(2)
    for n, m in product(range(ARITY + 1), repeat=2):
        if n + m <= ARITY:
            xs, ys = (list(product((0, 1), repeat=wires)) for wires in (n, m))
            green = [[two ** (n - 1) * (int(not any(x + y)) + mu * int(all(x + y))) for x in xs] for y in ys]
            red = [[two ** (1 - m) * (p if sum(x + y) % 2 else 1 - p) for x in xs] for y in ys]
            yield _Composite(f"green({n}, {m}, mu)", generators.green(n, m, var("mu")), green)
            yield _Composite(f"red({n}, {m}, p)", generators.red(n, m, var("p")), red)
    yield _WIRE
    yield _Composite("swap", generators.SWAP, [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    yield _Composite("cup", generators.CUP, [[1 / two], [0], [0], [1 / two]])
    yield _Composite("cap", generators.CAP, [[2, 0, 0, 2]])
    yield _Composite("scalar(mu)", generators.scalar(var("mu")), [[mu]])


def compare_doubled_composites() -> int:
    """Each small generator of discard ZX, and each followed by another. Returns how many. Raises Mismatch.

    A wire is a digit in base 4, its row bit and then its column bit, so that CP maps compose as matrices do.
    """
    singles = list(_doubled_generators())
    fitting = [(a, b) for a, b in product(singles, repeat=2) if a.diagram.outputs == b.diagram.inputs > 0]
    composites = singles + [a.then(b) for a, b in fitting if a.diagram.inputs + b.diagram.outputs <= 1]
    for text, diagram, rows in composites:
        entries = Entries(*tensors([Graph.of(diagram, Field())]))
        for (y, x), expected in zip(_places(2 * diagram.inputs, 2 * diagram.outputs), chain(*rows), strict=True):
            if entries[x + y] != expected:
                raise Mismatch(f"the map of the graph of {text} is not the composite of its generators' maps")
    return len(composites)


def _places(inputs: int, outputs: int) -> Iterator[tuple[Word, Word]]:
    return product(product((0, 1), repeat=outputs), product((0, 1), repeat=inputs))


def _doubled_generators() -> Iterator[_Composite]:
    def generator(text: str, diagram: Diagram, scale: Any, entry: Callable[[Word, Word], Any]) -> _Composite:
        """`entry` takes the row bits and the column bits of all the legs."""
        words = [x + y for y, x in _places(2 * diagram.inputs, 2 * diagram.outputs)]
        values, width = [scale * entry(word[::2], word[1::2]) for word in words], 4**diagram.inputs
        rows = [values[start : start + width] for start in range(0, len(values), width)]
        return _Composite(text, diagram.read_in(Calculus.DISCARD), rows)

    def pure(text: str, diagram: Diagram, scale: Any, amplitude: Callable[[Word], Any]) -> _Composite:
        return generator(text, diagram, scale, lambda row, column: amplitude(row) * amplitude(column).conjugate())

    def classical(text: str, diagram: Diagram, scale: Any, weight: Callable[[Word], Any]) -> _Composite:
        return generator(text, diagram, scale, lambda row, column: weight(row) if row == column else 0)

    def copied(weight: Any) -> Callable[[Word], Any]:
        return lambda bits: int(not any(bits)) + (weight if all(bits) else 0)

    alpha, turn, p = var("alpha"), phase(symbol("alpha")), _POINT["p"]
    for n, m in product(range(DOUBLED_ARITY + 1), repeat=2):
        if n + m <= DOUBLED_ARITY:
            size = Fraction(2) ** (n - 1)
            yield pure(f"zspider({n}, {m}, alpha)", generators.zspider(n, m, alpha), size, copied(turn))
            spider = generators.xspider(n, m, alpha)
            yield pure(f"xspider({n}, {m}, alpha)", spider, size / 2 ** (n + m), lambda x: 1 + (-1) ** sum(x) * turn)
            yield classical(f"embed(green({n}, {m}, 3))", embed(generators.green(n, m, 3)), size, copied(3))
            spider = embed(generators.red(n, m, p))
            yield classical(f"embed(red({n}, {m}, {p}))", spider, 2 * HALF**m, lambda x: p if sum(x) % 2 else 1 - p)
    yield pure("hadamard", generators.HADAMARD, HALF, lambda bits: -1 if all(bits) else 1)
    yield pure("id", generators.identity(), 1, copied(1))
    yield pure("cup", generators.CUP, HALF, copied(1))
    yield pure("cap", generators.CAP, 2, copied(1))
    yield classical("discard", generators.DISCARD, 1, copied(1))
    yield classical("embed(id)", embed(generators.identity()), 1, copied(1))


def _circuit(gates: list[_Composite], random: Random) -> _Composite:
    circuit = random.choice(gates)
    for _ in range(_LAYERS):
        wires = circuit.diagram.outputs
        fitting = [g for g in gates if g.diagram.inputs <= wires <= _WIDTH + g.diagram.inputs - g.diagram.outputs]
        gate = random.choice(fitting)
        layer = [_WIRE] * (wires - gate.diagram.inputs)
        layer.insert(random.randint(0, len(layer)), gate)
        circuit = circuit.then(reduce(_Composite.above, layer))
    return circuit
