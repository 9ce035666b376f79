"""Molecules: reading them, the fingerprint, and what `against`, `rings` and `core` cost or save."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rdkit import Chem

from benchmarks.harness import Figure, Seconds, best_times, versus
from nx_copine._adapters.molecules import read_molecules
from nx_copine._adapters.smiles import quietly
from nx_copine._model.chemistry import Labelling
from nx_copine.chem import FragmentFingerprint, frequent_fragments
from tests.support.molecules import hiv

_FRAGMENTS, _MOLECULES = 1000, 5000


def run() -> Iterator[Figure]:
    molecules: list[Any] = []

    def parse() -> None:
        with quietly():
            molecules.extend(Chem.MolFromSmiles(smiles) for smiles, _ in hiv())

    read = partial(read_molecules, molecules, Labelling())
    times = best_times({"parse": parse, "read": read}, 1)
    yield versus(times, "read", "parse", "HIV: Mols to arrays / RDKit's parsing", at_most=1)
    rows = [(one, kind) for one, (_, kind) in zip(molecules, hiv(), strict=True) if one]
    yield _fingerprint([one for one, _ in rows])
    yield from _conditions(*([one for one, kind in rows if kind == k] for k in ("CA", "CI")))


def _fingerprint(molecules: list[Any]) -> Figure:
    fingerprint = FragmentFingerprint(0.05).fit(molecules[1::8][:_MOLECULES])
    fingerprint.fragments_ = fingerprint.fragments_[:_FRAGMENTS]
    queries = list(map(Chem.MolFromSmarts, fingerprint.get_feature_names_out()))
    unseen = molecules[::8][:_MOLECULES]
    hits = {}

    def loop() -> None:
        hits["loop"] = sum(sum(map(one.HasSubstructMatch, queries)) for one in unseen)

    def transform() -> None:
        hits["transform"] = fingerprint.transform(unseen).nnz

    times = best_times({"transform": transform}) | best_times({"loop": loop}, 1)
    assert hits["loop"] == hits["transform"]
    what = f"{len(queries):,} fragments in {len(unseen):,} Mols: HasSubstructMatch / transform"
    return versus(times, "loop", "transform", what, at_least=10)


def _conditions(active: list[Any], inactive: list[Any]) -> Iterator[Figure]:
    def search(n_jobs: int = 1, **options: Any) -> Seconds:
        fragments = frequent_fragments(active, 25, n_jobs=n_jobs, **options)
        return Seconds(fragments.stats.seconds["prepare"] + fragments.stats.seconds["search"])

    asked: dict[str, dict[str, Any]] = {
        "rings=True": {"rings": True},
        "an azide as the core": {"core": "N=[N+]=[N-]"},
        "benzene as the core": {"core": "c1ccccc1"},
    }
    search(rings=True, core="S")
    times = best_times({"all": search} | {n: partial(search, **o) for n, o in asked.items()}, 2)
    for name in asked:
        yield versus(times, "all", name, f"HIV actives at 25: all fragments / {name}")
    against = partial(search, against=inactive, max_against_support=0.01)
    times |= best_times({"one": against, "two": partial(against, 2)}, 1)
    yield versus(times, "one", "all", "HIV actives at 25: against the inactives / alone")
    yield versus(times, "one", "two", "HIV actives against the inactives: 1 thread / 2 threads")
