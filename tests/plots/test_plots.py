import io
import sys
from itertools import combinations

import matplotlib
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import nx_copine as copine
from nx_copine._plots.neighbourhood import RING_RADIUS, arrange
from tests.support.networks import networks, random_network, to_igraph


@pytest.fixture(autouse=True)
def _no_windows():
    matplotlib.use("agg")
    yield
    plt.close("all")


def group_of(size):
    """One group of `size` nodes with hubs, in a network that is twice as large."""
    graph = nx.barabasi_albert_graph(2 * size + 2, 2, seed=0)
    return copine.ccig(graph, {node: {"x"} for node in range(size)})


def texts(artists):
    return [artist.get_text() for artist in artists]


def assert_legible(ax, labels):
    """No label overlaps another, and nothing is cut off."""
    ax.figure.canvas.draw()
    boxes = [label.get_window_extent().padded(-1) for label in labels]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    drawn, page = ax.get_tightbbox(), ax.figure.bbox.padded(2)
    assert page.contains(*drawn.min)
    assert page.contains(*drawn.max)


@settings(max_examples=30)
@given(networks(12).filter(len), st.integers(1, 12))
def test_a_scene_is_a_true_part_of_the_network(graph, max_nodes):
    group = nx.node_connected_component(graph.subgraph(range(len(graph) * 2 // 3 + 1)), 0)
    scene = arrange(copine.prepare(graph).arrays, np.array(sorted(group)), max_nodes)
    members, neighbours = map(set, np.split(scene.nodes, [scene.member_count]))
    assert members <= group
    assert len(members) == min(len(group), max_nodes)
    assert nx.is_connected(graph.subgraph(members))
    assert neighbours == nx.node_boundary(graph, members) - group
    assert scene.neighbour_total == len(nx.node_boundary(graph, group))
    inner, outer = (map(tuple, scene.nodes[e]) for e in (scene.inner_edges, scene.outer_edges))
    assert nx.utils.edges_equal(inner, graph.subgraph(members).edges)
    assert nx.utils.edges_equal(outer, nx.edge_boundary(graph, members, neighbours))
    assert np.hypot(*scene.places.T).max() <= RING_RADIUS + 1e-9
    assert pdist(scene.places).min(initial=1) > 0.1


@pytest.mark.parametrize("size", [1, 2, 5, 60, 500])
def test_a_group_is_legible(size):
    ax = group_of(size).plot_group()
    assert ax.get_title() == "x"
    assert ax.get_xlabel().startswith(f"{size} node")
    assert len(ax.texts) == size if size <= 5 else len(ax.texts) >= 10
    assert (f"{len(ax.texts)} names shown" in ax.get_xlabel()) == (len(ax.texts) < size)
    assert_legible(ax, ax.texts)


def test_a_picture_is_the_same_each_time():
    first, second = (group_of(20).plot_group() for _ in range(2))
    assert [text.xy[0] for text in first.texts] == [text.xy[0] for text in second.texts]


def test_what_is_left_out_is_said():
    items = [f"a long name of a tissue {number}" for number in range(30)]
    ax = copine.ccig(nx.path_graph(9), dict.fromkeys(range(9), items)).plot_group(max_nodes=4)
    assert ax.get_xlabel() == "The best-connected 4 of 9 nodes, with no neighbours"
    assert ax.get_title().endswith(f"and {30 - ax.get_title().count('tissue')} more items")
    assert_legible(ax, ax.texts)


@pytest.mark.parametrize(("convert", "label"), [(nx.Graph, None), (to_igraph, "_nx_name")])
def test_both_pictures_draw_on_the_callers_axes(paper, convert, label):
    groups = copine.ccig(convert(paper), theta=2).maximal()
    left, right = Figure().subplots(1, 2)
    assert groups.plot_overview(ax=left) is left
    assert groups.plot_group(-2, ax=right, label=label) is right
    assert (right.get_title(), sorted(texts(right.texts))) == ("i1, i2", ["v1", "v3", "v4"])
    assert not plt.get_fignums()


def test_the_overview_shows_each_groups_items_and_size(paper):
    groups = copine.ccig(paper, theta=2)
    ax = groups.plot_overview()
    names, dots = texts(ax.get_xticklabels()), ax.collections[1].get_offsets().astype(int)
    assert [{names[x] for x, y in dots if y == row} for row in range(9)] == list(groups.itemsets)
    assert texts(ax.texts)[:9] == list(map(str, groups.sizes))
    assert ax.get_title() == "9 groups and their 5 items"


def test_a_large_overview_is_capped_and_legible():
    groups = copine.ccig(random_network(0, 30, 60, 300, 0.1), theta=4)
    ax = groups.plot_overview()
    assert ax.get_title().startswith(f"The first 20 of {len(groups)} groups and the commonest 40 ")
    assert_legible(ax, [*ax.get_xticklabels(), *ax.get_yticklabels(), *ax.texts])


@pytest.mark.parametrize("method", ["plot_group", "plot_overview"])
def test_text_is_not_read_as_a_formula_or_markup(method):
    odd = r"$\nope$ <b>"
    groups = copine.ccig(nx.empty_graph([odd]), {odd: {odd, "two\nlines", ("a", 1)}})
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        getattr(groups, method)().figure.savefig(svg := io.StringIO(), format="svg")
    assert r"$\nope$ &lt;b&gt;" in svg.getvalue()


def test_bad_input_is_explained_and_leaves_no_figure(paper):
    groups = copine.ccig(paper, theta=2)
    with pytest.raises(IndexError, match="No position 9 among 9 groups"):
        groups.plot_group(9)
    with pytest.raises(TypeError, match="use plot_overview"):
        groups.plot_group([0, 1])
    with pytest.raises(TypeError, match="ax must be one matplotlib Axes"):
        groups.plot_group(ax=Figure())
    with pytest.raises(ValueError, match="No node has the attribute 'symbol'"):
        groups.plot_group(label="symbol")
    with pytest.raises(ValueError, match="no groups to draw"):
        groups[:0].plot_overview()
    with pytest.raises(ValueError, match="max_items must be a positive integer"):
        groups.plot_overview(max_items=0)
    assert not plt.get_fignums()


@pytest.mark.parametrize("method", ["plot_group", "plot_overview"])
def test_without_matplotlib_the_extra_is_named(paper, monkeypatch, method):
    for module in ("matplotlib", "matplotlib.pyplot"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ModuleNotFoundError, match=r"nx-copine\[plot\]"):
        getattr(copine.ccig(paper), method)()
