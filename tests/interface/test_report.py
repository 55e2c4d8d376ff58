"""`deczx report`: the page, as a browser shows it."""

import json
import re
import shutil
import subprocess
from base64 import b64decode
from html import unescape

import pytest

from ..figures.test_dirac import NOT, X_STATE, Z_ALPHA, Z_STATE, box, spider
from .command import deczx, write

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
MARKUP = "</pre><script>document.title='run'</script><img src=x>"

PAPER = rf"""\documentclass{{notinstalled}}
\usepackage{{amsmath,tikz,notinstalled}}
\tikzset{{Z dot/.style={{circle,draw,fill=green}}, X dot/.style={{circle,draw,fill=red}}}}
\begin{{document}}
Words before. \newcommand\flip{{{NOT}}}
\begin{{align}} \flip \circ \flip &= {spider("Z dot")} \label{{twice}} \\ &= \flip \end{{align}}
Words between: ${Z_ALPHA} = \begin{{pmatrix}} 1 & 0 \\ 0 & e^{{i\alpha}} \end{{pmatrix}}$, and words after.
% deczx: skip {MARKUP}
\[ {Z_STATE} = {X_STATE} \quad \text{{{MARKUP}}} \]
\[ \flip = {box("U")} \undefinedhere \]
\end{{document}}
"""

# The page may run no script, so one outside it clicks on each filter and notes what is then to be seen.
HARNESS = """<iframe src="report.html" width="1200" onload="look(this.contentDocument)"></iframe><pre></pre>
<script>function look(page) {
  const all = selector => [...page.querySelectorAll(selector)], seen = {};
  const shown = selector => all(selector).filter(element => element.offsetHeight > 0);
  const [figure, read] = ["figure", ".read"].map(selector => page.querySelector(selector).getBoundingClientRect());
  seen.beside = figure.right <= read.left && read.top < figure.bottom;
  seen.overflows = page.documentElement.scrollWidth > 1200;
  seen.images = all("img").map(image => image.naturalWidth > 0);
  seen.text = page.body.textContent, seen.title = page.title, seen.scripts = page.scripts.length;
  for (const label of all("nav label")) {
    label.click();
    seen[label.textContent] = [shown("article").length, shown("section .verdict").map(each => each.textContent)];
  }
  document.querySelector("pre").textContent = JSON.stringify(seen);
}</script>"""


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    assert deczx("report", write(folder / "paper.tex", PAPER), "-o", folder / "report.html").status == 1
    assert sorted(path.name for path in folder.iterdir()) == ["paper.tex", "report.html"]
    return folder / "report.html"


def images(html):
    return [
        b64decode(data).decode().replace(", ", ",")
        for data in re.findall(r'src="data:image/svg\+xml;base64,([^"]*)"', html)
    ]


@needs_tex
@pytest.mark.skipif(not BROWSER, reason="needs chromium")
def test_in_a_browser(page, tmp_path):
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--allow-file-access-from-files"]
    command = [BROWSER, *flags, f"--user-data-dir={tmp_path}", "--dump-dom"]
    dom = subprocess.run(
        [*command, write(page.with_name("harness.html"), HARNESS).as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    seen = json.loads(unescape(re.search(r"<pre>(.*?)</pre>", dom, re.DOTALL)[1]))
    assert seen["all 5"] == [4, ["proved", "refuted", "proved", "skipped", "skipped"]]
    assert (seen["proved 2"], seen["refuted 1"]) == ([2, ["proved"] * 2], [1, ["refuted"]])
    assert seen["skipped 2"] == [2, ["skipped"] * 2]
    assert seen["images"] == [True] * 4 and seen["beside"] and not seen["overflows"]
    assert seen["text"].count(MARKUP) == 2 and seen["scripts"] == 0 and seen["title"] != "run"


def test_it_shows_the_evidence_and_needs_no_other_file(page):
    html = page.read_text(encoding="utf-8")
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)"', html))
    assert str(page.parent) not in html
    proved, refuted, matrix, *_ = re.findall(r"<section.*?</section>", html, re.DOTALL)
    assert "Derivation" in proved and re.search("entry . → . is . on the left", refuted)
    assert re.findall("<td>(.*?)</td>", matrix) == ["1", "0", "0", "e^(i·α)"]
    sources = list(map(unescape, re.findall(r"<pre>(.*?)</pre>", html, re.DOTALL)))
    assert sources[0].startswith(r"\begin{align} \flip") and sources[0].endswith(r"\end{align}")
    assert sources[1][0] == sources[1][-1] == "$" and "ords" not in "".join(sources)


@needs_tex
def test_tex_sets_each_figure_with_the_authors_definitions(page):
    html = page.read_text(encoding="utf-8")
    colours = [("rgb(100%,0%,0%)" in svg, "rgb(0%,100%,0%)" in svg) for svg in images(html)]
    assert colours == [(True, True), (False, True), (True, True), (True, False)]
    assert re.findall("TeX reported: (.*?)</p>", html) == [r"Undefined control sequence \undefinedhere."]


@needs_tex
def test_a_figure_file_is_set_with_the_styles_beside_it(tmp_path):
    write(tmp_path / "zx.tikzstyles", r"\tikzstyle{Z dot}=[circle, fill=green, tikzit category=ZX]")
    body = r"\draw (0,0) to (2,0); \node[style=Z dot] at (1,0) {}; \node at (3,0) {$=$}; \draw (4,0) to (6,0);"
    figure = write(tmp_path / "rule.tikz", rf"\begin{{tikzpicture}}{body}\end{{tikzpicture}}")
    assert deczx("report", figure, "-o", tmp_path / "a.html").status == 0
    html = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert ["rgb(0%,100%,0%)" in svg for svg in images(html)] == [True] and "TeX reported" not in html


@needs_tex
def test_a_source_that_stops_tex_costs_only_its_own_figure(tmp_path):
    first = r"\[ \flip = \flip \csname @@input\endcsname nothing.tex \]"
    paper = write(tmp_path / "paper.tex", PAPER.replace("Words between", first + " Words"))
    deczx("report", paper, "-o", tmp_path / "a.html")
    html = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert len(images(html)) == 4 and html.count("pdflatex failed") == 1


@pytest.mark.parametrize("is_installed", [True, False])
def test_without_tex_the_source_is_shown(tmp_path, monkeypatch, is_installed):
    if not is_installed:
        monkeypatch.setenv("PATH", "")
    claims = write(tmp_path / "a.dzx", "prove plain: green(1, 1) = id")
    files = write(tmp_path / "paper.tex", PAPER), claims, tmp_path / "gone.tex"
    run = deczx("report", *files, "-o", tmp_path / "a.html", *["--no-tex"] * is_installed)
    html = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert run.status == 2 and "Not checked: gone.tex" in html
    assert not images(html) and html.count("<details open>") == 4 and html.count("<section") == 6
    assert ("pdflatex is not installed" in run.err) != is_installed


def test_it_writes_only_html(tmp_path):
    paper = write(tmp_path / "paper.tex", PAPER)
    assert deczx("report", paper, "-o", paper).status == 2 and paper.read_text() == PAPER


def test_a_family_is_shown_by_a_member(tmp_path):
    claims = write(tmp_path / "a.dzx", "size n\nprove fused: green(1, 1) ; green(1, n) = green(1, n)")
    deczx("report", claims, "-o", tmp_path / "a.html")
    html = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "its member at n = 3" in html and html.count("<svg") == 3  # its sides, and its proof


def test_an_equation_in_a_table_is_shown_without_the_rules_of_the_table(tmp_path):
    wire = r"\tikz{\draw (0,0) -- (1,0);}"
    table = rf"\begin{{tabular}}{{ll}} \hline ${wire} = {wire}$ & words \\ \hline \end{{tabular}}"
    deczx("report", write(tmp_path / "a.tex", table), "-o", tmp_path / "a.html", "--no-tex")
    (source,) = re.findall(r"<pre>(.*?)</pre>", (tmp_path / "a.html").read_text(encoding="utf-8"), re.DOTALL)
    assert unescape(source) == f"${wire} = {wire}$"
