import re
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest

from deczx_proofs import constructions, prove
from deczx_proofs.calculi import check
from deczx_proofs.diagram.generators import green, identity, red
from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.dzx import read_claims
from deczx_proofs.prover.decohered.decide import decide
from deczx_proofs.scalable import arrow, fourier, laws, register_spider
from deczx_proofs.scalable.binary import subset_matrix, subset_permutation
from deczx_proofs.scalable.registers import as_map, as_state, register_swap
from tests.random_diagrams import random_diagram
from tests.reference import matrix_of, same_matrix

CASES = Path(__file__).parents[1] / "cases"
A, B = [[1, 1], [0, 1], [1, 0]], [[1, 1, 0], [0, 1, 1]]
THIRD, HALF = Fraction(1, 3), Fraction(1, 2)
WEIGHTS = [2, 3, 5, 7, 11, 13, THIRD]


def test_the_known_register_claims_are_proved():
    claims = read_claims(CASES / "true" / "registers.dzx")
    assert [check(decide(claim).certificate).verdict for claim in claims] == ["proved"] * 8


def test_the_and_gate_is_refused_with_three_entries():
    with pytest.raises(InputError, match=r"dzx:2:\d+: .*00 -> 0, 01 -> 0 and 10 -> 0 .* 11 -> 0, is 0"):
        read_claims(CASES / "bad" / "registers-and-gate.dzx")


def test_legs_follow_one_another():
    copied = matrix_of(register_spider("green", 1, 2, [2, 3]))
    nonzero = {
        (row, column): copied[row][column] for row, column in product(range(16), range(4)) if copied[row][column]
    }
    assert nonzero == {(0b0000, 0b00): 1, (0b0101, 0b01): 3, (0b1010, 0b10): 2, (0b1111, 0b11): 6}


def test_an_arrow_takes_x_to_ax_and_its_mirror_image_is_the_scaled_transpose():
    images = [0b000, 0b110, 0b101, 0b011]
    assert matrix_of(arrow(A)) == [[int(y == moved) for moved in images] for y in range(8)]
    assert matrix_of(arrow(A, mirrored=True)) == [[2 * (y == moved) for y in range(8)] for moved in images]


def test_arrows_with_no_row_or_no_column():
    assert matrix_of(arrow([])) == [[1]]
    assert matrix_of(arrow([], 2)) == [[1, 1, 1, 1]]
    assert matrix_of(arrow([[], []])) == [[1], [0], [0], [0]]


def test_registers_swap_whole():
    assert matrix_of(red(0, 1, 1) @ red(0, 1) @ red(0, 1) >> register_swap(1, 2)) == [[int(k == 1)] for k in range(8)]


def test_the_subset_matrix_and_its_permutation():
    assert subset_matrix(2) == ((0, 1, 1), (1, 0, 1))
    # The matrix takes 01 to 10, 10 to 11, and 11 to 01.
    assert subset_permutation([[1, 1], [1, 0]]) == ((0, 0, 1), (1, 0, 0), (0, 1, 0))


@pytest.mark.parametrize("seed", range(10))
def test_duality_halves_the_entries_for_each_input_and_is_undone(seed):
    diagram = random_diagram(Random(seed), max_spiders=5)
    rows = matrix_of(diagram)
    wanted = [[entry / 2**diagram.inputs] for column in zip(*rows, strict=True) for entry in column]
    assert matrix_of(as_state(diagram)) == wanted
    assert matrix_of(as_map(as_state(diagram), diagram.inputs)) == rows


def test_rule_l_on_registers_gives_the_sums_over_the_hidden_bit():
    assert all(
        same_matrix(matrix_of(side), [[Fraction(k, 2) for k in (31, 11, 13, 17)]]) for side in fourier.L(2, [3, 5])
    )


def test_a_fourier_state_has_the_entries_of_the_formula():
    assert matrix_of(fourier.fourier_state([2, 3, 5], 7)) == [[7], [7 * 2 * 5], [7 * 3 * 5], [7 * 2 * 3]]


@pytest.mark.parametrize(
    ("law", "arguments"),
    [
        (laws.sF1, ([2, 0], [3, 5], 1, 2)),
        (laws.sF2, ([THIRD, 1], [HALF, THIRD], 2, 0)),
        (laws.sM, ([2, 0, THIRD],)),
        (laws.arrow_of_rows, (A[:1], A[1:])),
        (laws.arrow_of_columns, (A, A[::-1])),
        (laws.arrow_copy, (A,)),
        (laws.arrow_discard, (B,)),
        (laws.arrow_xor, (A,)),
        (laws.arrow_word, (A, [1, 1])),
        (laws.arrow_product, (A, B)),
        (laws.arrow_sum, (A, A[::-1])),
        (laws.arrow_injective, (A,)),
        (laws.arrow_surjective, (B,)),
        (laws.subset_induction, (0,)),
        (laws.subset_induction, (2,)),
        (fourier.L, (2, [])),
        (fourier.L, (2, [3])),
        (fourier.L, (THIRD, [2, 3, 5])),
        (fourier.fourier_of_bits, ([2, 3, 5], [THIRD, 1, 0])),
        (fourier.fourier_translated, (WEIGHTS, [1, 1, 0])),
        (fourier.fourier_conditioned, (WEIGHTS, 0)),
        (fourier.fourier_conditioned, (WEIGHTS, 1)),
        (fourier.fourier_marginal, (WEIGHTS,)),
        (fourier.fourier_marginal, (WEIGHTS[:3],)),
        (fourier.fourier_marginal, (WEIGHTS[:1],)),
        (fourier.fourier_permuted, (WEIGHTS, [[1, 1, 0], [0, 1, 1], [0, 0, 1]])),
        (fourier.subsets_permuted, ([[1, 1], [1, 0]],)),
        (fourier.subsets_permuted, ([[1, 1], [0, 1]],)),
    ],
)
def test_both_sides_of_a_law_have_one_matrix(law, arguments):
    assert same_matrix(*map(matrix_of, law(*arguments)))


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (arrow, ([[1, 0], [1]],), "row 2 .* length 1"),
        (arrow, ([[2]],), "matrix of bits"),
        (arrow, ([[0] * 10_001],), "limit"),
        (register_spider, ("green", 10**9, 0, [1, 1]), "limit"),
        (subset_matrix, (40,), "from 0 to 13"),
        (subset_permutation, ([[1, 1], [1, 1]],), "invertible"),
        (subset_permutation, (A,), "invertible"),
        (as_map, (identity(1), 1), "start from a state"),
        (as_map, (green(0, 1), 2), "start from a state"),
        (laws.sF1, ([1], [1, 2]), "length 1"),
        (laws.arrow_sum, (A, B), "one shape"),
        (laws.arrow_injective, (B,), "not injective"),
        (laws.arrow_surjective, (A,), "not surjective"),
        (laws.arrow_product, (A, A), "must have length 3"),
        (laws.arrow_of_rows, (A, B), "must have length 2"),
        (laws.subset_induction, (10**12,), "from 0 to 13"),
        (laws.arrow_word, (A, [1]), "length 2"),
        (fourier.fourier_state, ([1, 2],), "weights"),
        (fourier.fourier_marginal, ([],), "no wire"),
        (fourier.fourier_conditioned, ([2], 2), "0 or 1"),
        (fourier.fourier_permuted, ([2], [[1, 0], [0, 1]]), "length 1"),
    ],
)
def test_bad_arguments_are_refused(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("sF1", "23", "57"), "a vector is a list"),
        (("sM", 2), "a vector is a list"),
        (("arrow_word", [[1]], 1), "a vector is a list"),
        (("sF1", [2]), "are mu, nu, inputs, outputs"),
        ((["sM"],), "there is no law"),
    ],
)
def test_a_law_does_not_guess_what_its_arguments_mean(arguments, message):
    with pytest.raises(InputError, match=message):
        constructions.law(*arguments)


def test_the_examples_in_the_manual_hold_and_it_lists_every_law():
    page = (Path(__file__).parents[2] / "docs" / "guide" / "scalable.md").read_text(encoding="utf-8")
    first, second = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(first + second, {})
    assert all(f"`{name}`" in page for name in constructions._LAWS)
    assert prove(*constructions.law("L", "1/2", [3, 5]))
