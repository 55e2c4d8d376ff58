"""What may import what. Someone who doubts a certificate should have to read only exact, diagram and kernel."""

import ast
from importlib.util import resolve_name

import pytest

from .command import COMMAND, ROOT, deczx, process, write

PACKAGE = ROOT / "deczx_proofs"
MAY_IMPORT = {"exact": set(), "diagram": {"exact"}, "kernel": {"exact", "diagram", "verdicts"}}
HEAVY = {"sympy", "z3", "networkx", "jinja2", "pyzx", "numpy"}


def imported_layers(layer):
    """Every part of the package that the layer imports, at the top of a file or anywhere else."""
    names = set()
    for path in (PACKAGE / layer).rglob("*.py"):
        package = ".".join(path.parent.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                names.update(f"{module}.{alias.name}" for alias in node.names)
    return {name.split(".")[1] for name in names if name.startswith("deczx_proofs.")} - {layer}


def loaded_by(*arguments):
    """The modules that are loaded once the command has run."""
    script = "import sys; from deczx_proofs.cli import main; s = main(); print(*sys.modules); sys.exit(s)"
    run = process([COMMAND[0], "-c", script, *arguments])
    assert run.status == 0, run
    return set(run.out.splitlines()[-1].split())


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_the_trusted_layers_import_only_those_below(layer):
    assert imported_layers(layer) == MAY_IMPORT[layer]


@pytest.mark.parametrize("layer", ["soundness", "expansion"])
def test_the_audits_do_not_import_the_prover(layer):
    assert "kernel" in imported_layers(layer)
    assert "prover" not in imported_layers(layer)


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
