import pytest

from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.kernel.claim import Claim

from ..interface.command import deczx, write
from ..reference import matrix_of
from .support import claim_of, decided, proved_and_checked

NEW_WORDS = ["size", "bit", "binary", "fill", "prod", "sum", "rank", "transpose", "mirror", "instances"]
# `@` stands for the name. It is at the start of a line, at its end, and before each keyword.
STORED = [
    "prob @\nprove x: red(1, 1, @) = red(1, 1,\n@\n)",
    "prob p,\n@\nweight mu\nassume\n@ < 1, p <\n@\nprove x: red(1, 1, @) = red(1, 1, p)",
    "prob p\nlet @ = 1/3\nlet q =\n@\nlet r =\n@\nxor p\nprove x: red(1, 1, q) = red(1, 1, r)",
    "let @ = 3\nprove x: green(@, 1) = red(\n@, 1)",
    "let @ = red(1, 1)\nprove x:\n@ ;\n@ =\n@\nby F2\nprove y: id =\n@",
    "prove x: graph {\nin @\nout b\ng = green\n@ -- g -- b\n} = graph {\nin a\nout b\n@ = red\na -- @\n@ -- b\n}",
    "prove @: id = id\nprove x: id = id by lemma @\nprove y: id = id by lemma\n@\nprob p",
]


@pytest.mark.parametrize("text", STORED)
def test_the_words_of_families_are_still_names(text):
    def read(name):
        claims = parse_claims(text.replace("@", name), "stored.dzx")
        assert all(type(claim) is Claim for claim in claims)
        points = [{own: 0.25 if own == name else 0.125 for own in claim.domain.kinds} for claim in claims]
        return [
            (matrix_of(claim.lhs, point), matrix_of(claim.rhs, point), len(claim.domain.assumptions), len(claim.cites))
            for claim, point in zip(claims, points, strict=True)
        ]

    assert [word for word in NEW_WORDS if read(word) != read("plain")] == []


def test_a_word_can_declare_and_be_a_name_in_one_file(tmp_path):
    text = "size size\nbit bit\nprove x: red(0, 1, bit) ; green(1, size) = red(0, 1, bit)^size"
    assert proved_and_checked(tmp_path, text).results["x"]["scope"] == "all sizes"


def test_a_later_let_does_not_capture_the_angle_pi(tmp_path):
    text = "size n\nlet z = zspider(1, 1, pi)\nlet pi = sum(fill(n, 0))\nprove one: z = id\nprove all: z^n = id(n)"
    assert proved_and_checked(tmp_path, text).verdicts == {"one": "refuted", "all": "refuted"}


FACTORS = {
    "green(1, n + 1) ; green(n + 1, 1) = id": "2^n",
    # Each is in proportion where it first fails. Copies of a coin are not independent, and the other is 0 at n = 9.
    "scalar(2) * red(0, 1, p) ; green(1, n) = red(0, 1, p)^n": None,
    "scalar((n - 9)^2) * green(1, n) = green(1, n)": None,
}


@pytest.mark.parametrize("equation", FACTORS)
def test_a_refutation_gives_only_a_factor_that_holds_at_every_size(equation):
    outcome = decided(claim_of(equation))
    assert (outcome.verdict, outcome.factor) == ("refuted", FACTORS[equation])


CONTROLLED_Z = "graph { in i[n]; out o[n]; g[n] = zspider; h = hbox; i -- g -- o; g -- h }"
AMONG_QUBITS = {
    "hbox(0, n, mu) * hbox(0, n, nu) ; zspider(2, 1, fill(n, 0)) ~ hbox(0, n, mu*nu)": "proved",
    "hbox(0, n, mu) * hbox(0, n, nu) ; zspider(2, 1, fill(n, 0)) ~ hbox(0, n, mu*mu)": "refuted",
    f"{CONTROLLED_Z} ; {CONTROLLED_Z} ~ id(n)": "proved",
    "zspider(0, n) ; zspider(1, 1, pi/2^m)^n = zspider(0, n, n*pi/2^m)": "proved",
}


@pytest.mark.parametrize("equation", AMONG_QUBITS)
def test_boxes_with_any_number_of_legs_and_small_angles(equation):
    assert decided(claim_of(equation)).verdict == AMONG_QUBITS[equation]


FAULTS = {
    "green(1, n) = green(1, m)": "m = 0, n = 1",
    "green(1, n*n) ; green(n, 1) = id": "n = 2",
    "green(1, 5 - n) = red(1, 5 - n)": "n = 6",
    "green(1, n/2) = id": "whole coefficients",
    "green(1, p) = id": "made of sizes",
    "green(1, 1, 1/n) = id": "n = 0",
    "green(1, 1, 1/(n - 7)^2) = id": "n = 7",
    "green(1, 1, 100 - n) = id": "n = 101",
    "red(1, 1, sum(r)) = id": "n = 2",
    "red(1, 1, a + b) = id": "a = 1, b = 1",
    "red(1, 1, w) = id(n)": "n = 1",
    "scalar((1 + mu)^n - (2*mu)^n) = empty": "n = 1",
    "scalar(prod(1 + w) - prod(2*w)) = empty": "n = 1",
    "scalar(1/(p^n + q^n)) = empty": "n = 1",
    "scalar(1/(prod(r) + prod(1 - r))) = empty": "n = 2",
    "green(1, 1, (1 + r)^n - prod(1 + r)) = id(n)": "n = 2",
    "scalar(prod(w^r)) = empty": "one of bits",
    "scalar(w) = empty": "is a vector",
    "green(1, n) ; hadamard^n = green(1, n)": "embed",
}


@pytest.mark.parametrize("equation", FAULTS)
def test_a_fault_is_found_at_the_size_where_it_shows(equation):
    with pytest.raises(InputError) as caught:
        claim_of(equation)
    assert FAULTS[equation] in caught.value.message


def test_a_failure_just_past_the_numbers_in_a_claim_is_found():
    roots = "*".join(f"(n - {k})" for k in range(11))
    assert decided(claim_of(f"scalar(1 + ({roots})^2) = empty")).counterexample["at"] == {"n": "11"}


def test_checked_passes_only_when_the_author_accepts_it(tmp_path):
    tree = "size n, m\nprove tree: green(1, n) ; green(1, m)^n = green(1, n*m)"
    plain, accepted = write(tmp_path / "plain.dzx", tree), write(tmp_path / "accepted.dzx", f"{tree} by instances")
    runs = [
        deczx("prove", *how, "--out", tmp_path, "--json") for how in ([plain], [plain, "--accept-checked"], [accepted])
    ]
    assert [(run.verdicts["tree"], run.status) for run in runs] == [("checked", 3), ("checked", 0), ("checked", 0)]
    assert runs[0].results["tree"]["scope"].startswith("m + n <= ") and not list(tmp_path.rglob("*.json"))
    checks = [deczx("check", tmp_path, "--against", path, "--json") for path in (plain, accepted)]
    assert [(run.verdicts["tree"], run.status) for run in checks] == [("missing", 1), ("unchecked", 0)]


@pytest.mark.parametrize("edit", [("n + 1", "n + 2"), ("bit a", "prob a"), ("assume n < 9\n", ""), ("= red", "~ red")])
def test_a_certificate_is_stale_once_its_family_changes(edit, tmp_path):
    text = "size n\nbit a\nassume n < 9\nprove x: red(0, 1, a) ; green(1, n + 1) = red(0, 1, a)^(n + 1)"
    assert proved_and_checked(tmp_path, text).status == 0
    run = deczx("check", tmp_path / "out", "--against", write(tmp_path / "claims.dzx", text.replace(*edit)), "--json")
    assert (run.verdicts, run.status) == ({"x": "stale"}, 1)
