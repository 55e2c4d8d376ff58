"""`str(d)` is `.dzx` text in every calculus."""

from random import Random

import pytest

from deczx_proofs import angle, parse, prob

GATES = [
    "zspider(1, 1, a) * hadamard",
    "xspider(2, 2, pi/2)",
    "swap",
    "(cap ; cup)",
    "(discard ; zspider(0, 1)) * id",
    "embed(red(1, 1, p)) * id",
    "embed(green(2, 2, 3))",
    "embed(swap)",
    "embed(green(0, 0, 2)) * id(2)",
]
CLASSICAL = ["red(1, 1, p) * id", "swap", "(cap ; cup)", "decohere(id * hadamard)"]


def assert_reads_back(text):
    angle("a"), prob("p")
    original = parse(text)
    back = parse(str(original))
    assert (back.matrix() - original.matrix()).expand().is_zero_matrix, text
    assert repr(back).split(",")[:2] == repr(original).split(",")[:2]  # the wires and the calculus


@pytest.mark.parametrize(
    "text", ["zspider(1, 2, a + pi/4) ; hadamard * discard", "scalar(3) * xspider(0, 0, pi)", "decohere(hadamard)"]
)
def test_a_diagram_of_discard_zx_reads_back_as_written(text):
    angle("a")
    assert parse(str(parse(text))) == parse(text)


@pytest.mark.parametrize("text", ["embed(empty)", "embed(cup ; cap)", "embed(id)", "decohere(id)", "decohere(cup)"])
def test_wires_and_scalars_keep_their_calculus(text):
    assert_reads_back(text)


def test_embedded_and_measured_diagrams_read_back_with_their_matrix():
    random = Random(8)
    for _ in range(12):
        quantum = " ; ".join(["id * hadamard", *random.choices(GATES, k=3)])
        assert_reads_back(quantum)
        assert_reads_back(f"{random.choice(CLASSICAL)} ; decohere({quantum}) ; {random.choice(CLASSICAL)}")
