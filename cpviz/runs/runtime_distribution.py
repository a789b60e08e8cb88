"""Runs one model over many seeds, with and without restarts, to see how run lengths spread."""

from collections.abc import Callable, Iterator

from cpviz.engine.run import Run
from cpviz.engine.settings import resolve_options
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.trace.summary import Sample

NODE_LIMIT = 5000


def runtime_distribution(
    model: Model, given: Json, seeds: int, on_pulse: Callable[[Run], None]
) -> Iterator[Sample]:
    resolved = resolve_options(model, given)
    options = {"node_limit": NODE_LIMIT} | given
    if "random" not in (resolved.ties, resolved.var_order, resolved.val_order):
        # Otherwise every seed would give the same run.
        options["ties"] = "random"
    kind = "luby" if resolved.restarts == "none" else resolved.restarts
    series = {
        "no restarts": options
        | {"restarts": "none", "restart_scale": None, "restart_growth": None},
        f"{kind} restarts": options | {"restarts": kind},
    }
    for seed in range(resolved.seed, resolved.seed + seeds):
        for name, variant in series.items():
            run = Run(model, resolve_options(model, variant | {"seed": seed}))
            run.on_pulse = on_pulse
            summary = run.solve()
            if run.ending == "stopped":
                return
            has_finished = run.ending not in ("node limit", "time limit")
            yield Sample(name, summary.stats.failures, has_finished, run.header.method.title)
