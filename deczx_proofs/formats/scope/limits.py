"""Limits on a claims file and on a scope. docs/reference/limits.md lists them with all the others."""

MAX_TOKENS = 10_000_000
MAX_NUMERALS = 1_000_000  # numerals and uses of parameters; one of n digits counts n/20 times
MAX_NESTING = 100_000  # brackets and operators that are open at once
MAX_NAME_BYTES = 200  # a claim's name becomes a file name
MAX_ASSUMPTIONS = 1_000
MAX_CLAIMS = 20_000
MAX_EXPANDED_SIZE = 5_000_000  # spiders, edges and terms of numbers that a file builds, once `let` is expanded
MAX_NUMBER_CHARACTERS = 20_000_000  # the numbers of one side of a claim, written out
MAX_FIGURE_NESTING = 10  # figures whose comments name other figures
