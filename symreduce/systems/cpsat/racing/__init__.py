"""Solving a CP-SAT model and a copy with a break, so that whichever is easier decides."""
