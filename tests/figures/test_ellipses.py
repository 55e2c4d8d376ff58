"""Dots make a family where it is clear what they repeat. Elsewhere the picture is only checked as it is drawn."""

import random

import pytest

from deczx_proofs.workflow.sources import read_source

from .drawn import picture, same_diagram, text
from .graphs import graph, results, row, sign, verdicts

DOTS = r"\vdots"


def fan(hub="Z", member=(), x=0, dots=DOTS, label="", members=2):
    """An input into a spider, whose outputs each pass the nodes of `member`. In a label, # is the member's index."""
    nodes, edges = f"i - 0 0; h {hub} 1 0 {label};", "i-h"
    indices = ["1", "n"] if members == 2 else range(1, members + 1)
    for k, index in enumerate(indices):
        names, y = [f"m{k}x{j}" for j in range(len(member))], 1 - 2 * k
        for j, (name, node) in enumerate(zip(names, member, strict=True)):
            nodes += f"{name} {node[0]} {2 + j} {y} {node[1:].replace('#', str(index))};"
        nodes += f"o{k} - 5 {y};"
        edges += "".join(f" {a}-{b}" for a, b in zip(["h", *names], [*names, f"o{k}"], strict=True))
    return graph(nodes + f"d - 4.6 0 {dots}" * bool(dots), edges, x)


def claim_of(folder, body):
    path = folder / "figure.tikz"
    path.write_text(picture(body))
    (entry,) = read_source(path).entries
    return entry.claim


@pytest.mark.parametrize("seed", range(12))
def test_an_instance_of_the_family_is_the_picture_drawn_in_full(tmp_path, seed):
    choose = random.Random(seed)
    kinds = ["Z", "X", "H", r"Z\pi", r"X\alpha", r"Z\frac{\pi}{4}"]
    sides = [(choose.choice("ZX"), choose.choices(kinds, k=choose.randrange(3))) for _ in range(2)]

    def equation(**settings):
        return fan(*sides[0], label=r"\alpha", **settings) + sign(6) + fan(*sides[1], x=7, **settings)

    family = claim_of(tmp_path, equation())
    for size in (1, 3, 4):
        instance, drawn = family.instance({"n": size}), claim_of(tmp_path, equation(dots="", members=size))
        for side in ("lhs", "rhs"):
            assert same_diagram(*(getattr(claim, side) for claim in (instance, drawn)))


def test_what_holds_only_of_the_two_that_are_drawn_is_refuted(tmp_path):
    (found,) = results(tmp_path, fan(member=[r"Z\pi"]) + sign(6) + fan(x=7))
    assert found["verdict"] == "refuted" and int(found["counterexample"]["at"]["n"]) % 2 == 1


@pytest.mark.parametrize("dots", [DOTS, "⋮", r"\rotatebox{90}{...}", rf"{DOTS} n"])
def test_a_flip_is_copied_to_every_leg(tmp_path, dots):
    flipped = graph(r"f X 0.5 0 \pi", "")
    assert verdicts(tmp_path, fan(dots=dots) + flipped + sign(6) + fan(member=[r"X\pi"], x=7, dots=dots)) == "proved"


@pytest.mark.parametrize(
    ("hub", "total", "verdict"),
    [
        ("g", r"\prod_i \mu_i", "proved"),
        ("g", r"\mu_1 \cdots \mu_n", "proved"),
        ("g", r"\sum_{i=1}^{n} \mu_i", "refuted"),
        ("Z", r"\sum_{j=1}^n \mu_j", "proved"),
        ("Z", r"\mu_1 + \dots + \mu_n", "proved"),
        ("Z", r"\sum_{j=1}^m \mu_j", "skipped"),
        ("Z", r"\mu_1 + \mu_n", "checked"),  # true of two, and silent about the others
    ],
)
def test_indexed_labels(tmp_path, hub, total, verdict):
    assert verdicts(tmp_path, fan(hub, [hub + r"\mu_#"]) + sign(6) + fan(hub, x=7, label=total)) == verdict


def test_a_sum_with_no_family_is_not_a_free_parameter(tmp_path):
    assert verdicts(tmp_path, row(r"Z \sum_i \alpha_i") + sign(5) + row("Z", x=6)) == "skipped"


def test_the_legs_of_one_spider_stand_for_those_of_two(tmp_path):
    legs = "p - 3 3; q - 3 1; s - 3 -1; t - 3 -3; d - 2.6 2 \\vdots; e - 2.6 -2 \\vdots; f - 1 0 \\cdots k"
    two = graph(rf"a Z 1 2 \alpha; b Z 1 -2 \beta; {legs}", "a-p a-q b-s b-t a(b a)b")
    for label, verdict in ((r"\alpha + \beta", "proved"), (r"\alpha - \beta", "refuted")):
        one = graph(rf"c Z 0 0 {label}; p - 2 1; q - 2 -1; d - 1.7 0 \vdots", "c-p c-q", x=6)
        assert verdicts(tmp_path, two + sign(4.5) + one) == verdict


def test_dots_between_parallel_edges(tmp_path):
    def pair(colour):
        return graph(rf"i - 0 0; a Z 1 0; b {colour} 3 0; o - 4 0; d - 2 0 \vdots", "i-a a(b a)b b-o")

    assert verdicts(tmp_path, pair("Z") + sign(5) + row(x=6)) == "proved"
    assert (
        verdicts(tmp_path, pair("X") + sign(5) + graph("i - 0 0; a Z 1 0; b X 3 0; o - 4 0", "i-a b-o", 6)) == "refuted"
    )


@pytest.mark.parametrize("dots", [r"\cdots", r"\ddots", "..."])
def test_dots_between_bare_wires_may_run_any_way(tmp_path, dots):
    pair = graph(rf"i - 0 0; a Z 1 0; b X 3 0; o - 4 0; d - 2 0 {dots}", "i-a a(b a)b b-o")
    apart = graph("i - 0 0; a Z 1 0; b X 3 0; o - 4 0", "i-a b-o", 6)
    assert verdicts(tmp_path, pair + sign(5) + apart) == "refuted"  # true of two edges
    assert verdicts(tmp_path, fan(dots=dots) + sign(6) + fan(x=7, member=[r"Z\pi"])) == "refuted"


def bundle(name, label, x=0, y=0, ends=("", "", "")):
    """A spider whose outputs are drawn as leg, leg, dots, leg. `ends` are the phases that lie on them."""
    nodes, edges = f"{name} Z 0 0 {label}; d{name} - 2.6 -0.3 {DOTS};", ""
    for k, (height, phase) in enumerate(zip((1.5, 0.6, -1.2), ends, strict=True)):
        nodes += f"m{name}{k} {'Z' if phase else '-'} 2 {height} {phase}; o{name}{k} - 3 {height};"
        edges += f" {name}-m{name}{k} m{name}{k}-o{name}{k}"
    return graph(nodes, edges, x, y)


@pytest.mark.parametrize(("label", "verdict"), [(r"\alpha + \beta", "proved"), (r"\alpha - \beta", "refuted")])
def test_fusion_with_a_further_leg_before_the_dots(tmp_path, label, verdict):
    two = bundle("a", r"\alpha", y=2) + bundle("b", r"\beta", y=-2) + r"\draw (a0_2) to (b0_-2);"
    assert verdicts(tmp_path, two + sign(4) + bundle("c", label, x=5)) == verdict


@pytest.mark.parametrize(
    ("total", "verdict"),
    [(r"\sum_i \alpha_i", "proved"), (r"\alpha_1 + \alpha_2 + \dots + \alpha_n", "proved")]
    + [(r"\sum_i \alpha_i - \alpha_1", "refuted")],
)
def test_a_sum_takes_in_the_member_before_the_dots(tmp_path, total, verdict):
    phases = bundle("a", "", ends=(r"\alpha_1", r"\alpha_2", r"\alpha_n"))
    assert verdicts(tmp_path, phases + sign(4) + bundle("b", total, x=5)) == verdict


def test_a_declared_letter_before_the_dots_is_no_size(tmp_path):
    def inputs(x):
        return graph(rf"i - 0 1; j - 0 -1; a g 2 0; d - 0.3 0 {DOTS}", "i-a j-a", x)

    assert verdicts(tmp_path, text(-1, 0, "$k$") + inputs(0) + sign(3) + inputs(5), settings="weight k") == "refuted"


def test_each_is_joined_to_each(tmp_path):
    ends = r"i - 0 1; j - 0 -1; o - 5 1; p - 5 -1; d - 0.3 0 \vdots; e - 4.7 0 \vdots;"
    short = graph(ends + "x X 2 0; z Z 3 0", "i-x j-x x-z z-o z-p")
    full = graph(ends + "a Z 1 1; b Z 1 -1; c X 4 1; f X 4 -1", "i-a j-b a-c a-f b-c b-f c-o f-p", x=7)
    instance = claim_of(tmp_path, short + sign(6) + full).instance({"n": 3, "m": 4})
    assert (instance.rhs.inputs, instance.rhs.outputs, len(instance.rhs.wiring.edges)) == (3, 4, 3 + 12 + 4)


@pytest.mark.parametrize(
    "left",
    [
        fan(member=["Z"], dots=r"\cdots"),  # along the wires
        fan(dots=r"\vdots\cdots"),
        fan(dots="") + text(0.3, 3, rf"${DOTS}$"),  # between nothing
        fan() + graph("u Z 3 0.5", ""),  # between unlike legs
    ],
)
def test_unclear_dots_are_checked_as_drawn_and_never_refuted(tmp_path, left):
    assert verdicts(tmp_path, left + sign(6) + fan(x=7)) == "checked"
    assert verdicts(tmp_path, left + sign(6) + fan("X", x=7)) == "skipped"


def test_dots_on_one_side_only_make_no_family(tmp_path):
    assert verdicts(tmp_path, fan(member=[r"Z\pi"]) + sign(6) + fan(x=7, dots="")) == "checked"


@pytest.mark.parametrize("limit", [text(5.4, 0, "$2n$"), text(3, -3, "for $n$ even")])
def test_a_size_that_is_limited_is_not_refuted(tmp_path, limit):
    assert verdicts(tmp_path, fan(member=[r"Z\pi"]) + limit + sign(6.5) + fan(x=7.5)) == "checked"


def test_bits_and_paired_signs(tmp_path):
    def equation(*labels):
        return row(*labels) + sign(5) + row(x=6)

    assert verdicts(tmp_path, equation(r"X a\pi", r"X a\pi"), equation(r"X a\pi", r"X b\pi")) == "proved refuted"
    assert verdicts(tmp_path, equation(r"Z \pm\frac\pi4", r"Z \mp\frac\pi4")) == "proved"
    (found,) = results(tmp_path, equation(r"Z \pm\frac\pi4", r"Z -\frac\pi4"))
    assert found["verdict"] == "refuted" and found["counterexample"]["at"] == {"lower_sign": "1"}
    assert verdicts(tmp_path, equation("X k", "X k"), settings="bit k") == "proved"
