"""Prints the tables of docs/scheduling.md: `python benchmarks/scheduling.py FOLDER TABLE`.

FOLDER holds `jobshop/ft06` and the other public instances, and TABLE is `rules` or `lns`. For
`flexible`, FOLDER holds `k1.txt` and the other flexible job shops.
"""

import sys
from pathlib import Path

import cpviz as cp
from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.runs.sources import Request, load

# The same plain search for every rule set, so that only the filtering differs.
SEARCH = {
    "branching": "binary",
    "conflict_search": "ordering",
    "restarts": "none",
    "optimize": "bnb",
}
TREE_RULES = list(DISJUNCTIVE_RULES)[2:]
RULE_SETS = [
    ["pairwise"],
    ["time-table"],
    *(["pairwise", r] for r in TREE_RULES),
    ["pairwise", *TREE_RULES],
]
# Published optima.
LARGE = {
    "jobshop/ft10": 930,
    "rcpsp/j601_1.sm": 77,
    "rcpsp/j1202_1.sm": 87,
    "rcpsp/j3013_1.sm": 58,
    "rcpsp/j3037_1.sm": 79,
    "rcpsp/j3041_1.sm": 86,
}
FLEXIBLE = {"k1": 11, "sfjs07": 397, "sfjs09": 210, "sfjs10": 516, "mfjs01": 468, "mk01": 40}


def solve(path: Path, **options: object) -> cp.Result:
    return cp.solve(load(Request(str(path)))[0], time_limit=60, **options)


def rules(folder: Path) -> None:
    print("| Rules | jobshop-6-6-0: nodes | seconds | ft06: nodes | seconds |\n" + "|---" * 5 + "|")
    for chosen in RULE_SETS:
        cells = [", ".join(chosen)]
        for name in ("jobshop-6-6-0", "ft06"):
            result = solve(folder / "jobshop" / name, disjunctive=chosen, **SEARCH)
            cells += [
                f"{result.stats.nodes:,}" + ("" if result.complete else "+"),
                f"{result.stats.seconds:.2f}",
            ]
        print(f"| {' | '.join(cells)} |", flush=True)


def lns(folder: Path) -> None:
    print("| Instance | Optimum | `lns` in 60 s | Gap |\n" + "|---" * 4 + "|")
    for name, optimum in LARGE.items():
        best = solve(folder / name, search="lns").objective or 0
        print(f"| {Path(name).stem} | {optimum} | {best} | {best / optimum - 1:.1%} |", flush=True)


def flexible(folder: Path) -> None:
    print("| Instance | Optimum | Result | Nodes | Seconds |\n" + "|---" * 5 + "|")
    for name, optimum in FLEXIBLE.items():
        result = solve(folder / f"{name}.txt")
        effort = f"{result.stats.nodes:,} | {result.stats.seconds:.2f}"
        print(
            f"| {name} | {optimum} | {result.objective}, {result.status} | {effort} |", flush=True
        )


if __name__ == "__main__":
    {"rules": rules, "lns": lns, "flexible": flexible}[sys.argv[2]](Path(sys.argv[1]))
