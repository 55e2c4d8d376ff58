"""Angles are polynomials in pi and names, and a spider holds one modulo 2 pi."""

import pickle
from fractions import Fraction

import pytest

from deczx_proofs.exact import angles
from deczx_proofs.exact.angles import HALF_TURN, NO_ANGLE, angle_formula, as_angle, require_angle
from deczx_proofs.exact.errors import InputError, Location, TooLarge, Undefined
from deczx_proofs.exact.field import Field
from deczx_proofs.exact.sorts import ANGLES, as_held, spelled, written
from tests.trusted.support import angle, e, n


@pytest.mark.parametrize(
    ("given", "text"),
    [
        ("a - a", "0"),
        ("pi/2 + b + a", "a + b + pi/2"),
        ("-a + pi", "pi - a"),
        ("-2*b - a/3", "-a/3 - 2*b"),
        ("1 + z", "z + 1"),
        ("-a*2", "-2*a"),
        ("-a + b/2", "b/2 - a"),
        ("(a + b)^2", "a*a + 2*a*b + b*b"),
        ("pi*z*3/4", "3*z*pi/4"),
        ("z*a - a*z + a^0 + a^1", "a + 1"),
        ("a*4^(-1/2) - 1/2", "a/2 - 1/2"),
        ("a xor b", "a + b - 2*a*b"),
    ],
)
def test_an_angle_is_multiplied_out(given, text):
    found = angle(given)
    assert spelled(found) == str(written(found)) == text
    assert found == angle(text) == pickle.loads(pickle.dumps(found)) and hash(found) == hash(angle(text))
    assert found != angle(f"{text} + 1") and found != text


def test_angles_whose_hashes_collide_are_still_told_apart():
    assert hash(angle("-a")) == hash(angle("-2*a")) and angle("-a") != angle("-2*a")


def test_a_spider_holds_its_angle_modulo_a_full_turn():
    held = {"pi": "pi", "-pi": "pi", "2*pi": "0", "3*pi/2": "-pi/2", "-7*pi/2": "pi/2", "a + 5*pi": "a + pi", "7": "7"}
    assert {text: spelled(as_held(angle(text))) for text in held} == held
    assert (angle("0"), angle("pi")) == (NO_ANGLE, HALF_TURN)
    turns = [angle(text).half_turns for text in ("0", "3*pi/2", "1", "a + pi", "pi*pi")]
    assert turns == [0, Fraction(3, 2), None, None, None]


def test_names_take_their_values():
    numbers = Field.at({"p": Fraction(1, 3)}, {"a": e("pi/2")})
    assert ANGLES.evaluate(numbers, e("a + b + p*pi")) == angle("b + 5*pi/6")
    assert angle_formula(e("x - y + b*pi"))({"x": angle("pi"), "y": angle("a"), "b": n(1)}) == angle("-a")
    assert [as_angle(n(k)) for k in (0, 1, 2)] == [angle(k) for k in "012"]


@pytest.mark.parametrize("text", ["1/a", "a/0", "a/(1 + a)", "a^(1/2)", "a^(-1)", "a^101", "sqrt(2)"])
def test_what_is_no_polynomial_is_undefined(text):
    with pytest.raises(Undefined):
        angle(text)


@pytest.mark.parametrize("text", ["a/a", "sqrt(a)", "a^(-1)", "sqrt(2)", "a/0", "0^(-1)", "1/pi"])
def test_what_is_no_polynomial_as_written_is_refused(text):
    inner, outer = Location("x", 1, 1), Location("x", 2, 2)
    for built, place in [((e(text).at(inner) + 1).at(outer), inner), ((e(text) + 1).at(outer), outer)]:
        with pytest.raises(InputError, match="division by zero" if "0" in text else "cannot stand") as caught:
            require_angle(built)
        assert caught.value.where == place


def test_rational_coefficients_may_be_written_in_any_way():
    assert require_angle(e("a^0 + a^2/sqrt(4) + 2^(-1)*pi")) is None


@pytest.mark.parametrize(
    ("limit", "needed", "text"),
    [
        ("MAX_TERMS", 6, "(a + b)*(a + b + c)"),
        ("MAX_ANGLE_DEGREE", 3, "(1 + a*b)*c"),
        ("MAX_ANGLE_DEGREE", 3, "a^3"),
        ("MAX_BITS", 5, "(b - 4*a)*4"),
        ("MAX_BITS", 5, "a/4/4"),
    ],
)
def test_a_limit_is_met_and_not_passed(monkeypatch, limit, needed, text):
    monkeypatch.setattr(angles, limit, needed)
    angle(text)
    monkeypatch.setattr(angles, limit, needed - 1)
    with pytest.raises((TooLarge, Undefined)):
        angle(text)


def test_an_angle_is_not_divided_by_a_root():
    with pytest.raises(InputError, match="cannot stand in an angle"):
        require_angle(e("a/sqrt(2)"))
