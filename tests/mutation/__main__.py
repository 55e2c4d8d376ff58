"""Fails if a mutant survives with no reason in survivors.txt, or if that file lists one that does not survive."""

import argparse
import json
import os
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from .operators import mutants_of
from .runner import OPTIONS, SURVIVED, Runner

ROOT = Path(__file__).resolve().parents[2]
PACKAGE, REASONS = ROOT / "deczx_proofs", Path(__file__).with_name("survivors.txt")

TARGETS = "kernel/*.py diagram/*.py exact/*.py calculi/decohered.py calculi/notation.py evaluation/entries.py"
# No verdict rests on these: a point is verified again by whoever uses it, and a limit only stops the work.
SPARED = "exact/points.py exact/budget.py exact/limits.py"
TESTS = ["tests/trusted"]


def read_reasons():
    """The reason for each listed mutant. A paragraph is a reason, in lines that start with #, and then its mutants."""
    reasons = {}
    for paragraph in REASONS.read_text(encoding="utf-8").split("\n\n"):
        lines = paragraph.strip().splitlines()
        reason = " ".join(line[1:].strip() for line in lines if line.startswith("#"))
        reasons |= {line: reason for line in lines if not line.startswith("#") and reason}
    return reasons


class Run:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, labels, known, results):
        self.labels, self.fates, self.results = labels, known, results
        self.names = []

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests could not be collected")
        import z3  # noqa: F401  (once here, rather than in each fork)

        runner = Runner(session, {str(PACKAGE / label) for label in self.labels})
        for label in self.labels:
            file = PACKAGE / label
            mutants = list(mutants_of(label, file.read_bytes()))
            for mutant in mutants:
                if mutant.name not in self.fates:
                    runs_on_import = mutant.function is None or label.startswith("calculi/")
                    self.fates[mutant.name] = runner.fate(file, mutant, runs_on_import)
                    self.save()
            self.names += [mutant.name for mutant in mutants]
            killed = sum(self.fates[mutant.name] != SURVIVED for mutant in mutants)
            print(f"{label}: killed {killed} of {len(mutants)}", flush=True)
        return True

    def save(self):
        draft = self.results.with_suffix(".draft")
        draft.write_text(json.dumps(self.fates))
        draft.replace(self.results)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutation", description=__doc__)
    parser.add_argument("prefixes", nargs="*", default=[""], help="only these files, as in kernel/ or exact/number.py")
    parser.add_argument("--again", action="store_true", help="only mutants that are new, or survived with no reason")
    parser.add_argument("--results", type=Path, default=ROOT / "build/mutants.json", help="where the fates are kept")
    arguments, reasons = parser.parse_args(), read_reasons()
    prefixes = tuple(arguments.prefixes)
    found = (file for pattern in TARGETS.split() for file in sorted(PACKAGE.glob(pattern)) if file.stem != "__init__")
    labels = [file.relative_to(PACKAGE).as_posix() for file in found]
    labels = [label for label in labels if label.startswith(prefixes) and label not in SPARED.split()]
    if not labels:
        parser.error(f"no file matches; the targets are {TARGETS}")

    results = arguments.results.resolve()
    results.parent.mkdir(parents=True, exist_ok=True)
    known = json.loads(results.read_text()) if results.exists() else {}
    for name in [name for name in known if name.startswith(prefixes)]:
        if not arguments.again or (known[name] == SURVIVED and name not in reasons):
            del known[name]
    os.chdir(ROOT)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    if status := pytest.main([*OPTIONS, *TESTS], [run := Run(labels, known, results)]):
        return status
    return report({name: run.fates[name] for name in run.names}, [n for n in reasons if n.startswith(prefixes)])


def report(fates, listed):
    survivors = [name for name, fate in fates.items() if fate == SURVIVED]
    faults = {
        f"survived, and need a test or a reason in {REASONS.name}": [name for name in survivors if name not in listed],
        f"in {REASONS.name}, but killed or gone": [name for name in listed if name not in survivors],
    }
    for fault, names in faults.items():
        if names:
            print(f"\n{len(names)} {fault}:", *names, sep="\n")
    by_folder = defaultdict(Counter)
    for name, fate in fates.items():
        by_folder[name.partition("/")[0]][fate] += 1
    print()
    for folder, counts in [*by_folder.items(), ("all", Counter(fates.values()))]:
        print(f"{folder}: {counts.total()} mutants;", ", ".join(f"{n} {fate}" for fate, n in sorted(counts.items())))
    return int(any(faults.values()))


if __name__ == "__main__":
    if os.environ.get("PYTHONHASHSEED") != "0":  # the order of a set must not decide a mutant's fate
        os.execve(sys.executable, sys.orig_argv, os.environ | {"PYTHONHASHSEED": "0"})
    sys.exit(main())
