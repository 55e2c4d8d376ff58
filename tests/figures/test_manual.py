"""The walk-through in docs/guide/figures.md works as it is written."""

import re

from ..interface.command import ROOT, deczx, write

MANUAL = (ROOT / "docs" / "guide" / "figures.md").read_text(encoding="utf-8")


def test_from_a_folder_of_figures_to_a_checked_paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for content, name in re.findall(r"```latex\n(% (\S+)\n.*?)```", MANUAL, re.DOTALL):
        write(tmp_path / name, content)
    commands = re.findall(r"^\$ deczx (.*)", MANUAL, re.MULTILINE)
    assert [deczx(*command.split()).status for command in commands] == [0] * 4
    results = deczx("prove", "paper.tex", "--json").results
    assert [result["verdict"] for result in results.values()] == ["proved", "skipped"]
    assert results["cascade"]["citation"] == "confirmed"
    assert re.search(r"stops with ``(.*?)``", MANUAL)[1] in deczx("draw", "figures/one-flip.tikz").err
