"""The ways in which users hold their variables: lists, arrays, triangles, tables and dicts."""
