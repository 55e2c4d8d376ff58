"""Where a figure has two usual readings, no verdict rests on a guess between them."""

import pytest

from ..interface.command import deczx
from .drawn import picture, text

WIRE = text(5, 0, "$=$") + r"\draw (6,0) -- (8,0);"


def spiders(*labels, style="Z dot", left=0):
    nodes = (rf"\node[{style}] at ({left + k},0) {{${label}$}};" for k, label in enumerate(labels, 1))
    return rf"\draw ({left},0) -- ({left + 4},0);" + "".join(nodes)


def result(folder, body, comment=""):
    path = folder / "figure.tikz"
    path.write_text(f"% deczx: {comment}\n" * bool(comment) + picture(body))
    run = deczx("prove", path, "--json")
    return run.results["figure"] if run.json["results"] else {"verdict": "refused", "reason": run.out + run.err}


def test_a_letter_that_may_be_a_bit_is_not_refuted_as_an_angle(tmp_path):
    twice = spiders("k", "k", style="X dot") + WIRE
    found = result(tmp_path, twice)
    assert found["verdict"] == "skipped" and "`k`" in found["reason"] and "letters are bits" in found["reason"]
    assert result(tmp_path, twice, "angle k")["verdict"] == "refuted"
    assert result(tmp_path, twice, "letters are angles")["verdict"] == "refuted"
    assert result(tmp_path, twice.replace("$k$", r"$\alpha$"))["verdict"] == "refuted"
    assert result(tmp_path, spiders("k", "-k") + WIRE)["verdict"] == "proved"


def test_a_number_in_a_phase_may_count_half_turns(tmp_path):
    fused = spiders(r"\alpha", r"\pi") + text(5, 0, "$=$") + spiders(r"\alpha + 1", left=6)
    found = result(tmp_path, fused)
    assert found["verdict"] == "skipped" and "phases are half turns" in found["reason"]
    assert result(tmp_path, fused, "phases are half turns")["verdict"] == "proved"
    assert result(tmp_path, fused, "phases are radians")["verdict"] == "refuted"
    # What holds, or fails, under both readings needs no choice.
    assert result(tmp_path, spiders(r"\alpha + 1", r"-\alpha - 1") + WIRE)["verdict"] == "proved"
    assert result(tmp_path, spiders(r"\alpha + 1") + WIRE)["verdict"] == "refuted"


def behind(place, right):
    """The edge from a to the upper output runs through b, which lies on the lower wire. So the left side is S ⊗ S."""
    nodes = {"i": (0, 0), "j": (0, -1), "a": (1, 0), "b": (3, 0), "o": (4, 0), "p": (4, -1), "=": (5, 0)}
    nodes |= {"k": (6, 0), "l": (6, -1), "c": (7, 0), "d": (7, -1), "q": (8, 0), "r": (8, -1)}
    shown = dict.fromkeys("abc", ("Z dot", r"$\pi/2$")) | {"d": ("Z dot", right), "=": ("none", "$=$")}
    body = "".join(
        "\\node[style={0}] ({2}) at {3} {{{1}}};".format(*shown.get(name, ("none", "")), name, place.format(*at))
        for name, at in nodes.items()
    )
    return body + "".join(rf"\draw ({u}) to ({v});" for u, v in ["ia", "ao", "jb", "bp", "kc", "cq", "ld", "dr"])


def test_an_edge_that_a_program_drew_passes_behind_a_spider(tmp_path):
    found = result(tmp_path, behind("({:.2f}, {:.2f})", r"$\pi/2$"))
    assert found["verdict"] == "proved" and any("behind node (b)" in note for note in found["notes"])
    assert result(tmp_path, behind("({:.2f}, {:.2f})", r"$\pi$"))["verdict"] == "refuted"


def test_an_edge_that_may_pass_behind_a_spider_needs_a_choice(tmp_path):
    body = behind("({}, {})", r"$\pi/2$")
    found = result(tmp_path, body)
    assert found["verdict"] == "skipped" and "node (b)" in found["reason"]
    assert result(tmp_path, body, "wires pass behind spiders")["verdict"] == "proved"
    assert result(tmp_path, body, "wires join the spiders on them")["verdict"] == "refuted"


def test_a_doubt_reaches_the_claims_that_use_a_bound_figure(tmp_path):
    (tmp_path / "a.tikz").write_text(picture(spiders("a + 1")))
    (tmp_path / "c.dzx").write_text(
        'angle a\nlet A = tikz("a.tikz")\nprove shifted: A ~ zspider(1, 1, a + pi)\nprove other: hadamard ~ id\n'
    )
    assert deczx("prove", tmp_path / "c.dzx", "--json").verdicts == {"shifted": "skipped", "other": "refuted"}


HOPF = (
    r"\node[Z dot] (a) at (1,0) {}; \node[X dot] (b) at (3,0) {}; \draw (0,0) to (a); \draw (b) to (4,0);"
    r"\draw[bend left=75, looseness=1.5] (a) to (b); \draw[bend right=75, looseness=1.5] (a) to (b);"
    r"\node at (5,0) {$=$}; \node[Z dot] (c) at (7,0) {}; \node[X dot] (d) at (9,0) {};"
    r"\draw (6,0) to (c); \draw (d) to (10,0);"
)


def column(dot, style="none", count=3):
    return "".join(text(2, 0.2 - 0.2 * k, dot, style) for k in range(count))


@pytest.mark.parametrize(
    "dots",
    [
        column("."),
        column(".", count=2),
        column(".", "caption"),
        column(r"$\cdot$", "caption"),
        column(r"\textbf{.}"),
        column(r"\tiny$\bullet$", "caption"),
        text(2, 0, r"\shortstack{.\\.\\.}", "caption"),
        text(2, 0, r"$.\,.\,.$", "caption"),
        text(2, 0, ":", "caption"),
        text(2, 0, "etc."),
        r"\node[label=above:., label=below:.] at (2,0) {.};",
    ],
)
def test_dots_are_an_ellipsis_however_they_are_typed(tmp_path, dots):
    """Two parallel edges cancel, but three do not."""
    assert result(tmp_path, HOPF + dots)["verdict"] in ("refuted", "checked")


def test_one_period_ends_a_sentence(tmp_path):
    assert result(tmp_path, HOPF + text(11, 0, "."))["verdict"] == "proved"
