"""The strongest sound break that fits a number of constraints."""
