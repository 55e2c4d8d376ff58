"""Has pdflatex draw many pictures in one run, and reads back the paths and glyphs that it wrote into the PDF."""

import colorsys
import re
import subprocess
from dataclasses import dataclass, field, replace

CM = 72 / 2.54  # in the units of PDF

# The marks are PDF comments. They say where the picture's origin is, and which ink belongs to which node.
PREAMBLE = r"""
\pdfcompresslevel=0 \pdfobjcompresslevel=0
\documentclass{article}\usepackage{tikz}
\usetikzlibrary{calc,decorations.pathreplacing,quotes,backgrounds,shapes.geometric,shapes.misc,shapes.symbols}
\pgfdeclarelayer{edgelayer}\pgfdeclarelayer{nodelayer}\pgfsetlayers{background,edgelayer,nodelayer,main}
\tikzset{tikzit fill/.initial=0, tikzit draw/.initial=0, tikzit shape/.initial=0, tikzit category/.initial=0,
  deczx match/.style={}, every loop/.style={}, every pin edge/.style={draw=none}}
\makeatletter
\def\mark#1{\pgfsys@invoke{\@percentchar #1^^J}}
\def\kind{node}\tikzset{tikz@label@post/.append code={\def\kind{label}}, tikz@pin@post/.append code={\def\kind{label}}}
\newcount\serial \let\plainnode\pgfmultipartnode
\def\pgfmultipartnode#1#2#3#4{\edef\probed{\ifx#3\@empty unnamed\else#3\fi}%
  \global\advance\serial1 \mark{begin}\plainnode{#1}{#2}{\probed}{#4}%
  {\pgftransformreset\pgf@process{\pgfpointanchor{\probed}{center}}%
   \mark{\the\serial\space\strip@pt\pgf@x\space\strip@pt\pgf@y\space\kind}}}
\g@addto@macro\tikz@installcommands{\mark{origin}}
\makeatother
\def\page#1{\message{^^Jpicture #1^^J}\setbox0\hbox\bgroup}
\def\ship{\egroup\pdfprimitive\shipout\hbox{\pdfliteral{/picture MP}\box0}}
\begin{document}
"""
_TOKEN = re.compile(r"\((?:\\.|[^\\)])*\)|[\[\]]|[^\s\[\]()%]+")


@dataclass
class Segment:
    points: list
    colour: str
    is_dashed: bool


@dataclass
class Mark:
    kind: str = "node"
    serial: float = 0  # layers are not written in the order of the source
    centre: complex = 0j
    text: str = ""
    text_colour: str = ""
    fill: str = ""
    is_outlined: bool = False


@dataclass
class Page:
    segments: list = field(default_factory=list)
    marks: list = field(default_factory=list)
    has_filled_path: bool = False
    error: str = ""


@dataclass
class _State:
    matrix: tuple = (1, 1j, 0j)
    stroke: str = "black"
    fill: str = "black"
    is_dashed: bool = False


def _hue(values):
    if len(values) == 4:
        values = [1 - min(1, part + values[3]) for part in values[:3]]
    hue, saturation, value = colorsys.rgb_to_hsv(*(values * 3)[:3])
    if saturation < 0.05:
        return "white" if value > 0.97 else "black"
    return ["red", "yellow", "green", "blue", "blue", "magenta"][round(hue * 6) % 6]


def _page(stream):
    page, states, operands, origin = Page(), [_State()], [], None
    path, start, here, mark = [], 0j, 0j, None

    def points():
        across, up, shift = states[-1].matrix
        return [x * across + y * up + shift for x, y in zip(operands[::2], operands[1::2], strict=True)]

    for token in _TOKEN.findall(stream):
        state = states[-1]
        if re.fullmatch(r"-?[\d.]+", token):
            operands.append(float(token))
            continue
        if token in "[]":
            continue
        if token[0] == "(" and mark:
            mark.text += re.sub(r"\\[0-7]{3}", "?", token[1:-1])
            mark.text_colour = state.fill
        elif token == "q":
            states.append(replace(state))
        elif token == "Q":
            states.pop()
        elif token == "cm":
            across, up, shift = points()
            state.matrix = (across - state.matrix[2], up - state.matrix[2], shift)
        elif token in ("G", "RG", "K", "g", "rg", "k"):
            setattr(state, "stroke" if token.isupper() else "fill", _hue(operands))
        elif token == "d":
            state.is_dashed = len(operands) > 1
        elif token == "m":
            start = here = points()[0]
        elif token in ("l", "c", "h"):
            path.append([here, *(points() or [start])])
            here = path[-1][-1]
        elif token == "re":
            x, y, width, height = operands
            operands = [x, y, x, y + height, x + width, y + height, x + width, y, x, y]
            path += [points()[k : k + 2] for k in range(4)]
        elif token in ("S", "f", "B", "n"):
            if mark and not mark.text:
                mark.fill, mark.is_outlined = state.fill * (token in "fB"), token in "SB"
            elif not mark and path:
                page.has_filled_path |= token in "fB"
                page.segments += [
                    Segment(controls, state.stroke, state.is_dashed) for controls in path if token in "SB"
                ]
            path = []
        elif token == "origin" and origin is None:
            origin = state.matrix[2]
        elif token == "begin":
            mark = Mark()
        elif token in ("node", "label"):
            mark.kind, mark.serial, mark.centre = token, operands[0], complex(*operands[1:]) * 2.54 / 72.27
            page.marks.append(mark)
            mark = None
        operands = []
    page.marks.sort(key=lambda mark: mark.serial)
    for segment in page.segments:
        segment.points = [(at - origin) / CM for at in segment.points]
    return page


def printed(folder, before, after):
    """The pages of two lists of pictures. The positioning library, which redefines keys, is loaded between them."""
    pages = [f"\\page{{{k}}}{source}\\ship\n" for k, source in enumerate([*before, *after])]
    pages.insert(len(before), "\\usetikzlibrary{positioning}\n")
    (folder / "ink.tex").write_text(PREAMBLE + "".join(pages) + "\\end{document}\n")
    subprocess.run(["pdflatex", "-interaction=batchmode", "ink.tex"], cwd=folder, capture_output=True, timeout=600)
    streams = re.findall(r"/picture MP(.*?)endstream", (folder / "ink.pdf").read_text("latin-1"), re.DOTALL)
    logs = re.split(r"\npicture \d+\n", (folder / "ink.log").read_text("latin-1"))
    assert "\n!" not in logs[0], logs[0]
    result = [_page(stream) for stream in streams]
    for page, log in zip(result, logs[1:], strict=True):
        page.error = "".join(re.findall(r"\n!.*", log)[:1]).strip()
    return result
