"""A complete break for a known number of values.

An assignment that the source rejects is a *non-leader*, and a set of the source's constraints is complete when it
rejects every one. A group's variables are numbered by significance throughout.
"""
