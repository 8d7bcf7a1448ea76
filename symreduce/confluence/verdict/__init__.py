"""Our proof of confluence, and the search for every fixpoint and for the smallest."""
