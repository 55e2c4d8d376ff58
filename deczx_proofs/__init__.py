"""Proofs and certificates for the decohered ZX-calculus."""
