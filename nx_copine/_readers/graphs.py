"""A collection of graphs or molecules, from a file or a folder."""

from nx_copine._readers.collection import GraphFile
from nx_copine._readers.gspan import read_gspan
from nx_copine._readers.source import PathLike, Source
from nx_copine._readers.text import Text
from nx_copine._readers.tudataset import is_edge_file, read_tudataset


def read_graphs(
    path: PathLike, *, directed: bool | None = None, encoding: str | None = None
) -> GraphFile:
    source = Source(path)
    if source.path.is_dir() or is_edge_file(source.path):
        graphs = read_tudataset(source, encoding, bool(directed))
    else:
        graphs = read_gspan(Text(source, encoding), directed)
    graphs.summary = source.summary()
    return graphs
