"""Draws a term of scalable notation as the paper does: a thick wire for a register, and an arrow for a matrix."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, count
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..diagram.table import GENERATORS, GREEN, RED
from ..exact.errors import InputError
from ..exact.expr import Expr, num, var
from ..scalable.binary import Matrix, is_subset_parities
from ..scalable.laws import product_of
from ..scalable.notation import Arrow, Noted, Register, Shape, Wires, generator_count, operands
from . import boxes
from .document import preamble
from .formulas import RELATIONS, typeset
from .templating import environment

MAX_GENERATORS = 200  # this also bounds the recursion below
MAX_THIN_WIRES = 16

_STYLES = {GREEN: ("dvert", "svert"), RED: ("drouge", "srouge")}
_LETTERS = {GREEN: r"\mu", RED: r"\mathbf{p}"}
_PLAIN = {r"\mathbf{p}": "p"}
_WIDEST_LABEL, _TALLEST_LABEL, _POINTS_IN_A_UNIT = 42.0, 15.0, 14.2


class Definition(NamedTuple):
    """One item of the "where" list: a matrix, or else a number or a vector."""

    name: str
    matrix: Matrix = ()
    numbers: tuple[Expr, ...] = ()


def thick_latex(*diagrams: Diagram, relation: str = "=") -> str:
    """One diagram, or an equation between several, and what their names stand for.

    It needs `render.preamble()` and the package amssymb.
    """
    drawer = _Drawer(diagrams)
    pictures = list(map(drawer.picture, diagrams))
    template = environment().get_template("paper/thick.tex.j2")
    return template.render(pictures=pictures, relation=RELATIONS[relation], definitions=list(drawer.definitions))


def thick_document(*diagrams: Diagram, relation: str = "=") -> str:
    """The same as a whole document."""
    template = environment().get_template("paper/thick-document.tex.j2")
    return template.render(preamble=preamble(), body=thick_latex(*diagrams, relation=relation))


class _Drawer:
    def __init__(self, diagrams: tuple[Diagram, ...]) -> None:
        if any(not diagram.is_decohered for diagram in diagrams):
            raise InputError("only decohered diagrams are drawn with thick wires. Draw this one spider by spider.")
        if max(map(generator_count, diagrams), default=0) > MAX_GENERATORS:
            raise InputError(f"a picture with thick wires may have {MAX_GENERATORS} generators. Draw it in parts.")
        self.definitions: dict[Definition, None] = {}
        self._variables = {typeset(var(name)).text for diagram in diagrams for name in diagram.variables()}
        self._taken = set(self._variables)
        self._names: dict[tuple[str | None, Definition], str] = {}
        self._scalars: list[Expr] = []

    def picture(self, diagram: Diagram) -> boxes.Box:
        self._scalars = []
        box = self._box(diagram)
        box.widen(0.7 * bool(box.inputs), 0.7 * bool(box.outputs))
        if factors := [factor for factor in self._scalars if factor != num(1)]:
            label, width = self._label((product_of(factors),), None, "s")
            ends = box.inputs, box.outputs
            factor = boxes.generator("scalar", label, width, (), ())
            factor.move(0, (box.top + box.bottom) / 2)
            box.inputs = []
            box = boxes.then(factor, box)
            box.inputs, box.outputs = ends
        box.move(0, -(box.top + box.bottom) / 2)
        return box if box.nodes else boxes.generator("empty diagram", "", 1, (), ())

    def _box(self, diagram: Diagram) -> boxes.Box:
        parts, in_sequence = operands(diagram)
        if parts:
            return (boxes.then if in_sequence else boxes.above)(*map(self._box, parts))
        self._scalars += diagram.wiring.scalars
        shape, name = (diagram.shape, diagram.name) if isinstance(diagram, Noted) else (_shape_of(diagram), None)
        if isinstance(shape, Wires):
            return boxes.bare(shape)
        if not diagram.wiring.spiders:
            return boxes.Box()
        if isinstance(shape, Arrow):
            if name is None or not is_subset_parities(shape.matrix):
                name = self._define(Definition("", shape.matrix or ((),)), name, "A")
            style = "lmat" if shape.mirrored else "rmat"
            return boxes.generator(style, name, _width(name) + 0.5, [diagram.inputs], [diagram.outputs])
        size = len(shape.parameters)
        is_plain = set(shape.parameters) == {GENERATORS[shape.colour].default}
        label, width = ("", 0.6) if is_plain else self._label(shape.parameters, name, _LETTERS[shape.colour])
        legs = ([size] * (wires // size) for wires in (diagram.inputs, diagram.outputs))
        return boxes.generator(_STYLES[shape.colour][size > 1], label, width, *legs)

    def _label(self, numbers: tuple[Expr, ...], name: str | None, letter: str) -> tuple[str, float]:
        """The text of a node, and the node's width."""
        formulas = list(map(typeset, numbers))
        width = sum(formula.width + 4 for formula in formulas) + 2 * (len(numbers) > 1)
        if name is None and width <= _WIDEST_LABEL and all(f.height <= _TALLEST_LABEL for f in formulas):
            text = ",".join(formula.text for formula in formulas)
            return f"({text})" if len(numbers) > 1 else text, width / _POINTS_IN_A_UNIT + 0.4
        name = self._define(Definition("", numbers=numbers), name, letter)
        return name, _width(name)

    def _define(self, value: Definition, wanted: str | None, letter: str) -> str:
        """A name for this value, which stands for nothing else in the pictures."""
        if (wanted, value) not in self._names:
            # A vector called mu would be taken for that of the parameters mu_1, mu_2, ...
            is_indexed = wanted is None and any(
                name.startswith(f"{_PLAIN.get(letter, letter)}_") for name in self._variables
            )
            name = next(name for name in _candidates(wanted, letter + "'" * is_indexed) if name not in self._taken)
            self._taken.add(name)
            self._names[wanted, value] = name
            self.definitions[value._replace(name=name)] = None
        return self._names[wanted, value]


def _candidates(wanted: str | None, letter: str) -> Iterator[str]:
    first = [wanted] if wanted else list("ABCD") if letter == "A" else [letter]
    return chain(first, (f"{{{wanted or letter}}}_{{{k}}}" for k in count(1)))


def _width(name: str) -> float:
    return 1.5 if "_" in name else 1.0


def _shape_of(diagram: Diagram) -> Shape:
    """A generator that was not made as a register."""
    inputs, outputs, spiders, edges, _ = diagram.wiring
    ports = inputs + outputs
    if not spiders and inputs == outputs and edges == tuple((k, inputs + k) for k in range(inputs)):
        return Wires(1, (inputs, inputs), ((0, 1),))
    if not spiders and ports <= 2 * MAX_THIN_WIRES:
        return Wires(inputs, (1,) * ports, edges)
    if len(spiders) == 1 and edges == tuple((k, ports) for k in range(ports)):
        return Register(spiders[0].colour, (spiders[0].parameter,))
    raise InputError(
        "thick wires need a diagram that is composed of spiders, registers and arrows, and this one holds a graph. "
        "Draw it spider by spider, or draw its normal form."
    )
