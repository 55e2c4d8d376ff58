"""Reads ZXLive's proofs (.zxp) and rules (.zxr), as one claim for each step. See docs/guide/exchange.md."""

from .claims import read_document, read_request

__all__ = ["read_document", "read_request"]
