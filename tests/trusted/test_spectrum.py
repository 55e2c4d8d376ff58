"""The weights of rules L, LA and LT, against the sums that they replace. Those are written out here."""

from fractions import Fraction
from math import log, prod
from random import Random

import pytest

from deczx_proofs.calculi.decohered import LA, LT, L
from deczx_proofs.exact import walsh
from deczx_proofs.exact.errors import TooLarge
from deczx_proofs.kernel import spectrum, tables
from deczx_proofs.kernel.forms import SUBSETS, Spectrum
from deczx_proofs.kernel.tables import Table, summed
from tests.trusted.support import e, n


def odd(mask):
    return mask.bit_count() % 2


def logarithm(number):
    """Read off its bases, so that no arithmetic of the product's is used."""

    def of_base(base):
        if not isinstance(base.value, dict):
            return log(int(base.value))
        return log(sum(int(c) * prod(int(b.value) ** float(x) for b, x in roots) for roots, c in base.value.items()))

    assert number.sign == 1
    return sum(of_base(base) * exponent for base, exponent in number.powers.items()) / number.denominator


def assert_reproduces(f, found, points):
    """s times the weights of the gadgets that read an odd parity of y is f(y)."""
    gadgets = list(zip(found.masks[SUBSETS], map(logarithm, found.values["nu"]), strict=True))
    assert len(gadgets) == found.sizes["x"]
    for y in points:
        total = logarithm(found.values["s"]) + sum(weight for x, weight in gadgets if odd(x & y))
        assert total == pytest.approx(log(f(y)), abs=1e-9), y


def check_summing_out(rule, wires, rows, points):
    mu = [(2, 3, Fraction(1, 2))[k % 3] for k in range(len(rows))]
    sizes, values = {"n": wires, "m": len(rows)}, {"lambda": n(5), "mu": list(map(n, mu))}

    def f(y):
        return sum(5**z * prod(m for m, row in zip(mu, rows, strict=True) if odd(row & y) != z) for z in (0, 1))

    assert_reproduces(f, spectrum.evaluate(rule.spectrum, rows * (rule is LA), sizes, values), points)


def check_table(wires, rows, points, last="1/7", size=Fraction(1, 7)):
    flips = [(Fraction(1, 3), Fraction(3, 4))[k % 2] for k in range(len(rows) - 1)]
    values = {"lambda": [n(2), n("3/5")], "p": [*map(n, flips), n(last)]}

    def f(y):
        reds = list(zip([*flips, size], rows, strict=True))
        terms = (prod(2 * (p if odd(row & (z << wires | y)) else 1 - p) for p, row in reds) for z in range(4))
        return sum(weight * term for weight, term in zip((1, 2, 0.6, 1.2), terms, strict=True)) / 4

    assert_reproduces(f, spectrum.evaluate(LT.spectrum, rows, {"n": wires, "m": len(rows), "h": 2}, values), points)


def check_every_rule(rank, points):
    check_summing_out(L, rank, [1 << k for k in range(rank)], points)
    check_summing_out(LA, rank + 1, [3 << k for k in range(rank)] + [0, 3 * (rank > 0)], points)
    check_table(rank, [(2 << k) - 1 | (1 + k % 3) << rank for k in range(rank)] + [3 << rank], points)


@pytest.mark.parametrize("rank", range(4))
def test_the_weights_reproduce_the_sum(rank):
    check_every_rule(rank, range(1 << rank))


def test_the_weights_reproduce_the_sum_past_the_ranks_that_soundness_checks():
    check_every_rule(7, [0, 1, 64, 65, 90, 127])


def test_a_table_may_hold_roots():
    check_table(2, [0b0101, 0b1110, 0b1011], range(4), "sqrt(1/2)", 0.5**0.5)


def test_a_sum_over_tables_is_the_sum_over_all_bits():
    for random in map(Random, range(12)):
        wires, hidden = random.randint(0, 3), random.randint(0, 4)
        reads = [[random.getrandbits(wires + hidden) for _ in range(random.randint(0, 3))] for _ in range(5)]
        given = [Table(own, [random.randint(1, 9) for _ in range(1 << len(own))]) for own in reads]
        terms = [
            prod(t.values[sum(odd(v & bits) << j for j, v in enumerate(t.reads))] for t in given)
            for bits in range(1 << wires + hidden)
        ]
        expected = [sum(terms[y :: 1 << wires]) for y in range(1 << wires)]
        assert summed(given, range(wires, wires + hidden), [1 << k for k in range(wires)], 1) == expected


def test_a_table_must_read_the_basis():
    with pytest.raises(ValueError, match="outside the span"):
        summed([Table([2], [1, 2])], range(2, 2), [1], 1)


def test_the_exponent_is_rational_and_only_positive_numbers_are_transformed():
    for exponent in ("0*N", "sqrt(N)"):
        with pytest.raises(ValueError, match="non-zero rational"):
            spectrum.weights(Spectrum("n", "n", (), e(exponent)), [n(1), n(2)])
    for value in (0, -1):
        with pytest.raises(ValueError, match="only positive"):
            walsh.transform([n(1), n(value)], Fraction(1))


def test_the_transform_takes_roots_of_different_indices():
    found = walsh.transform([n("sqrt(2)"), n("3^(1/3)")], Fraction(3, 2))
    assert list(map(logarithm, found)) == pytest.approx([0.75 * log(2) + sign * 0.5 * log(3) for sign in (1, -1)])


STAR = [Table([1 | 1 << k], [1, 2]) for k in range(1, 4)]


@pytest.mark.parametrize(
    ("module", "limit", "needed", "work"),
    [
        (spectrum, "MAX_WIDTH", 3, lambda: spectrum.row_space([1, 2, 3, 4])),
        (tables, "MAX_WIDTH", 3, lambda: summed(STAR, range(4), [], 1)),
        (walsh, "MAX_TABLE", 6, lambda: walsh.transform([n(6), n(5)], Fraction(1))),
        # The odds 1/2, 1/6, 2 and 3/5 give sums of 2, 3, 2 and 4 bits, and one table has 2 entries.
        (spectrum, "MAX_BITS", 11, lambda: check_table(0, [1, 3], [0])),
        (spectrum, "MAX_TABLE_BITS", 24, lambda: check_table(0, [1, 3], [0])),
    ],
)
def test_a_limit_is_met_and_not_passed(monkeypatch, module, limit, needed, work):
    monkeypatch.setattr(module, limit, needed)
    work()
    monkeypatch.setattr(module, limit, needed - 1)
    with pytest.raises(TooLarge):
        work()


def test_an_empty_product_is_one():
    assert summed([], range(1, 1), [1], 1) == [1, 1]
