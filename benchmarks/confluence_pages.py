"""Make the manual's activation graphs.

Usage: python benchmarks/confluence_pages.py
"""

from pathlib import Path

import symreduce

IMAGES = Path(__file__).parents[1] / "docs" / "images"
THEOREM_1 = "ABD <= BCE; C <= F; B <= E; A <= D; ABDE <= CAFD; AB <= CA"

if __name__ == "__main__":
    for constraint in (5, 6):
        explanation = symreduce.explain(THEOREM_1, constraint - 1, 1)
        symreduce.draw_activation_graph(explanation, IMAGES / f"activation-{constraint}2.svg")
