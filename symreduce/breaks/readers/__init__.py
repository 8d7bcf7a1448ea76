"""Breaks as text and as JSON, and the loader that tells every kind of source apart."""
