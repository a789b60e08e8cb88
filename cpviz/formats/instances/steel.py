"""The steel mill slab problem: capacities, the number of colours, and the orders."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice

from cpviz import words
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.tokens import NumberReader
from cpviz.model.constraints.counting import bin_packing
from cpviz.model.constraints.indexing import element
from cpviz.model.domain import Domain
from cpviz.model.expressions import Condition, Or, Sum, Variable
from cpviz.model.model import Model

MAX_ORDERS, MAX_CAPACITY = 200, 10_000
COLOURS_ON_A_SLAB = 2


def likeness(file: InstanceFile) -> int:
    """A count and so many capacities, then two lines of one number each."""
    lengths = [len(row.words) for row in file.table.rows[:3]]
    return 7 if len(file.head) > 1 and lengths == [file.head[0] + 1, 1, 1] else 0


def read(file: InstanceFile) -> Interpretation:
    tokens = NumberReader(file, file.table.rows)
    kinds = tokens.integer("the number of capacities", least=1)
    capacities = [tokens.integer("a capacity", most=MAX_CAPACITY) for _ in range(kinds)]
    (palette,) = tokens.row(1, "the number of colours", least=1)
    (count,) = tokens.row(1, "the number of orders", 1, MAX_ORDERS)
    weights, colours = [], []
    for order in range(count):
        weights += tokens.row(1, f"the weight of order {order}")
        colours.append(tokens.integer(f"the colour of order {order}", most=palette))
    tokens.finish(f"the {count} orders that are announced")
    build = partial(_model, file.name, capacities, weights, colours)
    return Interpretation(build, file.unused(file.table), oddities=int(not tokens.is_tidy))


def _model(name: str, capacities: list[int], weights: list[int], colours: list[int]) -> Model:
    model, count = Model(name), len(weights)
    sizes = words.listing(sorted(set(capacities)), "or")
    if len(set(capacities)) > 6:
        sizes = f"{len(set(capacities))} sizes up to {max(capacities)}"
    model.describe(
        f"Pack {words.count(count, 'order')} into slabs, with at most {COLOURS_ON_A_SLAB} colours "
        f"on a slab. Each slab is cast in the smallest size that holds its load, out of {sizes}. "
        "Minimise the loss, which is the room left unused."
    )
    slabs = model.int_vars("slab", count, range(count))
    loads = model.int_vars("load", count, range(max(capacities) + 1))
    model.add(bin_packing(slabs, weights, loads), name="loads")
    groups = [
        [x for x, c in zip(slabs, colours, strict=True) if c == colour]
        for colour in sorted(set(colours))
    ]
    for slab in range(count):
        present = (Or(tuple(x == slab for x in group)) for group in groups)
        model.add(sum(present, Sum.of(0)) <= COLOURS_ON_A_SLAB, name=f"colours of slab {slab}")
    loss = [min(c for c in (0, *capacities) if c >= load) - load for load in loads[0].domain]
    model.minimize(sum(element(loss, load) for load in loads), name="loss")

    def slabs_in_use_and_one_more(domain: Callable[[Variable], Domain]) -> list[Condition] | None:
        """Empty slabs are all alike. The one that then wastes least goes first."""
        domains = [domain(x) for x in slabs]
        undecided = [i for i in range(count) if domains[i].size > 1]
        if not undecided:
            return None
        packed: Counter[int] = Counter()
        for values, weight in zip(domains, weights, strict=True):
            if values.size == 1:
                packed[values.min] += weight
        order = max(undecided, key=weights.__getitem__)
        empty = islice((slab for slab in domains[order] if slab not in packed), 1)
        choices = [*(slab for slab in domains[order] if slab in packed), *empty]
        choices.sort(
            key=lambda slab: (
                loss[packed[slab] + weights[order]] - loss[packed[slab]]
                if packed[slab] + weights[order] < len(loss)
                else len(loss)
            )
        )
        return [slabs[order] == slab for slab in choices]

    model.branch_with(slabs_in_use_and_one_more)
    model.hint(slabs)
    model.show_bins(slabs, weights, capacities, colours)
    return model
