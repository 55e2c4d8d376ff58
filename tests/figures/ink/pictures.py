"""Seeded pictures that use all of the reader's vocabulary. Many are refused, and the rest must agree with pdflatex."""

from itertools import permutations, product
from random import Random

from deczx_proofs.formats.tikz.coordinates import UNITS
from deczx_proofs.formats.tikz.keys import KEYS, OPACITIES, SHAPES, WAYS, Role
from deczx_proofs.formats.tikz.looks import SWITCHES
from deczx_proofs.formats.tikz.paths import ARC_KEYS
from deczx_proofs.formats.tikz.picture import PATHS
from deczx_proofs.formats.tikz.shapes import ANCHORS

STYLES = r"""\tikzset{none/.style={inner sep=0pt}, dvert/.style={circle, draw=gray, fill=green, inner sep=2pt},
drouge/.style={dvert, fill=red, minimum size=5mm}, box/.style={draw, minimum width=9mm, minimum height=6mm}}"""
NODES = r"\node[dvert] (a) at (1,1) {}; \node[box] (b) at (4,2.5) {}; \coordinate (c) at (2,-1.5);"

_FLAG = [None, "true", "false"]
_LENGTHS = ["7mm", "12", "1.5em"]
_COLOURS = ["red", "green", "white", "blue!60"]
_FONTS = [r"\small", r"\bfseries\color{white}", r"\vphantom{A}", r"\fontsize{7}{8}\selectfont", "{$1$}", r"\tiny 2"]
_LABELS = [
    "7",
    "left:7",
    "200:7",
    "{[font=1]30:7}",
    "{[white]7}",
    "{[xshift=1mm, anchor=west]below:7}",
    "{[xshift=3cm]7}",
]
_GAPS = [None, "6mm", "1", "of a", "of b", "5mm of b", "2 of a", "1 and 5mm of b", "4mm and 9mm", "of c", "of b.east"]

# A key that is not here is tried without a value.
VALUES = {
    **dict.fromkeys(("scale", "xscale", "yscale"), ["1.5", ".5", "-1"]),
    **dict.fromkeys(("xshift", "yshift"), ["8mm", "-20"]),
    "shift": ["{(1,.5)}", "{(30:1cm)}", "{(a)}"],
    "rotate": ["90", "-35"],
    **dict.fromkeys("xy", ["15mm", "-1cm", "20"]),
    **dict.fromkeys(("in", "out"), ["100", "-20"]),
    **dict.fromkeys(("bend left", "bend right"), [None, "60"]),
    "bend angle": ["75"],
    **dict.fromkeys(("relative", "on grid", "transform shape", "sloped"), _FLAG),
    **{key: ["0.5", "1.75"] for key in KEYS if key.endswith("looseness")},
    **{key: ["4mm", "2cm", "20"] for key in KEYS if key.endswith("distance")},
    "node distance": ["15mm", "2", "5mm and 2cm"],
    "label distance": ["-4", "3cm"],
    "at": ["{(3,-1)}", "(b.north)"],
    "name": ["a"],
    "anchor": [*ANCHORS, "70"],
    **dict.fromkeys(WAYS, _GAPS),
    **{f"{way} of": ["a", "b"] for way in WAYS},
    "pos": [".3", "1.2"],
    "auto": [None, "left", "right", "false"],
    "shape": list(SHAPES),
    **{key: _LENGTHS for key in KEYS if key.startswith(("minimum", "inner"))},
    **dict.fromkeys(("text width", "text height", "text depth"), _LENGTHS),
    **{key: ["2mm", "-1pt", r"2\pgflinewidth"] for key in ("outer xsep", "outer ysep")},
    "outer sep": ["2mm", "-1pt", "auto"],
    "line width": ["1.4pt", "1"],
    **dict.fromkeys(("font", "node font"), _FONTS),
    **dict.fromkeys(("draw", "fill"), [None, "none", *_COLOURS]),
    **dict.fromkeys(("color", "text", "tikzit fill", "tikzit draw"), _COLOURS),
    "dash pattern": ["on 2pt off 1pt", ""],
    "rounded corners": [None, "4mm"],
    **dict.fromkeys(("label", "pin"), _LABELS),
    "node contents": ["5"],
    **dict.fromkeys(OPACITIES, [".7"]),
    **dict.fromkeys(("tikzit shape", "tikzit category"), ["circle"]),
    **dict.fromkeys(("shorten <", "shorten >", "dash phase", "trim left", "trim right"), ["0.2pt"]),
    "baseline": [None, "-1mm"],
    "align": ["center"],
    "line cap": ["round"],
    "line join": ["round"],
    ">": ["stealth"],
}

_SCENE = r"\draw (a) to node[drouge] {} (b); \draw (0,-1) -- node[pos=.3] {4} (3,0) node[dvert, xshift=4mm] {} -- (c);"
# Every place where options can stand. @ is the options, and | parts the preamble from the picture.
SITES = [
    r"\tikzset{@}|" + NODES + _SCENE,
    r"\pgfkeys{/tikz/.cd, @}|" + NODES + _SCENE,
    r"|[@]" + NODES + _SCENE,
    "|" + NODES + r"\begin{scope}[@]" + _SCENE + r"\end{scope} \draw (0,0) to (1,3);",
    "|" + NODES + r"\begin{scope}[@]\begin{pgfonlayer}{edgelayer}" + _SCENE + r"\end{pgfonlayer}\end{scope}",
    "|" + NODES + r"{\tikzset{@}" + _SCENE + r"} \draw (0,0) to (1,3);",
    *("|" + NODES + command + r"[@] (a) to node {4} (3,0) -- (b) edge (c);" for command in (r"\draw", r"\path")),
    r"|\draw (0,1) -- (1,2) [@] to (3,1) -- ++(1,1) node[dvert] {};",
    *("|" + NODES + rf"\draw (a) {word}[@] node[dvert] {{}} (b) (c) -- (0,0);" for word in ("to", "edge")),
    *(rf"\tikzset{{every {hook}/.append style={{@}}}}|" + NODES + _SCENE for hook in ("picture", "path", "node", "to")),
    r"\tikzset{every scope/.style={@}}|" + NODES + r"\begin{scope}" + _SCENE + r"\end{scope}",
    r"\tikzset{every edge/.style={@}}|" + NODES + r"\path (a) edge (b);",
    r"\tikzset{every loop/.style={@}}|" + NODES + r"\path (a) edge[loop above] node {4} ();",
    r"\tikzstyle{edge}=[@]|" + NODES + r"\draw[style=edge] (a) to (b);",
    *(rf"\tikzset{{every {hook}/.style={{@}}}}|\node[dvert, {hook}=7] at (1,1) {{}};" for hook in ("label", "pin")),
    *(
        rf"\tikzset{{every {hook}/.style={{@}}}}|\node[dvert] at (1,1) {{4}}; \draw (2,0) circle (1) "
        r"(0,0) to[bend left] (1,3) arc (0:90:1);"
        for hook in ("circle node", "text node part", "circle", "arc", "curve to")
    ),
]
_PROBE = r"\draw (n) -- node[dvert, pos=.1] {} (7,5) (n.north east) -- (n.200);"
NODE_SITES = [
    "|" + NODES + r"\node[drouge, @] (n) at (2,4) {};" + _PROBE,
    "|" + NODES + r"\node (n) at (2,4) [draw, @] {};" + _PROBE,
    "|" + NODES + r"\node[@] {4};",
    "|" + NODES + r"\node[dvert] at (2,4) [@];",
    "|" + NODES + r"\coordinate[@] (n) at (2,4); \draw (n) -- (0,0);",
    "|" + NODES + r"\draw (3,4) -- node[drouge, @] {} (a);",
    "|" + NODES + r"\draw (a) .. controls (2,3) and (3,-1) .. (b) node[drouge, @] {};",
    "|" + NODES + r"\draw (0,1) to (2,3) node[drouge, @] {};",
    "|[scale=2, rotate=20]" + NODES + r"\node[drouge, @] (n) at (2,2) {};" + _PROBE,
    "|[scale=.5, transform shape]" + NODES + r"\node[drouge, @] (n) at (2,4) {};" + _PROBE,
    r"\tikzstyle{rouge}=[circle, draw, fill=red, @]|" + NODES + r"\node[style=rouge] (n) at (2,4) {};" + _PROBE,
    r"\tikzset{flip/.style={circle, draw, fill=red, @}}|" + NODES + r"\node[flip] at (2,4) {4};",
    r"|\node[dvert, label={[@]7}] at (1,1) {};",
]


def option(key, random):
    if key == '"':
        return random.choice(['"7"', '"7" left', '"7"{below, font=1}', '"7" white'])
    value = random.choice(VALUES.get(key, [None]))
    return key if value is None else f"{key}={value}"


def picture(site, given=""):
    before, _, body = site.replace("@", given).partition("|")
    return STYLES + before + r"\begin{tikzpicture}" + body + r"\end{tikzpicture}"


def _keys(*roles):
    return [key for key, role in KEYS.items() if role in roles]


def single_keys(random):
    """For each key, the pictures that have it in one of the places."""
    for key in KEYS:
        yield [picture(site, option(key, random)) for site in (SITES + NODE_SITES) * 2]


def orders(random):
    """Keys that act on one another, in both orders."""
    moves = [*_keys(Role.TRANSFORM, Role.POSE), "anchor", "at", "pos", "above", "below left", "right", "left of"]
    paints = ["draw", "fill", "color", "text", "dashed", "solid", "on background layer"]
    sizes = [key for key in _keys(Role.SIZE, Role.SHAPE) if "thi" not in key]
    for keys, sites in (
        (moves, NODE_SITES),
        (_keys(Role.TRANSFORM, Role.UNIT, Role.POSE), SITES[:11]),
        (_keys(Role.CURVE), SITES[6:11]),
        (paints, SITES + NODE_SITES),
        (sizes, NODE_SITES[:2]),
    ):
        yield [
            picture(random.choice(sites), ", ".join(option(key, random) for key in pair))
            for pair in product(keys, repeat=2)
        ]


def mixture(random):
    """Options in the picture, a scope, a path and its nodes, all at once."""

    def some(most, *roles):
        keys = [random.choice(_keys(random.choice(roles))) for _ in range(random.randint(0, most))]
        return ", ".join(option(key, random) for key in keys).replace("1.5em", "5mm")

    outer = (Role.TRANSFORM, Role.UNIT, Role.POSE, Role.CURVE, Role.PAINT, Role.LOOK)
    own = (Role.TRANSFORM, Role.TRANSFORM, Role.PLACE, Role.POSE, Role.SIZE)
    return picture(
        rf"|[{some(2, *outer)}]{NODES}\begin{{scope}}[{some(2, *outer)}] \node[drouge, {some(4, *own)}] (n) {{}};"
        rf"\draw[{some(2, *outer)}] (5,-2) {random.choice(['to', 'edge'])}[{some(2, Role.CURVE, Role.POSE)}] "
        rf"node[dvert, {some(2, Role.TIME, Role.POSE, Role.TRANSFORM)}] {{}} (n); \end{{scope}}"
    )


def coordinate(random, depth=0):
    def length():
        unit = random.choice(["", "", *UNITS])
        size = random.uniform(-3, 3) / float(UNITS.get(unit, 1))
        return random.choice(["{:.2f}{}", "{:.2f}{}", "{:.1f} {}", "0.5*{:.1f}{}", "{:.1f}/2{}"]).format(size, unit)

    def inner():
        return coordinate(random, depth + 1)

    simple = [
        lambda: f"{length()},{length()}",
        lambda: f"{{1+{random.randint(1, 5)}/2}}, 2-1.5*{random.randint(0, 3)}",
        lambda: f"{random.randint(-400, 400)}:{length()}",
        lambda: random.choice("abc"),
        lambda: f"{random.choice('abc')}.{random.choice([*ANCHORS, '35', '-100'])}",
    ]
    compound = [
        lambda: f"{inner()} {random.choice(['|-', '-|'])} {inner()}",
        lambda: f"[{option(random.choice(['xshift', 'yshift', 'shift']), random)}]{inner()}",
        lambda: f"$({inner()}) {random.choice('+-')} {random.choice(['', '.5*'])}({inner()})$",
        lambda: f"${random.choice(['', '2*'])}({inner()})!.3!({inner()}){random.choice(['', '!.5!(b)', '+(1,0)'])}$",
    ]
    return random.choice(simple * 2 + compound * (depth == 0))()


def path(random):
    def some(*roles):
        return ", ".join(option(key, random) for key in random.sample(_keys(*roles), random.choice([0, 1, 1, 2, 3])))

    def point():
        return random.choice(["", "", "", "", "+", "++"]) + f"({coordinate(random)})"

    def node():
        keys = random.choice([(Role.TIME,), (Role.TIME, Role.POSE), (Role.TRANSFORM, Role.PLACE, Role.POSE)])
        return random.choice([f"node[drouge, {some(*keys)}] {{}}", "node[dvert] {}", "coordinate (c)"])

    def target():
        return (node() if random.random() < 0.3 else "") + " " + ("cycle" if random.random() < 0.1 else point())

    def arc_keys():
        keys = ["radius", *random.sample(ARC_KEYS, random.randint(3, 5))]
        unit = random.choice(["", "cm"])
        values = (
            f"{random.randint(5, 15) / 10}{unit}" if "radius" in key else random.randint(-170, 170) for key in keys
        )
        return ", ".join(f"{key}={value}" for key, value in zip(keys, values, strict=True))

    steps = [
        lambda: f"{random.choice(['--', '--', '-|', '|-', 'rectangle', 'to', 'edge'])} {target()}",
        lambda: f"{random.choice(['to', 'edge'])}[{some(Role.CURVE)}] {target()}",
        lambda: f".. controls {point()} {random.choice(['', 'and ' + point()])} .. {target()}",
        lambda: random.choice(
            [
                *(f"arc[{arc_keys()}]", "arc (30:-200:1)", "arc (0:90:1cm and 5mm)"),
                *("circle (.5)", "circle[radius=4mm]", "ellipse (1 and .5)", "ellipse[x radius=1, y radius=2]"),
            ]
        ),
        node,
        point,
    ]
    operations = " ".join(random.choices(steps, [4, 3, 1, 1, 2, 1])[0]() for _ in range(random.randint(1, 4)))
    frame = some(Role.TRANSFORM, Role.UNIT, Role.POSE)
    site = random.choice([rf"|[@]{NODES}\draw ", rf"|{NODES}\draw[@] "])
    return picture(f"{site}{point()} {operations};", frame)


def texts(random):
    """Nodes whose size is guessed, and which TeX must put within the range of the guesses."""
    shapes = [*SHAPES[:-1], "rounded rectangle, minimum size=5mm", "rounded rectangle, inner sep=1pt"]
    for shape, text, font in product(shapes, ["", "1", "MW", r"$\frac12$", "noise"], [r"\tiny", "", r"\Large"]):
        node = f"drouge, {shape}, rounded corners=1pt, font={font}, anchor={random.choice(ANCHORS)}"
        yield picture(rf"|\node[{node}] at (1,1) {{{text}}};")


def commands():
    lists = ["1,...,3", "3,...,1", "0,.5,...,2", "0,0.1,...,0.5", "1,3,...,6", "1,2,...,1", "1,...,3,7,9,...,12"]
    lists += ["1,3,...,5,...,9", "2,1.75,...,1", "0.3,...,2.3", r"1,...,\n", "1,{2},3", "1,...,3,5,...,9"]
    for values in lists:
        yield picture(rf"\def\n{{3}}|\foreach \x in {{{values}}} \node[dvert] at (\x,1) {{\x}};")
    yield picture(r"|\foreach \x/\y in {1/2, 3/1, 4} {\foreach \k in {0,1} \draw (\x,\k) -- (2*\y,3);}")
    yield picture(r"\def\x{1}\def\y{\x}|\foreach \x in {2,3} \node[dvert] at (\y,\x) {};")
    yield picture(
        r"|\foreach \x in {1,2} {\tikzset{xshift=1cm}\def\y{\x} \draw (0,\y) -- (1,0);} \draw (0,0) -- (1,3);"
    )
    yield picture(r"\newcommand\dotat[2][1]{\node[dvert] at (#1,#2) {#2};}|\dotat{2}\dotat[3]{1}")
    yield picture(r"\def\y{1}\let\z\y\edef\w{\y}\def\y{2}|\draw (\y,\z) -- (\w,3);")
    yield picture(
        r"\definecolor{k}{RGB}{0,200,0}\colorlet{j}{k!50}\providecolor{k}{rgb}{1,0,0}|\node[circle, fill=j] {};"
    )
    yield picture(r"|\draw ({(1+2)/2}, {-(1-3)*1cm}) -- (1e0, +.5) -- (2*-1, 3/2*1cm);")
    yield picture(r"|{[xshift=1cm] \draw (0,0) -- (1,1);}")
    for first, second in permutations(["style", "append style", "prefix style", "code", "append code"], 2):
        yield picture(rf"\tikzset{{s/.{first}={{xshift=1cm}}, s/.{second}={{scale=2}}}}|\node[dvert, s, s] {{}};")
    yield picture(r"\tikzset{wide/.is if=@tempswa}\tikzset{wide=true}|" + NODES + _SCENE, "@")
    for command, given in product(PATHS, ["", "[draw]", "[fill=none]"]):
        yield picture(
            f"|{command}{given} " + {"n": "(n) {4};", "c": "(n);"}.get(command[1], "(0,0) -- (1,2) -| (3,0);")
        )
    for form in ["1,2", "30:2", "a", "a |- b", "[yshift=2mm]b.east", "$(a)!.3!(b)$", *(f"2{unit},1" for unit in UNITS)]:
        yield picture(rf"|{NODES}\draw[rotate=10] (0,3) -- ({form});")
    for shape in SHAPES[:-1]:
        lines = " ".join(f"(0,5) -- (n.{anchor})" for anchor in ANCHORS)
        yield picture(rf"|\node[drouge, {shape}, rounded corners=1pt, minimum width=2cm] (n) {{}}; \draw {lines};")
    for brace, place in product(["brace", "{brace, mirror, raise=2mm}"], ["midway, right=4pt", "pos=.3", "left"]):
        yield picture(rf"|\path[decorate, decoration={brace}, xshift=1cm] (0,1) -- (0,3) node[{place}] {{4}};")
    for switch in SWITCHES:
        yield picture(rf"|\{switch} \node[dvert, font=\{switch}] at (1,1) {{4}};")


def groups(seed):
    """Pairs of a list of pictures in random order, and the number of them that a short run compares."""
    random = Random(seed)
    found = [(group, 2) for group in single_keys(random)]
    found += [(group, 40) for group in orders(random)]
    found += [([path(random) for _ in range(1000)], 200), (list(texts(random)), 30), (list(commands()), 1000)]
    found += [([mixture(random) for _ in range(1000)], 80)]
    found += [([picture(site, option(key, random)) for key in KEYS], 2) for site in SITES + NODE_SITES]
    for group, _ in found:
        random.shuffle(group)
    return found
