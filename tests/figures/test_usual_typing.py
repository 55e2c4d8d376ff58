"""The standard rules as papers type and annotate them, and near-misses of those."""

import pytest

from .drawn import picture, text
from .test_second_meanings import NOT, WIRE, display, flipped, on_wire, verdicts, x, z

S, H = z(r"\pi/2"), on_wire(("hadamard", ""))
CLIFFORD = display(z(r"\alpha", r"\alpha"), "=", WIRE)  # true just for α = 0 and π
BRACE = r"\draw[decorate, decoration={brace, amplitude=4pt}] (@,1) -- (@,-1) node[midway] {$n$};"


def dots(at, style="none"):
    return text(at, 0, r"$\vdots$", style)


def fan(at, y, phase, style="Z dot", name="a"):
    """A spider with dots between two outputs."""
    legs = rf"\draw ({name}) -- ({at + 2},{y + 0.8}) ({name}) -- ({at + 2},{y - 0.8});"
    return rf"\node[{style}] ({name}) at ({at},{y}) {{${phase}$}};" + legs + text(at + 1.7, y, r"$\vdots$")


@pytest.mark.parametrize(
    "minus",
    [r"\scalebox{0.75}[1.0]{$-$}", r"\raisebox{1pt}[0pt][0pt]{-}", r"\smash[b]{-}", r"\texttt{-}", r"\text{-}"],
)
def test_a_short_minus_is_a_minus(tmp_path, minus):
    phase = z(minus + r"\alpha")
    source = display(phase, "=", z(r"-\alpha")) + display(phase, "=", z(r"1-\alpha"))
    assert verdicts(tmp_path, "% deczx: phases are radians\n" + source) == ["proved", "refuted"]


def test_a_label_that_is_upside_down_is_not_read(tmp_path):
    assert verdicts(tmp_path, display(on_wire(("box", r"\scalebox{1}[-1]{S}")), "=", S)) == ["skipped"]


def test_an_unknown_command_may_compose_two_pictures(tmp_path):
    assert verdicts(tmp_path, display(S, "=", S, r"\fatsemi", H)) == ["skipped"] * 2
    assert verdicts(tmp_path, display(H, r"\boxplus_{p}", H, "=", WIRE)) == ["skipped"] * 2
    assert verdicts(tmp_path, display(S, "=", S, r"\sqsubseteq", H)) == ["proved", "skipped"]


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        (CLIFFORD + r" where $\alpha \in \{0, \pi\}$.", "skipped"),
        (r"If $\alpha = \pi$, then " + CLIFFORD, "skipped"),
        (CLIFFORD.replace(r"\]", r"\tag{$\alpha = 0$}\]"), "skipped"),
        (r"We had $\alpha = \pi$. Now " + CLIFFORD + r" holds. Let $\alpha = 0$.", "refuted"),
        (CLIFFORD + r" for $\alpha \in \mathbb{R}$ and $n = 1$.", "refuted"),
        ("% deczx: angle alpha\n" + CLIFFORD + r" so take $\alpha = 0$.", "refuted"),
        (display(z(r"\alpha", r"\beta"), "=", z(r"\gamma")), "skipped"),
    ],
)
def test_the_sentence_around_an_equation_may_make_it_hold(tmp_path, source, verdict):
    assert verdicts(tmp_path, source) == [verdict]


@pytest.mark.parametrize("word", [r"$\Rightarrow$", r"$\iff$", "iff"])
def test_an_implication_in_a_picture_is_not_refuted(tmp_path, word):
    wires = "".join(rf"\draw ({at},0) -- ({at + 2},0);" for at in (0, 4, 8, 12))
    gates = r"\node[Z dot] at (1,0) {$\alpha$}; \node[X dot] at (9,0) {$\alpha$};"
    drawn = picture(wires + gates + text(3, 0, "=") + text(7, 0, word) + text(11, 0, "="))
    assert verdicts(tmp_path, drawn) == ["skipped"] * 2


@pytest.mark.parametrize("words", ["repeat $n$ times", "Repeat", "$k$ layers"])
def test_a_part_that_is_repeated_is_not_read_once(tmp_path, words):
    framed = z(r"\pi/2", more=r"\draw[dashed] (1,-1) rectangle (3,1);" + text(2, 1.5, words))
    assert verdicts(tmp_path, display(framed, "=", S)) == ["skipped"]


@pytest.mark.parametrize(
    ("mark", "verdict"),
    [
        (dots, "refuted"),
        (lambda at: dots(at, "none, label=left:$n$"), "proved"),
        (lambda at: dots(at) + BRACE.replace("@", str(at * 1.3)), "proved"),
        (lambda at: dots(at) + text(at * 1.3, 0, r"$n\Big\{$" if at < 0 else r"$\left.\right\}n$"), "proved"),
        (lambda at: dots(at * 0.75) + text(at * 1.5, 0, "$n$"), "proved"),
        (lambda at: dots(at) + text(at * 1.5, 0, "$n$" if at < 0 else "$m$"), "refuted"),
        (lambda at: dots(at) + text(at * 1.3, 0, "$n$", "caption"), "checked"),
        (lambda at: dots(at) + text(at * 1.3, 1, "$x_1$") + text(at * 1.3, -1, "$x_n$"), "checked"),
    ],
)
def test_a_size_is_read_or_else_stops_a_refutation(tmp_path, mark, verdict):
    # π on n inputs is π on m outputs just if n and m have one parity.
    assert verdicts(tmp_path, display(flipped(-1, mark), "=", flipped(1, mark))) == [verdict]


@pytest.mark.parametrize(("phase", "verdict"), [(r"\alpha+\beta", "proved"), (r"\alpha-\beta", "refuted")])
def test_fusion_along_any_number_of_edges(tmp_path, phase, verdict):
    edges = r"\node[Z dot] (b) at (-2,0) {$\beta$}; \draw (b) to[bend left=60] (a) (b) to[bend right=60] (a);"
    left = picture(fan(0, 0, r"\alpha") + edges + dots(-1))
    assert verdicts(tmp_path, display(left, "=", picture(fan(0, 0, phase)))) == [verdict]


@pytest.mark.parametrize(("phase", "verdict"), [(r"\pi", "proved"), ("", "refuted")])
def test_a_hadamard_loop_on_a_spider_whose_legs_hang_down(tmp_path, phase, verdict):
    def spider(label, more=""):
        legs = r"\draw (a) -- (-.75,-1.5) (a) -- (.75,-1.5);" + text(0, -1.25, "...")
        return picture(rf"\node[Z dot] (a) at (0,0) {{${label}$}};" + legs + more)

    loop = r"\draw[hadamard edge] (a) to[in=135, out=45, loop] (a);"
    assert verdicts(tmp_path, display(spider("", loop), "=", spider(phase))) == [verdict]


@pytest.mark.parametrize(
    ("comment", "factor", "copies", "verdict"),
    [
        ("", r"\frac{e^{ia\alpha}}{\sqrt{2}^{n-1}}", r"a\pi", "proved"),
        ("", r"\frac{e^{ia\alpha}}{\sqrt{2}^{n-1}}", "", "refuted"),
        ("", r"(1+e^{i\alpha})", r"a\pi", "skipped"),
        ("", r"(1-e^{i\alpha})", r"a\pi", "skipped"),
        ("", r"e^{i\alpha X}", r"a\pi", "skipped"),
        ("", r"e^{i\alpha\sigma_x}", r"a\pi", "skipped"),
        ("% deczx: scalars are exact\n", r"\sqrt{2}^{n}", r"a\pi", "skipped"),
    ],
)
def test_a_factor_that_is_never_zero_leaves_a_family_whole(tmp_path, comment, factor, copies, verdict):
    left = picture(fan(0, 0, r"\alpha") + r"\node[X dot] (s) at (-1.5,0) {$a\pi$}; \draw (s) -- (a);")
    rows = "".join(rf"\node[X dot] (s) at (0,{y}) {{${copies}$}}; \draw (s) -- (2,{y});" for y in (1, -1))
    right = picture(rows + dots(1) + text(-2, 0, f"${factor}$"))
    assert verdicts(tmp_path, comment + display(left, "=", right)) == [verdict]


@pytest.mark.parametrize(
    ("drawn", "written", "verdict"),
    [
        (r"\node[X dot] at (1,0) {$\pi$}; \draw (0,0) -- (2,0);", "NOT", "proved"),
        (r"\node[Z dot] at (1,0) {$\pi$}; \draw (0,0) -- (2,0);", r"$\text{NOT}$", "refuted"),
        (fan(0, 0, ""), r"$\ket{0\cdots0} + \ket{1\cdots1}$", "checked"),
        (fan(0, 0, r"\pi"), r"$\ket{0\cdots0} + \ket{1\cdots1}$", "skipped"),
    ],
)
def test_a_gate_in_words_or_a_ket_with_dots_is_a_side_in_a_picture(tmp_path, drawn, written, verdict):
    assert verdicts(tmp_path, picture(drawn + text(3, 0, "=") + text(6, 0, written))) == [verdict]


@pytest.mark.parametrize(("phase", "verdict"), [(r"\alpha+\beta", "proved"), (r"\alpha", "refuted")])
def test_dots_between_slanted_legs_show_that_a_picture_runs_up_and_down(tmp_path, phase, verdict):
    def spider(label, more=""):
        legs = "".join(rf"\draw (-1,{y}) -- (a) -- (1,{y});" + text(0, y * 0.8, r"$\cdots$") for y in (1.5, -1.5))
        return picture(rf"\node[Z dot] (a) at (0,0) {{${label}$}};" + legs + more)

    leaf = r"\node[Z dot] (b) at (1.5,0) {$\beta$}; \draw (a) -- (b);"
    assert verdicts(tmp_path, display(spider(r"\alpha", leaf), "=", spider(phase))) == [verdict]


@pytest.mark.parametrize(
    ("member", "total", "verdict"),
    [
        (r"\alpha_#", r"\sum \alpha_i", "proved"),
        (r"\alpha_#", r"-\sum \alpha_i", "refuted"),
        (r"a_#\pi", r"\sum_i a_i\pi", "proved"),
        (r"a_#\pi", r"\sum_i a_i\pi + \pi", "refuted"),
        (r"a_#\pi", r"\frac12 \sum_i a_i\pi", "refuted"),
        (r"\alpha_#", r"\sum \alpha_i \beta_i", "skipped"),
    ],
)
def test_a_sum_with_no_range_or_of_bits(tmp_path, member, total, verdict):
    leaves = "".join(
        rf"\node[Z dot] (l) at (2,{y}) {{${member.replace('#', index)}$}}; \draw (a) -- (l);"
        for y, index in ((1, "1"), (-1, "n"))
    )
    hub = r"\node[Z dot] (a) at (0,0) {$@$}; \draw (-2,0) -- (a);"
    sides = picture(hub.replace("$@$", "") + leaves + dots(2)), picture(hub.replace("@", total))
    assert verdicts(tmp_path, display(" = ".join(sides))) == [verdict]


def test_the_letter_of_its_kind_in_a_spider_is_no_angle(tmp_path):
    assert verdicts(tmp_path, display(z("Z"), "=", WIRE)) == ["skipped"]
    assert verdicts(tmp_path, "% deczx: label Z = 0\n" + display(z("Z"), "=", WIRE)) == ["proved"]


def test_double_brackets_made_of_single_ones(tmp_path):
    assert verdicts(tmp_path, display(r"\left[\!\!\left[", x(r"\pi"), r"\right]\!\!\right] =", NOT)) == ["proved"]
