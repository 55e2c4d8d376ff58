"""The README's examples do what it shows, and the pages link only to what exists."""

import re

import pytest

from tests.interface.command import ROOT, deczx, write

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


def test_the_readme_shows_the_output_of_its_claims(tmp_path):
    claims, session = (text for language, text in README_BLOCKS if not language)
    assert deczx("prove", write(tmp_path / "notes.dzx", claims)).out == session.split("\n", 1)[1]


def test_the_python_in_the_readme_runs():
    (program,) = (text for language, text in README_BLOCKS if language == "python")
    exec(program, {})
