"""Clauses and linear rows, in arrays that hold millions."""
