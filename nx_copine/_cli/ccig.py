"""``nx-copine ccig``."""

import time
from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from nx_copine._adapters.network import PreparedNetwork
from nx_copine._api.ccig import count_ccig
from nx_copine._api.ccig_job import CcigJob
from nx_copine._cli.arguments import chosen_method, flag, given, used
from nx_copine._cli.console import Console
from nx_copine._cli.outputs import Outputs, open_outputs
from nx_copine._cli.searching import input_path, may_stream, report, run_options, stream
from nx_copine._model.methods import ITEMSET_METHODS
from nx_copine._model.ragged import Array
from nx_copine._parallel.settings import RunOptions
from nx_copine._readers.network import Hints, read_outline
from nx_copine._results.groups import Groups
from nx_copine._results.stats import Stats
from nx_copine._support.errors import counted, warn
from nx_copine._support.extras import require
from nx_copine._writers.columns import Columns
from nx_copine._writers.formats import TABLE_FORMATS
from nx_copine._writers.tables import LINES

_PICTURES = ("png", "svg", "pdf")
_FILTERS = ("containing", "with_items", "maximal", "distinct")
_TESTING = ("permutations", "seed", "bin_size")
_NOT_FOR_COUNTS = ("top", *_FILTERS, "significance", "max_results", "max_memory", "scheduler")


def run(options: Namespace, console: Console) -> bool:
    """True if the search was complete."""
    method = chosen_method(options, ITEMSET_METHODS)
    formats = TABLE_FORMATS if options.count else (*TABLE_FORMATS, "gmt", "graphml", *_PICTURES)
    with open_outputs(options, formats, [options.edges, options.items]) as outputs:
        _check_combination(options, outputs)
        streamed = may_stream(
            options, outputs, bool(used(options, "top", "significance", *_FILTERS))
        )
        network = _read(options, console)
        if options.count:
            _count(network, options, outputs)
            return True
        with run_options(options, outputs) as run:
            question = options.theta, options.min_size, options.top
            job = CcigJob("ccig", network, "items", *question, None, method, run)
            if streamed:
                return stream(job, options, outputs, console)
            return _collect(job, options, outputs, console)


def _check_combination(options: Namespace, outputs: Outputs) -> None:
    """Refuse an option that would have no effect."""
    pictures = any(format in _PICTURES for _, format in outputs.files)
    needs = [
        (_TESTING, options.significance, "--significance"),
        (["significance"], outputs.streams, "a table to go in, such as -o groups.tsv"),
        (["match"], options.containing or options.with_items, "--containing or --with-items"),
        (["plot_group"], pictures, "a picture to go in, such as -o group.png"),
        (["label"], outputs.files, "an export or a picture, such as -o groups.gmt"),
        (_FILTERS, outputs.streams or outputs.files, "a file to go in, since a folder gets all"),
    ]
    for names, met, what in needs:
        for name in [] if met else used(options, *names):
            raise ValueError(f"{flag(name)} needs {what}.")
    if options.count and (outputs.folder or options.method == "copine"):
        raise ValueError("--count gives a small table by the default method. Give -o a file.")
    for name in used(options, *_NOT_FOR_COUNTS) if options.count else ():
        raise ValueError(f"{flag(name)} does not apply to --count. Leave one out.")
    if pictures:
        require("matplotlib", "A picture").use("agg")


def _read(options: Namespace, console: Console) -> PreparedNetwork:
    hints = Hints(**given(options, *(field.name for field in fields(Hints))))
    items = None if options.items is None else input_path(options.items)
    outline = read_outline(input_path(options.edges), items, hints)
    console.say(outline.nodes.graph["summary"])
    if not any("items" in data for data in outline.nodes.nodes.values()):
        raise ValueError(
            f"{options.edges} has no items. Give a file of items after it; or for GraphML and GML, "
            "name their attribute with item_attribute."
        )
    return outline.prepared()


def _count(network: PreparedNetwork, options: Namespace, outputs: Outputs) -> None:
    settings = given(options, "theta", "min_size", "n_jobs", "timeout", "progress")
    counts = count_ccig(network, **settings)
    columns: Columns = {
        "theta": np.array(list(counts), np.int64),
        "groups": np.array(list(counts.values()), np.int64),
    }
    for output, format in outputs.streams:
        lines = LINES[format]()
        output(lines.heading(columns) + lines.rows(columns))


def _collect(job: CcigJob, options: Namespace, outputs: Outputs, console: Console) -> bool:
    # A misspelt name or a bad value should not wait for the search, so try them on no results.
    nothing = job.result(job.no_results(), np.arange(0), True, Stats())
    _p_values(_filtered(nothing, options), options, job.options)
    began = time.perf_counter()
    found = job.collect()
    groups = _filtered(found, options)
    outputs.write(groups, _p_values(groups, options, job.options), job.settings.progress)
    for path, format in outputs.files:
        if format in _PICTURES:
            _draw(groups, path, format, options)
        else:
            (groups.to_gmt if format == "gmt" else groups.to_graphml)(path, label=options.label)
    kept = "" if groups is found else f"{len(groups):,} of "
    report(console, kept + counted(len(found), "group"), found.complete, began)
    return found.complete


def _filtered(groups: Groups, options: Namespace) -> Groups:
    if options.containing:
        groups = groups.containing(options.containing, **given(options, "match"))
    if options.with_items:
        groups = groups.with_items(options.with_items, **given(options, "match"))
    if options.maximal:
        groups = groups.maximal()
    return groups if options.distinct is None else groups.distinct(options.distinct)


def _p_values(groups: Groups, options: Namespace, run: RunOptions) -> dict[str, Array]:
    if not options.significance:
        return {}
    if not groups.complete:
        warn("There are no p-values, since they need a search that can finish.")
        return {}
    from nx_copine._api.significance import significance

    shared: dict[str, Any] = {name: run.get(name) for name in ("n_jobs", "progress", "client")}
    return {"p_value": significance(groups, **given(options, *_TESTING), **shared)}


def _draw(groups: Groups, path: Path, format: str, options: Namespace) -> None:
    if options.plot_group is None:
        axes = groups.plot_overview()
    elif 0 <= options.plot_group < len(groups):
        axes = groups.plot_group(options.plot_group, label=options.label)
    else:
        raise ValueError(
            f"--plot-group counts from 0, and there are {counted(len(groups), 'group')}, so "
            f"{options.plot_group} is not one of them."
        )
    axes.figure.savefig(path, format=format, dpi=150, bbox_inches="tight")
    require("matplotlib.pyplot", "A picture").close(axes.figure)
