"""The workloads as .dzx text."""

from __future__ import annotations

from flint import fmpz

from . import circuits
from .circuits import Gate

CNOT = "let cnot = green(1, 2) * id ; id * red(2, 1)\n"
NUMERIC_LEMMA = CNOT + "let tonc = swap ; cnot ; swap\nprove lemma_: cnot ; tonc ; cnot = swap\n"
SYMBOLIC_LEMMA = "weight mu\nprove lemma_: green(0, 1, mu) ; green(1, 1, 2) = "
SYMBOLIC_LEMMA += "scalar((1 + 2*mu)/2) * red(0, 1, 2*mu/(1 + 2*mu))\n"


class _Circuit:
    def __init__(self, wires: int) -> None:
        self.ends = [f"i{wire}" for wire in range(wires)]
        self.lines = [f"in {', '.join(self.ends)}", f"out {', '.join(f'o{wire}' for wire in range(wires))}"]

    def spider(self, text: str, wire: int | None = None, joined_to: str | None = None) -> str:
        name = f"s{len(self.lines)}"
        items = [f"{name} = {text}"] + [f"{joined_to} -- {name}"] * (joined_to is not None)
        if wire is not None:
            items.append(f"{self.ends[wire]} -- {name}")
            self.ends[wire] = name
        self.lines.append("; ".join(items))
        return name

    def cnots(self, gates: list[Gate]) -> _Circuit:
        for control, target in gates:
            self.spider("red", target, self.spider("green", control))
        return self

    def __str__(self) -> str:
        closing = [f"{end} -- o{wire}" for wire, end in enumerate(self.ends)]
        return "graph {\n  " + "\n  ".join(self.lines + closing) + "\n}"


def cnot(wires: int, count: int) -> str:
    gates = circuits.random_cnots(wires, count)
    return (
        f"prove cnot: {_Circuit(wires).cnots(gates)} = {_Circuit(wires).cnots(circuits.resynthesised(wires, gates))}\n"
    )


def noise(wires: int, count: int, fused: bool = False) -> str:
    """With `fused`, all the coins that reach a wire end on one red, and not each on its own."""
    gates = circuits.random_cnots(wires, count)
    noisy, clean = _Circuit(wires), _Circuit(wires).cnots(gates)
    sums = [clean.spider("red", wire) for wire in range(wires * fused)]
    for k, (gate, reach) in enumerate(zip(gates, circuits.reaches(gates), strict=True)):
        noisy.cnots([gate]).spider(f"red(p_{k})", gate[1])
        copier = clean.spider("green", joined_to=clean.spider(f"red(p_{k})"))
        for wire in reach:
            if fused:
                clean.lines.append(f"{copier} -- {sums[wire]}")
            else:
                clean.spider("red", wire, copier)
    return f"prob {', '.join(f'p_{k}' for k in range(count))}\nprove noise: {noisy} = {clean}\n"


def strip(wires: int, depth: int) -> str:
    layers = circuits.strip(wires, depth)
    rows = [" * ".join(["red(0, 1)"] * wires)]
    for flips, weights, gates in layers:
        rows.append(" * ".join(f"red(1, 1, {flip})" for flip in flips))
        rows.append(" * ".join(f"green(1, 1, {weight})" for weight in weights))
        above = gates[0][0]
        rows.append(" * ".join([f"id({above})", *["cnot"] * len(gates), f"id({wires - above - 2 * len(gates)})"]))
    rows.append(" * ".join(["green(1, 0)"] * wires))
    value = circuits.strip_value(wires, layers)
    return (
        CNOT
        + "prove strip: "
        + "\n  ; ".join(rows)
        + f"\n  = scalar({fmpz(value.numerator)}/{fmpz(value.denominator)})\n"
    )


def detectors(distance: int, wrong: bool = False) -> str:
    """An error model against itself with like errors merged, and perhaps with one probability doubled."""
    errors = circuits.surface_code_errors(distance)
    fewer = circuits.merged(errors)
    if wrong:
        middle = fewer[len(fewer) // 2]
        fewer[len(fewer) // 2] = middle._replace(probability=2 * middle.probability)
    return f"prove detectors: {_error_model(errors)} = {_error_model(fewer)}\n"


def _error_model(errors: list[circuits.Error]) -> str:
    wires = range(1 + max(max(error.detectors) for error in errors))
    lines = [
        f"out {', '.join(f'o{wire}' for wire in wires)}",
        *(f"d{wire} = red; d{wire} -- o{wire}" for wire in wires),
    ]
    for k, (probability, flipped) in enumerate(errors):
        edges = "".join(f"; g{k} -- d{wire}" for wire in flipped)
        lines.append(f"c{k} = red({probability}); g{k} = green; c{k} -- g{k}{edges}")
    return "graph {\n  " + "\n  ".join(lines) + "\n}"
