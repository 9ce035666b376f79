"""``nx-copine fsm``."""

import re
import time
import warnings
from argparse import Namespace
from collections import Counter
from collections.abc import Hashable
from functools import partial
from itertools import islice
from typing import Any

from nx_copine._adapters.collection import read_collection
from nx_copine._api.frequent_job import FrequentJob
from nx_copine._cli.arguments import chosen_method, flag, given, used
from nx_copine._cli.console import Console
from nx_copine._cli.outputs import Outputs, open_outputs
from nx_copine._cli.searching import input_path, may_stream, report, run_options, stream
from nx_copine._model.methods import SUBGRAPH_METHODS
from nx_copine._parallel.settings import RunOptions
from nx_copine._readers.collection import GraphFile
from nx_copine._readers.graphs import read_graphs
from nx_copine._readers.molecules import Molecules
from nx_copine._support.errors import CopineWarning, counted, listing, warn
from nx_copine._writers.formats import TEXT_FORMATS

_READING = (
    *("format", "directed", "smiles_column", "name_column", "class_column"),
    *("delimiter", "encoding", "sheet"),
)
_FOR_MOLECULES = ("rings", "core", "atom_label", "hydrogens", "errors")
_LISTED_ROWS = 10


def run(options: Namespace, console: Console) -> bool:
    """True if the search was complete."""
    method = chosen_method(options, SUBGRAPH_METHODS)
    is_contrast = options.against is not None or options.against_class is not None
    if options.max_against_support is not None and not is_contrast:
        raise ValueError("--max-against-support needs --against or --against-class.")
    with open_outputs(options, (*TEXT_FORMATS, "svg"), [options.file, options.against]) as outputs:
        streamed = may_stream(options, outputs, needs_all=is_contrast)  # q-values need them all
        graphs, against = _read(options, console)
        _check_kind(options, outputs, graphs, against)
        with run_options(options, outputs) as run:
            make = _fragment_job if isinstance(graphs, Molecules) else _subgraph_job
            job = make(graphs, against, options, method, run)
            if streamed:
                return stream(job, options, outputs, console)
            began = time.perf_counter()
            found: Any = job.collect()
            outputs.write(found, progress=job.settings.progress)
            for path, _ in outputs.files:
                path.write_text(found.draw(), encoding="utf-8")
            report(console, counted(len(found), found._noun), found.complete, began)
            return found.complete


def _read(options: Namespace, console: Console) -> tuple[GraphFile, GraphFile | None]:
    """The graphs to mine, and those to compare with."""

    def read(name: str) -> GraphFile:
        graphs = read_graphs(input_path(name), **given(options, *_READING))
        console.say(graphs.summary)
        graphs = graphs._with_own_ids()
        if any(graphs.names) and isinstance(graphs._file_ids, range):
            console.say(f"{name}: names repeat or are missing, so ids are positions, from 0")
        return graphs

    graphs, wanted, others = read(options.file), vars(options)["class"], options.against_class
    against = None if options.against is None else read(options.against)
    if others and against is None:
        excluded = set(map(_as_class, others))
        if both := {kind for kind in wanted or () if _as_class(kind) in excluded}:
            raise ValueError(f"{listing(sorted(both))} is in both --class and --against-class.")
        against = graphs
        present = sorted(set(filter(None, graphs.classes)))
        wanted = wanted or [kind for kind in present if _as_class(kind) not in excluded]
    if against is not None and others:
        against = _of_classes(against, others, options.against or options.file)
    if wanted is not None:
        graphs = _of_classes(graphs, wanted, options.file)
        compared = "" if against is None else f", against {len(against):,}"
        console.say(f"mining {counted(len(graphs), graphs._noun)} of {listing(wanted)}{compared}")
    return graphs, against


def _of_classes(graphs: GraphFile, wanted: list[str], name: str) -> GraphFile:
    present = Counter(filter(None, graphs.classes))
    if not present:
        raise ValueError(
            f"{name} gives no classes. For molecules, name their column with --class-column."
        )
    known, asked = set(map(_as_class, present)), set(map(_as_class, wanted))
    if unknown := [kind for kind in wanted if _as_class(kind) not in known]:
        raise ValueError(
            f"{name} has no class {listing(unknown)}. Its classes are {listing(present)}; for "
            "those of another column, give --class-column."
        )
    chosen = {kind for kind in present if _as_class(kind) in asked}
    return graphs[[kind in chosen for kind in graphs.classes]]


def _as_class(text: str) -> str:
    """pandas writes 1 as 1.0 in a column that has gaps."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", text)


def _check_kind(
    options: Namespace, outputs: Outputs, graphs: GraphFile, against: GraphFile | None
) -> None:
    are_molecules = isinstance(graphs, Molecules)
    if against is not None and isinstance(against, Molecules) != are_molecules:
        raise ValueError(
            f"Only one of {options.file} and {options.against} holds molecules. Give both as "
            "molecules, or both as labelled graphs."
        )
    if are_molecules and not options.edge_label:
        raise ValueError("--no-edge-label does not apply to molecules. Leave it out.")
    needing = [*map(flag, used(options, *_FOR_MOLECULES)), *["A picture"] * len(outputs.files)]
    if needing and not are_molecules:
        raise ValueError(
            f"{needing[0]} is only for molecules, and {options.file} holds labelled graphs. "
            "Leave it out, or give SMILES or SDF."
        )


def _subgraph_job(
    graphs: Any, against: Any, options: Namespace, method: object, run: RunOptions
) -> FrequentJob:
    node_label, edge_label = (
        "label" if on else None for on in (options.node_label, options.edge_label)
    )
    read = partial(read_collection, node_label=node_label, edge_label=edge_label)
    return FrequentJob(
        "frequent_subgraphs",
        partial(read, graphs),
        options.min_support,
        options.min_edges,
        options.max_edges,
        options.kind,
        method,
        run,
        None if against is None else partial(read, against),
        options.max_against_support,
    )


def _fragment_job(
    molecules: Any, against: Any, options: Namespace, method: object, run: RunOptions
) -> FrequentJob:
    from nx_copine.chem._job import FragmentJob

    settings = given(options, "kind", "min_edges", "max_edges", "max_against_support")
    settings |= given(options, "rings", "core", "atom_label", "hydrogens")
    if not options.node_label:
        settings["atom_label"] = None
    with warnings.catch_warnings():
        # The library can name a bad row only by its id. Here its line is known.
        warnings.filterwarnings("ignore", r"Cannot read [\d,]+ row", CopineWarning)
        job = FragmentJob(
            molecules, options.min_support, run, against=against, method=method, **settings
        )
    _report_bad_rows(options.file, molecules, job.reading.invalid, options)
    _report_bad_rows(options.against or options.file, against, job.reading.invalid_against, options)
    return job


def _report_bad_rows(
    name: str, molecules: Molecules, invalid: dict[Hashable, str], options: Namespace
) -> None:
    if not invalid:
        return
    line_of = molecules._line_of()
    shown = [
        f"\n  line {line_of[row]}: {why}" for row, why in islice(invalid.items(), _LISTED_ROWS)
    ]
    more = f"\n  and {len(invalid) - len(shown):,} more" if len(invalid) > len(shown) else ""
    problem, rows = f"{name}: cannot read {counted(len(invalid), 'molecule')}.", "".join(shown)
    if options.errors == "raise":
        raise ValueError(f"{problem} Mend them, or pass errors='warn'.{rows}{more}")
    warn(f"{problem} Such rows are left out.{rows}{more}")
