"""Derivations with arrows, and their laws, on thick wires."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import partial, reduce
from itertools import groupby
from operator import add
from typing import NamedTuple

from ...diagram.table import GENERATORS, GREEN, RED
from ...exact.expr import Expr, num, var, xor
from ...families.arrows.method import Chain, replayed
from ...families.arrows.polynomials import IDENTITY, Blocks, Letter, Polynomial, ones, transposed, word_text
from ...families.arrows.reading import Words
from ...families.arrows.thick import THE_CONSTANT, Thick
from ...families.checker import Proof
from ...families.claim import FamilyClaim
from ...families.pattern import Over
from ...families.terms import BINARY, IN, OUT
from ...kernel.law import RANK, Half, Law
from ..formulas import Formula, Notation
from ..layout.stages import stages_of
from ..limits import IN_A_CHAIN, MAX_CHAIN_PICTURES
from ..scene import BLANK, LEFTWARDS, RIGHTWARDS, Scene
from ..story import Link, Story
from . import numbers
from .numbers import expr_of, size_of
from .sides import scenes_of
from .stencil import Join, Part, Stencil

_MOST_NODES = 4 * IN_A_CHAIN.spiders  # most of them are points of wires


class Derivation(NamedTuple):
    """`ranks` has what each new size stands for. If the sides do not meet, one sign has no law over it."""

    story: Story | None
    laws: list[str]
    ranks: list[tuple[Expr, Expr]]


class _Register(NamedTuple):
    """`colour` may be IN or OUT. With no `label` a spider is plain."""

    colour: str
    size: Expr | None
    label: Expr | None = None


class _Names(NamedTuple):
    words: Words
    matrices: set[str]


Arrows = Mapping[tuple[Hashable, Hashable], Expr | None]  # under (green, red); None is a wire


def derivation(proof: Proof) -> Derivation:
    """A graph is shown only where its matrices or its scalar have changed. The steps between are fusions."""
    claim = proof.goal
    assert isinstance(claim, FamilyClaim)
    reading, left, right = replayed(claim, proof.step)
    graphs = left.graphs + right.graphs[::-1]
    links = [*_links(left), Link("="), *_links(right)[::-1]]
    middle, last = len(left.uses), len(graphs) - 1
    runs = groupby(range(len(graphs)), lambda k: (_content(graphs[k]), bool(proof.parts) and k > middle))
    shown = {min(run, key=lambda k: (0 < k < last, len(graphs[k].nodes))) for _, run in runs}
    shown = shown | {0, last} if not proof.parts else {0, last, middle, middle + 1} | shown
    places = sorted(k for k in shown if k in (0, last) or len(graphs[k].nodes) <= IN_A_CHAIN.spiders)
    laws = list(dict.fromkeys(use.law.name for use in left.uses + right.uses))
    ranks = {size_of(rank): blocks for blocks, rank in reversed(reading.ranks.named.items())}
    names, own = (
        _Names(reading.words, {name.name for name in claim.of_kind(BINARY)}),
        {name.name for name in claim.names},
    )
    new = [(size, numbers.rank(_blocks(blocks, names))) for size, blocks in ranks.items() if size.variables() - own]
    if (
        len(places) > MAX_CHAIN_PICTURES
        or max(len(graphs[k].nodes) for k in (0, middle, middle + 1, last)) > _MOST_NODES
    ):
        return Derivation(None, laws, new)
    scenes = [_scene_of(graphs[k], names) for k in places]
    is_woven = any(width > 1 for layout in proof.step["layouts"].values() for _, width in layout)
    written = None if is_woven else scenes_of([claim.lhs, claim.rhs], claim.calculus, prefers_thick=True)
    if written and not any(scene.repeats for scene in written):
        scenes[0], scenes[-1] = written
    merged = [reduce(Link.then, links[start:end]) for start, end in zip(places, places[1:], strict=False)]
    return Derivation(Story(scenes, merged), laws, new)


def _links(chain: Chain) -> list[Link]:
    return [Link("=", (use.law.name,)) for use in chain.uses]


def _content(graph: Thick) -> object:
    matrices = Counter(matrix for matrix in graph.arrows.values() if matrix != IDENTITY)
    return matrices, graph.doublings, graph.scalars


def _scene_of(graph: Thick, names: _Names) -> Scene:
    registers: dict[Hashable, _Register] = {}
    for key, (colour, parameter, over) in graph.nodes.items():
        label = None if graph.is_plain(key) or graph.is_given(key) else expr_of(parameter)
        if word := graph.arrows.get((key, THE_CONSTANT)):
            flip = reduce(xor, (_word(each, names) for each in sorted(word, key=word_text)))
            label = flip if label is None else xor(label, flip)
        if key != THE_CONSTANT:
            registers[key] = _Register(colour, None if over is None else expr_of(over), label)
    arrows: dict[tuple[Hashable, Hashable], Expr | None] = {}
    for (red, green), matrix in graph.arrows.items():
        rows, columns = graph.nodes[red].over, graph.nodes[green].over
        is_wire = matrix == (IDENTITY if rows == columns else None if rows and columns else _legs(rows, columns))
        if green != THE_CONSTANT:
            arrows[green, red] = None if is_wire else _polynomial(matrix, names)
    scalars = [value for value in map(expr_of, graph.scalars) if value != num(1)]
    if graph.doublings.terms:
        scalars.append(numbers.power(num(2), size_of(graph.doublings)))
    return _drawn(registers, arrows, scalars)


def _legs(rows: Over, columns: Over) -> Polynomial:
    """The matrix of a register whose wires all end on one spider."""
    return ones(rows) if rows else transposed(ones(columns))


def _letter(letter: Letter, names: _Names) -> Expr:
    if letter.is_transposed:
        return numbers.transposed(_letter(letter.transposed(), names))
    if letter.name.startswith("ones("):
        return numbers.entry(numbers.bold(num(1)), var(letter.name[5:-1]))
    if block := re.fullmatch(r"(.*)\[(\d+),(\d+)\]", letter.name):
        return numbers.entry(var(block[1]), Notation(f"{block[2]},{block[3]}", Formula(f"{block[2]},{block[3]}", 11)))
    return var(letter.name) if letter.name in names.matrices else expr_of(names.words.term((letter,)))


def _word(word: Sequence[Letter], names: _Names) -> Expr:
    return reduce(numbers.beside, (_letter(letter, names) for letter in word)) if word else num(1)


def _polynomial(matrix: Polynomial, names: _Names) -> Expr:
    terms = [_word(word, names) if word else numbers.IDENTITY for word in sorted(matrix, key=word_text)]
    return reduce(add, terms) if terms else num(0)


def _blocks(blocks: Blocks, names: _Names) -> Expr:
    rows = [[_polynomial(entry, names) for entry in row] for row in blocks.entries]
    return rows[0][0] if len(blocks.rows) == len(blocks.columns) == 1 else numbers.table(rows)


def law_story(law: Law) -> Story:
    """An open register has one more leg: an input on a green, and an output on a red."""
    return Story([_half(law.lhs), _half(law.rhs)], [Link("=", (law.name,))])


def _half(half: Half) -> Scene:
    registers: dict[Hashable, _Register] = {}
    arrows: dict[tuple[Hashable, Hashable], Expr | None] = {}
    for name, colour, width, is_open in half.registers:
        registers[name] = _Register(IN if is_open and colour == GREEN else colour, var(width))
        if is_open and colour == RED:
            registers[name, OUT], arrows[(name, OUT), name] = _Register(OUT, var(width)), None
    for green, letters, red in half.arrows:
        arrows[green, red] = reduce(numbers.beside, map(var, letters)) if letters else None
    exponent = num(0)
    for times, name in half.doublings:
        term = numbers.rank(var(name.removeprefix(RANK))) if name.startswith(RANK) else var(name)
        term = term if abs(times) == 1 else num(abs(times)) * term
        exponent = exponent - term if times < 0 else term if exponent == num(0) else exponent + term
    return _drawn(registers, arrows, [numbers.power(num(2), exponent)] * bool(half.doublings))


def _drawn(registers: Mapping[Hashable, _Register], arrows: Arrows, scalars: list[Expr]) -> Scene:
    """A boundary register is a green on an open wire. A plain spider that a wire only passes is not drawn."""
    made, parts = Stencil(scalars=scalars), dict[Hashable, Part]()
    for key, (colour, size, label) in registers.items():
        own = RED if colour == RED else GREEN
        parts[key] = made.add(Part(own, size, partial(_constant, label or GENERATORS[own].default)))
        if colour in (IN, OUT):
            (made.inputs if colour == IN else made.outputs).append((made.add(Part(BLANK, size), parts[key]),))
    made.joins += [Join(parts[green], parts[red]) for green, red in arrows]
    near = {part: made.around(part) for part in made.parts}
    inputs, outputs = ([end for (end,) in row] for row in (made.inputs, made.outputs))
    order = {part: k for k, part in enumerate(sorted(made.parts, key=lambda part: part.colour == RED))}
    for part, stage in stages_of(near, inputs, outputs, (), order).items():
        part.stage = stage
    for (green, red), matrix in arrows.items():
        start, end = parts[green], parts[red]
        if matrix is not None:
            made.joins.remove(Join(start, end))
            style = RIGHTWARDS if start.stage < end.stage else LEFTWARDS
            made.add(Part(style, None, partial(_constant, matrix), (start.stage + end.stage) / 2), start, end)
    for key, part in parts.items():
        around = made.around(part)
        if registers[key].label is None and len(around) == 2 and (part.size or not any(p.size for p in around)):
            part.colour = BLANK
    made.straighten()
    return made.thick()


def _constant(label: Expr, index: Expr | None) -> Expr:
    return label
