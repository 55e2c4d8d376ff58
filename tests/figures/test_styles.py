import pytest

from deczx_proofs.exact.errors import InputError

from .drawn import flip, read, same_diagram, typed

GREEN, RED = "green(1, 1)", "red(1, 1)"


def spider(folder, style, label="", **options):
    return read(folder, flip(0, 0, label, f"style={{{style}}}"), **options)


@pytest.mark.parametrize(
    ("style", "label", "expected"),
    [
        *((name, "", GREEN) for name in ("Z dot", "Z phase dot", "gn", "gn_phase", "green", "small green dot", "Z")),
        *((name, "", RED) for name in ("X dot", "X phase dot", "rn", "rn phase", "red", "rphase", "gray dot")),
        ("Z dot", r"2\pi", GREEN),
        ("X dot", r"\pi", "red(1, 1, 1)"),
        ("rn", r"-\frac{6\pi}{2}", "red(1, 1, 1)"),
        ("X dot", r"\pi+\pi", RED),
        ("Z phase dot", r"\pi", "zspider(1, 1, pi)"),
        ("X phase dot", r"\pi/2", "xspider(1, 1, pi/2)"),
        ("X phase dot", r"\alpha+\pi", "xspider(1, 1, alpha + pi)"),
        ("circle, draw, fill=green!30", "", GREEN),
    ],
)
def test_ordinary_styles_hold_up_to_a_scalar(tmp_path, style, label, expected):
    figure = spider(tmp_path, style, label)
    assert same_diagram(figure.diagrams[0], typed(expected))
    assert figure.up_to_scalar and any("up to a non-zero scalar. Compare it with `~`" in note for note in figure.notes)


@pytest.mark.parametrize(
    ("style", "label", "expected"),
    [
        ("dvert", "", GREEN),
        ("vert", "", "zspider(1, 1, 0)"),
        ("rouge", r"\pi", "xspider(1, 1, pi)"),
        ("hadamard", "", "hadamard"),
        ("box", "H", "hadamard"),
    ],
)
def test_the_papers_styles_are_exact(tmp_path, style, label, expected):
    figure = spider(tmp_path, style, label)
    assert same_diagram(figure.diagrams[0], typed(expected)) and not figure.up_to_scalar


def test_hadamard_edges_and_discards(tmp_path):
    body = (
        r"\node[gn] (z) {}; \node[ground] (d) at (1,0) {}; \draw (-1,0) to (z); \draw[style=hadamard edge] (z) to (d);"
    )
    assert same_diagram(read(tmp_path, body).diagrams[0], typed("zspider(1, 1, 0) ; hadamard ; discard"))


SHEET = r"""
\definecolor{leaf}{HTML}{CCFFCC}
\tikzstyle{copy}=[shape=circle, draw=black, fill={rgb,255: red,216; green,248; blue,216}, tikzit category=ZX]
\tikzstyle{parity}=[copy, fill={rgb,255: red,232; green,165; blue,165}]
\tikzstyle{pill}=[shape=rectangle, rounded corners=2mm, fill=leaf]
\tikzstyle{coin}=[style=dvert, fill=red!40]
\tikzstyle{faint}=[rounded rectangle, fill=leaf, draw=gray]
\tikzset{switch/.style={draw, fill=yellow!50}, thread/.style={-, draw=blue}}
\tikzstyle{square}=[shape=rectangle, fill=green]
\tikzstyle{sky}=[shape=circle, fill=blue]
\tikzstyle{red (text)}=[{pill}, fill=red]
\tikzstyle{rn}=[copy]
\tikzstyle{gn}=[copy, label=$\pi$]
\tikzstyle{empty}=[circle, draw]
\tikzstyle{endless}=[endless]
"""


@pytest.mark.parametrize(
    ("style", "label", "expected", "up_to_scalar"),
    [
        ("copy", "", GREEN, True),
        ("parity", r"\pi", "red(1, 1, 1)", True),
        ("pill", "", GREEN, True),
        ("red (text)", "", RED, True),
        ("coin", "p", "D", False),
        ("faint", r"\mu", "green(1, 1, mu)", False),
        ("switch", "", "hadamard", False),
    ],
)
def test_styles_are_inferred_from_a_style_file_one_folder_up(tmp_path, style, label, expected, up_to_scalar):
    (tmp_path / "mine.tikzstyles").write_text(SHEET)
    (tmp_path / "figures").mkdir()
    figure = spider(tmp_path / "figures", style, label)
    assert same_diagram(figure.diagrams[0], typed(expected)) and figure.up_to_scalar == up_to_scalar
    assert f"the style `{style}` is read as" in figure.notes[0]


@pytest.mark.parametrize(
    ("style", "label", "cause"),
    [
        ("square", "", "`square` has neither"),
        ("sky", "", "`sky` has neither"),
        ("rn", "", "usually means `X`, but it is defined to be green"),
        ("gn", "", "defined with a label"),
        ("empty", "", "`empty` has neither"),
        ("endless", "", "refer to itself"),
        ("Z dot, fill=white", "", "spider filled with `white`"),
        ("Z dot, X dot", "", "both Z and X"),
        ("Z bold dot", "", "doubled"),
        ("copy", r"\mu", "a label is a phase, but `mu` is a weight"),
        ("dvert", r"\alpha", "`alpha` is an angle"),
        ("drouge", r"\pi", "cannot be the angle"),
        ("X dot", "1", "has no π"),
        ("Z dot", r"\alpha\oplus\pi", "no one meaning"),
        ("hadamard", r"\pi", "may be its entry"),
    ],
)
def test_unclear_styles_are_refused(tmp_path, style, label, cause):
    (tmp_path / "mine.tikzstyles").write_text(SHEET)
    with pytest.raises(InputError, match=cause):
        spider(tmp_path, style, label)


@pytest.mark.parametrize(
    ("definition", "cause"),
    [("dashed", "dashed"), ("-, draw=blue!60", "blue line"), ("double", "doubled"), ("->", "tip")],
)
def test_a_known_wire_that_is_defined_to_show_more_is_refused(tmp_path, definition, cause):
    body = rf"\tikzstyle{{edge}}=[{definition}] \draw[style=edge] (0,0) to (1,0);"
    with pytest.raises(InputError, match=cause):
        read(tmp_path, body)
    assert same_diagram(read(tmp_path, body, styles={"edge": "wire"}).diagrams[0], typed("id"))


def test_the_user_has_the_last_word(tmp_path):
    assert same_diagram(spider(tmp_path, "blob", "p", styles={"blob": "red"}).diagrams[0], typed("D"))
    assert same_diagram(spider(tmp_path, "rn", "p", before="% deczx: style rn = drouge\n").diagrams[0], typed("D"))
    with pytest.raises(InputError, match="cannot mean `purple`"):
        spider(tmp_path, "blob", styles={"blob": "purple"})


def test_style_files_that_disagree_need_a_choice(tmp_path):
    for colour in ("green", "red"):
        (tmp_path / f"{colour}.tikzstyles").write_text(rf"\tikzstyle{{dot}}=[circle, fill={colour}]")
    with pytest.raises(InputError, match="defined differently"):
        spider(tmp_path, "dot")
    assert same_diagram(spider(tmp_path, "dot", style_file=tmp_path / "green.tikzstyles").diagrams[0], typed(GREEN))
