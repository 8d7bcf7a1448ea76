"""Whether a group that the user gave is a symmetry of their model."""
