"""An author's own names for rules, over the signs of ordinary ZX."""

import pytest

from ..interface.command import deczx, write
from .drawn import picture

NAMES = "rule f = fuse\nrule h = colour\nrule (i1) = id\nrule \\pi c = pi\nrule had-short = hh\nrule two = F1, F2\n"
Z, X, H = "Z phase dot", "X phase dot", "hadamard"


def line(*nodes):
    placed = [rf"\node[style={style}] (n{k}) at ({k},0) {{${label}$}};" for k, (style, label) in enumerate(nodes, 1)]
    path = " -- ".join(["(0,0)", *(f"(n{k + 1})" for k in range(len(nodes))), f"({len(nodes) + 1},0)"])
    return picture("".join(placed) + rf"\draw {path};")


FUSION = line((Z, r"\alpha"), (Z, r"\beta")), line((Z, r"\alpha+\beta"))
COLOUR = line((H, ""), (Z, r"\alpha"), (H, ""), (X, r"\beta")), line((X, r"\alpha+\beta"))
FLIPS = line((X, r"\pi"), (X, r"\pi")), line()  # these could also be read among bits
PUSHED = line((X, r"\pi"), (Z, r"\alpha")), line((Z, r"-\alpha"), (X, r"\pi"))
GATES = line((H, ""), (H, "")), line()
COINS = line(("drouge", "1/3"), ("drouge", "1")), line(("drouge", "2/3"))


def result(tmp_path, sides, remark, names=NAMES):
    write(tmp_path / "deczx.settings", names)
    paper = write(tmp_path / "paper.tex", rf"\[ {sides[0]} \stackrel{{{remark}}}{{=}} {sides[1]} \]")
    return deczx("prove", paper, "--json")


@pytest.mark.parametrize(
    ("sides", "remark", "citation"),
    [
        (FUSION, r"(\bm f)", "confirmed"),
        (FUSION, r"\text{fuse}", "confirmed"),
        (FUSION, r"(\mathbf{h})", "not found"),
        (COLOUR, r"(\bm{h})(\boldsymbol f)", "confirmed"),
        (COLOUR, "(f)", "not found"),
        (FLIPS, r"(f), (\textbf{i1})", "confirmed"),
        (FLIPS, "F2, V2", "confirmed"),
        (PUSHED, r"\ensuremath{(\bm{\pi c})}", "confirmed"),
        (GATES, r"(\ref{eq:had-short})", "confirmed"),
        (COINS, "two", "confirmed"),
        (FUSION, "(f), (q)", None),
        (FUSION, "(S1)", None),
        (COINS, "(f)", None),
    ],
)
def test_a_citation_by_the_authors_names_is_checked(tmp_path, sides, remark, citation):
    (found,) = result(tmp_path, sides, remark).results.values()
    assert (found["verdict"], found.get("citation")) == ("proved", citation)
    assert any("rule NAME = RULES" in note for note in found.get("notes", ())) == (citation is None)


@pytest.mark.parametrize(
    ("line", "message"),
    [("rule f", "rule NAME = RULES"), ("rule f, h = fuse", "one name"), ("rule f = melt", "no rule `melt`")],
)
def test_a_faulty_name_is_refused_where_it_stands(tmp_path, line, message):
    run = result(tmp_path, FUSION, "f", f"\n{line}\n")
    assert run.status == 2 and message in run.out + run.err and "deczx.settings" in run.out + run.err
