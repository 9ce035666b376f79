"""Results from a folder."""

import os
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from nx_copine._adapters.collection import read_collection
from nx_copine._adapters.molecules import read_molecules
from nx_copine._analysis.contrast import Contrast, Family
from nx_copine._model.batch import no_groups
from nx_copine._results.base import Results
from nx_copine._results.catalogue import Catalogue
from nx_copine._results.fragments import Fragments, Reading
from nx_copine._results.groups import Groups
from nx_copine._results.patterns import Patterns
from nx_copine._results.stats import Stats
from nx_copine._storage.admission import as_folder
from nx_copine._storage.contents import Layout
from nx_copine._storage.groups import GroupLayout, stored_network
from nx_copine._storage.manifest import MANIFEST, Manifest, read_manifest
from nx_copine._storage.patterns import PatternLayout, reunited, stored_collection
from nx_copine._storage.stored import StoredBatch
from nx_copine._subgraphs.kinds import number_kinds
from nx_copine._support.errors import brief


def load(folder: str | os.PathLike[str], graphs: Any = None) -> Any:
    """Open the results that ``output=folder`` or ``result.save(folder)`` wrote.

    A large folder is read only as far as its results are used, so it must stay where it is.

    Parameters
    ----------
    folder : path
    graphs : optional
        The graph that :func:`ccig` was given, or the graphs or molecules that were mined.
        Only views, mappings and occurrences need them.

    Returns
    -------
    Groups or Patterns
        Its ``complete`` is False if the search has not finished.

    Raises
    ------
    FileNotFoundError
        If the folder holds no results.
    ValueError
        If it is damaged or in a newer format, or if `graphs` are not those that were searched.

    Examples
    --------
    >>> import tempfile
    >>> import networkx as nx
    >>> G = nx.path_graph(3)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = nx.copine.ccig(G, {0: {"x"}, 1: {"x"}, 2: {"y"}}, output=folder)
    ...     groups = nx.copine.load(folder, G)
    >>> list(groups[0].edges), groups.itemsets[0]
    ([(0, 1)], frozenset({'x'}))
    """
    path = as_folder(folder, "folder")
    if not (path / MANIFEST).is_file():
        reason = f"it has no {MANIFEST}" if path.exists() else "there is no such folder"
        raise FileNotFoundError(
            f"Cannot load {path}: {reason}. Name a folder that output= or save() wrote."
        )
    manifest = read_manifest(path)
    if manifest.kind not in _OPENERS:
        raise ValueError(
            f"{path} holds {brief(manifest.kind)} from nx-copine {manifest.written_by}, which "
            "this version does not know. Upgrade it with: pip install --upgrade nx-copine"
        )
    empty, layout = _OPENERS[manifest.kind](path, manifest, graphs)
    known = {field.name for field in fields(Stats)}
    empty.stats = Stats(**{name: manifest.stats[name] for name in known & manifest.stats.keys()})
    empty.complete = manifest.complete
    results = empty._backed_by(StoredBatch(path, manifest, layout), manifest.settings.get("top"))
    if isinstance(results, Patterns) and manifest.origin == "output":
        results._found_family()
    return results


def _groups(path: Path, manifest: Manifest, graph: Any) -> tuple[Results[Any], Layout]:
    network = stored_network(path, manifest, graph)
    theta, min_size = manifest.settings["theta"], manifest.settings["min_size"]
    return Groups(no_groups(), np.arange(0), True, Stats(), network, theta, min_size), GroupLayout()


def _patterns(path: Path, manifest: Manifest, graphs: Any) -> tuple[Results[Any], Layout]:
    collection = stored_collection(path, manifest)
    properties = manifest.input_properties
    reading = Reading.from_json(properties["molecules"]) if "molecules" in properties else None
    if graphs is not None:
        names = collection.node_labels.names, collection.edge_labels.names
        given = (
            read_molecules(graphs, reading.labelling, "graphs")
            if reading
            else read_collection(graphs, *names)
        )
        collection = reunited(collection, given, path)
    codebook = number_kinds(collection, min_support=1)[0]
    layout = PatternLayout(codebook, properties["against"])
    contrast = Contrast(**properties["contrast"]) if layout.has_against else None
    none = layout.empty(), np.arange(0), True, Stats(), Catalogue(collection, codebook, contrast)
    patterns = Fragments(*none, reading) if reading else Patterns(*none)
    if "family" in manifest.settings:
        patterns._family = Family.from_json(*manifest.settings["family"])
    return patterns, layout


# Each gives no results of its kind, and the layout of its parts.
_OPENERS: dict[str, Callable[[Path, Manifest, Any], tuple[Results[Any], Layout]]] = {
    "groups": _groups,
    "patterns": _patterns,
}
