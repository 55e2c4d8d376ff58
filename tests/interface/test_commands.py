"""`matrix`, `normalize`, `draw`, `latex` and `soundness`."""

import dataclasses
import shutil
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from deczx_proofs.calculi import decohered as rules
from deczx_proofs.formats.dzx import Scope

from ..reference import matrix_of, same_matrix
from .command import CASES, contents, deczx, write

CLAIM = "prove fusion: green(1, 1, 2) ; green(1, 1, 3) = green(1, 1, 6)\n"
PAPER = r"""\documentclass{article}
\begin{document}
\[ \input{equation.tikz} \]
\end{document}
"""


def test_a_matrix_is_printed_as_the_language_takes_it():
    run = deczx("matrix", "green(1, 1, 10) ; red(1, 1, 1/4)")
    assert run == (0, "[[3/4,  5/2],\n [1/4, 15/2]]\n", "")
    assert deczx("matrix", f"matrix({run.out})") == run


def test_a_map_among_qubits_is_printed_in_complex_numbers():
    # The state |0> + i|1>, as a density matrix read row after row.
    assert deczx("matrix", "zspider(0, 1, pi/2)", "--json").json["matrix"] == [["1/2"], ["-i/2"], ["i/2"], ["1/2"]]
    assert deczx("matrix", "decohere(hadamard)").out == "[[1/2, 1/2],\n [1/2, 1/2]]\n"


def test_parameters_come_from_flags_a_file_or_the_expression(tmp_path):
    defined = write(tmp_path / "a.dzx", "prob p, q\nlet flip = red(1, 1, p)\nprove x: flip = flip")
    expected = {"inputs": 1, "outputs": 1, "matrix": [["1 - p", "p"], ["p", "1 - p"]], "domain": ["0 <= p <= 1"]}
    for arguments in (["red(1, 1, p)", "--prob", "p,q"], ["prob p; red(1, 1, p)"], ["flip", "--using", defined]):
        assert deczx("matrix", *arguments, "--json").json == expected


def test_a_wide_sum_goes_by_the_normal_form():
    # Fourteen fair bits, each flipped, summed, and all discarded but their sum.
    spiders = "; ".join(f"r{k} = red(1/3); g{k} = green; hub -- r{k} -- g{k} -- sum" for k in range(14))
    run = deczx("matrix", f"graph {{ out a; hub = red; sum = red; a -- sum; {spiders} }}", "--json")
    (even,), (odd,) = ([Fraction(entry)] for (entry,) in run.json["matrix"])
    assert (even - odd) / (even + odd) == Fraction(1, 3) ** 14


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (["matrix", "red(1, 1, p)"], "EXPR:1:11: "),
        (["matrix", "red(1, 1, 2*p)", "--prob", "p"], "EXPR:1:"),
        (["matrix", "id(11)"], "EXPR:1:1: "),
        (["matrix", "id", "--prob", "p", "--assume", "p < q"], "--assume:1:5: "),
        (["matrix", ""], "EXPR:1:1: "),
        (["normalize", "hadamard"], "EXPR:1:1: "),
        (["normalize", CASES / "true" / "zero.dzx"], "deczx: EXPR is a diagram"),
        (["draw", "id", "-o", "a.png"], "deczx: a.png"),
        (["latex", CASES / "true" / "zero.dzx", "-o", "a.pdf"], "deczx: -o"),
    ],
)
def test_bad_input_has_a_place(arguments, start):
    run = deczx(*arguments)
    assert (run.status, run.out) == (2, "") and run.err.startswith(start)


def test_equal_diagrams_print_one_normal_form_which_reads_back(tmp_path):
    text = "green(1, 2, 3) ; red(1, 1, 1/5) * id"
    run = deczx("normalize", text, "--out", tmp_path / "a.json")
    assert run == deczx("normalize", "green(1, 1, 3) ; green(1, 2) ; id * red(1, 1, 1/5) ; swap")
    assert same_matrix(*(matrix_of(Scope().diagram(source, "")) for source in (text, run.out)))
    assert deczx("check", tmp_path / "a.json").status == 0


def test_a_symbolic_normal_form_says_where_it_is_valid(tmp_path):
    run = deczx("normalize", "red(0, 1, p)", "--prob", "p", "--out", tmp_path / "a.json")
    assert run.out.startswith("# valid where 0 <= p <= 1, p < 1\n")
    assert deczx("check", tmp_path / "a.json").status == 0
    kinked = deczx("normalize", "prob p; scalar(sqrt((2*p - 1)^2))", "--out", tmp_path / "b.json")
    assert kinked.status == 3 and "valid only near p = " in kinked.out and not (tmp_path / "b.json").exists()


def test_draw_writes_svg_or_tikz(tmp_path):
    deczx("prove", write(tmp_path / "a.dzx", CLAIM), "--out", tmp_path)
    for source in ("green(1, 2, 3)", CASES / "tikz" / "two-rows.tikz", tmp_path / "a" / "fusion.json"):
        assert ElementTree.fromstring(deczx("draw", source).out).tag.endswith("svg")
    assert deczx("draw", "prob p; red(1, 1, p)", "-o", tmp_path / "a.tikz") == (0, "", "")
    assert deczx("matrix", tmp_path / "a.tikz", "--json").json["matrix"] == [["1 - p", "p"], ["p", "1 - p"]]


def test_compact_pictures_are_documents(tmp_path):
    assert deczx("draw", "arrow([[1, 1]])", "--compact", "-o", tmp_path / "a.tex").status == 0
    assert deczx("normalize", "red(1, 1, 1/3)", "--compact", tmp_path / "b.tex").status == 0
    assert [b"\\documentclass" in text for text in contents(tmp_path).values()] == [True, True]


def test_figure_options_reach_every_reader(tmp_path):
    figure = write(tmp_path / "a.tikz", (CASES / "tikz" / "laid-on-wire.tikz").read_text().replace("dvert", "blob"))
    claims = write(tmp_path / "a.dzx", 'prove x: tikz("a.tikz") = green(1, 2) * id ; id * red(2, 1)')
    for command in (
        ["prove", claims, "--out", tmp_path / "out"],
        ["check", tmp_path / "out", "--against", claims],
        ["latex", claims, "-o", tmp_path / "a.tex"],
        ["draw", figure],
        ["matrix", figure],
    ):
        assert (deczx(*command).status, deczx(*command, "--style", "blob=green").status) == (2, 0)


def test_claims_and_their_certificates_typeset_alike(tmp_path):
    claims = write(tmp_path / "a.dzx", CLAIM)
    deczx("prove", claims, "--out", tmp_path)
    for source, folder in ((claims, "first"), (tmp_path / "a", "second")):
        assert deczx("latex", source, "-o", tmp_path / folder / "x.tex", "--fragment", "--separate-figures").status == 0
    written = contents(tmp_path / "first")
    assert written == contents(tmp_path / "second") and len(written.keys() - {"x.tex", "x-preamble.tex"}) >= 2


def test_a_refutation_is_typeset_but_a_fault_writes_nothing(tmp_path):
    out = tmp_path / "out.tex"
    run = deczx("latex", write(tmp_path / "no.dzx", "prove no: swap = id(2)"), "-o", out)
    assert run.status == 1 and run.out.endswith(f"\n1 refuted\nwrote {out}\n")
    before = out.read_bytes()
    claims = write(tmp_path / "a.dzx", CLAIM)
    assert deczx("latex", claims, write(tmp_path / "bad.dzx", "prove"), "-o", out).status == 2
    assert deczx("latex", claims, write(tmp_path / "bad.json", "{}"), "-o", out).status == 1
    assert out.read_bytes() == before


def test_a_paper_is_proved_checked_and_never_overwritten(tmp_path):
    shutil.copy(CASES / "tikz" / "equation.tikz", tmp_path)
    paper = write(tmp_path / "paper.tex", PAPER)
    (result,) = deczx("prove", paper, "--out", tmp_path / "out", "--json").json["results"]
    assert (result["verdict"], result["line"]) == ("proved", 3)
    assert deczx("check", tmp_path / "out", "--against", paper).status == 0
    assert deczx("latex", paper, "-o", paper).status == 2 and paper.read_text() == PAPER

    shutil.copy(CASES / "tikz" / "refuse-forked-wire.tikz", tmp_path)
    unreadable = "\\[ \\input{refuse-forked-wire.tikz} = \\input{refuse-forked-wire.tikz} \\]\n\\end{document}"
    for mark, status in (("", 3), ("% deczx: skip\n", 0)):
        write(paper, PAPER.replace("\\end{document}", mark + unreadable))
        run = deczx("prove", paper)
        assert run.status == status and "1 proved, 1 skipped" in run.out
        assert deczx("check", tmp_path / "out", "--against", paper).status == status


def test_soundness_reports_each_rule_and_fails_on_a_broken_one(tmp_path, monkeypatch):
    from deczx_proofs.cli import soundness

    broken = dataclasses.replace(rules.O1, right=rules.side(rules.A_GREEN, scalar=3))
    prove_rules = soundness.prove_rules
    for listed, status in (([rules.V1], 0), ([rules.V1, broken], 1)):
        monkeypatch.setattr(soundness, "prove_rules", lambda listed=listed, **options: prove_rules(listed, **options))
        run = deczx("soundness", "--json", "--smtlib", tmp_path)
        assert (run.status, run.results["V1"]["scope"]) == (status, "all arities")
    assert "refuted   O1" in deczx("soundness").out and list(tmp_path.rglob("*.smt2"))


def test_a_drawn_equation_is_a_source_of_claims(tmp_path):
    figure = CASES / "tikz" / "two-rows.tikz"
    run = deczx("prove", figure, "--strict", "--json", "--out", tmp_path)
    assert (run.status, run.verdicts) == (0, {"two-rows.1": "proved", "two-rows.2": "proved"})
    assert "0 <= p <= 1" in run.results["two-rows.1"]["notes"][0]
    assert deczx("check", tmp_path, "--against", figure).status == 0
    assert deczx("prove", CASES / "tikz" / "plain.tikz").status == 2


def test_each_equation_of_a_figure_is_drawn_on_its_own_row(tmp_path):
    rows = [
        rf"\node [style=dvert] at (0, {y}) {{}}; \node [style=none] at (2, {y}) {{$=$}}; "
        rf"\node [style=scalar] at (4, {y}) {{$1$}};"
        for y in (0, -4)
    ]
    figure = write(tmp_path / "a.tikz", "\n".join([r"\begin{tikzpicture}", *rows, r"\end{tikzpicture}"]))
    drawn = ElementTree.fromstring(deczx("draw", figure).out).findall("{*}g/{*}svg")
    assert ["style" in row.attrib for row in drawn] == [False, False]
