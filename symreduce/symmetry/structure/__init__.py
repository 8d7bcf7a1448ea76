"""Recovers what a group does, such as permuting rows and columns, from any generators."""
