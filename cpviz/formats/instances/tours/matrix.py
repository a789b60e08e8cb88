"""A plain distance matrix: a row for each city, perhaps under their number or their names."""

from functools import partial

from cpviz.formats.instances.text.numerals import counts_up, is_number, whole
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.table import NumberTable, is_gap
from cpviz.formats.instances.text.tokens import Matrix, NumberReader
from cpviz.formats.instances.tours.places import Places, places_of
from cpviz.formats.instances.tours.tour import MAX_CITIES, tour_model
from cpviz.words import count


def likeness(file: InstanceFile) -> int:
    rows, head, size = file.table.rows, file.head, file.table.size
    if len(rows) < 2 and not head:
        return 0
    has_counts = bool(head) and head[0] > 0 and not rows[0].name
    if has_counts and 1 in (len(head), len(rows)):
        entries, square = size - 1, head[0] ** 2
        if entries == square:
            return 5
        # With half as many again, it is nearer to two matrices than to one.
        return 2 if 2 * entries < 3 * square else 1
    zeros = sum(row.cells[i : i + 1] in (["0"], [""]) for i, row in enumerate(rows))
    if zeros > len(rows) * 2 / 3:
        return 4
    if has_counts and len(head) == 2:
        return 0
    if len(file.table.text) > len(rows) + 5:
        return 0
    is_nearly_square = abs(max(len(row.cells) for row in rows) - len(rows)) <= 2
    return 2 if is_nearly_square else 0


def read(file: InstanceFile) -> Interpretation:
    table, announced = file.table, None
    if _begins_with_count(file):
        announced = NumberReader(file, table.rows).integer("the number of cities", 1, MAX_CITIES)
        is_bare = all(is_number(word) for row in table.rows for word in row.words)
        table = NumberTable(table.rows[1:], table.text)
        if is_bare and not _has_a_row_each(table, announced):
            return _read_ignoring_lines(file)
    elif not table.rows or _is_a_count_and_its_square(file):
        return _read_ignoring_lines(file)
    if len(table.rows) == table.width + 1 and counts_up(table.rows[0].words):
        table = table.without_first_row()
    places = places_of(file, table)
    if announced not in (None, len(places.rows)):
        follow = count(len(places.rows), "row")
        file.refuse(file.table.rows[0].line, f"{announced} cities are announced, not {follow}")
    return _read_by_rows(file, places, has_count=announced is not None and len(file.head) == 1)


def _begins_with_count(file: InstanceFile) -> bool:
    """One number, or the same twice for the rows and the columns. A triangle begins with 0."""
    head, rows = file.head, file.table.rows
    if len(head) == 2:
        return head[0] == head[1] == len(rows) - 1
    return bool(rows) and len(rows[0].cells) == 1 and head != [0] and not rows[0].name


def _has_a_row_each(table: NumberTable, cities: int) -> bool:
    """Whether each line is one row: a whole one, one with empty cells, or one of a triangle."""
    lengths = [len(row.cells) for row in table.rows]
    if len(lengths) != cities:
        return any(row.name for row in table.rows)
    if table.size == cities**2:
        return table.width == cities and set(lengths) == {cities}
    has_gaps = any(row.name or "" in row.cells for row in table.rows)
    return has_gaps or sorted(lengths) == list(range(1, cities + 1))


def _is_a_count_and_its_square(file: InstanceFile) -> bool:
    return bool(file.head) and file.head[0] > 0 and file.table.size == 1 + file.head[0] ** 2


def _read_ignoring_lines(file: InstanceFile) -> Interpretation:
    """A count, and then its square of numbers, with lines that break anywhere."""
    tokens = NumberReader(file, file.table.rows)
    cities = tokens.integer("the number of cities", 1, MAX_CITIES)
    distances = tokens.matrix(cities, "a distance")
    tokens.finish(f"the {cities} rows that the first number announces")
    build = partial(tour_model, file.name, distances)
    return Interpretation(build, file.unused(file.table), oddities=int(not tokens.is_tidy))


def _read_by_rows(file: InstanceFile, places: Places, has_count: bool) -> Interpretation:
    rows, warnings = places.rows, places.warnings
    if len(rows) > MAX_CITIES:
        file.refuse(rows[MAX_CITIES].line, f"a tour may have at most {MAX_CITIES} cities")
    cities = range(len(rows))
    if len(rows) > 2 and [len(row.cells) for row in rows] == [len(rows) - i for i in cities]:
        # An upper triangle, of which spaces do not show the gaps.
        rows = [row._replace(cells=[""] * i + row.cells) for i, row in enumerate(rows)]
    cells = [row.cells + [""] * (len(rows) - len(row.cells)) for row in rows]
    if not rows[0].name:
        _check_corner(file, rows[0].line, cells)
    above = any(not is_gap(cells[i][j]) for i in cities for j in cities if j > i)
    below = any(not is_gap(cells[i][j]) for i in cities for j in cities if j < i)
    distances: Matrix = [[0] * len(rows) for _ in cities]
    for i, row in enumerate(rows):
        if len(row.cells) > len(rows):
            sizes = f"{count(len(row.cells), 'distance')}, but the table has {len(rows)} rows"
            file.refuse(row.line, f"this row has {sizes}")
        for j in cities:
            if (j > i and (above or not below)) or (j < i and (below or not above)):
                distances[i][j] = _distance(file, row, cells[i][j], places.leg(i, j))
                if above != below:
                    distances[j][i] = distances[i][j]
        if not (is_gap(cells[i][i]) or is_number(cells[i][i])):
            _distance(file, row, cells[i][i], places.leg(i, i))
    if above != below:
        remark = "half the table is empty, so each distance is taken to hold both ways"
        warnings.append(file.at(rows[0].line, remark))

    reading = Interpretation(
        partial(tour_model, file.name, distances, names=places.names), warnings
    )
    if not (has_count or _is_never_travelled([cells[i][i] for i in cities], distances)):
        reading.doubt = "it does not begin with the number of cities, and its diagonal is not 0"
    elif not has_count and len(rows) == 1:
        reading.doubt = "it holds only one number"
    return reading


def _check_corner(file: InstanceFile, line: int, cells: list[list[str]]) -> None:
    """Cities named by numbers, such as postcodes, look like one more row and column."""
    first, *rest = (row[i] for i, row in enumerate(cells))
    if not first and rest and all(rest) and cells[0] == [row[0] for row in cells]:
        file.refuse(
            line,
            "these numbers may be distances or the names of cities. In the empty corner, "
            "put 0 if they are distances, or a word if they are names",
        )


def _distance(file: InstanceFile, row: TextRow, cell: str, meaning: str) -> int:
    if not cell:
        file.refuse(row.line, f"{meaning} is missing")
    return NumberReader(file, [TextRow(row.line, [cell])]).integer(meaning)


def _is_never_travelled(diagonal: list[str], distances: Matrix) -> bool:
    """Files put the same all along it: nothing, 0, -1 or a number above all others."""
    values = {0 if is_gap(cell) else whole(cell) for cell in diagonal}
    value = values.pop()
    return not values and value is not None and not 0 < value <= max(map(max, distances))
