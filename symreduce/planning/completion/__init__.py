"""Learning from the solutions that are not the least of their class."""
