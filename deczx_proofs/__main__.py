"""`python -m deczx_proofs` is the command `deczx`."""

import sys

from .cli import command

if __name__ == "__main__":
    sys.exit(command())
