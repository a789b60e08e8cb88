"""How the root of one machine grows with its tasks: python benchmarks/large_machine.py"""

import random
import resource
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import cpviz as cp
from cpviz.trace.reader import TraceFile


def machine(count: int, reach: int = 20) -> cp.Model:
    """Each task waits for one of the `reach` tasks before it."""
    rng, m = random.Random(1), cp.Model("one machine")
    durations = [rng.randint(1, 10) for _ in range(count)]
    starts = m.int_vars("s", count, range(sum(durations)))
    m.add(cp.disjunctive(starts, durations))
    for later in range(1, count):
        task = rng.randrange(max(0, later - reach), later)
        m.add(starts[task] + durations[task] <= starts[later])
    m.minimize(cp.makespan(starts, durations))
    return m


def main() -> None:
    print("| Tasks | Events | Seconds | MB |\n|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for count in (120, 1200, 12000):
            model, path = machine(count), Path(folder) / f"{count}.cpviz"
            began = time.process_time()
            cp.solve(model, node_limit=1, trace=path)
            seconds = time.process_time() - began
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            trace = TraceFile(path)
            print(f"| {count:,} | {len(trace.events):,} | {seconds:.2f} | {megabytes:.0f} |")
            trace.close()


if __name__ == "__main__":
    main()
