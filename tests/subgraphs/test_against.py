import pickle
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import nx_copine as copine
from nx_copine._analysis.contrast import Contrast
from tests.support.collections import by_definition, form, labelled, random_collection
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

METHODS = ["gspan", copine.GSpan(embeddings=False), "mofa", "cmfsm"]


def two_sides(seed, directed=False):
    graphs = [g for more in (0, 1) for g in random_collection(seed + more, directed, graphs=6)]
    random.Random(seed).shuffle(graphs)
    return graphs[::2], graphs[1::2]


@pytest.fixture(scope="module")
def sides():
    marked = [labelled("A-B-C-D-E"), labelled("A-B-C-F"), labelled("G-A-B")]
    others = [labelled("A-B-G")] * 9 + [labelled("C-D-E"), labelled("C-F"), labelled("C-F")]
    return [marked[0]] * 7 + [marked[1]] * 4 + [marked[2]] * 3, others


@settings(max_examples=120)
@given(
    st.integers(0, 2**32),
    st.booleans(),
    st.sampled_from(["all", "closed", "maximal"]),
    st.sampled_from([None, 0, 1]),
    st.integers(1, 3),
    st.sampled_from(METHODS),
)
def test_it_equals_a_filter_over_the_definition(seed, directed, kind, most, n_jobs, method):
    graphs, others = two_sides(seed, directed)
    support, there = min(seed % 2 + 1, len(graphs)), by_definition(others, 1, min_edges=0)
    full = by_definition(graphs, support, kind, min_edges=0)
    counts = {pattern: len(there.get(pattern, ())) for pattern in full}
    expected = {p: (full[p], counts[p]) for p in full if most is None or counts[p] <= most}
    options = {"kind": kind, "min_edges": 0, "against": others, "max_against_support": most}
    with tiny_steps():
        found = copine.frequent_subgraphs(graphs, support, n_jobs=n_jobs, method=method, **options)
    streamed = list(copine.iter_frequent_subgraphs(graphs, support, **options))
    for patterns in found, streamed:
        assert len(patterns) == len(expected)
        assert {form(p.graph): (p.graph_ids, p.against_support) for p in patterns} == expected
    assert found.stats.tests == len(full)


@given(st.integers(1, 60), st.integers(1, 3000), st.data())
def test_fishers_test_and_the_odds_ratio_equal_scipys(ours, theirs, data):
    a, b = data.draw(st.integers(1, ours)), data.draw(st.integers(0, theirs))
    contrast, pair = Contrast(ours, theirs, ""), (np.array([a]), np.array([b]))
    odds, p = stats.fisher_exact([[a, ours - a], [b, theirs - b]])
    assert contrast.p_values(*pair)[0] == pytest.approx(p, rel=1e-8, abs=1e-290)
    assert contrast.odds_ratios(*pair)[0] == pytest.approx(odds, nan_ok=True)


def test_q_counts_the_patterns_that_the_bound_dropped(sides):
    graphs, others = sides
    full = copine.frequent_subgraphs(graphs, 3, against=others)
    assert full.q_values == pytest.approx(stats.false_discovery_control(full.p_values))
    rare = copine.frequent_subgraphs(graphs, 3, against=others, max_against_support=1)
    kept = full.against_supports <= 1
    assert 0 < len(rare) < len(full) == rare.stats.tests
    expected = stats.false_discovery_control(np.where(kept, full.p_values, 1))[kept]
    assert expected.min() < 1
    assert rare.q_values == pytest.approx(expected)


def test_a_selection_keeps_its_q(sides, tmp_path):
    patterns = copine.frequent_subgraphs(sides[0], 4, against=sides[1])
    some, table = patterns[::3], patterns.to_pandas()[::3].reset_index(drop=True)
    assert list(table)[:5] == ["support", "against_support", "odds_ratio", "p_value", "q_value"]
    some.save(tmp_path)
    for copy in some, pickle.loads(pickle.dumps(some)), copine.load(tmp_path):
        assert copy.to_pandas().equals(table)


@pytest.mark.parametrize("most", [None, 1])
def test_an_output_folder_resumes_to_the_same_table(sides, tmp_path, most):
    options = {"against": sides[1], "max_against_support": most}
    table = copine.frequent_subgraphs(sides[0], 4, **options).to_pandas()
    with tiny_steps(), pytest.warns(copine.LimitWarning):
        part = copine.frequent_subgraphs(sides[0], 4, output=tmp_path, max_results=3, **options)
    assert np.isnan(part.q_values).all()
    assert np.isnan(copine.load(tmp_path).q_values).all()
    for _ in range(2):
        whole = copine.frequent_subgraphs(sides[0], 4, output=tmp_path, **options)
        assert whole.to_pandas().equals(table)
    assert copine.load(tmp_path).to_pandas().equals(table)
    with pytest.raises(ValueError, match="other input"):
        copine.frequent_subgraphs(sides[0], 4, output=tmp_path, against=sides[1][::-1])
    with pytest.raises(ValueError, match="other settings"):
        copine.frequent_subgraphs(
            sides[0], 3, output=tmp_path, against=sides[1], max_against_support=2
        )


def test_max_results_counts_only_what_passes(sides):
    options = {"against": sides[1], "max_against_support": 1}
    count = len(copine.frequent_subgraphs(sides[0], 4, **options))
    assert copine.frequent_subgraphs(sides[0], 4, max_results=count, **options).complete
    with pytest.warns(copine.LimitWarning):
        cut = copine.frequent_subgraphs(sides[0], 4, max_results=count - 1, **options)
    assert (len(cut), cut.against_supports.max(), cut.stats.tests) == (count - 1, 1, None)


@pytest.mark.parametrize(("share", "count"), [(0.29, 1), (0.289, 0), (0.0, 0), (1.0, 1)])
def test_a_share_is_rounded_down_exactly(share, count):
    graphs, others = [labelled("A-B")], [labelled("A-B")] * 29 + [labelled("A-C")] * 71
    patterns = copine.frequent_subgraphs(graphs, 1, against=others, max_against_support=share)
    assert len(patterns) == count


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_against_support": 1}, ValueError, "needs against"),
        ({"against": []}, ValueError, "nothing to compare"),
        ({"against": labelled("A-B")}, TypeError, "against must be a collection"),
        ({"against": [labelled("A>B", True)]}, ValueError, "against are directed"),
        ({"against": [nx.path_graph(2)]}, ValueError, "nodes of against have no labels"),
        ({"against": [labelled("A-B")], "max_against_support": 1.5}, ValueError, "max_against"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        copine.iter_frequent_subgraphs([labelled("A-B")], 1, **options)


def test_without_against_there_are_no_statistics():
    patterns = copine.frequent_subgraphs([labelled("A-B")], 1)
    assert patterns[0].against_support is None
    with pytest.raises(AttributeError, match="against="):
        _ = patterns.p_values


def test_labels_written_in_two_ways_get_a_warning():
    numbered = labelled("C-C")
    nx.set_node_attributes(numbered, 6, "label")
    with pytest.warns(copine.CopineWarning, match=r"No node label of against.*has 6.*have 'C'"):
        patterns = copine.frequent_subgraphs([labelled("C-C")], 1, against=[numbered])
    assert patterns.against_supports.tolist() == [0]
