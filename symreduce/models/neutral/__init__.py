"""One form for the models of every system: variables, domains, constraints and an objective."""
