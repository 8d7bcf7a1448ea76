"""One adapter for each modelling system, behind one interface."""
