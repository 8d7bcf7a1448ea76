"""Several breaks of one model, timed against each other."""
