"""Random diagrams of arrows and registers, as text and as dense matrices that share nothing with the package."""

from itertools import product

import numpy as np

from .dense import Families, Part, classical, register, stack, then

DECLARED = (
    "size n, m\nbinary A[m, n], B[n, m], C[n, n], D[m, n], E[1, n], F[n, n + 1]\n"
    "bit a, x[n], y[m]\nprob p, r[n]\nweight mu, w[m]\n"
)
SHAPES = {"A": "mn", "B": "nm", "C": "nn", "D": "mn", "E": "1n", "F": "nw"}
WIDTHS = {"1": "1", "n": "n", "m": "m", "w": "n + 1"}


def rank(matrix):
    images = {tuple(matrix @ np.array(x, int) % 2) for x in product((0, 1), repeat=matrix.shape[1])}
    return len(images).bit_length() - 1


ASSUMPTIONS = {
    "": lambda at: True,
    "rank(A) >= n": lambda at: rank(at["A"]) >= at["n"],
    "rank(A) >= m": lambda at: rank(at["A"]) >= at["m"],
    "rank(B*A) >= n": lambda at: rank(at["B"] @ at["A"]) >= at["n"],
    "rank(B*A) <= 0": lambda at: rank(at["B"] @ at["A"]) <= 0,
    "rank(F) >= n, rank(C) >= n": lambda at: min(rank(at["F"]), rank(at["C"])) >= at["n"],
    "rank(A) >= 1": lambda at: rank(at["A"]) >= 1,
}


def point(random, n, m):
    def bits(*shape):
        return np.array([random.getrandbits(1) for _ in range(int(np.prod(shape)))], int).reshape(shape)

    def reals(count):
        return np.array([random.uniform(0.1, 0.9) for _ in range(count)])

    at = {"1": 1, "n": n, "m": m, "w": n + 1}
    at |= {name: bits(at[rows], at[columns]) for name, (rows, columns) in SHAPES.items()}
    at |= {"a": random.getrandbits(1), "x": bits(n), "y": bits(m)}
    return at | {"p": reals(1)[0], "mu": 3 * reals(1)[0], "r": reals(n), "weights": 3 * reals(m)}


def dense_arrow(matrix):
    rows, columns = matrix.shape
    dense = np.zeros((2**rows, 2**columns))
    for k, x in enumerate(product((0, 1), repeat=columns)):
        dense[int("0" + "".join(map(str, matrix @ np.array(x, int) % 2)), 2), k] = 1
    return dense


SCALARS = {
    "2^(m - n)": lambda at: 2.0 ** (at["m"] - at["n"]),
    "2^n": lambda at: 2.0 ** at["n"],
    "2^(m - rank(A))": lambda at: 2.0 ** (at["m"] - rank(at["A"])),
    "2^(n - rank(transpose(D)))": lambda at: 2.0 ** (at["n"] - rank(at["D"])),
    "mu": lambda at: at["mu"],
}


class Arrows(Families):
    """A type is a string with a letter for each register."""

    def __init__(self, random):
        super().__init__(random, on_qubits=False)

    def binary(self, rows, columns, depth=2):
        """Here a part is a matrix over F2."""
        ways = [Part(k, lambda at, k=k: at[k]) for k, shape in SHAPES.items() if shape == rows + columns] * 3
        ways += [Part(f"transpose({k})", lambda at, k=k: at[k].T) for k, s in SHAPES.items() if s == columns + rows]
        ways += [Part(f"id({WIDTHS[rows]})", lambda at: np.eye(at[rows], dtype=int))] * (rows == columns)
        if ways and (not depth or self.random.random() < 0.7):
            return self.random.choice(ways)
        if depth and self.random.random() < 0.5:
            a, b = (self.binary(rows, columns, depth - 1) for _ in range(2))
            if not a.text.startswith("id"):
                return Part(f"({a.text} + {b.text})", lambda at: (a.matrix(at) + b.matrix(at)) % 2)
        middle = self.random.choice("nm") if depth else "n"
        a, b = self.binary(rows, middle, 0), self.binary(middle, columns, 0)
        return (
            b if a.text.startswith("id") else Part(f"({a.text}*{b.text})", lambda at: a.matrix(at) @ b.matrix(at) % 2)
        )

    def arrow(self, inputs, outputs):
        part = self.binary(outputs, inputs)
        return Part(f"arrow({part.text})", lambda at: dense_arrow(part.matrix(at)))

    def parameter(self, colour, width):
        def filled(text, number):
            return Part(f"fill({WIDTHS[width]}, {text})", lambda at: np.full(at[width], number(at)))

        if self.random.random() < 0.7:
            return filled(int(colour == "green"), lambda _: int(colour == "green"))
        if colour == "green":
            ways = [filled("mu", lambda at: at["mu"]), filled(0, lambda _: 0)]
            return self.random.choice(ways + [Part("w", lambda at: at["weights"])] * 2 * (width == "m"))
        ways = [filled(name, lambda at, name=name: at[name]) for name in "ap"]
        ways += [filled("1/2", lambda _: 0.5), filled(1, lambda _: 1)]
        if not (part := self.binary(width, "n")).text.startswith("id"):
            ways += [Part(f"{part.text}*x", lambda at: part.matrix(at) @ at["x"] % 2)] * 2
        ways += [Part("r", lambda at: at["r"]), Part("1 - x", lambda at: 1 - at["x"])] * (width == "n")
        return self.random.choice(ways + [Part("y", lambda at: at["y"])] * (width == "m"))

    def spiders(self, inputs, outputs, width):
        colour = self.random.choice(["green", "red"])
        vector = self.parameter(colour, width)

        def matrix(at):
            return register([classical(colour, inputs, outputs, x) for x in vector.matrix(at)], inputs, outputs, 2)

        return Part(f"{colour}({inputs}, {outputs}, {vector.text})", matrix)

    def single(self, inputs, outputs):
        """One spider that meets every wire."""
        colour = self.random.choice(["green", "red"])
        counts = (" + ".join(WIDTHS[width] for width in side) or "0" for side in (inputs, outputs))

        def matrix(at):
            return classical(colour, sum(map(at.get, inputs)), sum(map(at.get, outputs)), int(colour == "green"))

        return Part(f"{colour}({', '.join(counts)})", matrix)

    def scalar(self):
        text, number = self.random.choice(list(SCALARS.items()))
        return Part(f"scalar({text})", lambda at: np.eye(1) * number(at))

    def between(self, inputs, outputs, depth):
        random, ways = self.random, []
        if len(set(inputs + outputs)) == 1:
            ways += [lambda: self.spiders(len(inputs), len(outputs), (inputs + outputs)[0])] * 3
        if len(inputs) == len(outputs) == 1:
            ways += [lambda: self.arrow(inputs, outputs)] * 5 + [lambda: self.mirror(self.arrow(outputs, inputs))] * 3
        if "1" in inputs + outputs:
            ways.append(lambda: self.single(inputs, outputs))
        if not inputs + outputs:
            ways.append(self.scalar)
        if len(inputs + outputs) > 1 and (depth > 0 or not ways):
            ways += [lambda: self.side_by_side(inputs, outputs, depth)] * (12 if len(inputs) == len(outputs) > 1 else 1)
        if depth > 0:
            middle = random.choice(["n", "m"] * 4 + ["1", "w"] + [inputs[:1] * 2, outputs[:1] * 2] * 3)
            parts = (inputs, middle, depth - 1), (middle, outputs, depth - 1)
            ways += [lambda: then(*(self.between(*part) for part in parts))] * 5 * depth
            ways.append(lambda: stack(self.scalar(), self.between(inputs, outputs, depth - 1)))
        return random.choice(ways)()

    def side_by_side(self, inputs, outputs, depth):
        i, j = (len(inputs) + 1) // 2, len(outputs) // 2
        return stack(self.between(inputs[:i], outputs[:j], depth - 1), self.between(inputs[i:], outputs[j:], depth - 1))
