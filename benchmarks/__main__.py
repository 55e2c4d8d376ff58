"""Times each workload and its peer as whole processes, and prints Markdown. Exits 1 if a target is missed."""

from __future__ import annotations

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
_PEER_SECONDS = 60  # a peer is stopped after this long, which can only make a target harder to meet
_VERIFY = "import sys, pyzx; a, b = (pyzx.Circuit.load(f'{sys.argv[1]}/{n}.qasm') for n in ('before', 'after')); "
_VERIFY += "sys.exit(not a.verify_equality(b))"
_AGAINST_PYZX = {
    "cnot 32 × 1000": 0.5,
    "cnot 64 × 4000": 0.1,
    "strip 4 × 250": 1,
    "strip 8 × 40": 5,
    "strip 12 × 12": 5,
    "clifford 32 × 1000": 1,
    "with_t 10 × 300": 5,
    "numeric lemma": 1,
    "symbolic lemma": 2,
}
_AGAINST_EACH_OTHER = {
    ("noise 50 × 5000", "noise 50 × 500"): 15,
    ("strip 4 × 250", "strip 4 × 25"): 15,
    ("detectors 5, wrong", "detectors 5"): 3,
    ("detectors 7, wrong", "detectors 7"): 3,
    ("one_more_s 32 × 1000", "clifford 32 × 1000"): 2,
}


class Workload(NamedTuple):
    name: str
    claim: str  # a name or call in this package that gives the text, and may put other files beside `path`
    peers: Mapping[str, list[str]] = {}  # FOLDER stands for that folder
    holds: bool = True


class Run(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


class Measured(NamedTuple):
    prove: Run
    check: Run
    steps: int
    certificate_bytes: int
    peers: dict[str, Run]


def run_once(arguments: list[str], expected_status: int) -> Run:
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], cwd=ROOT, stdout=subprocess.DEVNULL)
    limit = threading.Timer(_PEER_SECONDS, process.kill)
    if is_peer := "deczx_proofs" not in arguments:
        limit.start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    is_late = is_peer and seconds >= _PEER_SECONDS
    limit.cancel()
    if os.waitstatus_to_exitcode(status) != expected_status and not is_late:
        raise SystemExit(f"python {' '.join(arguments)} did not exit with status {expected_status}")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def fastest(commands: list[list[str]], repeats: int, status: int) -> list[Run]:
    """The commands take turns, so that a busy spell of the machine falls on all of them."""
    best = [run_once(command, status) for command in commands]
    for _ in range(repeats - 1):
        turns = zip(best, commands, strict=True)
        best = [min(run, run_once(c, status)) if run.seconds < _PEER_SECONDS else run for run, c in turns]
    return best


def in_a_child(script: str, path: Path) -> bytes:
    """Memory that this process holds would count towards the peak of every later one."""
    prelude = "import json, pathlib, sys; path = pathlib.Path(sys.argv[1])"
    return subprocess.check_output([sys.executable, "-c", f"{prelude}; {script}", path], cwd=ROOT)


def measure(workload: Workload, repeats: int) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, "workload.dzx"), Path(folder, "out")
        module, _ = workload.claim.split(".", 1)
        in_a_child(f"from benchmarks import {module}; path.write_text({workload.claim}, 'utf-8')", source)
        ours = [["prove", str(source), "--out", str(out)], ["check", str(out)]]
        commands = [["-m", "deczx_proofs", *command] for command in ours]
        commands += [[folder if word == "FOLDER" else word for word in peer] for peer in workload.peers.values()]
        prove, check, *peers = fastest(commands, repeats, int(not workload.holds))
        (certificate,) = out.rglob("*.json")
        steps = int(in_a_child("print(len(json.loads(path.read_bytes())['steps']))", certificate))
        return Measured(prove, check, steps, certificate.stat().st_size, dict(zip(workload.peers, peers, strict=True)))


def workloads(quick: bool) -> Iterator[Workload]:
    def sized(name: str, wires: int, size: int, *peers: str) -> Workload:
        commands = {peer: ["-m", "benchmarks.peers", f"{name}-{peer}", str(wires), str(size)] for peer in peers}
        return Workload(f"{name} {wires} × {size}", f"claims.{name}({wires}, {size})", commands)

    yield sized("cnot", 32, 1000, "PyZX", "Stim")
    yield sized("cnot", 64, 4000, *["PyZX"] * (not quick), "Stim")
    yield sized("noise", 4, 10, "sympy")
    for size in [(16, 200), (50, 500)] + [(50, 5000)] * (not quick):
        yield sized("noise", *size)
    if not quick:
        yield Workload("noise 100 × 10000, fused", "claims.noise(100, 10000, fused=True)")
    for size in [(4, 25), (4, 250), (8, 40), (12, 12)]:
        yield sized("strip", *size, "PyZX")
    for distance in (5, 7):
        yield Workload(f"detectors {distance}", f"claims.detectors({distance})")
        yield Workload(f"detectors {distance}, wrong", f"claims.detectors({distance}, wrong=True)", holds=False)
    for name, qubits, gates in (("clifford", 32, 1000), ("one_more_s", 32, 1000), ("with_t", 10, 300)):
        claim = f"quantum.claim(quantum.{name}({qubits}, {gates}), path.parent)"
        yield Workload(f"{name} {qubits} × {gates}", claim, {"PyZX": ["-c", _VERIFY, "FOLDER"]}, name != "one_more_s")
    for kind in ("numeric", "symbolic"):
        yield Workload(f"{kind} lemma", f"claims.{kind.upper()}_LEMMA", {"PyZX": ["-c", "import pyzx"]})


def targets(results: dict[str, Measured]) -> Iterator[tuple[str, float, float]]:
    """What is compared, the measured value, and the most that it may be."""
    for name, limit in _AGAINST_PYZX.items():
        if name in results and (peer := results[name].peers.get("PyZX")):
            yield f"{name}: time / PyZX's", results[name].prove.seconds / peer.seconds, limit
    for (name, other), limit in _AGAINST_EACH_OTHER.items():
        if name in results and other in results:
            yield f"time of {name} / {other}", results[name].prove.seconds / results[other].prove.seconds, limit
    yield "worst peak, in GB", max(run.megabytes for r in results.values() for run in (r.prove, r.check)) / 1024, 1
    yield "worst check / prove", max(r.check.seconds / r.prove.seconds for r in results.values()), 1


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the runs that take longest")
    parser.add_argument("--repeats", type=int, default=3, help="keep the fastest of this many runs (default 3)")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the workloads that have this in their name")
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
    print("| workload | prove | check | peers | steps | certificate |\n|---|---|---|---|---|---|")
    results = {}
    for workload in (workload for workload in workloads(arguments.quick) if arguments.only in workload.name):
        result = results[workload.name] = measure(workload, arguments.repeats)
        peers = "; ".join(
            f"{name} {'over ' * (run.seconds >= _PEER_SECONDS)}{run.seconds:.2f} s"
            for name, run in result.peers.items()
        )
        size = f"{result.steps:,} | {result.certificate_bytes / 1000:,.0f} kB"
        print(f"| {workload.name} | {result.prove} | {result.check} | {peers} | {size} |", flush=True)
    print("\n| target | measured | at most | met |\n|---|---|---|---|")
    rows = list(targets(results))
    for what, value, limit in rows:
        print(f"| {what} | {value:.3g} | {limit} | {'yes' if value <= limit else 'NO'} |")
    return int(any(value > limit for _, value, limit in rows))


if __name__ == "__main__":
    sys.exit(main())
