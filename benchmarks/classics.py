"""Solves public tour, assignment, steel, clause and colouring instances, and prints a table.

python benchmarks/classics.py FOLDER
"""

import sys
from pathlib import Path

import cpviz as cp
from cpviz.runs.sources import Request, load

SECONDS = 60
PROVED = [
    *("burma14.tsp", "tsp_15.txt", "nug5.dat", "nug6.dat", "nug8.dat", "tai5a.dat", "chr12a.dat"),
    *("bench_20_01", "hole6.cnf", "uf20-01.cnf", "uf20-02.cnf", "uuf50-01.cnf", "uuf50-02.cnf"),
    *("myciel3.col", "myciel4.col", "queen5_5.col"),
]
# Searched by `lns` until they reach their published optimum.
REACHED = {"gr17.tsp": 2085, "bench_18_0": 0}


def row(folder: Path, name: str, **options: object) -> str:
    model, _ = load(Request(str(next(folder.rglob(name)))))
    result = cp.solve(model, time_limit=SECONDS, **options)
    answer = result.status if result.objective is None else f"{result.objective}, {result.status}"
    cells = name, options.get("search", "default"), answer, f"{result.stats.nodes:,}"
    return f"| {' | '.join(map(str, cells))} | {result.stats.seconds:.1f} |"


def main(folder: Path) -> None:
    print("| Instance | Search | Result | Nodes | Seconds |\n|---|---|---|---|---|")
    for name in PROVED:
        print(row(folder, name), flush=True)
    for name, optimum in REACHED.items():
        print(row(folder, name, search="lns", good_enough=optimum), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
