"""The automorphisms of a coloured graph."""
