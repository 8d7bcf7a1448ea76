"""The short search, before a break is posted, for a solution that it loses."""
