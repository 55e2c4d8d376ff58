"""The known cases as documents: they compile without a fault, and what they print is true."""

import json
import re
from functools import cache

import pytest

from deczx_proofs import render
from deczx_proofs.calculi import discard
from deczx_proofs.calculi.decohered import RULES

from ..interface.command import deczx
from .support import faults, known, needs_tex, proofs, write

AWKWARD = """
prob p, é, p_in
weight w_1, 重, a_very_long_parameter_name_that_goes_on_and_on_and_on_and_on_and_on_for_ever
angle alpha
let long = a_very_long_parameter_name_that_goes_on_and_on_and_on_and_on_and_on_for_ever
prove café_μ: red(1, 1, é) ; red(1, 1, p_in) = red(1, 1, é xor p_in)
prove aVeryLongNameWithNoPlaceInItWhereALineCouldBeBrokenByAnyOrdinaryRuleOfTypesettingAtAll:
  green(1, 1, long) ; green(1, 1, 重) ; green(1, 1, w_1) = green(1, 1, w_1*重*long)
prove digits: green(0, 1, 3^400 + 1) ; red(1, 1, 1/(7^300 + 1)) ; green(1, 0, 2) = empty
prove nested: scalar(1/(1 + 1/(1 + 1/(1 + 1/(1 + 1/(1 + sqrt(1 + (1 + p)^(1/3)))))))) ~ empty
prove wide: LINE = id
prove tall: id(45) = id(44) * green(1, 1)
prove tall_and_long: id(40) * (green(1, 2) ; green(2, 1) ; red(1, 1, 1) ; red(1, 1, 1)) = scalar(2) * id(41)
prove by_lemma: red(1, 1, 1/3) ; red(1, 1, 1/5) = red(1, 1, 2/5) by lemma café_μ
prove phase: hadamard ; zspider(1, 2, alpha) ; hadamard * discard = id
prove measured: decohere(hadamard) = red(1, 1, 1/2)
""".replace("LINE", " ; ".join(["red(1, 1, 1)"] * 20))


@cache
def appendix(normal_form):
    options = render.LatexOptions(stem="appendix", fragment=True, normal_form=normal_form)
    return render.latex(known("true", normal_form), options)


def paper(options, packages=r"\usepackage[bookmarks=false]{hyperref}"):
    return (
        rf"\documentclass[{options}]{{article}}\input{{appendix-preamble}}{packages}"
        r"\begin{document}\input{appendix}\end{document}"
    )


def without_dots(text):
    """Each picture with dots, as the member that has just the parts that are drawn."""
    return re.sub(r".*(?:deczx dots|deczx size|brace edge|stands for a family).*\n", "", text)


def assert_all_proved(path):
    for file in path.parent.rglob("*.t*"):
        file.write_text(without_dots(file.read_text(encoding="utf-8")), encoding="utf-8")
    run = deczx("prove", path, "--json")
    verdicts = [result["verdict"] for result in json.loads(run.out)["results"]]
    signs = len(re.findall(r"^\\deczxnext", path.read_text(encoding="utf-8"), re.MULTILINE))
    assert (run.status, verdicts.count("proved"), len(verdicts)) == (0, signs, signs)


@needs_tex
@pytest.mark.parametrize("normal_form", [False, True])
@pytest.mark.parametrize("columns", ["onecolumn", "twocolumn"])
def test_the_true_cases_compile_with_no_overfull_box(tmp_path, columns, normal_form):
    assert "too large" not in appendix(normal_form)["appendix.tex"]
    assert faults(write(tmp_path, {"paper.tex": paper(columns), **appendix(normal_form)})) == []


@pytest.mark.parametrize("normal_form", [False, True])
def test_every_link_of_the_true_cases_is_proved_again(tmp_path, normal_form):
    assert_all_proved(write(tmp_path, appendix(normal_form)))


@cache
def awkward():
    options = render.LatexOptions(
        stem="é 100% #1", two_columns=True, highlight=True, separate_figures=True, title="$\\"
    )
    return render.latex([*proofs(AWKWARD), *known("false")[-6:]], options)


@needs_tex
def test_awkward_claims_compile_as_a_two_column_document(tmp_path):
    assert faults(write(tmp_path / "my papers", awkward())) == []


def test_awkward_claims_and_refutations_print_only_what_is_true(tmp_path):
    assert_all_proved(write(tmp_path, awkward()))


def test_the_figure_of_all_rules_is_true(tmp_path):
    figure = render.rule_figure(RULES.values())
    assert figure.count(r"\begin{deczxcell}") == len(RULES) + 4
    # z3 cannot bound the weights of LT, so that cell is taken at one point.
    before, _, last = figure.rpartition("% deczx: prob p_1, p_2\n% deczx: weight lambda_1, lambda_2")
    point = "% deczx: let p_1 = 1/3 let p_2 = 2/7 let lambda_1 = 5 let lambda_2 = 3/11"
    assert_all_proved(write(tmp_path, {"rules.tex": before + point + re.sub(r"% deczx: assume.*\n", "", last)}))


@needs_tex
def test_a_fragment_suits_a_paper_with_its_own_styles_and_no_hyperref(tmp_path):
    files = render.latex(proofs("prove one: green(1, 1) = id"), render.LatexOptions(stem="appendix", fragment=True))
    own = (
        r"\usepackage{tikz}\pgfdeclarelayer{edgelayer}\pgfdeclarelayer{nodelayer}\pgfsetlayers{edgelayer,nodelayer,main}"
        r"\tikzset{dvert/.style={circle, /utils/exec=\typeout{own style}}}\input{appendix-preamble}"
    )
    source = paper("12pt", "").replace(r"\input", own + r"\input", 1)
    log = render.pdf.compile_with_log(write(tmp_path, {"paper.tex": source, **files}))
    assert "own style" in log
    assert "Overfull" not in log


def test_the_figure_of_the_rules_of_discard_zx_is_true_as_drawn(tmp_path):
    figure = write(tmp_path, {"rules.tex": without_dots(render.rule_figure(discard.RULES.values()))})
    run = deczx("prove", figure, "--json")
    with_cosines = [rule for rule in discard.RULES.values() if "cos(" in repr(rule)]
    verdicts = list(run.verdicts.values())
    assert run.status == 0 and verdicts.count("proved") == len(discard.RULES) - len(with_cosines)
