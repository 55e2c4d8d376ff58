"""Reduces a graph-like diagram as far as PyZX's `full_reduce` does, and then makes every choice that is left.

For a stabiliser diagram the result is unique: an affine support in echelon form, the measured parities in echelon form,
a quadratic phase with nothing on their leading variables, and a scalar.
"""

from __future__ import annotations

from ...calculi import discard as rules
from ...diagram.table import GROUND, HADAMARD_BOX, Z_SPIDER
from ..derivation import Derivation
from ..matches import is_leaf
from ..moves import is_neutral
from . import hubs
from .form import Form
from .graph_like import eliminate_cliffords, rewrite
from .matches import beyond, copy_along, fusion_through, linked_twins
from .phases import clifford_part, has_cosine, is_upright

Gadgets = dict[frozenset[int], list[tuple[int, int]]]  # by the variables that they are on: a constraint and its leaf


def to_normal_form(derivation: Derivation) -> Form | None:
    """The diagram must be graph-like. Returns None if its map is zero."""
    form = None
    while True:
        eliminate_cliffords(derivation)
        if derivation.graph.scalar.is_zero:
            _fall_apart(derivation)
            return None
        if form is None:
            form = Form(derivation)
        elif not _simplify(form):
            _settle_choices(form)
            return form


def _simplify(form: Form) -> bool:
    """Returns whether a non-Clifford spider went, or the map turned out to be zero."""
    hubs.absorb_constraints(form)
    gadgets = _solve_constraints(form)
    if form.graph.scalar.is_zero or _fuse(form, gadgets):
        return True
    leading = hubs.to_echelon(form)
    for parity, ((constraint, _),) in gadgets.items() if leading else ():
        if hubs.is_measured(form, leading, parity):
            form.solve(constraint, form.last(parity))
            return hubs.forget_measured(form, hubs.to_echelon(form))
    return hubs.forget_measured(form, leading)


def _solve_constraints(form: Form) -> Gadgets:
    """Afterwards the last variable of each constraint is a leaf. If it is non-Clifford, the two are a phase gadget."""
    solved = []
    for constraint in form.constraints():
        if not (links := form.links(constraint)):
            form.derivation.forward(rules.SCALAR_Z, spider=constraint)
            continue
        variable = form.last(links)
        is_done = form.is_leaf(variable) and (variable not in form.pins or is_neutral(form.graph, variable))
        solved.append((constraint, variable) if is_done else form.solve(constraint, variable))
    gadgets: Gadgets = {}
    for constraint, leaf in solved:
        if leaf not in form.pins:
            gadgets.setdefault(frozenset(form.links(constraint).keys() - {leaf}), []).append((constraint, leaf))
    return gadgets


def _fuse(form: Form, gadgets: Gadgets) -> bool:
    derivation, before = form.derivation, len(form.derivation.steps)
    for parity, alike in gadgets.items():
        on_one_spider = len(parity) == 1 and parity.isdisjoint(form.pins)
        for k, (constraint, leaf) in enumerate(alike):
            if not parity:
                rewrite(derivation, rules.COPY_H, copy_along(constraint, leaf, form.links(leaf)))
            elif on_one_spider or len(alike) > 1:
                if not is_neutral(form.graph, constraint):
                    form.flip(constraint, leaf)
                if on_one_spider:
                    derivation.apply(
                        rules.FUSE_H, fusion_through(min(parity), constraint, leaf, form.links(constraint))
                    )
                elif k:
                    derivation.apply(rules.GADGETS_H, linked_twins(form.graph, alike[0], (constraint, leaf)))
    return len(derivation.steps) > before


def _settle_choices(form: Form) -> None:
    """Each non-Clifford variable may be negated, and a gadget may keep quarter turns or pass them on."""
    angle = form.graph.value
    leaves = {leaf: constraint for ((constraint, leaf),) in _solve_constraints(form).values()}
    for variable in filter(form.is_non_clifford, form.hidden()):
        if not form.graph.links[variable] and has_cosine(angle[variable]):
            form.derivation.forward(rules.SCALAR_Z, spider=variable)
            continue
        upright = is_upright(angle[variable])
        if upright is None:
            upright = variable in leaves or 2 * angle[variable].half_turns % 2 < 1
        if not upright:
            form.negate(variable)
    for leaf, constraint in leaves.items():
        if is_upright(angle[leaf]) is None and not is_neutral(form.graph, constraint):
            form.flip(constraint, leaf)
        if clifford_part(angle[leaf]).terms:
            form.solve(constraint, leaf)
    hubs.clear_leading(form, hubs.to_echelon(form))


def _fall_apart(derivation: Derivation) -> None:
    """Beside the scalar 0, all that need stay is a leaf on each open wire."""
    graph = derivation.graph
    for port in graph.boundary:
        (far,) = graph.links[port]
        if graph.colour.get(far) != Z_SPIDER:
            derivation.forward(rules.ZERO, wire=[port, far])
    for spider in [vertex for vertex, colour in graph.colour.items() if colour == Z_SPIDER]:
        if not (is_leaf(graph, spider, Z_SPIDER) and is_neutral(graph, spider)):
            derivation.forward(rules.ZERO_SPIDER, spider=spider)
    for leaf in [vertex for vertex, colour in graph.colour.items() if colour == Z_SPIDER]:
        for far in list(graph.links.get(leaf, ())):
            if graph.colour.get(far) == GROUND:
                derivation.forward(rules.DISCARD_PLUS, state=leaf, ground=far)
            elif graph.colour.get(far) == HADAMARD_BOX and is_leaf(graph, end := beyond(graph, far, leaf), Z_SPIDER):
                rewrite(derivation, rules.COPY_H, copy_along(leaf, end, {leaf: far}))
