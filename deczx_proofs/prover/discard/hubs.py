"""Brings the discards into echelon form, and takes away every phase that they make invisible."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from ...calculi import discard as rules
from ...exact.angles import HALF_TURN, NO_ANGLE, Angle
from .form import Form
from .graph_like import complement, pivot
from .phases import clifford_part, is_pauli, is_quarter


def absorb_constraints(form: Form) -> None:
    """A constraint on a hub only says what the hub's bit is. Afterwards hubs are linked to variables alone."""
    for constraint in form.constraints() if form.hubs else ():
        if (hub := next((far for far in form.links(constraint) if far in form.hubs), None)) is not None:
            if not is_pauli(form.graph.value[hub]):
                form.turn(hub)
            form.hide(hub)
            pivot(form.derivation, constraint, hub)
    for hub in form.hubs:
        for far in form.links(hub):
            if far in form.hubs:
                form.toggle(hub, far)


def to_echelon(form: Form) -> dict[int, int]:
    """Returns the hub of each leading variable, which is linked to no other hub."""
    leading = {}
    for hub in list(form.hubs):
        if not (links := form.links(hub)):
            form.derivation.forward(rules.DISCARD_PLUS, state=hub, ground=form.hubs.pop(hub))
            continue
        variable = form.last(links)
        others = [far for far in form.links(variable) if far in form.hubs and far != hub]
        leading[variable] = _pass_on(form, hub, others) if others else hub
    return leading


def _pass_on(form: Form, hub: int, others: Iterable[int] = (), angle: Angle = NO_ANGLE) -> int:
    """Add the hub's parity to that of the others, and an angle of 0 or pi to its neighbours. Returns its successor."""
    form.turn(hub)
    middle = form.hide(hub)
    for other in others:
        form.toggle(middle, other)
    form.turn(middle, angle)
    successor = form.hide(middle)
    pivot(form.derivation, hub, middle)
    return successor


def forget_measured(form: Form, leading: dict[int, int]) -> bool:
    """A non-Clifford variable that is measured by itself becomes a hub. Returns whether there was one."""
    measured = [(v, hub) for v, hub in leading.items() if v not in form.pins and len(form.links(hub)) == 1]
    for variable, hub in measured:
        form.turn(hub)
        gate, ground = form.links(hub)[variable], form.hubs.pop(hub)
        form.derivation.forward(rules.ID_Z, spider=hub)
        (form.hubs[variable],) = form.derivation.forward(rules.DISCARD_HADAMARD, gate=gate, ground=ground).result[
            "bare"
        ]
        form.turn(variable)
    return bool(measured)


def is_measured(form: Form, leading: dict[int, int], parity: frozenset[int]) -> bool:
    """Whether it is a sum of the hubs' parities."""
    rest = set(parity)
    for variable in parity & leading.keys():
        rest ^= form.links(leading[variable]).keys()
    return not rest


def clear_leading(form: Form, leading: dict[int, int]) -> None:
    """Any phase that depends only on what is measured is free. Choose it so that the leading variables have none."""
    derivation, angle = form.derivation, form.graph.value
    for first, second in combinations(leading, 2):
        if second in form.links(first):
            u, v = leading[first], leading[second]
            form.turn(u)
            form.turn(v)
            form.toggle(u, v)
            leading[second], leading[first] = form.hide(u), form.hide(v)  # a pivot exchanges their neighbours
            pivot(derivation, u, v)
            form.toggle(leading[first], leading[second])
    for variable, hub in leading.items():
        excess = clifford_part(angle[variable])
        if is_quarter(excess):
            form.turn(hub, excess)
            form.hide(hub)
            complement(derivation, hub)
        elif excess == HALF_TURN:
            _pass_on(form, hub, angle=HALF_TURN)
    for hub in form.hubs:
        form.turn(hub)
