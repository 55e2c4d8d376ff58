"""The settings file, and the summary that says what to put in it."""

import pytest

from ..interface.command import deczx, write
from .drawn import flip, picture, text


def drawn(left, right, style):
    return picture(flip(0, 0, left, style) + text(2, 0, "$=$") + flip(4, 0, right, "dvert"))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / ".git").mkdir()
    for name, style in {"a": "blob", "b": "blob", "c": "knot"}.items():
        write(tmp_path / "figures" / f"{name}.tikz", drawn("1", "1", style))
    write(tmp_path / "paper.tex", "\\ctikzfig{c}\n\\ctikzfig{a}\n\\ctikzfig{b}\n")
    return tmp_path


def verdicts(*arguments):
    return list(deczx("prove", *arguments, "--json").verdicts.values())


def test_the_lines_of_the_summary_settle_their_groups(folder):
    skips = deczx("prove", folder / "paper.tex", "--json").json["skips"]
    assert [(group["count"], group["setting"]) for group in skips] == [
        (2, "style blob = MEANING"),
        (1, "style knot = MEANING"),
    ]
    shown = deczx("prove", folder / "paper.tex").out
    assert "2  the style `blob` is unknown (line2, line3)\n        → style blob = MEANING" in shown
    write(folder / "deczx.settings", "\n".join(group["setting"].replace("MEANING", "green") for group in skips))
    run = deczx("prove", folder / "paper.tex", folder / "figures" / "a.tikz", "--json")
    assert (run.status, run.json["settings"], "skips" in run.json) == (0, [str(folder / "deczx.settings")], False)


def test_options_and_comments_outweigh_the_settings(folder):
    write(folder / "deczx.settings", "% deczx: style blob = red  # a flip\n\nstyle knot = red")
    figure = folder / "figures" / "a.tikz"
    assert verdicts(figure) == ["refuted"]
    assert verdicts(figure, "--style", "blob=green") == ["proved"]
    assert verdicts(figure, "--settings", write(folder / "other", "style blob = green")) == ["proved"]
    write(figure, "% deczx: style blob = green\n" + figure.read_text())
    assert verdicts(folder / "paper.tex") == ["refuted", "proved", "refuted"]


def test_sections_hold_for_their_files_alone(folder):
    write(
        folder / "deczx.settings", "style blob = green\n[figures/b*]\nstyle blob = red\n[figures/c.tikz]\nskip a knot"
    )
    run = deczx("prove", folder / "paper.tex", "--json")
    assert (run.status, list(run.verdicts.values())) == (1, ["skipped", "proved", "refuted"])
    assert run.results["line1"]["marked"] and verdicts(folder / "figures" / "b.tikz") == ["refuted"]


def test_declarations_preambles_and_figures(folder):
    write(folder / "macros.tex", r"\newcommand\two{2} \tikzstyle{blob}=[dvert]")
    write(folder / "gate.tikz", picture(flip(0, 0, r"\two", "blob")))
    write(folder / "deczx.settings", 'preamble macros.tex\nlet G = tikz("gate.tikz")\nlet w = 1 +\n  1')
    equation = rf"\[ {drawn('G', 'w', 'box')} \]"
    source = f"{equation}\n% deczx: let w = 3\n{equation}\n% deczx: begin\n{equation}\n% deczx: end"
    assert verdicts(write(folder / "paper.tex", source)) == ["proved", "refuted", "proved"]


def test_the_search_ends_at_the_top_of_the_repository(folder):
    write(folder / "deczx.settings", "style blob = green")
    (folder / "figures" / ".git").mkdir()
    assert deczx("prove", folder / "figures" / "a.tikz").status != 0


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("\n  upwards", "deczx.settings:2:3: `upwards` is not understood"),
        ("[figs/*.tikz]", "no file is named `figs/*.tikz`"),
        ("[/]", "no file is named"),
        ("skip all", "`skip` is for one figure"),
        ("preamble gone.tex", "there is no file `gone.tex`"),
        ("[paper.tex]\nstyles a", "holds for all files"),
    ],
)
def test_bad_settings(folder, lines, message):
    write(folder / "deczx.settings", lines)
    run = deczx("prove", folder / "paper.tex")
    assert run.status == 2 and message in run.err
