"""Claims about every size, and the checker of their proofs. docs/internals/families.md says why it is sound."""
