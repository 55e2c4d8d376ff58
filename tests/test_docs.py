"""The manual's examples do what it shows, its generated parts are current, and it links only to what exists."""

import os
import re
import sys

import pytest

from deczx_proofs.calculi import theory_of
from deczx_proofs.diagram.table import GENERATORS, Calculus
from docs import generate
from docs.generate import examples
from tests.interface.command import ROOT, process

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
README_BLOCKS = BLOCK.findall(PAGES[0].read_text(encoding="utf-8"))


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in links(page):
        if not link.startswith("https://"):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            assert target.exists() and (not anchor or anchor in anchors(target)), link


def test_the_readme_lists_every_page():
    assert {page.relative_to(ROOT).as_posix() for page in PAGES[1:]} <= set(links(PAGES[0]))


def test_the_readme_shows_the_output_of_its_claims(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples.save_readme_claims()
    (command,) = examples.follow(examples.README.read_text("utf-8"))
    assert (command.printed, command.status) == (command.shown, 1)


def test_the_tutorial_goes_as_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = examples.follow(examples.TUTORIAL.read_text("utf-8"))
    assert [command.printed for command in commands] == [command.shown for command in commands]
    # Only the mistake fails, and then the check of the certificates that it has outdated.
    assert [command.status for command in commands] == [0, 0, 0, 0, 1, 1, 0, 0, 0]
    assert "\\begin{document}" in (tmp_path / "appendix.tex").read_text("utf-8")


RUN_NOTEBOOK = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
shell = InteractiveShell.instance()
for cell in json.loads(open(sys.argv[1], encoding="utf-8").read())["cells"]:
    if cell["cell_type"] == "code":
        shell.run_cell("".join(cell["source"])).raise_error()
"""


@pytest.mark.skipif(os.name != "posix", reason="the console's encoding differs")
def test_the_notebook_prints_what_the_tutorial_shows(tmp_path):
    notebook = examples.TUTORIAL.with_suffix(".ipynb")
    settings = {"IPYTHONDIR": str(tmp_path), "TMPDIR": str(tmp_path), "TERM": "dumb"}
    run = process([sys.executable, "-c", RUN_NOTEBOOK, notebook], tmp_path, **settings)
    sessions = [text for kind, text in BLOCK.findall(examples.TUTORIAL.read_text("utf-8")) if kind == "console"]
    shown = [line for text in sessions for line in text.splitlines() if not line.startswith("$ ")]
    printed = iter(run.out.splitlines())
    assert run.status == 0 and [line for line in shown if line not in printed] == []


def test_the_generated_pages_and_pictures_are_current():
    wanted = generate.files()
    stale = [path for path, text in wanted.items() if not path.exists() or path.read_text("utf-8") != text]
    assert stale + generate.left_over(wanted) == [], "run `make docs`"


def test_the_gallery_shows_every_generator_and_rule():
    gallery = (ROOT / "docs/reference/gallery.md").read_text("utf-8")
    rules = {name for calculus in Calculus for name in theory_of(calculus).rules}
    assert [name for name in GENERATORS if f"/{name}.svg" not in gallery] == []
    assert [name for name in rules if f"\n| {name} | ![" not in gallery] == []


def test_the_python_in_the_readme_runs():
    (program,) = (text for language, text in README_BLOCKS if language == "python")
    exec(program, {})
