"""Compares what the reader draws with what pdflatex does. `python -m tests.figures.ink.compare SEED` tries it all."""

import re
import sys
from itertools import islice, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from deczx_proofs.exact.errors import InputError, Location
from deczx_proofs.formats.tikz.meanings import GREENS, REDS, Meaning
from deczx_proofs.formats.tikz.picture import read_canvas
from deczx_proofs.formats.tikz.shapes import Guess
from deczx_proofs.formats.tikz.source import COMMAND, Cursor
from deczx_proofs.formats.tikz.styles import Stylesheet

from .pictures import groups
from .printed import printed

TOLERANCE = 0.03  # in centimetres. TeX itself measures the length of a `to` only to about one part in 200.
WHERE = Location("picture", 1, 1)


class Outcome(NamedTuple):
    compared: list  # the sources
    refused: int
    invalid: int  # the reader takes them, and TeX stops with an error
    differences: list


def reading(source, guess):
    before, _, body = source.removesuffix(r"\end{tikzpicture}").partition(r"\begin{tikzpicture}")
    sheet, cursor = Stylesheet({}), Cursor.pinned(before, WHERE)
    while command := cursor.match(COMMAND):
        sheet.set_for_all(command[0], cursor)
    canvas = read_canvas(Cursor.pinned(body, WHERE), sheet, WHERE, None, guess)
    for node in canvas.drawing.nodes:
        if node.fault:
            raise node.fault
    return canvas


def _curve(controls, steps):
    def at(points, time):
        return points[0] if len(points) == 1 else at([a + time * (b - a) for a, b in pairwise(points)], time)

    return [at(controls, step / steps) for step in range(steps + 1)]


def _gap(point, lines):
    return min(
        (
            abs(a + (b - a) * (a != b and min(1, max(0, ((point - a) / (b - a)).real))) - point)
            for line in lines
            for a, b in pairwise(line)
        ),
        default=1e9,
    )


def _glyphs(text):
    return re.sub(r"\\[A-Za-z]+|[^0-9A-Za-z]", "", text)


def _node_differences(page, drawings):
    unit, marks = float(drawings[0].unit), [mark for mark in page.marks if mark.kind == "node"]
    if len(marks) != len(drawings[0].nodes):
        yield f"{len(marks)} nodes are drawn"
    for mark, *guesses in zip(marks, *(drawing.nodes for drawing in drawings), strict=False):
        node = guesses[0]
        others = ["blue"] * (node.meaning == Meaning.XSPIDER)  # a known name holds in any colour but the other's
        for axis in (1, 1j):
            places = [(other.z * unit / axis).real for other in guesses]
            if not min(places) - TOLERANCE <= (mark.centre / axis).real <= max(places) + TOLERANCE:
                yield f"{node} is at {mark.centre:.2f}, not at {node.z * unit:.2f}"
        if _glyphs(mark.text) != _glyphs(node.text):
            yield f"{node} says {mark.text!r}"
        if node.meaning in GREENS + REDS and mark.fill not in ("green" if node.meaning in GREENS else "red", *others):
            yield f"{node} is filled {mark.fill!r}"
        if mark.text and mark.text_colour == mark.fill:
            yield f"the text of {node} cannot be seen"
        if node.meaning == Meaning.NONE and (
            mark.is_outlined or mark.fill not in ("", "white") or mark.text_colour == "white"
        ):
            yield f"{node} is not plain text"
    labels = [mark for mark in page.marks if mark.kind == "label"]
    if [(_glyphs(mark.text), mark.text_colour == (mark.fill or "white")) for mark in labels] != [
        (_glyphs(text), False) for node in drawings[0].nodes for _, text in node.labels
    ]:
        yield f"the labels are {labels}"


def _line_differences(page, canvas, drawings):
    unit, strokes = float(canvas.drawing.unit), canvas.drawing.strokes
    if page.has_filled_path or any(segment.colour == "white" for segment in page.segments):
        yield "a path is filled or white"
    sways = [
        abs(a - b) * unit
        for drawing in drawings
        for stroke, other in zip(strokes, drawing.strokes, strict=True)
        for a, b in zip(stroke.controls, other.controls, strict=True)
    ]
    pulls = [abs(b - a) * unit for stroke in strokes if len(stroke.controls) > 2 for a, b in pairwise(stroke.controls)]
    tolerance = TOLERANCE + max(sways, default=0) + max(pulls, default=0) / 100

    def is_rounded(point):
        return any(abs(point / unit - corner) <= radius * 1.1 for corner, radius in canvas.rounded)

    def is_in_end(point, index):
        """The reader runs a straight line on to the centre of a node."""
        ends = [(stroke.start, stroke.end) for stroke in (drawing.strokes[index] for drawing in drawings)]
        bodies = [node for pair in ends for node in pair if node.body]
        return len(strokes[index].controls) == 2 and any(
            node.body.holds(point / unit - node.z, TOLERANCE / unit) for node in bodies
        )

    for is_dashed in (False, True):
        theirs = [segment.points for segment in page.segments if segment.is_dashed == is_dashed]
        ours = {
            k: [at * unit for at in stroke.controls]
            for k, stroke in enumerate(strokes)
            if stroke.is_dashed == is_dashed
        }
        drawn, read = (
            [_curve(line, 1 if len(line) == 2 else 32) for line in lines] for lines in (theirs, ours.values())
        )
        for point in (point for controls in theirs for point in _curve(controls, 4)):
            if _gap(point, read) > tolerance and not is_rounded(point):
                yield f"a line is drawn through {point:.2f}"
        for index, point in ((k, point) for k, controls in ours.items() for point in _curve(controls, 4)):
            if _gap(point, drawn) > tolerance and not is_rounded(point) and not is_in_end(point, index):
                yield f"no line is drawn through {point:.2f}"


def difference(source, page, canvas):
    guess = canvas.guess
    sizes = (0, 1) if any(node.body and node.body.guess for node in canvas.drawing.nodes) else ()
    drawings = [canvas.drawing, *(reading(source, Guess(size, guess.has_positioning)).drawing for size in sizes)]
    return next(_node_differences(page, drawings), None) or next(_line_differences(page, canvas, drawings), None)


def compare(folder, seed, is_short):
    refused, plain, positioned = [], [], []

    def accepted(sources):
        for source in sources:
            try:
                yield source, reading(source, Guess())
            except InputError:
                refused.append(source)

    for group, share in groups(seed):
        for source, canvas in islice(accepted(dict.fromkeys(group)), share if is_short else None):
            positioned.append((source, canvas))
            if canvas.guess.positioning_matters and not canvas.guess.needs_positioning:
                plain.append((source, reading(source, Guess(has_positioning=False))))
    pages = printed(folder, *([source for source, _ in part] for part in (plain, positioned)))
    valid = [(*pair, page) for pair, page in zip(plain + positioned, pages, strict=True) if not page.error]
    found = [(source, difference(source, page, canvas)) for source, canvas, page in valid]
    differences = [f"{what}: {source}" for source, what in found if what]
    return Outcome([source for source, _ in found], len(refused), len(pages) - len(valid), differences)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        outcome = compare(Path(folder), int(sys.argv[1]), is_short=False)
    print(*outcome.differences, sep="\n")
    print(f"{len(outcome.compared)} compared, {len(outcome.differences)} differ;", end=" ")
    print(f"{outcome.refused} refused, {outcome.invalid} not valid TikZ")
    sys.exit(bool(outcome.differences))
