"""Rules and lemmas, tried in tangled contexts and at wrong matches. A step that is accepted must keep the matrix."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from deczx_proofs.calculi.decohered import RULES
from deczx_proofs.diagram.diagram import Diagram, Spider
from deczx_proofs.diagram.table import GREEN, RED
from deczx_proofs.exact.errors import Undefined
from deczx_proofs.exact.expr import num
from deczx_proofs.exact.number import rational
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.kernel.forms import BIT, POSITIVE, PROBABILITY, UNCERTAIN, WEIGHT
from deczx_proofs.kernel.instance import instance
from deczx_proofs.kernel.lemma import lemma_rule
from deczx_proofs.kernel.rewrite import Match, RuleError, apply, repeat
from tests.random_diagrams import random_diagram
from tests.reference import matrix_of, same_matrix

VALUES = {WEIGHT: "0 1 2 1/3", POSITIVE: "1 2 1/3 5/2", PROBABILITY: "0 1 1/2 1/5", BIT: "0 1", UNCERTAIN: "1/2 1/5"}
RANGES = {GREEN: WEIGHT, RED: PROBABILITY}


def draw(random, allowed):
    return rational(Fraction(random.choice(VALUES[allowed].split())))


def random_instance(random, rule):
    sizes = {"m": random.randint(0, 2), "n": random.randint(0, 2)}
    sizes |= {node.over: random.randint(0, 2) for node in rule.left.nodes if node.over in ("h", "k")}
    parameters = {
        p.name: [draw(random, p.range) for _ in range(sizes[p.over])] if p.over else draw(random, p.range)
        for p in rule.parameters
    }
    opened = [(node, range(sizes[node.over] if node.over else 1)) for node in rule.left.nodes if node.open]
    further = {node.name: [random.randint(0, 2) for _ in members] for node, members in opened}
    kept = {node.name: [draw(random, RANGES[node.colour]) for _ in members] for node, members in opened}
    rows = [random.getrandbits(sizes["n"] + sizes.get("h", 0)) for _ in range(sizes["m"])] if rule.name == "LT" else ()
    rows = [random.randrange(1 << sizes["n"]) for _ in range(sizes["m"])] if rule.name == "LA" else rows
    return instance(rule, sizes, parameters, further, kept, rows), parameters


def tangle(random, graph):
    """Join outputs in pairs, or close them with spiders. This makes loops and parallel edges inside the match."""
    ports, graph.outputs = list(graph.outputs), ()
    random.shuffle(ports)
    while ports:
        port = ports.pop()
        (near,) = graph.legs(port)
        if ports and random.random() < 0.6 and near != ports[-1]:
            other = ports.pop()
            graph.join(near, *graph.legs(other))
            for vertex in (port, other):
                graph.cut(vertex, *graph.legs(vertex))
                del graph.links[vertex]
        elif len(graph.outputs) < 3:
            graph.outputs += (port,)
        else:
            graph.colour[port] = colour = random.choice((GREEN, RED))
            graph.value[port] = draw(random, RANGES[colour])


def damage(random, graph):
    """Add an edge or change a parameter, so that the match may no longer be one."""
    if spiders := list(graph.colour):
        spider = random.choice(spiders)
        if random.random() < 0.7:
            graph.join(spider, random.choice(spiders))
        else:
            graph.value[spider] = draw(random, RANGES[graph.colour[spider]])


def guesses(random, graph, rule, match):
    """Matches on the same spiders, with wires and far ends picked blindly, vertices yet to be made included."""
    wires = [node.name for node in rule.left.nodes + rule.right.nodes if node.colour == "wire"]
    vertices = [*graph.links, *range(graph.next_vertex, graph.next_vertex + 4)]
    edges = list(graph.edges()) or [(0, 0)]
    for attempt in reversed(range(12)):
        spiders = dict(match.spiders)
        for name in filter(spiders.__contains__, wires):
            u, v = random.choice(edges)
            spiders[name] = (u, v) if random.random() < 0.7 else (u, graph.next_vertex)
        named = [name for name in match.legs if attempt and random.random() < 0.5]
        yield Match(spiders, {name: random.choices(vertices, k=len(match.legs[name])) for name in named}, match.rows)


def try_rule(random, rule, backward):
    """Whether some guess was accepted."""
    try:
        sides, parameters = random_instance(random, rule)
    except Undefined:
        return False
    graph, match = (sides.right, sides.right_match) if backward else (sides.left, sides.left_match)
    tangle(random, graph)
    if random.random() < 0.3:
        damage(random, graph)
    for guess in guesses(random, graph, rule, match):
        after, again = graph.copy(), graph.copy()
        try:
            step = apply(after, rule, guess, backward, parameters)
        except RuleError:
            continue
        assert same_matrix(matrix_of(graph.to_diagram()), matrix_of(after.to_diagram())), (rule.statement, guess)
        repeat(again, step)
        assert again.links == after.links
        return True
    return False


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("name", RULES)
def test_an_accepted_step_keeps_the_matrix(name, backward):
    random = Random(f"{name} {backward}")
    assert sum(try_rule(random, RULES[name], backward) for _ in range(30)) >= 10


def random_lemma(random):
    """Bare wires and a random diagram, equal to the same with spiders that do nothing put on some edges."""
    wires = random.choice([Diagram.identity(0), Diagram.identity(1), Diagram.of(0, 4, edges=[(0, 2), (1, 3)])])
    plain = wires @ random_diagram(random, random.randint(0, 1), random.randint(0, 2), max_spiders=2)
    inputs, outputs, spiders, edges, scalars = plain.wiring
    spiders, padded = list(spiders), []
    for u, v in edges:
        if random.random() < 0.5:
            middle = inputs + outputs + len(spiders)
            spiders.append(Spider(*random.choice([(GREEN, num(1)), (RED, num(0))])))
            padded += [(u, middle), (middle, v)]
        else:
            padded.append((u, v))
    return lemma_rule(Claim("x", plain, "=", Diagram.of(inputs, outputs, spiders, padded, scalars)))


def test_an_accepted_use_of_a_lemma_keeps_the_matrix():
    random, accepted = Random(0), Counter()
    for _ in range(100):
        rule = random_lemma(random)
        for backward in (False, True):
            accepted[backward] += try_rule(random, rule, backward)
    assert min(accepted.values()) >= 30
