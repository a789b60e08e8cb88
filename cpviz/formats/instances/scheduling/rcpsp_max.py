"""The `.sch` format for projects with minimum and maximum time lags (RCPSP/max)."""

import re
from functools import partial

from cpviz.formats.instances.scheduling.project import Activity, project_model
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.tokens import MAX_NUMBER, NumberReader

# Numbers, and then one in square brackets.
_ROW_WITH_LAGS = re.compile(r'^[ \t"]*\d[-+\d \t.,;"eE]*\[\s*-?\d[-+\d.,eE]*\s*\]', re.MULTILINE)


def has_signature(file: InstanceFile) -> bool:
    return _ROW_WITH_LAGS.search(file.text) is not None


def read(file: InstanceFile) -> Interpretation:
    file = InstanceFile(file.path, file.text.replace("[", " ").replace("]", " "))
    tokens = NumberReader(file, file.table.rows)
    # The first line does not count the two dummy activities.
    count = tokens.integer("the number of activities") + 2
    resources = range(1, tokens.integer("the number of resources") + 1)
    for kind in ("non-renewable", "doubly constrained"):
        if tokens.integer(f"the number of {kind} resources"):
            tokens.refuse(f"this project has {kind} resources, and cpviz reads only renewable ones")
    arcs = []
    for number in range(count):
        whose = f"of activity {number}"
        tokens.integer("the next activity's number", number, number)
        if (modes := tokens.integer(f"the number of modes {whose}", least=1)) > 1:
            tokens.refuse(
                f"activity {number} has {modes} modes, and cpviz reads no multi-mode projects"
            )
        followers = range(tokens.integer(f"the number of successors {whose}"))
        successors = [tokens.integer(f"a successor {whose}", most=count - 1) for _ in followers]
        arcs.append(
            (successors, [tokens.integer(f"a lag {whose}", -MAX_NUMBER) for _ in followers])
        )
    activities = []
    for number, (successors, lags) in enumerate(arcs):
        tokens.integer("the next activity's number", number, number)
        tokens.integer(f"the mode of activity {number}", 1, 1)
        duration = tokens.integer(f"the duration of activity {number}")
        demands = [
            tokens.integer(f"the demand of activity {number} for resource {r}") for r in resources
        ]
        activities.append(Activity(duration, demands, successors, lags))
    capacities = [tokens.integer(f"the capacity of resource {r}") for r in resources]
    tokens.finish("the capacities")
    build = partial(project_model, file.name, activities, capacities, counts_from_1=False)
    return Interpretation(build, file.unused(file.table))
