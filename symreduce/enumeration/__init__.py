"""One solution of each class of a model."""
