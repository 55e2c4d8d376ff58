"""Proposes steps to the kernel. Nothing here is trusted."""
