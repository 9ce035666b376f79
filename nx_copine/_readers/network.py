"""A network with items, from one or two files."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import networkx as nx

from nx_copine._readers.edges import read_edge_table, read_sif
from nx_copine._readers.header import Column
from nx_copine._readers.item_doubts import doubt_nodes_as_items, drop_missing
from nx_copine._readers.item_layout import ItemFormat
from nx_copine._readers.items import Held, read_gmt, read_item_table
from nx_copine._readers.markup import aliases, items_in_attribute, named_like, read_markup
from nx_copine._readers.outline import Outline
from nx_copine._readers.source import PathLike, Source
from nx_copine._readers.table import Row, Table, TextTable
from nx_copine._readers.text import Text
from nx_copine._readers.workbook import WORKBOOK_EXTENSIONS, Sheet, is_workbook
from nx_copine._support.checks import check_choice
from nx_copine._support.errors import brief, counted, listing

_MARKUP_EXTENSIONS = ("graphml", "xml", "gml")
_OTHER_EXTENSIONS = ("gexf", "json", "jsonl", "cyjs", "cx", "cx2", "xgmml", "dot", "gv", "mtx")


@dataclass(frozen=True)
class Hints:
    """The options of `read_network`."""

    edge_columns: Sequence[Column] | None = None
    edge_header: bool | None = None
    item_columns: Sequence[Column] | None = None
    item_header: bool | None = None
    item_format: ItemFormat | None = None
    item_attribute: str | None = None
    sep: str | None = None
    delimiter: str | None = None
    comments: str = "#%"
    encoding: str | None = None
    sheet: str | None = None
    item_sheet: str | None = None
    missing: str | None = None

    def __post_init__(self) -> None:
        check_choice("item_format", self.item_format, (None, *get_args(ItemFormat)))
        if self.sep is not None and not (isinstance(self.sep, str) and self.sep):
            wanted = "the text between items, such as ','"
            raise ValueError(f"sep must be {wanted}, not {brief(self.sep)}.")
        if not isinstance(self.missing, str | None):
            raise TypeError(f"missing must be one text, such as 'NA', not {brief(self.missing)}.")


def read_network(
    edges: PathLike,
    items: PathLike | None = None,
    *,
    edge_columns: Sequence[Column] | None = None,
    edge_header: bool | None = None,
    item_columns: Sequence[Column] | None = None,
    item_header: bool | None = None,
    item_format: ItemFormat | None = None,
    item_attribute: str | None = None,
    sep: str | None = None,
    delimiter: str | None = None,
    comments: str = "#%",
    encoding: str | None = None,
    sheet: str | None = None,
    item_sheet: str | None = None,
    missing: str | None = None,
) -> nx.Graph:
    """Read a network and its nodes' items from files, ready for :func:`ccig`.

    The layout of each file is worked out from its content. The options are for when an error or
    a warning asks for one; :doc:`/files` has the rules.

    Parameters
    ----------
    edges : path
        An edge list (text or ``.xlsx``), ``.sif``, ``.graphml`` or ``.gml``, gzipped or not.
    items : path, optional
        Pairs of node and item, a list for each node, a 0/1 matrix, or ``.gmt``.
    edge_columns : pair of str or int, optional
        The columns with an edge's two nodes, by name or by number from 1.
    item_columns : sequence of str or int, optional
        The column with the node, and then those with its items.
    edge_header, item_header : bool, optional
        Whether that file's first row names its columns.
    item_format : {"pairs", "lists", "matrix", "gmt"}, optional
        ``"pairs"`` has one item a row, and ``"lists"`` any number.
    item_attribute : str, optional
        The node attribute that holds the items in GraphML or GML. By default it is ``"items"``,
        if there is one.
    sep : str, optional
        What separates the items within one cell or attribute.
    delimiter : str, optional
        What separates the cells of both files. ``" "`` is any run of white space.
    comments : str
        The characters that begin a comment line.
    encoding : str, optional
        For files with no byte-order mark that are not UTF-8.
    sheet : str, optional
        The sheet to read in a workbook.
    item_sheet : str, optional
        The sheet with the items, where that is another.
    missing : str, optional
        What stands for no item, such as ``"NA"``. ``""`` says that all such marks are names.

    Returns
    -------
    networkx.Graph
        Nodes and items are strings, as they were typed. Each node has a set as ``"items"``, if
        any were given. ``G.graph["summary"]`` says how the files were read.

    Raises
    ------
    ValueError
        If a file is broken or ambiguous. The message has the line and the remedy.

    Examples
    --------
    >>> import networkx as nx, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as name:
    ...     folder = pathlib.Path(name)
    ...     _ = (folder / "edges.csv").write_text("source,target\\n007,NA\\n")
    ...     _ = (folder / "items.tsv").write_text("007\\tliver\\n007\\tlung\\nNA\\tliver\\n")
    ...     G = nx.copine.read_network(folder / "edges.csv", folder / "items.tsv")
    >>> list(G.edges), G.nodes["NA"]["items"]
    ([('007', 'NA')], {'liver'})
    """
    hints = Hints(
        edge_columns,
        edge_header,
        item_columns,
        item_header,
        item_format,
        item_attribute,
        sep,
        delimiter,
        comments,
        encoding,
        sheet,
        item_sheet,
        missing,
    )
    return read_outline(edges, items, hints).to_networkx()


def read_outline(edges: PathLike, items: PathLike | None, hints: Hints) -> Outline:
    sources = [Source(path) for path in ([edges] if items is None else [edges, items])]
    source, item_source = sources[0], sources[-1]
    for each in sources:
        _refuse_other_formats(each)
    is_markup = source.extension in _MARKUP_EXTENSIONS
    if hints.item_attribute is not None and (items is not None or not is_markup):
        raise ValueError("item_attribute is only for GraphML or GML with no file of items.")
    if hints.sheet is not None and all(s.extension not in WORKBOOK_EXTENSIONS for s in sources):
        raise ValueError("sheet is only for an .xlsx workbook. Leave it out.")
    in_workbook = item_source.extension in WORKBOOK_EXTENSIONS
    if hints.item_sheet is not None and (items is None or not in_workbook):
        raise ValueError("item_sheet is only for items in an .xlsx workbook. Leave it out.")
    outline, doubtful = _read_edges(source, hints)
    nodes, held = outline.nodes, {}
    if items is not None:
        held = _read_items(item_source, aliases(nodes) if is_markup else set(nodes), hints)
    elif hints.item_attribute is not None or any("items" in data for data in nodes.nodes.values()):
        attribute, may_be_lists = hints.item_attribute or "items", hints.item_format != "pairs"
        held = items_in_attribute(source, nodes, attribute, hints.sep, may_be_lists)
    if doubtful and held.keys().isdisjoint(doubtful[1]):
        source.warn(
            f"the edge between {listing(doubtful[1])} is the only one that touches no other. If "
            "it is a header, pass edge_header=True; if not, edge_header=False.",
            doubtful[0],
        )
    if held:
        drop_missing(item_source, held, hints.missing)
        outline.nodes = named_like(source, nodes, held) if is_markup else nodes
        _attach(outline.nodes, held, source, item_source)
    outline.nodes.graph["summary"] = "\n".join(map(Source.summary, sources))
    return outline


def _refuse_other_formats(source: Source) -> None:
    if source.extension in _OTHER_EXTENSIONS:
        raise source.error(
            f".{source.extension} files are not read. Export a table or GraphML, or load it with "
            "networkx and give ccig() the graph."
        )


def _read_edges(source: Source, hints: Hints) -> tuple[Outline, Row | None]:
    if source.extension in (*_MARKUP_EXTENSIONS, "sif"):
        _refuse_table_options(source, hints, "edge_columns", "edge_header")
        read = read_sif if source.extension == "sif" else read_markup
        return read(Text(source, hints.encoding)), None
    table = _table(source, hints, set(), hints.sheet, "sheet")
    return read_edge_table(table, hints.edge_columns, hints.edge_header)


def _read_items(source: Source, ids: set[str], hints: Hints) -> Held:
    if (hints.item_format or source.extension) == "gmt":
        _refuse_table_options(source, hints, "item_columns", "item_header")
        return read_gmt(Text(source, hints.encoding))
    layout = hints.item_format, hints.item_columns, hints.item_header
    table = _table(source, hints, ids, hints.item_sheet or hints.sheet, "item_sheet")
    held = read_item_table(table, ids, *layout, hints.sep, hints.missing)
    if hints.item_columns is None:
        doubt_nodes_as_items(source, held, ids)
    return held


def _table(source: Source, hints: Hints, known: set[str], sheet: str | None, option: str) -> Table:
    """`option` is the one that names the `sheet`."""
    content = source.read()
    if is_workbook(source, content):
        return Sheet(source, content, sheet, option)
    return TextTable(Text(source, hints.encoding, content), hints.delimiter, hints.comments, known)


def _refuse_table_options(source: Source, hints: Hints, *names: str) -> None:
    for name in names:
        if getattr(hints, name) is not None:
            raise source.error(f"this is not a table, so {name} does not apply. Leave it out.")


def _attach(graph: nx.Graph, held: Held, edges: Source, items: Source) -> None:
    """Give each node its items. An id that no edge has becomes a node on its own."""
    strangers = [node for node in held if node not in graph]
    examples = (
        f"Its ids are like {listing(strangers[:3])}, and those of {edges.path} like "
        f"{listing([node for node in graph if node not in held][:3] or list(graph)[:3])}."
    )
    if len(strangers) == len(held):
        raise items.error(
            f"no id in it is a node of the network. {examples} Use the same kind of id in both "
            "files; if it is in other columns, name them with edge_columns or item_columns."
        )
    bare = sum(not held.get(node) for node in graph)
    if 2 * len(strangers) > len(held) and 2 * bare > len(graph):
        items.warn(f"most of its ids are not nodes, and most nodes have no items. {examples}")
    distinct = set().union(*held.values())
    if not distinct:
        raise items.error(
            "no node has an item. If the items are not in the cells after each node, pass "
            "item_columns or delimiter."
        )
    holders = sum(map(bool, held.values()))
    items.notes.append(f"{counted(len(distinct), 'item')} on {counted(holders, 'node')}")
    if strangers:
        items.notes.append(
            f"{counted(len(strangers), 'id')} matched no node, and became nodes without edges: "
            f"{listing(strangers, 3)}"
        )
    if bare:
        items.notes.append(f"{counted(bare, 'node')} with no items")
    graph.add_nodes_from(strangers)
    for node, data in graph.nodes.items():
        data["items"] = held.get(node, set())
