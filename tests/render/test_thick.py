import re
import shutil
from itertools import combinations
from math import dist

import pytest

from deczx_proofs.diagram.generators import green, identity
from deczx_proofs.exact.domain import Domain
from deczx_proofs.exact.errors import InputError
from deczx_proofs.exact.expr import var
from deczx_proofs.prover.decohered.paper_forms import affine_map_form, normal_form
from deczx_proofs.render.pdf import compile_with_log
from deczx_proofs.render.thick import thick_document, thick_latex
from deczx_proofs.scalable import arrow, fourier, from_matrix, laws
from deczx_proofs.scalable.registers import as_map, as_state, greens, reds

A = [[1, 1], [0, 1], [1, 0]]


def nodes(text):
    """The style, place and label of each node that is drawn."""
    found = re.findall(r"\\node \[style=([a-z ]+)\] \(\d+\) at \((\S+), (\S+)\) \{(.*)\};", text)
    return [(style, (float(x), float(y)), label) for style, x, y, label in found if style != "none"]


def test_a_normal_form_has_the_papers_shape():
    form = normal_form(from_matrix([[0], [1], [10], [0], [15], [0], [0], [6]], Domain()))
    text = thick_latex(form.compact)
    assert [(style, label) for style, _, label in nodes(text)] == [
        ("scalar", "$4$"),
        ("svert", ""),
        ("rmat", r"$\mathfrak{s}_{2}^{\top}$"),
        ("svert", r"$\lambda$"),
        ("rmat", "$A$"),
        ("srouge", "$x$"),
    ]
    plain = re.sub(r"\\allowbreak|\s", "", text)
    assert all(part in plain for part in (r"\lambda=(2,3,5)", r"1&0\\0&1\\1&1", "x=(0,0,1)"))
    assert "dgrey," not in text, "every wire is a register"


def test_single_wires_are_thin_and_meet_registers_at_dividers():
    text = thick_latex(green(1, 2) >> arrow(A) >> identity(1) @ reds(1, 0, 2))
    assert (text.count(r"\filldraw"), text.count("style=gros")) == (2, 3)


def test_different_values_never_share_a_name():
    text = thick_latex(arrow(A, name="A") @ arrow(A[::-1], name="A") @ arrow([[1]]) @ green(0, 1, var("B")))
    labels = [label for _, _, label in nodes(text)]
    assert len(set(labels)) == len(labels) == 4


def test_a_vector_is_not_named_after_parameters_that_it_does_not_list():
    mu, nu = ([var(f"{letter}_{k}") for k in (1, 2)] for letter in ("mu", "nu"))
    assert [label for _, _, label in nodes(thick_latex(*laws.sF1(mu, nu)))][-1] == r"$\mu'$"


@pytest.mark.parametrize(
    "sides",
    [
        laws.subset_induction(2),
        laws.arrow_sum(A, A),
        fourier.fourier_marginal([2, 3, 5]),
        [as_map(as_state(arrow(A)), 2)],
    ],
)
def test_nodes_keep_apart(sides):
    for side in sides:
        places = [place for _, place, _ in nodes(thick_latex(side))]
        assert places
        assert all(dist(a, b) >= 1 for a, b in combinations(places, 2))


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="holds a graph"):
        thick_latex(from_matrix([[1, 2], [3, 5]], Domain()))
    long = identity(1)
    for _ in range(5000):
        long >>= green(1, 1)
    with pytest.raises(InputError, match="200 generators"):
        thick_latex(long)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_a_document_compiles_with_nothing_overfull(tmp_path):
    wide = arrow([[k % 3 // 2 for k in range(i, i + 70)] for i in range(20)]) >> greens(1, 1, range(100, 120))
    parts = normal_form(from_matrix([[1, 2], [3, 5]], Domain())).compact, affine_map_form(arrow(A)).diagram, wide
    (tmp_path / "form.tex").write_text(thick_document(parts[0] @ parts[1] @ parts[2]))
    assert "Overfull" not in compile_with_log(tmp_path / "form.tex")
