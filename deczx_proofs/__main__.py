"""`python -m deczx_proofs` is the command `deczx`."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
