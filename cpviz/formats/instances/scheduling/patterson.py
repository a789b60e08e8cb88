"""Patterson's `.rcp` format for projects."""

from functools import partial

from cpviz.formats.instances.scheduling.project import Activity, project_model
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.tokens import NumberReader


def likeness(file: InstanceFile) -> int:
    """Two counts, then a line with one capacity for each resource."""
    rows, has_counts = file.table.rows, len(file.head) == 2
    has_capacities = has_counts and len(rows) > 1 and len(rows[1].words) == file.head[1]
    score = 4 if file.ending == ".rcp" else 0
    if has_counts:
        score += 3 if has_capacities else 1
    return score


def read(file: InstanceFile) -> Interpretation:
    tokens = NumberReader(file, file.table.rows)
    count = tokens.integer("the number of activities", least=1)
    resources = range(1, tokens.integer("the number of resources") + 1)
    tokens.new_row()
    capacities = [tokens.integer(f"the capacity of resource {r}") for r in resources]
    activities = []
    for number in range(1, count + 1):
        whose = f"of activity {number}"
        tokens.new_row()
        duration = tokens.integer(f"the duration {whose}")
        demands = [tokens.integer(f"the demand {whose} for resource {r}") for r in resources]
        followers = range(tokens.integer(f"the number of successors {whose}", most=count))
        successors = [tokens.integer(f"a successor {whose}", 1, count) - 1 for _ in followers]
        activities.append(Activity(duration, demands, successors))
    tokens.finish(f"the {count} activities that the first line announces")
    has_dummies = activities[0].duration == activities[-1].duration == 0
    leads_on = all(after > i for i, a in enumerate(activities) for after in a.successors)
    is_usual = file.ending == ".rcp" or (has_dummies and leads_on)
    build = partial(project_model, file.name, activities, capacities)
    return Interpretation(build, file.unused(file.table), [tokens.is_tidy, is_usual].count(False))
