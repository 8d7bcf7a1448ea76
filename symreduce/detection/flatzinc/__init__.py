"""Finding and breaking the symmetry of a FlatZinc model."""
