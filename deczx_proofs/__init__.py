"""Proofs and certificates for the decohered ZX-calculus."""

__version__ = "0.1.0"
