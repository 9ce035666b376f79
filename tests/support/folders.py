"""What the tests of stored results share."""

import os
import random
import shutil
from contextlib import contextmanager
from unittest import mock

import networkx as nx

from tests.support.pace import tiny_steps


def labelled_graphs(seed, count=6, nodes=6, edges=8, directed=False):
    """Graphs whose ids and labels are of mixed types."""
    rng, graphs = random.Random(seed), {}
    for number in range(count):
        graph = nx.gnm_random_graph(nodes, edges, rng, directed)
        for data in dict(graph.nodes(data=True)).values():
            data["label"] = rng.choice([1, "N", ("C", 2)][: 2 + number % 2])
        for *_, data in graph.edges(data=True):
            data["label"] = rng.choice([0.5, 0.5, "="])
        graphs[[f"g{number}", number, ("g", number)][number % 3]] = graph
    return graphs


def snapshot(folder):
    """Every file's content, and every folder's name."""
    paths = sorted(folder.rglob("*"))
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in paths}


@contextmanager
def tiny_parts(part_bytes=2000):
    """A checkpoint every few results, row groups of a row or two, and nothing read ahead."""
    with (
        tiny_steps(force_splits=False),
        mock.patch("nx_copine._cluster.basket._MOST_BYTES", part_bytes),
        mock.patch("nx_copine._storage.folder._REST_FACTOR", 0),
        mock.patch("nx_copine._storage.saving._PART_BYTES", part_bytes),
        mock.patch("nx_copine._storage.parts._GROUP_BYTES", 100),
        mock.patch("nx_copine._storage.parts._SHARE_BYTES", part_bytes // 4),
        mock.patch.multiple("nx_copine._storage.stored", SMALL_BYTES=0, _WINDOW_BYTES=1000),
    ):
        yield


def rows(results):
    """All that a result says, in its order."""
    if hasattr(results, "nodesets"):
        return list(zip(results.nodesets, results.itemsets, strict=True))
    return [(pattern.key, pattern.support, list(pattern.graph_ids)) for pattern in results]


def _moments(monkeypatch, action):
    """Call `action` before each change to the file system, but not within itself."""
    busy = []

    def watch(real):
        def watched(*arguments, **options):
            if not busy:
                busy.append(True)
                try:
                    action()
                finally:
                    busy.clear()
            return real(*arguments, **options)

        return watched

    for name in ("fsync", "rename", "replace", "mkdir", "unlink", "rmdir"):
        monkeypatch.setattr(os, name, watch(getattr(os, name)))


def remains_at_each_moment(monkeypatch, home, write):
    """What a kill would have left of the folder, at each moment of `write(folder)`."""
    folder, copies = home / "out", []

    def copy():
        if folder.exists():
            copies.append(shutil.copytree(folder, home / str(len(copies))))

    with monkeypatch.context() as patch, tiny_parts(1000):
        _moments(patch, copy)
        write(folder)
    assert len(copies) > 15
    return copies
