"""Groups in the notations of people and of other tools."""
