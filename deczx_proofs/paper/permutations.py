"""Section 5.2 of the paper, concluded: invertible arrows permute the subsets."""

from __future__ import annotations

from ..families.summary import ALL_SIZES
from ..scalable import fourier
from ..scalable.binary import Matrix, multiply, subset_matrix, subset_permutation, transpose
from ..scalable.laws import Equation, parities
from ..scalable.registers import arrow
from . import transform
from .evidence import Evidence
from .finding import DERIVATION, EVALUATION
from .samples import SYMBOLS, family, invertible
from .statement import Section

section = Section(transform.section.title)


def _permuted_as_printed(matrix: Matrix) -> Equation:
    return Equation(arrow(matrix) >> parities(len(matrix)), parities(len(matrix)) >> arrow(subset_permutation(matrix)))


@section.states(
    "prop:perm/size/as-printed",
    r"$\sigma_A$ is $2^n \times 2^n$, and $\mathfrak{s}_n$ composes with it.",
    EVALUATION,
    "n = 2",
)
def permutation_size_as_printed(evidence: Evidence) -> None:
    rows, columns = len(subset_matrix(2)), len(subset_matrix(2)[0])
    evidence.require(2**2 in (rows, columns), f"The subset matrix is {rows} by {columns}, and 2^n = 4.")


@section.states(
    "prop:perm/as-printed",
    r"In the proof, $\mathfrak{s}_n A = \sigma_A \mathfrak{s}_n$.",
    DERIVATION,
    "n = 2",
    note=r"With $\mathfrak{s}_n$ as defined, the shapes do not fit. With its transpose they do, and the equation fails "
    r"for $A = \left(\begin{smallmatrix}1&1\\0&1\end{smallmatrix}\right)$: it needs $A^\top = A^{-1}$.",
)
def permutation_as_printed(evidence: Evidence) -> None:
    evidence.written("permutation_as_printed")
    evidence.derive(_permuted_as_printed(((1, 1), (0, 1))))


@section.states(
    "prop:perm",
    r"For invertible $A$, $A \mathfrak{s}_n = \mathfrak{s}_n \sigma_A$, where $\sigma_A$ permutes the $2^n - 1$ "
    "subsets. So an invertible arrow permutes the weights of a Fourier normal form.",
    DERIVATION,
    f"{ALL_SIZES}, matrices and weights, given that A permutes the non-zero words",
    inferred=True,
    note=r"Both are proved for any matrix $T$ in place of $\mathfrak{s}_n^\top$: each weight moves from a row of $TA$ "
    r"to that row of $T$, and the arrows commute for any $P$ with $TA = PT$. When the rows of $T$ are all the non-zero "
    r"words, so are those of $TA$, and $P$ is a permutation. That is taken for granted, and checked for $n$ up to 3.",
)
def permutation(evidence: Evidence) -> None:
    evidence.show(fourier.subsets_permuted(((1, 1), (0, 1))))
    evidence.show(fourier.fourier_permuted(family("lambda", 3), ((1, 1), (0, 1))), SYMBOLS)
    for wires in (1, 2, 3):
        subsets, changes = subset_matrix(wires), invertible(wires)
        for a in changes:
            sigma = subset_permutation(a)
            evidence.require(multiply(a, subsets) == multiply(subsets, sigma), f"The products differ for A = {a}.")
            evidence.require({sum(line) for line in sigma + transpose(sigma)} == {1}, f"{sigma} is no permutation.")
    evidence.written("any_weights_moved", "any_permuted")
