"""GMT, the gene set format of GSEA and other enrichment tools."""

import os
import re
from typing import Any

import numpy as np

from nx_copine._adapters.labels import node_labels
from nx_copine._adapters.network import PreparedNetwork
from nx_copine._exports.text import group_name, item_texts, members, refuse, repeats
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._support.atomic import replacing
from nx_copine._support.errors import listing, warn

# The format has no quoting.
_NOT_A_FIELD = re.compile(r"[\x00-\x1f\x85\u2028\u2029\ud800-\udfff]|^\s*$")


def write_gmt(
    path: str | os.PathLike[str], network: PreparedNetwork, batch: Batch, rows: Array, label: Any
) -> None:
    labels = node_labels(network, members(batch["nodes"], rows, len(network.nodes)), label)
    why = "a name in GMT cannot be blank, or hold a tab or a line break. Pass label= to rename it."
    refuse(_NOT_A_FIELD, labels.values(), "node", why)
    if shared := repeats(labels.values()):
        warn(f"Different nodes have the same name, which a set lists once: {listing(shared, 5)}.")
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        for position, row in enumerate(rows):
            description = _description(item_texts(network, batch["items"].row(row)))
            names = dict.fromkeys(
                map(labels.__getitem__, np.sort(batch["nodes"].row(row)).tolist())
            )
            file.write("\t".join([group_name(position), description, *names]) + "\n")


def _description(items: list[str]) -> str:
    return "items: " + "; ".join(repr(i) if _NOT_A_FIELD.search(i) else i for i in items)
