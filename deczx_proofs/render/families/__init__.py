"""Claims about every size, and their proofs."""
