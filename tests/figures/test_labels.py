from fractions import Fraction

import pytest

from deczx_proofs.exact.errors import InputError, Location
from deczx_proofs.formats.tikz.labels import read_number

from ..reference import close, value_of
from .drawn import POINT, declared

WHERE = Location("figure.tikz", 1, 1)
VALUES = POINT | {"mu_1": 23, "mu_12": 29, "p_in": Fraction(1, 31), "p_prime": Fraction(1, 37), "odds": 41, "a_b": 43}


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        (r"$\frac12\oplus p$", "1/2 xor p"),
        (r"$\frac\mu{1+\mu}$", "mu/(1 + mu)"),
        (r"$\tfrac{2}{3}\mu^2$", "2/3 * mu^2"),
        (r"$2pq$", "2*p*q"),
        (r"$p(1-q)$", "p*(1 - q)"),
        (r"$\left(1-p\right)\left[1-q\right]$", "(1 - p)*(1 - q)"),
        (r"$p+q-2p\cdot q$", "p + q - 2*p*q"),
        (r"$1-p\oplus q$", "(1 - p) xor q"),
        (r"$-p^2+1$", "1 - p^2"),
        (r"$2\sqrt2$", "2*sqrt(2)"),
        (r"$\sqrt[3]{\mu\nu}$", "(mu*nu)^(1/3)"),
        (r"$\mu^{-\frac{1}{2}}\times\nu^{3/2}$", "mu^(-1/2) * nu^(3/2)"),
        (r"$\mu^2\nu$", "mu^2*nu"),
        (r"$\mu\nu/2$", "mu*nu/2"),
        (r"$\frac123$", None),
        (r"${1\over 1+\mu}$", "1/(1 + mu)"),
        (r"$2{1+p}$", None),
        (r"${1+p}^2$", "1 + p^2"),
        (r"\tiny $\color{red}\!0.25\,$", "1/4"),
        (r"\(1\,000\)", "1000"),
        ("0.1", "1/10"),
        ("½μ", "mu/2"),
        (r"$\mu_1\mu_{12}$", "23*29"),
        (r"$\mu^2_1$", "23^2"),
        ("μ₁", "23"),
        (r"$p_{\mathit{in}}p'$", "1/31/37"),
        (r"$\mathit{a\_b}\,odds$", "43*41"),
        (r"$\mu_12$", None),
        (r"$2^10$", None),
        (r"$1/2p$", None),
        ("1e-3", None),
        (r"$1\frac12$", None),
        (r"$2\quad 3$", None),
        (r"$0{,}5$", None),
        (r"$\mu(p)$", None),
        (r"$p^q$", None),
        (r"$p^2^3$", None),
        (r"$\bar p$", None),
        (r"$|p|$", None),
        (r"$p_{i+1}$", None),
        (r"$1 \pm$", None),
        (r"$(1-p$", None),
        (r"$\frac{1}$", None),
        (r"$1.2.3$", None),
        (r"$\sqrt[0]{2}$", None),
        (r"$p, q$", None),
    ],
)
def test_label(label, expected):
    if expected is None:
        with pytest.raises(InputError):
            read_number(label, WHERE, VALUES)
    else:
        assert close(value_of(read_number(label, WHERE, VALUES), VALUES), value_of(declared().number(expected), VALUES))


def test_a_word_that_is_also_a_product_is_refused():
    with pytest.raises(InputError, match="one name or a product"):
        read_number("$pq$", WHERE, {"p", "q", "pq"})


def test_long_sums_and_long_numbers_are_ordinary():
    assert value_of(read_number("+".join(["1"] * 5000), WHERE)) == 5000
    assert value_of(read_number("1" + "0" * 5000, WHERE)) == 10**5000
