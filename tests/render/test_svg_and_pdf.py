from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from deczx_proofs import render
from deczx_proofs.diagram.generators import DISCARD, EMPTY, HADAMARD, green, identity, red, zspider
from deczx_proofs.exact.domain import Domain
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.expr import var

from ..interface.command import deczx
from .support import SVG, needs_tex, proofs, svg_pictures, write

DOCUMENT = "\\documentclass{article}\n\\begin{document}\n%s\n\\end{document}\n"


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_a_derivation_names_its_rules_and_its_range():
    (proof,) = proofs("prob p, q\nprove cascade: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q)")
    assert texts(render.derivation_svg(proof)) == [
        "cascade: proved for 0 ≤ p ≤ 1, 0 ≤ q ≤ 1",
        *("p", "q", "=", "F2", "p⊕q"),
    ]


def test_the_picture_in_the_manual_is_up_to_date(tmp_path):
    images = Path(__file__).parents[2] / "docs" / "images"
    deczx("prove", images / "derivation.dzx", "--out", tmp_path)
    deczx("draw", tmp_path / "derivation" / "Three_CNOTs_make_a_swap.json", "-o", tmp_path / "drawn.svg")
    assert (tmp_path / "drawn.svg").read_bytes() == (images / "derivation.svg").read_bytes(), "see docs/guide/latex.md"


def test_a_name_stays_text():
    (proof,) = proofs("prove a: green(1, 1) = id")
    svg = render.derivation_svg(replace(proof, claim=replace(proof.claim, name='<b>"x" & y</b>\x01')))
    assert texts(svg)[0] == '<b>"x" & y</b> : proved'


def test_a_refutation_and_an_evaluation():
    wrong, evaluated = proofs("prove wrong: scalar(2) = scalar(3)\nprove twice: hbox(1, 1) ; hbox(1, 1) ~ id")
    assert texts(render.derivation_svg(wrong))[1] == "The value is 2 on the left and 3 on the right."
    assert texts(render.derivation_svg(evaluated))[0] == "twice: proved by evaluation"


def test_discard_zx_and_the_empty_diagram():
    svg = render.diagram_svg(HADAMARD >> zspider(1, 2, var("pi") / 2) >> identity() @ DISCARD)
    assert texts(svg) == ["π/2"]
    assert 'class="discard"' in svg and "#969696" not in svg
    assert [blob.style for blob in svg_pictures(render.diagram_svg(EMPTY))[0][0]] == ["empty"]


def test_a_drawn_equation_may_join_diagrams_of_different_types():
    pictures = svg_pictures(render.chain_svg([green(1, 3), red(2, 0)], ["="]))
    assert [len(wires) for _, wires in pictures] == [4, 2]


def test_too_large_to_draw():
    diagram = green(1, 2000) >> red(2000, 1)
    assert texts(render.diagram_svg(diagram)) == ["Too large to draw: 1 → 1 wires, 2 spiders."]
    with pytest.raises(InputError, match="too large"):
        render.diagram_tikz(diagram)


def test_a_tikzit_file_declares_its_parameters():
    text = render.diagram_tikz(red(1, 1, var("p")), Domain({"p": "prob", "unused": "weight"}))
    assert text.startswith("% deczx: prob p\n\\begin{tikzpicture}\n")


def test_without_pdflatex_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="texlive-pictures"):
        render.compile_pdf(write(tmp_path, {"a.tex": DOCUMENT % "text"}))


@needs_tex
def test_shell_escape_is_off_and_only_the_pdf_is_left(tmp_path):
    source = write(tmp_path, {"a.tex": DOCUMENT % r"\ifnum\pdfshellescape=0 off\else\undefined\fi"})
    assert render.compile_pdf(source).read_bytes().startswith(b"%PDF")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.pdf", "a.tex"]


@needs_tex
def test_a_failure_gives_the_line_and_keeps_the_old_pdf(tmp_path):
    source = write(tmp_path, {"a.tex": DOCUMENT % r"text\newpage\undefined", "a.pdf": "old"})
    with pytest.raises(InputError, match=r"a\.tex:3:1: pdflatex failed: Undefined control sequence"):
        render.compile_pdf(source)
    assert (tmp_path / "a.pdf").read_text() == "old"
