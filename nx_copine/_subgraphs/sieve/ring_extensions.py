"""Tells which patterns with whole rings are closed, or maximal, among such patterns.

A larger one can always be reached by *extensions* that each add a chain edge or complete one ring.
An extension is spelt as a walk from a vertex of the pattern, and the walks that the embeddings have
are counted in a tree, with one letter for each edge.
"""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import Records, spans
from nx_copine._model.chemistry import LARGEST_RING
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array, Ragged
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import DONE, NEEDS_ROOM, PACE, PAUSED
from nx_copine._subgraphs.matcher.find import Sliced
from nx_copine._subgraphs.matcher.hosts import Hosts, arc_kind, arc_target
from nx_copine._subgraphs.matcher.tree import CLOSURE, ROOT, TOP, TWIN, build_tree
from nx_copine._subgraphs.matcher.walk import Matching, new_matching, next_match
from nx_copine._subgraphs.question import CLOSED, Question

# Where an edge leads, unless to a vertex of the pattern.
_NEW, _START = NONE, -2

# `count` is in how many graphs the walk that ends here is an extension, and `group` the last.
_LETTER = np.dtype([(name, "i4") for name in ("kind", "to", "child", "sibling", "count", "group")])

# One node of the walk in hand. `added` counts its edges so far that the pattern lacks.
_STAGE = np.dtype([(name, "i8") for name in ("node", "arc", "letter", "added")])

# Twins are matched in one order only, so each is spelt as the first of them, its `stand_in`.
_VERTEX = np.dtype([(name, "i4") for name in ("stand_in", "first", "stop", "anchor")])

# `group` counts the graphs of the pattern `row` from 1, and is 0 before the pattern is begun.
_PLACE = np.dtype(
    [(name, "i8") for name in ("row", "group", "step", "letters", "best", "spare", "room", "due")]
)

_EMBEDDING_COST = 64  # in the scheduler's units of work


class _Survey(NamedTuple):
    matching: Matching
    graphs: Ragged
    is_ring: Array  # by kind
    spares: Array  # by pattern: how many of its graphs may lack an extension that counts
    rooms: Array  # by pattern: how many edges an extension may add
    place: Records  # one record
    vertices: Records
    closures: Array  # the anchors of the backward edges, in a range for each vertex
    stages: Records
    letters: Records
    answers: Array


def has_no_extension(
    hosts: Hosts,
    codes: Ragged,
    graphs: Ragged,
    is_ring: Array,
    question: Question,
    memory: MemoryBudget,
) -> Sliced[Array]:
    """For each pattern, whether it is of the question's kind. `graphs` are those that it is in."""
    supports, size = graphs.lengths, int(codes.lengths.max(initial=1))
    survey = _Survey(
        new_matching(hosts, build_tree(codes, shared=False)),
        graphs,
        is_ring,
        supports - (supports if question.kind == CLOSED else question.min_support),
        question.max_edges - (codes.lengths - 1),
        np.zeros(1, _PLACE),
        np.empty(size, _VERTEX),
        np.empty(size, np.int32),
        np.empty(LARGEST_RING, _STAGE),
        np.empty(size + PACE.room // 64, _LETTER),
        np.empty(codes.row_count, np.bool_),
    )
    at_first = survey.letters.nbytes
    while (status := _survey_all(survey, PACE.budget)) != DONE:
        if status == NEEDS_ROOM:
            survey = survey._replace(letters=memory.grown(survey.letters, 2 * len(survey.letters)))
        yield
    memory.release(survey.letters.nbytes - at_first)
    return survey.answers


@kernel
def _survey_all(arrays: _Survey, budget: int) -> int:
    survey = spans(arrays)
    matching, place = survey.matching, survey.place[0]
    while place.row < len(survey.answers):
        if budget <= 0:
            return PAUSED
        if not place.group:
            _begin_pattern(survey, place)
        first, stop = survey.graphs.offsets[place.row], survey.graphs.offsets[place.row + 1]
        graph = survey.graphs.values[first + place.group - 1]
        if place.due:  # counting an embedding twice changes nothing, so this can be tried again
            if not _count_extensions(survey, place, graph):
                return NEEDS_ROOM
            budget -= _EMBEDDING_COST
        place.step, budget = next_match(matching, graph, place.step), budget - 8
        place.due = matching.steps[place.step].pattern != NONE
        if place.step == TOP:
            is_common = place.best >= stop - first - place.spare
            if is_common or place.group - place.best > place.spare:
                survey.answers[place.row] = not is_common
                place.row, place.group = place.row + 1, 0
            else:
                place.group += 1
    return DONE


@helper
def _begin_pattern(survey: _Survey, place: Any) -> None:
    """Let the walk see this pattern's branch alone. Letter v is where walks from vertex v begin."""
    steps, closures = survey.matching.steps, 0
    steps[TOP].first, steps[TOP].stop = place.row + 1, place.row + 2
    step = steps[TOP]
    while step.first < step.stop:
        step = steps[step.first]
        vertex = survey.vertices[step.vertex]
        if step.adds == CLOSURE:
            survey.closures[closures] = step.anchor
            closures += 1
        else:
            is_twin = step.adds == TWIN
            vertex.stand_in = survey.vertices[step.vertex - 1].stand_in if is_twin else step.vertex
            vertex.anchor, vertex.first = NONE if step.adds == ROOT else step.anchor, closures
            survey.letters[step.vertex].child = NONE
        vertex.stop = closures
    place.group, place.best, place.letters = 1, 0, step.vertex + 1
    place.spare, place.room = survey.spares[place.row], survey.rooms[place.row]


@helper
def _count_extensions(survey: _Survey, place: Any, graph: int) -> bool:
    """Count the extensions of the embedding in hand. False if the letters do not fit."""
    matching, stages = survey.matching, survey.stages
    (node_offsets, nodes, arcs), vertices = matching.hosts, matching.vertices
    base = node_offsets[graph]
    for vertex in range(matching.steps[place.step].vertex + 1):
        start, depth = matching.images[vertex], 0
        _set_stage(stages[0], start, nodes[start].first, survey.vertices[vertex].stand_in, 0)
        while depth >= 0:
            stage = stages[depth]
            if stage.arc == nodes[stage.node].stop:
                depth -= 1
                continue
            kind, node = arc_kind(arcs[stage.arc]), arc_target(arcs[stage.arc])
            stage.arc += 1
            there = vertices[node - base]
            added = stage.added + (not _are_joined(survey, vertices[stage.node - base], there))
            if not added or added > place.room or (depth and not survey.is_ring[kind]):
                continue
            closes = node == start and depth > 1
            ends = closes or not survey.is_ring[kind]
            if not ends and (depth + 1 == LARGEST_RING or _has_passed(stages, depth, node)):
                continue
            to = _START if closes else _NEW if there == NONE else survey.vertices[there].stand_in
            if place.letters == len(survey.letters):
                return False
            letter = _next_letter(survey.letters, place, stage.letter, kind, to)
            if letter != NONE and ends:
                record = survey.letters[letter]
                record.count += record.group != place.group
                record.group, place.best = place.group, max(place.best, record.count)
            elif letter != NONE:
                depth += 1
                _set_stage(stages[depth], node, nodes[node].first, letter, added)
    return True


@helper
def _set_stage(stage: Any, node: int, arc: int, letter: int, added: int) -> None:
    stage.node, stage.arc, stage.letter, stage.added = node, arc, letter, added


@helper
def _are_joined(survey: _Survey, one: int, other: int) -> bool:
    """Whether the pattern has an edge between two vertices. Either may be NONE."""
    older = min(one, other)
    if older == NONE:
        return False
    newer = survey.vertices[max(one, other)]
    is_joined = newer.anchor == older
    for at in range(newer.first, newer.stop):
        is_joined |= survey.closures[at] == older
    return is_joined


@helper
def _has_passed(stages: Records, depth: int, node: int) -> bool:
    while depth >= 0 and stages[depth].node != node:
        depth -= 1
    return depth >= 0


@helper
def _next_letter(letters: Records, place: Any, parent: int, kind: int, to: int) -> int:
    """A child of `parent`. It is NONE if it is new, and too few graphs are left for it to count."""
    at = letters[parent].child
    while at != NONE and (letters[at].kind != kind or letters[at].to != to):
        at = letters[at].sibling
    if at == NONE and place.group <= place.spare + 1:
        at, new = place.letters, letters[place.letters]
        new.kind, new.to, new.child, new.count, new.group = kind, to, NONE, 0, 0
        new.sibling, letters[parent].child = letters[parent].child, at
        place.letters += 1
    return at
