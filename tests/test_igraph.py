import igraph as ig
import pytest

import nx_copine as copine
from nx_copine.igraph import ccig, frequent_subgraphs

ITEMS = [{"x"}, {"x", "y"}, {"y"}]


def path():
    return ig.Graph([(0, 1), (1, 2)], vertex_attrs={"items": ITEMS, "colour": list("rgr")})


@pytest.mark.parametrize("items", ["items", ITEMS, dict(enumerate(ITEMS))])
def test_items_may_be_a_name_a_list_or_a_mapping(items):
    assert ccig(path(), items).nodesets == copine.ccig(path()).nodesets
    assert ccig(path(), items, min=2).sizes.tolist() == [2, 2]


def test_a_list_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="each of the 3 vertices, not 2"):
        ccig(path(), ITEMS[:2])


def test_an_argument_under_both_its_names_is_refused():
    with pytest.raises(TypeError, match="min or min_size"):
        ccig(path(), min=2, min_size=2)
    with pytest.raises(TypeError, match="vertex_label or node_label"):
        frequent_subgraphs([path()], 1, vertex_label="colour", node_label=None)


def test_patterns_come_back_as_igraph_objects():
    graph = path()
    whole = frequent_subgraphs([graph], 1, vertex_label="colour")[0]
    [edges] = whole.occurrences()
    assert (edges.graph, sorted(edges.indices)) == (graph, [0, 1])
    assert whole.to_igraph().vs.attributes() == ["colour"]
    assert sorted(whole.to_igraph().vs["colour"]) == ["g", "r", "r"]
    single = frequent_subgraphs([graph], 1, vertex_label="colour", min_edges=0, max_edges=0)
    assert sorted(vs.indices for p in single for vs in p.occurrences()) == [[0], [1], [2]]
