"""Frequent fragments as the features of a model."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from nx_copine._adapters.molecules import read_molecules, report_invalid
from nx_copine._model.ragged import MAX_IDS, Array, Ragged
from nx_copine._parallel.running import even_ranges, in_threads
from nx_copine._parallel.search import PACE
from nx_copine._parallel.settings import Settings
from nx_copine._subgraphs.matcher.find import patterns_by_graph
from nx_copine._subgraphs.matcher.hosts import build_hosts, relabelled
from nx_copine._subgraphs.matcher.tree import build_tree
from nx_copine._support.checks import check_choice
from nx_copine._support.extras import is_instance, require
from nx_copine.chem._frequent import frequent_fragments

if not TYPE_CHECKING:
    require("sklearn", "FragmentFingerprint")

from scipy.sparse import csr_array
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted


class FragmentFingerprint(TransformerMixin, BaseEstimator):
    """A scikit-learn transformer with one column for each frequent fragment of its training set.

    Parameters
    ----------
    min_support, kind, min_edges, max_edges, rings, core, atom_label, hydrogens
        See :func:`frequent_fragments`.
    errors : {"warn", "raise"}
        What a row does that is missing, empty or does not parse. With ``"warn"``, `fit` leaves it
        out and `transform` gives it zeros.
    n_jobs : int, optional
        Threads. As in scikit-learn, ``None`` is one and -1 is every core.

    Attributes
    ----------
    fragments_ : Fragments
        One for each column. It holds the training molecules, whose ids are their positions.

    Examples
    --------
    >>> from nx_copine.chem import FragmentFingerprint
    >>> fingerprint = FragmentFingerprint(2).fit(["CCO", "NCCO", "CC"])
    >>> fingerprint.get_feature_names_out().tolist()
    ['[#6]-[#6]', '[#6]-[#6]-[#8]', '[#6]-[#8]']
    >>> fingerprint.transform(["CO", "CCCO"]).toarray()
    array([[0, 0, 1],
           [1, 1, 1]], dtype=uint8)
    """

    def __init__(
        self,
        min_support: int | float = 0.05,
        *,
        kind: Literal["all", "closed", "maximal"] = "all",
        min_edges: int = 1,
        max_edges: int | None = None,
        rings: bool = False,
        core: Any = None,
        atom_label: str | Sequence[str] | None = "element",
        hydrogens: Literal["implicit", "explicit"] = "implicit",
        errors: Literal["warn", "raise"] = "warn",
        n_jobs: int | None = None,
    ) -> None:
        self.min_support = min_support
        self.kind = kind
        self.min_edges = min_edges
        self.max_edges = max_edges
        self.rings = rings
        self.core = core
        self.atom_label = atom_label
        self.hydrogens = hydrogens
        self.errors = errors
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the fragments of `X`: SMILES or Mols, in a sequence or one column. `y` is unused."""
        names = "kind", "min_edges", "max_edges", "rings", "core", "atom_label", "hydrogens"
        options = {name: getattr(self, name) for name in names}
        self.fragments_ = frequent_fragments(
            _rows(X), self.min_support, errors=self.errors, n_jobs=self._n_jobs(), **options
        )
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Any:
        """What `fit` and then `transform` give, with no second search of the molecules."""
        return self.fit(X).fragments_.to_sparse().astype(np.uint8)

    def transform(self, X: Any) -> Any:
        """A ``scipy.sparse.csr_array`` with a row for each of `X`: 1 where it has a fragment."""
        check_is_fitted(self)
        check_choice("errors", self.errors, ("warn", "raise"))
        fragments = self.fragments_
        known, codebook = fragments._catalogue.collection, fragments._catalogue.codebook
        unseen = read_molecules(_rows(X), fragments._reading.labelling, "X")
        report_invalid({"X": unseen}, self.errors, "They become rows of zeros.")
        hosts = build_hosts(relabelled(unseen, known.node_labels, known.edge_labels), codebook)
        find = partial(patterns_by_graph, hosts, build_tree(fragments._column("codes")))
        pieces = [range(*ends) for ends in even_ranges(hosts.node_offsets, PACE.room // 32 + 1)]
        n_jobs = Settings.from_options({"n_jobs": self._n_jobs()}, "stealing", "half").n_jobs
        first = find(range(0))  # compiles in the calling thread
        offsets, columns = Ragged.concatenate([first, *in_threads(find, pieces, n_jobs)])
        if len(columns) <= MAX_IDS:  # many estimators refuse 64-bit indices
            offsets = offsets.astype(np.int32)
        ones, shape = np.ones(len(columns), np.uint8), (hosts.graph_count, len(fragments))
        return csr_array((ones, columns, offsets), shape)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """The SMARTS of each column."""
        check_is_fitted(self)
        return np.array(self.fragments_._smarts(), object)

    def _n_jobs(self) -> int:
        return 1 if self.n_jobs is None else self.n_jobs

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = tags.input_tags.one_d_array = True
        tags.input_tags.two_d_array, tags.transformer_tags.preserves_dtype = False, []
        return tags


def _rows(X: Any) -> Any:
    """Without any index, which resampling may have repeated."""
    if is_instance(X, "pandas", "DataFrame") or is_instance(X, "pandas", "Series"):
        X = X.to_numpy(object)
    if isinstance(X, np.ndarray) and X.ndim == 2:
        if X.shape[1] != 1:
            raise ValueError(
                f"X has {X.shape[1]:,} columns. Pass just the one that holds SMILES or Mols."
            )
        return X[:, 0]
    return X
