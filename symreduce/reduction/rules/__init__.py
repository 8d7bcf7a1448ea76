"""The paper's rules, with traces and equivalence, for any number of values."""
