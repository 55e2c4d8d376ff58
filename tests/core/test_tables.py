"""Rule LT, against sums that are written out here."""

from fractions import Fraction
from math import prod
from random import Random

import pytest

from benchmarks import circuits, claims
from deczx_proofs.calculi import check
from deczx_proofs.exact.errors import TooLarge
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.expansion import audit
from deczx_proofs.kernel.tables import Table, summed
from tests.core.support import last_outcome, rules_of
from tests.core.test_forgeries import certificate, rejection
from tests.reference import value_of


def parity(mask):
    return mask.bit_count() % 2


@pytest.mark.parametrize("seed", range(30))
def test_a_sum_over_tables_is_the_sum_over_all_bits(seed):
    random = Random(seed)
    wires, hidden = random.randint(0, 3), random.randint(0, 7)
    reads = [[random.getrandbits(wires + hidden) for _ in range(random.randint(0, 2))] for _ in range(8)]
    tables = [Table(own, [random.randint(1, 9) for _ in range(1 << len(own))]) for own in reads]

    def at(bits):
        return prod(t.values[sum(parity(v & bits) << j for j, v in enumerate(t.reads))] for t in tables)

    expected = [sum(at(z << wires | y) for z in range(1 << hidden)) for y in range(1 << wires)]
    assert summed(tables, range(wires, wires + hidden), [1 << k for k in range(wires)], 1) == expected


def test_a_table_is_refused_before_it_is_made():
    star = [Table([1 | 1 << k], [1, 2]) for k in range(1, 18)]
    with pytest.raises(TooLarge, match="rank 16"):
        summed(star, range(18), [], 1)
    with pytest.raises(TooLarge, match="bits"):
        summed(star[:4], range(5), [], 1, room=8)
    assert summed(star[:3], range(4), [], 1, room=8) == [2 * 3**3]


@pytest.mark.parametrize(("wires", "layers"), [(4, 60), (7, 16)])
def test_a_wide_strip_is_one_step_of_lt(wires, layers):
    text = claims.strip(wires, layers)
    outcome = last_outcome(text)
    assert outcome.verdict == "proved" and rules_of(outcome).count("LT") == 1
    wrong = last_outcome(text.replace("= scalar(", "= scalar(2*"))
    assert Fraction(wrong.counterexample["left"]) == circuits.strip_value(wires, circuits.strip(wires, layers))


@pytest.mark.parametrize("flip", ["0", "p", "sqrt(2)/3"])
def test_a_block_with_open_wires_has_the_entries_of_the_circuit(flip):
    """The first wire stays open. The vector of probabilities is pushed through here in floats."""
    layers = circuits.strip(6, 16)
    *rows, _, _ = claims.strip(6, 16).strip().split("\n")
    side = "\n".join(rows).replace("red(1, 1, ", f"red(1, 1, {flip} xor ", 1) + " ; id" + " * green(1, 0)" * 5
    found = last_outcome(f"prob p {side} = red(0, 1, 1)", normal_form=True)
    extra = float(value_of(read_expr(flip), {"p": Fraction(found.counterexample["at"].get("p", 0))}))
    layers[0].flips[0] += extra - 2 * extra * layers[0].flips[0]
    layers.append(circuits.Layer([0] * 6, [0, 1, 1, 1, 1, 1], []))
    assert "LT" in rules_of(found) and found.counterexample["outputs"] == "0"
    assert float(value_of(read_expr(found.counterexample["left"]))) == pytest.approx(circuits.strip_value(6, layers))


def test_lt_expands_into_axioms_unless_it_is_wide():
    narrow, wide = (audit(check(certificate(claims.strip(*size)))) for size in ((4, 40), (8, 18)))
    assert narrow.axiom_steps > 100_000 and not any(text.startswith("LT") for text in narrow.kept_whole)
    assert len(wide.kept_whole) == 1 and wide.kept_whole[0].startswith("LT at step")


@pytest.mark.parametrize("change", ["row", "order", "certain"])
def test_a_forged_block_is_rejected(change):
    forged = certificate(claims.strip(6, 16))
    (step,) = (step for step in forged["steps"] if step["rule"] == "LT")
    if change == "row":
        step["match"]["rows"][5].pop()
    elif change == "order":
        step["match"]["spiders"]["hidden"].reverse()
    else:
        step["parameters"]["p"][0] = "1"
    assert "LT does not apply" in rejection(forged).reason


def test_the_width_can_still_be_limited():
    assert "width 8" in last_outcome(claims.strip(8, 18), max_width=7).reason


def test_discarded_outputs_cost_no_width():
    flips = " * ".join(f"red(1, 1, 1/{k})" for k in range(3, 23))
    layers = (f"{flips} ; id({d % 2}) * {' * '.join(['cnot'] * 9)} * id({2 - d % 2})" for d in range(24))
    discards = " * ".join(["green(1, 0)"] * 20)
    text = f"{claims.CNOT} prove x: {' ; '.join(layers)} ; {discards} = {discards}"
    assert last_outcome(text).verdict == "proved"
