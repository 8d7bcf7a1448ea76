"""Finding and breaking the symmetry of a SAT formula."""
