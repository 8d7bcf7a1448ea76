"""The program that `_bliss.py` starts. It reads pickled graphs, and writes a pickled group for each."""

import os
import pickle
import signal
import sys
from array import array
from typing import Any


def main() -> None:
    # The parent alone answers Ctrl-C. If it is killed instead, this process must not search on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(signal, "setitimer"):
        parent = os.getppid()
        signal.signal(signal.SIGALRM, lambda *_: os.getppid() == parent or os._exit(1))
        signal.setitimer(signal.ITIMER_REAL, 0.5, 0.5)
    sys.path[:], graphs = pickle.load(sys.stdin.buffer)
    sys.set_int_max_str_digits(0)  # igraph passes the order as text
    # igraph would import these, which takes ten times as long as importing itself.
    unwanted: Any = dict.fromkeys(("matplotlib", "numpy", "plotly"))
    sys.modules.update(unwanted)
    for graph in graphs:
        pickle.dump(_group(*(array("I", row) for row in graph)), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _group(colours: "array[int]", tails: "array[int]", heads: "array[int]") -> tuple[list[tuple[bytes, bytes]], int]:
    import igraph

    graph = igraph.Graph(len(colours), zip(tails, heads, strict=True))
    options = {"sh": "fsm", "color": colours.tolist()}
    generators = []
    for images in graph.automorphism_group(**options):
        moved = array("I", [vertex for vertex, image in enumerate(images) if vertex != image])
        generators.append((moved.tobytes(), array("I", [images[vertex] for vertex in moved]).tobytes()))
    return generators, graph.count_automorphisms(**options) if generators else 1


if __name__ == "__main__":
    main()
