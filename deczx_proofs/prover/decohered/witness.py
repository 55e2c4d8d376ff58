"""Finds entries at which two normal forms differ, without listing the entries."""

from __future__ import annotations

from ...exact.number import ONE, Number
from .normal_form import NormalForm


def differing_entries(left: NormalForm, right: NormalForm, up_to_scalar: bool) -> list[list[int]]:
    """The boundary bits of one entry that differs, or of two that are out of proportion. The forms must differ so."""
    if not left.same_support(right):
        # An affine space that holds a point and its neighbours along a basis holds the whole of their space.
        for form, other in ((left, right), (right, left)):
            for free_bits in () if form.is_zero else (0, *(1 << k for k in range(len(form.free)))):
                if not other.supports(form.bits(free_bits)):
                    return [form.bits(free_bits)]
    if not up_to_scalar and left.scalar != right.scalar:
        return [left.bits(0)]
    ratios = {mask: left.weights.get(mask, ONE) / right.weights.get(mask, ONE) for mask in left.weights | right.weights}
    return [left.bits(0)] * up_to_scalar + [left.bits(where_not_one(ratios, len(left.free)))]


def where_not_one(ratios: dict[int, Number], wires: int) -> int:
    """Fix one bit after another, so that the product of the gadgets never becomes 1 throughout."""
    chosen = 0
    for bit in (1 << k for k in range(wires)):
        fixed = _with_bit(ratios, bit, False)
        if not fixed:
            fixed = _with_bit(ratios, bit, True)
            chosen |= bit
        ratios = fixed
    return chosen


def _with_bit(ratios: dict[int, Number], bit: int, is_set: bool) -> dict[int, Number]:
    """The gadgets that differ from 1 once a bit is fixed. The key -1 holds the constant factor."""
    fixed: dict[int, Number] = {}
    for mask, ratio in ratios.items():
        if mask > 0 and mask & bit:
            mask ^= bit
            if is_set:
                fixed[-1] = fixed.get(-1, ONE) * ratio
                ratio = ONE / ratio
        if mask:
            fixed[mask] = fixed.get(mask, ONE) * ratio
    return {mask: ratio for mask, ratio in fixed.items() if not ratio.is_one}
