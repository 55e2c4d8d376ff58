"""Open graphs, generators, composition and matrices."""
