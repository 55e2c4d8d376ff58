import re

import pytest

from deczx_proofs import render
from deczx_proofs.exact.expr import Expr
from deczx_proofs.exact.reading import read_expr
from deczx_proofs.render.formulas import math, plain
from deczx_proofs.render.labels import tex_label
from deczx_proofs.render.pdf import compile_with_log
from deczx_proofs.render.picture import shape

from .support import needs_tex, write

FORMULAS = [
    ("mu_1*lambda", r"\mu_{1} \lambda", "μ₁·λ"),
    ("p - (q - r)", "p - (q - r)", "p−(q−r)"),
    ("p - (q + r)", "p - (q + r)", "p−(q+r)"),
    ("p*(-q)", "p (-q)", "p·(−q)"),
    ("-(p + q)", "-(p + q)", "−(p+q)"),
    ("(-p)^2", "(-p)^{2}", "(−p)²"),
    ("(p^2)^3", "(p^{2})^{3}", "(p²)³"),
    ("p*p", r"p \cdot p", "p·p"),
    ("1/1000000000", r"\frac{1}{10^{9}}", "1/1000000000"),
    ("p/30000000", r"\frac{p}{3 \cdot 10^{7}}", "p/30000000"),
    ("10000000^2", "(10^{7})^{2}", "10000000²"),
    ("2*3", r"2 \cdot 3", "2·3"),
    ("2*(1/3)", r"2 \cdot \frac{1}{3}", "2(1/3)"),
    ("1/2*p", r"\frac{1}{2} p", "1/2·p"),
    ("p^2*q", "p^{2} q", "p²·q"),
    ("(1/2)^3", r"(\frac{1}{2})^{3}", "(1/2)³"),
    ("1 - (p xor q)", r"1 - (p \oplus q)", "1−(p⊕q)"),
    ("1 - p xor q", r"(1 - p) \oplus q", "(1−p)⊕q"),
    ("sqrt(2)*5^(1/3)", r"\sqrt{2} \sqrt[3]{5}", "√2·5^(1/3)"),
    ("p^(-3/2)", "p^{-3/2}", "p^(−3/2)"),
    ("m1*odds", r"\mathit{m1}\,\mathit{odds}", "m1·odds"),
    ("p_in/(1 + Gamma)", r"\frac{p_{\mathit{in}}}{1 + \Gamma}", "p_in/(1+Γ)"),
]


@pytest.mark.parametrize(("text", "tex", "unicode"), FORMULAS)
def test_spelling(text, tex, unicode):
    assert (math(read_expr(text)), plain(read_expr(text))) == (tex, unicode)


def test_a_deep_formula_needs_neither_recursion_nor_deep_tex_groups():
    deep = read_expr("p")
    for _ in range(1500):
        deep = Expr("/", (read_expr("1"), 1 + deep))
    assert math(deep).count(r"\frac") < 10


@needs_tex
def test_nodes_are_about_as_large_as_the_layout_takes_them_to_be(tmp_path):
    texts = [text for text, _, _ in FORMULAS] + ["p", "1", "w_12", "2*(1 - p)", "p*(1 - q)/(p xor q)", "sqrt(221/341)"]
    labels = [tex_label(read_expr(text)) for text in [*texts, "mu/(1 + mu)", "9728/3375", "(1 + lambda*m1*m2)/2"]]
    boxes = "".join(
        rf"\setbox0\hbox{{\tikz\node[dvert, draw=none]{{${label.text}$}};}}\typeout{{size \the\wd0 \the\ht0}}"
        for label in labels
    )
    source = rf"\documentclass{{article}}{render.preamble()}\begin{{document}}{boxes}x\end{{document}}"
    sizes = re.findall(r"^size (.*)pt(.*)pt", compile_with_log(write(tmp_path, {"sizes.tex": source})), re.MULTILINE)
    for label, (width, height) in zip(labels, sizes, strict=True):
        core, radius = shape("dvert", label)
        # The layout keeps 2 pt clear on each side of a node.
        assert -6 < float(width) - 2 * 14.226 * (core + radius) < 3, label
        assert -4 < float(height) - 2 * 14.226 * radius < 3, label
