"""Times each workload and its peer as whole processes, and prints Markdown. Exits 1 if a target is missed."""

from __future__ import annotations

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from . import claims

ROOT = Path(__file__).parent.parent
_SLOW_SECONDS = 20  # a run this long is not repeated
_VERIFY = "import sys, pyzx; a, b = map(pyzx.Circuit.load, sys.argv[1:]); sys.exit(not a.verify_equality(b))"


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Measured(NamedTuple):
    prove: Run
    check: Run
    steps: int
    certificate_bytes: int
    rules: set[str]
    peer: Run | None


def run_once(arguments: list[str], expected: int = 0) -> Run:
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if os.waitstatus_to_exitcode(status) != expected:
        raise SystemExit(f"python {' '.join(arguments)} failed")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def fastest(commands: list[list[str]], repeats: int, status: int) -> list[Run]:
    """The commands take turns, so that a busy spell of the machine falls on all of them."""
    best = [run_once(command, status) for command in commands]
    for _ in range(repeats - 1):
        best = [
            min(run, run_once(c, status)) if run.seconds < _SLOW_SECONDS else run
            for run, c in zip(best, commands, strict=True)
        ]
    return best


def measure(text: str, peer: list[str] | None, repeats: int, is_false: bool = False) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, "workload.dzx"), Path(folder, "out")
        source.write_text(text, encoding="utf-8")
        deczx = ["-m", "deczx_proofs"]
        commands = [[*deczx, "prove", str(source), "--out", str(out)], [*deczx, "check", str(out)]]
        prove, check, *peers = fastest(commands + ([peer] if peer else []), repeats, int(is_false))
        (certificate,) = out.rglob("*.json")
        # Read in a child: memory that this process holds counts towards the peak of every later one.
        script = "import json, sys; print(json.dumps([s['rule'] for s in json.load(open(sys.argv[1]))['steps']]))"
        rules = json.loads(subprocess.check_output([sys.executable, "-c", script, certificate]))
        return Measured(prove, check, len(rules), certificate.stat().st_size, set(rules), peers[0] if peers else None)


def measure_circuits(name: str, qubits: int, gates: int, repeats: int) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        run_once(["-m", "benchmarks.quantum", name, str(qubits), str(gates), folder])
        before, after = (Path(folder, side).as_posix() for side in ("before", "after"))
        text = f'prove circuits: pyzx("{before}.json") = pyzx("{after}.json")\n'
        return measure(text, ["-c", _VERIFY, f"{before}.qasm", f"{after}.qasm"], repeats, name == "one_more_s")


def measurements(quick: bool, repeats: int, only: str) -> Iterator[tuple[str, Measured]]:
    if only != "quantum":
        for name, (text, peer) in workloads(quick).items():
            yield name, measure(text, peer, repeats)
    if only != "decohered":
        for name, qubits, gates in (("clifford", 32, 1000), ("one_more_s", 32, 1000), ("with_t", 10, 300)):
            yield f"{name} {qubits} × {gates}", measure_circuits(name, qubits, gates, repeats)


def workloads(quick: bool) -> dict[str, tuple[str, list[str] | None]]:
    sized = [("cnot", 32, 1000, True), ("cnot", 64, 4000, not quick)]
    sized += [("noise", 4, 10, True), ("noise", 16, 20, False), ("noise", 16, 200, False)]
    sized += [("strip", 4, 25, True), ("strip", 4, 250, True), ("strip", 6, 20, True), ("strip", 8, 10, True)]
    table = {
        f"{name} {wires} × {size}": (
            getattr(claims, name)(wires, size),
            ["-m", "benchmarks.peers", name, str(wires), str(size)] if with_peer else None,
        )
        for name, wires, size, with_peer in sized
    }
    importing = ["-c", "import pyzx"]
    return table | {
        "numeric lemma": (claims.NUMERIC_LEMMA, importing),
        "symbolic lemma": (claims.SYMBOLIC_LEMMA, importing),
    }


def targets(results: dict[str, Measured]) -> list[tuple[str, float, float]]:
    """What is compared, the measured value, and the most that it may be."""
    allowed = {
        "cnot 32 × 1000": 0.5,
        "cnot 64 × 4000": 0.1,
        "strip 4 × 250": 5,
        "numeric lemma": 1,
        "symbolic lemma": 2,
        "clifford 32 × 1000": 1,
        "with_t 10 × 300": 5,
    }
    rows = [
        (f"{name}: time / peer's", results[name].prove.seconds / peer.seconds, limit)
        for name, limit in allowed.items()
        if name in results and (peer := results[name].peer)
    ]
    if "clifford 32 × 1000" in results:
        true, false = (results[f"{name} 32 × 1000"].prove for name in ("clifford", "one_more_s"))
        rows.append(("clifford 32 × 1000: peak GB", true.megabytes / 1024, 1))
        rows.append(("time of one_more_s / clifford", false.seconds / true.seconds, 2))
    if "noise 16 × 200" not in results:
        return rows
    noise, strip = results["noise 16 × 200"], results["strip 4 × 250"]
    return rows + [
        ("cnot 64 × 4000: peak GB", results["cnot 64 × 4000"].prove.megabytes / 1024, 1),
        ("noise: time of 16 × 200 / 16 × 20", noise.prove.seconds / results["noise 16 × 20"].prove.seconds, 30),
        ("noise 16 × 200: kinds of rule L used", len(noise.rules & {"L", "LA"}), 0),
        ("strip: steps of 4 × 250 / 4 × 25", strip.steps / results["strip 4 × 25"].steps, 15),
        ("worst check / prove", max(r.check.seconds / r.prove.seconds for r in results.values()), 1),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the one peer that takes minutes")
    parser.add_argument("--repeats", type=int, default=5, help="keep the fastest of this many runs (default 5)")
    parser.add_argument("--only", choices=("decohered", "quantum"), help="run the workloads of one calculus")
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
    print("| workload | prove | check | peer | steps | certificate |\n|---|---|---|---|---|---|")
    results = {}
    for name, result in measurements(arguments.quick, arguments.repeats, arguments.only):
        results[name] = result
        runs = [
            f"{r.seconds:.2f} s, {r.megabytes:.0f} MB" if r else "" for r in (result.prove, result.check, result.peer)
        ]
        print(
            f"| {name} | {' | '.join(runs)} | {result.steps:,} | {result.certificate_bytes / 1000:,.0f} kB |",
            flush=True,
        )
    print("\n| target | measured | at most | met |\n|---|---|---|---|")
    rows = targets(results)
    for what, value, limit in rows:
        print(f"| {what} | {value:.3g} | {limit} | {'yes' if value <= limit else 'NO'} |")
    return int(any(value > limit for _, value, limit in rows))


if __name__ == "__main__":
    sys.exit(main())
