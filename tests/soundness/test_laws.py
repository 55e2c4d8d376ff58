"""The laws of arrows are proved from their summands alone, so each change to one must show there."""

from dataclasses import replace

import pytest

from deczx_proofs.calculi.scalable import COPY, INJECTION, LAWS, SOURCES, SUM, TARGETS, half
from deczx_proofs.kernel.law import INJECTIVE, SURJECTIVE, VANISHING, Arrow, Law, Register
from deczx_proofs.soundness import laws
from deczx_proofs.soundness.prove import prove_law


@pytest.fixture(autouse=True)
def proof_only(monkeypatch):
    monkeypatch.setattr(laws, "samples", lambda _: ())


def changes(law):
    for side in ("lhs", "rhs"):
        own = getattr(law, side)
        for width in law.widths:
            yield replace(law, **{side: own._replace(doublings=(*own.doublings, (1, width)))})
        for k in range(len(own.arrows)):
            yield replace(law, **{side: own._replace(arrows=own.arrows[:k] + own.arrows[k + 1 :])})
    for name, needed in law.conditions.items():
        yield replace(law, conditions={})
        yield from (replace(law, conditions={name: each}) for each in {INJECTIVE, SURJECTIVE, VANISHING} - {needed})


@pytest.mark.parametrize("name", LAWS)
def test_a_law_is_proved_and_each_change_to_it_is_refuted(name):
    assert prove_law(LAWS[name]).verdict == "proved"
    changed = [law for law in changes(LAWS[name]) if law.lhs != law.rhs]
    assert {prove_law(law).verdict for law in changed} == {"refuted"}
    assert LAWS[name].digest not in {law.digest for law in changed}


def test_the_failure_names_the_matrix():
    assert "m = 0, n = 1, A = []" in prove_law(replace(INJECTION, conditions={})).reason


def between(product, matrices, other, width="a"):
    ends = SOURCES, TARGETS._replace(width=width)
    sides = (half(*ends, Arrow("sources", each, "targets")) for each in (product, other))
    return Law("x", "", matrices, *sides)


OUTSIDE = {
    "matrices that commute at one entry": between("MN", {"M": ("a", "a"), "N": ("a", "a")}, "NM"),
    "a matrix that is idempotent at one entry": between("MM", {"M": ("a", "a")}, "M"),
    "a cycle of two": between("NMNM", {"M": ("n", "a"), "N": ("a", "n")}, "NM"),
    "two matrices side by side": between("M", {"M": ("b", "a"), "N": ("b", "a")}, "M", "b"),
    "a product that does not fit": between("MN", {"M": ("n", "a"), "N": ("b", "n")}, "NM", "b"),
    "an open register that vanishes": Law("x", "", {}, half(SOURCES), half()),
    "an arrow from a red": Law("x", "", {}, *[half(COPY, SUM, Arrow("sum", "", "copy"))] * 2),
    "one name for two registers": Law("x", "", {}, half(COPY), half(Register("copy", "green", "m"))),
    "a stray number": Law("x", "", {}, *[half(COPY, doublings=((1, "k"),))] * 2),
}


@pytest.mark.parametrize("name", OUTSIDE)
def test_a_law_that_the_argument_does_not_cover_is_not_proved(name):
    assert prove_law(OUTSIDE[name]).verdict == "undecided"
