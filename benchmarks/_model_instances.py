"""The instances of the benchmark on models."""

import random
from itertools import combinations

from _model_runs import Instance


def random_edges(vertices: int, density: float) -> list[tuple[int, int]]:
    rng = random.Random(1)
    return [pair for pair in combinations(range(1, vertices + 1), 2) if rng.random() < density]


def random_sizes(count: int, lowest: int, highest: int) -> list[int]:
    """Different sizes, the largest first."""
    return sorted(random.Random(1).sample(range(lowest, highest), count), reverse=True)


def job_shop(n: int) -> Instance:
    rng = random.Random(1)
    machine = [rng.sample(range(n), n) for _ in range(n)]
    duration = [[rng.randint(1, 99) for _ in range(n)] for _ in range(n)]
    return Instance(f"Job shop {n}x{n}", "job_shop", {"machine": machine, "duration": duration}, False)


def knapsack(items: int, dimensions: int) -> Instance:
    rng = random.Random(1)
    profit, *weight = [[rng.randint(1, 999) for _ in range(items)] for _ in range(dimensions + 1)]
    data = {"profit": profit, "weight": weight, "capacity": [sum(row) // 2 for row in weight]}
    return Instance(f"Knapsack {items}", "multi_knapsack", data, False)


def list_colouring(vertices: int) -> Instance:
    rng = random.Random(2)
    allowed = [rng.sample(range(1, 9), 6) for _ in range(vertices)]
    data = {"allowed": allowed, "edges": random_edges(vertices, 12 / vertices)}
    return Instance(f"List colouring {vertices}", "list_colouring", data, False)


# The sizes were chosen from runs with no break and with the hand-written one, without a look at symreduce's times.
INSTANCES = (
    Instance("Ramsey (3,5) on 14", "ramsey", {"n": 14}),
    Instance("No rectangle 7x7", "no_rectangle", {"n": 7}),
    Instance("Covering array 6x11", "covering_array", {"rows": 6, "columns": 11}),
    Instance("Design (16,6,2)", "block_design", {"v": 16, "b": 16, "r": 6, "k": 6, "together": 2}),
    Instance("Code (9,7,5)", "code", {"words": 7, "length": 9, "distance": 5}),
    Instance("Golfers 4-3-5", "golfers", {"groups": 4, "size": 3, "weeks": 5}),
    Instance("Colouring 50", "colouring", {"n": 50, "colours": 8, "edges": random_edges(50, 0.5)}),
    Instance("Bin packing 15", "bin_packing", {"weight": random_sizes(15, 250, 500), "capacity": 1000, "bins": 8}),
    Instance("Machines 18 on 6", "machines", {"duration": random_sizes(18, 100, 999), "count": 6}),
    Instance("Graceful K9", "graceful", {"n": 9}),
    Instance("Golomb 9", "golomb", {"n": 9}),
    job_shop(6),
    knapsack(25, 5),
    list_colouring(500),
)
