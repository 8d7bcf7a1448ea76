"""Fixing variables of a formula by its symmetry, so that only its answer is kept."""
