"""Each pass gives a model with the same solutions, in which more symmetry shows."""
