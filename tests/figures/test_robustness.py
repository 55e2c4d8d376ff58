"""Files as people save them, input past the limits, and seeded damage."""

import re
from random import Random

import pytest

from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.tikz import read_figure

from ..interface.command import CASES, deczx, write
from .drawn import declared, flip, picture, read, read_equations, same_diagram, typed
from .test_wiring import READINGS

SAMPLES = CASES / "tikz"


def test_the_known_readings_are_proved():
    run = deczx("prove", SAMPLES / "readings.dzx", "--json")
    assert run.status == 0 and list(run.verdicts.values()) == ["proved"] * 12


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("dots", r":7:3: node \(4\).*ellipsis"),
        ("forked-wire", r":4:3: node \(1\).*forks"),
        ("unknown-style", r":4:3: node \(1\).*`blob` is unknown"),
    ],
)
def test_the_known_refusals(name, message):
    run = deczx("draw", SAMPLES / f"refuse-{name}.tikz")
    assert run.status == 2 and re.search(rf"refuse-{name}\.tikz{message}", run.err)


def test_draw_shows_what_was_read(tmp_path):
    assert deczx("draw", SAMPLES / "laid-on-wire.tikz", "-o", tmp_path / "seen.tikz").status == 0
    assert same_diagram(read_figure(tmp_path / "seen.tikz", declared()).diagrams[0], typed("cnot"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    minus = "\N{EN DASH}" if encoding == "cp1252" else "\N{MINUS SIGN}"
    body = f"% réglé\n\\node[dvert]\xa0at\xa0({minus}1,0) {{$\N{MICRO SIGN}+2{minus}1$}}; \\draw ({minus}2,0)--(0,0);"
    figure = tmp_path / "mes schémas" / "été.tikz"
    figure.parent.mkdir()
    figure.write_bytes(picture(body).replace("\n", "\r\n").encode(encoding))
    source = "% deczx:\xa0weight \N{MICRO SIGN}\r\n$\\tikzfig{mes schémas/été}\xa0= \\input{mes schémas/été.tikz}$"
    (tmp_path / "paper.tex").write_bytes(source.encode(encoding))
    (found,) = read_equations(tmp_path / "paper.tex")
    assert same_diagram(found.claim.lhs, typed("green(1, 1, mu + 1)")) and (found.where.line, found.notes) == (2, ())


DOUBLING = "".join(rf"\def\m{'a' * (k + 1)}{{\m{'a' * k} \m{'a' * k}}}" for k in range(40)) + r"\def\m{1}"


@pytest.mark.parametrize(
    "body",
    [
        r"\foreach \i in {1,...,99999} {}",
        r"\foreach \i in {1,1,...,2} {}",
        r"\draw (0,0) -- (1e20,0);",
        r"\begin{scope}[scale=1000]" * 5,
        r"\begin{scope}" * 1000,
        r"\draw " + "($" * 500 + "(0,0)" + "$)" * 500 + ";",
        flip(0, 0, "(" * 5000 + "1" + ")" * 5000),
        flip(0, 0, "{" * 5000 + "1" + "}" * 5000),
        flip(0, 0, "1" * 200_000),
        flip(0, 0, "2^{99999999999}"),
        DOUBLING + flip(0, 0, rf"\m{'a' * 40}"),
    ],
    ids=range(11),
)
def test_past_a_limit(tmp_path, body):
    with pytest.raises(InputError, match="past the limit"):
        read(tmp_path, body)


def test_a_wire_of_thousands_of_spiders_is_ordinary(tmp_path):
    figure = read(tmp_path, r"\draw (0,0) -- (5001,0); \foreach \i in {1,...,5000} \node[dvert] at (\i,0) {};")
    assert len(figure.diagrams[0].wiring.edges) == 5001


PIECES = [*"{}[]();,=$&%^_#.!-+|:\n0", "\\\\", "1e9", "\\node", "\\draw", " to ", "\\frac", "loop", "\\def\\a", "\\a "]
PIECES += ["\\end{scope}", "\\begin{align}", "% deczx: ", "\\input", "cycle", "\\overset", "\\scalebox", "²", "٣", "½"]
PIECES += [
    "\\ifx",
    "\\fi",
    "\\import",
    "\\IfFileExists",
    "\\gdef\\eq",
    "\\edef\\a",
    "\\zx",
    "\\neq",
    "\\quad p=1",
    "\\]\\[",
]


def damaged(text, random):
    for _ in range(random.randint(1, 3)):
        start, other = random.randrange(len(text)), random.randrange(len(text))
        piece = random.choice([random.choice(PIECES), text[other : other + random.randint(0, 30)], ""])
        text = text[:start] + piece + text[start + random.choice((0, 0, 1, 5)) :]
    return text


def damaged_files(folder, count):
    figures = [path.read_text() for path in sorted(SAMPLES.glob("*.tikz"))]
    figures += [picture(body) for body, _ in READINGS.values()]
    for seed in range(count):
        random = Random(seed)
        yield write(folder / "figure.tikz", damaged(random.choice(figures), random))
        layout = (
            "\\newcommand{\\eq}[1][M]{\\overset{#1}{=}}\n% deczx: let D = red(1, 1)\n"
            "\\begin{align}\\label{a} 2@ &\\eq @"
            "\\\\ &= \\scalebox{.5}{\\tikzfig{figure}} \\otimes D \\text{ for } p<1 \\end{align} $@ = 1$ % deczx: skip"
        )
        yield write(folder / "paper.tex", damaged(layout, random).replace("@", picture(flip(0))))


def test_damaged_files_are_read_or_refused_with_a_place(tmp_path):
    outcomes = []
    for path in damaged_files(tmp_path, 200):
        try:
            outcomes.append(bool(read_equations(path) if path.suffix == ".tex" else read_figure(path, declared())))
        except InputError as error:
            assert error.where.file.startswith(str(tmp_path)), path.read_text()
            outcomes.append(False)
    assert 50 < sum(outcomes) < 350
