"""Mutation testing of the trusted code. docs/reference/certificates.md describes it."""
