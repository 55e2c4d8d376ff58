"""What one evaluation may cost. Past any of these the answer is undecided."""

from __future__ import annotations

from ..exact.errors import TooLarge

MAX_WORDS = 1 << 25  # machine words in one polynomial
MAX_OPEN_BITS = 256  # indices of one tensor
MAX_GENERATORS = 512  # those indices, with the parameters, angles and roots that meet in one number
MAX_PRIME = 10_000  # in the denominator of a multiple of pi
MAX_PRECISION = 1 << 20  # bits of an enclosure
MODEST_PRECISION = 1 << 14  # where more could at best show a difference, never an equality


class LargePrime(TooLarge):
    """A multiple of pi is past MAX_PRIME. Other values of the parameters in it may not be."""
