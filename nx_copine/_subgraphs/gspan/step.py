"""The loop of the search."""

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import peek, prefetch, spans, tail
from nx_copine._model.codes import NONE, kind_of
from nx_copine._parallel.search import DONE, FULL, HALT, NEEDS_ROOM, PAUSED, RUN
from nx_copine._subgraphs.canonical import is_least
from nx_copine._subgraphs.found import has_room, next_graphs, report
from nx_copine._subgraphs.gspan.expand import expand
from nx_copine._subgraphs.gspan.extensions import NO, NO_ROOM, has_extension
from nx_copine._subgraphs.gspan.perfect import useful_legs
from nx_copine._subgraphs.gspan.rows import deal_seeds, gather_roots, gather_rows
from nx_copine._subgraphs.gspan.state import CANDIDATES, ENOUGH, REACHES, State
from nx_copine._subgraphs.gspan.steering import is_dead_end, stands_alone
from nx_copine._subgraphs.question import ALL, CLOSED
from nx_copine._subgraphs.sketch import begin_sketch, pop_edge, push_edge


@kernel
def step(arrays: State, budget: int) -> int:
    """Visit patterns for about `budget` units of work. A visit is done whole, or not at all."""
    state = spans(arrays)
    scalars, sketch = state.scalars[0], state.sketch
    while True:
        depth, chosen, support = scalars.depth + 1, 0, len(state.database.node_offsets) - 1
        if depth:
            chosen = _next_leg(state, depth)
            if chosen == NONE and depth <= scalars.path:
                return DONE  # the path's levels stay, since the next task may share them
            if chosen == NONE:
                pop_edge(sketch)
                scalars.depth -= 1
                continue
            support = state.legs[chosen].support
        if budget <= 0:
            return PAUSED
        if not has_room(state.found, depth, support):
            return FULL

        if depth:
            push_edge(sketch, state.database.kinds, state.legs[chosen].edge)
        else:
            begin_sketch(sketch, state.task[0])
        scalars.short_of, is_result = _visit(state, depth, chosen)
        signal = peek(state.walk.signal, 0)
        if signal == HALT or scalars.short_of != ENOUGH:
            if depth:
                pop_edge(sketch)
            return PAUSED if signal == HALT else NEEDS_ROOM

        if is_result:
            report(state.found, sketch.code, depth, _list_graphs(state, depth))
        if depth:
            state.legs[chosen].wanted = False
        scalars.depth = depth
        scalars.visited += depth >= scalars.path
        rows = state.levels[depth + 1].rows - state.levels[depth].rows
        budget = budget - 2 * rows - 64 if signal == RUN else 0


@helper
def _next_leg(state: State, depth: int) -> int:
    """The first leg still to visit on the level above `depth`."""
    above = state.levels[depth]
    while above.next < above.legs and not state.legs[above.next].wanted:
        above.next += 1
    return above.next if above.next < above.legs else NONE


@helper
def _list_graphs(state: State, depth: int) -> int:
    """Write the pattern's graphs where its report will have them. Returns its support."""
    graphs, support, last = next_graphs(state.found), 0, NONE
    stop = state.levels[depth + 1].rows
    for row in range(state.levels[depth].rows, stop):
        prefetch(state.database.nodes, state.rows[min(row + 32, stop - 1)].node)
        graph = graphs[support] = state.database.nodes[state.rows[row].node].graph
        support, last = support + (graph != last), graph
    return support


@helper
def _visit(state: State, depth: int, chosen: int) -> tuple[int, bool]:
    """Make the level of the sketch. Returns what is in short supply, and whether it is a result."""
    scalars, question = state.scalars[0], state.question
    if depth:
        short_of = gather_rows(state, depth, state.legs[chosen])
    else:
        short_of = gather_roots(state, state.task[0])
    if short_of == ENOUGH:
        short_of = expand(state, depth, chosen)
    if short_of != ENOUGH or peek(state.walk.signal, 0) == HALT:
        return short_of, False

    is_own = depth >= scalars.path
    if is_own and is_dead_end(state, depth):
        return ENOUGH, False
    is_result = depth >= question.min_edges and (is_own or scalars.reports_path != 0)
    kind = max(question.kind, question.guide.kind)
    useful = state.levels[depth + 1].legs - state.levels[depth].legs
    if kind != ALL and depth < question.max_edges:
        support = state.legs[chosen].support if depth else _list_graphs(state, depth)
        # Where max_edges cuts the search, the patterns at the cut are all closed.
        if is_own and question.max_edges > state.database.most_edges:
            useful = useful_legs(state, depth, support)
            if useful == NONE:
                return ENOUGH, False
        needed = support if kind == CLOSED else question.min_support
        is_result = is_result and not _has_leg(state, depth, needed)
        if is_result:
            answer = has_extension(state, depth, support - needed)
            if answer == NO_ROOM:
                return CANDIDATES, False
            is_result = answer == NO
    return _choose_children(state, depth, chosen, useful), is_result


@helper
def _has_leg(state: State, depth: int, support: int) -> bool:
    for leg in range(state.levels[depth].legs, state.levels[depth + 1].legs):
        record = state.legs[leg]
        if record.support >= support and stands_alone(state, kind_of(record.edge)):
            return True
    return False


@helper
def _choose_children(state: State, depth: int, chosen: int, useful: int) -> int:
    """Want those of the first legs whose codes are least. Done now, no task gets a duplicate."""
    level, sketch = state.levels[depth + 1], state.sketch
    first, most = state.levels[depth].legs, sketch.size[0].vertices + 1
    if level.reaches + useful * most >= len(state.reaches):
        return REACHES
    if not depth:
        state.reaches[0], level.reaches = ~0, 1
    known = tail(state.reaches, state.legs[chosen].reach if depth else 0)
    for at in range(first, first + useful):
        leg = state.legs[at]
        push_edge(sketch, state.database.kinds, leg.edge)
        leg.wanted = is_least(sketch, state.walk, known, tail(state.reaches, level.reaches))
        pop_edge(sketch)
        leg.reach = level.reaches
        level.reaches += leg.wanted * most
    short_of = deal_seeds(state, depth)
    if depth < state.scalars[0].path:
        want_only(state, depth)
    return short_of


@helper
def want_only(state: State, depth: int) -> None:
    """On a level of the task's path, want just the path's next edge, or the task's branches."""
    scalars, level = state.scalars[0], state.levels[depth + 1]
    at = depth + 1
    stop = at + (1 if at < scalars.path else scalars.branches)
    level.next = state.levels[depth].legs
    for leg in range(level.next, level.legs):
        state.legs[leg].wanted = at < stop and state.legs[leg].edge == state.task[at]
        at += state.legs[leg].wanted


@kernel
def return_to(arrays: State, depth: int) -> None:
    """Begin a task whose path shares the levels up to `depth` with the one before."""
    state = spans(arrays)
    while state.scalars[0].depth > max(depth, 0):
        pop_edge(state.sketch)
        state.scalars[0].depth -= 1
    state.scalars[0].depth = depth
    if depth != NONE:
        want_only(state, depth)
