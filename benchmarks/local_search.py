"""How well the local searches do, over ten seeds, and how quickly a long one is looked through.

python -m benchmarks.local_search FOLDER

The folder holds cnf/uf20-01.cnf and uf20-02.cnf (SATLIB), qap/nug12.dat and had12.dat (QAPLIB) and
tsp/berlin52.tsp (TSPLIB).
"""

import sys
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import cpviz as cp
from cpviz.runs.sources import Request, load

SEEDS = range(10)
OPTIMA = {"qap/nug12.dat": 578, "qap/had12.dat": 1652, "tsp/berlin52.tsp": 7542}


def report(source: str, model: cp.Model, **options: object) -> None:
    results = [cp.solve(model, seed=seed, **options) for seed in SEEDS]  # type: ignore[arg-type]
    line = f"{sum(result.status == 'sat' for result in results)} of {len(SEEDS)} solved"
    if optimum := OPTIMA.get(source):
        gaps = [(result.objective or 0) / optimum - 1 for result in results]
        line = f"{median(gaps):.1%} above the optimum, at worst {max(gaps):.1%}"
    seconds = max(result.stats.seconds for result in results)
    print(f"{source}, {options['search']}: {line}; {seconds:.1f} s at most", flush=True)


def seeking(model: cp.Model, **options: object) -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "run.cpviz"
        cp.solve(model, trace=path, **options)  # type: ignore[arg-type]
        with cp.open_trace(path) as trace:
            events, started = Random(0).sample(range(trace.event_count), 200), perf_counter()
            for event in events:
                trace.caption(event)
            each = (perf_counter() - started) / len(events)
            print(f"{options['search']}, {len(trace.nodes):,} nodes: {each * 1000:.1f} ms a seek")


def main(folder: Path) -> None:
    def read(source: str) -> tuple[str, cp.Model]:
        return source, load(Request(str(folder / source)))[0]

    qap = load(Request("qap"))[0]
    seeking(qap, search="annealing", node_limit=100_000)
    seeking(qap, search="dfs", node_limit=5000)
    report("50-queens", load(Request("queens", {"n": 50}))[0], search="mcrw")
    for source in ("cnf/uf20-01.cnf", "cnf/uf20-02.cnf"):
        report(*read(source), search="gsat")
    for source in ("qap/nug12.dat", "qap/had12.dat"):
        for method in ("tabu", "annealing"):
            report(*read(source), search=method)
    report(*read("tsp/berlin52.tsp"), search="aco", improve=True, time_limit=30, good_enough=7542)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
