"""Proves claims for the tests, and reads the product's output back without the product's help."""

import re
import shutil
from functools import cache
from itertools import pairwise
from math import hypot
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.exact.budget import Options
from deczx_proofs.formats.dzx import parse_claims, read_claims
from deczx_proofs.prover.decohered.decide import decide
from deczx_proofs.prover.evaluating import decide as quantum_decide
from deczx_proofs.render.pdf import compile_with_log

CASES = Path(__file__).parents[1] / "cases"
SVG = "{http://www.w3.org/2000/svg}"
CNOT = "let cnot = green(1, 2) * id ; id * red(2, 1)\nlet tonc = swap ; cnot ; swap\n"

needs_tex = pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")


def checked(claims, normal_form=False):
    results, lemmas = [], {}
    for claim in claims:
        if claim.is_decohered:
            lemmas[claim.name] = decide(claim, Options(normal_form=normal_form), lemmas).certificate
            results.append(check(lemmas[claim.name]))
        else:
            results.append(check(quantum_decide.decide(claim).certificate))
    return results


def proofs(text, normal_form=False):
    return checked(parse_claims(text, "test.dzx"), normal_form)


@cache
def known(folder, normal_form=False):
    return [item for path in sorted((CASES / folder).glob("*.dzx")) for item in checked(read_claims(path), normal_form)]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder / next(iter(files))


def faults(tex_path):
    return re.findall(r"^(?:Overfull|Missing character|pdfTeX warning).*", compile_with_log(tex_path), re.MULTILINE)


def links(tex):
    """The relation and the rule names of each sign of the derivations."""
    signs = re.findall(r"^\\deczxnext\{(.*?)\}\{(.*)\}\{\\(?:begin|input)", tex.split(r"\begin{deczxrules}")[0], re.M)
    return [(sign, re.findall(r"\\deczx(?:rule|lemma\{.*?\})\{(.*?)\}(?:,|$)", names)) for sign, names in signs]


def tikz_pictures(tex):
    """For each picture, the options, position and label of each visible node."""
    node = re.compile(r"\\node \[style=(?!none)(.*?)\] \(\d+\) at \((.*?), (.*?)\) \{(.*)\};")
    bodies = re.findall(r"\\begin\{tikzpicture\}(.*?)\\end\{tikzpicture\}", tex, re.DOTALL)
    return [[(style, float(x), float(y), label) for style, x, y, label in node.findall(body)] for body in bodies]


class Blob(NamedTuple):
    """A node of an SVG picture, in pixels."""

    style: str
    x: float
    y: float
    width: float
    height: float

    def gap(self, point):
        across = max(abs(point[0] - self.x) - (self.width - self.height) / 2, 0)
        return hypot(across, point[1] - self.y) - self.height / 2


def svg_pictures(svg):
    """For each picture, its nodes, and its wires as closely spaced points."""
    found = []
    for group in ElementTree.fromstring(svg).iter(f"{SVG}g"):
        blobs = []
        for rect in group.iterfind(f"{SVG}rect[@class]"):
            x, y, width, height = (float(rect.get(key)) for key in ("x", "y", "width", "height"))
            blobs.append(Blob(rect.get("class"), x + width / 2, y + height / 2, width, height))
        found.append((blobs, [_points(path.get("d")) for path in group.iterfind(f"{SVG}path[@class='wire']")]))
    return found


def _points(data):
    points = []
    for piece in data.split("M")[1:]:
        numbers = list(map(float, re.findall(r"-?[0-9.]+", piece)))
        corners = list(zip(numbers[::2], numbers[1::2], strict=True))
        count = 2 * int(sum(hypot(a[0] - b[0], a[1] - b[1]) for a, b in pairwise(corners)) / 6) + 2
        for k in range(count + 1):
            level, t = corners, k / count
            while len(level) > 1:
                level = [(a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for a, b in pairwise(level)]
            points += level
    return points
