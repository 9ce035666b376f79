import networkx as nx
import pytest

from nx_copine import datasets


def test_the_davis_women_are_joined_by_four_shared_events():
    graph = datasets.davis_women()
    events = dict(graph.nodes(data="items"))
    assert (len(graph), sum(map(len, events.values()))) == (18, 89)
    for a, b in nx.complete_graph(graph).edges:
        assert graph.has_edge(a, b) == (len(events[a] & events[b]) >= 4)


def test_a_seed_fixes_the_network():
    first, again, other = (datasets.random_network(90, 300, 9, seed=seed) for seed in (1, 1, 2))
    assert nx.utils.graphs_equal(first, again)
    assert not nx.utils.graphs_equal(first, other)
    assert len(first) == 90
    assert 200 < first.number_of_edges() <= 300


@pytest.mark.parametrize("name", ["nodes", "edges", "items"])
def test_a_bad_size_is_named(name):
    with pytest.raises(ValueError, match=f"{name} must be"):
        datasets.random_network(**{name: -1})
