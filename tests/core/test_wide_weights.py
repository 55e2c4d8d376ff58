"""The weights of rules L, LA and LT at ranks that `deczx soundness` does not reach, up to the largest allowed."""

from random import Random

import pytest

from deczx_proofs.exact.limits import MAX_WIDTH
from tests.trusted.test_spectrum import check_every_rule, check_table


def points(rank):
    return [0, (1 << rank) - 1, 1 << rank - 1, *Random(rank).sample(range(1 << rank), 3)]


@pytest.mark.parametrize("rank", [8, 9, 10, 11])
def test_the_weights_reproduce_the_sum(rank):
    check_every_rule(rank, points(rank))


def test_the_weights_of_the_widest_table_reproduce_the_sum():
    rows = [1 << k | (k % 8 == 7) << MAX_WIDTH for k in range(MAX_WIDTH)]
    check_table(MAX_WIDTH, [*rows, 3 << MAX_WIDTH], points(MAX_WIDTH))
