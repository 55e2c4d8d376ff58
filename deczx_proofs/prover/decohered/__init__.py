"""The strategy for the decohered calculus."""
