"""PyZX files in claims, through the command."""

from tests.exchange.test_pyzx import zx
from tests.interface.command import deczx


def test_circuits_from_files(tmp_path):
    def save(name, *gates):
        circuit = zx.Circuit(2)
        for gate in gates:
            circuit.add_gate(*gate)
        (tmp_path / f"{name}.json").write_text(circuit.to_graph().to_json())

    save("swap", ("CNOT", 0, 1), ("CNOT", 1, 0), ("CNOT", 0, 1))
    save("cnot", ("CNOT", 0, 1))
    save("by cz", ("HAD", 1), ("CZ", 0, 1), ("HAD", 1))
    save("with t", ("T", 0), ("CNOT", 0, 1), ("T", 0, True))
    (tmp_path / "claims.dzx").write_text(
        """
        prove swaps: pyzx("swap.json") = swap
        prove wrong: pyzx("cnot.json") = swap
        prove colours: pyzx("by cz.json") = pyzx("cnot.json")
        prove phases: pyzx("with t.json") = pyzx("cnot.json", quantum)
        """
    )
    verdicts = deczx("prove", tmp_path / "claims.dzx", "--json").verdicts
    assert verdicts == {"swaps": "proved", "wrong": "refuted", "colours": "proved", "phases": "proved"}
