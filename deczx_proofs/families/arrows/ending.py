"""What is left to prove of two graphs of registers, once their arrows are cut out.

Some greens of the one are paired with greens of the other. If the sides agree for every word on these, they agree on
the sum over all words. An arrow W from such a green g brings a red the word Wg. If the sides agree for every word in
its place, they agree for that one. And a red that both sides have, on such greens only, is a common factor.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

from ...diagram.table import GREEN, Calculus
from ...kernel.untrusted import require
from ..pattern import Edge, Node, Over, Side
from ..terms import IN, ZERO, Term, number, term_of
from .polynomials import word_text
from .reading import Words
from .thick import THE_CONSTANT, Thick, plain


def remainders(left: Thick, right: Thick, pairs: Sequence[Sequence[int]], words: Words) -> tuple[Term, Term] | None:
    """Two diagrams with no matrix in them. None if nothing is left."""
    given = [key for key in left.nodes if left.is_given(key)]
    to_left = {key: key for key in given} | {b: a for a, b in pairs}
    require(len(set(to_left.values())) == len(to_left) == len(given) + len(pairs), "a node is paired twice")
    for a, b in pairs:
        require(a in left.nodes and left.nodes[a] == right.nodes.get(b), "the nodes of a pair differ")
        if left.is_red(a):
            arrows = {to_left.get(green): matrix for green, matrix in right.around(b).items()}
            require(arrows == left.around(a), "the reds of a pair have different arrows")

    inputs: dict[Hashable, Over] = {}
    sides = [_cut(left, {key: key for key in to_left.values()}, inputs, words), _cut(right, to_left, inputs, words)]
    if Counter(left.scalars) != Counter(right.scalars):
        sides[0].scalars, sides[1].scalars = list(left.scalars), list(right.scalars)
    if left.doublings != right.doublings:
        sides[1].scalars.append(Term("^", number(2), term_of(right.doublings - left.doublings)))
    if not any(side.nodes or side.scalars for side in sides):
        return None
    nodes = {(key, IN): Node(IN, ZERO, over) for key, over in inputs.items()}
    boundary = Side(dict(nodes.items()), [Edge((key, IN), key, over) for key, over in inputs.items()])
    boundary.nodes |= {key: plain(GREEN, over) for key, over in inputs.items()}
    lhs, rhs = ((boundary | side).term(Calculus.DECOHERED) for side in sides)
    return lhs, rhs


def _cut(graph: Thick, paired: Mapping[int, int], inputs: dict[Hashable, Over], words: Words) -> Side:
    """The nodes that are not paired. Each word that they get from a paired green comes from one of the `inputs`."""
    side = Side({key: node for key, node in graph.nodes.items() if key not in paired})
    for (red, green), matrix in graph.arrows.items():
        for word in sorted(matrix, key=word_text) if red not in paired else ():
            node = side.nodes[red]
            if green == THE_CONSTANT:
                flip = words.term(word)
                flip = flip if node.parameter == ZERO else Term("xor", node.parameter, flip)
                side.nodes[red] = node._replace(parameter=flip)
            elif green in paired:
                inputs[source := (paired[green], word)] = node.over
                side.edges.append(Edge(source, red, node.over))
            else:
                require(not word, "an arrow starts at a green that is not paired")
                side.edges.append(Edge(green, red, node.over))
    return side
