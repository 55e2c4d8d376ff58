"""Whatever the reader accepts, it draws as pdflatex does; and all that it can accept is tried."""

import re

from deczx_proofs.formats.tikz.coordinates import FORMS, UNITS, form_of
from deczx_proofs.formats.tikz.keys import HOOKS, KEYS
from deczx_proofs.formats.tikz.looks import SWITCHES
from deczx_proofs.formats.tikz.paths import ARC_KEYS, OPERATIONS
from deczx_proofs.formats.tikz.picture import ENVIRONMENTS, PATHS
from deczx_proofs.formats.tikz.shapes import ANCHORS, Guess

from ...render.support import needs_tex
from .compare import compare, difference, reading
from .pictures import NODES, STYLES, picture
from .printed import printed

pytestmark = needs_tex


def test_every_construct_is_drawn_as_tex_draws_it(tmp_path):
    outcome = compare(tmp_path, seed=1, is_short=True)
    assert outcome.differences == []
    assert outcome.invalid == 0 and len(outcome.compared) > 900

    text = "\n".join(source.replace(STYLES, "").replace(NODES, "") for source in outcome.compared)
    wanted = [
        *(r"(?:[\[{]|, )" + re.escape(key) + (r"[=,\]}]" if key != '"' else "") for key in (*KEYS, *ARC_KEYS)),
        *(rf" {re.escape(word)}[ \[]" for word in OPERATIONS),
        *(re.escape(command) + r"\b" for command in (*PATHS, *(f"\\{switch}" for switch in SWITCHES))),
        *(rf"begin\{{{name}\}}" for name in ENVIRONMENTS),
        *(f"every {hook}/" for hook in HOOKS),
        *(rf"(?:\.|anchor=){anchor}[)\],]" for anchor in ANCHORS),
        *(rf"\d ?{unit}\b" for unit in UNITS),
    ]
    assert [pattern for pattern in wanted if not re.search(pattern, text)] == []
    assert {form_of(found) for found in re.findall(r"-- +\((\$.*?\$|[^()]*)\)", text)} == set(FORMS)


def test_the_comparison_sees_each_kind_of_difference(tmp_path):
    body = r"|\draw (0,0) to[bend left] (3,0); \node[dvert, label=7] at (1,1) {4};"
    changes = {
        "is at": ("(1,1)", "(1,1.05)"),
        "says": ("{4}", "{41}"),
        "is filled": ("dvert", "drouge"),
        "the labels": ("label=7", "label=8"),
        "nodes are drawn": ("{4};", "{4} node {};"),
        "a line is drawn": ("bend left", "bend left=36"),
        "no line is drawn": (r"\draw", r"\path"),
        "line is drawn through": (r"\draw", r"\draw[dashed]"),
    }
    same, *pages = printed(tmp_path, [], [picture(body), *(picture(body.replace(*pair)) for pair in changes.values())])
    canvas = reading(picture(body), Guess())
    assert difference(picture(body), same, canvas) is None
    for expected, page in zip(changes, pages, strict=True):
        assert expected in difference(picture(body), page, canvas)
