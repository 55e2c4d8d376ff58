"""Pairs of quantum circuits, made by Stim and PyZX."""

from __future__ import annotations

from pathlib import Path
from random import Random
from typing import Any

import pyzx


def _random_circuit(qubits: int, gates: int, share_of_t: float = 0) -> Any:
    random, circuit = Random(qubits * gates), pyzx.Circuit(qubits)
    for _ in range(gates):
        name = "T" if random.random() < share_of_t else random.choice(("HAD", "S", "CNOT"))
        circuit.add_gate(name, *random.sample(range(qubits), 2 if name == "CNOT" else 1))
    return circuit


def clifford(qubits: int, gates: int) -> tuple[Any, Any]:
    import stim

    before, in_stim = _random_circuit(qubits, gates), stim.Circuit(f"I {qubits - 1}")
    for gate in before.gates:
        wires = [gate.control, gate.target] if gate.name == "CNOT" else [gate.target]
        in_stim.append("H" if gate.name == "HAD" else gate.name, wires)
    return before, pyzx.Circuit.from_qasm(in_stim.to_tableau().to_circuit().to_qasm(open_qasm_version=2))


def one_more_s(qubits: int, gates: int) -> tuple[Any, Any]:
    before, after = clifford(qubits, gates)
    before.gates.insert(gates // 2, pyzx.gates.S(0))
    return before, after


def with_t(qubits: int, gates: int) -> tuple[Any, Any]:
    before = _random_circuit(qubits, gates, 0.1)
    graph = before.to_graph()
    pyzx.full_reduce(graph)
    return before, pyzx.extract_circuit(graph).to_basic_gates()


def claim(pair: tuple[Any, Any], folder: Path) -> str:
    """Writes each circuit twice: as a PyZX graph for the prover, and as QASM for the peer."""
    for side, circuit in zip(("before", "after"), pair, strict=True):
        (folder / f"{side}.json").write_text(circuit.to_graph().to_json(), encoding="utf-8")
        (folder / f"{side}.qasm").write_text(circuit.to_qasm(), encoding="utf-8")
    return 'prove circuits: pyzx("before.json") = pyzx("after.json")\n'
