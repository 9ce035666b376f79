"""Results from a folder."""

import os
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

from nx_copine._adapters.collection import read_collection
from nx_copine._adapters.molecules import read_molecules
from nx_copine._analysis.contrast import Contrast, Family
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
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
    return _OPENERS[manifest.kind](path, manifest, graphs)


def _stored(
    path: Path, manifest: Manifest, layout: Layout
) -> tuple[Batch, Array | None, bool, Stats]:
    """The arguments that all kinds of results begin with."""
    known = {field.name for field in fields(Stats)} & manifest.stats.keys()
    stats = Stats(**{name: manifest.stats[name] for name in known})
    batch, rows = StoredBatch(path, manifest, layout).as_results(manifest.settings.get("top"))
    return batch, rows, manifest.complete, stats


def _groups(path: Path, manifest: Manifest, graph: Any) -> Groups:
    network = stored_network(path, manifest, graph)
    theta, min_size = manifest.settings["theta"], manifest.settings["min_size"]
    return Groups(*_stored(path, manifest, GroupLayout()), network, theta, min_size)


def _patterns(path: Path, manifest: Manifest, graphs: Any) -> Patterns:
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
    settings = manifest.settings
    family = Family.from_json(*settings["family"]) if "family" in settings else None
    found = *_stored(path, manifest, layout), Catalogue(collection, codebook, contrast, family)
    patterns = Fragments(*found, reading) if reading else Patterns(*found)
    patterns.complete_up_to = manifest.complete_up_to
    return patterns


_OPENERS: dict[str, Callable[[Path, Manifest, Any], Groups | Patterns]] = {
    "groups": _groups,
    "patterns": _patterns,
}
