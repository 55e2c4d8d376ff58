"""Whatever the product draws, it reads back as the same diagram."""

from random import Random

import pytest

from deczx_proofs import render
from deczx_proofs.diagram.table import GREEN, RED
from deczx_proofs.formats.dzx import Scope
from deczx_proofs.formats.tikz import read_figure

from ..interface.command import CASES, deczx, write
from ..random_diagrams import ALGEBRAIC, RATIONAL, SYMBOLIC, random_diagram
from .drawn import declared, same_diagram, typed

LONG = " + ".join(f"mu^{k}*nu/{k + 1}" for k in range(2, 14))
AWKWARD = {
    GREEN: [*RATIONAL[GREEN], "2*(1/3)", "2*3", "mu^(-1/3)*nu", "(mu^2)^3", "mu/(nu/2)", "mu*(nu)", "-(-mu)", LONG],
    RED: [*RATIONAL[RED], "p xor q xor 1/3", "1 - (p xor q)", "(1 - p)*(1 - q)", "p*2/3", "sqrt(p)^2"],
}


def read_back(folder, diagram):
    (found,) = read_figure(write(folder / "figure.tikz", render.diagram_tikz(diagram)), declared()).diagrams
    return found


@pytest.mark.parametrize("parameters", [RATIONAL, SYMBOLIC, ALGEBRAIC, AWKWARD], ids=["Q", "symbols", "roots", "odd"])
def test_random_diagrams(tmp_path, parameters):
    for seed in range(6):
        diagram = random_diagram(Random(f"{seed}{parameters}"), max_spiders=8, parameters=parameters)
        assert same_diagram(read_back(tmp_path, diagram), diagram), diagram.wiring


@pytest.mark.parametrize(
    "text",
    [
        "empty",
        "id(3)",
        "cup * cap * swap",
        "cup ; cap",
        "scalar(0) * scalar(2) * green(0, 0)",
        "green(1, 7) ; red(7, 1)",
        "graph { g = green; g -- g -- g -- g }",
        "zspider(1, 2, alpha - pi/4) ; hadamard * discard ; xspider(1, 1, 2*alpha)",
        "cup ; hadamard * id ; cap",
        "embed(D * id) ; zspider(2, 1, alpha)",
        "decohere(hadamard * id) ; red(2, 1, p)",
    ],
)
def test_corner_cases(tmp_path, text):
    assert same_diagram(read_back(tmp_path, typed(text)), typed(text))


@pytest.mark.parametrize("name", ["x", "odds", "mu_1", "m1", "a_b_c", "p_in", "Lambda", "lambda_alpha", "e", "é", "f"])
def test_names(tmp_path, name):
    scope = Scope()
    diagram = scope.diagram(f"weight {name}; green(1, 1, {name}*(1 + {name})) * scalar({name})", "typed")
    path = write(tmp_path / "figure.tikz", render.diagram_tikz(diagram, scope.domain))
    assert read_figure(path, Scope()).diagrams[0].wiring == diagram.wiring


def links_of(folder):
    return sum(path.read_text().count("\n\\deczxnext{") for path in folder.glob("appendix.tex"))


@pytest.mark.parametrize(
    ("claims", "options"),
    [
        ("chains", []),
        ("axioms", ["--fragment", "--highlight"]),
        ("zero", ["--separate-figures"]),
        ("wires", ["--normal-form", "--detail", "steps"]),
    ],
)
def test_every_link_of_an_exported_appendix_is_proved(tmp_path, claims, options):
    appendix = tmp_path / "appendix.tex"
    assert deczx("latex", CASES / "true" / f"{claims}.dzx", "-o", appendix, "--no-rules", *options).status == 0
    run = deczx("prove", appendix, "--json")
    assert run.status == 0 and list(run.verdicts.values()) == ["proved"] * links_of(tmp_path)


def test_the_figure_of_the_rules_does_not_fail_an_appendix(tmp_path):
    claims = write(tmp_path / "claims.dzx", "prob p, q\nprove flips: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q)")
    deczx("latex", claims, "-o", tmp_path / "appendix.tex")
    run = deczx("prove", tmp_path / "appendix.tex", "--json")
    assert run.status == 0 and [result.get("citation") for result in run.results.values()][0] == "confirmed"
