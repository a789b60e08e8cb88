"""Patterson's `.rcp` format for projects."""

from itertools import islice
from pathlib import Path

from cpviz.formats.instances.project import Activity, project_model
from cpviz.formats.instances.tokens import Tokens, is_integer, rows
from cpviz.model.model import Model


def likeness(path: Path, text: str) -> int:
    """Two counts, then a line with one capacity for each resource."""
    head = [row.words for row in islice(rows(text), 2)]
    has_counts = bool(head) and len(head[0]) == 2 and all(map(is_integer, head[0]))
    has_capacities = has_counts and len(head) == 2 and len(head[1]) == int(head[0][1])
    return has_counts + 2 * has_capacities + 2 * (path.suffix.lower() == ".rcp")


def read(path: Path, text: str) -> Model:
    tokens = Tokens(path, rows(text))
    count = tokens.integer("the number of activities", least=1)
    resources = range(1, tokens.integer("the number of resources") + 1)
    capacities = [tokens.integer(f"the capacity of resource {r}") for r in resources]
    activities = []
    for number in range(1, count + 1):
        whose = f"of activity {number}"
        duration = tokens.integer(f"the duration {whose}")
        demands = [tokens.integer(f"the demand {whose} for resource {r}") for r in resources]
        followers = range(tokens.integer(f"the number of successors {whose}", most=count))
        successors = [tokens.integer(f"a successor {whose}", 1, count) - 1 for _ in followers]
        activities.append(Activity(duration, demands, successors))
    tokens.finish(f"the {count} activities that the first line announces")
    return project_model(path.stem, activities, capacities)
