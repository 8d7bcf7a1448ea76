"""Complete breaks for groups on literals and values. clasp counts the models of each DIMACS export.

python benchmarks/values.py [--clasp PATH] [CASE ...]
"""

import argparse
import re
import subprocess

from _harness import print_table, timed

import symreduce

# Each source with its number of values, and whether those are interchangeable.
CASES = {
    "tournament:8": ("tournament:8", 2, False),
    "graph:8+swap": ("graph:8", 2, True),
    "hypercube:5": ("hypercube:5", 2, False),
    "hypercube:5+swap": ("hypercube:5", 2, True),
    "matrix:3x4+8": ("matrix:3x4", 8, True),
}


def count_models(clasp: str, dimacs: str) -> int:
    printed = subprocess.run([clasp, "--models=0", "--quiet"], input=dimacs, capture_output=True, text=True).stdout
    if (found := re.search(r"^c Models\s*: (\d+)$", printed, re.MULTILINE)) is None:
        raise RuntimeError(f"clasp gave no count: {printed}")
    return int(found[1])


def row(clasp: str, source: str, values: int, interchangeable: bool) -> list[object]:
    group = symreduce.load(source, interchangeable=values if interchangeable else None)
    reduced = timed(lambda: symreduce.reduce(group, domain=values).constraints)
    models, classes = count_models(clasp, symreduce.export(reduced.value, "dimacs")), group.count_classes(values)
    if models != classes:
        raise RuntimeError(f"{group} has {classes} classes, but its break leaves {models} models")
    sizes = f"{group.order:,}", f"{len(reduced.value):,}", f"{reduced.value.pair_count:,}"
    return [group, *sizes, f"{models:,}", f"{reduced.cpu_seconds:.1f}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clasp", default="clasp", help="the model counter; Debian has it")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}")
    arguments = parser.parse_args()
    rows = [row(arguments.clasp, *CASES[name]) for name in arguments.cases or CASES]
    print_table(["source", "order", "constraints", "pairs", "models = classes", "CPU s"], rows)
