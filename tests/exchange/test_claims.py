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
        prove phases: pyzx("with t.json") = pyzx("cnot.json")
        """
    )
    verdicts = deczx("prove", tmp_path / "claims.dzx", "--json").verdicts
    assert verdicts == {"swaps": "proved", "wrong": "refuted", "colours": "proved", "phases": "proved"}


def test_the_claim_chooses_the_calculus_of_its_graphs(tmp_path):
    def save(name, qasm, factor):
        graph = zx.Circuit.from_qasm(f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[1];\n{qasm}').to_graph()
        graph.scalar.add_float(factor)
        (tmp_path / f"{name}.json").write_text(graph.to_json())

    save("phases", "s q[0]; sdg q[0];", 2)
    save("two", "", 2)
    save("four", "", 4)
    (tmp_path / "claims.dzx").write_text(
        """
        prove same: pyzx("phases.json") = pyzx("two.json")
        prove different: pyzx("phases.json") = pyzx("four.json")
        prove composed: pyzx("two.json") ; pyzx("two.json") = pyzx("phases.json") ; pyzx("two.json")
        prove classical: pyzx("two.json") = scalar(2) * id
        """
    )
    verdicts = deczx("prove", tmp_path / "claims.dzx", "--json").verdicts
    assert verdicts == {"same": "proved", "different": "refuted", "composed": "proved", "classical": "proved"}
