"""What the letters and the bare numbers in a phase stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ...exact.expr import Expr, brief, var
from ..scope import PI, Scope
from ..scope.conventions import Convention, Conventions, Doubt
from .labels import LOWER_SIGN
from .meanings import PHASED
from .sketch import Item, Sketch

BIT = "bit"

_SUMS = ("+", "-", "neg")
_MAX_SIZE = 200  # a larger label is taken as one term
_LATIN = re.compile(r"[A-Za-z](?:_\w+)?")  # Greek letters are angles, and these may also be bits


def in_radians(sketches: Sequence[Sketch], scope: Scope, infer: bool, notes: list[str]) -> list[Sketch]:
    """As PyZX prints phases, a bit k stands for kπ, and 1/2 for π/2. With `infer`, the bits end up declared."""
    kinds = {name: kind for inner in dict.fromkeys(s.scope for s in sketches) for name, kind in inner.kinds.items()}
    kinds |= scope.kinds
    labels = [item.value for sketch in sketches for item in sketch.items + sketch.scalars if item.value]
    if infer and LOWER_SIGN not in kinds and any(LOWER_SIGN in label.variables() for label in labels):
        scope.declare(LOWER_SIGN, BIT)
        notes.append(f"± and ∓ are read together: the upper signs where `{LOWER_SIGN}` is 0, and else the lower")
    for name in _bits(sketches, kinds, notes) if infer else ():
        scope.declare(name, BIT)
        kinds[name] = BIT
        notes.append(f"`{name}` is not declared, and is read as a bit: 0 or 1")
    return [
        replace(sketch, items=[_item(item, kinds, sketch.conventions, notes) for item in sketch.items])
        for sketch in sketches
    ]


def _operands(phase: Expr, ops: Sequence[str]) -> list[Expr]:
    if phase.op in ops and phase.size < _MAX_SIZE:
        return [each for operand in phase.args for each in _operands(operand, ops)]
    return [phase]


_terms, _factors = partial(_operands, ops=_SUMS), partial(_operands, ops=("*",))


def _bits(sketches: Sequence[Sketch], kinds: Mapping[str, str], notes: list[str]) -> Iterator[str]:
    """A letter that is only ever in odd multiples of π, or in a sign (-1)^a, is a bit. Any other may be one."""
    uses: dict[str, tuple[Conventions, list[Expr]]] = {}
    for sketch in sketches:
        for phase in (item.value for item in sketch.items if item.value and item.node.meaning in PHASED):
            for term in _terms(phase):
                for name in sorted(term.variables() - kinds.keys() - {"e", "i", PI, LOWER_SIGN}):
                    uses.setdefault(name, (sketch.conventions, []))[1].append(term)
    for name, (conventions, terms) in uses.items():
        multiples = [term for term in terms if not _is_only_under_xor(name, term)]
        is_latin, suits_a_bit = _LATIN.fullmatch(name), all(map(_is_odd_multiple_of_pi, multiples))
        about = f"`{name}` is not declared, and may be an angle or a bit"
        if not (is_latin or suits_a_bit):
            continue
        if not (is_latin and suits_a_bit):
            answer = conventions.choose(Doubt(about, Convention.ANGLES, Convention.BITS), notes)
        elif multiples and (name[0] == "t" or any(_starts_with_pi(term) for term in multiples)):  # as reals are written
            answer = conventions.choose(Doubt(about, Convention.BITS, Convention.ANGLES, even=True), notes)
        else:
            answer = conventions.answer(Convention.BITS) or Convention.BITS
        if answer == Convention.BITS:
            yield name


def _starts_with_pi(term: Expr) -> bool:
    return _factors(term)[0].name == PI


def _is_odd_multiple_of_pi(term: Expr) -> bool:
    """For a bit, 2πa would say nothing. Beside a Greek letter, a is no multiple of π."""
    has_fraction = any(part.op == "/" or part.value.denominator > 1 or part.value < 0 for part in term.nodes())
    is_even = any(factor.op == "num" and factor.value % 2 == 0 for factor in _factors(term))
    names = term.variables() - {PI, LOWER_SIGN}
    has_angle = len(names) > 1 and not all(map(_LATIN.fullmatch, names))
    return PI in term.variables() and not (has_fraction or is_even or has_angle)


def _is_only_under_xor(name: str, term: Expr) -> bool:
    return not term.fold(lambda node, inside: node.op != "xor" and (node.name == name or any(inside)))


def _item(item: Item, kinds: Mapping[str, str], conventions: Conventions, notes: list[str]) -> Item:
    phase = item.value
    if phase is None or item.node.meaning not in PHASED:
        return item
    unit = conventions.answer(Convention.RADIANS)
    if not phase.is_constant and any(term.is_constant and str(term) != "0" for term in _terms(phase)):
        about = f"the phase {brief(phase)} of {item.node} has a number with no π, as PyZX prints multiples of π"
        unit = conventions.choose(Doubt(about, Convention.RADIANS, Convention.HALF_TURNS, even=True), notes)

    def lacks_pi(term: Expr) -> bool:
        names = term.variables() - {LOWER_SIGN}
        if not names:
            return unit == Convention.HALF_TURNS
        return all(kinds.get(name) == BIT for name in names)

    return item._replace(value=_with_pi(phase, lacks_pi)) if any(map(lacks_pi, _terms(phase))) else item


def _with_pi(phase: Expr, lacks_pi: Callable[[Expr], bool]) -> Expr:
    if phase.op in _SUMS and phase.size < _MAX_SIZE:
        return Expr(phase.op, tuple(_with_pi(operand, lacks_pi) for operand in phase.args), where=phase.where)
    return phase * var(PI) if lacks_pi(phase) else phase
