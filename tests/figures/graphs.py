"""Draws open graphs as TikZiT does, and runs the command on them."""

from ..interface.command import deczx
from .drawn import picture, text

STYLES = {"Z": "Z dot", "X": "X dot", "H": "hadamard", "g": "dvert", "r": "drouge", "-": "none"}


def graph(nodes, edges, x=0, y=0):
    """`nodes` is like "a Z 1 0 \\pi; o - 2 0", and `edges` like "a-o a~b a)b": plain, Hadamard, bent."""
    body, tag = "", f"{x}_{y}".replace(".", "")
    for name, style, across, up, *label in (node.split() for node in nodes.split(";") if node.strip()):
        at, shown = f"({x + float(across):g}, {y + float(up):g})", f"${' '.join(label)}$" * bool(label)
        body += f"\\node [style={STYLES.get(style, style)}] ({name}{tag}) at {at} {{{shown}}};\n"
    for edge in edges.split():
        kind = next(mark for mark in "-~()" if mark in edge)
        options = {"-": "", "~": "[style=hadamard edge]", "(": "[bend left=60]", ")": "[bend right=60]"}[kind]
        body += "\\draw {} ({}{tag}) to ({}{tag});\n".format(options, *edge.split(kind), tag=tag)
    return body


def row(*labels, x=0, y=0):
    """A wire four units long, with nodes such as "Z \\pi" or "box H" laid on it."""
    spots = [(*label.split(maxsplit=1), "") for label in labels]
    step = 4 / (len(labels) + 1)
    nodes = ";".join(f"n{k} {style} {k * step:.2f} 0 {label}" for k, (style, label, *_) in enumerate(spots, 1))
    return graph(f"i - 0 0; o - 4 0; {nodes}", "i-o", x, y)


def sign(x, y=0, shown="="):
    return text(x, y, f"${shown}$")


def results(folder, *bodies, settings=""):
    """Of one run on a file for each body."""
    paths = [folder / f"f{k}.tikz" for k in range(len(bodies))]
    for path, body in zip(paths, bodies, strict=True):
        path.write_text(picture(body), encoding="utf-8")
    (folder / "deczx.settings").write_text(settings)
    run = deczx("prove", *paths, "--json")
    assert not run.json.get("errors")
    return run.json["results"]


def verdicts(folder, *bodies, settings=""):
    return " ".join(result["verdict"] for result in results(folder, *bodies, settings=settings))
