"""Random rules in the kernel's forms, whose two sides are one graph under different names."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from deczx_proofs.diagram.table import GREEN, RED
from deczx_proofs.exact.expr import num, var
from deczx_proofs.kernel.forms import PROBABILITY, WEIGHT, Bundle, Edge, Node, Parameter, Rule, Side


def random_rule(seed):
    random = Random(seed)
    overs = [None, None, "m", "n"][: random.choice((3, 3, 4))]
    values = {GREEN: [num(0), num(1), num(3), var("mu")], RED: [num(0), num(1), num(Fraction(1, 3)), var("p")]}
    nodes = []
    for k in range(random.randint(1, 4)):
        colour, over = random.choice((GREEN, RED)), random.choice(overs)
        is_open = random.random() < 0.25 and not any(node.open for node in nodes)
        parameter = None if is_open and random.random() < 0.5 else random.choice(values[colour])
        nodes.append(Node(f"node{k}", colour, parameter, over, is_open))
    pairs = [random.choices(nodes, k=2) for _ in range(random.randint(0, 4))]
    pairs = [(a, b) for a, b in pairs if a.colour != b.colour or len({a.over, b.over} - {None}) < 2]
    closed = [node for node in nodes if not node.open]
    owners = random.sample(closed, min(len(closed), random.randint(0, 2)))

    def twin(node):
        return node.name if node.open else f"{node.name}_again"

    left = Side(tuple(nodes), tuple(Edge(a.name, b.name) for a, b in pairs))
    right = Side(tuple(replace(n, name=twin(n)) for n in nodes), tuple(Edge(twin(b), twin(a)) for a, b in pairs[::-1]))
    used = [None, *sorted({node.over for node in nodes} - {None})]
    bundles = [Bundle(f"legs{k}", n.name, twin(n), n.over or random.choice(used)) for k, n in enumerate(owners)]
    parameters = Parameter("mu", WEIGHT), Parameter("p", PROBABILITY)
    return Rule(f"random {seed}", "", parameters, left, right, tuple(bundles))
