"""Direct tests of the code that a verdict rests on. `make mutants` runs them thousands of times: keep them quick."""
