"""FlatZinc and MiniZinc models: flattening them, reading them into the neutral form, and adding a break."""
