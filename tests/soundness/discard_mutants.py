"""Ways to break a rule of discard ZX."""

from dataclasses import replace

from deczx_proofs.calculi.discard import RULES, pi
from deczx_proofs.diagram.table import GREEN, RED, X_SPIDER, Z_SPIDER
from deczx_proofs.exact.expr import var
from deczx_proofs.kernel.forms import BIT, PROBABILITY

from .mutants import SIDES, one_below, scaled, sizes_of, with_node, with_side


def _scalars(rule):
    if rule.needs_zero_scalar:
        yield "zero scalar not asked for", replace(rule, needs_zero_scalar=False)
        return
    yield "scalar doubled", scaled(rule, 2)
    for size in sizes_of(rule)[:1]:
        arity = 10 if rule.name in ("fuse_z", "fuse_x") else 4
        yield f"wrong from {size} = {arity}", scaled(rule, one_below(var(size), arity))


def _wiring(rule):
    for side in SIDES:
        edges = getattr(rule, side).edges
        if edges:
            yield f"first {side} edge dropped", with_side(rule, side, edges=edges[1:])
    for k, toggle in enumerate(rule.toggles):
        toggles = rule.toggles[:k] + rule.toggles[k + 1 :]
        yield f"toggle {toggle.first} -- {toggle.second} dropped", replace(rule, toggles=toggles)


def _spiders(rule):
    if rule.needs_zero_scalar:
        return
    for side in SIDES:
        for node in getattr(rule, side).nodes:
            if node.colour in (Z_SPIDER, X_SPIDER) and node.parameter:
                yield f"{side} {node.name} turned", with_node(rule, side, node, parameter=node.parameter + pi / 2)
                if side == "right" and not node.parameter.is_constant:
                    yield f"right {node.name} negated", with_node(rule, side, node, parameter=-node.parameter)
            elif node.colour in (GREEN, RED):
                changed = node.parameter + 1 if node.colour == GREEN else 1 - node.parameter
                yield f"{side} {node.name} has {changed}", with_node(rule, side, node, parameter=changed)


def _colours(rule):
    kept = {node.name for node in rule.right.nodes}
    for node in rule.left.nodes:
        if node.colour in (Z_SPIDER, X_SPIDER) and node.name not in kept and not rule.needs_zero_scalar:
            other = X_SPIDER if node.colour == Z_SPIDER else Z_SPIDER
            yield f"{node.name} recoloured", with_node(rule, "left", node, colour=other)


def _bits(rule):
    for parameter in rule.parameters:
        if parameter.range == BIT:
            widened = tuple(replace(p, range=PROBABILITY) if p is parameter else p for p in rule.parameters)
            yield f"{parameter.name} is any probability", replace(rule, parameters=widened)


CHANGES = {
    f"{rule.name}: {fault}": mutant
    for rule in RULES.values()
    for mutate in (_scalars, _wiring, _spiders, _colours, _bits)
    for fault, mutant in mutate(rule)
}

# Changes that leave a true rule, under the reason. They must be proved.
_REASONS = {
    "the rule holds for any angle there": [
        *("copy_z: left spider turned", "copy_x: left spider turned", "copy_h: left centre turned"),
        *("discard_phase: left gate turned", "discard_plus: left state turned", "discard_z: left spider turned"),
        "discard_x: left spider turned",
    ],
    "a spider that is discarded or measured has no angle": [
        *("discard_state: left state turned", "discard_z: right spider turned", "discard_x: right spider turned"),
        *("discard_cnot: left control turned", "discard_cnot: left target turned", "embed_wire: right spider turned"),
        *("embed_green: right spider turned", "embed_weight: right spider turned"),
        *("embed_red: right measured turned", "embed_coin: right measured turned"),
    ],
    "-pi is pi": [
        *("copy_z: right states negated", "copy_x: right states negated", "euler: right before negated"),
        *("pi_z: right copies negated", "pi_x: right copies negated"),
    ],
    "the cosine is even": ["embed_red: right spider negated"],
    "it holds in both colours": [
        *(f"{name}: spider recoloured" for name in ("id_z", "id_x", "scalar_z", "scalar_x")),
        *("discard_state: state recoloured", "discard_plus: state recoloured", "discard_phase: gate recoloured"),
        "fuse_h: middle recoloured",
    ],
}
HARMLESS = {name: reason for reason, names in _REASONS.items() for name in names}
MUTANTS = {name: rule for name, rule in CHANGES.items() if name not in HARMLESS}
