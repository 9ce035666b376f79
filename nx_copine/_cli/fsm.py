"""``nx-copine fsm``."""

import time
from argparse import Namespace
from functools import partial

from nx_copine._adapters.collection import read_collection
from nx_copine._api.frequent_job import FrequentJob
from nx_copine._cli.arguments import chosen_method, given
from nx_copine._cli.console import Console
from nx_copine._cli.outputs import open_outputs
from nx_copine._cli.searching import input_path, may_stream, report, run_options, stream
from nx_copine._model.methods import SUBGRAPH_METHODS
from nx_copine._readers.graphs import read_graphs
from nx_copine._support.errors import counted
from nx_copine._writers.formats import TEXT_FORMATS


def run(options: Namespace, console: Console) -> bool:
    """True if the search was complete."""
    method = chosen_method(options, SUBGRAPH_METHODS)
    with open_outputs(options, TEXT_FORMATS, [options.file]) as outputs:
        streamed = may_stream(options, outputs, False)
        graphs = read_graphs(input_path(options.file), **given(options, "directed", "encoding"))
        console.say(graphs.summary)
        labels = ("label" if used else None for used in (options.node_label, options.edge_label))
        read = partial(read_collection, graphs._with_own_ids(), *labels)
        question = options.min_support, options.min_edges, options.max_edges, options.kind
        with run_options(options, outputs) as run:
            job = FrequentJob("frequent_subgraphs", read, *question, method, run)
            if streamed:
                return stream(job, options, outputs, console)
            began = time.perf_counter()
            patterns = job.collect()
            outputs.write(patterns, progress=job.settings.progress)
            report(console, counted(len(patterns), "pattern"), patterns.complete, began)
            return patterns.complete
