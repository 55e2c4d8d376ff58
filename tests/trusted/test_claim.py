"""What counts as a claim, and as one that means something."""

import pytest

from deczx_proofs.diagram.bridges import decohere
from deczx_proofs.diagram.table import Calculus
from deczx_proofs.exact.errors import InputError, Location
from deczx_proofs.kernel.claim import Claim, require_meaningful
from deczx_proofs.kernel.lemma import lemma_rule
from tests.reference import matrix_of
from tests.trusted.support import domain, drawn, e, quantum

HERE = Location("x.dzx", 1, 2)


def state(spider, build=quantum):
    return build(0, 1, spider, "0-1")


def test_the_sides_have_one_type_and_one_calculus():
    for other, reason in [
        (drawn(1, 0, "red", "0-1"), "0 -> 1 and the right side is 1 -> 0"),
        (state("zspider"), "mixes"),
    ]:
        with pytest.raises(InputError, match=reason) as caught:
            Claim("x", state("red", drawn), "=", other, where=HERE)
        assert caught.value.where == HERE
    claim = Claim(
        "x", drawn(1, 1, "", "0-1"), "=", quantum(1, 1, "hadamard", "0-2-1"), angles=("b", "a", "c", "d", "b")
    )
    assert (claim.lhs.calculus, claim.calculus, claim.angles) == (Calculus.DISCARD, Calculus.DISCARD, tuple("abcd"))
    assert not claim.is_classical and not claim.is_decohered


def test_what_a_claim_mentions():
    sides = quantum(0, 0, "zspider a + pi, red p"), "=", quantum(0, 0, "xspider b, green mu")
    claim = Claim("x", *sides, domain("p"), angles=("a",))
    assert claim.expressions() == list(map(e, ["a + pi", "p", "b", "mu"])) and claim.magnitudes() == [e("p"), e("mu")]
    assert claim.variables() == {"a", "b", "p", "mu"} and claim.describe_domain() == ["0 <= p <= 1", "a is any angle"]
    for shadowing in (Claim("x", *sides, domain("pi")), Claim("x", *sides, angles=("pi",))):
        assert "pi" in shadowing.variables()
        with pytest.raises(InputError, match="pi is the constant"):
            lemma_rule(shadowing)
    assert lemma_rule(Claim("x", state("red pi", drawn), "=", state("red pi", drawn), domain("pi"))).parameters


def test_a_measured_claim_is_rewritten_among_qubits():
    claim = Claim("x", decohere(state("zspider")), "=", state("red", drawn)).for_rewriting()
    colours = [[colour for colour, _ in side.wiring.spiders] for side in (claim.lhs, claim.rhs)]
    assert (claim.calculus, colours) == (Calculus.DISCARD, [["zspider", "decoherence"], ["red"]])


def test_a_context_may_pass_wires_below_the_sides():
    claim = Claim("x", drawn(1, 0, "red 1", "0-1"), "=", drawn(1, 0, "red", "0-1"))
    inside = claim.within(drawn(0, 2, "green 3", "0-2-1"), drawn(1, 1, "green 5", "0-2-1"))
    assert (matrix_of(inside.lhs), matrix_of(inside.rhs)) == ([[0], [15]], [[1], [0]])
    with pytest.raises(InputError, match="feed every input"):
        claim.within(drawn(0, 0), drawn(0, 0))


@pytest.mark.parametrize(
    ("spider", "where", "reason"),
    [
        ("zspider b", domain(), "b is not declared. Add `angle b`"),
        ("zspider d + c + e + f + g", domain(), "c is not declared"),
        ("zspider 1/a", domain(), "cannot stand in an angle"),
        ("zspider", domain("a"), "a is declared both as an angle and as a prob"),
        ("zspider", domain("p", "p < a"), "an assumption cannot mention a"),
        ("zspider", domain("p", "p < pi"), "an assumption cannot mention pi"),
        ("zspider", domain("", "1/0 < 1"), "divides by zero"),
        ("green a", domain(), "a can only stand in the angle"),
        ("green pi", domain(), "pi can only stand in the angle"),
        ("red 2", domain(), "needs a probability"),
    ],
)
def test_a_claim_that_means_nothing_is_refused(spider, where, reason):
    for lhs, rhs in [(spider, "zspider"), ("zspider", spider)]:
        with pytest.raises(InputError, match=reason):
            require_meaningful(Claim("x", state(lhs), "=", state(rhs), where, angles=("a",)))


def test_an_angle_may_mention_a_parameter_and_a_parameter_may_be_called_pi():
    require_meaningful(Claim("x", state("zspider a + p*pi"), "=", state("red p"), domain("p"), angles=("a",)))
    require_meaningful(Claim("x", state("red pi"), "=", state("red pi"), domain("pi")))
    with pytest.raises(InputError, match="pi is not declared"):
        require_meaningful(Claim("x", state("red pi", drawn), "=", state("red", drawn)))


def test_a_message_names_the_first_of_several_culprits_whatever_their_hashes():
    names = "abcdefghijklmnoqrstuvwxyz"
    every = " + ".join(names)
    for spider, where in [
        ("zspider", domain(" ".join(names))),
        ("zspider", domain("", f"{every} < 1")),
        (f"green {every}", domain()),
    ]:
        with pytest.raises(InputError, match="^a |mention a:"):
            require_meaningful(Claim("x", state(spider), "=", state(spider), where, angles=tuple(names)))
