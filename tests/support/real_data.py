"""Other people's data, which lies beside the checkout and is no part of it."""

import gzip
import json
import os
from functools import cache
from pathlib import Path

import networkx as nx

SHARED = Path(os.environ.get("NX_COPINE_SHARED", Path(__file__).parents[3] / "shared"))
DATA = SHARED / "data"


def needs_data():
    """A pytest mark that skips where the data is absent."""
    import pytest

    return pytest.mark.skipif(not DATA.is_dir(), reason="the real data is not at ../shared/data")


def answers(kind):
    """The published rows for "ccig" or "frequent_subgraphs"; none without the data."""
    return json.loads((DATA / "answers.json").read_text())[kind] if DATA.is_dir() else []


def _pairs(path):
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]


@cache
def network(name):
    """A network with "items", read without the package's own readers. Do not change it."""
    graph = nx.Graph(_pairs(DATA / "networks" / f"{name}.edges.tsv"))
    for node, item in _pairs(DATA / "networks" / f"{name}.items.tsv"):
        graph.add_node(node)
        graph.nodes[node].setdefault("items", set()).add(item)
    return graph


@cache
def molecules(name):
    """A clean gSpan file as graphs with integer "label"s. Do not change them."""
    graphs = []
    with (gzip.open if name.endswith(".gz") else open)(DATA / "molecules" / name, "rt") as lines:
        for kind, *fields in filter(None, map(str.split, lines)):
            if kind == "t":
                graphs.append(nx.Graph())
            elif kind == "v":
                graphs[-1].add_node(int(fields[0]), label=int(fields[1]))
            else:
                graphs[-1].add_edge(int(fields[0]), int(fields[1]), label=int(fields[2]))
    return [graph for graph in graphs if graph]
