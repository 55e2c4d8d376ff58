"""Seeded random diagrams, with loops, parallel edges, legless spiders and bare wires."""

from deczx_proofs.diagram.diagram import Diagram, Spider
from deczx_proofs.diagram.table import GREEN, RED
from deczx_proofs.exact.reading import read_expr

RATIONAL = {GREEN: ["1"] * 5 + ["0", "2", "1/3", "5/2"], RED: ["0"] * 4 + ["1", "1", "1/2", "1/3", "4/5"]}
SYMBOLIC = {GREEN: [*RATIONAL[GREEN], "mu", "1 + p", "mu*p"], RED: [*RATIONAL[RED], "p", "1 - p", "p*q"]}
ALGEBRAIC = {GREEN: [*RATIONAL[GREEN], "sqrt(2)", "1 + sqrt(3)"], RED: [*RATIONAL[RED], "sqrt(1/2)"]}
KINDS = {"mu": "weight", "p": "prob", "q": "prob"}


def random_diagram(random, inputs=None, outputs=None, max_spiders=12, parameters=RATIONAL):
    inputs = random.randint(0, 2) if inputs is None else inputs
    outputs = random.randint(0, 3) if outputs is None else outputs
    ports = list(range(inputs + outputs))
    colours = [random.choice((GREEN, RED)) for _ in range(random.randint(1, max_spiders))]
    spiders = [Spider(colour, read_expr(random.choice(parameters[colour]))) for colour in colours]
    vertices = range(len(ports), len(ports) + len(spiders))
    edges = [(random.choice(vertices), random.choice(vertices)) for _ in range(random.randint(0, len(spiders)))]
    greens, reds = ([v for v, c in zip(vertices, colours, strict=True) if c == colour] for colour in (GREEN, RED))
    if greens and reds:
        edges += [(random.choice(greens), random.choice(reds)) for _ in range(random.randint(0, len(spiders)))]
    random.shuffle(ports)
    while ports:
        port = ports.pop()
        edges.append((port, ports.pop() if ports and random.random() < 0.1 else random.choice(vertices)))
    return Diagram.of(inputs, outputs, spiders, edges, [read_expr(random.choice(["1", "1", "3", "1/2"]))])
