"""Verdicts on many groups, with workers and a checkpoint."""
