"""Finding and breaking the symmetry of a neutral model, for CP-SAT and CPMpy."""
