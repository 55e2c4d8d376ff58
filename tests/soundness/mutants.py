"""Ways to break a rule. Each mutant is a new Rule object, made from the kernel's."""

from dataclasses import replace
from functools import reduce
from operator import mul

from deczx_proofs.calculi.decohered import RULES
from deczx_proofs.diagram.table import GREEN, RED
from deczx_proofs.exact.expr import Expr, num, var
from deczx_proofs.kernel.forms import BIT, POSITIVE, PROBABILITY, UNCERTAIN, WEIGHT, WIRE, Edge

SIDES = ("left", "right")
N = var("N")


def with_side(rule, side, **changes):
    return replace(rule, **{side: replace(getattr(rule, side), **changes)})


def with_node(rule, side, node, **changes):
    nodes = tuple(replace(n, **changes) if n is node else n for n in getattr(rule, side).nodes)
    return with_side(rule, side, nodes=nodes)


def with_spectrum(rule, **changes):
    return replace(rule, spectrum=replace(rule.spectrum, **changes))


def scaled(rule, factor):
    return with_side(rule, "right", scalar=rule.right.scalar * factor)


def one_below(size, arity):
    """A polynomial that is 1 at every size below `arity`, and larger from there on."""
    return 1 + reduce(mul, (size - k for k in range(arity)))


def sizes_of(rule):
    return sorted({form.over for form in rule.left.nodes + rule.bundles} - {None})


def _scalars(rule):
    if not rule.needs_zero_scalar:
        yield "scalar doubled", scaled(rule, 2)
        yield "scalar off by a millionth", scaled(rule, 1 + num(1) / 10**6)
    yield "scalar negative", scaled(rule, -1)


def _plus_for_xor(rule):
    def plus(expr):
        return expr.fold(lambda n, args: Expr("+" if n.op == "xor" else n.op, tuple(args), n.value, n.name))

    for node in rule.right.nodes:
        if node.parameter and plus(node.parameter) != node.parameter:
            yield f"+ for xor in {node.name}", with_node(rule, "right", node, parameter=plus(node.parameter))
    if plus(rule.right.scalar) != rule.right.scalar:
        yield "+ for xor in the scalar", with_side(rule, "right", scalar=plus(rule.right.scalar))


def _edges(rule):
    for side in SIDES:
        edges = getattr(rule, side).edges
        for k, edge in enumerate(edges):
            where = f"{side} edge {k} ({edge.first} -- {edge.second})"
            yield f"{where} dropped", with_side(rule, side, edges=edges[:k] + edges[k + 1 :])
            yield f"{where} doubled", with_side(rule, side, edges=(*edges, edge))
            if edge.masks:
                unmasked = (*edges[:k], Edge(edge.first, edge.second), *edges[k + 1 :])
                yield f"{where} unmasked", with_side(rule, side, edges=unmasked)


def _spiders(rule):
    for side in SIDES:
        for node in getattr(rule, side).nodes:
            if node.colour != WIRE and node.parameter and node.parameter.name not in ("mu", "nu") * bool(rule.spectrum):
                changed = node.parameter + 1 if node.colour == GREEN else 1 - node.parameter
                yield f"{side} {node.name} has {changed}", with_node(rule, side, node, parameter=changed)
    for node in rule.right.nodes:
        if node.parameter and node.parameter.is_constant:
            yield f"right {node.name} is negative", with_node(rule, "right", node, parameter=num(-1))
    for node in rule.left.nodes:
        if node.colour != WIRE:
            mutant = rule
            for side in SIDES:
                for twin in getattr(rule, side).nodes:
                    if twin.name == node.name:
                        mutant = with_node(mutant, side, twin, colour=RED if node.colour == GREEN else GREEN)
            yield f"{node.name} recoloured", mutant


def _side_conditions(rule):
    wider = {BIT: PROBABILITY, PROBABILITY: WEIGHT, POSITIVE: WEIGHT, UNCERTAIN: PROBABILITY}
    for parameter in rule.parameters:
        if parameter.range in wider:
            widened = tuple(replace(p, range=wider[p.range]) if p is parameter else p for p in rule.parameters)
            yield f"condition {parameter.range.format(parameter.name)} dropped", replace(rule, parameters=widened)
    if rule.conditions:
        yield "conditions dropped", replace(rule, conditions=())
    if rule.needs_zero_scalar:
        yield "zero scalar not asked for", replace(rule, needs_zero_scalar=False)


def _large_arities(rule):
    for size in sizes_of(rule):
        yield f"wrong from {size} = 4", scaled(rule, one_below(var(size), 4))
        if rule.name in ("F1", "F2", "B", "copy"):
            yield f"wrong from {size} = 40", scaled(rule, one_below(var(size), 40))


def _spectra(rule):
    if rule.spectrum:
        exponents = {
            "of the wrong sign": 2 / N,
            "over 2N": -1 / N,
            "over N/2": -4 / N,
            "over N - 1": -2 / (N - 1),
            "over N^2 / 2": -4 / N**2,
            "wrong from rank 4": -2 / N * (1 + ((N - 1) * (N - 2) * (N - 4) * (N - 8)) ** 2 / 1680**2 / 4),
        }
        for fault, exponent in exponents.items():
            yield f"exponent {fault}", with_spectrum(rule, exponent=exponent)
    if rule.spectrum and rule.spectrum.hidden:
        (term,) = rule.spectrum.terms
        yield "f has lambda twice", with_spectrum(rule, terms=(replace(term, coefficient=term.coefficient**2),))
        yield "f has odd for even", with_spectrum(rule, terms=(replace(term, even=term.odd, odd=term.even),))
    elif rule.spectrum:
        first, second = rule.spectrum.terms
        yield "f lacks a term", with_spectrum(rule, terms=(first,))
        yield "f lacks lambda", with_spectrum(rule, terms=(first, replace(second, coefficient=num(1))))
        yield "f has y for 1 - y", with_spectrum(rule, terms=(first, replace(second, even=first.even, odd=first.odd)))


def _every_change():
    for rule in RULES.values():
        for mutate in (_scalars, _plus_for_xor, _edges, _spiders, _side_conditions, _large_arities, _spectra):
            for fault, mutant in mutate(rule):
                yield f"{rule.name}: {fault}", mutant


# Changes that leave a true rule, each with the reason. They must be proved.
HARMLESS = {
    "F2: left edge 0 (kept -- fused) doubled": "the second edge becomes a self-loop on a red, which vanishes",
    "Z: right one_end has 1 + 1": "beside the scalar 0 nothing matters",
    "Z: right other_end has 1 + 1": "beside the scalar 0 nothing matters",
    "L: condition lambda > 0 dropped": "f is positive at lambda = 0 too",
    "LA: condition lambda > 0 dropped": "f is positive at lambda = 0 too",
    "LT: condition lambda > 0 dropped": "f is positive at lambda = 0 too",
    "add_all: constraint recoloured": "green(0) sets every bit to 0, and the reds read nothing either way",
    "O2: left edge 0 (red -- red) dropped": "the sides are then alike",
    "O2: left edge 0 (red -- red) doubled": "two self-loops vanish as one does",
    "merge: red recoloured": "green(0) sets every bit to 0, where no gadget acts",
    "unit: left edge 1 (red -- bits) dropped": "a gadget of weight 1 vanishes whatever it reads",
    "unit: left edge 1 (red -- bits) doubled": "a gadget of weight 1 vanishes whatever it reads",
    "unit: left red has 1 - 0": "a gadget of weight 1 vanishes whatever it reads",
}

CHANGES = dict(_every_change())
MUTANTS = {name: rule for name, rule in CHANGES.items() if name not in HARMLESS}
