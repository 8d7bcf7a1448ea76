"""Constraints of any kind, as terms in a normal form."""
