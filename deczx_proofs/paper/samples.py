"""The instances on which general statements are checked. They are the same on every run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

from ..diagram.diagram import Diagram, Spider
from ..diagram.table import GREEN, RED
from ..exact.domain import PROB, WEIGHT, Comparison, Domain
from ..exact.expr import Expr, num, var
from ..kernel.claim import Claim
from ..scalable.binary import Matrix, rank
from ..scalable.support import stray_triple

_SIZE_OF_FAMILY = 15
_AFFINE = {GREEN: [1], RED: [0, 0, 1]}
_ANY: dict[str, Sequence[int | Fraction]] = {
    GREEN: [1, 1, 1, 1, 0, 2, Fraction(1, 3), Fraction(5, 2)],
    RED: [0, 0, 0, 1, Fraction(1, 2), Fraction(1, 3), Fraction(4, 5)],
}


def family(letter: str, size: int) -> list[Expr]:
    return [var(f"{letter}_{k + 1}") for k in range(size)]


def _named(kind: str, *letters: str) -> dict[str, str]:
    return {member.name: kind for letter in letters for member in family(letter, _SIZE_OF_FAMILY)}


def positive(*names: str) -> Domain:
    return Domain(dict.fromkeys(names, WEIGHT), tuple(Comparison(var(name), ">", num(0)) for name in names))


# p_i and q_i are probabilities, mu_i and nu_i are weights, and lambda_i and Lambda are strictly positive.
_POSITIVE = positive(*_named(WEIGHT, "lambda"), "Lambda")
SYMBOLS = Domain(
    {"p": PROB, **_named(PROB, "p", "q"), **_named(WEIGHT, "mu", "nu"), **_POSITIVE.kinds}, _POSITIVE.assumptions
)


def claim(name: str, lhs: Diagram, rhs: Diagram) -> Claim:
    """An equation of discard ZX. `mu` is a weight, `p` is a probability, and any other name is an angle."""
    names = (lhs.variables() | rhs.variables()) - {"pi"}
    domain = Domain({"mu": WEIGHT, "p": PROB}).around(names)
    return Claim(name, lhs, "=", rhs, domain, angles=tuple(names - domain.kinds.keys()))


def arities(most_legs: int) -> list[tuple[int, int]]:
    return [(n, m) for n, m in product(range(most_legs + 1), repeat=2) if n + m <= most_legs]


def matrices(rows: int, columns: int) -> Iterator[Matrix]:
    return product(product((0, 1), repeat=columns), repeat=rows)


def invertible(size: int) -> list[Matrix]:
    return [matrix for matrix in matrices(size, size) if rank(matrix) == size]


@cache
def affine_subspaces(wires: int) -> list[tuple[int, ...]]:
    """Found by trying every set of the right size, and so independently of any way to parametrise them."""
    sets = (points for k in range(wires + 1) for points in combinations(range(1 << wires), 1 << k))
    return [points for points in sets if stray_triple(points) is None]


def positive_numbers(random: Random, count: int) -> list[Fraction]:
    return [Fraction(random.randint(1, 12), random.randint(1, 4)) for _ in range(count)]


def random_vector(random: Random, support: Sequence[int], wires: int) -> list[Fraction]:
    values = dict(zip(support, positive_numbers(random, len(support)), strict=True))
    return [values.get(point, Fraction(0)) for point in range(1 << wires)]


def random_diagram(random: Random, inputs: int, outputs: int, affine: bool = False) -> Diagram:
    """Up to 8 spiders, with loops and parallel edges."""
    ports, parameters = inputs + outputs, _AFFINE if affine else _ANY
    colours = [(GREEN, RED)[k % 2] for k in range(random.randint(2, 8))]
    spiders = [Spider(colour, num(random.choice(parameters[colour]))) for colour in colours]
    inner = range(ports, ports + len(spiders))
    edges = [(port, random.choice(inner)) for port in range(ports)]
    edges += [(random.choice(inner[::2]), random.choice(inner[1::2])) for _ in inner]
    return Diagram.of(inputs, outputs, spiders, [*edges, (random.choice(inner), random.choice(inner))])
