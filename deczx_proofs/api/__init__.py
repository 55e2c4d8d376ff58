"""The Python API. Users import it from `deczx_proofs`; docs/python.md describes it."""
