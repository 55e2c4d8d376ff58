"""What may import what. Someone who doubts a certificate should have to read only the first few layers."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from deczx_proofs.calculi import theory_of
from deczx_proofs.diagram.table import GENERATORS, Calculus
from deczx_proofs.kernel.law import VANISHING

from .command import COMMAND, ROOT, deczx, process, write

PACKAGE = ROOT / "deczx_proofs"
# Each may import only those before it. "" is the package itself.
LAYERS = ["verdicts", "exact", "diagram", "kernel", "evaluation", "calculi", "methods", "counterexamples", "families"]
LAYERS += ["stopping", "isomorphism", "scalable", "formats", "expansion", "soundness", "render", "prover", "workflow"]
LAYERS += ["paper", "api", "", "cli", "pytest_plugin", "__main__"]
HEAVY = {"sympy", "z3", "networkx", "jinja2", "pyzx", "numpy"}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imports_of(path):
    """Every module of the package that it imports, at the top of the file or anywhere else."""
    names = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), ".".join(path.parent.relative_to(ROOT).parts))
            names.update(name if (name := f"{base}.{alias.name}") in MODULES else base for alias in node.names)
    return names & MODULES.keys()


def layer_of(module):
    return f"{module}.".split(".")[1]


@pytest.fixture(scope="module")
def imports():
    return {module: imports_of(path) - {module} for module, path in MODULES.items()}


def test_each_layer_imports_only_those_below(imports):
    assert set(map(layer_of, MODULES)) == set(LAYERS)
    rank = {module: LAYERS.index(layer_of(module)) for module in MODULES}
    assert [(module, used) for module in MODULES for used in imports[module] if rank[used] > rank[module]] == []


def test_there_is_no_cycle_among_modules(imports):
    assert len(list(TopologicalSorter(imports).static_order())) == len(MODULES)


def test_the_kernel_names_no_generator_and_no_rule():
    names = {*GENERATORS, *(name for calculus in Calculus for name in theory_of(calculus).rules)}
    for path in (PACKAGE / "kernel").glob("*.py"):
        source = path.read_text(encoding="utf-8")
        texts = {node.value for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant)}
        texts -= {VANISHING}  # a property of a matrix
        # Rule L has variables that are spelled like rules of discard ZX.
        assert {name for name in texts & names if len(name) > 1 or name.isupper()} == set(), path
        assert not re.search(r"\b(GREEN|RED|[XZ]_SPIDER|H_BOX|HADAMARD_BOX|GROUND|DECOHERENCE)\b", source), path


def loaded_by(*arguments):
    """The modules that are loaded once the command has run."""
    script = "import sys; from deczx_proofs.cli import main; s = main(); print(*sys.modules); sys.exit(s)"
    run = process([COMMAND[0], "-c", script, *arguments])
    assert run.status == 0, run
    return set(run.out.splitlines()[-1].split())


def test_checking_never_loads_the_prover(tmp_path):
    claims = write(
        tmp_path / "a.dzx",
        "prob p\n"
        "prove rewritten: red(1, 1, p) ; red(1, 1) = red(1, 1, p)\n"
        "prove registers: arrow([[1]]) = id\n"
        "prove evaluated: hbox(1, 1, -1) ~ hadamard\n"
        "prove derived: hadamard ; hadamard = id\n",
    )
    assert deczx("prove", claims, "--out", tmp_path / "out").status == 0
    loaded = loaded_by("check", tmp_path / "out", "--against", claims, "--deep", "--axioms-only")
    assert "deczx_proofs.kernel.checker" in loaded
    assert not [name for name in loaded if name.startswith("deczx_proofs.prover")]


def test_a_small_proof_loads_no_heavy_library(tmp_path):
    claims = write(tmp_path / "a.dzx", "prob p\nprove x: red(1, 1, p) ; red(1, 1, 1/3) = red(1, 1, p xor 1/3)")
    assert not HEAVY & loaded_by("prove", claims, "--out", tmp_path / "out")
    assert not HEAVY & loaded_by("check", tmp_path / "out")


def test_importing_the_package_or_the_plugin_loads_nothing_else():
    script = "import sys, deczx_proofs.pytest_plugin; print(*sys.modules)"
    loaded = set(process([COMMAND[0], "-c", script]).out.split())
    assert {name for name in loaded if name.startswith("deczx")} == {"deczx_proofs", "deczx_proofs.pytest_plugin"}
    assert not (HEAVY | {"flint"}) & loaded
