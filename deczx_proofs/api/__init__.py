"""The Python API. Users import it from `deczx_proofs`; docs/guide/python.md describes it."""
