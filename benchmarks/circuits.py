"""The seeded circuits behind the workloads. The claims and the peers are both made from these."""

from __future__ import annotations

from fractions import Fraction
from random import Random
from typing import NamedTuple

Gate = tuple[int, int]  # control, target


class Layer(NamedTuple):
    flips: list[Fraction]
    weights: list[Fraction]
    gates: list[Gate]


def random_cnots(wires: int, gates: int) -> list[Gate]:
    random = Random(wires * gates)
    return [(control, target) for control, target in (random.sample(range(wires), 2) for _ in range(gates))]


def resynthesised(wires: int, gates: list[Gate]) -> list[Gate]:
    """The same linear map, as the row operations of Gaussian elimination."""
    rows = [1 << wire for wire in range(wires)]
    for control, target in gates:
        rows[target] ^= rows[control]
    undoing = []
    for column in range(wires):
        if not rows[column] >> column & 1:
            source = next(row for row in range(column + 1, wires) if rows[row] >> column & 1)
            rows[column] ^= rows[source]
            undoing.append((source, column))
        for row in range(wires):
            if row != column and rows[row] >> column & 1:
                rows[row] ^= rows[column]
                undoing.append((column, row))
    return undoing[::-1]


def reaches(gates: list[Gate]) -> list[list[int]]:
    """For each gate, the output wires that a flip of its target, just after it, ends up on."""
    result = []
    for position, (_, flipped) in enumerate(gates):
        wires = {flipped}
        for control, target in gates[position + 1 :]:
            if control in wires:
                wires ^= {target}
        result.append(sorted(wires))
    return result


def strip(wires: int, layers: int) -> list[Layer]:
    random = Random(wires * layers)
    return [
        Layer(
            [Fraction(random.randint(1, 9), random.randint(10, 19)) for _ in range(wires)],
            [Fraction(random.randint(1, 9), random.randint(1, 9)) for _ in range(wires)],
            [(wire, wire + 1) for wire in range(depth % 2, wires - 1, 2)],
        )
        for depth in range(layers)
    ]


def strip_value(wires: int, layers: list[Layer]) -> Fraction:
    """Start from all zeros, push the vector of unnormalised probabilities through, and discard."""
    states = range(1 << wires)
    vector = [Fraction(state == 0) for state in states]
    for flips, weights, gates in layers:
        for wire, (flip, weight) in enumerate(zip(flips, weights, strict=True)):
            mixed = [(1 - flip) * vector[state] + flip * vector[state ^ 1 << wire] for state in states]
            vector = [value * weight if state >> wire & 1 else value for state, value in enumerate(mixed)]
        for control, target in gates:
            vector = [vector[state ^ (state >> control & 1) << target] for state in states]
    return sum(vector, Fraction(0))


class Error(NamedTuple):
    probability: Fraction
    detectors: tuple[int, ...]  # the observable is the last


def surface_code_errors(distance: int) -> list[Error]:
    """Stim's detector error model of a memory experiment. It lists some like errors apart."""
    import stim

    sources = ("after_clifford_depolarization", "before_round_data_depolarization")
    sources += ("before_measure_flip_probability", "after_reset_flip_probability")
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=distance, rounds=distance, **dict.fromkeys(sources, 0.001)
    )
    model = circuit.detector_error_model(decompose_errors=True)
    errors = []
    for instruction in model.flattened():
        if instruction.type == "error":
            flipped: set[int] = set()
            for target in instruction.targets_copy():
                if not target.is_separator():
                    flipped ^= {target.val if target.is_relative_detector_id() else model.num_detectors}
            errors.append(Error(Fraction(f"{instruction.args_copy()[0]:.6f}"), tuple(sorted(flipped))))
    return errors


def merged(errors: list[Error]) -> list[Error]:
    total: dict[tuple[int, ...], Fraction] = {}
    for p, detectors in errors:
        q = total.get(detectors, Fraction(0))
        total[detectors] = p + q - 2 * p * q
    return [Error(p, detectors) for detectors, p in total.items()]
