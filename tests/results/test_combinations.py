"""However results were come by, all that can be done with them gives the same."""

import copy
import pickle
import warnings
from contextlib import nullcontext
from functools import partial
from itertools import count

import networkx as nx
import numpy as np
import pytest

import nx_copine as copine
from nx_copine.chem import frequent_fragments
from tests.support.folders import labelled_graphs, rows, tiny_parts
from tests.support.networks import random_network, to_igraph

NETWORK = random_network(4, 12, 24, 5, 0.7)
GRAPHS, OTHERS = labelled_graphs(1, 5, 5, 6), labelled_graphs(2, 4, 5, 6)
ARROWS = labelled_graphs(3, 5, 5, 7, directed=True)
MOLECULES = ["Oc1ccccc1C", "COc1ccccc1", "NC1CCC1O", "OC1CCC1", "CCO"]

GROUPS = {
    "groups": (NETWORK, {}),
    "top": (NETWORK, {"top": 7, "min_size": 2}),
    "igraph": (to_igraph(NETWORK), {"theta": 2}),
    "no groups": (NETWORK, {"theta": 99}),
    "null graph": (nx.Graph(), {}),
}
PATTERNS = {
    "closed": (GRAPHS, {"kind": "closed", "min_edges": 0}),
    "directed": (ARROWS, {"kind": "maximal", "max_edges": 3}),
    "against": (GRAPHS, {"against": OTHERS}),
    "rare in against": (GRAPHS, {"against": OTHERS, "max_against_support": 1}),
    "no patterns": (GRAPHS, {"against": OTHERS, "min_edges": 50}),
    "no edges": ([nx.empty_graph(2)] * 2, {}),
}
FRAGMENTS = {
    "rings": (MOLECULES, {"rings": True, "kind": "closed"}),
    "core": (MOLECULES, {"core": "CO", "against": ["CCOC", "CN"], "max_against_support": 0}),
}
KINDS = (
    (GROUPS, copine.ccig, ("auto", "copine")),
    (PATTERNS, partial(copine.frequent_subgraphs, min_support=2), ("auto", "mofa", "cmfsm")),
    (FRAGMENTS, partial(frequent_fragments, min_support=2), ("auto", "mofa", "cmfsm")),
)
every_search = pytest.mark.parametrize(
    ("graphs", "search", "method"),
    [
        pytest.param(graphs, partial(function, graphs, **question), method, id=f"{name}-{method}")
        for cases, function, methods in KINDS
        for name, (graphs, question) in cases.items()
        for method in methods
    ],
)


def observed(results, file):
    results.write(file)
    seen = [results.complete, results.stats.tests, rows(results), repr(results), file.read_text()]
    if isinstance(results, copine.Groups):
        p_values = copine.significance(results, permutations=3, seed=1, n_jobs=1)
        return [*seen, p_values.tolist(), rows(results.maximal()), rows(results.distinct())]
    return [*seen, results.to_pandas().to_csv(), results.to_sparse().toarray().tolist()]


@every_search
@pytest.mark.parametrize("is_lazy", [False, True])
def test_stored_copied_and_stored_again(tmp_path, graphs, search, method, is_lazy):
    see, folders = partial(observed, file=tmp_path / "out.tsv"), map(str, count())

    def saved(results):
        results.save(folder := tmp_path / next(folders))
        return copine.load(folder, graphs)

    plain, stored = search(), partial(search, method=method, output=tmp_path / "run")
    whole, some = see(plain), see(plain[::-3])
    with tiny_parts(8000) if is_lazy else nullcontext():
        for results in (stored(), stored(), copine.load(tmp_path / "run")):
            assert see(results) == whole
        assert see(pickle.loads(pickle.dumps(results))) == whole
        assert see(copy.deepcopy(results[::-3])) == some
        assert see(saved(saved(results)[::-3])) == some


@every_search
@pytest.mark.parametrize(
    "limit",
    [{"max_results": 2}, {"max_memory": 1}, {"max_memory": 9000}, {"timeout": 1e-9}],
    ids=str,
)
def test_a_limit_then_none(tmp_path, graphs, search, method, limit):
    expected, unlimited = rows(search()), partial(search, method=method, output=tmp_path)
    with tiny_parts(), warnings.catch_warnings(record=True, action="always") as caught:
        some = unlimited(**limit)
    assert some.complete != any(w.category is copine.LimitWarning for w in caught)
    assert not some.complete or rows(some) == expected
    assert len(some) <= limit.get("max_results", len(some))
    results = unlimited()
    assert (rows(results), results.stats.tests) == (expected, search().stats.tests)


@pytest.mark.parametrize(
    "twin", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_part_of_a_lazy_column_is_copied_as_it_reads(twin):
    groups, fragments = copine.ccig(NETWORK), frequent_fragments(MOLECULES, 2)
    for column in (groups.nodesets, groups.itemsets, fragments.smarts):
        assert list(twin(column[5:9])) == list(column)[5:9]


def test_node_counts_of_few_patterns_and_of_many():
    patterns = copine.frequent_subgraphs(GRAPHS, 1, min_edges=0)
    expected = np.array([len(pattern.graph) for pattern in patterns])
    for chosen in (slice(0), slice(None, None, -20), slice(None, None, 2)):
        assert patterns[chosen].node_counts.tolist() == expected[chosen].tolist()


@pytest.mark.parametrize("graph", [NETWORK, to_igraph(NETWORK)], ids=["networkx", "igraph"])
def test_an_element_is_found_in_its_sequence(graph):
    groups = copine.ccig(graph)
    assert (groups[3] in groups, groups[3] in groups[4:], "x" in groups) == (True, False, False)
    assert (groups.index(groups[3]), groups[[3, 1, 3]].count(groups[3])) == (3, 2)


@pytest.mark.parametrize("method", ["auto", "copine"])
@pytest.mark.parametrize("on_disk", [False, True])
def test_max_results_does_not_count_what_top_leaves_out(tmp_path, method, on_disk):
    run = {"method": method, "output": tmp_path if on_disk else None}
    groups = copine.ccig(NETWORK, top=3, max_results=3, **run)
    assert (groups.complete, rows(groups)) == (True, rows(copine.ccig(NETWORK)[:3]))
