"""The passes over the clauses of a formula."""
