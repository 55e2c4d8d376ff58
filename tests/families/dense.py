"""Random families, each as `.dzx` text together with a dense evaluator that shares nothing with the package.

A wire has 2 states, or among qubits 4: those of the ket and of the bra. The numbers are floats.
"""

from functools import reduce
from typing import Any, NamedTuple

import numpy as np

DECLARED = "size n, m\nprob p, r[n]\nweight mu, w[n]\nangle t, v[n]\nbit a\n"
_HADAMARD = np.kron(*[np.array([[1, 1], [1, -1]])] * 2) / 2
_MEASURED = np.array([[1, 0], [0, 0], [0, 0], [0, 1]])


def power(matrix, count):
    return reduce(np.kron, [matrix] * count, np.eye(1))


def classical(colour, inputs, outputs, value):
    ones = np.array([[bin(x).count("1") + bin(y).count("1") for x in range(2**inputs)] for y in range(2**outputs)])
    if colour == "green":
        return 2.0 ** (inputs - 1) * ((ones == 0) + value * (ones == inputs + outputs))
    return 2.0 ** (1 - outputs) * np.where(ones % 2, value, 1 - value)


def embedded(matrix):
    outputs, inputs = (side.bit_length() - 1 for side in matrix.shape)
    return power(_MEASURED, outputs) @ matrix @ power(_MEASURED.T, inputs)


def quantum(colour, inputs, outputs, value):
    if colour in ("green", "red"):
        return embedded(classical(colour, inputs, outputs, value))
    basis = np.eye(4) if colour == "zspider" else _HADAMARD
    phases = [1, np.exp(-1j * value), np.exp(1j * value), 1]
    terms = (c * power(basis[:, [s]], outputs) @ power(basis[[s]], inputs) for s, c in enumerate(phases))
    return 2.0 ** (inputs - 1) * sum(terms)


def register(spiders, inputs, outputs, states):
    """The matrices of its members, with their wires put leg after leg."""
    size = len(spiders)
    tensor = reduce(np.kron, spiders, np.eye(1)).reshape([states] * ((inputs + outputs) * size))
    order = [k * outputs + leg for leg in range(outputs) for k in range(size)]
    order += [outputs * size + k * inputs + leg for leg in range(inputs) for k in range(size)]
    return tensor.transpose(order).reshape(states ** (outputs * size), states ** (inputs * size))


class Part(NamedTuple):
    text: str
    matrix: Any  # from the values of the names, to an array


def value(text, at):
    """Of a number or a vector. The names of the language are all that it can reach."""
    words = {"prod": np.prod, "sum": np.sum, "pi": np.pi, "fill": np.full}
    return eval(text.replace("^", "**"), {"__builtins__": {}}, words | at)


def point(random, n, m, bit):
    def some(count):
        return np.array([random.uniform(0.1, 0.9) for _ in range(count)])

    p, mu, t = some(3)
    return {"n": n, "m": m, "a": bit, "p": p, "mu": 3 * mu, "t": t, "r": some(n), "w": 3 * some(n), "v": some(n)}


NUMBERS = {
    "green": ["1"] * 4 + ["mu", "mu^n", "2^n", "prod(w)", "mu^(n + 1)", "n", "a"],
    "red": ["0"] * 4 + ["1", "p", "a", "1/2", "p^n", "(1 - (1 - 2*p)^n)/2", "(1 - prod(1 - 2*r))/2", "prod(r)"],
    "zspider": ["0"] * 3 + ["pi", "t", "n*t", "sum(v)", "a*pi", "n*pi", "-t", "pi/2"],
    "scalar": ["2^n", "2^(n - 1)", "n + 1", "1 + n*n", "mu^n", "prod(w)", "1 + sum(w)", "2^(n*n)", "2", "1/2", "2^m"],
}
NUMBERS["xspider"] = NUMBERS["zspider"]
VECTORS = {"green": ["w", "w*w", "fill(n, mu)"], "red": ["r", "1 - r", "fill(n, 0)"], "zspider": ["v", "fill(n, 0)"]}
VECTORS["xspider"] = VECTORS["zspider"]


class Families:
    def __init__(self, random, on_qubits):
        self.random, self.states = random, 4 if on_qubits else 2
        self.colours = ["zspider", "xspider"] * 3 + ["green", "red"] if on_qubits else ["green", "red"]
        self.meaning = quantum if on_qubits else classical

    def spider(self, inputs, outputs, plain=False):
        colour = self.random.choice(self.colours)
        number = self.random.choice([x for x in NUMBERS[colour] if not plain or not {*"nrwv"} & {*x.replace("pi", "")}])
        return self._made(
            colour,
            f"{inputs}, {outputs}, {number}",
            lambda at: self.meaning(colour, value(inputs, at), value(outputs, at), value(number, at)),
        )

    def _made(self, colour, arguments, matrix):
        text = f"{colour}({arguments})"
        return Part(f"embed({text})" if self.states == 4 and colour in ("green", "red") else text, matrix)

    def register(self, inputs, outputs):
        colour = self.random.choice(self.colours)
        vector = self.random.choice(VECTORS[colour])

        def matrix(at):
            spiders = [self.meaning(colour, inputs, outputs, x) for x in value(vector, at)]
            return register(spiders, inputs, outputs, self.states)

        return self._made(colour, f"{inputs}, {outputs}, {vector}", matrix)

    def wires(self, count):
        return Part(f"id({count})", lambda at: np.eye(self.states ** value(count, at)))

    def single(self, inputs, outputs):
        if self.states == 4 and (inputs, outputs) == (1, 1) and self.random.random() < 0.3:
            return Part("hadamard", lambda _: _HADAMARD)
        return self.spider(str(inputs), str(outputs), plain=True)

    def copies(self, inputs, outputs, count):
        part = self.single(inputs, outputs)
        return Part(f"{part.text}^({count})", lambda at: power(part.matrix(at), value(count, at)))

    def scalar(self):
        number = self.random.choice(NUMBERS["scalar"])
        return Part(f"scalar({number})", lambda at: np.eye(1) * value(number, at))

    def between(self, inputs, outputs, depth):
        """Counts are texts such as "n + 1"."""
        random = self.random
        ways = [lambda: self.spider(inputs, outputs)] * 2
        widths = {"0": 0, "n": 1, "2*n": 2}
        if inputs == outputs:
            ways += [lambda: self.wires(inputs), lambda: self.copies(1, 1, inputs)]
        if inputs in widths and outputs in widths and (inputs, outputs) != ("0", "0"):
            legs = widths[inputs], widths[outputs]
            ways += [lambda: self.register(*legs), lambda: self.copies(*legs, "n")]
        if "0" in (inputs, outputs) and inputs != outputs:
            ways.append(lambda: self.copies(int(inputs != "0"), int(outputs != "0"), max(inputs, outputs)))
        if depth:
            middle = random.choice(["1", "1", "0", "n", "n", "n + 1", "2*n", "m", inputs, outputs])
            (a, b), (c, d) = self._halves(inputs), self._halves(outputs)
            ways += [
                lambda: then(self.between(inputs, middle, depth - 1), self.between(middle, outputs, depth - 1))
            ] * 6
            ways += [lambda: stack(self.between(a, c, depth - 1), self.between(b, d, depth - 1))] * 2
            ways += [lambda: stack(self.scalar(), self.between(inputs, outputs, depth - 1))] * 2
            ways += [lambda: self.mirror(self.between(outputs, inputs, depth - 1))]
        return random.choice(ways)()

    def _halves(self, count):
        halves = {"n + 1": ["n", "1"], "2*n": ["n", "n"]}.get(count, [count, "0"])
        return self.random.sample(halves, 2)

    def mirror(self, part):
        def matrix(at):
            own = part.matrix(at)
            return own.T * (own.shape[0] / own.shape[1]) ** (1 if self.states == 2 else 0.5)

        return Part(f"mirror({part.text})", matrix)


def then(first, second):
    return Part(f"({first.text} ; {second.text})", lambda at: second.matrix(at) @ first.matrix(at))


def stack(first, second):
    return Part(f"({first.text} * {second.text})", lambda at: np.kron(first.matrix(at), second.matrix(at)))


def normalised(matrix):
    largest = np.abs(matrix).max()
    return matrix / largest if largest > 1e-12 else 0 * matrix


def related(left, relation, right):
    if relation == "~":
        left, right = normalised(left), normalised(right)
    return np.allclose(left, right, rtol=1e-9, atol=1e-12)
