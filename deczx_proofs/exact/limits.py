"""Limits that every input meets, whether it comes from a file, from Python or from a certificate."""

MAX_WIRES = 10_000  # on one side of a diagram, or of any part of it
MAX_SPIDERS = 500_000
MAX_EDGES = 2_000_000
MAX_PIECES = 2_000_000  # generators in one diagram, identities included
MAX_PARAMETERS = 100_000

MAX_EXPRESSION_NODES = 200_000
MAX_DIGITS = 1_000_000
MAX_BITS = MAX_DIGITS * 10 // 3
MAX_EXPONENT = 1_000_000  # numerator of an exponent that the user writes
MAX_ROOT_INDEX = 65_536  # and its denominator
MAX_DEGREE = 10_000  # of a polynomial
MAX_TERMS = 200_000  # of a polynomial
MAX_SUM_DIGITS = 50_000_000  # in all the terms of one product of sums
MAX_ROOT_NESTING = 20
MAX_ALGEBRAIC_DEGREE = 256  # of a sum of roots that must be shown to be zero

MAX_ANGLE_DEGREE = 100

MAX_WORK = 1 << 29  # words that one evaluation may read and write
MAX_WIDTH = 16  # rank of one use of rule L
MAX_TABLE = 1 << 24  # exponents in one use of rule L
MAX_TABLE_BITS = 1 << 30  # in the matrix of such a use, and in a table of integers that it carries

MAX_SOLVER_DEGREE = 200
MAX_LINEAR_DIGITS = 20_000  # of a coefficient, when all that the solver is given is linear
MAX_NONLINEAR_DIGITS = 2_000
SOLVER_SECONDS = 20

TOO_MANY_DIGITS = f"a number is past the limit of {MAX_DIGITS:,} digits"
