"""QAPLIB: a size and two matrices. Some files also state the optimum, before or after them."""

from functools import partial
from itertools import chain, combinations

from cpviz import words
from cpviz.formats.instances.plane import points_for
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.tokens import Matrix, NumberReader
from cpviz.model.constraints.general import all_different
from cpviz.model.constraints.indexing import element
from cpviz.model.expressions import Sum
from cpviz.model.model import Model

MAX_FACILITIES = 40


def likeness(file: InstanceFile) -> int:
    head, table = file.head, file.table
    if _lacks_size(file):
        return 3
    if len(head) not in (1, 2, 3) or head[0] < 1:
        return 0
    spare = table.size - len(head) - 2 * head[0] ** 2
    has_rows = head[0] > 1 and any(len(row.words) == head[0] for row in table.rows[1:3])
    if spare == 0 or (spare in (1, 2) and has_rows):
        return 5
    if file.ending == ".dat":
        return 3
    return 2 if len(head) == 1 and 2 * table.size > 3 * head[0] ** 2 else 0


def read(file: InstanceFile) -> Interpretation:
    rows, warnings = file.table.rows, file.unused(file.table)
    stated: list[TextRow] = []
    if _lacks_size(file):
        count = file.table.width
        if count > MAX_FACILITIES:
            file.refuse(rows[0].line, f"there may be {MAX_FACILITIES} facilities, not {count}")
        tokens = NumberReader(file, rows)
    else:
        count = NumberReader(file, rows).integer("the number of facilities", 1, MAX_FACILITIES)
        entries, stated = _entries(rows, count)
        tokens = NumberReader(file, entries, line=rows[0].line)
    first, second = tokens.matrix(count, "an entry"), tokens.matrix(count, "an entry")
    tokens.finish(f"two matrices of {count} rows")
    for row in stated:
        for word in row.words:
            NumberReader(file, [TextRow(row.line, [word])]).real("the optimum")
        remark = f"{' '.join(row.words)!r} is taken for a known cost or bounds, and not used"
        warnings.append(file.at(row.line, remark))

    # The cost is the same whichever is taken for the flows, and fewer flows make a smaller model.
    flows, distances = sorted((first, second), key=lambda m: sum(map(bool, chain(*m))))
    reading = Interpretation(partial(_model, file.name, flows, distances), warnings)
    begins_beside_size = len(rows[0].words) > 1 and not (stated or _lacks_size(file))
    if begins_beside_size or not tokens.is_tidy:
        # With numbers to spare, almost any file of the right length would fit.
        reading.oddities = 2 if stated else 1
    if doubt := _doubt(file, first, second):
        if file.ending in (".dat", ".qap") and count > 1 and not _lacks_size(file):
            reading.oddities += 1
        else:
            reading.doubt = doubt
    if not tokens.is_tidy and any(row.line > rows[0].line for row in stated):
        reading.doubt = "it has more numbers than two matrices hold"
    return reading


def _lacks_size(file: InstanceFile) -> bool:
    return file.table.width > 1 and len(file.table.rows) == 2 * file.table.width


def _entries(rows: list[TextRow], count: int) -> tuple[list[TextRow], list[TextRow]]:
    """The rows of the matrices, and those that state the optimum or bounds on it."""
    beside, entries = TextRow(rows[0].line, rows[0].words[1:]), rows[1:]
    spare = sum(len(row.words) for row in entries) - 2 * count**2
    if len(beside.words) > 2 or (beside.words and spare == -len(beside.words)):
        return [beside, *entries], []
    stated = [beside] if beside.words else []
    if spare in (1, 2):
        if len(entries[0].words) == spare < len(entries[1].words):
            return entries[1:], [*stated, entries[0]]
        if len(entries[-1].words) == spare:
            return entries[:-1], [*stated, entries[-1]]
    return entries, stated


def _doubt(file: InstanceFile, first: Matrix, second: Matrix) -> str:
    """Other tables have just as many numbers, such as a shop of n jobs on n or 2n machines."""
    count = len(first)
    is_plain = file.table.size == 3 or file.head[1:] == [first[0][0] * second[0][0]]
    if count == 1 and not (is_plain and file.table.size <= 4):
        return "it would have only one facility"
    if not any(matrix[i][i] for matrix in (first, second) for i in range(count)):
        return ""
    if _lacks_size(file):
        return "it does not begin with its size, and its diagonals are not 0"
    # No assignment costs less than the largest flows over the shortest distances.
    pairs = zip(sorted(chain(*first)), sorted(chain(*second), reverse=True), strict=True)
    least = sum(a * b for a, b in pairs)
    if len(file.head) > 1 and file.head[1] in (count, 2 * count) and file.head[1] < least:
        return f"the {file.head[1]} after its size cannot be its optimum"
    return ""


def _model(name: str, flows: Matrix, distances: Matrix) -> Model:
    model, places = Model(name), range(len(flows))
    model.describe(
        f"Put {words.count(len(flows), 'facility', 'facilities')} on as many sites, one on each. "
        "Minimise the cost: over all pairs, their flow times the distance between their sites. "
        "site[i] is where facility i stands."
    )
    sites = model.int_vars("site", len(flows), places)
    model.add(all_different(sites), name="one on each site")
    # Two facilities never share a site, so the diagonal must not lower any bound.
    apart = [
        [row[b] if a != b else min(row[:a] + row[a + 1 :], default=0) for b in places]
        for a, row in enumerate(distances)
    ]
    is_symmetric = all(distances[a][b] == distances[b][a] for a, b in combinations(places, 2))
    own = [distances[a][a] for a in places]
    terms = [flows[i][i] * element(own, sites[i]) for i in places if flows[i][i] and any(own)]
    for i, j in combinations(places, 2):
        ways = (
            {(i, j): flows[i][j] + flows[j][i]}
            if is_symmetric
            else {(i, j): flows[i][j], (j, i): flows[j][i]}
        )
        terms += [
            flow * element(apart, (sites[a], sites[b])) for (a, b), flow in ways.items() if flow
        ]
    model.minimize(sum(terms, Sum.of(0)), name="cost")
    busiest = sorted(places, key=lambda i: -sum(flows[i][j] + flows[j][i] for j in places))
    model.hint([sites[i] for i in busiest])
    model.show_sites(sites, points_for(distances), flows)
    return model
